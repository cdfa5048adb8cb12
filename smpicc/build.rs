//! Leaves `mpi/bin/mpicc` and the other aliases beside the commands.

#[path = "src/mpi_home.rs"]
mod mpi_home;

use std::env;
use std::error::Error;
use std::fs;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/mpi_home.rs");
    // The output is below PROFILE/build. Where Cargo is set to put the commands elsewhere than in
    // PROFILE, `smpicc -mpi-home` makes the folder.
    let out = fs::canonicalize(env::var("OUT_DIR")?)?;
    let build = out.ancestors().find(|folder| folder.ends_with("build"));
    if let Some(commands) = build.and_then(|build| build.parent())
        && let Err(error) = mpi_home::make(commands, commands, &fs::canonicalize("../include")?)
    {
        println!("cargo::warning=cannot make the aliases mpicc and mpirun: {error}");
    }
    Ok(())
}
