//! Matching: each rank's receives and messages that wait for each other, oldest first.
//!
//! Nearly every match is among the first few of a queue. Only a queue that is searched deeper
//! builds an index, so that a thousand waiting messages cost little more than one.

use std::collections::BTreeSet;

use crate::request::{NONE, OperationId, Operations};
use crate::{ANY_SOURCE, ANY_TAG};

const SCANNED_BEFORE_INDEXING: usize = 12;

/// What a message carries, or what a receive asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Envelope {
    /// Even for a communicator's own messages, odd for those of its collectives.
    pub(crate) context: u32,
    pub(crate) source: i32,
    pub(crate) tag: i32,
}

/// Bit 0 stands for any source, bit 1 for any tag.
type Wildcards = usize;
const EXACT: Wildcards = 0;
const WILDCARD_KINDS: usize = 4;

impl Envelope {
    #[inline]
    pub(crate) fn is_internal(self) -> bool {
        self.context % 2 == 1
    }

    #[inline]
    pub(crate) fn accepts(self, message: Envelope) -> bool {
        self.context == message.context
            && (self.source == message.source || self.source == ANY_SOURCE)
            && (self.tag == message.tag || self.tag == ANY_TAG)
    }

    fn wildcards(self) -> Wildcards {
        usize::from(self.source == ANY_SOURCE) | usize::from(self.tag == ANY_TAG) << 1
    }

    fn with(self, wildcards: Wildcards) -> Self {
        let source = if wildcards & 1 == 0 { self.source } else { ANY_SOURCE };
        let tag = if wildcards & 2 == 0 { self.tag } else { ANY_TAG };
        Self { source, tag, ..self }
    }
}

/// A queue's operations by envelope and age, once for each kind of search that has been made.
#[derive(Default)]
struct Index([Option<BTreeSet<(Envelope, u64, OperationId)>>; WILDCARD_KINDS]);

pub(crate) struct Queue {
    head: OperationId,
    tail: OperationId,
    index: Option<Box<Index>>,
}

impl Default for Queue {
    fn default() -> Self {
        Self { head: NONE, tail: NONE, index: None }
    }
}

impl Queue {
    #[inline]
    pub(crate) fn push(&mut self, operations: &mut Operations, id: OperationId) {
        operations[id].previous = self.tail;
        match std::mem::replace(&mut self.tail, id) {
            NONE => self.head = id,
            last => operations[last].next = id,
        }
        if self.index.is_some() {
            self.update_index(operations, id, true);
        }
    }

    #[inline]
    pub(crate) fn remove(&mut self, operations: &mut Operations, id: OperationId) {
        let (previous, next) = (operations[id].previous, operations[id].next);
        *if previous == NONE { &mut self.head } else { &mut operations[previous].next } = next;
        *if next == NONE { &mut self.tail } else { &mut operations[next].previous } = previous;
        if self.index.is_some() {
            self.update_index(operations, id, false);
        }
    }

    #[inline(never)]
    fn update_index(&mut self, operations: &Operations, id: OperationId, is_in: bool) {
        let Some(index) = self.index.as_mut().filter(|_| self.head != NONE) else {
            self.index = None;
            return;
        };
        for (wildcards, entries) in index.0.iter_mut().enumerate() {
            let Some(entries) = entries else { continue };
            let entry = (operations[id].envelope.with(wildcards), operations[id].serial, id);
            if is_in {
                entries.insert(entry)
            } else {
                entries.remove(&entry)
            };
        }
    }

