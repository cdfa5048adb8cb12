//! What is checked once every rank has ended.

use std::collections::BTreeMap;

use smpi_diagnosis::{Program, Ranks, Report, Severity, counted};
use smpi_mpi::rma::Window;
use smpi_mpi::{Call, World};

use super::program::{Live, origin, trail};
use super::{FAILURE, calls, checked, print, stricter};
use crate::local::{self, Phase};

const PLACES_SHOWN: usize = 5;

/// The ranks that have ended with a failure status, and that status, in the order they ended.
#[derive(Default)]
pub(crate) struct Exits(Vec<(usize, i32)>);

impl Exits {
    pub(crate) fn add(&mut self, rank: usize, status: i32) {
        self.0.extend((status != 0).then_some((rank, status)));
    }

    pub(crate) fn first_failure(&self) -> Option<i32> {
        self.0.first().map(|&(_, status)| status)
    }

    pub(super) fn status_of(&self, rank: usize) -> i32 {
        self.0.iter().find(|exit| exit.0 == rank).map_or(0, |&(_, status)| status)
    }
}

/// Reports what the ranks have left undone, and gives the status of the run.
pub(crate) fn review(world: &World, exits: &Exits) -> i32 {
    world.finish_matching();
    checked::end_if_redundant();
    let mut program = Live::with_exits(exits);
    let reports = match (unfinalized(world, exits, &mut program), exits.0.first()) {
        _ if checked::has_failed() => Vec::new(),
        (Some(report), _) => vec![report],
        (None, Some(&(rank, status))) if checked::is_checked() => vec![failed_exit(rank, status)],
        (None, Some(_)) => Vec::new(),
        (None, None) => leftovers(world, &mut program),
    };
    let mut has_failed = checked::has_failed();
    for report in reports.into_iter().map(stricter) {
        print(&report);
        has_failed |= report.severity == Severity::Error;
    }
    exits.first_failure().unwrap_or(if has_failed { FAILURE } else { 0 })
}

fn failed_exit(rank: usize, status: i32) -> Report {
    let mut report = Report::error(format!("rank {rank} ended with status {status}"));
    let exit = trail(&smpi_process::backtrace(rank));
    if !exit.is_empty() {
        report.mark(exit, "", "it exits here");
    }
    report
}

fn unfinalized(world: &World, exits: &Exits, program: &mut Live) -> Option<Report> {
    let in_phase =
        |phase| (0..world.size()).filter(move |&rank| local::of(rank).phase.get() == phase);
    let ranks: Ranks = in_phase(Phase::Initialized).collect();
    let severity = match (ranks.all(), in_phase(Phase::Finalized).next(), exits.first_failure()) {
        // All give up together, and have said why.
        ([], _, _) | (_, None, Some(_)) => return None,
        (_, None, None) => Severity::Warning,
        // A real MPI would hold the others in MPI_Finalize.
        (_, Some(_), _) => Severity::Error,
    };
    let mut report = Report::new(severity, format!("{ranks} ended without calling MPI_Finalize"));
    program.explain_end(&ranks, &mut report);
    Some(report)
}

fn leftovers(world: &World, program: &mut Live) -> Vec<Report> {
    let pending = if calls::has_returned_error() { Vec::new() } else { world.pending() };
    let reports = [
        smpi_diagnosis::skipped_collective(&pending, program),
        smpi_diagnosis::unreceived_messages(&pending, program),
        open_requests(world).or_else(|| smpi_diagnosis::unmatched_receives(&pending, program)),
        open_epoch(world),
        checked::leaks(world),
    ];
    reports.into_iter().flatten().collect()
}

/// Things that ranks still hold, by the call that made them.
#[derive(Default)]
pub(super) struct Census(BTreeMap<(usize, &'static str), Vec<usize>>);

impl Census {
    pub(super) fn add(&mut self, rank: usize, call: Call) {
        self.0.entry((call.site, call.name)).or_default().push(rank);
    }

    pub(super) fn total(&self) -> usize {
        self.0.values().map(Vec::len).sum()
    }

    pub(super) fn show(&self, report: &mut Report) {
        for (&(site, name), holders) in self.0.iter().take(PLACES_SHOWN) {
            let ranks: Ranks = holders.iter().copied().collect();
            let how_many = match holders.len() {
                1 => "it".to_owned(),
                count => format!("{count} of them"),
            };
            report.mark(
                origin(Call { name, site }),
                name,
                format!("{ranks} made {how_many} with {name}"),
            );
        }
        if self.0.len() > PLACES_SHOWN {
            report.note(format!(
                "the rest come from {}",
                counted(self.0.len() - PLACES_SHOWN, "other place")
            ));
        }
    }
}

fn open_requests(world: &World) -> Option<Report> {
    let mut census = Census::default();
    for rank in 0..world.size() {
        let Some(tables) = local::of(rank).existing_tables() else { continue };
        let requests = tables.requests.borrow();
        let open = requests.iter().filter(|(_, request)| request.is_active());
        open.for_each(|(_, request)| census.add(rank, request.origin.into()));
    }
    let mut report = Report::warning(match census.total() {
        0 => return None,
        1 => "a request was never completed".to_owned(),
        count => format!("{count} requests were never completed"),
    });
    census.show(&mut report);
    report.help(
        "complete each request with MPI_Wait or MPI_Test before MPI_Finalize: \
         until then its buffer is in use, and its data may not have moved",
    );
    Some(report)
}

fn open_epoch(world: &World) -> Option<Report> {
    (0..world.size()).find_map(|rank| {
        let objects = local::of(rank).existing_tables()?.objects.borrow();
        let (call, error) = objects.iter().find_map(|(_, entry)| {
            Some((Call::from(entry.origin), entry.object::<Window>()?.check_closed().err()?))
        })?;
        let mut report = Report::warning(format!("rank {rank} called MPI_Finalize, but {error}"));
        report.mark(origin(call), call.name, format!("the window comes from this {}", call.name));
        error.hint().into_iter().for_each(|hint| report.help(hint));
        Some(report)
    })
}
