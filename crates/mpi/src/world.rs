//! One simulation: its kernel, its ranks, and the loop that runs them.

use std::cell::{Ref, RefCell, RefMut};
use std::io;
use std::rc::Rc;
use std::task::{Context, Waker};

use smpi_kernel::{Kernel, Token};
use smpi_platform::{HostId, Platform};
use smpi_setup::{Scenario, Settings, log};

use crate::attachments::Attachments;
use crate::check::Checker;
use crate::collective::{Choices, UnknownAlgorithm};
use crate::comm::Meetings;
use crate::memory::{AddressSpace, Memory};
use crate::message::{Mailbox, Overheads};
use crate::observer::{Call, Event, Observer, Step};
use crate::request::{NONE, OperationId, Operations, Polling};
use crate::scheduler::{Body, Scheduler, TaskId};
use crate::warning::Warnings;
use crate::{Comm, Rank};

/// Why a run ended before its ranks did.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Failure {
    #[error("deadlock: every rank that has not ended is blocked")]
    Deadlock,
    #[error(transparent)]
    Platform(#[from] smpi_kernel::Failure),
    #[error(transparent)]
    Algorithm(#[from] UnknownAlgorithm),
    /// Given to [`World::stop`].
    #[error("{0}")]
    Stopped(String),
}

#[derive(Default)]
pub(crate) struct RankState {
    pub(crate) mailbox: Mailbox,
    pub(crate) call: Call,
    pub(crate) world_comm: Option<Comm>,
    pub(crate) ended: bool,
}

/// All that changes during a run. It is never borrowed across an `await`.
pub(crate) struct State {
    pub(crate) kernel: Kernel,
    pub(crate) scheduler: Scheduler,
    pub(crate) operations: Operations,
    pub(crate) ranks: Vec<RankState>,
    pub(crate) memory: Memory,
    pub(crate) polling: Polling,
    pub(crate) placement: Rc<[HostId]>,
    pub(crate) overheads: Overheads,
    pub(crate) detached_threshold: usize,
    pub(crate) eager_threshold: usize,
    pub(crate) failure: Option<Failure>,
    pub(crate) warnings: Warnings,
    pub(crate) checker: Option<Box<Checker>>,
    observers: Vec<Box<dyn Observer>>,
    running_ranks: usize,
    ended: Vec<Token>,
}

/// What the end of a kernel activity brings about.
#[derive(Clone, Copy)]
pub(crate) enum Outcome {
    Wake(TaskId),
    /// `send` is `NONE` if nobody waits for it.
    Arrival {
        receive: OperationId,
        send: OperationId,
    },
}

impl Outcome {
    #[inline]
    pub(crate) fn token(self) -> Token {
        let (high, low) = match self {
            Outcome::Wake(task) => (NONE, task),
            Outcome::Arrival { receive, send } => (receive, send),
        };
        Token::from(high) << 32 | Token::from(low)
    }

    #[inline]
    fn of(token: Token) -> Self {
        match ((token >> 32) as u32, token as u32) {
            (NONE, task) => Outcome::Wake(task),
            (receive, send) => Outcome::Arrival { receive, send },
        }
    }
}

impl State {
    #[inline]
    pub(crate) fn emit<'a>(&mut self, event: impl FnOnce() -> Event<'a>) {
        if !self.observers.is_empty() {
            self.broadcast(&event());
        }
    }

    #[inline]
    pub(crate) fn is_observed(&self) -> bool {
        !self.observers.is_empty()
    }

    /// Whether anyone listens to the steps of the running task. Those of background tasks are not
    /// the program's.
    #[inline]
    pub(crate) fn steps_are_observed(&self, rank: u32) -> bool {
        !self.observers.is_empty() && self.scheduler.current == rank
    }

    #[inline]
    pub(crate) fn tell<'a>(&mut self, rank: u32, step: impl FnOnce() -> Step<'a>) {
        if self.steps_are_observed(rank) {
            self.broadcast(&Event::Step { rank: rank as usize, step: step() });
        }
    }

    #[cold]
    fn broadcast(&mut self, event: &Event) {
        let date = self.kernel.now();
        self.observers.iter_mut().for_each(|observer| observer.observe(date, event));
        self.with_checker(|checker, state| checker.observe(state, event));
    }

    #[inline]
    pub(crate) fn tell_transfer(&mut self, id: OperationId) {
        if !self.observers.is_empty() {
            let by = self.scheduler.current_rank() as usize;
            self.broadcast(&Event::TransferStarted { id, by });
        }
    }

    /// Tells whom the activities that have just ended were holding up.
    #[cold]
    fn broadcast_releases(&mut self) {
        for index in 0..self.ended.len() {
            match Outcome::of(self.ended[index]) {
                Outcome::Wake(task) if (task as usize) < self.ranks.len() => {
                    self.broadcast(&Event::DelayEnded { rank: task as usize });
                }
                Outcome::Wake(_) => {}
                Outcome::Arrival { receive, send } => {
                    for side in [receive, send].into_iter().filter(|&side| side != NONE) {
                        let waiter = self.operations[side].waiter;
                        if waiter != NONE {
                            let rank = self.scheduler.rank_of(waiter) as usize;
                            self.broadcast(&Event::MessageAwaited { id: receive, rank });
                        }
                    }
                }
            }
        }
    }

    #[cold]
    fn broadcast_failure(&mut self, failure: &Failure) {
        self.broadcast(&Event::Failed { cause: &failure.to_string() });
    }

    fn broadcast_loads(&mut self) {
        for load in self.kernel.drain_loads() {
            for observer in &mut self.observers {
                observer.observe(load.date, &Event::Load(load));
            }
        }
    }

    /// The next task to run, once the clock has moved as far as needed.
    #[inline]
    fn next_task(&mut self) -> Result<Option<TaskId>, Failure> {
        loop {
            if self.failure.is_some() || self.running_ranks == 0 {
                return self.failure.take().map_or(Ok(None), Err);
            }
            if let Some(task) = self.scheduler.next() {
                return Ok(Some(task));
            }
            if !self.scheduler.has_parked() {
                if !self.advance()? && !self.arbitrate() {
                    return Err(Failure::Deadlock);
                }
                continue;
            }
            if !self.scheduler.others_ran() {
                self.advance()?;
            }
            self.scheduler.unpark(self.kernel.now());
        }
    }

    /// Returns false if nothing in progress can end.
    fn advance(&mut self) -> Result<bool, Failure> {
        self.ended.clear();
        self.kernel.advance(&mut self.ended)?;
        if !self.observers.is_empty() {
            self.broadcast_loads();
            self.broadcast_releases();
        }
        for index in 0..self.ended.len() {
            match Outcome::of(self.ended[index]) {
                Outcome::Wake(task) => self.scheduler.signal(task),
                Outcome::Arrival { receive, send } => {
                    self.emit(|| Event::MessageArrived { id: receive });
                    if send != NONE {
                        self.complete(send);
                    }
                    self.complete(receive);
                }
            }
        }
        Ok(!self.ended.is_empty())
    }
}

