//! Where the time of a run went: a summary for scripts, and a report for the browser.
//!
//! `follower` turns events into spans of activity and feeds `path`, `tally` and `history`, none of
//! which grows with the length of the run. At the end `summary` and `page` write them out.

#![forbid(unsafe_code)]

mod activity;
mod follower;
mod grid;
mod history;
mod links;
mod page;
mod path;
mod sites;
mod summary;
mod tally;

use std::io;
use std::path::{Path, PathBuf};
use std::rc::{Rc, Weak};

use smpi_input::{InputError, OutputFile};
use smpi_mpi::observer::Locate;
use smpi_mpi::{Event, Observer, World};
use smpi_setup::Launch;

use follower::Follower;
use history::History;
use summary::Summary;

/// Has the world write the report and the summary that its launch asks for, if any.
pub fn observe(world: &Rc<World>, launch: &Launch, locate: Locate) -> Result<(), InputError> {
    let report = launch.report.as_deref().map(destination).transpose()?;
    let summary = launch.summary.as_deref().map(destination).transpose()?;
    if report.is_none() && summary.is_none() {
        return Ok(());
    }
    if report == summary {
        return Err(InputError::new("--report and --summary name the same file"));
    }
    world.add_observer(Box::new(Reporter {
        follower: Follower::new(world.size(), report.is_some().then(|| History::new(world))),
        world: Rc::downgrade(world),
        launch: launch.clone(),
        locate,
        wants_loads: world.settings().report_link_loads,
        report,
        summary,
    }));
    Ok(())
}

/// Refuses before the run a file that could not be written after it. The path is made absolute,
/// as the program may change its directory.
fn destination(path: &Path) -> Result<PathBuf, InputError> {
    // Opening a pipe now would tell its reader that nothing comes.
    let is_stream = path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
    if !is_stream {
        OutputFile::create(path)?;
    }
    std::path::absolute(path).map_err(|error| InputError::io("write", path, &error))
}

struct Reporter {
    follower: Follower,
    world: Weak<World>,
    launch: Launch,
    locate: Locate,
    wants_loads: bool,
    report: Option<PathBuf>,
    summary: Option<PathBuf>,
}

impl Observer for Reporter {
    fn observe(&mut self, date: f64, event: &Event) {
        // Another observer may have asked for the loads.
        if self.wants_loads || !matches!(event, Event::Load(_)) {
            self.follower.follow(date, event);
        }
    }

    fn wants_loads(&self) -> bool {
        self.wants_loads
    }

    fn finish(&mut self, date: f64) -> io::Result<()> {
        let world = self.world.upgrade().expect("the world closes its observers");
        let run = std::mem::take(&mut self.follower).close(date);
        let mut summary = Summary::new(&run, &world, &self.launch, self.locate);
        let save = |path: &Path, text| OutputFile::save(path, text).map_err(io::Error::other);
        let summarized = self
            .summary
            .as_deref()
            .map_or(Ok(()), |path| save(path, serde_json::to_string_pretty(&summary)? + "\n"));
        if let (Some(path), Some(history)) = (&self.report, &run.history) {
            summary.by_rank = None;
            save(path, page::render(&summary, &run, history, &world)?)?;
        }
        summarized
    }
}
