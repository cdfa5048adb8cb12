//! `smpi calibrate`: a platform from ping-pong measurements.

mod cluster;
mod piecewise;
mod read;
mod simulate;

use std::io::{self, Write};
use std::path::PathBuf;

use clap::value_parser;
use smpi_input::{InputError, OutputFile, read_text, units};
use smpi_plot::{Axis, Chart, Series, Unit};

use crate::Result;
use crate::report::{Grid, counted, percent, say};
use crate::stats::{largest, logarithmic_error, mean};
use cluster::{Cluster, Hosts};
use piecewise::{Piecewise, medians};
use read::{Measurements, Sample, TableOptions};
use simulate::Peer;

const MEASURING_PROGRAM: &str = include_str!("../../measure.c");
const MOST_AUTOMATIC_SEGMENTS: usize = 12;
const DEFAULT_SPEED: f64 = 1e9;

/// Fit a platform to ping-pong measurements, and show how well it simulates them
#[derive(clap::Args)]
pub struct Calibrate {
    /// Output of the measuring program, osu_latency, IMB or NetPIPE, or tables of sizes and times
    #[arg(value_name = "FILE", required_unless_present = "print_program")]
    files: Vec<PathBuf>,
    /// Where to write the platform
    #[arg(short, long, value_name = "PLATFORM.xml")]
    output: Option<PathBuf>,
    /// A ping-pong inside one node; may be repeated
    #[arg(long, value_name = "FILE")]
    local: Vec<PathBuf>,
    /// A ping-pong to predict without fitting to it; may be repeated
    #[arg(long, value_name = "FILE")]
    held_out: Vec<PathBuf>,
    /// The number of linear segments [default: chosen by cross-validation]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=50))]
    segments: Option<u8>,
    /// The cluster's hosts
    #[arg(long, value_name = "N", default_value_t = 64, value_parser = value_parser!(u32).range(2..=1 << 24))]
    hosts: u32,
    /// The cores of each host
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..=1 << 16))]
    cores: u32,
    /// The speed of each core, such as 20Gf [default: as measured, or 1Gf]
    #[arg(long, value_parser = units::speed)]
    speed: Option<f64>,
    /// Draw measured against simulated times
    #[arg(long, value_name = "FILE.svg", num_args = 0..=1, default_missing_value = "calibration.svg")]
    plot: Option<PathBuf>,
    /// Print the C source of the measuring program, to run on your cluster
    #[arg(long, exclusive = true)]
    print_program: bool,
    #[command(flatten)]
    table: TableOptions,
}

/// Measured medians beside what the platform gives for the same sizes.
struct Comparison {
    name: &'static str,
    measured: Vec<Sample>,
    simulated: Vec<f64>,
    affine: Piecewise,
}

impl Calibrate {
    pub fn run(&self) -> Result<()> {
        if self.print_program {
            let written = io::stdout().write_all(MEASURING_PROGRAM.as_bytes());
            return written.map_err(|error| InputError::io("write", "standard output", &error));
        }
        let mut measured = self.read(&self.files, &self.local)?;
        let held_out = self.read(&self.held_out, &[])?;
        if measured.remote.is_empty() && !measured.local.is_empty() {
            eprintln!("All ranks ran on one node: the network is given the same times.");
            measured.remote = measured.local.clone();
        }
        let points = medians(&measured.remote);
        let model = self.fit(&points)?;
        let cluster = Cluster::new(&model, &measured);
        let xml = cluster.to_xml(&self.hosts(&measured.speeds));

        let mut comparisons = Vec::new();
        for (name, samples, training, peer) in [
            ("between nodes", &measured.remote, &measured.remote, Peer::OtherHost),
            ("inside a node", &measured.local, &measured.local, Peer::SameHost),
            ("held out", &held_out.remote, &measured.remote, Peer::OtherHost),
        ] {
            let (measured, training) = (medians(samples), medians(training));
            if !measured.is_empty() && training.len() >= 2 {
                let simulated = simulate::one_way_times(&xml, peer, &measured)?;
                let affine = Piecewise::fit(&training, 1);
                comparisons.push(Comparison { name, measured, simulated, affine });
            }
        }
        print_model(&model, &cluster, &points, measured.remote.len());
        print_errors(&comparisons);
        self.save(xml, &comparisons)
    }

    fn read(&self, remote: &[PathBuf], local: &[PathBuf]) -> Result<Measurements> {
        let mut measured = Measurements::default();
        for (paths, is_local) in [(remote, false), (local, true)] {
            for path in paths {
                measured.read(&read_text(path)?, is_local, &self.table)?;
            }
        }
        Ok(measured)
    }

