//! Compiling and timing simulations.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use tempfile::{NamedTempFile, TempDir};
use wait4::Wait4;

pub(crate) const UNTIMED: &str = "--cfg=smpi/simulate-computation:no";

#[derive(Clone, Copy)]
pub(crate) struct Measure {
    /// Wall time of the whole process.
    pub(crate) seconds: f64,
    /// The same on an idle machine, and steadier on a busy one.
    pub(crate) processor_seconds: f64,
    pub(crate) mebibytes: f64,
    pub(crate) predicted: f64,
}

pub(crate) struct Toolchain {
    folder: PathBuf,
    scratch: TempDir,
}

fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Toolchain {
    pub(crate) fn new(folder: PathBuf) -> Result<Self> {
        ensure!(folder.join("smpirun").exists(), "there is no smpirun in {}", folder.display());
        Ok(Self { folder, scratch: TempDir::new()? })
    }

    pub(crate) fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    pub(crate) fn compile(&self, program: &str, flags: &[&str]) -> Result<PathBuf> {
        self.compile_file(&format!("programs/{program}.c"), program, flags)
    }

    pub(crate) fn compile_file(&self, path: &str, name: &str, flags: &[&str]) -> Result<PathBuf> {
        let executable = self.scratch(name);
        let mut command = Command::new(self.folder.join("smpicc"));
        command.arg("-O2").args(flags).arg(source(path));
        ensure!(command.arg("-o").arg(&executable).status()?.success(), "{command:?} failed");
        Ok(executable)
    }

    /// The start of a command that puts one rank on each host.
    pub(crate) fn launcher(&self, ranks: usize, platform: &str) -> Result<Command> {
        let hostfile = self.scratch(&format!("{ranks}-hosts"));
        fs::write(&hostfile, (0..ranks).map(|host| format!("node-{host}\n")).collect::<String>())?;
        let mut command = Command::new(self.folder.join("smpirun"));
        command
            .current_dir(&self.scratch)
            .args(["-np", &ranks.to_string(), "-hostfile"])
            .arg(hostfile);
        command.arg("-platform").arg(source(&format!("platforms/{platform}.xml")));
        Ok(command)
    }
}

/// Runs two commands in turn, and gives the pair of runs in which `figure` has its median ratio. A
/// shared machine changes speed from minute to minute, so only neighbouring runs are comparable.
pub(crate) fn measure_pair(
    runs: u8,
    [first, second]: &mut [Command; 2],
    figure: fn(&Measure) -> f64,
) -> Result<[Measure; 2]> {
    let mut pairs =
        (0..runs).map(|_| Ok([measure(first)?, measure(second)?])).collect::<Result<Vec<_>>>()?;
    let ratio = |[first, second]: &[Measure; 2]| figure(second) / figure(first);
    pairs.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
    Ok(pairs[pairs.len() / 2])
}

pub(crate) fn measure(command: &mut Command) -> Result<Measure> {
    let log = NamedTempFile::new()?;
    command
        .stdin(Stdio::null())
        .stdout(log.as_file().try_clone()?)
        .stderr(log.as_file().try_clone()?);
    let start = Instant::now();
    let usage = command.spawn()?.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    let output = fs::read_to_string(&log)?;
    let predicted = prediction(&output).filter(|_| usage.status.success());
    let predicted = predicted.with_context(|| format!("{command:?} failed:\n{output}"))?;
    Ok(Measure {
        seconds,
        processor_seconds: (usage.rusage.utime + usage.rusage.stime).as_secs_f64(),
        mebibytes: usage.rusage.maxrss as f64 / f64::from(1 << 20),
        predicted,
    })
}

/// The date that the program printed, or that ends a replay.
fn prediction(output: &str) -> Option<f64> {
    let (_, rest) =
        ["predicted ", "Simulation time "].iter().find_map(|label| output.split_once(label))?;
    rest.split_whitespace().next()?.parse().ok()
}
