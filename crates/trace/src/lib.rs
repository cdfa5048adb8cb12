//! Observers that record a run, and the replay of time-independent traces.

#![forbid(unsafe_code)]

mod arrows;
mod format;
mod lines;
mod paje;
mod perfetto;
mod progress;
mod record;
pub mod replay;
mod sink;

use std::rc::Rc;

use smpi_input::InputError;
use smpi_mpi::World;
use smpi_mpi::observer::Locate;
use smpi_setup::{Launch, TraceFormat};

use progress::{Progress, Style};

/// Gives a world, live or replayed, the observers that its launch asks for.
pub fn observe(world: &Rc<World>, launch: &Launch, locate: Locate) -> Result<(), InputError> {
    let tracing = &world.settings().tracing;
    match tracing.enabled.then_some(tracing.format) {
        Some(TraceFormat::TimeIndependent) => {
            world.add_observer(Box::new(record::Recorder::create(world, locate)?));
        }
        Some(TraceFormat::Paje) => {
            let is_replay = !launch.replay.is_empty();
            world.add_observer(Box::new(paje::Paje::create(world, is_replay, locate)?));
        }
        None => {}
    }
    if let Some(path) = &launch.perfetto {
        world.add_observer(Box::new(perfetto::Perfetto::create(world, path, locate)?));
    }
    smpi_report::observe(world, launch, locate)?;
    let style = if launch.replay.is_empty() { Style::Lines } else { Style::InPlace };
    if let Some(progress) = Progress::on_terminal(style, world.size()).filter(|_| !launch.quiet) {
        world.add_observer(Box::new(progress));
    }
    Ok(())
}
