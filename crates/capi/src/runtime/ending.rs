//! How a run ends: its last words and its exit status.

use std::rc::Rc;

use smpi_mpi::{Failure, World};
use smpi_setup::Times;

use super::{burst, startup, world};
use crate::diagnostics::{self, Exits, FAILURE};

/// The world, unless a crash has caught it in mid-step.
pub(crate) fn idle_world() -> Option<&'static Rc<World>> {
    world().filter(|world| world.whereabouts().is_some())
}

/// Writes out the program's output and the traces of a run that will not reach its end.
pub(crate) fn close_early() {
    smpi_process::flush_output();
    diagnostics::close();
    if let Some(world) = idle_world() {
        close_observers(world);
    }
}

/// Ends the run at once.
pub(crate) fn abort(status: i32) -> ! {
    close_early();
    // SAFETY: has no preconditions. The ranks' exit handlers must not run.
    unsafe { ::libc::_exit(status) }
}

#[cold]
pub(crate) fn refuse(cause: &str) -> ! {
    smpi_process::flush_output();
    eprintln!("error: {cause}");
    abort(FAILURE)
}

fn close_observers(world: &World) -> bool {
    world.close_observers().inspect_err(|cause| eprintln!("error: {cause}")).is_ok()
}

pub(super) fn conclude(world: &Rc<World>, outcome: Result<(), Failure>, exits: &Exits) -> i32 {
    let status = match outcome {
        Ok(()) => diagnostics::review(world, exits),
        Err(Failure::Deadlock) => diagnostics::deadlock(world, exits),
        Err(failure) => refuse(&failure.to_string()),
    };
    smpi_process::flush_output();
    diagnostics::close();
    let closed = close_observers(world);
    print_times(world);
    crate::analysis::print_report(world.size());
    if status == 0 && !closed { FAILURE } else { status }
}

fn print_times(world: &World) {
    let Some((launch, began)) = startup::launch() else { return };
    let times = Times {
        simulated: world.now(),
        real: began.elapsed().as_secs_f64(),
        computed: burst::total(),
    };
    times.report(launch, world.settings(), world.size());
}
