//! Starts one run, and waits for its end.

use std::error::Error;
use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{io, thread};

use rustix::process::{Pid, Signal, kill_process};
use smpi_input::InputError;
use smpi_setup::{Explorer, Launch, RunRecord};
use tempfile::TempDir;

use super::input::Input;
use crate::interruption;

/// What a run wrote just before its report often belongs to it, as the text of an assertion does.
const LINES_BEFORE_REPORT: usize = 5;
/// The time that a run gets to say where it stands.
const GRACE: Duration = Duration::from_secs(10);

pub(super) struct Runner {
    command: Command,
    input: Input,
    folder: TempDir,
}

pub(super) struct Ending {
    /// As a shell gives it.
    pub(super) status: u8,
    pub(super) record: Option<RunRecord>,
    pub(super) was_shown: bool,
    /// How long it had lasted when it was taken to hang.
    pub(super) stopped_after: Option<Duration>,
}

impl Runner {
    pub(super) fn new(command: Command) -> Result<Self, InputError> {
        let folder = tempfile::Builder::new().prefix("smpi-check-").tempdir();
        let folder =
            folder.map_err(|error| InputError::io("write", std::env::temp_dir(), &error))?;
        Ok(Self { command, input: Input::default(), folder })
    }

    fn errors(&self) -> PathBuf {
        self.folder.path().join("stderr")
    }

    /// The first run has no `patience` to outlast, and is the one that is shown and traced.
    /// `meanwhile` is called now and then during the others.
    pub(super) fn run(
        &mut self,
        mut launch: Launch,
        patience: Option<Duration>,
        meanwhile: impl FnMut(),
    ) -> Result<Ending, Box<dyn Error>> {
        let record = std::path::absolute(self.folder.path().join("record"))?;
        launch.explorer =
            Some(Explorer { record: record.clone(), wants_colour: smpi_diagnosis::wants_colour() });
        if patience.is_some() {
            launch.leave_no_traces();
            let errors = File::create(self.errors())?;
            self.command.stdout(Stdio::null()).stderr(errors);
        }
        let child = crate::describe(&mut self.command, &launch)?.stdin(Stdio::piped()).spawn();
        let mut child =
            child.map_err(|error| InputError::io("run", self.command.get_program(), &error))?;
        child.stdin.take().into_iter().for_each(|pipe| self.input.feed(pipe));
        let (status, has_hung) = wait(&mut child, patience, meanwhile)?;
        let status = status.code().unwrap_or_else(|| 128 + status.signal().unwrap_or(0)) as u8;
        Ok(Ending {
            status: status.max(has_hung.into()),
            record: RunRecord::take(&record),
            was_shown: patience.is_none(),
            stopped_after: patience.filter(|_| has_hung),
        })
    }

    /// The end of what a run that was not shown has written to standard error.
    pub(super) fn last_words(&self, ending: &Ending) -> io::Result<Vec<u8>> {
        if ending.was_shown {
            return Ok(Vec::new());
        }
        let mut text = fs::read(self.errors())?;
        let report = ending.record.as_ref().and_then(|record| record.report_offset).unwrap_or(0);
        let before = text.iter().take(report as usize).enumerate().rev();
        let start = before.filter(|&(_, &byte)| byte == b'\n').nth(LINES_BEFORE_REPORT);
        Ok(text.split_off(start.map_or(0, |(end, _)| end + 1)))
    }
}

/// Also tells whether the child had to be stopped for outlasting `patience`.
fn wait(
    child: &mut Child,
    patience: Option<Duration>,
    mut meanwhile: impl FnMut(),
) -> io::Result<(ExitStatus, bool)> {
    let (began, mut has_hung, mut is_stopping) = (Instant::now(), false, false);
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok((status, has_hung));
        }
        let overtime = patience.and_then(|patience| began.elapsed().checked_sub(patience));
        if !is_stopping && (overtime.is_some() || interruption::signal().is_some()) {
            (is_stopping, has_hung) = (true, overtime.is_some());
            let signal =
                interruption::signal().and_then(Signal::from_named_raw).unwrap_or(Signal::TERM);
            kill_process(Pid::from_child(child), signal)?;
        } else if overtime.is_some_and(|overtime| overtime > GRACE) {
            child.kill()?;
        }
        if patience.is_some() {
            meanwhile();
        }
        thread::sleep(
            (began.elapsed() / 16).clamp(Duration::from_micros(100), Duration::from_millis(50)),
        );
    }
}
