//! One run of `smpirun --check`: the dearer checks, and control over all that timing would decide.
//!
//! A call whose outcome depends on timing becomes a [`waiter`]. Once nothing else can happen, the
//! [`arbiter`] settles the oldest, among all outcomes open to it. Orders that differ only in which
//! independent call went first are thus never told apart. An outcome that opens up later is found
//! by [`causality`], and asked for in the [`Log`].

mod arbiter;
mod causality;
mod holding;
mod loans;
mod log;
pub(crate) mod ranges;
mod signatures;
mod waiter;

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use arbiter::Arbiter;
use causality::Causality;
use holding::Holding;
use loans::Loans;
pub use log::{Choice, Log, Outcome};
use signatures::Signatures;
use smpi_setup::CheckRun;

use crate::observer::{Event, Observer, Step};
use crate::request::{NONE, OperationId, Role};
use crate::warning::Warning;
use crate::world::State;
use crate::{Error, ErrorClass, Request, World};

pub(crate) struct Checker {
    is_buffered: bool,
    log: Rc<RefCell<Log>>,
    arbiter: Arbiter,
    holding: Holding,
    causality: Causality,
    loans: Loans,
    signatures: Signatures,
    /// The step of a send follows its message.
    last_message: OperationId,
}

/// Events are made only while somebody observes.
struct Bystander;

impl Observer for Bystander {
    fn observe(&mut self, _: f64, _: &Event) {}

    fn finish(&mut self, _: f64) -> io::Result<()> {
        Ok(())
    }
}

impl World {
    /// Turns the checker on. Its log can be read even after a crash in mid-step.
    pub fn check(&self, run: &CheckRun) -> Rc<RefCell<Log>> {
        let log = Rc::new(RefCell::new(Log::new(run)));
        self.add_observer(Box::new(Bystander));
        self.state().checker = Some(Box::new(Checker {
            is_buffered: run.is_buffered,
            log: log.clone(),
            arbiter: Arbiter::new(self.size()),
            holding: Holding::default(),
            causality: Causality::new(self.size()),
            loans: Loans::default(),
            signatures: Signatures::default(),
            last_message: NONE,
        }));
        log
    }

    /// Once every rank has ended, lets the receives that were held back take their messages.
    pub fn finish_matching(&self) {
        while self.state().arbitrate() {}
    }

    #[inline]
    pub fn is_checked(&self) -> bool {
        self.state().checker.is_some()
    }
}

impl State {
    /// The checker does not hear of what it brings about itself.
    #[cold]
    pub(crate) fn with_checker<T>(
        &mut self,
        work: impl FnOnce(&mut Checker, &mut State) -> T,
    ) -> Option<T> {
        let mut checker = self.checker.take()?;
        let result = work(&mut checker, self);
        self.checker = Some(checker);
        Some(result)
    }

    /// Whether a standard send must wait for its receive, however small it is.
    #[inline]
    pub(crate) fn forbids_buffering(&self) -> bool {
        self.checker.as_ref().is_some_and(|checker| !checker.is_buffered)
    }
}

impl Checker {
    pub(crate) fn observe(&mut self, state: &mut State, event: &Event) {
        match *event {
            Event::CallEntered { rank, call, .. } => self.loans.look_at_receives(state, rank, call),
            Event::Step { rank, ref step } => self.follow(state, rank, step),
            Event::MessageSent { id, from, to, internal, .. } => {
                self.causality.sent(state, id, from);
                if !internal {
                    self.last_message = id;
                    self.causality.offer_late(state, id, &mut self.log.borrow_mut());
                    self.loans.filled(state, to, id);
                }
            }
            Event::TransferStarted { id, by } => self.causality.met(state, id, by),
            Event::MessageArrived { id } => {
                self.holding.deliver(state, id);
                self.tick(state);
            }
            Event::DelayEnded { .. } => self.tick(state),
            Event::RankEnded { rank } => {
                self.arbiter.moves_on(rank, &[], &mut self.log.borrow_mut())
            }
            _ => {}
        }
    }

    fn follow(&mut self, state: &mut State, rank: usize, step: &Step) {
        let concluded = match step {
            Step::Wait(request) | Step::Test { request, passed: true } => {
                std::slice::from_ref(request)
            }
            Step::WaitAll(requests) => requests,
            Step::Test { .. }
            | Step::TestAny { .. }
            | Step::Probe { .. }
            | Step::ReadClock { .. } => return,
            _ => &[],
        };
        let serial = |&request: &Request| waiter::serial_of(state, request);
        let subjects: Vec<_> = concluded.iter().filter_map(serial).collect();
        self.arbiter.moves_on(rank, &subjects, &mut self.log.borrow_mut());
        for &request in concluded {
            self.causality.learn(state, rank, request, &mut self.log.borrow_mut());
            self.signatures.compare(state, rank, request);
            self.loans.take_back(state, rank, request);
        }
        if let Step::Send { request, .. } = step {
            self.causality.link(state, self.last_message, *request);
            self.check_readiness(state, rank);
        }
        self.signatures.follow(state, rank, step, self.last_message);
        self.loans.follow(state, rank, step);
    }

    fn check_readiness(&self, state: &mut State, rank: usize) {
        let (call, message) = (state.ranks[rank].call, &state.operations[self.last_message]);
        let is_ready_send =
            call.name.starts_with("MPI_Rsend") || call.name.starts_with("MPI_Irsend");
        let receiver = message.receiver;
        if is_ready_send
            && message.role == Role::Unexpected
            && !self.holding.covers(receiver, NONE, message.envelope)
        {
            let cause = format!(
                "rank {rank} makes a ready send before rank {receiver} has posted the receive"
            );
            let error = Error::new(ErrorClass::Other, cause)
                .with_hint("use MPI_Send, or let the receiver say when its MPI_Irecv is posted");
            state.warn(call, None, || Warning { rank, call, error, breaks_the_standard: true });
        }
    }
}
