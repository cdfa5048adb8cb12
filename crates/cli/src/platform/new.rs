use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::value_parser;
use smpi_input::{InputError, units};
use smpi_platform::{BUILT_IN, Design, Topology, Transport};

use crate::output;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The built-in platform to start from
    #[arg(default_value = "gigabit", value_parser = BUILT_IN)]
    kind: String,
    /// At least so many hosts
    #[arg(long, short = 'n', default_value_t = 16, value_parser = value_parser!(u32).range(1..))]
    hosts: u32,
    /// The exact topology, as topo_parameters: "4,4,2" for a torus, "2;4,4;1,2;1,1" for a fat
    /// tree, "3,4;4,3;5,1;2" for a dragonfly
    #[arg(long, conflicts_with = "hosts")]
    shape: Option<String>,
    /// The cores of a host
    #[arg(long, default_value_t = 1, value_parser = value_parser!(u32).range(1..))]
    cores: u32,
    /// The speed of a core, such as 2.5Gf
    #[arg(long, value_parser = |text: &str| positive(units::speed(text)?))]
    speed: Option<f64>,
    /// The bandwidth of a cable, each way, such as 10Gbps
    #[arg(long, value_parser = |text: &str| positive(units::bandwidth(text)?))]
    bandwidth: Option<f64>,
    /// The latency of a cable, such as 5us
    #[arg(long, value_parser = units::time)]
    latency: Option<f64>,
    /// The bandwidth that all the messages of a flat cluster share [default: no limit]
    #[arg(long, value_parser = |text: &str| positive(units::bandwidth(text)?))]
    backbone: Option<f64>,
    /// Keep the corrections for TCP over Ethernet, whatever the topology
    #[arg(long)]
    tcp: bool,
    /// The file to write [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn positive(value: f64) -> Result<f64, InputError> {
    if value > 0.0 { Ok(value) } else { Err(InputError::new("it must be above 0")) }
}

pub(super) fn run(args: Args) -> Result<()> {
    let base = Design::named(&args.kind).context("no such built-in platform")?;
    let is_flat = base.topology == Topology::Flat;
    ensure!(is_flat || args.backbone.is_none(), "--backbone goes with gigabit or infiniband");
    ensure!(!is_flat || args.shape.is_none(), "--shape goes with fattree, torus or dragonfly");
    let design = Design {
        topology: base.topology,
        shape: args.shape,
        transport: if args.tcp { Transport::Tcp } else { base.transport },
        speed: args.speed.unwrap_or(base.speed),
        cores: args.cores,
        bandwidth: args.bandwidth.unwrap_or(base.bandwidth),
        latency: args.latency.unwrap_or(base.latency),
        backbone: args.backbone,
    };
    // No file is written that would not load.
    design.build(args.hosts as usize)?;
    output::deliver(args.output.as_deref(), &design.to_xml(args.hosts as usize)?)
}
