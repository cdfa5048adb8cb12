//! The Fortran modules `mpi` and `mpi_f08`.
//!
//! A `.mod` file suits one version of one compiler, so the user's own makes them on first use.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Output, Stdio};

use smpi_api::{Api, fortran};
use smpi_input::InputError;

use crate::{Language, Toolchain, cache};

/// The folder of the `.mod` files: beside the library if that can be written, or else in the cache.
pub(crate) fn folder(toolchain: &Toolchain) -> Result<PathBuf, InputError> {
    let api = Api::load().map_err(|error| InputError::new(error.to_string()))?;
    let source = fortran::modules(&api);
    let mut hasher = DefaultHasher::new();
    let command = Language::Fortran.compiler();
    let version = run_compiler(&["--version".as_ref()])?.stdout;
    (&source, version, Vec::from_iter(command.get_args())).hash(&mut hasher);
    let name = format!("{:016x}", hasher.finish());

    let beside = toolchain.library_folder().join("fortran-modules").join(&name);
    if beside.exists() {
        return Ok(beside);
    }
    let (folder, _lock) = match lock(&beside) {
        Ok(lock) => (beside, lock),
        Err(_) => {
            let cached = cache::folder_for(&beside)?.join(name);
            let lock = lock(&cached).map_err(|error| InputError::io("write", &cached, &error))?;
            (cached, lock)
        }
    };
    if !folder.exists() {
        compile(&source, &folder)?;
    }
    Ok(folder)
}

/// Waits until no other command, as under `make -j`, is making `folder`.
fn lock(folder: &Path) -> io::Result<File> {
    fs::create_dir_all(folder.parent().unwrap_or(folder))?;
    let file = File::create(folder.with_extension("lock"))?;
    file.lock().map(|()| file)
}

/// The folder appears whole or not at all.
fn compile(source: &str, folder: &Path) -> Result<(), InputError> {
    let draft = folder.with_extension("draft");
    let file = draft.join("modules.f90");
    let failed = |error| InputError::io("write", &draft, &error);
    fs::create_dir_all(&draft).and_then(|()| fs::write(&file, source)).map_err(failed)?;
    let output = run_compiler(&["-fsyntax-only".as_ref(), "-J".as_ref(), &draft, &file])?;
    if !output.status.success() || !draft.join("mpi_f08.mod").exists() {
        let messages = String::from_utf8_lossy(&output.stderr);
        let messages = Vec::from_iter(messages.lines().take(10)).join("\n");
        return Err(InputError::new(format!("the compiler rejects the MPI modules:\n{messages}"))
            .with_hint("they need gfortran 10 or later; SMPI_FC names the compiler"));
    }
    fs::remove_file(file).and_then(|()| fs::rename(&draft, folder)).map_err(failed)
}

fn run_compiler(words: &[&Path]) -> Result<Output, InputError> {
    let output = Language::Fortran.compiler().args(words).stdin(Stdio::null()).output();
    output.map_err(|error| Language::Fortran.cannot_start(&error))
}
