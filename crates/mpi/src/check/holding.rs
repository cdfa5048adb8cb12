//! Receives that are kept out of their mailbox until the arbiter has chosen their message.

use rustc_hash::FxHashMap;

use super::Checker;
use super::waiter::Want;
use crate::message::{Envelope, Posting};
use crate::request::{Kind, Operation, OperationId, Role};
use crate::world::State;
use crate::{ANY_SOURCE, ANY_TAG, Request};

#[derive(Default)]
pub(super) struct Holding {
    /// By rank, oldest first.
    receives: FxHashMap<u32, Vec<(OperationId, Envelope)>>,
    /// The receive that each message on its way will complete.
    promised: FxHashMap<OperationId, OperationId>,
}

impl Holding {
    fn of(&self, rank: u32) -> impl Iterator<Item = (OperationId, Envelope)> {
        self.receives.get(&rank).into_iter().flatten().copied()
    }

    pub(super) fn holds(&self, rank: u32, receive: OperationId) -> bool {
        self.of(rank).any(|(id, _)| id == receive)
    }

    /// Whether a receive that is older than `receive` would take the message.
    pub(super) fn covers(&self, rank: u32, receive: OperationId, message: Envelope) -> bool {
        self.of(rank)
            .take_while(|&(id, _)| id != receive)
            .any(|(_, pattern)| pattern.accepts(message))
    }

    fn forget(&mut self, rank: u32, receive: OperationId) {
        self.receives.entry(rank).or_default().retain(|&(id, _)| id != receive);
    }

    /// Lets a held receive meet a message.
    pub(super) fn release(
        &mut self,
        state: &mut State,
        receive: OperationId,
        message: OperationId,
    ) {
        let Operation { receiver, envelope, signature, call, ref data, .. } =
            state.operations[receive];
        let posting = Posting { envelope, data: data.clone(), signature };
        self.forget(receiver, receive);
        state.set_aside(message);
        let current_call = std::mem::replace(&mut state.ranks[receiver as usize].call, call);
        state.accept(message, posting);
        state.ranks[receiver as usize].call = current_call;

        let Operation { sender, envelope, bytes, room, flags, .. } = state.operations[message];
        let extras = state.operations[message].extras.take();
        let own = &mut state.operations[receive];
        (own.role, own.sender, own.envelope) = (Role::Matched, sender, envelope);
        (own.bytes, own.room, own.flags.detached, own.extras) =
            (bytes, room, flags.detached, extras);
        if flags.done {
            state.discard(message);
            state.complete(receive);
        } else {
            state.operations[message].flags.abandoned = true;
            self.promised.insert(message, receive);
        }
    }

    pub(super) fn deliver(&mut self, state: &mut State, message: OperationId) {
        if let Some(receive) = self.promised.remove(&message) {
            state.complete(receive);
        }
    }
}

impl Checker {
    /// A receive from any source, and one that could take a message from under a held one. Without
    /// buffering, also a few that do not block: a program that reads their data early finds none.
    #[cold]
    fn must_hold(&self, rank: u32, pattern: Envelope, blocks: bool) -> bool {
        const MOST_DELAYED: usize = 32;
        let may_be_equal = |a, b, any| a == b || a == any || b == any;
        let competes = |(_, held): (_, Envelope)| {
            held.context == pattern.context
                && may_be_equal(held.source, pattern.source, ANY_SOURCE)
                && may_be_equal(held.tag, pattern.tag, ANY_TAG)
        };
        let is_delayed =
            !blocks && !self.is_buffered && self.holding.of(rank).nth(MOST_DELAYED).is_none();
        pattern.source == ANY_SOURCE || is_delayed || self.holding.of(rank).any(competes)
    }
}

impl State {
    #[inline]
    pub(crate) fn must_hold(&self, rank: u32, pattern: Envelope, blocks: bool) -> bool {
        self.checker.as_ref().is_some_and(|checker| checker.must_hold(rank, pattern, blocks))
    }

    /// Stands in for [`Self::post_receive`].
    #[cold]
    pub(crate) fn hold(
        &mut self,
        sender: u32,
        rank: u32,
        peers: usize,
        receive: Posting,
    ) -> Request {
        let (pattern, call) = (receive.envelope, self.ranks[rank as usize].call);
        let mut operation = Operation::new(Role::Posted, sender, rank, pattern, call);
        (operation.data, operation.signature) = (receive.data, receive.signature);
        let id = self.operations.insert(operation);
        self.with_checker(|checker, _| {
            checker.holding.receives.entry(rank).or_default().push((id, pattern));
            let knowledge = checker.causality.knowledge_of(rank as usize);
            checker.arbiter.enlist(
                rank as usize,
                call,
                Want::Receive { id, pattern, peers, knowledge },
                false,
            );
        });
        Request(Kind::Active(id))
    }

    /// Gives up a receive that is cancelled, and tells whether it was a held one.
    pub(crate) fn unhold(&mut self, rank: u32, receive: OperationId) -> bool {
        let Some(checker) =
            self.checker.as_mut().filter(|checker| checker.holding.holds(rank, receive))
        else {
            return false;
        };
        checker.holding.forget(rank, receive);
        checker.arbiter.dismiss(receive);
        true
    }
}
