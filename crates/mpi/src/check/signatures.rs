//! Compares the two sides of each message field by field. The summary that travels with every
//! message cannot tell structs apart whose later fields are in another order.

use rustc_hash::FxHashMap;

use crate::observer::Step;
use crate::request::{OperationId, Role};
use crate::warning::Warning;
use crate::world::State;
use crate::{Call, Datatype, Request};

#[derive(Default)]
pub(super) struct Signatures {
    /// By message.
    sent: FxHashMap<OperationId, (Call, Datatype)>,
    /// By rank and request; that of a blocking receive is `None`.
    expected: FxHashMap<(usize, Option<Request>), (Call, Datatype)>,
}

impl Signatures {
    pub(super) fn follow(&mut self, state: &State, rank: usize, step: &Step, message: OperationId) {
        let call = state.ranks[rank].call;
        if let Step::Send { to, .. } | Step::Exchange { to, .. } = step {
            self.sent.insert(message, (call, to.buffer.datatype.clone()));
        }
        match *step {
            _ if call.name.starts_with("MPI_Isendrecv") => None,
            Step::Receive { from, request } => {
                self.expected.insert((rank, request), (call, from.buffer.datatype.clone()))
            }
            Step::Exchange { from, .. } => {
                self.expected.insert((rank, None), (call, from.buffer.datatype.clone()))
            }
            Step::Cancel { request, .. } | Step::Abandon(request) => {
                self.expected.remove(&(rank, Some(request)))
            }
            _ => None,
        };
    }

    /// A held receive takes over from its message.
    pub(super) fn forward(&mut self, message: OperationId, receive: OperationId) {
        if let Some(sent) = self.sent.remove(&message) {
            self.sent.insert(receive, sent);
        }
    }

    pub(super) fn compare(&mut self, state: &mut State, rank: usize, request: Request) {
        let Some(id) = request.operation().filter(|&id| state.operations[id].role == Role::Matched)
        else {
            return;
        };
        let expected = self
            .expected
            .remove(&(rank, Some(request)))
            .or_else(|| self.expected.remove(&(rank, None)));
        let Some(((call, expected), (send, sent))) = expected.zip(self.sent.remove(&id)) else {
            return;
        };
        let (sender, bytes) = (state.operations[id].sender as usize, state.operations[id].bytes);
        if let Some(mismatch) = sent.mismatch(&expected, bytes) {
            let error = mismatch.error().with_counterpart(sender, send);
            state.warn(call, Some(send), || Warning {
                rank,
                call,
                error,
                breaks_the_standard: true,
            });
        }
    }
}
