//! The calls whose outcome depends on timing, and the outcomes that are open to each.

use rustc_hash::FxHashSet;

use super::causality::Clock;
use super::holding::Holding;
use crate::message::Envelope;
use crate::request::{Kind, NONE, OperationId};
use crate::scheduler::suspend;
use crate::world::State;
use crate::{ANY_SOURCE, AnyTested, Call, Rank, Request};

/// What a failed poll costs at least, so that loops with a time limit end.
const SHORTEST_POLL: f64 = 1e-6;

pub(super) struct Waiter {
    pub(super) rank: usize,
    pub(super) call: Call,
    pub(super) want: Want,
    /// It may be answered with nothing.
    pub(super) is_poll: bool,
    /// What it was told to let go by, in the hope of something else.
    pub(super) declined: Vec<Offer>,
    /// The arbiter's round in which it came.
    pub(super) since: u64,
}

pub(super) enum Want {
    /// `peers` is the number of ranks that can send on its communicator.
    Receive {
        id: OperationId,
        pattern: Envelope,
        peers: usize,
        knowledge: Clock,
    },
    Probe {
        pattern: Envelope,
        peers: usize,
    },
    All(Vec<Request>),
    Any(Vec<Request>),
    Some(Vec<Request>),
    /// For everything else to be settled.
    Lull,
}

/// A message or a request with which a waiter can be answered.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    /// The sender's world rank, or the request's index.
    pub(super) key: usize,
    pub(super) message: OperationId,
    /// The serial of the operation, if it has one.
    pub(super) subject: Option<u64>,
}

pub(super) fn serial_of(state: &State, request: Request) -> Option<u64> {
    match request.0 {
        Kind::Active(id) => Some(state.operations[id].serial),
        Kind::Sent { serial, .. } => Some(serial.into()),
        _ => None,
    }
}

impl Waiter {
    /// Whether there could be more than one way to answer it.
    pub(super) fn has_choice(&self) -> bool {
        match &self.want {
            Want::Receive { pattern, .. } | Want::Probe { pattern, .. } => {
                pattern.source == ANY_SOURCE
            }
            Want::Any(requests) | Want::Some(requests) => {
                requests.iter().filter(|each| !each.is_null()).count() > 1
            }
            Want::All(_) | Want::Lull => false,
        }
    }

    /// In the order in which they came about. Also tells whether a message is out of reach only
    /// until an older receive is settled.
    pub(super) fn offers(&self, state: &mut State, holding: &Holding) -> (Vec<Offer>, bool) {
        let (mut offers, is_any_hidden) = match self.want {
            Want::Receive { id, pattern, peers, .. } => {
                self.messages(state, holding, id, pattern, peers)
            }
            Want::Probe { pattern, peers } => self.messages(state, holding, NONE, pattern, peers),
            Want::All(ref requests) if !requests.iter().all(|&each| state.is_done(each)) => {
                (Vec::new(), false)
            }
            Want::All(ref requests) | Want::Any(ref requests) | Want::Some(ref requests) => {
                (complete(state, requests), false)
            }
            Want::Lull => (Vec::new(), false),
        };
        offers.retain(|offer| self.declined.iter().all(|declined| declined.key != offer.key));
        (offers, is_any_hidden)
    }

    /// The oldest of each sender, as messages do not overtake each other.
    fn messages(
        &self,
        state: &mut State,
        holding: &Holding,
        own: OperationId,
        pattern: Envelope,
        peers: usize,
    ) -> (Vec<Offer>, bool) {
        let State { ranks, operations, .. } = state;
        let queue = &mut ranks[self.rank].mailbox.unexpected;
        let mut messages: Vec<_> = if pattern.source != ANY_SOURCE {
            queue.oldest_accepted_by(operations, pattern).into_iter().collect()
        } else if queue.iter(operations).nth(peers).is_some() {
            let from =
                |source| queue.oldest_accepted_by(operations, Envelope { source, ..pattern });
            (0..peers as i32).filter_map(from).collect()
        } else {
            let mut senders = FxHashSet::default();
            let fitting =
                queue.iter(operations).filter(|&id| pattern.accepts(operations[id].envelope));
            fitting.filter(|&id| senders.insert(operations[id].sender)).collect()
        };
        let found = messages.len();
        messages.retain(|&id| !holding.covers(self.rank as u32, own, operations[id].envelope));
        messages.sort_unstable_by_key(|&id| operations[id].serial);
        let offer = |&id: &OperationId| Offer {
            key: operations[id].sender as usize,
            message: id,
            subject: Some(operations[id].serial),
        };
        (messages.iter().map(offer).collect(), messages.len() < found)
    }
}

fn complete(state: &State, requests: &[Request]) -> Vec<Offer> {
    let end =
        |request: Request| request.operation().map_or(0.0, |id| state.operations[id].ended_at);
    let mut done: Vec<_> = (0..requests.len())
        .filter(|&key| !requests[key].is_null() && state.is_done(requests[key]))
        .collect();
    done.sort_by(|&a, &b| end(requests[a]).total_cmp(&end(requests[b])));
    done.into_iter()
        .map(|key| Offer { key, message: NONE, subject: serial_of(state, requests[key]) })
        .collect()
}

/// What the calls of a checked run ask before they do their usual work.
impl Rank {
    /// Empty if a poll has failed, which it has then paid for.
    async fn ask(&self, want: Want, is_poll: bool) -> Vec<Offer> {
        self.state().with_checker(|checker, state| {
            checker.arbiter.enlist(self.id(), state.ranks[self.id()].call, want, is_poll);
            state.scheduler.expect(1);
        });
        suspend().await;
        let answer = self.state().with_checker(|checker, _| checker.arbiter.take_answer(self.id()));
        let (offers, failures) = answer.unwrap_or_default();
        if offers.is_empty() && is_poll {
            self.idle(failures as f64 * self.world().settings().test_time.max(SHORTEST_POLL)).await;
        }
        offers
    }

    /// Whether a test of all these requests succeeds.
    pub async fn choose_all(&self, requests: &[Request]) -> bool {
        requests.iter().all(|each| each.is_null())
            || !self.ask(Want::All(requests.to_vec()), true).await.is_empty()
    }

    pub async fn choose_any(&self, requests: &[Request], is_poll: bool) -> AnyTested {
        if requests.iter().all(|each| each.is_null()) {
            return AnyTested::AllNull;
        }
        let offers = self.ask(Want::Any(requests.to_vec()), is_poll).await;
        offers.first().map_or(AnyTested::NotYet, |offer| AnyTested::Done(offer.key))
    }

    /// The indices of some complete requests. At least one request must be active.
    pub async fn choose_some(&self, requests: &[Request], is_poll: bool) -> Vec<usize> {
        self.ask(Want::Some(requests.to_vec()), is_poll)
            .await
            .iter()
            .map(|offer| offer.key)
            .collect()
    }

    pub(crate) async fn choose_message(
        &self,
        pattern: Envelope,
        peers: usize,
        is_poll: bool,
    ) -> Option<OperationId> {
        Some(self.ask(Want::Probe { pattern, peers }, is_poll).await.first()?.message)
    }

    /// Before a cancellation: a receive that the checker holds back gets its chance to match.
    pub async fn let_match(&self, request: Request) {
        let is_held = |checker: &mut super::Checker, _: &mut State| {
            request.operation().is_some_and(|id| checker.holding.holds(self.id, id))
        };
        if self.state().with_checker(is_held) == Some(true) {
            self.ask(Want::Lull, true).await;
        }
    }
}
