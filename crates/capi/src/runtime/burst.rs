//! Times the program's own code between MPI calls, and charges it as computation.

use std::cell::{Cell, OnceCell};

use super::stopwatch::Stopwatch;
use super::{RankThread, adjustment, block_on, rank, seat};
use crate::analysis;

/// Only the running rank can be in a burst; one that blocks keeps its own on its stack.
struct Timer {
    stopwatch: OnceCell<Stopwatch>,
    /// When it last started, and the seconds that it had run before.
    burst: Cell<Option<(u64, f64)>>,
    total: Cell<f64>,
    /// While a sampled body runs, gives its file and line.
    sampling: Cell<Option<fn() -> String>>,
}

static TIMER: RankThread<Timer> = RankThread(Timer {
    stopwatch: OnceCell::new(),
    burst: Cell::new(None),
    total: Cell::new(0.0),
    sampling: Cell::new(None),
});

/// The earlier it is first asked for, the better it knows the length of a tick.
#[inline]
pub(crate) fn stopwatch() -> &'static Stopwatch {
    TIMER.0.stopwatch.get_or_init(Stopwatch::new)
}

/// The real seconds of all bursts so far.
pub(super) fn total() -> f64 {
    TIMER.0.total.get()
}

/// Bursts count from the return of `MPI_Init` to the entry of `MPI_Finalize`.
pub(crate) fn time_bursts(on: bool) {
    seat().is_initialized.set(on);
    let is_wanted = rank().world().settings().simulate_computation || analysis::is_on();
    seat().times_bursts.set(on && is_wanted);
    if adjustment::is_on() {
        adjustment::mark();
    }
}

#[inline]
pub(crate) fn begin_burst() {
    if seat().times_bursts.get() {
        resume(Some(0.0));
    }
}

/// Charges the burst in progress, if there is one.
#[inline]
pub(crate) fn end_burst() {
    refuse_if_sampling();
    if let Some(seconds) = pause() {
        TIMER.0.total.set(total() + seconds);
        let is_long = seconds >= rank().world().settings().cpu_threshold;
        if is_long || analysis::is_on() || adjustment::is_on() {
            charge(seconds);
        }
    }
}

#[inline(never)]
fn charge(seconds: f64) {
    if analysis::is_on() {
        analysis::bursts::ended(rank().id(), seconds);
    }
    if rank().world().settings().simulate_computation {
        let speed_up = if adjustment::is_on() { adjustment::conclude() } else { 1.0 };
        block_on(rank().execute(seconds / speed_up));
    }
}

pub(crate) fn set_sampling(place: Option<fn() -> String>) {
    TIMER.0.sampling.set(place);
}

pub(super) fn is_sampling() -> bool {
    TIMER.0.sampling.get().is_some()
}

/// A sampled body is skipped most of the time, so nothing in it may take simulated time.
#[inline]
pub(super) fn refuse_if_sampling() {
    #[cold]
    fn refuse(place: String) -> ! {
        super::refuse(&format!(
            "{place}: rank {} communicates, waits, sleeps or samples inside the body of an SMPI_SAMPLE macro\n\
             Most trips of that body are skipped, so it may only compute. Move the call out of it.",
            rank().id()
        ))
    }
    if let Some(place) = TIMER.0.sampling.get() {
        refuse(place());
    }
}

/// Stops the timer, and gives the seconds that the burst has run.
#[inline]
pub(super) fn pause() -> Option<f64> {
    let (start, earlier) = TIMER.0.burst.get()?;
    TIMER.0.burst.set(None);
    Some(earlier + stopwatch().seconds_since(start))
}

#[inline]
pub(super) fn resume(paused: Option<f64>) {
    if let Some(earlier) = paused {
        TIMER.0.burst.set(Some((stopwatch().start(), earlier)));
    }
}
