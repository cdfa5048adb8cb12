//! `--check`: runs the program once for each way in which it can turn out.
//!
//! Each run is a process of its own, told which options to pick and telling which it met. The first
//! one has the user's output; that of the others is seen only if they fail.

mod frontier;
mod input;
mod runner;
mod verdict;

use std::error::Error;
use std::process::{Command, ExitCode};
use std::time::{Duration, Instant};

use smpi_setup::{CheckRun, Launch};

use crate::interruption;
use frontier::Frontier;
use runner::Runner;
use verdict::{Limit, Progress, Tally};

const DEFAULT_SECONDS: f64 = 10.0;
/// A run is taken to hang once it has lasted this many times as long as any before it.
const PATIENCE: u32 = 50;
const LEAST_PATIENCE: Duration = Duration::from_secs(10);

/// What the flags ask of the checker.
#[derive(Default)]
pub(crate) struct Wish {
    pub(crate) is_on: bool,
    pub(crate) seconds: Option<f64>,
    pub(crate) runs: Option<usize>,
    /// One run to make again, in place of the search.
    pub(crate) replay: Option<CheckRun>,
}

impl Wish {
    /// A budget is asked for only to have a search.
    pub(crate) fn wants_search(&self) -> bool {
        self.replay.is_none() && (self.is_on || self.seconds.is_some() || self.runs.is_some())
    }

    /// A budget of runs lifts the default one of time.
    fn limit_reached(&self, tally: &Tally, elapsed: Duration) -> Option<Limit> {
        let seconds = self.seconds.or(self.runs.is_none().then_some(DEFAULT_SECONDS));
        let time = seconds.filter(|&seconds| {
            tally.started >= Frontier::MODES && elapsed.as_secs_f64() >= seconds
        });
        let runs = self.runs.filter(|&runs| tally.started >= runs);
        interruption::signal()
            .map(|_| Limit::Interruption)
            .or(runs.map(Limit::Runs))
            .or(time.map(Limit::Seconds))
    }
}

/// The launch of one run. The host's speed would make two runs differ, so computation is free.
pub(crate) fn launch_of(launch: &Launch, run: &CheckRun) -> Launch {
    let mut launch = Launch { check: Some(run.clone()), quiet: true, ..launch.clone() };
    launch.set("smpi/simulate-computation", "no");
    if !run.is_buffered {
        launch.set("smpi/barrier-collectives", "yes");
    }
    launch
}

pub(crate) fn explore(
    command: Command,
    launch: &Launch,
    wish: &Wish,
) -> Result<ExitCode, Box<dyn Error>> {
    interruption::catch()?;
    let (mut runner, mut frontier, mut tally) =
        (Runner::new(command)?, Frontier::new(), Tally::default());
    let (began, mut progress, mut longest) =
        (Instant::now(), Progress::new(launch.quiet), Duration::ZERO);
    let limit = loop {
        let Some(run) = frontier.pop() else {
            break frontier.has_overflowed.then_some(Limit::Memory);
        };
        if let Some(limit) = wish.limit_reached(&tally, began.elapsed()) {
            break Some(limit);
        }
        let (is_first, start) = (tally.started == 0, Instant::now());
        let patience = (!is_first).then_some(LEAST_PATIENCE.max(longest * PATIENCE));
        let ending = runner
            .run(launch_of(launch, &run), patience, || progress.show(&tally, frontier.len() + 1))?;
        longest = longest.max(start.elapsed());
        if interruption::signal().is_some() {
            break Some(Limit::Interruption);
        }
        tally.started += 1;
        if ending.status != 0 {
            let last_words = runner.last_words(&ending)?;
            // The files that earlier runs have left may be all that is wrong.
            if !is_first
                && runner.run(launch_of(launch, &CheckRun::USUAL), patience, || ())?.status != 0
            {
                break Some(
                    interruption::signal().map_or(Limit::Leftovers, |_| Limit::Interruption),
                );
            }
            progress.clear();
            verdict::failure(&run, &ending, &tally, &last_words);
            return Ok(ExitCode::from(ending.status));
        }
        let record = ending.record.unwrap_or_default();
        tally.count(&run, &record);
        frontier.extend(&run, &record.decisions);
    };
    progress.clear();
    verdict::success(&tally, limit);
    drop(runner);
    interruption::die_if_interrupted();
    Ok(ExitCode::SUCCESS)
}
