//! The critical path, found as the run goes.
//!
//! Each rank and each message under way holds the last step of the chain that led to it, and each
//! step names the one before. Chains that nobody holds any more are dropped from time to time.
//! If those that remain are too long, runs of steps are folded into one that keeps their totals.

use crate::activity::{Activity, Span};
use crate::sites::Site;

/// The steps that may stay unfolded, besides a few for each holder.
const ROOM: usize = 1 << 17;
const ROOM_PER_HOLDER: usize = 8;
/// Into how many steps a chain is folded at first.
const FINEST: f64 = 8192.0;

/// The last step of a chain. The default is the empty chain, at date 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Chain(u32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Share {
    pub(crate) site: Site,
    pub(crate) activity: Activity,
    pub(crate) seconds: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    before: Chain,
    /// Of a folded step, the rank is its last and the rest its largest share.
    pub(crate) span: Span,
    /// Empty unless it is folded.
    folded: Vec<Share>,
}

impl Step {
    pub(crate) fn is_folded(&self) -> bool {
        !self.folded.is_empty()
    }

    pub(crate) fn shares(&self) -> impl Iterator<Item = Share> {
        let Span { site, activity, .. } = self.span;
        let own = Share { site, activity, seconds: self.span.seconds() };
        self.folded.iter().copied().chain((!self.is_folded()).then_some(own))
    }

    fn fold(&mut self, next: &Step) {
        if !self.is_folded() {
            self.folded = self.shares().collect();
        }
        for share in next.shares() {
            let same = |it: &&mut Share| (it.site, it.activity) == (share.site, share.activity);
            match self.folded.iter_mut().find(same) {
                Some(known) => known.seconds += share.seconds,
                None => self.folded.push(share),
            }
        }
        let largest = self.folded.iter().max_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let &Share { site, activity, .. } = largest.expect("a step has a share");
        self.span = Span { start: self.span.start, site, activity, ..next.span };
    }
}

pub(crate) struct Chains {
    /// A step comes after the one before it. The first stands for the empty chain.
    steps: Vec<Step>,
    room: usize,
    collect_at: usize,
    /// Into how many steps a chain is folded; infinite as long as there is room.
    fineness: f64,
}

impl Default for Chains {
    fn default() -> Self {
        Chains::with_room(ROOM)
    }
}

impl Chains {
    fn with_room(room: usize) -> Self {
        let (activity, site) = (Activity::Idle, Site::default());
        let span = Span { rank: 0, start: 0.0, end: 0.0, activity, site };
        let empty = Step { before: Chain::default(), span, folded: Vec::new() };
        Chains { steps: vec![empty], room, collect_at: room, fineness: f64::INFINITY }
    }

    pub(crate) fn end(&self, chain: Chain) -> f64 {
        self.steps[chain.0 as usize].span.end
    }

    /// Adds the part of `span` that lies past the end of the chain.
    pub(crate) fn extend(&mut self, before: Chain, span: Span) -> Chain {
        let start = self.end(before);
        if span.end <= start {
            return before;
        }
        self.steps.push(Step { before, span: Span { start, ..span }, folded: Vec::new() });
        Chain(self.steps.len() as u32 - 1)
    }

    pub(crate) fn is_crowded(&self) -> bool {
        self.steps.len() >= self.collect_at
    }

