//! The `smpi` command. Each subcommand is a module with its `Args` and a `run`.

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
    Calibrate(smpi_calibrate::Calibrate),
    Tune(smpi_calibrate::Tune),
    Sweep(smpi_calibrate::Sweep),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Platform(args) => platform::run(args),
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
