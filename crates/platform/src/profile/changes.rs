use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::f64::consts::TAU;
use std::sync::Arc;

use rand_mt::Mt;

use super::{Change, Law, Profile};

/// Merges all profiles by date. They draw from one generator in SimGrid's order: each whole list
/// at the start, and again when its last change takes effect.
pub(crate) struct Changes {
    profiles: Arc<Vec<Profile>>,
    /// For each profile, the dates and values left in its current round.
    rounds: Vec<VecDeque<(f64, f64)>>,
    /// Profiles by their next date, whose bits sort as it does since it is not negative.
    due: BinaryHeap<Reverse<(u64, usize)>>,
    /// One change for each target of the item last taken.
    ready: VecDeque<Change>,
    random: Mt,
}

impl Changes {
    pub(crate) fn new(profiles: Arc<Vec<Profile>>) -> Self {
        let mut changes = Self {
            rounds: vec![VecDeque::new(); profiles.len()],
            profiles,
            due: BinaryHeap::new(),
            ready: VecDeque::new(),
            random: Mt::new(5489),
        };
        for index in 0..changes.rounds.len() {
            changes.draw_round(index, 0.0);
            if !changes.profiles[index].targets.is_empty() {
                changes.schedule(index);
            }
        }
        changes
    }

    fn draw_round(&mut self, index: usize, start: f64) {
        let profile = &self.profiles[index];
        let mut date = start;
        for item in &profile.items {
            let since = if profile.is_stochastic { date } else { start };
            date = since + item.when.draw(&mut self.random).max(0.0);
            self.rounds[index].push_back((date, item.value.draw(&mut self.random).max(0.0)));
        }
    }

    fn schedule(&mut self, index: usize) {
        if let Some((date, _)) = self.rounds[index].front() {
            self.due.push(Reverse((date.to_bits(), index)));
        }
    }
}

impl Iterator for Changes {
    type Item = Change;

    fn next(&mut self) -> Option<Change> {
        if self.ready.is_empty() {
            let Reverse((_, index)) = self.due.pop()?;
            let (date, value) = self.rounds[index].pop_front()?;
            let Profile { targets, pause, .. } = &self.profiles[index];
            self.ready.extend(targets.iter().map(|&target| Change { date, target, value }));
            if let Some(pause) = pause.filter(|_| self.rounds[index].is_empty()) {
                self.draw_round(index, date + pause);
            }
            self.schedule(index);
        }
        self.ready.pop_front()
    }
}

impl Law {
    fn draw(self, random: &mut Mt) -> f64 {
        match self {
            Self::Fixed(value) => value,
            Self::Uniform { low, high } => low + (high - low) * below_one(random),
            Self::Exponential { rate } => -above_zero(random).ln() / rate,
            Self::Normal { mean, deviation } => {
                let radius = (-2.0 * above_zero(random).ln()).sqrt();
                mean + deviation * radius * (TAU * below_one(random)).cos()
            }
        }
    }
}

fn below_one(random: &mut Mt) -> f64 {
    loop {
        let bits = random.next_u32();
        if bits != u32::MAX {
            return f64::from(bits) / f64::from(u32::MAX);
        }
    }
}

fn above_zero(random: &mut Mt) -> f64 {
    below_one(random).max(f64::MIN_POSITIVE)
}
