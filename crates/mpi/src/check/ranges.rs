//! Buffers by their addresses, for finding those that share a byte with another.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::Buffer;

/// Where thousands of buffers interleave, only the nearest are compared.
const MOST_COMPARED: usize = 256;

/// The lowest address of a buffer, and a number.
pub(crate) type Key = (usize, u64);

pub(crate) struct Ranges<T> {
    entries: BTreeMap<Key, (Buffer, T)>,
    longest: usize,
    added: u64,
}

impl<T> Default for Ranges<T> {
    fn default() -> Self {
        Self { entries: BTreeMap::new(), longest: 0, added: 0 }
    }
}

impl<T> Ranges<T> {
    pub(crate) fn insert(&mut self, buffer: &Buffer, value: T) -> Key {
        let hull = hull(buffer);
        self.longest =
            if self.entries.is_empty() { hull.len() } else { self.longest.max(hull.len()) };
        self.added += 1;
        self.entries.insert((hull.start, self.added), (buffer.clone(), value));
        (hull.start, self.added)
    }

    pub(crate) fn remove(&mut self, key: Key) -> Option<(Buffer, T)> {
        self.entries.remove(&key)
    }

    pub(crate) fn get_mut(&mut self, key: Key) -> Option<&mut (Buffer, T)> {
        self.entries.get_mut(&key)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &(Buffer, T)> {
        self.entries.values()
    }

    /// One that `clashes`, and has a byte in common with `buffer`.
    pub(crate) fn overlapping(&self, buffer: &Buffer, clashes: impl Fn(&T) -> bool) -> Option<&T> {
        let hull = hull(buffer);
        let near = self.entries.range((hull.start.saturating_sub(self.longest), 0)..(hull.end, 0));
        let mut near = near.rev().take(MOST_COMPARED).map(|(_, entry)| entry);
        near.find(|(other, value)| clashes(value) && overlap(buffer, other)).map(|(_, value)| value)
    }
}

fn hull(buffer: &Buffer) -> Range<usize> {
    let footprint = buffer.datatype.footprint(buffer.count);
    let start = buffer.address().wrapping_add_signed(footprint.start);
    start..start.saturating_add(footprint.len())
}

/// In ascending order.
fn blocks(buffer: &Buffer) -> Vec<Range<usize>> {
    let mut blocks = Vec::new();
    buffer.datatype.for_each_block(buffer.count, |offset, len| {
        let start = buffer.address().wrapping_add_signed(offset);
        blocks.extend((len > 0).then_some(start..start + len));
    });
    blocks.sort_unstable_by_key(|block| block.start);
    blocks
}

pub(crate) fn overlap(a: &Buffer, b: &Buffer) -> bool {
    let (a_hull, b_hull) = (hull(a), hull(b));
    if a_hull.end <= b_hull.start || b_hull.end <= a_hull.start {
        return false;
    }
    let (a, b) = (blocks(a), blocks(b));
    let (mut a, mut b) = (a.as_slice(), b.as_slice());
    while let ([first, rest @ ..], [other, others @ ..]) = (a, b) {
        if first.end <= other.start {
            a = rest;
        } else if other.end <= first.start {
            b = others;
        } else {
            return true;
        }
    }
    false
}

pub(super) fn overlaps_itself(buffer: &Buffer) -> bool {
    buffer.datatype.contiguous(buffer.count).is_none()
        && blocks(buffer).windows(2).any(|pair| pair[0].end > pair[1].start)
}
