//! Selectors: the choices that MPI libraries make by size, and a trial of every algorithm.

pub(crate) mod mpich;
pub(crate) mod mvapich2;
pub(crate) mod table;

use super::prelude::*;
use crate::{Datatype, Op, PredefinedOp};

/// Runs every algorithm but the default and itself, and logs the quickest.
pub(crate) async fn automatic<C: Selectable>(crew: &Crew<'_>, call: &C) {
    // A reduction in place loses its input.
    let output = call.reduction().map(|(_, output)| (crew.duplicate(output), output));
    let (mut own, mut overall) = ((f64::INFINITY, ""), (f64::INFINITY, ""));
    for algorithm in &C::ALGORITHMS[1..C::ALGORITHMS.len() - 1] {
        barrier::linear(crew).await;
        if algorithm.entry.unmet(crew, call).await.is_some() {
            continue;
        }
        if let Some((before, output)) = &output {
            crew.copy(before.span(), *output);
        }
        let start = crew.owner().now();
        (algorithm.run)(crew, call).await;
        let duration = crew.owner().now() - start;
        for (best, time) in [(&mut own, duration), (&mut overall, longest(crew, duration).await)] {
            if time < best.0 {
                *best = (time, algorithm.entry.name);
            }
        }
    }
    let log = |whose, (time, name): (f64, &str)| {
        tracing::info!(target: "smpi_coll", "the quickest {} {whose} was {name}: {time:e} s", C::KIND.name());
    };
    log("on this rank", own);
    if crew.rank() == 0 {
        log("over all ranks", overall);
    }
}

/// On rank 0, the longest of the ranks' durations.
async fn longest(crew: &Crew<'_>, duration: f64) -> f64 {
    let mut bytes = duration.to_ne_bytes();
    let number = crew.scratch_with(&bytes);
    let maximum = Reduction { op: Op::Predefined(PredefinedOp::Max), datatype: Datatype::DOUBLE };
    reduce::default(crew, &Reduce::in_place(number.span(), &maximum)).await;
    crew.read(number.span(), &mut bytes);
    f64::from_ne_bytes(bytes)
}
