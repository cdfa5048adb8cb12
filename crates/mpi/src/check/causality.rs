//! Finds the offers that came too late for a decision, but did not have to.
//!
//! A decision is watched if other ranks could still go on when it was made. Vector clocks count the
//! watched decisions whose outcome a rank knows. What is sent without that knowledge could as well
//! have come first. Knowledge that is missed costs a needless run, and never hides one.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::log::Log;
use super::waiter::{Offer, Waiter, Want};
use crate::Request;
use crate::message::Envelope;
use crate::request::{NONE, OperationId};
use crate::world::State;

/// Ranks in ascending order, each with how many of its watched decisions are known.
#[derive(Clone, Default)]
pub(super) struct Clock(Option<Rc<[(usize, usize)]>>);

impl Clock {
    fn entries(&self) -> &[(usize, usize)] {
        self.0.as_deref().unwrap_or_default()
    }

    fn known_of(&self, rank: usize) -> usize {
        let place = self.entries().binary_search_by_key(&rank, |&(rank, _)| rank);
        place.map_or(0, |place| self.entries()[place].1)
    }

    fn learn(&mut self, news: &[(usize, usize)]) {
        if news.iter().any(|&(rank, count)| count > self.known_of(rank)) {
            let mut entries = [self.entries(), news].concat();
            entries.sort_by_key(|&(rank, count)| (rank, std::cmp::Reverse(count)));
            entries.dedup_by_key(|&mut (rank, _)| rank);
            self.0 = Some(entries.into());
        }
    }
}

struct Watch {
    decision: usize,
    /// Whether its rank has seen the outcome: a receive's shows only when it is concluded.
    is_known: bool,
    /// What a receive or probe asked for, and the senders that it did have the choice of.
    sought: Option<(Envelope, Vec<usize>)>,
}

#[derive(Default)]
struct Mind {
    clock: Clock,
    watches: Vec<Watch>,
    /// For each envelope, the watches that a message with it has been held against.
    compared: FxHashMap<Envelope, usize>,
}

/// Operations are named by their serials, as their ids are used again.
pub(super) struct Causality {
    minds: Vec<Mind>,
    /// By operation: its serial, and what was known to whoever made it complete.
    stamps: FxHashMap<OperationId, (u64, Clock)>,
    /// By message: its serial, and the send that waits for it to be received.
    sends: FxHashMap<OperationId, (u64, OperationId)>,
    /// The watch of each receive that is not concluded yet.
    receives: FxHashMap<u64, usize>,
    /// The watches of the waits for any that found a request incomplete.
    passed_over: FxHashMap<u64, Vec<usize>>,
}

impl Causality {
    pub(super) fn new(ranks: usize) -> Self {
        let (stamps, sends, receives, passed_over) = Default::default();
        Self {
            minds: (0..ranks).map(|_| Mind::default()).collect(),
            stamps,
            sends,
            receives,
            passed_over,
        }
    }

    pub(super) fn knowledge_of(&self, rank: usize) -> Clock {
        self.minds[rank].clock.clone()
    }

    /// What goes on in a rank's background does not depend on where its program is.
    fn knowledge_in_action(&self, state: &State, rank: usize) -> Clock {
        if state.scheduler.current as usize == rank {
            self.knowledge_of(rank)
        } else {
            Clock::default()
        }
    }

    fn stamp(&self, state: &State, id: OperationId) -> Clock {
        let stamp =
            self.stamps.get(&id).filter(|(serial, _)| *serial == state.operations[id].serial);
        stamp.map(|(_, clock)| clock.clone()).unwrap_or_default()
    }

    fn set_stamp(&mut self, state: &State, id: OperationId, clock: Clock) {
        self.stamps.insert(id, (state.operations[id].serial, clock));
    }

    pub(super) fn sent(&mut self, state: &State, message: OperationId, sender: usize) {
        self.set_stamp(state, message, self.knowledge_in_action(state, sender));
    }

    pub(super) fn link(&mut self, state: &State, message: OperationId, send: Option<Request>) {
        if let Some(send) =
            send.and_then(Request::operation).filter(|&send| state.operations[send].partner != NONE)
        {
            self.sends.insert(message, (state.operations[message].serial, send));
        }
    }

