//! Finds the program, and compiles it first if it is a source file.

use std::env;
use std::ffi::OsString;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{self, Path, PathBuf};
use std::process;

use smpi_input::InputError;
use smpicc::{Language, Toolchain, cache};

use crate::linkage::Linkage;

const SHELLS: [&str; 7] = ["sh", "bash", "dash", "ksh", "zsh", "csh", "tcsh"];

pub(crate) struct Program {
    pub(crate) path: PathBuf,
    /// Whether the loader, left alone, would reach the C library before ours.
    pub(crate) needs_preload: bool,
}

impl Program {
    pub(crate) fn prepare(
        name: &Path,
        arguments: &[OsString],
        toolchain: &Toolchain,
    ) -> Result<Program, InputError> {
        let mut path = find(name)?;
        if let Some(language) = Language::of_source(&path)
            && matches!(Linkage::of(&path), Ok(Linkage::NotBinary))
        {
            path = compile(name, language, toolchain)?;
        }
        let refuse = |cause, hint| Err(InputError::new(cause).in_file(name).with_hint(hint));
        let needs_preload = match Linkage::of(&path)? {
            Linkage::Static => {
                return refuse(
                    "the program is linked statically, so its MPI cannot be replaced by ours",
                    "build it again with smpicc, or with MPICH and without -static",
                );
            }
            Linkage::StaticMpi => {
                return refuse(
                    "the program's MPI is linked statically, so it cannot be replaced by ours",
                    "build it again with smpicc, or with MPICH's shared library",
                );
            }
            Linkage::OpenMpi => {
                return refuse(
                    "the program was built with Open MPI, whose binary interface is not ours",
                    "build it again with smpicc; programs built with MPICH run as they are",
                );
            }
            Linkage::SimGrid => {
                return refuse(
                    "the program was built with SimGrid's smpicc",
                    "build it again with the smpicc that is beside this smpirun",
                );
            }
            _ if !is_executable(&path) => {
                return refuse(
                    "this is neither an executable nor a C, C++ or Fortran source",
                    "compile the program with smpicc, or make it executable with chmod +x",
                );
            }
            // A script runs once, and the program that it starts becomes the ranks.
            Linkage::Direct | Linkage::NotBinary => false,
            Linkage::Indirect => true,
            // So does a shell, and a command such as `env` or `time` when the real program follows.
            Linkage::NoMpi if SHELLS.iter().any(|shell| path.ends_with(shell)) => false,
            Linkage::NoMpi => !arguments.iter().any(|word| is_mpi_program(word.as_ref())),
        };
        Ok(Program { path, needs_preload })
    }
}

fn is_executable(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

fn is_mpi_program(name: &Path) -> bool {
    find(name)
        .is_ok_and(|path| is_executable(&path) && matches!(Linkage::of(&path), Ok(Linkage::Direct)))
}

/// A bare name is looked for in the working directory, then along `PATH`.
fn find(name: &Path) -> Result<PathBuf, InputError> {
    let is_bare = !name.as_os_str().as_encoded_bytes().contains(&b'/');
    if name.is_file() {
        return Ok(if is_bare { Path::new(".").join(name) } else { name.to_owned() });
    }
    let folders = env::var_os("PATH").filter(|_| is_bare).unwrap_or_default();
    let found = env::split_paths(&folders).map(|f| f.join(name)).find(|path| is_executable(path));
    let cause = if name.is_dir() { "this is a folder, not a program" } else { "no such program" };
    found.ok_or_else(|| InputError::new(cause).in_file(name))
}

fn compile(
    source: &Path,
    language: Language,
    toolchain: &Toolchain,
) -> Result<PathBuf, InputError> {
    let failed = |error| InputError::io("compile", source, &error);
    let folder = cache::folder_for(&path::absolute(source).map_err(failed)?)?;
    // Another run of the same source may be under way.
    let draft = folder.join(format!(".{}", process::id()));
    let mut words =
        vec!["-O2".into(), "-g".into(), source.into(), "-o".into(), draft.clone().into()];
    if language == Language::Fortran {
        // The files of the program's own modules stay out of the user's folder.
        words.extend(["-J".into(), folder.clone().into()]);
    }
    let status = language.command(toolchain, &words, false)?.status();
    if !status.map_err(|error| language.cannot_start(&error))?.success() {
        return Err(InputError::new("the program does not compile").in_file(source));
    }
    let executable = folder.join(source.file_stem().unwrap_or_default());
    fs::rename(draft, &executable).map_err(failed)?;
    Ok(executable)
}
