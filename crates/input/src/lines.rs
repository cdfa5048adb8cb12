use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use crate::{InputError, encoding, source};

/// The longest line that a [`LineReader`] takes.
pub const MAX_LINE_BYTES: usize = 64 << 20;
const CHUNK_BYTES: usize = 16 << 10;

/// Reads a text file of any size line by line, in the encodings of [`crate::read_text`].
///
/// It holds no descriptor between two chunks of a regular file, so any number can be open at once.
pub struct LineReader {
    path: PathBuf,
    rest: Rest,
    buffer: Vec<u8>,
    /// Where the next line starts in the buffer.
    next: usize,
    after_carriage_return: bool,
    line: String,
    number: usize,
}

/// Where the bytes after the buffer are.
enum Rest {
    InFile { offset: u64 },
    InStream(Box<dyn Read>),
    Nowhere,
}

impl LineReader {
    pub fn open(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let path = path.as_ref();
        let failed = |error| InputError::io("read", path, &error);
        let file = File::open(path).map_err(failed)?;
        let is_regular = file.metadata().map_err(failed)?.is_file();
        let mut reader = Self::from_stream(path, Box::new(file))?;
        if is_regular && matches!(reader.rest, Rest::InStream(_)) {
            reader.rest = Rest::InFile { offset: reader.buffer.len() as u64 };
        }
        Ok(reader)
    }

    /// Reads what a decompressor, say, makes of the file at `path`.
    pub fn from_stream(path: &Path, mut stream: Box<dyn Read>) -> Result<Self, InputError> {
        let failed = |error| InputError::io("read", path, &error);
        let mut buffer = Vec::new();
        let more = read_chunk(&mut stream, &mut buffer).map_err(failed)?;
        let rest = if encoding::utf16_order(&buffer).is_some() {
            buffer = encoding::decode(source::read_rest(path, stream, 0, buffer)?).into_bytes();
            Rest::Nowhere
        } else if !more {
            Rest::Nowhere
        } else {
            Rest::InStream(stream)
        };
        Ok(Self {
            path: path.to_owned(),
            rest,
            next: buffer.strip_prefix(encoding::UTF8_MARK).map_or(0, |_| encoding::UTF8_MARK.len()),
            buffer,
            after_carriage_return: false,
            line: String::new(),
            number: 0,
        })
    }

    /// The next line without its ending, or `None` at the end of the file.
    pub fn next_line(&mut self) -> Result<Option<&str>, InputError> {
        Ok(self.advance()?.then_some(&self.line))
    }

    /// Moves to the next line, if there is one. With [`Self::line`] it lets a caller hold the line
    /// while it builds an [`Self::error`].
    pub fn advance(&mut self) -> Result<bool, InputError> {
        loop {
            let pending = &self.buffer[self.next..];
            match pending.iter().position(|byte| matches!(byte, b'\n' | b'\r' | 0)) {
                Some(0) if self.after_carriage_return && pending[0] == b'\n' => {
                    self.after_carriage_return = false;
                    self.next += 1;
                }
                Some(length) if pending[length] == 0 => {
                    return Err(InputError::new("this is not a text file").in_file(&self.path));
                }
                Some(length) => {
                    self.after_carriage_return = pending[length] == b'\r';
                    self.take_line(length);
                    self.next += 1;
                    return Ok(true);
                }
                None if matches!(self.rest, Rest::Nowhere) => {
                    let length = pending.len();
                    if length > 0 {
                        self.take_line(length);
                    }
                    return Ok(length > 0);
                }
                None if pending.len() > MAX_LINE_BYTES => {
                    let cause = format!("the line is longer than {} MiB", MAX_LINE_BYTES >> 20);
                    return Err(InputError::new(cause)
                        .in_file(&self.path)
                        .at_line(self.number + 1));
                }
                None => {
                    self.refill().map_err(|error| InputError::io("read", &self.path, &error))?
                }
            }
        }
    }

    pub fn line(&self) -> &str {
        &self.line
    }

    /// The number of the current line, from 1.
    pub fn line_number(&self) -> usize {
        self.number
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// An error that shows the current line.
    pub fn error(&self, cause: impl Display) -> InputError {
        InputError::new(cause).in_file(&self.path).at_line(self.number).with_excerpt(&self.line)
    }

    fn take_line(&mut self, length: usize) {
        let bytes = &self.buffer[self.next..][..length];
        match str::from_utf8(bytes) {
            Ok(text) => text.clone_into(&mut self.line),
            Err(_) => self.line = encoding::latin1(bytes),
        }
        self.next += length;
        self.number += 1;
    }

    fn refill(&mut self) -> io::Result<()> {
        self.buffer.drain(..self.next);
        self.next = 0;
        let kept = self.buffer.len();
        let more = match &mut self.rest {
            Rest::InFile { offset } => {
                let mut file = File::open(&self.path)?;
                file.seek(SeekFrom::Start(*offset))?;
                let more = read_chunk(&file, &mut self.buffer)?;
                *offset += (self.buffer.len() - kept) as u64;
                more
            }
            Rest::InStream(stream) => read_chunk(stream, &mut self.buffer)?,
            Rest::Nowhere => false,
        };
        if !more {
            self.rest = Rest::Nowhere;
        }
        Ok(())
    }
}

/// Appends a chunk, and tells whether more may follow. Chunks double while a line goes on, so
/// searching it again after each one stays linear.
fn read_chunk(file: impl Read, buffer: &mut Vec<u8>) -> io::Result<bool> {
    let wanted = CHUNK_BYTES.saturating_sub(buffer.len()).max(buffer.len());
    Ok(file.take(wanted as u64).read_to_end(buffer)? == wanted)
}
