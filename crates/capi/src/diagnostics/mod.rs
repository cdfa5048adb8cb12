//! Tells the user what went wrong. `smpi_diagnosis` has the words for what the world knows; this
//! adds what only a live program has: stacks, arguments, handles and signals.

mod calls;
mod checked;
mod crash;
mod end;
mod interrupt;
mod patrol;
mod program;
mod signals;

use std::rc::Rc;

use smpi_diagnosis::{Report, Severity};
use smpi_mpi::{Event, World};
use smpi_setup::Launch;

pub(crate) use calls::{abort_called, call_failed, note_returned_error};
pub(crate) use checked::{close, is_checked};
pub(crate) use crash::REPLACEMENTS;
pub(crate) use end::{Exits, review};
pub(crate) use patrol::count_turn;
use program::Live;

use crate::runtime;

pub(crate) const FAILURE: i32 = 1;

/// Before any rank runs.
pub(crate) fn prepare(world: &World, launch: &Launch) {
    checked::prepare(world, launch);
    world.on_warning(calls::warn);
    signals::prepare();
    crash::prepare();
    interrupt::prepare();
}

fn print(report: &Report) {
    smpi_process::flush_output();
    if report.severity == Severity::Error {
        checked::note_error();
    }
    let in_colour = smpi_diagnosis::wants_colour() || checked::wants_colour();
    eprintln!("{}\n", smpi_process::on_spare_stack(|| report.render(in_colour)));
}

/// The checker forgives nothing that the standard forbids.
fn stricter(mut report: Report) -> Report {
    if is_checked() {
        report.severity = Severity::Error;
    }
    report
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
pub(crate) fn deadlock(world: &Rc<World>, exits: &Exits) -> ! {
    checked::end_if_redundant();
    if !checked::has_failed() {
        print(&smpi_diagnosis::deadlock(world, &mut Live::with_exits(exits)));
    }
    runtime::abort(exits.first_failure().unwrap_or(FAILURE))
}