    /// Keeps only the chains that are `held`, and renames them. No step before the date
    /// `exact_until` is folded.
    pub(crate) fn collect(&mut self, mut held: Vec<&mut Chain>, now: f64, exact_until: f64) {
        // A held step counts twice, so that nothing is folded into it.
        let mut uses = vec![0u8; self.steps.len()];
        held.iter().for_each(|chain| uses[chain.0 as usize] = 2);
        uses[0] = 2;
        for (index, step) in self.steps.iter().enumerate().rev() {
            let before = step.before.0 as usize;
            uses[before] = (uses[before] + u8::from(uses[index] > 0)).min(2);
        }

        let longest = now / self.fineness;
        let mut names = vec![Chain::default(); self.steps.len()];
        let mut kept: Vec<Step> = Vec::new();
        for (index, step) in self.steps.drain(..).enumerate().filter(|(at, _)| uses[*at] > 0) {
            let (before, is_only_heir) =
                (names[step.before.0 as usize], uses[step.before.0 as usize] == 1);
            let can_take = |it: &&mut Step| {
                is_only_heir
                    && it.span.start >= exact_until
                    && step.span.end - it.span.start <= longest
            };
            if let Some(earlier) = kept.get_mut(before.0 as usize).filter(can_take) {
                earlier.fold(&step);
                names[index] = before;
            } else {
                names[index] = Chain(kept.len() as u32);
                kept.push(Step { before, ..step });
            }
        }
        held.iter_mut().for_each(|chain| **chain = names[chain.0 as usize]);

        let room = self.room + ROOM_PER_HOLDER * held.len();
        if kept.iter().filter(|step| step.span.start >= exact_until).count() > room / 2 {
            self.fineness = (self.fineness / 2.0).clamp(1.0, FINEST);
        }
        self.collect_at = kept.len() + room.max(kept.len() / 2);
        self.steps.append(&mut kept);
    }

    /// The steps of a chain from date 0 on. Neighbours that do the same thing are one.
    pub(crate) fn into_steps(self, mut chain: Chain) -> Vec<Step> {
        let mut steps: Vec<Step> = Vec::new();
        while chain != Chain::default() {
            let step = &self.steps[chain.0 as usize];
            let doing = |it: &Step| (it.span.rank, it.span.activity, it.span.site, it.is_folded());
            match steps.last_mut() {
                Some(next) if doing(next) == doing(step) && !step.is_folded() => {
                    next.span.start = step.span.start;
                }
                _ => steps.push(step.clone()),
            }
            chain = step.before;
        }
        steps.reverse();
        steps
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::activity::Times;

    /// Four ranks take steps of a second, and every seventh goes on from a neighbour's chain.
    /// Returns rank 0's chain, and the most steps ever kept.
    fn wander(room: usize, exact_until: f64) -> (Vec<Step>, usize) {
        let (mut chains, mut heads, mut most) = (Chains::with_room(room), [Chain::default(); 4], 0);
        for second in 1..=20_000u32 {
            let (earlier, end) = (heads, f64::from(second));
            for rank in 0..4 {
                let from = (rank + u32::from((second + rank) % 7 == 0)) % 4;
                let activity = Activity::ALL[((second * second + rank) % 5) as usize];
                let span = Span { rank, start: 0.0, end, activity, site: Site::default() };
                heads[rank as usize] = chains.extend(earlier[from as usize], span);
            }
            most = most.max(chains.steps.len());
            if chains.is_crowded() {
                chains.collect(heads.iter_mut().collect(), end, exact_until);
            }
        }
        (chains.into_steps(heads[0]), most)
    }

    fn totals(steps: &[Step]) -> Times {
        let mut times = Times::default();
        steps.iter().flat_map(Step::shares).for_each(|it| times[it.activity] += it.seconds);
        times
    }

    #[test]
    fn folding_bounds_the_memory_and_keeps_the_totals_and_the_beginning() {
        let (exact, _) = wander(usize::MAX / 2, 0.0);
        let (folded, most) = wander(256, 50.0);
        assert!(most < 4000, "{most} steps were kept");
        assert_eq!(totals(&folded), totals(&exact));
        assert_eq!(folded.last().unwrap().span.end, 20_000.0);
        assert!(folded.windows(2).all(|pair| pair[0].span.end == pair[1].span.start));
        let beginning = |steps: &[Step]| -> Vec<Span> {
            steps.iter().map(|step| step.span).take_while(|span| span.end < 45.0).collect()
        };
        assert_eq!(beginning(&folded), beginning(&exact));
    }
}
