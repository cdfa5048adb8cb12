//! Future events in order of date, and in order of arrival within a date.
//!
//! Ranks that run in step put thousands of events on the very same date. Those are chained
//! behind one heap entry, so each costs O(1) where a plain heap would pay O(log n).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

const END: u32 = u32::MAX;
const OPEN_CHAINS: usize = 64;
/// The bits of no date, as dates are never NaN.
const NO_DATE: u64 = u64::MAX;

struct Node<T> {
    event: T,
    next: u32,
}

/// A date, a serial number and a first node, in one integer so that comparing takes no branch.
/// Dates are never negative, so their bits sort as they do.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Chain(u128);

impl Chain {
    fn new(date: u64, serial: u32, head: u32) -> Self {
        Self(u128::from(date) << 64 | u128::from(serial) << 32 | u128::from(head))
    }

    fn date(&self) -> u64 {
        (self.0 >> 64) as u64
    }

    fn head(&self) -> u32 {
        self.0 as u32
    }
}

/// The events of one date that have left the heap and are yet to be taken.
pub(crate) struct Due(u32);

pub(crate) struct EventQueue<T> {
    chains: BinaryHeap<Reverse<Chain>>,
    nodes: Vec<Node<T>>,
    free: u32,
    /// The date, first and last node of recent chains, which can still grow.
    open: [(u64, u32, u32); OPEN_CHAINS],
    /// Wrapping around only swaps simultaneous events.
    serial: u32,
}

fn open_slot(date: u64) -> usize {
    (date.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - OPEN_CHAINS.ilog2())) as usize
}

impl<T: Copy> EventQueue<T> {
    pub(crate) fn new() -> Self {
        let open = [(NO_DATE, END, END); OPEN_CHAINS];
        Self { chains: BinaryHeap::new(), nodes: Vec::new(), free: END, open, serial: 0 }
    }

    #[inline]
    pub(crate) fn push(&mut self, date: f64, event: T) {
        let node = self.allocate(Node { event, next: END });
        let date = date.to_bits();
        let open = &mut self.open[open_slot(date)];
        if open.0 == date {
            self.nodes[std::mem::replace(&mut open.2, node) as usize].next = node;
        } else {
            *open = (date, node, node);
            self.serial = self.serial.wrapping_add(1);
            self.chains.push(Reverse(Chain::new(date, self.serial, node)));
        }
    }

    /// Like [`Self::push`], but ahead of the recent events of the same date.
    #[inline]
    pub(crate) fn push_ahead(&mut self, date: f64, event: T) {
        let slot = open_slot(date.to_bits());
        let (open_date, head, tail) = self.open[slot];
        if open_date != date.to_bits() {
            return self.push(date, event);
        }
        // The heap names the head's node, so its content moves instead.
        let Node { event: displaced, next } = self.nodes[head as usize];
        let second = self.allocate(Node { event: displaced, next });
        self.nodes[head as usize] = Node { event, next: second };
        if tail == head {
            self.open[slot].2 = second;
        }
    }

    #[inline]
    fn allocate(&mut self, node: Node<T>) -> u32 {
        let index = self.free;
        if index == END {
            self.nodes.push(node);
            return self.nodes.len() as u32 - 1;
        }
        self.free = std::mem::replace(&mut self.nodes[index as usize], node).next;
        index
    }

    #[inline]
    pub(crate) fn first_date(&self) -> f64 {
        self.chains.peek().map_or(f64::INFINITY, |Reverse(first)| f64::from_bits(first.date()))
    }

    /// Removes the earliest events if their date is wanted. Read them with [`Self::take`].
    #[inline]
    pub(crate) fn pop_if(&mut self, wanted: impl FnOnce(f64) -> bool) -> Option<(f64, Due)> {
        let Reverse(first) = self.chains.peek()?;
        let (date, head) = (first.date(), first.head());
        if !wanted(f64::from_bits(date)) {
            return None;
        }
        self.chains.pop();
        let open = &mut self.open[open_slot(date)];
        if open.0 == date {
            open.0 = NO_DATE;
        }
        Some((f64::from_bits(date), Due(head)))
    }

    #[inline]
    pub(crate) fn take(&mut self, due: &mut Due) -> Option<T> {
        let node = self.nodes.get_mut(due.0 as usize)?;
        let next = std::mem::replace(&mut node.next, self.free);
        self.free = std::mem::replace(&mut due.0, next);
        Some(node.event)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn an_event_can_go_ahead_of_those_of_its_date() {
        let mut queue = EventQueue::new();
        queue.push(1.0, 'c');
        queue.push_ahead(1.0, 'b');
        queue.push(1.0, 'd');
        queue.push_ahead(1.0, 'a');
        let (_, mut due) = queue.pop_if(|_| true).unwrap();
        assert_eq!(String::from_iter(std::iter::from_fn(|| queue.take(&mut due))), "abcd");
    }

    proptest! {
        #![proptest_config(crate::seeded(64))]
        #[test]
        fn events_leave_by_date_then_arrival(dates in prop::collection::vec(0u8..200, 0..600)) {
            let mut queue = EventQueue::new();
            for (index, &date) in dates.iter().enumerate() {
                queue.push(date.into(), index);
            }
            let mut order = Vec::new();
            while let Some((_, mut due)) = queue.pop_if(|_| true) {
                order.extend(std::iter::from_fn(|| queue.take(&mut due)));
            }
            let mut expected: Vec<usize> = (0..dates.len()).collect();
            expected.sort_by_key(|&index| dates[index]);
            prop_assert_eq!(order, expected);
        }
    }
}
