//! The progress of a crowd's members, all by one clock.
//!
//! The clock runs at the crowd's level, so the reading at which a member ends is fixed when it
//! joins, and a change of level costs the same however many members there are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::solver::ShareId;

/// The loads of the members' own links are told anew when the level has moved by this fraction.
const DRIFT: f64 = 0.025;

/// A member, with the generation that it had on joining.
pub(crate) type Ticket = (ShareId, u32);

#[derive(Default)]
pub(crate) struct Procession {
    /// The reading at `since`.
    reading: f64,
    since: f64,
    level: f64,
    told_level: f64,
    /// Those who have left early stay in here for a while.
    ends: BinaryHeap<Reverse<(u64, Ticket)>>,
    members: usize,
    /// Outdates its earlier events.
    pub(crate) generation: u32,
    /// Its next end has yet to be queued.
    pub(crate) is_stale: bool,
}

impl Procession {
    pub(crate) fn reading_at(&self, date: f64) -> f64 {
        self.reading + self.level * (date - self.since)
    }

    pub(crate) fn set_level(&mut self, date: f64, level: f64) {
        (self.reading, self.since, self.level) = (self.reading_at(date), date, level);
    }

    /// Whether the level has moved far since the last time that this was so.
    pub(crate) fn has_drifted(&mut self) -> bool {
        let has_drifted = (self.level - self.told_level).abs() > DRIFT * self.level;
        if has_drifted {
            self.told_level = self.level;
        }
        has_drifted
    }

    /// Returns the reading at which the member ends.
    pub(crate) fn join(&mut self, date: f64, distance: f64, ticket: Ticket) -> f64 {
        if self.members == 0 {
            (self.reading, self.since) = (0.0, date);
            self.ends.clear();
        }
        self.members += 1;
        let end = self.reading_at(date) + distance;
        self.ends.push(Reverse((end.to_bits(), ticket)));
        end
    }

    pub(crate) fn leave(&mut self) {
        self.members -= 1;
    }

    /// The member that ends first, and when.
    pub(crate) fn first(&mut self, is_valid: impl Fn(Ticket) -> bool) -> Option<(ShareId, f64)> {
        if self.ends.len() > 2 * self.members {
            self.ends.retain(|&Reverse((_, ticket))| is_valid(ticket));
        }
        loop {
            let &Reverse((end, ticket)) = self.ends.peek()?;
            if is_valid(ticket) {
                let distance = (f64::from_bits(end) - self.reading).max(0.0);
                return Some((ticket.0, self.since + distance / self.level));
            }
            self.ends.pop();
        }
    }
}
