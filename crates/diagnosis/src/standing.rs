//! Where each rank stands, with those in the same state taken together.

use std::cmp::Reverse;
use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smpi_input::units::Significant;
use smpi_mpi::{Call, Pending, Side, World};

use crate::report::{Report, Severity, Trail};
use crate::words::{Ranks, counted};

/// More would not fit a screen.
const GROUPS_SHOWN: usize = 10;
/// Up to this many ranks, each is asked how it came to its call.
const RANKS_TRACED: usize = 64;
const RANKS_DETAILED: usize = 3;

/// What the ranks run: a program, or a trace.
pub trait Program {
    /// The MPI call that a rank is in.
    fn call_of(&self, rank: usize) -> Option<Call>;

    /// Where a rank that has not ended stands.
    fn trail_of(&mut self, rank: usize) -> Trail;

    /// Where a call was made.
    fn origin(&mut self, call: Call) -> Trail;

    /// The call that a rank is in, with its arguments.
    fn arguments_of(&self, _rank: usize) -> Option<String> {
        None
    }

    /// Tells how some ranks have ended.
    fn explain_end(&mut self, ranks: &Ranks, report: &mut Report) {
        report.note(ranks.with_verb("has ended", "have ended"));
    }
}

/// Ranks that stand at one place.
pub(crate) struct Group {
    pub(crate) ranks: Ranks,
    pub(crate) call: Option<Call>,
    trail: Trail,
}

/// A run, frozen.
pub(crate) struct Situation<'a> {
    pub(crate) program: &'a mut dyn Program,
    pub(crate) pending: Vec<Pending>,
    pub(crate) groups: Vec<Group>,
    pub(crate) ended: Ranks,
    /// By rank, the places in `pending` of the program's own operations that block it.
    awaited: FxHashMap<usize, Vec<usize>>,
}

/// The items that share a key, in the order in which the keys first come.
pub(crate) fn grouped<Key: Hash + Eq + Clone, Item>(
    items: impl IntoIterator<Item = (Key, Item)>,
) -> Vec<(Key, Vec<Item>)> {
    let (mut groups, mut places) = (Vec::new(), FxHashMap::default());
    for (key, item) in items {
        let place = *places.entry(key.clone()).or_insert(groups.len());
        if place == groups.len() {
            groups.push((key, Vec::new()));
        }
        groups[place].1.push(item);
    }
    groups
}

impl<'a> Situation<'a> {
    pub(crate) fn of(world: &Rc<World>, program: &'a mut dyn Program) -> Self {
        let (ended, living): (Vec<_>, Vec<_>) =
            (0..world.size()).partition(|&rank| world.rank(rank).has_ended());
        let pending = world.pending();
        let own = pending.iter().enumerate().filter(|(_, each)| each.awaited && !each.internal);
        let awaited = grouped(own.map(|(place, each)| (each.rank, place))).into_iter().collect();
        let groups = group(&living, program);
        Self { program, pending, groups, ended: Ranks::from_iter(ended), awaited }
    }

    pub(crate) fn awaited_by(&self, rank: usize) -> impl Iterator<Item = &Pending> {
        self.awaited.get(&rank).into_iter().flatten().map(|&place| &self.pending[place])
    }

    /// Marks the line of each group. The verb says what ranks do in a call.
    pub(crate) fn show(&mut self, report: &mut Report, verbs: [&str; 2]) {
        for index in 0..self.groups.len().min(GROUPS_SHOWN) {
            self.show_group(index, report, verbs);
        }
        let hidden = self.groups.get(GROUPS_SHOWN..).unwrap_or_default();
        if !hidden.is_empty() {
            let ranks: Ranks = hidden.iter().flat_map(|group| group.ranks.all()).copied().collect();
            let places = counted(hidden.len(), "other place");
            report.note(format!("{} at {places}", ranks.with_verb("stands", "stand")));
        }
    }

