//! The files of a trace, and the list that names them.

use std::fs;
use std::io::Write;
use std::mem;
use std::path::PathBuf;

use smpi_input::{InputError, OutputFile};
use smpi_setup::Tracing;

/// SimGrid puts the wall clock here. A constant keeps the shape of its names, and makes two runs
/// write the same bytes.
const STAMP: &str = "0.000000";

pub(super) struct Files {
    /// One for each rank, or one for all; and last the list, so that it appears last.
    outputs: Vec<OutputFile>,
    first_error: Option<InputError>,
}

impl Files {
    pub(super) fn create(options: &Tracing, ranks: usize) -> Result<Files, InputError> {
        let name = options.path();
        let mut list = OutputFile::create(name)?;
        let folder = PathBuf::from(format!("{}_files", name.display()));
        fs::create_dir_all(&folder).map_err(|error| InputError::io("write", &folder, &error))?;

        let mut outputs = Vec::new();
        for number in 1..=if options.one_file { 1 } else { ranks } {
            let path = folder.join(format!("{STAMP}_rank-{number}.txt"));
            writeln!(list, "{}", path.display())
                .map_err(|error| InputError::io("write", name, &error))?;
            outputs.push(OutputFile::create(path)?);
        }
        outputs.push(list);
        Ok(Files { outputs, first_error: None })
    }

    /// A failure is kept for [`Self::commit`], since the run itself can go on.
    pub(super) fn append(&mut self, rank: usize, line: &str) {
        let last = self.outputs.len() - 2;
        let output = &mut self.outputs[rank.min(last)];
        if self.first_error.is_none()
            && let Err(error) = output.write_all(line.as_bytes())
        {
            self.first_error = Some(InputError::io("write", output.path(), &error));
        }
    }

    pub(super) fn commit(&mut self) -> Result<(), InputError> {
        let outputs = mem::take(&mut self.outputs);
        self.first_error.take().map_or(Ok(()), Err)?;
        outputs.into_iter().try_for_each(OutputFile::commit)
    }
}
