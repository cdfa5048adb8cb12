//! The same simulations on two toolchains.

use std::process::Command;

use anyhow::Result;

use crate::run::{Toolchain, UNTIMED, measure, measure_pair};

struct Workload {
    name: &'static str,
    ranks: usize,
    platform: &'static str,
    /// The pattern, its rounds and bytes, and any settings.
    arguments: &'static str,
    compiler_flags: &'static [&'static str],
    replayed: bool,
}

const fn workload(
    name: &'static str,
    ranks: usize,
    platform: &'static str,
    arguments: &'static str,
) -> Workload {
    Workload { name, ranks, platform, arguments, compiler_flags: &[], replayed: false }
}

const PINGPONG: Workload = workload("pingpong", 2, "flat", "pingpong 300000 64");
const RING: Workload = workload("ring", 1024, "flat", "ring 200 1024");
const WORKERS: Workload = workload("workers", 512, "flat", "workers 150 256");

const WORKLOADS: [Workload; 10] = [
    PINGPONG,
    RING,
    workload("startup", 4096, "flat", "ring 1 8"),
    WORKERS,
    Workload {
        compiler_flags: &["-DLARGE_STATICS"],
        ..workload("statics", 64, "flat", "ring 2000 1024")
    },
    workload("halo", 512, "tree", "halo 10 16384"),
    workload("contention", 1024, "tree", "contention 6 4194304"),
    workload("alltoall", 256, "tree", "alltoall 3 2048 --cfg=smpi/alltoall:ring"),
    workload("allreduce", 1024, "tree", "allreduce 20 1024 --cfg=smpi/allreduce:rdb"),
    Workload { replayed: true, ..workload("replay", 256, "flat", "ring 1000 1024") },
];

impl Workload {
    fn live(&self, toolchain: &Toolchain, flags: &[&str]) -> Result<Command> {
        let mut command = toolchain.launcher(self.ranks, self.platform)?;
        command.args(flags).arg(toolchain.compile("workloads", self.compiler_flags)?);
        command.args(self.arguments.split(' '));
        Ok(command)
    }

    /// Both toolchains replay the trace that `recorder` writes.
    fn command(&self, toolchain: &Toolchain, recorder: &Toolchain) -> Result<Command> {
        if !self.replayed {
            return self.live(toolchain, &[UNTIMED]);
        }
        let trace = recorder.scratch("trace.txt");
        if !trace.exists() {
            let flags = [UNTIMED, "-trace-ti", "-trace-file", &trace.to_string_lossy()];
            measure(&mut self.live(recorder, &flags)?)?;
        }
        let mut command = toolchain.launcher(self.ranks, self.platform)?;
        command.args([UNTIMED, "-replay"]).arg(trace);
        Ok(command)
    }
}

pub(crate) fn compare(ours: &Toolchain, peer: &Toolchain, runs: u8) -> Result<()> {
    println!(
        "| Workload | Ranks | Seconds | SimGrid's | Speed-up | Drift |\n|---|--:|--:|--:|--:|--:|"
    );
    let mut log_sum = 0.0;
    for workload in &WORKLOADS {
        let mut commands = [workload.command(ours, peer)?, workload.command(peer, peer)?];
        let [own, theirs] = measure_pair(runs, &mut commands, |run| run.seconds)?;
        let (speed_up, drift) =
            (theirs.seconds / own.seconds, (own.predicted / theirs.predicted - 1.0).abs());
        log_sum += speed_up.ln();
        let Workload { name, ranks, .. } = workload;
        println!(
            "| {name} | {ranks} | {:.3} | {:.2} | {speed_up:.1} | {:.3}% |",
            own.seconds,
            theirs.seconds,
            drift * 100.0
        );
    }
    println!("| Geometric mean | | | | {:.1} | |", (log_sum / WORKLOADS.len() as f64).exp());
    Ok(())
}

pub(crate) fn timed_computation(ours: &Toolchain, runs: u8) -> Result<()> {
    println!("| Workload | Seconds, untimed | Seconds, timed | Ratio |\n|---|--:|--:|--:|");
    for workload in [PINGPONG, RING, WORKERS] {
        let mut commands = [workload.live(ours, &[UNTIMED])?, workload.live(ours, &[])?];
        let [untimed, timed] =
            measure_pair(runs, &mut commands, |run| run.seconds)?.map(|run| run.seconds);
        println!("| {} | {untimed:.3} | {timed:.3} | {:.2} |", workload.name, timed / untimed);
    }
    Ok(())
}
