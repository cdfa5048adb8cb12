//! The typed settings of a run. `keys` maps each `--cfg` name onto them.

mod keys;
mod network;
mod tables;
mod values;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::Adjustments;

pub use keys::{COLLECTIVES, help};
pub use network::{Model, Network};
pub use tables::{Factor, Overhead};

/// Times are in seconds, sizes in bytes and speeds in flop/s. `keys` describes each field.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub network: Network,
    pub precision: f64,
    pub detached_threshold: usize,
    pub eager_threshold: usize,
    pub send_overhead: Overhead,
    pub isend_overhead: Overhead,
    pub receive_overhead: Overhead,

    pub test_time: f64,
    pub iprobe_time: f64,
    pub wtime_time: f64,
    pub init_time: f64,
    pub grow_injected_times: bool,
    pub iprobe_cpu_usage: f64,

    pub simulate_computation: bool,
    pub host_speed: f64,
    /// Infinite if the user gave a negative value.
    pub cpu_threshold: f64,
    pub adjustment_file: Option<PathBuf>,
    /// What that file holds, once the settings are part of a scenario.
    pub adjustments: Adjustments,
    pub shared_malloc: SharedMalloc,
    /// 0 when plain allocations are never folded.
    pub auto_shared_malloc_threshold: usize,

    pub barrier_collectives: bool,
    pub barrier_finalization: bool,
    pub collective_selector: String,
    /// Algorithm names as given, by the names in [`COLLECTIVES`].
    pub collective_algorithms: BTreeMap<String, String>,

    pub host_energy: bool,
    pub link_energy: bool,
    pub report_link_loads: bool,
    pub display_timing: bool,
    pub errors_are_fatal: bool,
    pub model_check: bool,
    /// Set only if the user gave one.
    pub stack_size: Option<usize>,
    pub memory_limit: Option<usize>,
    /// Where to look for the files that a platform names.
    pub search_path: Vec<PathBuf>,
    pub tracing: Tracing,

    /// The keys that were set, by their main name.
    given: BTreeSet<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SharedMalloc {
    Global,
    Local,
    Off,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tracing {
    pub enabled: bool,
    pub format: TraceFormat,
    pub file: Option<PathBuf>,
    pub computing: bool,
    pub sleeping: bool,
    pub one_file: bool,
    pub extended: bool,
    pub ranks: bool,
    pub internals: bool,
    pub sizes: bool,
    pub locations: bool,
    pub categories: bool,
    pub grouped: bool,
    pub platform: bool,
    pub loads: bool,
    pub decimals: usize,
    pub comment: String,
    pub comment_file: Option<PathBuf>,
}

impl Tracing {
    pub fn path(&self) -> &Path {
        self.file.as_deref().unwrap_or(Path::new("simgrid.trace"))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TraceFormat {
    #[default]
    Paje,
    TimeIndependent,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SettingError {
    #[error("unknown setting '{key}'; {}", suggestion(.nearest))]
    Unknown { key: String, nearest: Option<String> },
    #[error("{key} cannot be '{value}': {cause}")]
    Invalid { key: String, value: String, cause: String },
    #[error("invalid setting '{0}': expected NAME:VALUE, as in --cfg=smpi/host-speed:10Gf")]
    Malformed(String),
    #[error(
        "smpi/async-small-thresh ({eager}) must not exceed smpi/send-is-detached-thresh ({detached})"
    )]
    Thresholds { eager: usize, detached: usize },
}

fn suggestion(nearest: &Option<String>) -> String {
    match nearest {
        Some(name) => format!("did you mean '{name}'?"),
        None => "smpirun --help-cfg lists them".to_owned(),
    }
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            network: Network::of_model(Model::Smpi),
            precision: 1e-9,
            detached_threshold: 65536,
            eager_threshold: 0,
            send_overhead: Overhead::default(),
            isend_overhead: Overhead::default(),
            receive_overhead: Overhead::default(),
            test_time: 1e-4,
            iprobe_time: 1e-4,
            wtime_time: 1e-8,
            init_time: 0.0,
            grow_injected_times: true,
            iprobe_cpu_usage: 1.0,
            simulate_computation: true,
            host_speed: 20000.0,
            cpu_threshold: 1e-6,
            adjustment_file: None,
            adjustments: Adjustments::default(),
            shared_malloc: SharedMalloc::Global,
            auto_shared_malloc_threshold: 0,
            barrier_collectives: false,
            barrier_finalization: false,
            collective_selector: "default".to_owned(),
            collective_algorithms: BTreeMap::new(),
            host_energy: false,
            link_energy: false,
            report_link_loads: true,
            display_timing: false,
            errors_are_fatal: true,
            model_check: false,
            stack_size: None,
            memory_limit: None,
            search_path: Vec::new(),
            tracing: Tracing { ranks: true, decimals: 6, ..Tracing::default() },
            given: BTreeSet::new(),
        }
    }
}

