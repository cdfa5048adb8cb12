//! The system compiler's command.

use std::env;
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::Path;
use std::process::Command;

use smpi_input::InputError;

use crate::{Toolchain, modules};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    C,
    Cxx,
    Fortran,
}

/// With one of these the compiler stops before the link.
const NO_LINK_FLAGS: [&str; 6] = ["-c", "-S", "-E", "-M", "-MM", "-fsyntax-only"];

/// The program reaches the C library's variables through its own table, which we can redirect,
/// without losing any inlining. A large frame cannot jump over the guard below a rank's stack.
const COMPILE_FLAGS: [&str; 3] =
    ["-fPIC", "-fno-semantic-interposition", "-fstack-clash-protection"];

/// Without an interface, as with `mpif.h`, one routine gets buffers of several types. Since
/// version 10, gfortran refuses that and old hexadecimal constants unless it is told otherwise.
const FORTRAN_FLAGS: [&str; 2] = ["-fallow-argument-mismatch", "-fallow-invalid-boz"];

impl Language {
    /// The language of a source file, by its ending.
    pub fn of_source(path: &Path) -> Option<Language> {
        match path.extension()?.to_str()? {
            "c" => Some(Language::C),
            "C" | "cc" | "cpp" | "cxx" | "c++" => Some(Language::Cxx),
            other => ["f", "for", "f77", "f90", "f95", "f03", "f08"]
                .contains(&other.to_ascii_lowercase().as_str())
                .then_some(Language::Fortran),
        }
    }

    pub(crate) fn default_compiler(self) -> &'static str {
        match self {
            Language::C => "cc",
            Language::Cxx => "c++",
            Language::Fortran => "gfortran",
        }
    }

    /// Names another compiler. `CC` would not do: build systems set it to the wrapper itself.
    pub(crate) fn variable(self) -> &'static str {
        match self {
            Language::C => "SMPI_CC",
            Language::Cxx => "SMPI_CXX",
            Language::Fortran => "SMPI_FC",
        }
    }

    /// The compiler and its first flags, as in `ccache gcc`.
    pub(crate) fn compiler(self) -> Command {
        let chosen = env::var(self.variable()).unwrap_or_default();
        let mut words = chosen.split_whitespace();
        let mut command = Command::new(words.next().unwrap_or(self.default_compiler()));
        command.args(words);
        command
    }

    /// The user's `words` with our headers and library. A command that is only `shown` has both
    /// even without a file to compile.
    pub fn command(
        self,
        toolchain: &Toolchain,
        words: &[OsString],
        shown: bool,
    ) -> Result<Command, InputError> {
        let has_any = |flags: &[&str]| flags.iter().any(|flag| words.iter().any(|w| w == flag));
        // Linker flags would turn a question such as `-v` into a link that fails.
        let has_input = words.iter().any(|w| w == "-" || !w.as_encoded_bytes().starts_with(b"-"));
        let links = (has_input || shown) && !has_any(&NO_LINK_FLAGS);
        if links && has_any(&["-static", "-static-pie"]) {
            return Err(InputError::new("a simulated program cannot be linked statically")
                .with_hint("drop -static; your own libraries may still be static archives"));
        }

        let mut command = self.compiler();
        // Ours come first, so that no other mpi.h is ever found.
        let headers = toolchain.headers();
        command.args([joined("-I", headers), joined("-I", headers.join("smpi"))]);
        if self == Language::Fortran && (has_input || shown) {
            command.arg(joined("-I", modules::folder(toolchain)?)).args(FORTRAN_FLAGS);
        }
        command.args(COMPILE_FLAGS).args(words);
        if links {
            command.args(link_flags(toolchain.library_folder()));
        }
        Ok(command)
    }

    /// Explains why the compiler did not start.
    pub fn cannot_start(self, error: &io::Error) -> InputError {
        let package = match self {
            Language::C => "gcc",
            Language::Cxx => "g++",
            Language::Fortran => "gfortran",
        };
        let compiler = self.compiler();
        InputError::new(format!("cannot run {}: {error}", compiler.get_program().display()))
            .with_hint(format!("install {package}, or name a compiler in {}", self.variable()))
    }
}

fn link_flags(folder: &Path) -> Vec<OsString> {
    let mut flags = vec![joined("-L", folder)];
    if folder.as_os_str().as_encoded_bytes().contains(&b',') {
        flags.extend(["-Xlinker".into(), joined("-rpath=", folder)]);
    } else {
        flags.push(joined("-Wl,-rpath,", folder));
    }
    // The library starts the ranks, so it is needed even if the program's own code calls no MPI.
    let library = ["-Wl,--push-state,--no-as-needed", "-lsmpi", "-Wl,--pop-state", "-lm"];
    flags.extend(library.map(OsString::from));
    flags.push(match env::var_os("SMPI_NO_UNDEFINED_CHECK") {
        Some(_) => "-Wl,--unresolved-symbols=ignore-all".into(),
        // Symbols are bound once, not once for each rank.
        None => "-Wl,-z,now".into(),
    });
    flags
}

fn joined(flag: &str, path: impl AsRef<OsStr>) -> OsString {
    [flag.as_ref(), path.as_ref()].into_iter().collect()
}
