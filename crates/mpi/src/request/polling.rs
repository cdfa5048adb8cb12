//! Tests and probes. Each costs time first, more after each failure, and then looks.

use super::{Kind, OperationId, Request, Status};
use crate::Rank;
use crate::message::Envelope;
use crate::observer::Step;
use crate::scheduler::suspend;

/// The failures in a row of each kind of poll, counted over all ranks as SimGrid does.
#[derive(Default)]
pub(crate) struct Polling {
    tests: u64,
    test_anys: u64,
    probes: u64,
    /// The tasks inside a blocking probe, and those of them that have failed since `quiet_since`.
    probing: usize,
    probing_in_vain: usize,
    /// The serial of the newest operation.
    quiet_since: u64,
}

fn count(failures: &mut u64, succeeded: bool, grows: bool) {
    *failures = if succeeded { 0 } else { *failures + u64::from(grows) };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnyTested {
    AllNull,
    NotYet,
    /// To be concluded by [`Rank::wait`].
    Done(usize),
}

impl AnyTested {
    pub fn index(self) -> Option<usize> {
        if let Self::Done(index) = self { Some(index) } else { None }
    }
}

impl Rank {
    /// Keeps a loop of polls that cost nothing from stopping the clock.
    async fn after_poll(&self, succeeded: bool, cost: f64) {
        if succeeded {
            self.state().scheduler.stop_spinning();
        } else if cost <= 0.0 {
            self.pause().await;
        }
    }

    async fn pay_for_test(&self) {
        let polls = self.state().polling.tests + 1;
        self.idle(polls as f64 * self.world().settings().test_time).await;
    }

    fn has_passed(&self, request: Request) -> bool {
        match request.0 {
            Kind::Active(id) => self.state().operations[id].flags.passed,
            kind => !matches!(kind, Kind::Sent { .. }),
        }
    }

    /// Looks at a request for which a test has been paid, and pays its overhead if it is done.
    async fn look(&self, request: &mut Request, parts_passed: bool) -> bool {
        let (done, owed) = {
            let mut state = self.state();
            let done = parts_passed && state.is_done(*request);
            state.tell(self.id, || Step::Test { request: *request, passed: done });
            count(&mut state.polling.tests, done, self.world().settings().grow_injected_times);
            match request.operation() {
                Some(id) if done => {
                    state.owe_receive_overhead(id);
                    state.operations[id].flags.passed = true;
                }
                Some(_) => {}
                None => request.0 = Kind::Passed,
            }
            let now = state.kernel.now();
            (done, state.overheads.settle(now, now))
        };
        self.idle(owed).await;
        done
    }

    /// A `Testall` of the messages of a non-blocking collective.
    async fn test_parts(&self, id: OperationId) -> bool {
        let parts = self.state().operations[id]
            .extras
            .as_mut()
            .map(|extras| std::mem::take(&mut extras.parts));
        let (mut parts, mut all) = (parts.unwrap_or_default(), true);
        for part in parts.iter_mut().filter(|part| !self.has_passed(**part)) {
            self.pay_for_test().await;
            all &= self.look(part, true).await;
        }
        if let Some(extras) = &mut self.state().operations[id].extras {
            extras.parts = parts;
        }
        all
    }

    /// Tests each in turn, except those that passed before. If all have, conclude them with
    /// [`Self::wait_all`], which is then free; if not, keep the requests as they are left.
    pub async fn test_all(&self, requests: &mut [Request]) -> bool {
        let mut all = true;
        for request in requests.iter_mut().filter(|request| !self.has_passed(**request)) {
            self.pay_for_test().await;
            let parts_passed = match request.operation() {
                Some(id) => self.test_parts(id).await,
                None => true,
            };
            all &= self.look(request, parts_passed).await;
        }
        self.after_poll(all, self.world().settings().test_time).await;
        all
    }

    /// Concludes the request if it is complete.
    pub async fn test(&self, request: Request) -> Option<Status> {
        let mut requests = [request];
        self.test_all(&mut requests).await.then(|| {
            let mut state = self.state();
            state.tell_receipt(requests[0]);
            state.conclude(requests[0])
        })
    }

    pub async fn test_any(&self, requests: &[Request]) -> AnyTested {
        if requests.iter().all(|request| request.is_null()) {
            return AnyTested::AllNull;
        }
        let cost = (self.state().polling.test_anys + 1) as f64 * self.world().settings().test_time;
        self.tell(|| Step::TestAny { seconds: cost });
        self.idle(cost).await;
        let done = self.state().first_done(requests);
        count(&mut self.state().polling.test_anys, done.is_some(), true);
        self.after_poll(done.is_some(), cost).await;
        done.map_or(AnyTested::NotYet, AnyTested::Done)
    }

    /// One `Iprobe`, which keeps a share of a core busy.
    pub(crate) async fn poll_mailbox(&self, pattern: Envelope) -> Option<OperationId> {
        let settings = self.world().settings();
        let speed = settings.iprobe_cpu_usage * self.speed();
        let flops = (self.state().polling.probes + 1) as f64 * settings.iprobe_time * speed;
        if !pattern.is_internal() {
            self.tell(|| Step::Probe { flops });
        }
        self.compute_at_most(flops, speed).await;
        let found = self.state().find_message(self.id, pattern);
        count(&mut self.state().polling.probes, found.is_some(), settings.grow_injected_times);
        if found.is_some() {
            self.state().scheduler.stop_spinning();
        } else if flops <= 0.0 {
            self.pause().await;
            return self.state().find_message(self.id, pattern);
        }
        found
    }

    /// Polls until a message is there. If only such loops are left, they block, so that the run
    /// ends as the deadlock that it is.
    pub(crate) async fn await_message(&self, pattern: Envelope) -> OperationId {
        self.state().polling.probing += 1;
        let mut failed_at = None;
        loop {
            if let Some(message) = self.poll_mailbox(pattern).await {
                let polling = &mut self.state().polling;
                polling.probing -= 1;
                polling.probing_in_vain -= usize::from(failed_at == Some(polling.quiet_since));
                return message;
            }
            if self.probes_are_hopeless(&mut failed_at) {
                suspend().await;
            }
        }
    }

    fn probes_are_hopeless(&self, failed_at: &mut Option<u64>) -> bool {
        let state = &mut *self.state();
        let polling = &mut state.polling;
        if polling.quiet_since != state.operations.serial {
            (polling.quiet_since, polling.probing_in_vain) = (state.operations.serial, 0);
        }
        polling.probing_in_vain +=
            usize::from(failed_at.replace(polling.quiet_since) != Some(polling.quiet_since));
        let hopeless = polling.probing_in_vain == polling.probing
            && state.kernel.in_progress() + 1 == polling.probing
            && !state.scheduler.has_ready();
        if hopeless {
            polling.probing -= 1;
            polling.probing_in_vain -= 1;
        }
        hopeless
    }
}
