//! What a message or a rank costs as runs get larger.

use anyhow::Result;

use crate::run::{Toolchain, UNTIMED};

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

pub(crate) fn message_costs(ours: &Toolchain) -> Result<()> {
    let program = ours.compile("growth", &[])?;
    println!("| What grows | From → to | ns a message | Ratio | MiB |\n|---|--:|--:|--:|--:|");
    for (label, pattern, grows, [from, to]) in ROWS {
        let cost = |value: usize| -> Result<(f64, f64)> {
            let (ranks, size, messages) = match grows {
                Grows::Ranks => (value, 1, MESSAGES),
                Grows::Size => (2, value, MESSAGES),
                Grows::Messages => (64, 1, value),
            };
            let mut command = ours.launcher(ranks, "million")?;
            command.args([UNTIMED, "--cfg=smpi/alltoall:basic_linear"]).arg(&program);
            let measure =
                ours.measure(command.args([pattern, &size.to_string(), &messages.to_string()]))?;
            Ok((measure.seconds * 1e9 / messages as f64, measure.mebibytes))
        };
        let (small, large) = (cost(from)?, cost(to)?);
        println!(
            "| {label} | {from} → {to} | {:.0} → {:.0} | {:.2} | {:.0} → {:.0} |",
            small.0,
            large.0,
            large.0 / small.0,
            small.1,
            large.1
        );
    }
    Ok(())
}

pub(crate) fn million(ours: &Toolchain) -> Result<()> {
    let program = ours.compile("workloads", &[])?;
    println!("| Ranks | Seconds | µs a rank | MiB |\n|--:|--:|--:|--:|");
    for ranks in [1 << 14, 1 << 20] {
        let mut command = ours.launcher(ranks, "million")?;
        let measure =
            ours.measure(command.arg(UNTIMED).arg(&program).args(["allreduce", "2", "8"]))?;
        let each = measure.seconds * 1e6 / ranks as f64;
        println!("| {ranks} | {:.2} | {each:.1} | {:.0} |", measure.seconds, measure.mebibytes);
    }
    Ok(())
}