    fn show_group(&mut self, index: usize, report: &mut Report, [singular, plural]: [&str; 2]) {
        let Group { ranks, call, trail } = &self.groups[index];
        let Some(call) = *call else {
            return report.mark(
                trail.clone(),
                "",
                ranks.with_verb("is outside MPI", "are outside MPI"),
            );
        };
        let mut label = format!("{} in {}", ranks.with_verb(singular, plural), call.name);
        let (first, wish) = (ranks.all()[0], |rank| self.wish_of(rank));
        let common = wish(first);
        if ranks.all().iter().all(|&rank| wish(rank) == common) {
            label.extend(common.map(|wish| format!(" for {wish}")));
        } else {
            for &rank in ranks.all().iter().take(RANKS_DETAILED) {
                wish(rank)
                    .into_iter()
                    .for_each(|wish| report.note(format!("rank {rank} waits for {wish}")));
            }
        }
        report.mark(trail.clone(), call.name, label);
        if let Some(arguments) = self.program.arguments_of(first) {
            report.note(format!("rank {first} called {arguments}"));
        }
        let started = self.awaited_by(first).find(|pending| pending.call != call).cloned();
        if let Some(Pending { call, side, .. }) = started.filter(|pending| pending.call.site != 0) {
            let text = format!("rank {first} started that {} with {}", noun(side), call.name);
            report.mention(self.program.origin(call), call.name, text);
        }
    }

    /// What would let a rank go on.
    fn wish_of(&self, rank: usize) -> Option<String> {
        let mut awaited = self.awaited_by(rank);
        let first = awaited.next()?;
        let (peer, tag) = (peer_of(first), tag_of(first));
        let wish = match first.side {
            Side::Receive => format!("a message from {peer} with {tag}"),
            Side::Send => format!("{peer} to receive its message with {tag}"),
        };
        Some(match awaited.count() {
            0 => wish,
            others => format!("{wish}, and for {others} more"),
        })
    }
}

fn noun(side: Side) -> &'static str {
    if side == Side::Send { "send" } else { "receive" }
}

pub(crate) fn peer_of(pending: &Pending) -> String {
    pending.peer.map_or("any rank".to_owned(), |peer| format!("rank {peer}"))
}

pub(crate) fn tag_of(pending: &Pending) -> String {
    pending.tag.map_or("any tag".to_owned(), |tag| format!("tag {tag}"))
}

fn group(ranks: &[usize], program: &mut dyn Program) -> Vec<Group> {
    if ranks.len() <= RANKS_TRACED {
        let keyed =
            ranks.iter().map(|&rank| ((program.call_of(rank), program.trail_of(rank)), rank));
        let groups = grouped(keyed);
        if groups.len() <= GROUPS_SHOWN {
            let group =
                |((call, trail), ranks)| Group { ranks: Ranks::from_iter(ranks), call, trail };
            return groups.into_iter().map(group).collect();
        }
    }
    let mut groups = grouped(ranks.iter().map(|&rank| (program.call_of(rank), rank)));
    if groups.len() > GROUPS_SHOWN {
        // The crowd shows what was meant to happen, and the odd ones out why it did not.
        groups.sort_by_key(|(_, ranks)| Reverse(ranks.len()));
        groups[1..].sort_by_key(|(_, ranks)| ranks.len());
    }
    let group = |(index, (call, ranks)): (usize, (_, Vec<usize>))| Group {
        trail: if index < GROUPS_SHOWN { program.trail_of(ranks[0]) } else { Trail::new() },
        ranks: Ranks::from_iter(ranks),
        call,
    };
    groups.into_iter().enumerate().map(group).collect()
}

/// Where each rank stands when the user stops the run.
pub fn interruption(world: &Rc<World>, program: &mut dyn Program) -> Report {
    let title = format!("interrupted after {} s of simulated time", Significant(world.now(), 6));
    let (mut report, mut situation) =
        (Report::new(Severity::Note, title), Situation::of(world, program));
    situation.show(&mut report, ["is", "are"]);
    if !situation.ended.all().is_empty() {
        report.note(situation.ended.with_verb("has ended", "have ended"));
    }
    report
}

/// For a run in which `pollers` keep testing or probing, and all other ranks are blocked.
pub fn endless_polling(world: &Rc<World>, program: &mut dyn Program, pollers: &Ranks) -> Report {
    let polling = pollers.with_verb("keeps polling", "keep polling");
    let mut report = Report::warning(format!("{polling} for something that no rank is sending"));
    let mut situation = Situation::of(world, program);
    situation.show(&mut report, ["is", "are"]);
    situation.show_near_misses(&mut report, |pending| {
        pollers.all().binary_search(&pending.rank).is_ok()
    });
    if !situation.ended.all().is_empty() {
        situation.program.explain_end(&situation.ended, &mut report);
    }
    report.note("no message is under way, and every other rank is blocked or has ended");
    report.help(
        "unless the loop has another way out, this is a deadlock: compare the source, \
         tag and communicator with those of the send",
    );
    report
}
