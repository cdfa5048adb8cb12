//! The compiler wrappers. They add our headers and our library to the system compiler's command,
//! and rewrite nothing: the result is an ordinary executable.

pub mod cache;
mod compiler;
mod modules;
mod mpi_home;
mod toolchain;

use std::env;
use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode};

use smpi_input::InputError;

pub use compiler::Language;
pub use toolchain::Toolchain;

/// The product's name and version.
pub const VERSION: &str = concat!("smpi-rs ", env!("CARGO_PKG_VERSION"));

/// The flags that build systems use to ask for the compiler's command.
const SHOW_FLAGS: [&str; 5] =
    ["-show", "-compile-info", "-link-info", "-compile_info", "-link_info"];

/// The whole of the wrapper called `name`.
pub fn main(name: &str, language: Language) -> ExitCode {
    match wrap(name, language, env::args_os().skip(1).collect()) {
        Ok(answer) => print(&answer),
        Err(error) => {
            eprintln!("{name}: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Prints a command's answer. A reader that stops early, such as `head`, is no failure.
pub fn print(answer: &str) -> ExitCode {
    match writeln!(io::stdout(), "{}", answer.trim_end()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => ExitCode::FAILURE,
        _ => ExitCode::SUCCESS,
    }
}

/// Becomes the compiler, or else returns the answer to a question about the wrapper.
fn wrap(name: &str, language: Language, mut words: Vec<OsString>) -> Result<String, InputError> {
    let mut take = |flags: &[&str]| {
        words.extract_if(.., |word| flags.iter().any(|flag| word == flag)).count() > 0
    };
    if take(&["-version", "-git-version"]) {
        return Ok(VERSION.to_owned());
    }
    if take(&["-help", "--help"]) {
        return Ok(help(name, language));
    }
    if take(&["-mpi-home"]) {
        return Ok(Toolchain::locate()?.mpi_home()?.display().to_string());
    }
    let locates_calls = take(&["-trace-call-location"]);
    let shows = take(&SHOW_FLAGS);
    if take(&["-compiler-version"]) {
        words = vec!["--version".into()];
    } else if locates_calls {
        // Source lines come from the debugging information.
        words.insert(0, "-g".into());
    }

    let mut command = language.command(&Toolchain::locate()?, &words, shows)?;
    if shows {
        return Ok(shell_line(&command));
    }
    if env::var_os("VERBOSE").is_some_and(|value| value == "1") {
        eprintln!("{}", shell_line(&command));
    }
    Err(language.cannot_start(&command.exec()))
}

fn help(name: &str, language: Language) -> String {
    let (compiler, variable) = (language.default_compiler(), language.variable());
    format!(
        "Usage: {name} [compiler flags] FILE...

Compiles and links an MPI program for smpirun. Flags go to {compiler}, or to ${variable} if it is set.

  -show               Print the compiler's command, and do not run it
  -mpi-home           Print the folder whose bin has mpicc and mpirun, for PATH or MPI_HOME
  -version            Print the version of smpi-rs
  -compiler-version   Print the version of the compiler"
    )
}

/// The command as a shell would read it.
fn shell_line(command: &Command) -> String {
    let quote = |word: &OsStr| {
        let word = word.to_string_lossy();
        let is_plain = |c: char| c.is_alphanumeric() || "_-+=/.,:@%".contains(c);
        if !word.is_empty() && word.chars().all(is_plain) {
            return word.into_owned();
        }
        // CMake understands double quotes only, and only after the flag: -I"a b".
        let flag = if word.starts_with("-I") || word.starts_with("-L") { 2 } else { 0 };
        let escape = |c: char| if "\"\\$`".contains(c) { format!("\\{c}") } else { c.to_string() };
        format!("{}\"{}\"", &word[..flag], word[flag..].chars().map(escape).collect::<String>())
    };
    let words = [command.get_program()].into_iter().chain(command.get_args());
    words.map(quote).collect::<Vec<_>>().join(" ")
}
