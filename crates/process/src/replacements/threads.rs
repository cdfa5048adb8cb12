//! Threads that a rank starts, OpenMP's among them.
//!
//! They see the rank's globals only while it is active. So when it is suspended, a signal parks
//! each of them until it is resumed.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::sync::atomic::{AtomicI32, AtomicU32, Ordering::SeqCst};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};
use std::{mem, ptr, thread};

use libc::{pthread_attr_t, pthread_t, sigset_t};

use crate::ranks::{self, Duty};
use crate::storage::PerRank;
use crate::{Replacement, lifecycle, loader, turn};

type Routine = unsafe extern "C" fn(*mut c_void) -> *mut c_void;

/// The states of a thread.
const STARTING: u32 = 0;
const RUNNING: u32 = 1;
/// Signalled, to park unless it may hold a lock that other ranks need.
const ASKED: u32 = 2;
/// Signalled, to park wherever it is.
const ORDERED: u32 = 3;
const PARKED: u32 = 4;
/// Free to go on, but still in the signal handler.
const RELEASED: u32 = 5;
const ENDED: u32 = 6;

/// A thread that is always found inside the C library is in a long copy, and holds no lock.
const MOST_REFUSALS: u32 = 1000;
/// The time that a thread is given to get somewhere else.
const GRACE: Duration = Duration::from_micros(20);
/// A thread that does not answer in this time is waiting for signals itself, and is left to it.
const PATIENCE: Duration = Duration::from_secs(10);

struct Thread {
    state: AtomicU32,
    id: AtomicI32,
    routine: Routine,
    argument: usize,
}

#[derive(Default)]
struct Threads {
    all: Vec<Arc<Thread>>,
    suspensions: u32,
}

struct Setup {
    /// The code that takes locks which all ranks share.
    common_code: [Range<usize>; 3],
    /// Its destructor tells us that a thread ends, in whichever way.
    key: libc::pthread_key_t,
}

static THREADS: PerRank<Threads> = PerRank::new();
static SETUP: OnceLock<Setup> = OnceLock::new();

thread_local! {
    static THIS: Cell<*const Thread> = const { Cell::new(ptr::null()) };
}

/// valgrind keeps the last real-time signal for itself.
fn park_signal() -> c_int {
    libc::SIGRTMAX() - 1
}

fn set_up() -> Setup {
    let mut key = 0;
    // SAFETY: the handlers have the types asked for, and zeroes are an empty `sigaction`.
    let dynamic_linker = unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = on_signal as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART;
        libc::sigaction(park_signal(), &action, ptr::null_mut());
        libc::pthread_key_create(&mut key, Some(on_end));
        libc::getauxval(libc::AT_BASE) as usize
    };
    let c_library = libc::gnu_get_libc_version as *const () as usize;
    let common_code = [c_library, dynamic_linker, loader::own_address()].map(loader::span_around);
    Setup { common_code, key }
}

unsafe extern "C" fn pthread_create(
    handle: *mut pthread_t,
    attributes: *const pthread_attr_t,
    routine: Routine,
    argument: *mut c_void,
) -> c_int {
    SETUP.get_or_init(set_up);
    turn::enable();
    let (state, id) = (AtomicU32::new(STARTING), AtomicI32::new(0));
    let thread = Arc::new(Thread { state, id, routine, argument: argument as usize });
    THREADS.with(|threads| {
        threads.all.retain(|thread| thread.state.load(SeqCst) != ENDED);
        threads.all.push(thread.clone());
    });
    ranks::require(Duty::Threads);
    let share = Arc::into_raw(thread.clone());
    // SAFETY: the program's own call, with a start that takes over `share`.
    let status = unsafe { libc::pthread_create(handle, attributes, begin, share as *mut c_void) };
    if status != 0 {
        // SAFETY: no thread came to take the share.
        unsafe { on_end(share as *mut c_void) };
    }
    status
}

/// Owns nothing that needs dropping, as `pthread_exit` may unwind through it.
extern "C" fn begin(share: *mut c_void) -> *mut c_void {
    THIS.set(share.cast());
    // SAFETY: `pthread_create` gave us a share of the thread, which lasts until `on_end`.
    unsafe {
        let thread = &*share.cast::<Thread>();
        libc::pthread_setspecific(SETUP.wait().key, share);
        let mut signals = mem::zeroed();
        libc::sigaddset(&mut signals, park_signal());
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &signals, ptr::null_mut());
        thread.id.store(libc::gettid(), SeqCst);
        thread.state.store(RUNNING, SeqCst);
        (thread.routine)(thread.argument as *mut c_void)
    }
}

unsafe extern "C" fn on_end(share: *mut c_void) {
    if THIS.get() == share.cast_const().cast() {
        THIS.set(ptr::null());
    }
    // SAFETY: this is the share that `pthread_create` made.
    unsafe { Arc::from_raw(share.cast::<Thread>()) }.set(ENDED);
}

extern "C" fn on_signal(_: c_int, _: *mut libc::siginfo_t, context: &libc::ucontext_t) {
    // SAFETY: the pointer is cleared before the share behind it is given up.
    let Some(thread) = (unsafe { THIS.get().as_ref() }) else { return };
    let state = thread.state.load(SeqCst);
    if state != ASKED && state != ORDERED {
        return;
    }
    let errno = std::io::Error::last_os_error().raw_os_error();
    let refuses = state == ASKED && may_hold_lock(context);
    thread.set(if refuses { RUNNING } else { PARKED });
    while !refuses && !thread.change(RELEASED, RUNNING) {
        thread.wait_while(PARKED, None);
    }
    super::fail(errno.unwrap_or_default());
}

