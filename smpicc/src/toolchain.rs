//! Where our library and headers are.
//!
//! They are found from the running command, never through a search path, so another MPI or
//! SimGrid on the same machine is never picked up.

use std::env;
use std::path::{Path, PathBuf};

use smpi_input::InputError;

pub struct Toolchain {
    commands: PathBuf,
    library_folder: PathBuf,
    headers: PathBuf,
}

impl Toolchain {
    pub const LIBRARY: &str = "libsmpi.so";

    /// Looks for an installation, `PREFIX/{bin,lib/smpi-rs,include/smpi-rs}`, and then for a
    /// build: the library beside the commands, and the headers in the source tree.
    pub fn locate() -> Result<Toolchain, InputError> {
        let command = env::current_exe()
            .map_err(|error| InputError::new(format!("cannot find this command: {error}")))?;
        let commands = command.parent().unwrap_or(&command);
        let prefix = commands.parent().unwrap_or(commands);
        // The tree that holds `target/` comes first, in case it has moved since the build.
        let sources = [prefix.parent(), Path::new(env!("CARGO_MANIFEST_DIR")).parent()];

        let library_folders = [prefix.join("lib/smpi-rs"), commands.to_owned()];
        let header_folders = [prefix.join("include/smpi-rs")].into_iter().chain(
            (sources.into_iter().flatten())
                .filter(|tree| tree.join("smpicc/Cargo.toml").exists())
                .map(|tree| tree.join("include")),
        );
        Ok(Toolchain {
            commands: commands.to_owned(),
            library_folder: holding(Self::LIBRARY, library_folders)?,
            headers: holding("mpi.h", header_folders)?,
        })
    }

    /// The folder in which the toolchain has the names of a real MPI.
    pub(crate) fn mpi_home(&self) -> Result<PathBuf, InputError> {
        crate::mpi_home::make(&self.library_folder, &self.commands, &self.headers)
            .map_err(|error| InputError::io("write", self.library_folder.join("mpi"), &error))
    }

    pub fn library_folder(&self) -> &Path {
        &self.library_folder
    }

    pub fn headers(&self) -> &Path {
        &self.headers
    }
}

fn holding(file: &str, folders: impl IntoIterator<Item = PathBuf>) -> Result<PathBuf, InputError> {
    folders.into_iter().find(|folder| folder.join(file).exists()).ok_or_else(|| {
        InputError::new(format!("cannot find our {file}"))
            .with_hint("build the whole toolchain, with `cargo build --release`")
    })
}
