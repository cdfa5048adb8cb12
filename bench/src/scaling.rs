//! What shared malloc and sampling save, and what they do to the prediction.

use anyhow::Result;

use crate::run::{Toolchain, UNTIMED};

pub(crate) fn savings(ours: &Toolchain) -> Result<()> {
    println!("| Program | Real seconds | MiB | Predicted seconds |\n|---|--:|--:|--:|");
    compare(ours, "traffic", 64, UNTIMED, ["plain", "shared"])?;
    compare(ours, "darts", 16, "--cfg=smpi/host-speed:1Gf", ["100", "25"])
}

fn compare(
    ours: &Toolchain,
    example: &str,
    ranks: usize,
    setting: &str,
    arguments: [&str; 2],
) -> Result<()> {
    let program = ours.compile_file(&format!("../examples/{example}.c"), example, &[])?;
    let [full, reduced] = arguments.map(|argument| {
        ours.measure(ours.launcher(ranks, "flat")?.arg(setting).arg(&program).arg(argument))
    });
    let (full, reduced) = (full?, reduced?);
    for (argument, run) in arguments.iter().zip([full, reduced]) {
        println!(
            "| `{example} {argument}` | {:.3} | {:.1} | {:.6} |",
            run.seconds, run.mebibytes, run.predicted
        );
    }
    println!(
        "| Change | ÷ {:.1} | ÷ {:.1} | {:+.2}% |",
        full.seconds / reduced.seconds,
        full.mebibytes / reduced.mebibytes,
        100.0 * (reduced.predicted / full.predicted - 1.0)
    );
    Ok(())
}
