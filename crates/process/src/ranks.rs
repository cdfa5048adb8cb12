//! A coroutine for each rank, and the switch between them.

use std::cell::{Cell, OnceCell, UnsafeCell};
use std::ffi::c_int;
use std::ptr;
use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering::Relaxed};

use corosensei::{Coroutine, CoroutineResult, Yielder};

use crate::cpu::{self, FloatState};
use crate::memory::PAGE;
use crate::replacements::{self, descriptors, directory, identity, streams, threads};
use crate::stacks::{self, Stack};
use crate::storage::OneThread;
use crate::{Error, Program, budget, exchange, lifecycle, loader, tools};

/// A page of stack, its share of the page tables, and the simulator's own records.
const LEAST_BYTES_PER_RANK: usize = PAGE + PAGE / 2;

/// How many ranks to make, and how.
#[derive(Clone, Debug)]
pub struct Options {
    pub ranks: usize,
    /// Bytes of stack for each. By default 8 MiB or `ulimit -s`, and less for very many ranks.
    pub stack_size: Option<usize>,
    pub memory_limit: Option<usize>,
}

/// Why [`resume`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Suspended,
    /// The rank has run its exit handlers and left with this status. It cannot be resumed.
    Exited(i32),
}

/// What a rank is woken for.
enum Wake {
    Run,
    Backtrace,
}

/// Work that the switches of some ranks need, and that the others do not pay for.
#[derive(Clone, Copy)]
pub(crate) enum Duty {
    Canary = 1,
    Threads = 2,
    Directory = 4,
    Descriptors = 8,
    Streams = 16,
    Sanitizer = 32,
}

#[derive(Default)]
struct Slot {
    /// Made at the first resumption and never dropped, which would unwind C frames.
    coroutine: UnsafeCell<Option<Coroutine<Wake, Outcome, (), Stack>>>,
    duties: AtomicU8,
    has_exited: Cell<bool>,
}

struct Ranks {
    slots: OnceCell<Box<[Slot]>>,
    /// That of the rank that is running, and null while the scheduler is.
    yielder: Cell<*const Yielder<Wake, Outcome>>,
    errno: Cell<*mut c_int>,
    backtrace: Cell<Vec<usize>>,
}

static RANKS: OneThread<Ranks> = OneThread::new(Ranks {
    slots: OnceCell::new(),
    yielder: Cell::new(ptr::null()),
    errno: Cell::new(ptr::null_mut()),
    backtrace: Cell::new(Vec::new()),
});

/// Exported for debuggers.
#[unsafe(export_name = "smpi_rank")]
static ACTIVE: AtomicUsize = AtomicUsize::new(0);
static RANK_THREAD: AtomicUsize = AtomicUsize::new(0);

/// The rank whose globals are in place. Any thread may ask, as only that rank's threads run.
#[inline]
pub(crate) fn active() -> usize {
    ACTIVE.load(Relaxed)
}

pub(crate) fn have_started() -> bool {
    RANKS.slots.get().is_some()
}

/// The number of ranks, and 1 before they start.
pub(crate) fn count() -> usize {
    RANKS.slots.get().map_or(1, |slots| slots.len())
}

#[inline]
fn slot(rank: usize) -> &'static Slot {
    &RANKS.slots.get().expect("ranks have started")[rank]
}

/// Adds to the work done at the active rank's switches. Any thread may call it.
pub(crate) fn require(duty: Duty) {
    // Constructors that the loader runs for rank 0 come before the slots.
    let duties = if have_started() { &slot(active()).duties } else { &EARLY_DUTIES };
    duties.fetch_or(duty as u8, Relaxed);
}

static EARLY_DUTIES: AtomicU8 = AtomicU8::new(0);

/// Makes the calling thread the one that runs the ranks.
pub(crate) fn adopt_thread() {
    RANK_THREAD.store(cpu::thread_pointer(), Relaxed);
}

/// Sets up ranks that will each run the constructors, `main` and the exit handlers of `program`.
pub fn start(program: Program, options: &Options) -> Result<(), Error> {
    // SAFETY: has no preconditions.
    RANKS.errno.set(unsafe { libc::__errno_location() });
    let segments = loader::private_segments(options.ranks)?;
    let each = LEAST_BYTES_PER_RANK + exchange::footprint(&segments);
    budget::admit(options.ranks, each, options.memory_limit)?;
    stacks::reserve(options.ranks, options.stack_size)?;
    let duties = if tools::has_sanitizer() { Duty::Sanitizer as u8 } else { 0 };
    let new_slot = |_| Slot { duties: duties.into(), ..Slot::default() };
    RANKS.slots.get_or_init(|| (0..options.ranks).map(new_slot).collect());
    slot(0).duties.fetch_or(EARLY_DUTIES.load(Relaxed), Relaxed);
    exchange::add(segments)?;
    lifecycle::prepare(program)?;
    replacements::prepare()
}

/// Puts the globals of `rank` in place, so that its functions can be called on this stack.
#[inline]
pub fn activate(rank: usize) {
    let previous = active();
    if previous != rank {
        exchange::switch(previous, rank);
        ACTIVE.store(rank, Relaxed);
    }
}

/// Runs `rank` until it suspends or exits. Only the scheduler calls it.
#[inline]
pub fn resume(rank: usize) -> Outcome {
    activate(rank);
    let slot = slot(rank);
    if slot.duties.load(Relaxed) != 0 {
        enter(rank, slot);
    }
    let outcome = wake(rank, Wake::Run);
    if slot.duties.load(Relaxed) != 0 || streams::are_in_use() {
        leave(rank, slot);
    }
    if outcome != Outcome::Suspended {
        slot.has_exited.set(true);
    }
    outcome
}

