//! Builds the commands under test, with the profile of the tests themselves. Cargo builds neither
//! another package's binaries nor a C library for a test.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Once};

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The folder of `smpicc`, `smpirun` and the library, which are up to date.
pub fn commands_folder() -> &'static Path {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| build(&["smpi-capi", "smpicc", "smpirun"]));
    &FOLDER
}

pub(crate) fn build_smpi_command() {
    static BUILT: Once = Once::new();
    BUILT.call_once(|| drop(build(&["smpi-cli"])));
}

fn build(packages: &[&str]) -> PathBuf {
    // A test runs as TARGET/PROFILE/deps/NAME.
    let test = env::current_exe().unwrap();
    let folder = test.ancestors().nth(2).unwrap();
    let profile = folder.file_name().filter(|&name| name != "debug").unwrap_or("dev".as_ref());
    let output = Command::new(env!("CARGO"))
        .current_dir(repository())
        .args(["build", "--quiet", "--profile"])
        .arg(profile)
        .arg("--target-dir")
        .arg(folder.parent().unwrap())
        .args(packages.iter().flat_map(|package| ["--package", package]))
        .output()
        .expect("cargo runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    folder.to_owned()
}
