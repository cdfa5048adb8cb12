//! What the checker says while it works, and at the end.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use smpi_diagnosis::counted;
use smpi_setup::{CheckRun, RunRecord};

use super::runner::Ending;

#[derive(Default)]
pub(super) struct Tally {
    pub(super) started: usize,
    /// The runs that reached their end.
    buffered: usize,
    unbuffered: usize,
    has_diverged: bool,
}

impl Tally {
    pub(super) fn count(&mut self, run: &CheckRun, record: &RunRecord) {
        *if run.is_buffered { &mut self.buffered } else { &mut self.unbuffered } +=
            usize::from(!record.is_redundant);
        self.has_diverged |= record.has_diverged;
    }

    fn explored(&self) -> usize {
        self.buffered + self.unbuffered
    }
}

/// Why runs were left out.
#[derive(Clone, Copy)]
pub(super) enum Limit {
    Seconds(f64),
    Runs(usize),
    Memory,
    Interruption,
    /// The first run no longer succeeds.
    Leftovers,
}

pub(super) fn success(tally: &Tally, limit: Option<Limit>) {
    let Tally { buffered, unbuffered, .. } = tally;
    let runs = format!(
        "{} ({buffered} with buffering, {unbuffered} without)",
        counted(tally.explored(), "run")
    );
    let shortfall = match limit {
        Some(Limit::Seconds(seconds)) => {
            format!("the budget of {seconds} s is spent; --check-time gives more")
        }
        Some(Limit::Runs(runs)) => {
            format!("the budget of {} is spent; --check-runs gives more", counted(runs, "run"))
        }
        Some(Limit::Memory) => "there are too many to list".to_owned(),
        Some(Limit::Leftovers) => {
            "the program fails when it is run a second time, perhaps on the files that it left"
                .to_owned()
        }
        Some(Limit::Interruption) => "the search was interrupted".to_owned(),
        None if tally.has_diverged => {
            "the program does not repeat itself, as if it drew a new random seed each time"
                .to_owned()
        }
        None => return eprintln!("smpirun: no mistake in {runs}; that is all of them"),
    };
    eprintln!("smpirun: no mistake in {runs}; that is not all of them: {shortfall}");
}

pub(super) fn failure(run: &CheckRun, ending: &Ending, tally: &Tally, last_words: &[u8]) {
    // There is nowhere to tell of a failure to write there.
    let _ = io::stderr().write_all(last_words);
    if ending.was_shown && ending.record.is_none() {
        // It could not even start, and has said why.
        return;
    }
    let what = match ending.stopped_after {
        Some(time) => {
            format!("had not ended after {} s, far longer than the others", time.as_secs())
        }
        None => "fails".to_owned(),
    };
    eprintln!(
        "smpirun: run {} {what}; the search stops there. To make that run again (add -gdb \
         to debug it):",
        tally.explored() + 1
    );
    eprintln!("  {}", replay_command(run));
}

fn replay_command(run: &CheckRun) -> String {
    let mut words: Vec<_> =
        env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    if let Some(place) =
        words.iter().take_while(|word| *word != "--").position(|word| word == "--check")
    {
        words.remove(place);
    }
    words.insert(1, format!("--check-replay={run}"));
    Vec::from_iter(words.iter().map(|word| quoted(word))).join(" ")
}

fn quoted(word: &str) -> String {
    let is_plain =
        |character: char| character.is_ascii_alphanumeric() || "_-+=:,./@%".contains(character);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// A line that rewrites itself on a terminal, and a new one now and then elsewhere.
pub(super) struct Progress {
    is_quiet: bool,
    is_on_terminal: bool,
    is_shown: bool,
    last: Instant,
}

impl Progress {
    pub(super) fn new(is_quiet: bool) -> Self {
        Self {
            is_quiet,
            is_on_terminal: io::stderr().is_terminal(),
            is_shown: false,
            last: Instant::now(),
        }
    }

    pub(super) fn show(&mut self, tally: &Tally, waiting: usize) {
        let interval = Duration::from_millis(if self.is_on_terminal { 200 } else { 5000 });
        if self.is_quiet || self.last.elapsed() < interval {
            return;
        }
        self.clear();
        let line = format!(
            "smpirun: {} explored, and at least {waiting} to go",
            counted(tally.explored(), "run")
        );
        eprint!("{line}{}", if self.is_on_terminal { "" } else { "\n" });
        (self.last, self.is_shown) = (Instant::now(), self.is_on_terminal);
    }

    pub(super) fn clear(&mut self) {
        if std::mem::take(&mut self.is_shown) {
            eprint!("\r\x1b[K");
        }
    }
}
