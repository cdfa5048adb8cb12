//! The simulated clock, as a program's own code may read it or wait on it.

use super::{block_on, burst, current_rank, rank, seat};
use crate::local;

/// Whether the caller is a rank's own code, on its own stack: not one of its threads, nor a
/// function that MPI is calling back.
pub(crate) fn can_sleep() -> bool {
    let _turn = smpi_process::take_turn();
    smpi_process::is_in_rank() && local::get().call.get().is_null()
}

/// Whether the C library's clocks show the simulated date to the caller.
pub(crate) fn is_simulated() -> bool {
    smpi_process::is_in_rank() && seat().is_initialized.get() && !burst::is_sampling()
}

/// The date, at no cost. Any thread may ask.
pub(crate) fn now() -> f64 {
    let _turn = smpi_process::take_turn();
    current_rank().map_or(0.0, |rank| rank.now())
}

/// Charges the burst so far, reads the date, and pays for the reading.
pub(crate) fn read() -> f64 {
    if can_sleep() { read_in_call() } else { now() }
}

/// The same for `MPI_Wtime`, which is itself the call in progress.
pub(crate) fn read_in_call() -> f64 {
    if is_simulated() { between_bursts(rank().read_clock()) } else { now() }
}

pub(crate) fn sleep(seconds: f64) {
    between_bursts(rank().sleep(seconds));
}

/// Runs a future without ending the burst.
pub(crate) fn within_burst<F: Future>(future: F) -> F::Output {
    let _turn = smpi_process::take_turn();
    burst::refuse_if_sampling();
    block_on(future)
}

/// Runs a future between the end of one burst and the start of the next.
pub(crate) fn between_bursts<F: Future>(future: F) -> F::Output {
    let _turn = smpi_process::take_turn();
    burst::end_burst();
    let output = block_on(future);
    burst::begin_burst();
    output
}