#[inline]
fn wake(rank: usize, reason: Wake) -> Outcome {
    let slot = slot(rank);
    let is_over = slot.has_exited.get() && matches!(reason, Wake::Run);
    assert!(RANKS.yielder.get().is_null() && !is_over, "cannot resume rank {rank}");
    // SAFETY: no rank is running, so this is the only reference to any coroutine.
    let coroutine = unsafe { &mut *slot.coroutine.get() };
    let result = coroutine.get_or_insert_with(|| new_coroutine(rank)).resume(reason);
    RANKS.yielder.set(ptr::null());
    match result {
        CoroutineResult::Yield(outcome) => outcome,
        CoroutineResult::Return(()) => unreachable!("a rank ends by yielding its status"),
    }
}

#[cold]
fn new_coroutine(rank: usize) -> Coroutine<Wake, Outcome, (), Stack> {
    let (stack, has_canary) = Stack::prepare(rank);
    if has_canary {
        require(Duty::Canary);
    }
    Coroutine::with_stack(stack, move |yielder, _| {
        RANKS.yielder.set(yielder);
        FloatState::INITIAL.enter();
        // SAFETY: `start` took the address of this thread's `errno`.
        unsafe { RANKS.errno.get().write(0) };
        lifecycle::run(rank)
    })
}

#[cold]
fn enter(rank: usize, slot: &Slot) {
    let duties = slot.duties.fetch_and(!(Duty::Streams as u8), Relaxed);
    let has = |duty: Duty| duties & duty as u8 != 0;
    if has(Duty::Directory) {
        directory::enter();
    }
    if has(Duty::Descriptors) {
        descriptors::enter();
    }
    if has(Duty::Streams) {
        streams::enter();
    }
    if has(Duty::Threads) {
        threads::release();
    }
    if has(Duty::Sanitizer) {
        tools::enter(stacks::addresses(rank));
    }
}

#[cold]
fn leave(rank: usize, slot: &Slot) {
    let has = |duty: Duty| slot.duties.load(Relaxed) & duty as u8 != 0;
    if has(Duty::Sanitizer) {
        tools::leave();
    }
    if has(Duty::Canary) {
        stacks::check_canary(rank);
    }
    if has(Duty::Threads) {
        threads::park();
    }
    streams::leave();
    if has(Duty::Descriptors) {
        descriptors::leave();
    }
    if has(Duty::Directory) {
        directory::leave();
    }
}

/// Hands control from the running rank back to the scheduler, until its next [`resume`].
#[inline]
pub fn suspend() {
    let errno = RANKS.errno.get();
    // SAFETY: `start` took the address of the rank thread's `errno`.
    let saved_errno = unsafe { errno.read() };
    let float_state = FloatState::read();
    float_state.leave();
    let yielder = running_yielder();
    while let Wake::Backtrace = yielder.suspend(Outcome::Suspended) {
        RANKS.backtrace.set(callers());
    }
    RANKS.yielder.set(yielder);
    float_state.enter();
    // SAFETY: as above.
    unsafe { errno.write(saved_errno) };
}

/// Ends the running rank.
pub(crate) fn finish(status: i32) -> ! {
    FloatState::read().leave();
    let yielder = running_yielder();
    while let Wake::Backtrace = yielder.suspend(Outcome::Exited(status)) {
        RANKS.backtrace.set(callers());
    }
    unreachable!("a rank that has exited is not resumed")
}

#[inline]
fn running_yielder() -> &'static Yielder<Wake, Outcome> {
    if !on_rank_thread() {
        Error::ForeignThread { rank: active() }.end_run();
    }
    // SAFETY: a yielder lives at the top of its rank's stack, which is never freed.
    unsafe { RANKS.yielder.get().as_ref() }.expect("only a rank can suspend")
}

/// The rank whose coroutine is running, if any is.
#[inline]
pub fn running() -> Option<usize> {
    (!RANKS.yielder.get().is_null()).then(active)
}

/// Whether the caller is the thread that runs the ranks, and not one that the program started.
#[inline]
pub fn on_rank_thread() -> bool {
    cpu::thread_pointer() == RANK_THREAD.load(Relaxed)
}

/// Whether the caller is a rank on its own stack: not the scheduler, a thread or a forked child.
#[inline]
pub fn is_in_rank() -> bool {
    on_rank_thread() && running().is_some() && !identity::is_forked()
}

/// The return addresses on the stack of `rank`, innermost first, the simulator's own included.
/// Each has been through [`original_address`](crate::original_address).
///
/// Empty for a rank that has not started, and for any but the running one while one runs.
pub fn backtrace(rank: usize) -> Vec<usize> {
    let slot = slot(rank);
    match running() {
        Some(running) if running == rank => return callers(),
        // SAFETY: no rank is running, so nothing else refers to the coroutine.
        None if unsafe { &*slot.coroutine.get() }.is_some() => {
            wake(rank, Wake::Backtrace);
        }
        _ => {}
    }
    RANKS.backtrace.take()
}

/// Like [`backtrace`], for the calling thread.
#[cold]
pub fn callers() -> Vec<usize> {
    const DEPTH: usize = 128;
    let mut frames = vec![0usize; DEPTH];
    // SAFETY: the vector has room for that many addresses.
    let depth = unsafe { libc::backtrace(frames.as_mut_ptr().cast(), DEPTH as c_int) };
    frames.truncate(depth as usize);
    frames.iter_mut().for_each(|frame| *frame = crate::original_address(*frame));
    frames
}
