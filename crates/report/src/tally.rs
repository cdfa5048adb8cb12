//! The totals of a run, by rank, by call and by size of message.

use std::ops::AddAssign;

use serde::Serialize;

use crate::activity::{Span, Times};
use crate::history::Message;
use crate::sites::Site;

#[derive(Clone, Copy, Default, Serialize)]
pub(crate) struct CallTally {
    pub(crate) count: u64,
    pub(crate) longest_seconds: f64,
    pub(crate) time: Times,
    /// From its return to the next call.
    pub(crate) time_after: Times,
}

impl AddAssign for CallTally {
    fn add_assign(&mut self, other: Self) {
        self.count += other.count;
        self.longest_seconds = self.longest_seconds.max(other.longest_seconds);
        self.time += other.time;
        self.time_after += other.time_after;
    }
}

#[derive(Clone, Copy, Default, Serialize)]
pub(crate) struct Traffic {
    pub(crate) count: u64,
    pub(crate) bytes: u64,
}

impl Traffic {
    pub(crate) fn of(message: &Message) -> Self {
        Traffic { count: 1, bytes: message.bytes as u64 }
    }
}

impl AddAssign for Traffic {
    fn add_assign(&mut self, other: Self) {
        self.count += other.count;
        self.bytes = self.bytes.saturating_add(other.bytes);
    }
}

#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) ranks: Vec<Times>,
    pub(crate) calls: Vec<CallTally>,
    /// By the number of bits in the size: the program's own messages, then the internal ones.
    pub(crate) sizes: Vec<[Traffic; 2]>,
}

impl Tally {
    pub(crate) fn new(ranks: usize) -> Self {
        Tally {
            ranks: vec![Times::default(); ranks],
            calls: vec![CallTally::default()],
            sizes: vec![Default::default(); usize::BITS as usize + 1],
        }
    }

    pub(crate) fn note_entry(&mut self, site: Site) {
        if site.call() == self.calls.len() {
            self.calls.push(CallTally::default());
        }
        self.calls[site.call()].count += 1;
    }

    pub(crate) fn note_length(&mut self, site: Site, seconds: f64) {
        let longest = &mut self.calls[site.call()].longest_seconds;
        *longest = longest.max(seconds);
    }

    pub(crate) fn note_span(&mut self, span: &Span) {
        self.ranks[span.rank as usize][span.activity] += span.seconds();
        let call = &mut self.calls[span.site.call()];
        let times = if span.site.is_after() { &mut call.time_after } else { &mut call.time };
        times[span.activity] += span.seconds();
    }

    pub(crate) fn note_message(&mut self, message: &Message) {
        let bits = usize::BITS - message.bytes.leading_zeros();
        self.sizes[bits as usize][usize::from(message.internal)] += Traffic::of(message);
    }
}
