//! Observers that record a run, and the replay of time-independent traces.

#![forbid(unsafe_code)]

mod format;
mod progress;
mod record;
pub mod replay;

use smpi_input::InputError;
use smpi_mpi::World;
use smpi_setup::{Launch, TraceFormat};

use progress::{Progress, Style};

/// Gives a world, live or replayed, the observers that its launch asks for.
pub fn observe(world: &World, launch: &Launch) -> Result<(), InputError> {
    let tracing = &world.settings().tracing;
    match tracing.enabled.then_some(tracing.format) {
        Some(TraceFormat::TimeIndependent) => {
            world.add_observer(Box::new(record::Recorder::create(world)?));
        }
        Some(TraceFormat::Paje) => {
            return Err(InputError::new("Paje traces are not implemented")
                .with_hint("-trace-ti records a trace that can be replayed"));
        }
        None => {}
    }
    let style = if launch.replay.is_empty() { Style::Lines } else { Style::InPlace };
    if let Some(progress) = Progress::on_terminal(style, world.size()).filter(|_| !launch.quiet) {
        world.add_observer(Box::new(progress));
    }
    Ok(())
}
