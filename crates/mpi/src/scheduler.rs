//! Who runs next. Tasks run first come, first served, and each waits for one thing at a time.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::pin::Pin;
use std::task::{Context, Poll};

use crate::memory::prefetch;

/// The first tasks are the ranks themselves; the others run in their background.
pub(crate) type TaskId = u32;
pub(crate) type Body = Pin<Box<dyn Future<Output = ()>>>;

/// Failed polls in a row, all at one date, after which a task is taken to be in a busy loop.
const SPINS_BEFORE_PARKING: u32 = 100;
/// How much of the next task's future is brought into the cache while this one runs.
const FRAME_LINES: usize = 8;
const FRAME_LEAD: usize = 320;

struct Task {
    /// None for a rank whose program is run by the caller of `World::next_rank`.
    body: Option<Body>,
    rank: u32,
    /// The signals still needed to make it ready.
    awaited: u32,
    spins: u32,
    spun_at: f64,
    /// An address within the future that last waited for requests.
    frame: usize,
}

impl Task {
    fn new(rank: u32) -> Self {
        Self { body: None, rank, awaited: 0, spins: 0, spun_at: 0.0, frame: 0 }
    }
}

pub(crate) struct Scheduler {
    tasks: Vec<Task>,
    free: Vec<TaskId>,
    ready: VecDeque<TaskId>,
    /// Tasks in a busy loop, set aside until something else has happened.
    parked: Vec<TaskId>,
    /// The turns left to the tasks last unparked; negative once another task has had one.
    spinning_turns: isize,
    pub(crate) current: TaskId,
}

impl Scheduler {
    pub(crate) fn new(ranks: u32) -> Self {
        Self {
            tasks: (0..ranks).map(Task::new).collect(),
            free: Vec::new(),
            ready: (0..ranks).collect(),
            parked: Vec::new(),
            spinning_turns: 0,
            current: 0,
        }
    }

    pub(crate) fn add(&mut self, rank: u32) -> TaskId {
        if let Some(id) = self.free.pop() {
            self.tasks[id as usize] = Task::new(rank);
            return id;
        }
        self.tasks.push(Task::new(rank));
        self.tasks.len() as TaskId - 1
    }

    pub(crate) fn remove(&mut self, id: TaskId) {
        self.free.push(id);
    }

    #[inline]
    pub(crate) fn body(&mut self, id: TaskId) -> &mut Option<Body> {
        &mut self.tasks[id as usize].body
    }

    pub(crate) fn take_bodies(&mut self) -> Vec<Body> {
        self.tasks.iter_mut().filter_map(|task| task.body.take()).collect()
    }

    pub(crate) fn current_rank(&self) -> u32 {
        self.rank_of(self.current)
    }

    pub(crate) fn rank_of(&self, task: TaskId) -> u32 {
        self.tasks[task as usize].rank
    }

    pub(crate) fn has_ready(&self) -> bool {
        !self.ready.is_empty() || !self.parked.is_empty()
    }

    #[inline]
    pub(crate) fn next(&mut self) -> Option<TaskId> {
        self.current = self.ready.pop_front()?;
        self.spinning_turns -= 1;
        if let Some(next) = self.upcoming(0) {
            prefetch::<FRAME_LINES>(self.tasks[next as usize].frame.wrapping_sub(FRAME_LEAD));
        }
        Some(self.current)
    }

    /// The ready task that has so many others ahead of it.
    #[inline]
    pub(crate) fn upcoming(&self, ahead: usize) -> Option<TaskId> {
        self.ready.get(ahead).copied()
    }

    #[inline]
    pub(crate) fn note_frame(&mut self, address: usize) {
        self.tasks[self.current as usize].frame = address;
    }

    /// The current task, about to suspend, becomes ready after this many signals.
    #[inline]
    pub(crate) fn expect(&mut self, signals: u32) {
        self.tasks[self.current as usize].awaited = signals;
    }

    #[inline]
    pub(crate) fn signal(&mut self, id: TaskId) {
        let awaited = &mut self.tasks[id as usize].awaited;
        if *awaited == 1 {
            self.ready.push_back(id);
        }
        *awaited = awaited.saturating_sub(1);
    }

    /// Requeues the current task, whose poll failed and took no time.
    pub(crate) fn spin(&mut self, now: f64) {
        let task = &mut self.tasks[self.current as usize];
        task.spins = if task.spun_at == now { task.spins.saturating_add(1) } else { 1 };
        task.spun_at = now;
        if task.spins > SPINS_BEFORE_PARKING {
            self.parked.push(self.current);
        } else {
            self.ready.push_back(self.current);
        }
    }

    pub(crate) fn stop_spinning(&mut self) {
        self.tasks[self.current as usize].spins = 0;
    }

    #[inline]
    pub(crate) fn has_parked(&self) -> bool {
        !self.parked.is_empty()
    }

    /// Whether a parked task might now see something new.
    pub(crate) fn others_ran(&self) -> bool {
        self.spinning_turns < 0
    }

    pub(crate) fn unpark(&mut self, now: f64) {
        self.spinning_turns = self.parked.len() as isize;
        for id in self.parked.drain(..) {
            self.tasks[id as usize].spun_at = now;
            self.ready.push_back(id);
        }
    }
}

/// Tasks that wait for something to change; see `Rank::wait_on` and `Rank::notify_all`.
#[derive(Default)]
pub struct Condition(pub(crate) RefCell<Vec<TaskId>>);

/// Hands control back to the scheduler once. A task is polled only when it is ready, so no
/// waker is needed.
pub(crate) struct Suspension(bool);

impl Suspension {
    pub(crate) const OVER: Self = Self(true);
}

#[inline]
pub(crate) fn suspend() -> Suspension {
    Suspension(false)
}

impl Future for Suspension {
    type Output = ();

    #[inline]
    fn poll(mut self: Pin<&mut Self>, _: &mut Context) -> Poll<()> {
        if std::mem::replace(&mut self.0, true) { Poll::Ready(()) } else { Poll::Pending }
    }
}
