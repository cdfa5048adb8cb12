//! An observer's output, whose failure must not stop the run.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use smpi_input::{InputError, OutputFile};

/// After a failure it writes nothing more, leaves no file, and keeps the cause for [`Self::commit`].
pub(crate) struct Sink(Result<OutputFile, Option<InputError>>);

impl Sink {
    pub(crate) fn create(path: &Path) -> Result<Sink, InputError> {
        Ok(Sink(Ok(OutputFile::create(path)?)))
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) {
        self.attempt(|file| file.write_all(bytes));
    }

    /// Serves `write!`.
    pub(crate) fn write_fmt(&mut self, text: fmt::Arguments) {
        self.attempt(|file| file.write_fmt(text));
    }

    fn attempt(&mut self, write: impl FnOnce(&mut OutputFile) -> io::Result<()>) {
        if let Ok(file) = &mut self.0
            && let Err(error) = write(file)
        {
            self.0 = Err(Some(InputError::io("write", file.path(), &error)));
        }
    }

    pub(crate) fn commit(&mut self) -> io::Result<()> {
        match std::mem::replace(&mut self.0, Err(None)) {
            Ok(file) => file.commit().map_err(io::Error::other),
            Err(cause) => cause.map_or(Ok(()), |cause| Err(io::Error::other(cause))),
        }
    }
}