pub struct World {
    platform: Rc<Platform>,
    settings: Settings,
    placement: Rc<[HostId]>,
    attachments: Attachments,
    pub(crate) meetings: Meetings,
    state: RefCell<State>,
}

impl World {
    /// A world whose ranks have no memory of their own until [`Self::set_address_space`].
    pub fn new(scenario: Scenario) -> Result<Rc<Self>, Failure> {
        let Scenario { platform, settings, placement } = scenario;
        let (platform, placement) = (Rc::new(platform), Rc::<[HostId]>::from(placement));
        let state = State {
            kernel: Kernel::new(platform.clone(), &settings, placement.clone())?,
            scheduler: Scheduler::new(placement.len() as u32),
            operations: Operations::default(),
            ranks: placement.iter().map(|_| RankState::default()).collect(),
            memory: Memory::default(),
            polling: Polling::default(),
            placement: placement.clone(),
            overheads: Overheads::new(&platform, &settings, &placement)?,
            detached_threshold: settings.detached_threshold,
            eager_threshold: settings.eager_threshold,
            failure: None,
            warnings: Warnings::default(),
            checker: None,
            observers: Vec::new(),
            running_ranks: placement.len(),
            ended: Vec::new(),
        };
        let (attachments, meetings): (Attachments, _) = Default::default();
        let choices = Choices::new(&settings)?;
        attachments.get_or_insert_with(|| choices);
        Ok(Rc::new(Self {
            platform,
            settings,
            placement,
            attachments,
            meetings,
            state: RefCell::new(state),
        }))
    }

