//! What `smpirun --check` asks of one run of the program, and what it learns from it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::{fs, io};

use serde::{Deserialize, Serialize};

/// One way for a program to run. It is written `unbuffered,3:1,7:2`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct CheckRun {
    /// Whether a small send returns before its receive, and a collective before all have come.
    pub is_buffered: bool,
    /// The number of each decision that does not take its first option, and the option. Ascending.
    pub picks: Vec<(usize, usize)>,
}

/// Where a run answers to the `smpirun` that explores.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Explorer {
    pub record: PathBuf,
    /// Standard error may be a file that is shown later.
    pub wants_colour: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "(usize, bool)", into = "(usize, bool)")]
pub struct Decision {
    pub options: usize,
    /// Whether the run has shown that one more, numbered `options`, is worth trying.
    pub has_further_option: bool,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct RunRecord {
    pub decisions: Vec<Decision>,
    /// It was cut short, as it could only repeat another.
    pub is_redundant: bool,
    /// It did not meet the decisions that its picks name.
    pub has_diverged: bool,
    /// Where its first report begins in standard error, if that is a file.
    pub report_offset: Option<u64>,
}

impl CheckRun {
    /// The one that is nearest to a run without the checker.
    pub const USUAL: Self = Self { is_buffered: true, picks: Vec::new() };
}

impl RunRecord {
    pub fn save(&self, path: &Path) -> io::Result<()> {
        fs::write(path, serde_json::to_vec(self)?)
    }

    /// `None` if the run has left none, or only part of one.
    pub fn take(path: &Path) -> Option<Self> {
        let text = fs::read(path).ok()?;
        fs::remove_file(path).ok()?;
        serde_json::from_slice(&text).ok()
    }
}

impl From<(usize, bool)> for Decision {
    fn from((options, has_further_option): (usize, bool)) -> Self {
        Self { options, has_further_option }
    }
}

impl From<Decision> for (usize, bool) {
    fn from(decision: Decision) -> Self {
        (decision.options, decision.has_further_option)
    }
}

impl fmt::Display for CheckRun {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(if self.is_buffered { "buffered" } else { "unbuffered" })?;
        self.picks
            .iter()
            .try_for_each(|(decision, option)| write!(formatter, ",{decision}:{option}"))
    }
}

impl FromStr for CheckRun {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let pick = |word: &str| {
            let (decision, option) = word.split_once(':')?;
            Some((decision.parse().ok()?, option.parse().ok()?))
        };
        let mut words = text.split(',');
        let mode = words.next().filter(|mode| ["buffered", "unbuffered"].contains(mode));
        let run = mode
            .zip(words.map(pick).collect())
            .map(|(mode, picks)| Self { is_buffered: mode == "buffered", picks });
        run.ok_or_else(|| "expected a run as --check names it, such as unbuffered,3:1".to_owned())
    }
}