    pub(crate) fn iter<'a>(
        &self,
        operations: &'a Operations,
    ) -> impl Iterator<Item = OperationId> + use<'a> {
        let some = |id| (id != NONE).then_some(id);
        std::iter::successors(some(self.head), move |&id| some(operations[id].next))
    }

    /// The first of the few oldest that fits; `Err` if there are more to search.
    #[inline]
    fn scan(
        &self,
        operations: &Operations,
        fits: impl Fn(Envelope) -> bool,
    ) -> Result<Option<OperationId>, ()> {
        let mut id = self.head;
        for _ in 0..SCANNED_BEFORE_INDEXING {
            if id == NONE {
                return Ok(None);
            }
            if fits(operations[id].envelope) {
                return Ok(Some(id));
            }
            id = operations[id].next;
        }
        Err(())
    }

    /// The serial and id of the oldest whose envelope, with those wildcards, is `key`.
    #[inline(never)]
    fn look_up(
        &mut self,
        operations: &Operations,
        wildcards: Wildcards,
        key: Envelope,
    ) -> Option<(u64, OperationId)> {
        let entry = |id| (operations[id].envelope.with(wildcards), operations[id].serial, id);
        let all = self.iter(operations).map(entry);
        let entries =
            self.index.get_or_insert_default().0[wildcards].get_or_insert_with(|| all.collect());
        let &(envelope, serial, id) = entries.range((key, 0, 0)..).next()?;
        (envelope == key).then_some((serial, id))
    }

    /// Among messages, the oldest that a receive would take.
    #[inline]
    pub(crate) fn oldest_accepted_by(
        &mut self,
        operations: &Operations,
        pattern: Envelope,
    ) -> Option<OperationId> {
        self.scan(operations, |message| pattern.accepts(message))
            .unwrap_or_else(|()| Some(self.look_up(operations, pattern.wildcards(), pattern)?.1))
    }

    /// Among receives, the oldest that would take a message.
    #[inline]
    pub(crate) fn oldest_accepting(
        &mut self,
        operations: &Operations,
        message: Envelope,
    ) -> Option<OperationId> {
        self.scan(operations, |pattern| pattern.accepts(message)).unwrap_or_else(|()| {
            let patterns = (0..WILDCARD_KINDS).map(|wildcards| message.with(wildcards));
            Some(patterns.filter_map(|pattern| self.look_up(operations, EXACT, pattern)).min()?.1)
        })
    }
}

#[derive(Default)]
pub(crate) struct Mailbox {
    pub(crate) posted: Queue,
    pub(crate) unexpected: Queue,
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;
    use crate::request::{Operation, Role};

    fn envelope(wild: bool) -> impl Strategy<Value = Envelope> {
        (0..2u32, 0..6, 0..6, 0..if wild { WILDCARD_KINDS } else { 1 }).prop_map(
            |(context, source, tag, wildcards)| Envelope { context, source, tag }.with(wildcards),
        )
    }

    /// Pushes one of each pair or searches with the other, beside a plain list.
    fn agrees_with_a_list(steps: Vec<(bool, Envelope, Envelope)>, holds_messages: bool) {
        let (mut operations, mut queue, mut list) =
            (Operations::default(), Queue::default(), Vec::new());
        for (pushes, message, pattern) in steps {
            if pushes {
                let envelope = if holds_messages { message } else { pattern };
                let id = operations.insert(Operation::new(
                    Role::Posted,
                    0,
                    0,
                    envelope,
                    Default::default(),
                ));
                queue.push(&mut operations, id);
                list.push((envelope, id));
                continue;
            }
            let (found, position) = if holds_messages {
                (
                    queue.oldest_accepted_by(&operations, pattern),
                    list.iter().position(|held| pattern.accepts(held.0)),
                )
            } else {
                (
                    queue.oldest_accepting(&operations, message),
                    list.iter().position(|held| held.0.accepts(message)),
                )
            };
            assert_eq!(found, position.map(|position| list.remove(position).1));
            if let Some(id) = found {
                queue.remove(&mut operations, id);
                operations.remove(id);
            }
        }
    }

    proptest! {
        #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]
        #[test]
        fn a_search_finds_the_oldest_that_fits(
            steps in prop::collection::vec((prop::bool::weighted(0.55), envelope(false), envelope(true)), 400),
        ) {
            agrees_with_a_list(steps.clone(), true);
            agrees_with_a_list(steps, false);
        }
    }
}
