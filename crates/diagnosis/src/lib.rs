//! Explains what went wrong in a run: to which ranks, at which lines, and how to mend it.
//!
//! The [`World`](smpi_mpi::World) knows who waits for what. A [`Program`] adds where that is in the
//! source, or in a replayed trace. Ranks are always those of `MPI_COMM_WORLD`.
#![forbid(unsafe_code)]

mod choices;
mod deadlock;
mod leftovers;
mod near_miss;
mod render;
mod report;
mod standing;
mod words;

pub use choices::choices;
pub use deadlock::deadlock;
pub use leftovers::{skipped_collective, unmatched_receives, unreceived_messages};
pub use render::wants_colour;
pub use report::{Report, Severity, Trail};
pub use standing::{Program, endless_polling, interruption};
pub use words::{Ranks, counted, listed};
