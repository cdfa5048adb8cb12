//! One rank's handle on the world, and the ways it spends simulated time alone.

use std::cell::RefMut;
use std::rc::Rc;

use smpi_kernel::{Access, Kernel, Token};
use smpi_platform::{DiskId, HostId};

use crate::observer::{Call, Event, Step};
use crate::scheduler::{Condition, Suspension, suspend};
use crate::world::{Outcome, State};
use crate::{Comm, World};

#[derive(Clone)]
pub struct Rank {
    world: Rc<World>,
    pub(crate) id: u32,
}

impl Rank {
    pub(crate) fn new(world: Rc<World>, id: usize) -> Self {
        Self { world, id: id as u32 }
    }

    #[inline]
    pub(crate) fn state(&self) -> RefMut<'_, State> {
        self.world.state()
    }

    #[inline]
    pub fn world(&self) -> &Rc<World> {
        &self.world
    }

    /// Its rank in the world.
    #[inline]
    pub fn id(&self) -> usize {
        self.id as usize
    }

    #[inline]
    pub fn host(&self) -> HostId {
        self.world.placement()[self.id()]
    }

    #[inline]
    pub fn now(&self) -> f64 {
        self.world.now()
    }

    #[inline]
    pub fn world_comm(&self) -> Comm {
        self.state().ranks[self.id()].world_comm.get_or_insert_with(|| Comm::of_world(self)).clone()
    }

    pub fn has_ended(&self) -> bool {
        self.state().ranks[self.id()].ended
    }

    /// Notes the call in progress, for observers and for the requests that it makes.
    #[inline]
    pub fn enter(&self, call: Call, count: impl Fn() -> Option<usize>) {
        let mut state = self.state();
        state.ranks[self.id()].call = call;
        state.emit(|| Event::CallEntered { rank: self.id(), call, count: &count });
    }

    #[inline]
    pub fn leave(&self) {
        self.world.emit(|| Event::CallLeft { rank: self.id() });
    }

    /// Tells the observers what the call in progress does.
    #[inline]
    pub(crate) fn tell<'a>(&self, step: impl FnOnce() -> Step<'a>) {
        self.state().tell(self.id, step);
    }

    /// The call last entered.
    pub fn call(&self) -> Call {
        self.state().ranks[self.id()].call
    }

    /// Starts a kernel activity whose end wakes the current task.
    #[inline]
    fn occupy(&self, start: impl FnOnce(&mut Kernel, Token)) -> Suspension {
        let mut state = self.state();
        let token = Outcome::Wake(state.scheduler.current).token();
        state.scheduler.expect(1);
        start(&mut state.kernel, token);
        suspend()
    }

    /// Lets time pass without using the processor, as the overheads of calls do.
    #[inline]
    pub fn idle(&self, seconds: f64) -> impl Future<Output = ()> + use<> {
        if seconds > 0.0 { self.start_idling(seconds) } else { Suspension::OVER }
    }

    #[inline(never)]
    fn start_idling(&self, seconds: f64) -> Suspension {
        self.occupy(|kernel, token| kernel.sleep(seconds, token))
    }

    /// A sleep that the program asked for.
    pub async fn sleep(&self, seconds: f64) {
        self.world.emit(|| Event::SleepStarted { rank: self.id(), seconds });
        self.idle(seconds).await;
        self.world.emit(|| Event::SleepEnded { rank: self.id() });
    }

    pub async fn compute(&self, flops: f64) {
        self.world.emit(|| Event::ComputeStarted { rank: self.id(), flops });
        self.compute_at_most(flops, f64::INFINITY).await;
        self.world.emit(|| Event::ComputeEnded { rank: self.id() });
    }

    pub(crate) async fn compute_at_most(&self, flops: f64, speed: f64) {
        if flops > 0.0 {
            self.occupy(|kernel, token| kernel.compute(self.host(), flops, speed, token)).await;
        }
    }

    /// Computes what the real machine does in `seconds`, unless that is under the threshold.
    pub async fn execute(&self, seconds: f64) {
        let settings = self.world.settings();
        if seconds >= settings.cpu_threshold {
            self.compute(seconds * settings.host_speed).await;
        }
    }

    /// One core's speed in the host's current pstate.
    pub fn speed(&self) -> f64 {
        self.world.kernel().speed(self.host())
    }

    /// Returns false if the host has no such pstate.
    pub fn set_pstate(&self, host: HostId, pstate: usize) -> bool {
        let exists = pstate < self.world.platform().host(host).speeds.len();
        if exists {
            self.state().kernel.set_pstate(host, pstate);
        }
        exists
    }

    /// Reads the date, then pays for having done so.
    pub async fn read_clock(&self) -> f64 {
        let (date, seconds) = (self.now(), self.world.settings().wtime_time);
        self.tell(|| Step::ReadClock { seconds });
        if !self.try_skip(seconds) {
            self.idle(seconds).await;
        }
        date
    }

    /// Spares a rank that busy-waits alone, a hundred million times a second, the way through the
    /// scheduler.
    #[inline]
    fn try_skip(&self, seconds: f64) -> bool {
        let mut state = self.state();
        let is_alone = state.scheduler.current == self.id && !state.scheduler.has_ready();
        seconds > 0.0
            && is_alone
            && !state.is_observed()
            && state.failure.is_none()
            && state.kernel.try_skip(seconds)
    }

    /// The time that `MPI_Init` takes: its own cost, then the wait for every other rank.
    pub async fn init(&self) {
        self.idle(self.world.settings().init_time).await;
        self.world_comm().rendezvous().await;
    }

    /// A read or write. Another host's disk adds a flow, after a read or before a write.
    pub async fn access_disk(&self, disk: DiskId, access: Access, bytes: usize) {
        let (here, there) = (self.host(), self.world.platform().disk(disk).host);
        if here != there && access == Access::Write {
            self.flow(here, there, bytes).await;
        }
        self.occupy(|kernel, token| kernel.access_disk(disk, access, bytes as f64, token)).await;
        if here != there && access == Access::Read {
            self.flow(there, here, bytes).await;
        }
    }

    async fn flow(&self, from: HostId, to: HostId, bytes: usize) {
        let mut started = Ok(());
        let end =
            self.occupy(|kernel, token| started = kernel.transfer(from, to, bytes as f64, token));
        if let Err(failure) = started {
            self.state().failure = Some(failure.into());
        }
        end.await;
    }

    /// For a poll that failed and cost nothing: lets the others run, and the clock too if this
    /// turns out to be a busy loop.
    pub async fn pause(&self) {
        let now = self.now();
        self.state().scheduler.spin(now);
        suspend().await;
    }

    /// Blocks until the next [`Self::notify_all`] on this condition.
    pub async fn wait_on(&self, condition: &Condition) {
        self.enlist(condition);
        suspend().await;
    }

    pub(crate) fn enlist(&self, condition: &Condition) {
        let scheduler = &mut self.state().scheduler;
        scheduler.expect(1);
        condition.0.borrow_mut().push(scheduler.current);
    }

    pub fn notify_all(&self, condition: &Condition) {
        let scheduler = &mut self.state().scheduler;
        condition.0.borrow_mut().drain(..).for_each(|task| scheduler.signal(task));
    }
}
