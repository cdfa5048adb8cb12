//! Requests for what is not one message: collectives, file accesses, the program's own.

use super::{Kind, NONE, Operation, Request, Role};
use crate::message::Envelope;
use crate::{Rank, Result};

impl Rank {
    /// A request that completes when some rank calls [`Self::fulfil`].
    pub fn promise(&self) -> Request {
        let mut state = self.state();
        let call = state.ranks[self.id()].call;
        let operation = Operation::new(Role::Promise, NONE, self.id, Envelope::default(), call);
        Request(Kind::Active(state.operations.insert(operation)))
    }

    /// Completes a promise, with the byte count or the error of its status.
    pub fn fulfil(&self, promise: Request, outcome: Result<usize>) {
        let Some(id) = promise.operation() else { return };
        let mut state = self.state();
        match outcome {
            Ok(bytes) => state.operations[id].bytes = bytes,
            Err(error) => state.operations[id].extras.get_or_insert_default().error = Some(error),
        }
        state.complete(id);
    }

    /// Runs `work` in this rank's background, at once as far as it goes.
    pub fn detach(&self, work: impl Future<Output = ()> + 'static) {
        self.world().start_task(self.id, Box::pin(work));
    }

    /// Like [`Self::detach`], with a request for the outcome: a byte count or an error.
    pub fn start(&self, work: impl Future<Output = Result<usize>> + 'static) -> Request {
        let (rank, promise) = (self.clone(), self.promise());
        self.detach(async move { rank.fulfil(promise, work.await) });
        promise
    }

    /// One request for a burst of messages and the work that follows them. Whoever concludes it
    /// concludes them too, and pays for their tests and overheads.
    pub fn start_after(
        &self,
        parts: Vec<Request>,
        work: impl Future<Output = Result<usize>> + 'static,
    ) -> Request {
        let (rank, awaited) = (self.clone(), parts.clone());
        let request = self.start(async move {
            rank.until_done(&awaited).await;
            work.await
        });
        if let Some(id) = request.operation() {
            self.state().operations[id].extras.get_or_insert_default().parts = parts;
        }
        request
    }
}
