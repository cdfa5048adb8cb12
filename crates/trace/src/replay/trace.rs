//! The files of a trace, and each rank's way through its lines.

use std::cell::Cell;
use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use smpi_input::{InputError, LineReader};
use smpi_setup::MAX_RANKS;
use tracing::warn;

use super::spool::Spool;
use super::text;

pub(super) enum Trace {
    FilePerRank { paths: Vec<PathBuf>, has_warned: Cell<bool> },
    OneFile { path: PathBuf, spool: Spool },
}

impl Trace {
    /// `path` is a list of files, or itself the file that holds all ranks.
    pub(super) fn open(path: &Path) -> Result<Trace, InputError> {
        let mut reader = first_line(path)?;
        if is_action(text::content(reader.line())) && find(path, reader.line().trim()).is_none() {
            return Ok(Trace::OneFile { path: path.to_owned(), spool: Spool::fill(reader)? });
        }
        let mut paths = vec![listed(&reader)?];
        while text::advance(&mut reader)? {
            if paths.len() == MAX_RANKS {
                return Err(reader.error(format!("a trace has at most {MAX_RANKS} ranks")));
            }
            paths.push(listed(&reader)?);
        }
        // A list may also name the one file once for each rank.
        if paths.iter().all(|path| *path == paths[0]) {
            let path = paths.swap_remove(0);
            return Ok(Trace::OneFile { spool: Spool::fill(first_line(&path)?)?, path });
        }
        Ok(Trace::FilePerRank { paths, has_warned: Cell::new(false) })
    }

    pub(super) fn ranks(&self) -> usize {
        match self {
            Trace::FilePerRank { paths, .. } => paths.len(),
            Trace::OneFile { spool, .. } => spool.ranks(),
        }
    }

    pub(super) fn path(&self, rank: usize) -> &Path {
        match self {
            Trace::FilePerRank { paths, .. } => &paths[rank],
            Trace::OneFile { path, .. } => path,
        }
    }

    pub(super) fn lines(self: &Rc<Self>, rank: usize) -> Result<Lines, InputError> {
        let cursor = match **self {
            Trace::FilePerRank { .. } => Cursor::File(text::open(self.path(rank))?),
            Trace::OneFile { .. } => {
                Cursor::Spooled { block: String::new(), read: 0, next_block: 0 }
            }
        };
        Ok(Lines { trace: self.clone(), rank, cursor, action: 0..0, number: 0 })
    }
}

fn first_line(path: &Path) -> Result<LineReader, InputError> {
    let mut reader = text::open(path)?;
    if !text::advance(&mut reader)? {
        return Err(InputError::new("the trace is empty").in_file(path));
    }
    Ok(reader)
}

/// Whether a line starts with an integer and a word.
fn is_action(line: &str) -> bool {
    let (rank, rest) = text::first_word(line);
    rank.parse::<i64>().is_ok() && rest.starts_with(|c: char| c.is_ascii_alphabetic())
}

/// The file that the current line of a list names.
fn listed(list: &LineReader) -> Result<PathBuf, InputError> {
    let name = text::content(list.line());
    find(list.path(), name).ok_or_else(|| list.error(format!("{name}: no such file")))
}

/// Lists outlive the folders that they were written in. Tries the path as written, then from the
/// list's folder with fewer and fewer of its leading components; and each with `.gz` added.
fn find(list: &Path, name: &str) -> Option<PathBuf> {
    let (name, folder) = (Path::new(name), list.parent()?);
    let tail = |skipped| folder.join(name.components().skip(skipped).collect::<PathBuf>());
    let places = [name.to_owned()].into_iter().chain((0..name.components().count()).map(tail));
    let mut candidates = places.flat_map(|path| [path.clone(), path.with_added_extension("gz")]);
    candidates.find(|path| path.exists() && !path.is_dir())
}

/// One rank's lines, read as they are needed.
pub(super) struct Lines {
    trace: Rc<Trace>,
    rank: usize,
    cursor: Cursor,
    /// Where the current line is in the cursor's text, less its rank.
    action: Range<usize>,
    number: usize,
}

enum Cursor {
    File(LineReader),
    Spooled { block: String, read: usize, next_block: usize },
}

impl Lines {
    /// Moves to the rank's next line, if it has one.
    #[inline]
    pub(super) fn advance(&mut self) -> Result<bool, InputError> {
        match (&mut self.cursor, &*self.trace) {
            (Cursor::File(reader), Trace::FilePerRank { has_warned, .. }) => {
                while text::advance(reader)? {
                    let (owner, start) = text::owner(reader)?;
                    if owner == self.rank {
                        self.action = start..reader.line().len();
                        self.number = reader.line_number();
                        return Ok(true);
                    }
                    if !has_warned.replace(true) {
                        let cause = format!("lines of other ranks than {} are skipped", self.rank);
                        warn!(target: "smpi_replay", "{}", reader.error(cause));
                    }
                }
                if self.number == 0 && !has_warned.replace(true) {
                    let (path, rank) = (reader.path().display(), self.rank);
                    warn!(target: "smpi_replay", "{path}: the file has no line of rank {rank}");
                }
                Ok(false)
            }
            (Cursor::Spooled { block, read, next_block }, Trace::OneFile { spool, .. }) => {
                if *read == block.len() {
                    let Some(next) = spool.block(self.rank, *next_block)? else { return Ok(false) };
                    (*block, *read, *next_block) = (next, 0, *next_block + 1);
                }
                let line = block[*read..].split('\n').next().unwrap_or_default();
                let (number, action) = text::first_word(line);
                let end = *read + line.len();
                (self.action, *read) = (end - action.len()..end, end + 1);
                self.number = number.parse().unwrap_or_default();
                Ok(true)
            }
            _ => unreachable!("a cursor is of its trace's kind"),
        }
    }

    /// The current line, without its rank or comment.
    #[inline]
    pub(super) fn action(&self) -> &str {
        let text = match &self.cursor {
            Cursor::File(reader) => reader.line(),
            Cursor::Spooled { block, .. } => block,
        };
        text::content(text.get(self.action.clone()).unwrap_or_default())
    }

    /// Counted from 1, in the file as it was saved.
    #[inline]
    pub(super) fn number(&self) -> usize {
        self.number
    }

    /// An error that shows the current line.
    #[cold]
    pub(super) fn error(&self, cause: impl Display) -> InputError {
        let excerpt = format!("{} {}", self.rank, self.action());
        let error = InputError::new(cause).in_file(self.trace.path(self.rank));
        error.at_line(self.number).with_excerpt(&excerpt)
    }
}
