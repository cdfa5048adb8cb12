//! Builds the workspace, and packs an installation of it for the commands to carry.

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const PACKAGES: [&str; 4] = ["smpi-capi", "smpicc", "smpirun", "smpi-cli"];

/// Names a folder such as `target/release`, to be packed as it is.
const BUILT: &str = "SMPI_BUILT";

fn main() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let archive = out.join("toolchain.tar");
    // No such file exists, so this script always runs, and Cargo finds what has changed.
    println!("cargo::rerun-if-changed={}", out.join("always").display());

    if cfg!(feature = "toolchain") {
        let built = env::var_os(BUILT).map_or_else(|| build(&out), |folder| Ok(folder.into()))?;
        let prefix = out.join("prefix");
        run(Command::new("sh").arg("install").arg(built).arg(&prefix))?;
        run(Command::new("tar").arg("-cf").arg(&archive).arg("-C").arg(&prefix).arg("."))?;
        fs::remove_dir_all(prefix)?;
    } else {
        fs::write(&archive, "")?;
    }
    let mut hasher = DefaultHasher::new();
    fs::read(archive)?.hash(&mut hasher);
    println!("cargo::rustc-env=FINGERPRINT={:016x}", hasher.finish());
    Ok(())
}

/// Returns the folder of the commands.
fn build(out: &Path) -> Result<PathBuf> {
    let (folder, target, profile) = (out.join("target"), env::var("TARGET")?, env::var("PROFILE")?);
    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.current_dir("..").args(["build", "--locked", "--target", &target]);
    cargo.args(PACKAGES.iter().flat_map(|package| ["--package", package]));
    cargo.args((profile == "release").then_some("--release"));
    // The Cargo that runs us has locked whichever folders the user has configured.
    run(cargo.env("CARGO_TARGET_DIR", &folder).env("CARGO_BUILD_BUILD_DIR", &folder))?;
    Ok(folder.join(target).join(profile))
}

fn run(command: &mut Command) -> Result<()> {
    let status = command.status().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    if status.success() { Ok(()) } else { Err(format!("{command:?} failed: {status}").into()) }
}
