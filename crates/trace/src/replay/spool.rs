//! Sorts a file that holds all ranks' lines by rank, in one pass and in bounded memory.
//!
//! Ranks may be interleaved in any way, even one after the other, so reading on demand would have
//! to keep the whole file. Instead each rank's lines fill blocks, and full blocks go to a
//! temporary file.

use std::fmt::Write as _;
use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

use rustc_hash::FxHashMap;
use smpi_input::{InputError, LineReader};

use super::text;

const BLOCK_BYTES: usize = 16 << 10;

pub(super) struct Spool {
    file: Option<File>,
    ranks: Vec<Blocks>,
}

/// One rank's lines, each with its line number in the place of its rank.
#[derive(Default)]
struct Blocks {
    /// Offsets and lengths in the file.
    stored: Vec<(u64, usize)>,
    last: String,
}

impl Spool {
    /// Starts with the current line of `reader`.
    pub(super) fn fill(mut reader: LineReader) -> Result<Spool, InputError> {
        let mut spool = Spool { file: None, ranks: Vec::new() };
        let (mut ranks, mut end) = (FxHashMap::<usize, Blocks>::default(), 0);
        let mut highest = (0, reader.error("the trace has no rank 0"));
        loop {
            let (rank, action) = text::owner(&reader)?;
            if rank > highest.0 {
                highest = (rank, reader.error(format!("rank {rank} is out of range")));
            }
            let blocks = ranks.entry(rank).or_default();
            let (number, action) = (reader.line_number(), &reader.line()[action..]);
            if blocks.last.len() + action.len() > BLOCK_BYTES - 32 && !blocks.last.is_empty() {
                spool.store(blocks, &mut end).map_err(temporary_file_failed)?;
            }
            writeln!(blocks.last, "{number} {action}").ok();
            if !text::advance(&mut reader)? {
                break;
            }
        }
        for rank in 0..=highest.0 {
            let absent = || highest.1.clone().with_hint(format!("rank {rank} has no line at all"));
            spool.ranks.push(ranks.remove(&rank).ok_or_else(absent)?);
        }
        Ok(spool)
    }

    fn store(&mut self, blocks: &mut Blocks, end: &mut u64) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile()?),
        };
        file.write_all_at(blocks.last.as_bytes(), *end)?;
        blocks.stored.push((*end, blocks.last.len()));
        *end += blocks.last.len() as u64;
        blocks.last.clear();
        Ok(())
    }

    pub(super) fn ranks(&self) -> usize {
        self.ranks.len()
    }

    /// A block of a rank's lines, or `None` past its last.
    pub(super) fn block(&self, rank: usize, index: usize) -> Result<Option<String>, InputError> {
        let Blocks { stored, last } = &self.ranks[rank];
        let Some((&(offset, length), file)) = stored.get(index).zip(self.file.as_ref()) else {
            return Ok((index == stored.len()).then(|| last.clone()));
        };
        let mut bytes = vec![0; length];
        let read = file.read_exact_at(&mut bytes, offset);
        let block = read.and_then(|()| String::from_utf8(bytes).map_err(io::Error::other));
        block.map(Some).map_err(temporary_file_failed)
    }
}

fn temporary_file_failed(error: io::Error) -> InputError {
    InputError::new(format!("cannot sort the trace by rank in a temporary file: {error}"))
        .with_hint("set TMPDIR to a folder with room for a copy of the trace")
}
