//! Ctrl-C and `kill`: where each rank stands, and traces that are whole.
//!
//! The world can be read only between two turns, or while a rank runs its own code. So the signal
//! is sent again by a timer until one of the two is so.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU32, Ordering::Relaxed};
use std::{mem, ptr};

use libc::{siginfo_t, ucontext_t};

use super::program::{Live, call_of};
use super::{checked, patrol, print_last, signals};
use crate::runtime;

const RETRY: libc::timespec = libc::timespec { tv_sec: 0, tv_nsec: 2_000_000 };
/// After so many, a rank is taken to be blocked in the C library rather than passing through it.
const RETRIES_IN_LIBRARIES: u32 = 50;
/// `timeout` signals its command and then its whole group. Only a later signal is a second one.
const RETRIES_BEFORE_SECOND_SIGNAL: u32 = 250;

static SIGNAL: AtomicI32 = AtomicI32::new(0);
static RETRIES: AtomicU32 = AtomicU32::new(0);
static IS_STOPPING: AtomicBool = AtomicBool::new(false);

/// Not on the stack for signals: a report leaves that for the spare one, and the next signal would
/// then overwrite it.
pub(super) fn prepare() {
    for signal in [libc::SIGINT, libc::SIGTERM] {
        signals::handle(signal, on_signal, libc::SA_RESTART | libc::SA_NODEFER);
    }
}

extern "C" fn on_signal(signal: c_int, info: &siginfo_t, context: &ucontext_t) {
    let is_retry = info.si_code == libc::SI_TIMER;
    let retries = RETRIES.fetch_add(is_retry.into(), Relaxed);
    if signals::is_forked() || !is_retry && retries > RETRIES_BEFORE_SECOND_SIGNAL {
        signals::die_of(signal);
    }
    if SIGNAL.compare_exchange(0, signal, Relaxed, Relaxed).is_ok() {
        start_timer(signal);
    }
    patrol::summon();
    let is_outside_mpi = || smpi_process::running().is_some_and(|rank| call_of(rank).is_none());
    if !IS_STOPPING.load(Relaxed)
        && smpi_process::is_in_rank()
        && is_outside_mpi()
        && may_stop(context, retries)
    {
        signals::give_up_running();
        stop_if_asked();
    }
}

fn may_stop(context: &ucontext_t, retries: u32) -> bool {
    let module = |address| signals::exporter(address).map_or("", |(module, _)| module);
    let interrupted = module(signals::register(context, libc::REG_RIP));
    let is_in_simulator = interrupted == module(prepare as *const () as usize);
    let is_in_library = interrupted.contains("/libc.so") || interrupted.contains("/ld-linux");
    !is_in_simulator
        && (!is_in_library || retries > RETRIES_IN_LIBRARIES)
        && runtime::idle_world().is_some()
}

fn start_timer(signal: c_int) {
    // SAFETY: all zeros are valid for both, and the timer is set only if it was made.
    unsafe {
        let (mut event, mut timer): (libc::sigevent, libc::timer_t) = mem::zeroed();
        (event.sigev_notify, event.sigev_signo) = (libc::SIGEV_THREAD_ID, signal);
        // Ranks run on the first thread, whose id is the process's.
        event.sigev_notify_thread_id = libc::getpid();
        if libc::timer_create(libc::CLOCK_MONOTONIC, &mut event, &mut timer) == 0 {
            let times = libc::itimerspec { it_interval: RETRY, it_value: RETRY };
            libc::timer_settime(timer, 0, &times, ptr::null_mut());
        }
    }
}

pub(super) fn stop_if_asked() {
    let signal = SIGNAL.load(Relaxed);
    let Some(world) = runtime::world().filter(|_| signal != 0) else { return };
    IS_STOPPING.store(true, Relaxed);
    smpi_process::flush_output();
    checked::note_error();
    // The terminal has echoed ^C.
    eprintln!();
    print_last(&smpi_diagnosis::interruption(world, &mut Live::default()));
    signals::finish_with(signal)
}
