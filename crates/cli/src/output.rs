use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use smpi_input::OutputFile;

/// Writes to standard output. A reader that stops early, such as `head`, is no failure.
pub(crate) fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// Writes the file at `path`, whole, or without one to standard output.
pub(crate) fn deliver(path: Option<&Path>, text: &str) -> Result<()> {
    match path {
        Some(path) => Ok(OutputFile::save(path, text)?),
        None => print(text),
    }
}
