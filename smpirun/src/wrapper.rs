//! Commands that the simulation runs under.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

/// The loader's variable for libraries that come before all others.
pub(crate) const PRELOAD: &str = "LD_PRELOAD";

/// Each stop names its rank, and `$rank()` gives it to conditions. Signal 63 parks the threads of
/// a rank that is not running.
const GDB_COMMANDS: [&str; 4] = [
    "handle SIG63 nostop noprint pass",
    "python rank = lambda *_: int(gdb.execute('with language c -- output (int) smpi_rank', False, True))",
    "python type('Rank', (gdb.Function,), {'invoke': rank})('rank')",
    "python gdb.events.stop.connect(lambda _: print(f'[in rank {rank()}]'))",
];

pub(crate) enum Wrapper {
    Gdb,
    Other { name: String, arguments: Vec<String> },
}

impl Wrapper {
    /// Splits a command at its blanks.
    pub(crate) fn parse(command: &str) -> Option<Wrapper> {
        let mut words = command.split_whitespace().map(str::to_owned);
        Some(Wrapper::Other { name: words.next()?, arguments: words.collect() })
    }

    /// The command that runs `program`. Libraries to `preload` must reach the program alone: in
    /// the wrapper, ours would start ranks of the wrapper.
    pub(crate) fn around(&self, program: &Path, preload: Option<&OsString>) -> Command {
        let assignment = preload.map(|libraries| format!("{PRELOAD}={}", libraries.display()));
        let mut command;
        match self {
            Wrapper::Gdb => {
                command = Command::new("gdb");
                command.args(GDB_COMMANDS.iter().flat_map(|line| ["-ex", line]));
                if let Some(assignment) = assignment {
                    let quoted = assignment.replace('\'', r"'\''");
                    command.arg("-ex").arg(format!("set exec-wrapper env '{quoted}'"));
                }
                command.arg("--args");
            }
            Wrapper::Other { name, arguments } => {
                command = Command::new(name);
                command.args(arguments);
                if let Some(assignment) = assignment {
                    command.arg("env").arg(assignment);
                }
            }
        }
        command.arg(program);
        command
    }
}
