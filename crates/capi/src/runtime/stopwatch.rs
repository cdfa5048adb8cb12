//! Processor time, measured at the cost of reading the cycle counter.
//!
//! The thread's own CPU clock takes a system call. It is consulted only now and then, to scale the
//! counter and to leave out the time for which the thread was not running.

use std::cell::Cell;
use std::time::Instant;

use smpi_process::ticks;

/// In ticks; some tens of microseconds. No shorter span can have lost the processor for long.
const LONG: u64 = 200_000;

fn thread_seconds() -> f64 {
    let mut time = ::libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a live `timespec`.
    unsafe { ::libc::clock_gettime(::libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

/// The counter and the wall clock at one moment, taken again if something came between them.
fn reading() -> (u64, Instant) {
    let attempt = || (ticks(), Instant::now(), ticks());
    let attempts = [attempt(), attempt(), attempt()].into_iter();
    let best = attempts.min_by_key(|&(before, _, after)| after.wrapping_sub(before));
    best.map(|(before, instant, _)| (before, instant)).expect("three attempts")
}

pub(crate) struct Stopwatch {
    origin: (u64, Instant),
    seconds_per_tick: Cell<f64>,
    /// A recent reading of the counter, and the thread's CPU time then.
    anchor: Cell<(u64, f64)>,
}

impl Stopwatch {
    pub(super) fn new() -> Self {
        Self { origin: reading(), seconds_per_tick: Cell::new(0.0), anchor: Cell::new((0, 0.0)) }
    }

    #[inline]
    pub(crate) fn start(&self) -> u64 {
        let now = ticks();
        if now.wrapping_sub(self.anchor.get().0) < LONG { now } else { self.move_anchor() }
    }

    #[cold]
    fn move_anchor(&self) -> u64 {
        let (now, instant) = reading();
        let elapsed = now.wrapping_sub(self.origin.0).max(1);
        self.seconds_per_tick.set((instant - self.origin.1).as_secs_f64() / elapsed as f64);
        let seconds = thread_seconds();
        let now = ticks();
        self.anchor.set((now, seconds));
        now
    }

    /// `start` must be the last that [`Self::start`] gave.
    #[inline]
    pub(crate) fn seconds_since(&self, start: u64) -> f64 {
        let elapsed = ticks().saturating_sub(start);
        if elapsed < LONG {
            elapsed as f64 * self.seconds_per_tick.get()
        } else {
            self.running_time(start, elapsed)
        }
    }

    #[cold]
    fn running_time(&self, start: u64, elapsed: u64) -> f64 {
        let (anchor, seconds_then) = self.anchor.get();
        self.move_anchor();
        let in_seconds = |ticks: u64| ticks as f64 * self.seconds_per_tick.get();
        let running = self.anchor.get().1 - seconds_then - in_seconds(start.saturating_sub(anchor));
        running.clamp(0.0, in_seconds(elapsed))
    }
}
