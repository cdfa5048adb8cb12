//! Runs the program's ranks: the loop that gives each its turn, and the way a call blocks.

mod address_space;
mod adjustment;
mod burst;
pub(crate) mod clock;
mod ending;
mod lookahead;
mod startup;
mod stopwatch;

use std::cell::{Cell, OnceCell};
use std::pin::pin;
use std::ptr::NonNull;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use smpi_mpi::{Failure, Rank, World};
use smpi_process::{MemoryWatch, Outcome, Program};

use lookahead::Lookahead;

pub(crate) use burst::{begin_burst, end_burst, set_sampling, stopwatch, time_bursts};
pub(crate) use ending::{abort, close_early, idle_world, refuse};

use crate::diagnostics::{self, Exits};

/// State that only the thread which runs the ranks changes.
pub(crate) struct RankThread<T>(pub T);

// SAFETY: MPI is provided at the level FUNNELED: no other thread of the program may call it.
unsafe impl<T> Sync for RankThread<T> {}

/// Polls a blocked call, and tells whether it is over.
type Step<'a> = dyn FnMut() -> bool + 'a;

struct Seat {
    rank: Rank,
    /// Lives on the rank's own stack, for as long as it is suspended in [`drive`].
    blocked_call: Cell<Option<NonNull<Step<'static>>>>,
    /// The blocked call has yet to be polled.
    keeps_turn: Cell<bool>,
    /// True between `MPI_Init` and `MPI_Finalize`.
    is_initialized: Cell<bool>,
    times_bursts: Cell<bool>,
}

struct Runtime {
    world: OnceCell<Rc<World>>,
    seats: OnceCell<Box<[Seat]>>,
    /// The rank whose globals are in place.
    current: Cell<Option<&'static Seat>>,
}

static RUNTIME: RankThread<Runtime> = RankThread(Runtime {
    world: OnceCell::new(),
    seats: OnceCell::new(),
    current: Cell::new(None),
});

/// The simulation, once it has been set up.
pub(crate) fn world() -> Option<&'static Rc<World>> {
    RUNTIME.0.world.get()
}

#[inline]
fn seats() -> &'static [Seat] {
    RUNTIME.0.seats.get().map_or(&[], |seats| seats)
}

#[inline]
fn seat() -> &'static Seat {
    RUNTIME.0.current.get().unwrap_or_else(|| ending::refuse(NOT_STARTED))
}

const NOT_STARTED: &str = "MPI was called before the program started\n\
    If an interpreter loads MPI, give smpirun the interpreter's own executable and not a script, \
    as in: smpirun -np 4 /usr/bin/python3 solver.py";

/// The rank whose code is running.
#[inline]
pub(crate) fn rank() -> &'static Rank {
    &seat().rank
}

/// The same, unless the ranks have yet to start.
pub(crate) fn current_rank() -> Option<&'static Rank> {
    RUNTIME.0.current.get().map(|seat| &seat.rank)
}

/// Runs a future to its end as the current rank.
///
/// The scheduler does the later polls, with another rank's globals in place. So the future must
/// reach the program's memory only through buffers: read arguments before, and write results after.
#[inline]
pub(crate) fn block_on<F: Future>(future: F) -> F::Output {
    poll_by(drive, future)
}

/// Like [`block_on`], but leaves even the first poll to the scheduler. Deep frames then lie on
/// its stack, which is in the cache, and the rank's own need not grow past one page.
pub(crate) fn block_on_deep<F: Future>(future: F) -> F::Output {
    poll_by(hand_over, future)
}

#[inline]
fn poll_by<F: Future>(driver: impl FnOnce(&mut Step), future: F) -> F::Output {
    let (mut future, mut output) = (pin!(future), None);
    driver(&mut || match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => output.replace(value).is_none(),
        Poll::Pending => false,
    });
    output.expect("the call is over")
}

#[inline]
fn drive(step: &mut Step) {
    if !step() {
        suspend_until(step);
    }
}

fn hand_over(step: &mut Step) {
    if smpi_process::running().is_none() {
        return drive(step);
    }
    seat().keeps_turn.set(true);
    suspend_until(step);
}

fn suspend_until(step: &mut Step) {
    if smpi_process::running().is_none() {
        ending::refuse("a reduction's function called MPI, and the call would block");
    }
    // SAFETY: only the lifetime changes. The scheduler forgets the pointer before it resumes us.
    let step = unsafe { std::mem::transmute::<NonNull<Step>, NonNull<Step<'static>>>(step.into()) };
    seat().blocked_call.set(Some(step));
    let paused = burst::pause();
    smpi_process::suspend();
    burst::resume(paused);
}

/// The whole simulation. Returns the process's exit status.
pub(crate) fn run(program: Program) -> i32 {
    let world = match startup::set_up(program) {
        Ok(world) => RUNTIME.0.world.get_or_init(|| world),
        Err(cause) => ending::refuse(&cause.to_string()),
    };
    let seat = |id| Seat {
        rank: world.rank(id),
        blocked_call: Cell::new(None),
        keeps_turn: Cell::new(false),
        is_initialized: Cell::new(false),
        times_bursts: Cell::new(false),
    };
    RUNTIME.0.seats.get_or_init(|| (0..world.size()).map(seat).collect());
    let mut exits = Exits::default();
    ending::conclude(world, take_turns(world, &mut exits), &exits)
}

fn take_turns(world: &Rc<World>, exits: &mut Exits) -> Result<(), Failure> {
    let (seats, mut memory) = (seats(), MemoryWatch::new(world.settings().memory_limit));
    let mut lookahead = Lookahead::default();
    while let Some(id) = world.next_rank()? {
        diagnostics::count_turn(world, id);
        let seat = &seats[id];
        lookahead.fetch(world, seats);
        // SAFETY: the rank is suspended in the frame that owns the step.
        while seat.blocked_call.get().is_none_or(|mut step| unsafe { step.as_mut()() }) {
            seat.blocked_call.set(None);
            RUNTIME.0.current.set(Some(seat));
            if let Outcome::Exited(code) = smpi_process::resume(id) {
                burst::pause();
                world.end_rank(id);
                exits.add(id, code);
            }
            memory.check().unwrap_or_else(|lack| ending::refuse(&lack.to_string()));
            if !seat.keeps_turn.take() {
                break;
            }
        }
    }
    Ok(())
}