impl Settings {
    /// Sets one key, by its name or an alias. The last value wins.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), SettingError> {
        let entry = keys::find(key)?;
        entry.apply(self, value).map_err(|cause| SettingError::Invalid {
            key: key.to_owned(),
            value: value.to_owned(),
            cause,
        })?;
        self.given.insert(entry.name);
        Ok(())
    }

    /// Applies what follows `--cfg=`: `NAME:VALUE` pairs between blanks or commas.
    pub fn configure(&mut self, word: &str) -> Result<(), SettingError> {
        pairs(word).try_for_each(|pair| pair.and_then(|(key, value)| self.set(key, value)))
    }

    pub(crate) fn knows(key: &str) -> bool {
        keys::find(key).is_ok()
    }

    /// Whether `key`, or one of its aliases, has been set.
    pub fn is_given(&self, key: &str) -> bool {
        keys::find(key).is_ok_and(|entry| self.given.contains(entry.name))
    }

    /// Checks the rules that span several keys.
    pub fn validate(&self) -> Result<(), SettingError> {
        let (eager, detached) = (self.eager_threshold, self.detached_threshold);
        if eager > detached {
            return Err(SettingError::Thresholds { eager, detached });
        }
        Ok(())
    }
}

/// A value runs up to the next `NAME:`, so that a path may hold blanks.
pub(crate) fn pairs(mut word: &str) -> impl Iterator<Item = Result<(&str, &str), SettingError>> {
    const SEPARATORS: [char; 4] = [' ', '\t', '\n', ','];
    std::iter::from_fn(move || {
        word = word.trim_matches(SEPARATORS);
        let mut pieces = word.split_inclusive(SEPARATORS);
        let first = pieces.next()?;
        let rest_of_value = pieces.take_while(|piece| !piece.contains(':'));
        let pair;
        (pair, word) = word.split_at(first.len() + rest_of_value.map(str::len).sum::<usize>());
        let pair = pair.trim_end_matches(SEPARATORS);
        Some(pair.split_once(':').ok_or_else(|| SettingError::Malformed(pair.to_owned())))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn configured(word: &str) -> Result<Settings, SettingError> {
        let mut settings = Settings::default();
        settings.configure(word).map(|()| settings)
    }

    #[test]
    fn a_value_may_hold_blanks_and_commas() {
        let found = pairs(" a:my files/x, y.csv ,b:0:1;2:3\tc: ").collect::<Result<Vec<_>, _>>();
        assert_eq!(found.unwrap(), [("a", "my files/x, y.csv"), ("b", "0:1;2:3"), ("c", "")]);
        assert_eq!(pairs("a b:1").next(), Some(Err(SettingError::Malformed("a".to_owned()))));
    }

    #[test]
    fn a_given_key_wins_over_the_model_in_either_order() {
        let before = configured("smpi/lat-factor:2 network/model:LV08").unwrap();
        let after = configured("network/model:LV08,network/latency-factor:2").unwrap();
        assert_eq!(before, after);
        assert_eq!(after.network.latency_factor.constant(), Some(2.0));
        assert_eq!(after.network.weight_s, 20537.0);
    }

    #[test]
    fn a_misspelt_key_gets_the_nearest_name() {
        let message = configured("smpi/host-sped:1Gf").unwrap_err().to_string();
        assert_eq!(message, "unknown setting 'smpi/host-sped'; did you mean 'smpi/host-speed'?");
    }

    #[test]
    fn values_that_would_break_the_clock_are_refused() {
        for word in [
            "precision/timing:0",
            "smpi/test:-1",
            "smpi/wtime:nan",
            "smpi/init:inf",
            "smpi/host-speed:0",
            "smpi/bw-factor:0:1;10:0",
            "smpi/os:0:1",
            "cpu/model:TI",
            "plugin:unheard_of",
        ] {
            assert!(matches!(configured(word), Err(SettingError::Invalid { .. })), "{word}");
        }
    }

    #[test]
    fn eager_messages_must_be_detached() {
        assert!(configured("smpi/async-small-thresh:65536").unwrap().validate().is_ok());
        assert!(configured("smpi/async-small-thresh:65537").unwrap().validate().is_err());
    }
}
