//! The results of finished runs, one JSON line each, appended as they end.

use std::collections::HashMap;
use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use smpi_input::InputError;

use super::Outcome;
use crate::Result;

const VERSION: u32 = 1;

pub(super) struct Journal {
    path: PathBuf,
    file: File,
    outcomes: HashMap<String, Outcome>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    version: u32,
    run: String,
    outcome: Outcome,
}

impl Journal {
    pub(super) fn open(path: &Path, fresh: bool) -> Result<Self> {
        let failed = |error| InputError::io("write", path, &error);
        let file = OpenOptions::new().read(true).append(true).create(true).open(path);
        let mut file = file.map_err(failed)?;
        // Some cluster file systems have no locks, and give another error.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            let error = InputError::new("another command is using this folder").in_file(path);
            return Err(error.with_hint("wait for it, or pass another --output"));
        }
        let outcomes = read_whole_lines(&mut file, fresh).map_err(failed)?;
        Ok(Self { path: path.to_owned(), file, outcomes })
    }

    pub(super) fn get(&self, run: &str) -> Option<&Outcome> {
        self.outcomes.get(run)
    }

    pub(super) fn add(&mut self, run: &str, outcome: &Outcome) -> Result<()> {
        let entry = Entry { version: VERSION, run: run.to_owned(), outcome: outcome.clone() };
        let line = serde_json::to_string(&entry).map_err(io::Error::from);
        line.and_then(|line| self.file.write_all((line + "\n").as_bytes()))
            .map_err(|error| InputError::io("write", &self.path, &error))?;
        self.outcomes.insert(entry.run, entry.outcome);
        Ok(())
    }
}

/// Drops a last line that an interruption cut short. What cannot be read is simply run again.
fn read_whole_lines(file: &mut File, fresh: bool) -> io::Result<HashMap<String, Outcome>> {
    let mut bytes = Vec::new();
    if !fresh {
        file.read_to_end(&mut bytes)?;
    }
    bytes.truncate(bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1));
    file.set_len(bytes.len() as u64)?;
    let entries = bytes.split(|&byte| byte == b'\n').flat_map(serde_json::from_slice::<Entry>);
    let known = entries.filter(|entry| entry.version == VERSION);
    Ok(known.map(|entry| (entry.run, entry.outcome)).collect())
}
