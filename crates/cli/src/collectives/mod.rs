//! `smpi collectives`: times every algorithm of a collective over a range of sizes.

mod measure;
mod report;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use smpi_input::{InputError, OutputFile, units};
use smpi_mpi::collective::{self, Kind};
use smpi_setup::Launch;

use crate::output::print;

/// The largest size, in bytes.
const LARGEST: f64 = (1_u64 << 32) as f64;

#[derive(clap::Args)]
#[command(
    after_help = "Example: smpi collectives allreduce -np 64 -platform fattree --svg allreduce.svg"
)]
pub(crate) struct Args {
    /// Such as bcast or allreduce. Without one, the algorithms of all are listed
    collective: Option<String>,
    /// The number of ranks [default: 16, or the slots of a platform file or hostfile]
    #[arg(long = "np", short = 'n')]
    ranks: Option<usize>,
    /// A platform file, or one of gigabit, infiniband, fattree, torus and dragonfly
    #[arg(long)]
    platform: Option<PathBuf>,
    /// The hosts to place the ranks on
    #[arg(long)]
    hostfile: Option<PathBuf>,
    /// The ranks on each host
    #[arg(long)]
    ppn: Option<usize>,
    /// A setting, as smpirun takes it
    #[arg(long = "cfg", value_name = "NAME:VALUE")]
    settings: Vec<String>,
    /// Of the vector, or of each rank's block; rounded up to whole MPI_INTs
    #[arg(long, value_delimiter = ',', value_parser = size, default_value = "8,64,512,4KiB,32KiB,256KiB,2MiB")]
    sizes: Vec<usize>,
    /// Time only these algorithms
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    only: Vec<String>,
    /// Draw the curves
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Save the figures
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
}

/// Lets this subcommand take smpirun's flags with their single dash.
pub(crate) fn respelt(mut words: Vec<OsString>) -> Vec<OsString> {
    if words.get(1).is_some_and(|word| word == "collectives") {
        for word in &mut words {
            if let Some(flag @ ("-np" | "-platform" | "-hostfile" | "-ppn")) = word.to_str() {
                *word = format!("-{flag}").into();
            }
        }
    }
    words
}

fn size(text: &str) -> Result<usize> {
    let bytes = units::size(text)?;
    ensure!((1.0..=LARGEST).contains(&bytes), "a size is from 1 B to 4 GiB");
    Ok((bytes.ceil() as usize).next_multiple_of(measure::ELEMENT))
}

pub(crate) fn run(args: Args) -> Result<()> {
    let Some(name) = &args.collective else { return print(&collective::help()) };
    let name = name.to_lowercase();
    let menus = collective::menus();
    let Some(menu) = menus.iter().find(|menu| menu.kind.name() == name.trim_start_matches("mpi_"))
    else {
        let names = smpi_setup::COLLECTIVES;
        let cause =
            format!("'{name}' has no algorithms to compare; these have: {}", names.join(", "));
        return Err(InputError::new(cause).suggesting(&name, names).into());
    };
    let mut names = Vec::new();
    for name in &args.only {
        names.push(menu.entries[menu.position(name)?].name);
    }
    if names.is_empty() {
        names.extend(
            menu.entries.iter().map(|entry| entry.name).filter(|&name| name != "automatic"),
        );
    }
    let mut sizes = if menu.kind == Kind::Barrier { vec![0] } else { args.sizes.clone() };
    sizes.sort_unstable();
    sizes.dedup();

    let comparison = measure::compare(&args.launch()?.scenario()?, menu.kind, &names, sizes)?;
    if let Some(path) = &args.svg {
        ensure!(menu.kind != Kind::Barrier, "a barrier has no sizes to draw curves over");
        OutputFile::save(path, comparison.svg())?;
    }
    if let Some(path) = &args.csv {
        OutputFile::save(path, comparison.csv())?;
    }
    print(&comparison.text())
}

impl Args {
    fn launch(&self) -> Result<Launch> {
        let (platform, hostfile) = (self.platform.clone(), self.hostfile.clone());
        let mut launch =
            Launch { platform, hostfile, ranks_per_host: self.ppn, ..Launch::default() };
        let has_slots = launch.platform_file().is_some() || launch.hostfile.is_some();
        launch.ranks = self.ranks.or((!has_slots).then_some(16));
        self.settings.iter().try_for_each(|word| launch.configure(word))?;
        Ok(launch)
    }
}
