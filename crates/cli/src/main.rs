//! The `smpi` command. Each subcommand is a module with its `Args` and a `run`.

mod collectives;
mod output;
mod platform;

use std::process::ExitCode;

use clap::Parser;

/// Tools around simulated MPI runs. Programs are built with smpicc and run with smpirun.
#[derive(Parser)]
#[command(name = "smpi", version)]
enum Command {
    /// Write, check, explain and draw platforms
    Platform(platform::Args),
    /// Time every algorithm of a collective, and say which is quickest where
    Collectives(collectives::Args),
    Calibrate(smpi_calibrate::Calibrate),
    Tune(smpi_calibrate::Tune),
    Sweep(smpi_calibrate::Sweep),
}

fn main() -> ExitCode {
    let outcome = match Command::parse_from(collectives::respelt(std::env::args_os().collect())) {
        Command::Platform(args) => platform::run(args),
        Command::Collectives(args) => collectives::run(args),
        Command::Calibrate(args) => args.run().map_err(Into::into),
        Command::Tune(args) => args.run().map_err(Into::into),
        Command::Sweep(args) => args.run().map_err(Into::into),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("smpi: {error:#}");
            ExitCode::FAILURE
        }
    }
}
