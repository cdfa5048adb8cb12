//! Reports on one MPI call: its failure, a warning about it, or `MPI_Abort`.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use smpi_diagnosis::{Report, Trail};
use smpi_mpi::{Call, Error, Warning};

use super::program::{call_of, origin, trail};
use super::{FAILURE, fail, patrol, print, stricter};
use crate::{adapter, runtime};

static HAS_RETURNED_ERROR: AtomicBool = AtomicBool::new(false);

/// A program that deals with errors itself may well leave the failed calls' messages behind.
pub(crate) fn note_returned_error() {
    HAS_RETURNED_ERROR.store(true, Relaxed);
}

pub(super) fn has_returned_error() -> bool {
    HAS_RETURNED_ERROR.load(Relaxed)
}

/// Where the running rank makes `call`. A reduction's function may run on the scheduler's stack.
fn here(call: Call) -> Trail {
    Some(trail(&smpi_process::callers()))
        .filter(|trail| !trail.is_empty())
        .unwrap_or_else(|| origin(call))
}

fn explain(mut report: Report, rank: usize, call: Call, trail: Trail, error: &Error) -> Report {
    report.mark(trail, call.name, format!("rank {rank} calls {}", call.name));
    for &(other, other_call) in error.counterparts().iter().filter(|&&each| each != (rank, call)) {
        let text = format!("rank {other} called {}", other_call.name);
        report.mention(origin(other_call), other_call.name, text);
    }
    error.hint().into_iter().for_each(|hint| report.help(hint));
    report
}

/// Ends the run, as `MPI_ERRORS_ARE_FATAL` asks.
#[cold]
pub(crate) fn call_failed(failed: &adapter::Call, error: &Error) -> ! {
    let (rank, call, cause) =
        (runtime::rank().id(), Call::from(failed.origin()), error.to_string());
    let names_its_ranks =
        cause.split_once(": rank ").is_some_and(|(kind, _)| kind.ends_with(" mismatch"));
    let title = if names_its_ranks {
        cause
    } else {
        format!("{} fails on rank {rank}: {cause}", call.name)
    };
    let mut report = explain(Report::error(title), rank, call, here(call), error);
    report.code = Some(error.class().name());
    report.note(format!("rank {rank} called {failed}"));
    fail(&report, FAILURE)
}

/// The world is in mid-step.
pub(super) fn warn(&Warning { rank, call, ref error, breaks_the_standard }: &Warning) {
    let mut trail = origin(call);
    // A call from a system library has its line further up the stack.
    if trail.is_empty() && smpi_process::running() == Some(rank) && call_of(rank) == Some(call) {
        trail = here(call);
    }
    let report = explain(Report::warning(error.to_string()), rank, call, trail, error);
    print(&if breaks_the_standard { stricter(report) } else { report });
    patrol::summon();
}

pub(crate) fn abort_called(code: i32) -> ! {
    let rank = runtime::rank().id();
    let call = call_of(rank).unwrap_or_default();
    let mut report = Report::error(format!("rank {rank} called MPI_Abort with code {code}"));
    report.mark(here(call), call.name, "this ends all ranks");
    fail(&report, code)
}