    #[inline]
    pub(crate) fn state(&self) -> RefMut<'_, State> {
        self.state.borrow_mut()
    }

    pub fn set_address_space(&self, space: &'static dyn AddressSpace) {
        self.state().memory.set_address_space(space);
    }

    pub fn platform(&self) -> &Rc<Platform> {
        &self.platform
    }

    #[inline]
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The host of each rank.
    #[inline]
    pub fn placement(&self) -> &[HostId] {
        &self.placement
    }

    pub fn attachments(&self) -> &Attachments {
        &self.attachments
    }

    pub fn size(&self) -> usize {
        self.placement.len()
    }

    #[inline]
    pub fn now(&self) -> f64 {
        self.state.borrow().kernel.now()
    }

    pub fn kernel(&self) -> Ref<'_, Kernel> {
        Ref::map(self.state.borrow(), |state| &state.kernel)
    }

    /// The date, and the rank on whose behalf code runs, unless the world is in mid-step.
    pub fn whereabouts(&self) -> Option<(f64, usize)> {
        let state = self.state.try_borrow().ok()?;
        Some((state.kernel.now(), state.scheduler.current_rank() as usize))
    }

    /// What the log shows before a line.
    pub fn log_context(&self) -> log::Context {
        let Some((date, rank)) = self.whereabouts() else { return log::Context::default() };
        let host = || self.platform.host_name(self.placement[rank]).into_owned();
        log::Context { date, rank: (self.running_ranks() > 0).then(|| (rank, host())) }
    }

    /// The number of ranks that have not ended.
    pub fn running_ranks(&self) -> usize {
        self.state.borrow().running_ranks
    }

    pub fn rank(self: &Rc<Self>, id: usize) -> Rank {
        Rank::new(self.clone(), id)
    }

    pub fn add_observer(&self, observer: Box<dyn Observer>) {
        let mut state = self.state();
        if observer.wants_loads() {
            state.kernel.watch_loads();
        }
        state.observers.push(observer);
    }

    #[inline]
    pub fn is_observed(&self) -> bool {
        !self.state.borrow().observers.is_empty()
    }

    /// Tells the observers, if there are any.
    #[inline]
    pub fn emit<'a>(&self, event: impl FnOnce() -> Event<'a>) {
        if self.is_observed() {
            let event = event();
            self.state().broadcast(&event);
        }
    }

    /// Makes a future the whole life of a rank.
    pub fn spawn(&self, rank: usize, body: impl Future<Output = ()> + 'static) {
        *self.state().scheduler.body(rank as TaskId) = Some(Box::pin(body));
    }

    /// Runs `body` as every rank, to the end, and returns the last date.
    pub fn run<F>(self: &Rc<Self>, mut body: impl FnMut(Rank) -> F) -> Result<f64, Failure>
    where
        F: Future<Output = ()> + 'static,
    {
        (0..self.size()).for_each(|id| self.spawn(id, body(self.rank(id))));
        let outcome = self.next_rank();
        let finished = self.finish().map_err(|error| Failure::Stopped(error.to_string()));
        outcome.and(finished).map(|()| self.now())
    }

    /// Runs futures and the clock until it is the turn of a rank that has no spawned future, and
    /// returns it. The caller polls that rank's pending call, or runs its program. `None` means
    /// that every rank has ended.
    #[inline]
    pub fn next_rank(&self) -> Result<Option<usize>, Failure> {
        loop {
            let mut state = self.state();
            let task = state.next_task().inspect_err(|failure| state.broadcast_failure(failure))?;
            let Some(task) = task else { return Ok(None) };
            let Some(body) = state.scheduler.body(task).take() else {
                return Ok(Some(task as usize));
            };
            drop(state);
            self.poll(task, body);
        }
    }

    /// The rank whose turn comes after so many others, if it is known yet: a hint for the cache.
    #[inline]
    pub fn upcoming_rank(&self, ahead: usize) -> Option<usize> {
        let task = self.state.borrow().scheduler.upcoming(ahead)? as usize;
        (task < self.size()).then_some(task)
    }

    fn poll(&self, task: TaskId, mut body: Body) {
        if body.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending() {
            *self.state().scheduler.body(task) = Some(body);
        } else if (task as usize) < self.size() {
            self.end_rank(task as usize);
        } else {
            self.state().scheduler.remove(task);
        }
    }

    /// Starts a background task, and runs it at once as far as it goes.
    pub(crate) fn start_task(&self, rank: u32, body: Body) {
        let (task, caller) = {
            let scheduler = &mut self.state().scheduler;
            let task = scheduler.add(rank);
            (task, std::mem::replace(&mut scheduler.current, task))
        };
        self.poll(task, body);
        self.state().scheduler.current = caller;
    }

    pub fn end_rank(&self, rank: usize) {
        let mut state = self.state();
        state.running_ranks -= 1;
        state.ranks[rank].ended = true;
        state.emit(|| Event::RankEnded { rank });
    }

    /// Ends the run as soon as the current task suspends.
    pub fn stop(&self, cause: String) {
        self.state().failure.get_or_insert(Failure::Stopped(cause));
    }

    /// Logs the energy drawn and closes the observers, however the run went.
    pub fn close_observers(&self) -> io::Result<()> {
        let mut state = self.state();
        state.kernel.settle();
        state.broadcast_loads();
        let observers = std::mem::take(&mut state.observers);
        drop(state);
        self.kernel().log_energy();
        let results: Vec<_> =
            observers.into_iter().map(|mut observer| observer.finish(self.now())).collect();
        results.into_iter().collect()
    }

    /// Closes the observers, and lets go of all that refers back to the world.
    pub fn finish(&self) -> io::Result<()> {
        let bodies = self.state().scheduler.take_bodies();
        let comms: Vec<_> =
            self.state().ranks.iter_mut().map(|rank| rank.world_comm.take()).collect();
        drop((bodies, comms));
        self.attachments.clear();
        self.meetings.clear();
        self.close_observers()
    }
}
