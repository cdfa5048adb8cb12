//! Requests, and waiting for them.

mod operation;
mod polling;
mod promise;

pub(crate) use operation::{NONE, Operation, OperationId, Operations, Role};
pub use polling::AnyTested;
pub(crate) use polling::Polling;

use crate::observer::{Event, Step};
use crate::scheduler::suspend;
use crate::world::State;
use crate::{ANY_SOURCE, ANY_TAG, Error, PROC_NULL, Rank, Result};

/// How many requests ahead a wait for all brings their operations into the cache.
const LOOKAHEAD: usize = 8;

/// An operation that was started. Conclude it once, by a wait or a test that succeeds, or
/// abandon it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Request(pub(crate) Kind);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    #[default]
    Null,
    /// To or from `MPI_PROC_NULL`.
    NoPeer,
    /// A detached send. Its message is named only so that it can be cancelled.
    Sent {
        message: OperationId,
        serial: u32,
    },
    /// A detached send that a test has seen.
    Passed,
    Active(OperationId),
}

impl Request {
    pub const NULL: Request = Request(Kind::Null);

    #[inline]
    pub fn is_null(self) -> bool {
        self.0 == Kind::Null
    }

    #[inline]
    pub(crate) fn operation(self) -> Option<OperationId> {
        if let Kind::Active(id) = self.0 { Some(id) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Status {
    pub source: i32,
    pub tag: i32,
    pub bytes: usize,
    /// The size of the receive's buffer.
    pub room: usize,
    pub cancelled: bool,
    pub error: Option<Error>,
}

impl Status {
    pub const EMPTY: Status = Status {
        source: ANY_SOURCE,
        tag: ANY_TAG,
        bytes: 0,
        room: 0,
        cancelled: false,
        error: None,
    };
    pub const NO_PEER: Status = Status {
        source: PROC_NULL,
        tag: ANY_TAG,
        bytes: 0,
        room: 0,
        cancelled: false,
        error: None,
    };

    #[inline]
    pub fn into_result(self) -> Result<Status> {
        if let Some(error) = self.error { Err(error) } else { Ok(self) }
    }
}

impl State {
    #[inline]
    pub(crate) fn is_done(&self, request: Request) -> bool {
        request.operation().is_none_or(|id| self.operations[id].flags.done)
    }

    /// Has the current task signalled by each of these that is not done, and counts them.
    #[inline]
    fn watch(&mut self, requests: &[Request]) -> u32 {
        let (mut pending, task) = (0, self.scheduler.current);
        for id in requests.iter().filter_map(|request| request.operation()) {
            let operation = &mut self.operations[id];
            pending += u32::from(
                !operation.flags.done && std::mem::replace(&mut operation.waiter, task) != task,
            );
        }
        self.scheduler.expect(pending);
        self.scheduler.note_frame(requests.as_ptr().addr());
        pending
    }

    /// Frees a complete request, and notes the overhead that is owed for it.
    #[inline]
    fn conclude(&mut self, request: Request) -> Status {
        let id = match request.0 {
            Kind::Active(id) => id,
            Kind::NoPeer => return Status::NO_PEER,
            _ => return Status::EMPTY,
        };
        self.owe_receive_overhead(id);
        let mut status = self.operations[id].status();
        if let Some(extras) = self.operations[id].extras.take() {
            status.error = status.error.or(self.conclude_parts(&extras.parts));
        }
        self.operations.remove(id);
        status
    }

    #[inline(never)]
    fn conclude_parts(&mut self, parts: &[Request]) -> Option<Error> {
        parts.iter().fold(None, |error, &part| error.or(self.conclude(part).error))
    }

    /// Tells the observers of the message that a complete request has received, if any.
    #[cold]
    fn tell_receipt(&mut self, request: Request) {
        if let Some(id) = request.operation()
            && self.operations[id].role == Role::Matched
        {
            self.emit(|| Event::MessageReceived { id });
        }
    }

    #[cold]
    fn tell_wait_all(&mut self, rank: u32, requests: &[Request]) {
        let end =
            |request: &Request| request.operation().map_or(0.0, |id| self.operations[id].ended_at);
        let mut requests = requests.to_vec();
        requests.sort_by(|a, b| end(a).total_cmp(&end(b)));
        self.tell(rank, || Step::WaitAll(&requests));
        requests.into_iter().for_each(|request| self.tell_receipt(request));
    }

    /// The first detached send, or else the first complete request.
    fn first_done(&self, requests: &[Request]) -> Option<usize> {
        let sent =
            requests.iter().position(|request| !matches!(request.0, Kind::Null | Kind::Active(_)));
        sent.or_else(|| {
            requests.iter().position(|&request| !request.is_null() && self.is_done(request))
        })
    }
}

impl Rank {
    /// Whether a wait would find it complete. Costs nothing.
    pub fn is_done(&self, request: Request) -> bool {
        self.state().is_done(request)
    }

    /// The status of a complete request, which stays as it is. Costs nothing.
    pub fn peek(&self, request: Request) -> Option<Status> {
        let mut state = self.state();
        match request.operation() {
            Some(id) => state.is_done(request).then(|| state.operations[id].status()),
            None => Some(state.conclude(request)),
        }
    }

    /// Blocks until all are complete, without concluding them. One task at a time may wait for a
    /// request.
    #[inline]
    pub async fn until_done(&self, requests: &[Request]) {
        if self.state().watch(requests) > 0 {
            suspend().await;
        }
    }

    #[inline]
    pub async fn wait(&self, request: Request) -> Status {
        if self.state().watch(&[request]) > 0 {
            suspend().await;
        }
        let (status, owed) = {
            let mut state = self.state();
            if state.is_observed() {
                state.tell(self.id, || Step::Wait(request));
                state.tell_receipt(request);
            }
            let now = state.kernel.now();
            (state.conclude(request), state.overheads.settle(now, now))
        };
        self.idle(owed).await;
        status
    }

    /// Gives `report` the index and status of each; it must not call back into the world. The
    /// overheads of early arrivals overlap the later transfers.
    #[inline]
    pub async fn wait_all(&self, requests: &[Request], mut report: impl FnMut(usize, Status)) {
        let began = self.now();
        if self.state().watch(requests) > 0 {
            suspend().await;
        }
        let owed = {
            let mut state = self.state();
            if state.is_observed() {
                state.tell_wait_all(self.id, requests);
            }
            for (index, &request) in requests.iter().enumerate() {
                if let Some(id) =
                    requests.get(index + LOOKAHEAD).and_then(|later| later.operation())
                {
                    state.operations.prefetch(id);
                }
                report(index, state.conclude(request));
            }
            let now = state.kernel.now();
            state.overheads.settle(began, now)
        };
        self.idle(owed).await;
    }

    /// The index of a complete request, to be concluded by [`Self::wait`]; `None` if all are null.
    pub async fn wait_any(&self, requests: &[Request]) -> Option<usize> {
        {
            let mut state = self.state();
            let done = state.first_done(requests);
            if done.is_some() || state.watch(requests) == 0 {
                return done;
            }
            state.scheduler.expect(1);
        }
        suspend().await;
        let mut state = self.state();
        for id in requests.iter().filter_map(|request| request.operation()) {
            state.operations[id].waiter = NONE;
        }
        state.first_done(requests)
    }

    /// Lets an operation complete by itself.
    pub fn abandon(&self, request: Request) {
        self.tell(|| Step::Abandon(request));
        let Some(id) = request.operation() else { return };
        let mut state = self.state();
        if state.operations[id].flags.done {
            state.discard(id);
        } else {
            state.operations[id].flags.abandoned = true;
        }
    }
}
