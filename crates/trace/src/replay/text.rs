//! Opens a text file, gzipped or not, without holding a descriptor: every rank may have its own.

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;
use smpi_input::{InputError, LineReader};

const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];

pub(super) fn open(path: &Path) -> Result<LineReader, InputError> {
    let mut start = [0; 2];
    let is_gzip = fs::metadata(path).is_ok_and(|file| file.is_file())
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == GZIP_MARK;
    if !is_gzip {
        return LineReader::open(path);
    }
    let compressed = BufReader::new(Reopened { path: path.to_owned(), offset: 0 });
    LineReader::from_stream(path, Box::new(MultiGzDecoder::new(compressed)))
}

struct Reopened {
    path: PathBuf,
    offset: u64,
}

impl Read for Reopened {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = File::open(&self.path)?.read_at(buffer, self.offset)?;
        self.offset += length as u64;
        Ok(length)
    }
}

/// A line without its comment, which starts at a `#` that starts a word, and without outer blanks.
#[inline]
pub(super) fn content(line: &str) -> &str {
    let starts_word = |&at: &usize| at == 0 || line.as_bytes()[at - 1].is_ascii_whitespace();
    let mut marks = line.bytes().enumerate().filter(|&(_, byte)| byte == b'#').map(|(at, _)| at);
    line[..marks.find(starts_word).unwrap_or(line.len())].trim_ascii()
}

/// The first word of a text that starts with one, and the rest without leading blanks.
#[inline]
pub(super) fn first_word(text: &str) -> (&str, &str) {
    let end = text.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(text.len());
    let (word, rest) = text.split_at(end);
    (word, rest.trim_ascii_start())
}

/// Moves to the next line that has content, if there is one.
#[inline]
pub(super) fn advance(reader: &mut LineReader) -> Result<bool, InputError> {
    while reader.advance()? {
        if !matches!(reader.line().trim_ascii_start().as_bytes(), [] | [b'#', ..]) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The rank that the current line starts with, and where its action starts.
#[inline]
pub(super) fn owner(reader: &LineReader) -> Result<(usize, usize), InputError> {
    let (word, rest) = first_word(reader.line().trim_ascii_start());
    let rank = word.parse().map_err(|_| {
        reader.error(format!("'{word}' is not a rank")).with_hint("a line is RANK ACTION FIELDS...")
    })?;
    Ok((rank, reader.line().len() - rest.len()))
}
