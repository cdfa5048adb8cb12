//! The buffers that a rank has lent to MPI, and must leave alone until it takes them back.

use rustc_hash::FxHashMap;

use super::ranges::{self, Key, Ranges};
use crate::collective::{Collective, Payload};
use crate::observer::Step;
use crate::request::{Kind, OperationId};
use crate::warning::Warning;
use crate::world::State;
use crate::{Buffer, Call, Comm, Error, ErrorClass, Request};

/// A message hides what the program wrote before it came. So the buffer of a new receive is looked
/// at in the next few calls too.
const EARLY_LOOKS: u8 = 4;
/// Receives often name far more room than they use.
const LARGEST_WATCHED_RECEIVE: usize = 4 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Send,
    Receive,
    /// Of a collective call, which writes it at any time.
    Result,
}

struct Loan {
    call: Call,
    purpose: Purpose,
    digest: Option<u64>,
}

#[derive(Default)]
struct Account {
    loans: Ranges<Loan>,
    by_request: FxHashMap<Request, Vec<Key>>,
    /// Receives, and the looks left for each.
    recent: Vec<(Key, u8)>,
}

#[derive(Default)]
pub(super) struct Loans(FxHashMap<usize, Account>);

impl Loans {
    pub(super) fn follow(&mut self, state: &mut State, rank: usize, step: &Step) {
        let (buffers, request) = match *step {
            Step::Send { to, request, .. } => (vec![(to.buffer.clone(), Purpose::Send)], request),
            Step::Receive { from, request } => {
                (vec![(from.buffer.clone(), Purpose::Receive)], request)
            }
            Step::Exchange { to, from } => {
                check_exchange(state, rank, to.buffer, from.buffer);
                (
                    vec![
                        (to.buffer.clone(), Purpose::Send),
                        (from.buffer.clone(), Purpose::Receive),
                    ],
                    None,
                )
            }
            Step::Collective { comm, call, request } => (buffers_of(comm, call), request),
            Step::Cancel { request, .. } | Step::Abandon(request) => {
                return drop(self.remove(rank, request));
            }
            _ => return,
        };
        let (account, call) = (self.0.entry(rank).or_default(), state.ranks[rank].call);
        let buffers: Vec<_> =
            buffers.into_iter().filter(|(buffer, _)| state.memory.is_private(buffer)).collect();
        for (buffer, purpose) in &buffers {
            account.check_free(state, rank, buffer, *purpose);
        }
        // The operations of these are concluded in the background, out of our sight.
        let is_compound =
            call.name.starts_with("MPI_Isendrecv") || call.name.starts_with("MPI_Pready");
        let Some(request) = request.filter(|_| !is_compound) else { return };
        for (buffer, purpose) in buffers {
            let is_watched = purpose == Purpose::Send
                || purpose == Purpose::Receive && buffer.bytes() <= LARGEST_WATCHED_RECEIVE;
            let digest = is_watched.then(|| state.memory.digest(&buffer));
            let key = account.loans.insert(&buffer, Loan { call, purpose, digest });
            account.by_request.entry(request).or_default().push(key);
            account.recent.extend((purpose == Purpose::Receive).then_some((key, EARLY_LOOKS)));
        }
    }

    fn remove(&mut self, rank: usize, request: Request) -> Vec<(Buffer, Loan)> {
        let Some(Account { loans, by_request, .. }) = self.0.get_mut(&rank) else {
            return Vec::new();
        };
        by_request
            .remove(&request)
            .into_iter()
            .flatten()
            .filter_map(|key| loans.remove(key))
            .collect()
    }

    pub(super) fn take_back(&mut self, state: &mut State, rank: usize, request: Request) {
        for (buffer, loan) in self.remove(rank, request) {
            loan.check_untouched(state, rank, &buffer, state.ranks[rank].call);
        }
    }

    /// A message may just have been copied into the buffer of this receive.
    pub(super) fn filled(&mut self, state: &mut State, rank: usize, receive: OperationId) {
        let Some(Account { loans, by_request, .. }) =
            self.0.get_mut(&rank).filter(|_| !state.ranks[rank].ended)
        else {
            return;
        };
        for &key in by_request.get(&Request(Kind::Active(receive))).into_iter().flatten() {
            if let Some((buffer, Loan { digest: Some(digest), .. })) = loans.get_mut(key) {
                *digest = state.memory.digest(buffer);
            }
        }
    }

