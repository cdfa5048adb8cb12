//! The resources that wait to be refilled, lowest level first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::ResourceId;

/// Levels are never negative, so their bits sort as they do.
type Entry = Reverse<(u64, ResourceId)>;

#[derive(Default)]
pub(super) struct Agenda {
    /// Those known from the start. Sorting them once is cheaper than a heap.
    batch: Vec<Entry>,
    later: BinaryHeap<Entry>,
}

impl Agenda {
    pub(super) fn start(&mut self, entries: impl Iterator<Item = (f64, ResourceId)>) {
        self.batch.extend(entries.map(|(level, id)| Reverse((level.to_bits(), id))));
        self.batch.sort_unstable_by_key(|&Reverse((level, _))| Reverse(level));
    }

    #[inline]
    pub(super) fn push(&mut self, level: f64, id: ResourceId) {
        self.later.push(Reverse((level.to_bits(), id)));
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<(f64, ResourceId)> {
        let from_batch = self.batch.last() > self.later.peek();
        let Reverse((level, id)) = if from_batch { self.batch.pop() } else { self.later.pop() }?;
        Some((f64::from_bits(level), id))
    }
}
