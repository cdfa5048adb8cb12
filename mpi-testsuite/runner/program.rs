//! Finds the programs, and builds and runs one.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, OnceLock};

use smpi_tests::Sandbox;

/// GCC takes `MPI_STATUSES_IGNORE` and `MPI_UNWEIGHTED` for arrays that are too small.
const WARNINGS: &str = "-Wall -Wextra -Werror -Wno-stringop-overflow -Wno-stringop-overread";
const SUITE: &str = "\"$REPO\"/mpi-testsuite";

/// The path of the library built from `pause.c`.
static PAUSE: LazyLock<String> = LazyLock::new(|| {
    let library = format!("{}/pause.so", env!("CARGO_TARGET_TMPDIR"));
    Sandbox::new()
        .run(&format!("cc -shared -fPIC {SUITE}/runner/pause.c -o '{library}'"))
        .succeeds();
    library
});

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Library {
    Smpi,
    Mpich,
}

/// One source file, built in one way for one library.
pub(crate) struct Program {
    pub(crate) library: Library,
    /// `CHAPTER/NAME`, without `.c`.
    source: String,
    large_count: bool,
    /// Whether it makes mistakes on purpose.
    is_erroneous: bool,
    ranks: u32,
    built: OnceLock<Sandbox>,
}

impl Program {
    pub(crate) fn all() -> Vec<Program> {
        let chapters = entries(Path::new(env!("CARGO_MANIFEST_DIR")));
        let chapters = chapters.iter().filter(|path| path.is_dir() && !path.ends_with("runner"));
        let files = chapters.flat_map(|chapter| entries(chapter));
        let sources = files.filter(|path| path.extension().is_some_and(|ending| ending == "c"));
        sources.flat_map(|path| Program::builds_of(&path)).collect()
    }

    fn builds_of(path: &Path) -> Vec<Program> {
        let text = fs::read_to_string(path).unwrap();
        let ranks = text.lines().find_map(|line| line.strip_prefix("#define RANKS ")?.parse().ok());
        let ranks = ranks.unwrap_or_else(|| panic!("{} does not define RANKS", path.display()));
        let source = path.strip_prefix(env!("CARGO_MANIFEST_DIR")).unwrap().with_extension("");
        let source = source.display().to_string();
        let build = |library, large_count| Program {
            library,
            source: source.clone(),
            large_count,
            is_erroneous: text.contains("#define ERRONEOUS"),
            ranks,
            built: OnceLock::new(),
        };
        let mut builds = Vec::new();
        for library in [Library::Smpi, Library::Mpich] {
            if library == Library::Mpich && text.contains("#define SIMULATION_ONLY") {
                continue;
            }
            builds.push(build(library, false));
            builds.extend(text.contains("large_count.h").then(|| build(library, true)));
        }
        builds
    }

    pub(crate) fn name(&self) -> String {
        let library = if self.library == Library::Smpi { "smpi" } else { "mpich" };
        let variant = if self.large_count { "::large_count" } else { "" };
        format!("{library}::{}{variant}", self.source.replace('/', "::"))
    }

    /// The folder that holds `./program`.
    pub(crate) fn built(&self) -> &Sandbox {
        self.built.get_or_init(|| {
            let compiler = match self.library {
                Library::Smpi => "smpicc",
                Library::Mpich => "mpicc.mpich -DON_MPICH",
            };
            let variant = if self.large_count { "-DLARGE_COUNT" } else { "" };
            let files = format!("-I{SUITE}/include {SUITE}/{}.c -o program", self.source);
            let sandbox = Sandbox::new();
            sandbox.run(&format!("{compiler} -g {WARNINGS} {variant} {files}")).succeeds();
            sandbox
        })
    }

    pub(crate) fn passes(&self) {
        let launcher = match self.library {
            Library::Smpi => "smpirun".to_owned(),
            Library::Mpich => format!("LD_PRELOAD='{}' mpiexec.mpich", *PAUSE),
        };
        let line = format!("{launcher} -np {} ./program", self.ranks);
        self.built().run(&line).succeeds().prints("No Errors");
        if self.library == Library::Smpi && !self.is_erroneous {
            let check = self.built().run(&format!("smpirun --check -np {} ./program", self.ranks));
            check.succeeds().says("that is all of them").never_says("warning");
        }
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}
