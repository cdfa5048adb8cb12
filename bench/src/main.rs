//! The benchmarks behind `make bench`. Each prints the table that docs/performance.md holds.

mod growth;
mod paper;
mod peer;
mod run;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};

use run::Toolchain;

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// Ten workloads, here and on SimGrid
    Peer,
    /// The cost of a message as one thing grows
    Growth,
    /// The cost of timing computation
    Timed,
    /// 2^14 and 2^20 ranks; needs 12 GiB
    Million,
    /// The SMPI paper's results: what shared malloc and sampling save
    #[value(alias = "scaling")]
    Paper,
}

/// Measures the toolchain that was built beside this program.
#[derive(Parser)]
struct Options {
    /// Default: all
    suites: Vec<Suite>,
    /// The folder of SimGrid's smpicc and smpirun
    #[arg(long, default_value = "/usr/bin")]
    peer: PathBuf,
    /// Report the median of this many pairs of runs
    #[arg(short = 'n', long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let folder = std::env::current_exe()?.parent().context("no folder")?.to_owned();
    let (ours, runs) = (Toolchain::new(folder)?, options.runs);
    let suites = if options.suites.is_empty() { Suite::value_variants() } else { &options.suites };
    for suite in suites {
        match suite {
            Suite::Peer => {
                let peer = Toolchain::new(options.peer.clone())
                    .context("install SimGrid (libsimgrid-dev), or give --peer")?;
                peer::compare(&ours, &peer, runs)?;
            }
            Suite::Growth => growth::message_costs(&ours, runs)?,
            Suite::Timed => peer::timed_computation(&ours, runs)?,
            Suite::Million => growth::million(&ours, runs)?,
            Suite::Paper => paper::savings(&ours, runs)?,
        }
        println!();
    }
    Ok(())
}
