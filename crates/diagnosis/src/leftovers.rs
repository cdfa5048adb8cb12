//! The sends and receives that remain when every rank has ended.

use smpi_mpi::{Pending, Side};

use crate::report::Report;
use crate::standing::{Program, grouped, peer_of, tag_of};
use crate::words::{Ranks, counted};

const PLACES_SHOWN: usize = 5;

fn sends(pending: &[Pending], internal: bool) -> impl Iterator<Item = &Pending> {
    pending.iter().filter(move |each| each.side == Side::Send && each.internal == internal)
}

pub fn unreceived_messages(pending: &[Pending], program: &mut dyn Program) -> Option<Report> {
    let mut report = Report::warning(match sends(pending, false).count() {
        0 => return None,
        1 => "a message was sent but never received".to_owned(),
        count => format!("{count} messages were sent but never received"),
    });
    let places = grouped(sends(pending, false).map(|send| (send.call, send)));
    for (call, messages) in places.iter().take(PLACES_SHOWN) {
        let senders: Ranks = messages.iter().map(|send| send.rank).collect();
        let receivers: Ranks = messages.iter().filter_map(|send| send.peer).collect();
        let what = match messages.as_slice() {
            [only] => format!(
                "{} to {} with {}",
                counted(only.bytes, "byte"),
                peer_of(only),
                tag_of(only)
            ),
            _ => format!("{} of them to {receivers}", messages.len()),
        };
        report.mark(
            program.origin(*call),
            call.name,
            format!("{senders} sent {what} in {}", call.name),
        );
    }
    if places.len() > PLACES_SHOWN {
        report.note(format!(
            "the rest come from {}",
            counted(places.len() - PLACES_SHOWN, "other place")
        ));
    }
    report.help(
        "receive every message before MPI_Finalize: \
         an MPI that does not buffer it would hang in the send",
    );
    Some(report)
}

/// The first receive that nobody ever sent to.
pub fn unmatched_receives(pending: &[Pending], program: &mut dyn Program) -> Option<Report> {
    let receive = pending.iter().find(|each| each.side == Side::Receive && !each.internal)?;
    let (mut report, call) = (Report::warning("a receive never got its message"), receive.call);
    let text = format!(
        "rank {} expects one from {} with {} in {}",
        receive.rank,
        peer_of(receive),
        tag_of(receive),
        call.name
    );
    report.mark(program.origin(call), call.name, text);
    report.help("MPI_Request_free does not take a receive back: MPI_Cancel does");
    Some(report)
}

/// A collective call that some ranks left out, while buffering let the others through.
pub fn skipped_collective(pending: &[Pending], program: &mut dyn Program) -> Option<Report> {
    // An exposure epoch leaves its signal behind if nobody has to check for it.
    let call = sends(pending, true).find(|send| send.call.name != "MPI_Win_post")?.call;
    let messages = || sends(pending, true).filter(|send| send.call == call);
    let present: Ranks = messages().map(|send| send.rank).collect();
    let absent: Ranks = messages().filter_map(|send| send.peer).collect();
    let mut report =
        Report::error(format!("collective mismatch: {absent} ended without joining {}", call.name));
    report.mark(program.origin(call), call.name, format!("{present} called {}", call.name));
    program.explain_end(&absent, &mut report);
    report.help(
        "a collective call needs every rank of its communicator, \
         even one that has no use for the result",
    );
    Some(report)
}