    /// A receive has come for a message.
    pub(super) fn met(&mut self, state: &State, message: OperationId, receiver: usize) {
        self.stamp_send(state, message, self.knowledge_in_action(state, receiver));
    }

    fn stamp_send(&mut self, state: &State, message: OperationId, knowledge: Clock) {
        if let Some((serial, send)) = self.sends.remove(&message)
            && serial == state.operations[message].serial
        {
            self.set_stamp(state, send, knowledge);
        }
    }

    /// A held receive, posted with this `knowledge`, takes a message.
    pub(super) fn forward(
        &mut self,
        state: &State,
        message: OperationId,
        receive: OperationId,
        knowledge: &Clock,
    ) {
        self.set_stamp(state, receive, self.stamp(state, message));
        self.stamp_send(state, message, knowledge.clone());
    }

    pub(super) fn watch(
        &mut self,
        state: &State,
        waiter: &Waiter,
        offers: &[Offer],
        decision: usize,
    ) {
        let number = self.minds[waiter.rank].watches.len();
        let seen = || offers.iter().chain(&waiter.declined).map(|offer| offer.key).collect();
        let (is_known, sought) = match &waiter.want {
            &Want::Receive { id, pattern, .. } => {
                self.receives.insert(state.operations[id].serial, number);
                (false, Some((pattern, seen())))
            }
            &Want::Probe { pattern, .. } => (true, Some((pattern, seen()))),
            Want::Any(requests) | Want::Some(requests) => {
                for id in requests
                    .iter()
                    .filter(|&&each| !state.is_done(each))
                    .filter_map(|each| each.operation())
                {
                    self.passed_over.entry(state.operations[id].serial).or_default().push(number);
                }
                (true, None)
            }
            Want::All(_) | Want::Lull => return,
        };
        self.minds[waiter.rank].watches.push(Watch { decision, is_known, sought });
        self.count_own(waiter.rank);
    }

    fn count_own(&mut self, rank: usize) {
        let Mind { clock, watches, .. } = &mut self.minds[rank];
        let known = clock.known_of(rank);
        clock.learn(&[(
            rank,
            known + watches[known..].iter().take_while(|watch| watch.is_known).count(),
        )]);
    }

    /// Holds a new message against the earlier receives and probes of its receiver.
    pub(super) fn offer_late(&mut self, state: &State, message: OperationId, log: &mut Log) {
        let operation = &state.operations[message];
        let (sender, receiver) = (operation.sender as usize, operation.receiver as usize);
        let known = self.stamp(state, message).known_of(receiver);
        let Mind { watches, compared, .. } = &mut self.minds[receiver];
        if known == watches.len() {
            return;
        }
        let first = known.max(compared.insert(operation.envelope, watches.len()).unwrap_or(0));
        for Watch { decision, sought, .. } in &watches[first..] {
            if sought.as_ref().is_some_and(|(pattern, seen)| {
                pattern.accepts(operation.envelope) && !seen.contains(&sender)
            }) {
                log.ask_for_more(*decision);
            }
        }
    }

    /// A rank has seen a message, or the end of an operation.
    pub(super) fn learn_of(&mut self, state: &State, rank: usize, id: OperationId) {
        let stamp = self.stamp(state, id);
        self.minds[rank].clock.learn(stamp.entries());
    }

    pub(super) fn learn(&mut self, state: &State, rank: usize, request: Request, log: &mut Log) {
        let Some(id) = request.operation() else { return };
        let (serial, known) = (state.operations[id].serial, self.stamp(state, id).known_of(rank));
        for number in self.passed_over.remove(&serial).unwrap_or_default() {
            if number >= known {
                log.ask_for_more(self.minds[rank].watches[number].decision);
            }
        }
        self.learn_of(state, rank, id);
        if let Some(number) = self.receives.remove(&serial) {
            self.minds[state.operations[id].receiver as usize].watches[number].is_known = true;
            self.count_own(rank);
        }
    }
}
