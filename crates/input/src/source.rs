use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::{InputError, encoding};

/// The largest file that is read whole.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// A text and the name to blame for it. Its lines end in `\n`, however they were saved.
#[derive(Clone, Debug)]
pub struct Source {
    path: PathBuf,
    text: String,
}

/// Reads a text file saved as UTF-8, UTF-16 or Latin-1, with any line ends.
pub fn read_text(path: impl AsRef<Path>) -> Result<Source, InputError> {
    let path = path.as_ref();
    let file = File::open(path).map_err(|error| InputError::io("read", path, &error))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    Source::from_bytes(path, read_rest(path, file, size, Vec::new())?)
}

/// Appends what is left of `file` to `bytes`, within the limit. Its `size` is 0 if unknown.
pub(crate) fn read_rest(
    path: &Path,
    mut file: impl Read,
    size: u64,
    mut bytes: Vec<u8>,
) -> Result<Vec<u8>, InputError> {
    const STEP: u64 = 1 << 20;
    let failed = |error| InputError::io("read", path, &error);

    if size <= MAX_FILE_BYTES {
        bytes.reserve(size as usize);
        while bytes.len() as u64 <= MAX_FILE_BYTES {
            // No encoding of text starts with zeros: an endless device need not be read further.
            if file.by_ref().take(STEP).read_to_end(&mut bytes).map_err(failed)? == 0
                || bytes.starts_with(&[0, 0])
            {
                return Ok(bytes);
            }
        }
    }
    let limit = MAX_FILE_BYTES >> 30;
    Err(InputError::new(format!("the file is larger than the limit of {limit} GiB")).in_file(path))
}

impl Source {
    /// Text that is already in memory.
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self { path: path.into(), text: text.into() }
    }

    /// Decodes the bytes of a file.
    pub fn from_bytes(path: impl Into<PathBuf>, bytes: Vec<u8>) -> Result<Self, InputError> {
        let source = Self::new(path, encoding::decode(bytes));
        if source.text.contains('\0') {
            return Err(InputError::new("this is not a text file").in_file(source.path));
        }
        Ok(source)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Each line with its number, from 1.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        (1..).zip(self.text.lines())
    }

    /// An error about the file as a whole.
    pub fn error(&self, cause: impl Display) -> InputError {
        InputError::new(cause).in_file(&self.path)
    }

    /// An error that shows the line of this number.
    pub fn error_on_line(&self, line: usize, cause: impl Display) -> InputError {
        let excerpt = self.text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
        self.error(cause).at_line(line).with_excerpt(excerpt)
    }

    /// An error that shows the line holding the byte `offset` of the text.
    pub fn error_at(&self, offset: usize, cause: impl Display) -> InputError {
        self.locate(offset, InputError::new(cause))
    }

    /// Places `error` at the byte `offset` of the text.
    pub fn locate(&self, offset: usize, error: InputError) -> InputError {
        const CONTEXT_BYTES: usize = 100;
        let offset = self.text.floor_char_boundary(offset);
        let before = &self.text[..offset];
        let line = 1 + before.bytes().filter(|&byte| byte == b'\n').count();
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        let start = self.text.floor_char_boundary(offset.saturating_sub(CONTEXT_BYTES));
        let excerpt = self.text[start.max(line_start)..].lines().next().unwrap_or_default();
        error.in_file(&self.path).at_line(line).with_excerpt(excerpt)
    }
}
