//! How the checker steered the run that failed.

use smpi_mpi::check::{Choice, Log, Outcome};

use crate::report::{Report, Severity};
use crate::standing::Program;
use crate::words::{Ranks, counted, listed};

const CHOICES_SHOWN: usize = 8;

/// `None` if the run went as it does without the checker.
pub fn choices(log: &Log, is_buffered: bool, program: &mut dyn Program) -> Option<Report> {
    let all: Vec<_> = log.choices().collect();
    let mut report = Report::new(
        Severity::Note,
        match (all.len(), is_buffered) {
            (0, true) => return None,
            (0, false) => "this happens when MPI buffers nothing, and does all as late as it may",
            (1, _) => "this choice led to it, which on a cluster is left to timing",
            _ => "these choices led to it, which on a cluster are left to timing",
        },
    );
    // The unusual ones explain most, and after them the latest.
    let mut shown: Vec<_> = (0..all.len()).rev().collect();
    shown.sort_by_key(|&index| all[index].is_usual);
    shown.truncate(CHOICES_SHOWN);
    shown.sort_unstable();
    for &index in &shown {
        let (choice, number) =
            (all[index], if all.len() > 1 { format!("{}. ", index + 1) } else { String::new() });
        report.mark(program.origin(choice.call), choice.call.name, number + &describe(choice));
    }
    if all.len() > shown.len() {
        report.note(format!("not shown: {}", counted(all.len() - shown.len(), "other choice")));
    }
    if all.iter().any(|choice| matches!(choice.outcome, Outcome::Message { .. })) {
        report.note("MPI_ANY_SOURCE takes whichever message comes first");
    }
    if !is_buffered {
        report.note(
            "in this run a send waits for its receive, a collective for all its ranks, \
             and the data of MPI_Irecv for its wait",
        );
    }
    Some(report)
}

fn describe(Choice { rank, call, outcome, .. }: &Choice) -> String {
    let outcome = match outcome {
        Outcome::Message { sender, others } => {
            format!("matched rank {sender}, and not {}", Ranks::from_iter(others.iter().copied()))
        }
        Outcome::Requests { indices, others } => {
            const MOST: usize = 6;
            let places = |indices: &[usize]| {
                let rest = (indices.len() > MOST).then(|| "others".to_owned());
                listed(indices.iter().take(MOST).map(|index| format!("[{index}]")).chain(rest))
            };
            format!("completed request {}, and not {}", places(indices), places(others))
        }
        Outcome::NotYet => "found nothing yet".to_owned(),
    };
    format!("{} on rank {rank} {outcome}", call.name)
}
