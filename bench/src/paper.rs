//! The SMPI paper's two results: what shared malloc and sampling save, and what they do to the
//! prediction.

use anyhow::Result;

use crate::run::{Measure, Toolchain, UNTIMED, measure_pair};

pub(crate) fn savings(ours: &Toolchain, runs: u8) -> Result<()> {
    println!("| Program | Processor seconds | MiB | Predicted seconds |\n|---|--:|--:|--:|");
    let [plain, shared] = compare(ours, runs, "traffic", 64, UNTIMED, ["plain 16", "shared 16"])?;
    let [whole, sampled] =
        compare(ours, runs, "darts", 16, "--cfg=smpi/host-speed:1Gf", ["100", "25"])?;
    println!();
    verdict(
        "Shared malloc cuts memory 40-fold and keeps the prediction",
        plain.mebibytes >= 40.0 * shared.mebibytes && plain.predicted == shared.predicted,
    );
    verdict(
        "Sampling a quarter cuts real time 3.5-fold and keeps the prediction within 5%",
        whole.processor_seconds >= 3.5 * sampled.processor_seconds
            && percent_moved(whole, sampled).abs() < 5.0,
    );
    Ok(())
}

fn verdict(claim: &str, holds: bool) {
    println!("{claim}: {}", if holds { "yes" } else { "NO" });
}

fn percent_moved(full: Measure, reduced: Measure) -> f64 {
    100.0 * (reduced.predicted / full.predicted - 1.0)
}

/// Runs an example with each argument, and prints their rows.
fn compare(
    ours: &Toolchain,
    runs: u8,
    example: &str,
    ranks: usize,
    setting: &str,
    arguments: [&str; 2],
) -> Result<[Measure; 2]> {
    let program = ours.compile_file(&format!("../examples/{example}.c"), example, &[])?;
    let mut commands = [ours.launcher(ranks, "flat")?, ours.launcher(ranks, "flat")?];
    for (command, argument) in commands.iter_mut().zip(arguments) {
        command.arg(setting).arg(&program).args(argument.split(' '));
    }
    let [full, reduced] = measure_pair(runs, &mut commands, |run| run.predicted)?;
    for (argument, run) in arguments.iter().zip([full, reduced]) {
        println!(
            "| `{example} {argument}` | {:.3} | {:.1} | {:.6} |",
            run.processor_seconds, run.mebibytes, run.predicted
        );
    }
    println!(
        "| Change | ÷ {:.1} | ÷ {:.1} | {:+.2}% |",
        full.processor_seconds / reduced.processor_seconds,
        full.mebibytes / reduced.mebibytes,
        percent_moved(full, reduced)
    );
    Ok([full, reduced])
}