/// Whether the thread was at work in common code, and not waiting there for the kernel.
fn may_hold_lock(context: &libc::ucontext_t) -> bool {
    const SYSCALL: [u8; 2] = [0x0f, 0x05];
    let register = |index: c_int| context.uc_mcontext.gregs[index as usize];
    let (next, result) = (register(libc::REG_RIP) as usize, register(libc::REG_RAX));
    if !SETUP.wait().common_code.iter().any(|code| code.contains(&next)) {
        return false;
    }
    // SAFETY: the address is in the middle of a module's code.
    let is_syscall = |at: usize| unsafe { (at as *const [u8; 2]).read() } == SYSCALL;
    // The kernel will either repeat an interrupted call or make it fail.
    let will_repeat = is_syscall(next)
        && ![libc::SYS_write, libc::SYS_mmap, libc::SYS_mprotect].contains(&result);
    let has_failed = is_syscall(next - 2) && result == -i64::from(libc::EINTR);
    !(will_repeat || has_failed)
}

impl Thread {
    fn change(&self, from: u32, to: u32) -> bool {
        self.state.compare_exchange(from, to, SeqCst, SeqCst).is_ok()
    }

    fn set(&self, state: u32) {
        self.state.store(state, SeqCst);
        self.wake();
    }

    fn wake(&self) {
        let operation = libc::FUTEX_WAKE | libc::FUTEX_PRIVATE_FLAG;
        // SAFETY: the word is ours.
        unsafe { libc::syscall(libc::SYS_futex, self.state.as_ptr(), operation, c_int::MAX) };
    }

    /// May return early.
    fn wait_while(&self, state: u32, limit: Option<&libc::timespec>) {
        let operation = libc::FUTEX_WAIT | libc::FUTEX_PRIVATE_FLAG;
        // SAFETY: the word is ours.
        unsafe { libc::syscall(libc::SYS_futex, self.state.as_ptr(), operation, state, limit) };
    }

    fn is_still(&self) -> bool {
        matches!(self.state.load(SeqCst), PARKED | ENDED)
    }

    fn park(&self) {
        let mut requests = 0;
        while !self.is_still() && !self.change(RELEASED, PARKED) {
            let request = if requests < MOST_REFUSALS { ASKED } else { ORDERED };
            if self.change(RUNNING, request) {
                requests += 1;
                self.ask(request);
            }
            if !self.is_still() {
                thread::sleep(GRACE);
            }
        }
    }

    fn ask(&self, request: u32) {
        let began = Instant::now();
        // SAFETY: sends our signal to a thread of this process.
        unsafe {
            libc::syscall(libc::SYS_tgkill, libc::getpid(), self.id.load(SeqCst), park_signal())
        };
        while self.state.load(SeqCst) == request {
            self.wait_while(request, Some(&libc::timespec { tv_sec: 1, tv_nsec: 0 }));
            if began.elapsed() > PATIENCE {
                self.change(request, ENDED);
            }
        }
    }
}

/// Stops the active rank's threads.
pub(crate) fn park() {
    if ranks::count() == 1 {
        return;
    }
    // A rank that polls while it waits for its threads must give them time to get anywhere.
    let suspensions = THREADS.with(|threads| {
        threads.suspensions = threads.suspensions.wrapping_add(1);
        threads.suspensions
    });
    if suspensions.is_multiple_of(16) {
        thread::sleep(GRACE);
    }
    // Until all are parked, any of them may start another.
    let is_loose = |thread: &&Arc<Thread>| !thread.is_still();
    while let Some(thread) = THREADS.with(|threads| threads.all.iter().find(is_loose).cloned()) {
        thread.park();
    }
}

/// Lets the active rank's threads go on.
pub(crate) fn release() {
    THREADS.with(|threads| {
        for thread in threads.all.iter().filter(|thread| thread.change(PARKED, RELEASED)) {
            thread.wake();
        }
    });
}

/// A thread may block any signal but ours.
extern "C" fn pthread_sigmask(how: c_int, signals: Option<&sigset_t>, old: *mut sigset_t) -> c_int {
    let mut signals = signals.copied();
    // SAFETY: the program's own call, passed on with a copy of its set.
    unsafe {
        let signals = signals.as_mut().map_or(ptr::null_mut(), |signals| {
            libc::sigdelset(signals, park_signal());
            signals
        });
        libc::pthread_sigmask(how, signals, old)
    }
}

/// When its main thread leaves, a process lasts for as long as its other threads.
extern "C" fn pthread_exit(result: *mut c_void) -> ! {
    if !ranks::is_in_rank() {
        // SAFETY: the program's own call, passed on from a frame that owns nothing.
        unsafe { libc::pthread_exit(result) }
    }
    let is_alive = |thread: &&Arc<Thread>| thread.state.load(SeqCst) != ENDED;
    while let Some(thread) = THREADS.with(|threads| threads.all.iter().find(is_alive).cloned()) {
        let state = thread.state.load(SeqCst);
        if state != ENDED {
            thread.wait_while(state, Some(&libc::timespec { tv_sec: 0, tv_nsec: 10_000_000 }));
        }
    }
    lifecycle::exit(0)
}

pub(super) const REPLACEMENTS: &[Replacement] =
    crate::replacements![pthread_create, pthread_exit, pthread_sigmask];
