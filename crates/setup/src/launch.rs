//! What `smpirun` was told, on its way to the library.

use std::env;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use smpi_input::InputError;

use crate::{CheckRun, Explorer, SettingError, Settings};

/// The most ranks that a run may have.
pub const MAX_RANKS: usize = 1 << 24;

/// The default is one rank on the built-in platform.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Launch {
    /// By default, one for each slot.
    pub ranks: Option<usize>,
    /// A file, or the name of a built-in cluster.
    pub platform: Option<PathBuf>,
    pub hostfile: Option<PathBuf>,
    /// Replaces the slots by this many on each of their hosts.
    pub ranks_per_host: Option<usize>,
    /// Of the links of a built-in cluster.
    pub bandwidth: Option<f64>,
    pub latency: Option<f64>,
    /// Keys and values, in the order given.
    pub settings: Vec<(String, String)>,
    /// What followed each `--log=`.
    pub log: Vec<String>,
    /// Log the host of each rank.
    pub map: bool,
    /// Leave out the closing line.
    pub quiet: bool,
    /// Report the dearest allocations and bursts of computation.
    pub analyze: bool,
    /// Where to write a Perfetto trace.
    pub perfetto: Option<PathBuf>,
    /// Where to write the report for the browser, and the summary for scripts.
    pub report: Option<PathBuf>,
    pub summary: Option<PathBuf>,
    /// The run of the checker that this is.
    pub check: Option<CheckRun>,
    pub explorer: Option<Explorer>,
    /// Traces to run in place of a program.
    pub replay: Vec<Job>,
}

/// A trace to replay.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Job {
    /// The list of its files, or its one file.
    pub trace: PathBuf,
    /// By default it takes the launch's next slots.
    pub hostfile: Option<PathBuf>,
    pub start: f64,
}

impl Launch {
    /// The environment variable that carries a launch.
    pub const VARIABLE: &str = "SMPI_LAUNCH";

    /// The launch that started this process, or the default if it was started alone.
    pub fn from_env() -> Result<Launch, InputError> {
        let Some(text) = env::var_os(Self::VARIABLE) else { return Ok(Launch::default()) };
        serde_json::from_slice(text.as_encoded_bytes()).map_err(|error| {
            InputError::new(format!("cannot read {}: {error}", Self::VARIABLE))
                .with_hint("smpirun and libsmpi.so must be of the same version")
        })
    }

    /// The value of [`Self::VARIABLE`].
    pub fn to_env(&self) -> Result<String, InputError> {
        serde_json::to_string(self).map_err(InputError::new)
    }

    pub fn with_ranks(ranks: usize) -> Launch {
        Launch { ranks: Some(ranks), ..Launch::default() }
    }

    /// Turns off every output but the program's own.
    pub fn leave_no_traces(&mut self) {
        (self.perfetto, self.report, self.summary) = (None, None, None);
        (self.map, self.analyze) = (false, false);
        self.set("tracing", "no");
    }

    pub fn set(&mut self, key: &str, value: &str) {
        self.settings.push((key.to_owned(), value.to_owned()));
    }

    /// Adds what follows `--cfg=`: `NAME:VALUE` pairs between blanks or commas.
    pub fn configure(&mut self, word: &str) -> Result<(), SettingError> {
        for pair in crate::settings::pairs(word) {
            let (key, value) = pair?;
            self.set(key, value);
        }
        Ok(())
    }

    /// The settings of the command line, before a platform adds its own.
    pub fn given_settings(&self) -> Result<Settings, SettingError> {
        let mut settings = Settings::default();
        self.settings.iter().try_for_each(|(key, value)| settings.set(key, value))?;
        Ok(settings)
    }
}
