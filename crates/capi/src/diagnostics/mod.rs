//! Tells the user what went wrong. `smpi_diagnosis` has the words for what the world knows; this
//! adds what only a live program has: stacks, arguments, handles and signals.

mod calls;
mod crash;
mod end;
mod interrupt;
mod patrol;
mod program;
mod signals;

use smpi_diagnosis::Report;
use smpi_mpi::{Event, World};

pub(crate) use calls::{abort_called, call_failed, note_returned_error};
pub(crate) use crash::REPLACEMENTS;
pub(crate) use end::{Exits, review};
pub(crate) use patrol::count_turn;
use program::Live;

use crate::runtime;

pub(crate) const FAILURE: i32 = 1;

/// Before any rank runs.
pub(crate) fn prepare(world: &World) {
    world.on_warning(calls::warn);
    signals::prepare();
    crash::prepare();
    interrupt::prepare();
}

fn print(report: &Report) {
    smpi_process::flush_output();
    let text = smpi_process::on_spare_stack(|| report.render(smpi_diagnosis::wants_colour()));
    eprintln!("{text}\n");
}

/// Prints a report that ends the run, and tells the observers.
fn print_last(report: &Report) {
    print(report);
    if let Some(world) = runtime::idle_world() {
        world.emit(|| Event::Failed { cause: &report.title });
    }
}

fn fail(report: &Report, status: i32) -> ! {
    print_last(report);
    runtime::abort(status)
}

/// Ends a run in which no rank can go on.
pub(crate) fn deadlock(world: &std::rc::Rc<World>, exits: &Exits) -> ! {
    print(&smpi_diagnosis::deadlock(world, &mut Live::with_exits(exits)));
    runtime::abort(exits.first_failure().unwrap_or(FAILURE))
}
