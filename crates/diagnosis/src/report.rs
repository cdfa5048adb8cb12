//! What there is to say about one mistake.

use smpi_mpi::observer::Place;

/// A place in the program, and then the calls that led there. Empty if nothing is known.
pub type Trail = Vec<Place>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// Words attached to a line of source.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mark {
    pub(crate) trail: Trail,
    /// What to underline. If the line does not hold it, all of the line is.
    pub(crate) word: &'static str,
    pub(crate) text: String,
    /// False for a line that only helps to understand.
    pub(crate) is_culprit: bool,
}

/// Displays as plain text, in the manner of rustc.
#[derive(Clone, Debug)]
pub struct Report {
    pub severity: Severity,
    pub title: String,
    /// An MPI error class.
    pub code: Option<&'static str>,
    pub(crate) marks: Vec<Mark>,
    pub(crate) notes: Vec<String>,
    pub(crate) helps: Vec<String>,
}

impl Report {
    pub fn new(severity: Severity, title: impl Into<String>) -> Self {
        let (code, marks, notes, helps) = Default::default();
        Self { severity, title: title.into(), code, marks, notes, helps }
    }

    pub fn error(title: impl Into<String>) -> Self {
        Self::new(Severity::Error, title)
    }

    pub fn warning(title: impl Into<String>) -> Self {
        Self::new(Severity::Warning, title)
    }

    /// Points at `word` on a line that is at fault.
    pub fn mark(&mut self, trail: Trail, word: &'static str, text: impl Into<String>) {
        add_once(&mut self.marks, Mark { trail, word, text: text.into(), is_culprit: true });
    }

    /// Points at a line that has a part in the mistake.
    pub fn mention(&mut self, trail: Trail, word: &'static str, text: impl Into<String>) {
        add_once(&mut self.marks, Mark { trail, word, text: text.into(), is_culprit: false });
    }

    pub fn note(&mut self, text: impl Into<String>) {
        add_once(&mut self.notes, text.into());
    }

    pub fn help(&mut self, text: impl Into<String>) {
        add_once(&mut self.helps, text.into());
    }
}

impl std::error::Error for Report {}

fn add_once<T: PartialEq>(items: &mut Vec<T>, item: T) {
    if !items.contains(&item) {
        items.push(item);
    }
}
