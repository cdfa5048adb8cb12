//! What a message or a rank costs as runs get larger.

use std::process::Command;

use anyhow::Result;

use crate::run::{Toolchain, UNTIMED, measure_pair};

const MESSAGES: usize = 1 << 21;

#[derive(Clone, Copy)]
enum Grows {
    Ranks,
    /// The pattern's own size, between two ranks.
    Size,
    Messages,
}

const ROWS: [(&str, &str, Grows, [usize; 2]); 12] = [
    ("Ranks", "ring", Grows::Ranks, [100, 1_000]),
    ("Ranks", "ring", Grows::Ranks, [1_000, 10_000]),
    ("Unexpected messages", "unexpected", Grows::Size, [100, 1_000]),
    ("Unexpected messages", "unexpected", Grows::Size, [1_000, 10_000]),
    ("Posted receives", "posted", Grows::Size, [100, 1_000]),
    ("Posted receives", "posted", Grows::Size, [1_000, 10_000]),
    ("Requests in a `Waitall`", "waitall", Grows::Size, [100, 1_000]),
    ("Requests in a `Waitall`", "waitall", Grows::Size, [1_000, 10_000]),
    ("Communicators", "communicators", Grows::Size, [100, 1_000]),
    ("Communicators", "communicators", Grows::Size, [1_000, 10_000]),
    ("Messages, in rounds of 64", "ring", Grows::Messages, [640_000, 6_400_000]),
    ("Ranks of an all-to-all", "alltoall", Grows::Ranks, [128, 1_024]),
];

pub(crate) fn message_costs(ours: &Toolchain, runs: u8) -> Result<()> {
    let program = ours.compile("growth", &[])?;
    println!("| What grows | From → to | ns a message | Ratio | MiB |\n|---|--:|--:|--:|--:|");
    for (label, pattern, grows, [from, to]) in ROWS {
        let shape = |value| match grows {
            Grows::Ranks => (value, 1, MESSAGES),
            Grows::Size => (2, value, MESSAGES),
            Grows::Messages => (64, 1, value),
        };
        let command = |value| -> Result<Command> {
            let (ranks, size, messages) = shape(value);
            let mut command = ours.launcher(ranks, "million")?;
            command.args([UNTIMED, "--cfg=smpi/alltoall:basic_linear"]).arg(&program);
            command.args([pattern, &size.to_string(), &messages.to_string()]);
            Ok(command)
        };
        let [small, large] =
            measure_pair(runs, &mut [command(from)?, command(to)?], |run| run.seconds)?;
        let [before, after] = [(small, from), (large, to)]
            .map(|(run, value)| run.seconds * 1e9 / shape(value).2 as f64);
        println!(
            "| {label} | {from} → {to} | {before:.0} → {after:.0} | {:.2} | {:.0} → {:.0} |",
            after / before,
            small.mebibytes,
            large.mebibytes
        );
    }
    Ok(())
}

pub(crate) fn million(ours: &Toolchain, runs: u8) -> Result<()> {
    const RANKS: [usize; 2] = [1 << 14, 1 << 20];
    let program = ours.compile("workloads", &[])?;
    let mut commands = [ours.launcher(RANKS[0], "million")?, ours.launcher(RANKS[1], "million")?];
    for command in &mut commands {
        command.arg(UNTIMED).arg(&program).args(["allreduce", "2", "8"]);
    }
    println!("| Ranks | Seconds | µs a rank | MiB |\n|--:|--:|--:|--:|");
    for (ranks, run) in RANKS.into_iter().zip(measure_pair(runs, &mut commands, |run| run.seconds)?)
    {
        let each = run.seconds * 1e6 / ranks as f64;
        println!("| {ranks} | {:.2} | {each:.1} | {:.0} |", run.seconds, run.mebibytes);
    }
    Ok(())
}
