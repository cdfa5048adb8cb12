//! Runs our commands as a user does: from a shell, in a folder of their own.
//!
//! ```no_run
//! let sandbox = smpi_tests::Sandbox::new();
//! sandbox.compile("examples/ring.c");
//! sandbox.run("smpirun -np 4 ./ring").succeeds().prints("4 ranks");
//! ```

mod outcome;
mod toolchain;

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub use outcome::{Outcome, assert_close};
pub use toolchain::{commands_folder, repository};

/// A command that lasts longer is taken to hang.
const TIME_LIMIT: &str = "120s";

/// A temporary folder to run commands in.
pub struct Sandbox(TempDir);

impl Default for Sandbox {
    fn default() -> Self {
        Sandbox::new()
    }
}

impl Sandbox {
    pub fn new() -> Sandbox {
        Sandbox(TempDir::new().expect("a temporary folder"))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    #[track_caller]
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Compiles `NAME.c` (or `.cpp`, `.f90`, `.f`) into `./NAME`. The source is a file of the
    /// sandbox or else of the repository, and may be followed by the compiler's flags.
    #[track_caller]
    pub fn compile(&self, source_and_flags: &str) -> &Self {
        let (name, flags) = source_and_flags.split_once(' ').unwrap_or((source_and_flags, ""));
        let wrapper = match Path::new(name).extension().and_then(|ending| ending.to_str()) {
            Some("cpp") => "smpicxx",
            Some("f90") => "smpif90",
            Some("f") => "smpiff",
            _ => "smpicc",
        };
        let folder = if self.path(name).exists() { "" } else { "\"$REPO\"/" };
        let program = Path::new(name).file_stem().unwrap().display();
        self.run(&format!("{wrapper} -g {folder}{name} -o {program} {flags}")).succeeds();
        self
    }

    /// Runs a line of `sh` with our commands first on `PATH`, and `$REPO` naming the repository.
    #[track_caller]
    pub fn run(&self, line: &str) -> Outcome {
        if line.contains("smpi ") {
            toolchain::build_smpi_command();
        }
        let inherited = env::var_os("PATH").unwrap_or_default();
        let path = [commands_folder().to_owned()].into_iter().chain(env::split_paths(&inherited));
        let output = Command::new("timeout")
            .args(["--verbose", "--kill-after=5s", TIME_LIMIT, "sh", "-c", line])
            .current_dir(self.0.path())
            .env("PATH", env::join_paths(path).unwrap())
            .env("REPO", repository())
            .env("XDG_CACHE_HOME", self.path(".cache"))
            .env("LC_ALL", "C")
            // Cargo sets it, and users do not.
            .env_remove("LD_LIBRARY_PATH")
            .stdin(Stdio::null())
            .output()
            .expect("timeout and sh are installed");
        Outcome::new(line, &output)
    }
}
