use std::fmt::{self, Write};
use std::io;
use std::path::{Path, PathBuf};

/// The characters of a line that an error shows.
const EXCERPT_CHARS: usize = 160;
/// Causes quote users' words, which can be of any length.
const CAUSE_CHARS: usize = 2000;

/// What is wrong with a user's input, and where. It prints as
///
/// ```text
/// cluster.xml:8: <link> has no attribute "latence"
///     8 | <link id="wire" bandwidth="1GBps" latence="5us"/>
///   hint: did you mean "latency"?
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    cause: String,
    file: Option<PathBuf>,
    line: Option<usize>,
    excerpt: Option<String>,
    hint: Option<String>,
}

impl InputError {
    pub fn new(cause: impl fmt::Display) -> Self {
        let cause = printable(&cause.to_string(), CAUSE_CHARS);
        Self(Box::new(Details { cause, ..Details::default() }))
    }

    /// A file on which `action` ("read", "write") failed.
    pub fn io(action: &str, file: impl AsRef<Path>, error: &io::Error) -> Self {
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default().to_lowercase();
        Self::new(format!("cannot {action} the file: {reason}")).in_file(file)
    }

    pub fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.0.file = Some(file.as_ref().to_owned());
        self
    }

    /// Lines count from 1.
    pub fn at_line(mut self, line: usize) -> Self {
        self.0.line = Some(line);
        self
    }

    pub fn with_excerpt(mut self, text: &str) -> Self {
        self.0.excerpt = Some(printable(text.trim(), EXCERPT_CHARS)).filter(|e| !e.is_empty());
        self
    }

    pub fn with_hint(mut self, hint: impl fmt::Display) -> Self {
        self.0.hint = Some(printable(&hint.to_string(), CAUSE_CHARS));
        self
    }

    /// Hints at the candidate nearest to `name`, if there is one.
    pub fn suggesting<S: AsRef<str>>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = S>,
    ) -> Self {
        match crate::nearest(name, candidates) {
            Some(near) => self.with_hint(format!("did you mean \"{}\"?", near.as_ref())),
            None => self,
        }
    }

    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }
}

/// Cuts `text` short and keeps its control characters away from the terminal.
fn printable(text: &str, most: usize) -> String {
    let mut chars = text.chars().map(|c| match c {
        '\t' => ' ',
        c if c.is_control() && c != '\n' => char::REPLACEMENT_CHARACTER,
        c => c,
    });
    let mut shown: String = chars.by_ref().take(most).collect();
    if chars.next().is_some() {
        shown.push('…');
    }
    shown
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Details { cause, file, line, excerpt, hint } = &*self.0;
        match (file, line) {
            (Some(file), Some(line)) => write!(f, "{}:{line}: ", file.display())?,
            (Some(file), None) => write!(f, "{}: ", file.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(cause)?;
        if let Some(excerpt) = excerpt {
            f.write_char('\n')?;
            write!(f, "{:>5} | {excerpt}", line.map(|n| n.to_string()).unwrap_or_default())?;
        }
        if let Some(hint) = hint {
            write!(f, "\n  hint: {hint}")?;
        }
        Ok(())
    }
}

impl std::error::Error for InputError {}
