//! The running program as a report sees it: from ranks and addresses to lines of source.

use std::cell::RefCell;
use std::path::Path;

use smpi_diagnosis::{Program, Ranks, Report, Trail};
use smpi_mpi::Call;
use smpi_mpi::observer::Place;
use smpi_process::{Location, Sources};

use super::Exits;
use crate::adapter::{self, with_call_of};
use crate::local::{self, Phase};
use crate::runtime::{self, RankThread};

/// The program's own places among these return addresses.
pub(super) fn trail(addresses: &[usize]) -> Trail {
    static SOURCES: RankThread<RefCell<Option<Sources>>> = RankThread(RefCell::new(None));
    let mut calls = smpi_process::on_spare_stack(|| {
        SOURCES.0.borrow_mut().get_or_insert_default().own_calls(addresses)
    });
    calls.pop_if(|call| call.function.as_deref() == Some("_start"));
    if matches!(&calls[..], [.., _, outermost] if is_made_by_gfortran(outermost)) {
        calls.pop();
    }
    calls.into_iter().map(place).collect()
}

fn is_made_by_gfortran(call: &Location) -> bool {
    let is_fortran = |file: &Path| {
        file.extension().is_some_and(|ending| ending.to_string_lossy().starts_with(['f', 'F']))
    };
    call.function.as_deref() == Some("main")
        && call.line.as_ref().is_some_and(|(file, _)| is_fortran(file))
}

fn place(Location { line, function, .. }: Location) -> Place {
    let as_written = |name: String| match name.split_once("_MOD_") {
        Some((_, procedure)) => procedure.to_owned(),
        None if name == "MAIN__" => "the main program".to_owned(),
        None => name,
    };
    Place { line, function: function.map(as_written) }
}

pub(super) fn origin(call: Call) -> Trail {
    let mut trail = trail(&[call.site]);
    trail.truncate(1);
    trail
}

pub(super) fn call_of(rank: usize) -> Option<Call> {
    with_call_of(local::of(rank), |call| call.origin().into())
}

#[derive(Default)]
pub(super) struct Live<'a> {
    exits: Option<&'a Exits>,
}

impl<'a> Live<'a> {
    pub(super) fn with_exits(exits: &'a Exits) -> Self {
        Self { exits: Some(exits) }
    }

    /// Shows the `exit` of the first of `ranks`, which have ended with MPI open.
    fn explain_early_end(&self, ranks: &Ranks, last_call: Call, report: &mut Report) {
        let first = ranks.all()[0];
        let status = self.exits.map_or(0, |exits| exits.status_of(first));
        let exit = trail(&smpi_process::backtrace(first));
        if exit.is_empty() {
            report.note(format!("{ranks} returned from main without calling MPI_Finalize"));
            let text = format!("the last call of rank {first} was {}", last_call.name);
            report.mention(origin(last_call), last_call.name, text);
        } else {
            report.mark(exit, "", format!("{ranks} exited without calling MPI_Finalize"));
        }
        if status != 0 {
            report.note(format!("the exit status of rank {first} is {status}"));
        }
        report
            .help("call MPI_Finalize on every way out; to stop all ranks from one, call MPI_Abort");
    }
}

impl Program for Live<'_> {
    fn call_of(&self, rank: usize) -> Option<Call> {
        call_of(rank)
    }

    fn trail_of(&mut self, rank: usize) -> Trail {
        match smpi_process::backtrace(rank).as_slice() {
            [] => call_of(rank).map(origin).unwrap_or_default(),
            addresses => trail(addresses),
        }
    }

    fn origin(&mut self, call: Call) -> Trail {
        origin(call)
    }

    fn arguments_of(&self, rank: usize) -> Option<String> {
        with_call_of(local::of(rank), adapter::Call::to_string)
    }

    fn explain_end(&mut self, ranks: &Ranks, report: &mut Report) {
        let in_phase = |phase| -> Ranks {
            ranks
                .all()
                .iter()
                .copied()
                .filter(|&rank| local::of(rank).phase.get() == phase)
                .collect()
        };
        let last_call =
            |rank| runtime::world().map(|world| world.rank(rank).call()).unwrap_or_default();
        for phase in [Phase::Initialized, Phase::Uninitialized, Phase::Finalized] {
            let ranks = in_phase(phase);
            let Some(call) = ranks.all().first().map(|&first| last_call(first)) else { continue };
            match phase {
                Phase::Initialized => self.explain_early_end(&ranks, call, report),
                Phase::Uninitialized => {
                    report.note(format!("{ranks} ended without calling MPI_Init"))
                }
                Phase::Finalized => {
                    let text = format!("{ranks} already called MPI_Finalize");
                    report.mention(origin(call), call.name, text);
                }
            }
        }
    }
}
