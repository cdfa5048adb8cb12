//! The folder that the toolchain is unpacked into. Programs name the library by its path, so an
//! upgrade keeps the folder and replaces what it holds.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fmt};

/// Tells this build's archive from any other.
const FINGERPRINT: &str = env!("FINGERPRINT");
const FINGERPRINT_FILE: &str = ".fingerprint";

pub(crate) struct Place(PathBuf);

impl Place {
    /// `ROOT/libexec/smpi-rs` for a command in `ROOT/bin`, then a folder of the user's own.
    pub(crate) fn candidates(command: &Path) -> Vec<Place> {
        let commands = command.parent().unwrap_or(command);
        let root = commands.parent().filter(|_| commands.ends_with("bin"));
        let absolute = |name| env::var_os(name).map(PathBuf::from).filter(|p| p.is_absolute());
        let data =
            absolute("XDG_DATA_HOME").or_else(|| Some(absolute("HOME")?.join(".local/share")));
        let name = commands.to_string_lossy().trim_start_matches('/').replace('/', "-");
        let own = data.map(|data| data.join("smpi-rs").join(name));
        root.map(|root| root.join("libexec/smpi-rs")).into_iter().chain(own).map(Place).collect()
    }

    pub(crate) fn is_ready(&self) -> bool {
        fs::read_to_string(self.0.join(FINGERPRINT_FILE)).is_ok_and(|found| found == FINGERPRINT)
    }

    pub(crate) fn command(&self, name: &str) -> PathBuf {
        self.0.join("bin").join(name)
    }

    pub(crate) fn fill(&self, archive: &[u8]) -> io::Result<()> {
        let parent = self.0.parent().unwrap_or(&self.0);
        fs::create_dir_all(parent)?;
        // `make -j` starts many commands at once.
        let lock = File::create(self.0.with_added_extension("lock"))?;
        lock.lock()?;
        if self.is_ready() {
            return Ok(());
        }
        let draft = self.0.with_added_extension("new");
        remove(&draft)?;
        fs::create_dir(&draft)?;
        extract(archive, &draft)?;
        fs::write(draft.join(FINGERPRINT_FILE), FINGERPRINT)?;
        remove(&self.0)?;
        fs::rename(draft, &self.0)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.display().fmt(f)
    }
}

fn remove(folder: &Path) -> io::Result<()> {
    if folder.exists() { fs::remove_dir_all(folder) } else { Ok(()) }
}

fn extract(archive: &[u8], folder: &Path) -> io::Result<()> {
    let mut tar = Command::new("tar");
    tar.args(["--no-same-owner", "-xf", "-"]).current_dir(folder).stdin(Stdio::piped());
    let mut tar =
        tar.spawn().map_err(|error| io::Error::other(format!("cannot run tar: {error}")))?;
    let written = tar.stdin.take().expect("it is piped").write_all(archive);
    if tar.wait()?.success() { written } else { Err(io::Error::other("tar failed")) }
}
