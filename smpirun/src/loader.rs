//! Makes the dynamic loader give the program our library, whichever MPI it asks for.

use std::env;
use std::ffi::OsString;
use std::fs;
use std::io;
use std::os::unix::fs::symlink;
use std::path::{self, Path, PathBuf};
use std::process::Command;

use smpi_input::InputError;
use smpicc::{Toolchain, cache};

use crate::options::Options;
use crate::program::Program;
use crate::wrapper::PRELOAD;

/// The names that our library answers to: its own, Debian's MPICH's, and upstream MPICH's.
pub(crate) const NAMES: [&str; 5] = [
    Toolchain::LIBRARY,
    "libmpich.so.12",
    "libmpichfort.so.12",
    "libmpi.so.12",
    "libmpifort.so.12",
];

const SEARCH_PATH: &str = "LD_LIBRARY_PATH";

pub(crate) fn command(
    program: &Program,
    options: &Options,
    toolchain: &Toolchain,
) -> Result<Command, InputError> {
    // By name, found along the search path: the list to preload cannot hold a path with a space.
    let preload = program.needs_preload.then(|| prepend(Toolchain::LIBRARY, PRELOAD, options));
    let mut command = match &options.wrapper {
        Some(wrapper) => {
            let path = path::absolute(&program.path).unwrap_or(program.path.clone());
            wrapper.around(&path, preload.as_ref())
        }
        None => Command::new(&program.path),
    };
    command.envs(options.variables.iter().cloned());
    command.envs(preload.filter(|_| options.wrapper.is_none()).map(|list| (PRELOAD, list)));
    // Fortran's own buffers would hold a rank's lines back, and out of order.
    command.env("GFORTRAN_UNBUFFERED_PRECONNECTED", "y");
    command.env(SEARCH_PATH, prepend(aliases(toolchain)?, SEARCH_PATH, options));
    Ok(command)
}

fn prepend(first: impl Into<OsString>, variable: &str, options: &Options) -> OsString {
    let mut list = first.into();
    let given = options.variables.iter().rfind(|(name, _)| name == variable);
    let rest = given.map(|(_, value)| value.into()).or_else(|| env::var_os(variable));
    if let Some(rest) = rest.filter(|rest| !rest.is_empty()) {
        list.extend([":".into(), rest]);
    }
    list
}

/// A folder of links to our library under each of its names. It is made on first use, beside the
/// library if that can be written.
fn aliases(toolchain: &Toolchain) -> Result<PathBuf, InputError> {
    let beside = toolchain.library_folder().join("mpich-abi");
    if link_names(&beside, &Path::new("..").join(Toolchain::LIBRARY)).is_ok() {
        return Ok(beside);
    }
    let library = toolchain.library_folder().join(Toolchain::LIBRARY);
    let cached = cache::folder_for(&library)?;
    link_names(&cached, &library).map_err(|error| InputError::io("write", &cached, &error))?;
    Ok(cached)
}

fn link_names(folder: &Path, library: &Path) -> io::Result<()> {
    for link in NAMES.iter().map(|name| folder.join(name)).filter(|link| !link.exists()) {
        fs::create_dir_all(folder)?;
        // Another run may have made it meanwhile.
        symlink(library, &link).or_else(|error| if link.exists() { Ok(()) } else { Err(error) })?;
    }
    Ok(())
}
