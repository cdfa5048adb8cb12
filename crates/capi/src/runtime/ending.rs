//! How a run ends: its last words and its exit status.

use smpi_input::units::Significant;
use smpi_mpi::{Failure, Side, World};
use smpi_setup::Times;

use super::{burst, startup, world};

const FAILURE: i32 = 1;
const RANKS_SHOWN: usize = 20;

/// Ends the run at once, with the program's output and the traces written out.
pub(crate) fn abort(status: i32) -> ! {
    smpi_process::flush_output();
    if let Some(world) = world().filter(|world| world.whereabouts().is_some()) {
        close_observers(world);
    }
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

pub(super) fn conclude(world: &World, outcome: Result<i32, Failure>) -> i32 {
    let status = match outcome {
        Ok(status) => status,
        Err(Failure::Deadlock) => refuse(&describe_deadlock(world)),
        Err(failure) => refuse(&failure.to_string()),
    };
    smpi_process::flush_output();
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

fn describe_deadlock(world: &World) -> String {
    let mut text = format!("deadlock at {} s: no rank can go on", Significant(world.now(), 6));
    let pending = world.pending();
    let stuck = super::seats().iter().map(|seat| &seat.rank).filter(|rank| !rank.has_ended());
    for rank in stuck.take(RANKS_SHOWN) {
        text += &format!("\n  rank {} is blocked in {}", rank.id(), rank.call().name);
        if let Some(pending) =
            pending.iter().find(|pending| pending.rank == rank.id() && pending.awaited)
        {
            let peer = pending.peer.map_or("any rank".into(), |peer| format!("rank {peer}"));
            text += &format!(
                ", {} {peer}",
                if pending.side == Side::Send { "sending to" } else { "receiving from" }
            );
        }
    }
    if world.running_ranks() > RANKS_SHOWN {
        text += &format!("\n  and {} more", world.running_ranks() - RANKS_SHOWN);
    }
    text
}