    pub(super) fn look_at_receives(&mut self, state: &mut State, rank: usize, call: Call) {
        if call.name == "MPI_Finalize" {
            self.0.remove(&rank);
        }
        let starts_more = call.name.starts_with("MPI_Irecv")
            || call.name.starts_with("MPI_Isend")
            || call.name == "MPI_Start";
        let Some(Account { loans, recent, .. }) = self.0.get_mut(&rank).filter(|_| !starts_more)
        else {
            return;
        };
        recent.retain_mut(|(key, looks)| {
            let Some((buffer, loan)) = loans.get_mut(*key) else { return false };
            loan.check_untouched(state, rank, buffer, call);
            *looks -= 1;
            *looks > 0
        });
    }
}

impl Account {
    fn check_free(&self, state: &mut State, rank: usize, buffer: &Buffer, purpose: Purpose) {
        let name = state.ranks[rank].call.name;
        let clashes = |loan: &Loan| purpose != Purpose::Send || loan.purpose != Purpose::Send;
        if let Some(loan) = self.loans.overlapping(buffer, clashes) {
            let cause = format!(
                "the buffer of {name} overlaps that of an unfinished {} on rank {rank}",
                loan.call.name
            );
            let error = Error::new(ErrorClass::Buffer, cause).with_counterpart(rank, loan.call);
            let hint = "wait for the first request before you use its buffer again, \
                        or give each a buffer of its own";
            complain(state, rank, state.ranks[rank].call, error.with_hint(hint));
        } else if purpose != Purpose::Send && ranges::overlaps_itself(buffer) {
            let cause = format!(
                "{name} receives twice into the same bytes on rank {rank}: \
                 the blocks of its datatype overlap"
            );
            let error = Error::new(ErrorClass::Type, cause)
                .with_hint("check the datatype's strides, displacements and extent");
            complain(state, rank, state.ranks[rank].call, error);
        }
    }
}

impl Loan {
    fn check_untouched(&self, state: &mut State, rank: usize, buffer: &Buffer, noticed_in: Call) {
        if self.digest.is_some_and(|digest| digest != state.memory.digest(buffer)) {
            let cause = format!(
                "rank {rank} modified the buffer of {} before the request was complete",
                self.call.name
            );
            let error =
                Error::new(ErrorClass::Buffer, cause).with_counterpart(rank, noticed_in).with_hint(
                    "the buffer changed between these two calls; \
                     it belongs to MPI until a wait or a test completes the request",
                );
            complain(state, rank, self.call, error);
        }
    }
}

fn check_exchange(state: &mut State, rank: usize, outgoing: &Buffer, incoming: &Buffer) {
    if state.memory.is_private(outgoing)
        && state.memory.is_private(incoming)
        && ranges::overlap(outgoing, incoming)
    {
        let call = state.ranks[rank].call;
        let cause = format!("the send and receive buffers of {} overlap on rank {rank}", call.name);
        let error = Error::new(ErrorClass::Buffer, cause)
            .with_hint("use two buffers, or MPI_Sendrecv_replace");
        complain(state, rank, call, error);
    }
}

fn complain(state: &mut State, rank: usize, call: Call, error: Error) {
    state.warn(call, None, || Warning { rank, call, error, breaks_the_standard: true });
}

fn buffers_of(comm: &Comm, call: &Collective) -> Vec<(Buffer, Purpose)> {
    // The smaller group is right for every call on an intercommunicator.
    let blocks =
        if call.kind.is_among_neighbors() { 0 } else { comm.size().min(comm.peers().len()) };
    let whole = |payload: &Payload| match payload {
        Payload::Each(first) => vec![first.at(0, first.count * blocks, first.datatype.clone())],
        Payload::Varied(_) if call.kind.is_among_neighbors() => Vec::new(),
        other => other.buffers().to_vec(),
    };
    let (sent, received) = (whole(&call.send), whole(&call.recv));
    // In place, what is reduced is overwritten too.
    let is_in_place = call.op.is_some()
        && sent.iter().any(|sent| received.iter().any(|received| ranges::overlap(sent, received)));
    let sent_for = if is_in_place { Purpose::Result } else { Purpose::Send };
    sent.into_iter()
        .map(|buffer| (buffer, sent_for))
        .chain(received.into_iter().map(|buffer| (buffer, Purpose::Result)))
        .collect()
}