    fn fit(&self, points: &[Sample]) -> Result<Piecewise> {
        let needed = self.segments.map_or(1, usize::from);
        if Piecewise::most_segments(points) < needed {
            let (segments, sizes) = (counted(needed, "segment"), counted(points.len(), "size"));
            let cause = format!("cannot fit {segments} to {sizes}: each segment needs two");
            return Err(InputError::new(cause).in_file(&self.files[0]));
        }
        Ok(match self.segments {
            Some(_) => Piecewise::fit(points, needed),
            None => Piecewise::cross_validated(points, MOST_AUTOMATIC_SEGMENTS).bridged(points),
        })
    }

    fn hosts(&self, speeds: &[f64]) -> Hosts {
        let measured = (!speeds.is_empty()).then(|| largest(speeds));
        let speed = self.speed.or(measured).unwrap_or(DEFAULT_SPEED);
        Hosts { count: self.hosts, cores: self.cores, speed }
    }

    fn save(&self, xml: String, comparisons: &[Comparison]) -> Result<()> {
        if let Some(path) = &self.plot {
            OutputFile::save(path, plot(comparisons))?;
        }
        let Some(path) = &self.output else {
            say!("Pass -o PLATFORM.xml to save this platform.");
            return Ok(());
        };
        OutputFile::save(path, xml)?;
        let cores = counted(self.cores as usize, "core");
        say!("Wrote {}: {} hosts of {cores}.", path.display(), self.hosts);
        Ok(())
    }
}

impl Comparison {
    /// Each size with its simulated and its measured time.
    fn times(&self) -> impl Iterator<Item = (f64, f64, f64)> {
        let pairs = self.measured.iter().zip(&self.simulated);
        pairs.map(|(point, &simulated)| (point.size, simulated, point.time))
    }
}

fn print_model(model: &Piecewise, cluster: &Cluster, points: &[Sample], samples: usize) {
    let last = points[points.len() - 1].size;
    let [least, most] = [points[0].size, last].map(|size| Unit::Bytes.format(size));
    let segments = counted(model.0.len(), "segment");
    say!("{samples} times for {} sizes from {least} to {most}, in {segments}:\n", points.len());
    let mut grid = Grid::new(0, ["From byte", "Delay", "Bandwidth"]);
    for segment in &model.0 {
        let bandwidth = Unit::BytesPerSecond.format(1.0 / segment.line.per_byte);
        grid.push([segment.start.to_string(), Unit::Seconds.format(segment.line.delay), bandwidth]);
    }
    say!("{grid}");
    if let Some(cluster::Thresholds { eager, detached }) = cluster.thresholds {
        say!("Sends are eager below {eager} bytes, and wait for the receiver from {detached}.\n");
    }
    if model.line_at(last).delay > 0.75 * model.at(last) {
        eprintln!("Delay dominates even at {most}: measure larger sizes to learn the bandwidth.\n");
    }
}

fn print_errors(comparisons: &[Comparison]) {
    let mut grid =
        Grid::new(1, ["Error", "Simulated: mean", "worst", "Best affine: mean", "worst"]);
    for comparison in comparisons {
        let ours: Vec<_> = comparison.times().map(|(_, a, b)| logarithmic_error(a, b)).collect();
        let affine = comparison.affine.errors(&comparison.measured);
        let figures = [mean(&ours), largest(&ours), mean(&affine), largest(&affine)];
        grid.push([comparison.name.to_owned()].into_iter().chain(figures.map(percent)));
    }
    say!("{grid}");
}

fn plot(comparisons: &[Comparison]) -> String {
    let chart = |title, y| Chart::new(title, Axis::log2("Message size", Unit::Bytes), y);
    let mut times = chart("Ping-pong", Axis::log10("One-way time", Unit::Seconds));
    let mut errors = chart("Error", Axis::linear("Simulated against measured", Unit::Percent));
    for comparison in comparisons {
        let (name, all) = (comparison.name, || comparison.times());
        let measured = all().map(|(size, _, measured)| (size, measured));
        times.add(Series::dots(format!("measured, {name}"), measured));
        let simulated = all().map(|(size, simulated, _)| (size, simulated));
        times.add(Series::line(format!("simulated, {name}"), simulated));
        errors.add(Series::dots(name, all().map(|(size, a, b)| (size, a / b - 1.0))));
    }
    let first = &comparisons[0];
    let affine = first.measured.iter().map(|point| (point.size, first.affine.at(point.size)));
    times.add(Series::guide("best affine model", affine));
    smpi_plot::svg(&[times, errors])
}
