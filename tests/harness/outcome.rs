//! What a command did, and assertions that show all of it when they fail.

use std::fmt;
use std::os::unix::process::ExitStatusExt;
use std::process::Output;

/// The status of `timeout` when it has ended the command.
const TIMED_OUT: i32 = 124;

#[derive(Clone)]
pub struct Outcome {
    line: String,
    /// As a shell gives it: 128 + s after signal s.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    #[track_caller]
    pub(crate) fn new(line: &str, output: &Output) -> Outcome {
        let signalled = || 128 + output.status.signal().unwrap_or_default();
        let outcome = Outcome {
            line: line.to_owned(),
            status: output.status.code().unwrap_or_else(signalled),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        };
        assert!(outcome.status != TIMED_OUT, "expected the command to end\n{outcome}");
        assert!(!outcome.stderr.contains("panicked at"), "expected no panic\n{outcome}");
        outcome
    }

    #[track_caller]
    fn expect(self, holds: impl FnOnce(&Self) -> bool, expected: fmt::Arguments) -> Self {
        assert!(holds(&self), "expected {expected}\n{self}");
        self
    }

    #[track_caller]
    pub fn succeeds(self) -> Self {
        self.exits_with(0)
    }

    #[track_caller]
    pub fn fails(self) -> Self {
        self.expect(|it| it.status != 0, format_args!("a failure"))
    }

    #[track_caller]
    pub fn exits_with(self, status: i32) -> Self {
        self.expect(|it| it.status == status, format_args!("status {status}"))
    }

    /// Standard output contains `text`.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        self.expect(|it| it.stdout.contains(text), format_args!("{text:?} on standard output"))
    }

    /// Standard output is exactly these lines, in any order.
    #[track_caller]
    pub fn prints_lines(self, lines: &[&str]) -> Self {
        let (mut found, mut expected) = (Vec::from_iter(self.stdout.lines()), lines.to_vec());
        found.sort_unstable();
        expected.sort_unstable();
        assert!(found == expected, "expected the lines {lines:#?}\n{self}");
        self
    }

    /// Standard error contains `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        self.expect(|it| it.stderr.contains(text), format_args!("{text:?} on standard error"))
    }

    #[track_caller]
    pub fn never_says(self, text: &str) -> Self {
        self.expect(|it| !it.stderr.contains(text), format_args!("no {text:?} on standard error"))
    }

    /// The number that follows `label` on standard output, or else on standard error.
    #[track_caller]
    pub fn number_after(&self, label: &str) -> f64 {
        let rest = self.stdout.split_once(label).or_else(|| self.stderr.split_once(label));
        let word = rest.and_then(|(_, rest)| rest.split_whitespace().next());
        let number = word.and_then(|word| word.trim_end_matches([',', '.', ';']).parse().ok());
        number.unwrap_or_else(|| panic!("expected a number after {label:?}\n{self}"))
    }

    /// What `--cfg=smpi/display-timing:yes` logs: six significant digits.
    #[track_caller]
    pub fn simulated_time(&self) -> f64 {
        self.number_after("Simulated time:")
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Outcome { line, status, stdout, stderr } = self;
        write!(f, "$ {line}\n--- status {status}\n--- stdout\n{stdout}--- stderr\n{stderr}")
    }
}

/// Asserts that two figures agree within a relative tolerance.
#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    let is_close = (found - expected).abs() <= tolerance * expected.abs();
    assert!(is_close, "found {found:e}, expected {expected:e} within {tolerance:e}");
}
