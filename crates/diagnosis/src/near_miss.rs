//! Finds the sends and receives that were probably meant for each other.

use smpi_mpi::{Pending, Side};

use crate::report::Report;
use crate::standing::{Situation, peer_of, tag_of};

const MISSES_SHOWN: usize = 2;
/// Each of so many operations is held against all the others.
const OPERATIONS_TRIED: usize = 200;

/// The one thing that keeps a send from a receive, the likeliest mistake first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Miss {
    Tag,
    Communicator,
    Source,
    Destination,
}

impl Miss {
    fn between(send: &Pending, receive: &Pending) -> Option<Miss> {
        let tests = [
            (Miss::Tag, receive.tag.is_some() && receive.tag != send.tag),
            (Miss::Communicator, receive.communicator != send.communicator),
            (Miss::Source, receive.peer.is_some_and(|peer| peer != send.rank)),
            (Miss::Destination, send.peer != Some(receive.rank)),
        ];
        let mut misses = tests.into_iter().filter_map(|(miss, differs)| differs.then_some(miss));
        // Any stray message would do for a receive from any source.
        let is_telling = |miss: &Miss| *miss != Miss::Destination || receive.peer.is_some();
        misses.next().filter(is_telling).filter(|_| misses.next().is_none())
    }

    fn explain(self, send: &Pending, receive: &Pending) -> (String, &'static str) {
        let (sender, receiver) = (send.rank, receive.rank);
        match self {
            Miss::Tag => (
                format!(
                    "rank {sender} sent {}; rank {receiver} waits for {}",
                    tag_of(send),
                    tag_of(receive)
                ),
                "a receive takes only a message with its own tag, unless it asks for MPI_ANY_TAG",
            ),
            Miss::Communicator => (
                format!("rank {sender} sent on one communicator; rank {receiver} waits on another"),
                "a message is received only on the communicator that it was sent on",
            ),
            Miss::Source => (
                format!(
                    "rank {sender} sent to rank {receiver}; rank {receiver} waits for {}",
                    peer_of(receive)
                ),
                "check the source of the receive, and the order of the receives",
            ),
            Miss::Destination => (
                format!(
                    "rank {sender} sent to {}; it is rank {receiver} that waits for it",
                    peer_of(send)
                ),
                "check the destination of the send",
            ),
        }
    }
}

/// The nearest miss of an operation, with its send and its receive.
fn closest<'a>(
    stuck: &'a Pending,
    all: impl Iterator<Item = &'a Pending>,
) -> Option<(Miss, &'a Pending, &'a Pending)> {
    let pair = |other| if stuck.side == Side::Send { (stuck, other) } else { (other, stuck) };
    let pairs = all.filter(|other| other.side != stuck.side).map(pair);
    let misses =
        pairs.filter_map(|(send, receive)| Some((Miss::between(send, receive)?, send, receive)));
    misses.min_by_key(|&(miss, ..)| miss)
}

impl Situation<'_> {
    /// Shows the best near misses of the operations that block a rank or are `also_wanted`.
    /// Returns whether one of them is surely the mistake.
    pub(crate) fn show_near_misses(
        &mut self,
        report: &mut Report,
        also_wanted: impl Fn(&Pending) -> bool,
    ) -> bool {
        let own = || self.pending.iter().filter(|pending| !pending.internal);
        let stuck = own().filter(|pending| pending.awaited || also_wanted(pending));
        let mut misses: Vec<_> =
            stuck.take(OPERATIONS_TRIED).filter_map(|stuck| closest(stuck, own())).collect();
        misses.sort_by_key(|&(miss, send, receive)| (miss, send.call.site, receive.call.site));
        misses.dedup_by_key(|&mut (miss, send, receive)| (miss, send.call, receive.call));
        let best = misses.first().map(|&(miss, ..)| miss);
        for &(miss, send, receive) in
            misses.iter().filter(|each| Some(each.0) == best).take(MISSES_SHOWN)
        {
            let (note, help) = miss.explain(send, receive);
            report.note(format!("nearly a match: {note}"));
            report.help(help);
            for pending in
                [send, receive].into_iter().filter(|each| !each.awaited && each.call.site != 0)
            {
                let (rank, name) = (pending.rank, pending.call.name);
                let verb =
                    if pending.side == Side::Send { "sent to" } else { "expects a message from" };
                let text = format!(
                    "rank {rank} {verb} {} with {} in {name}",
                    peer_of(pending),
                    tag_of(pending)
                );
                report.mention(self.program.origin(pending.call), name, text);
            }
        }
        matches!(best, Some(Miss::Tag | Miss::Communicator))
    }
}
