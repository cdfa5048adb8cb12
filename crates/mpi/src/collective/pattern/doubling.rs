//! Recursive doubling for any number of ranks: those without a partner catch up within their group.

use std::ops::Range;

use crate::Span;
use crate::collective::blocks::Blocks;
use crate::collective::crew::Crew;

/// The distances 1, 2, 4, ... below `size`.
pub(crate) fn distances(size: usize) -> impl DoubleEndedIterator<Item = usize> {
    (0..size.next_power_of_two().ilog2()).map(|bit| 1 << bit)
}

/// Two aligned groups of ranks that meet.
pub(crate) struct Round {
    distance: usize,
    pub ours: Range<usize>,
    pub theirs: Range<usize>,
}

/// The rounds in which this rank's group has another to meet.
pub(crate) fn rounds(crew: &Crew<'_>) -> impl Iterator<Item = Round> {
    let (rank, size) = (crew.rank(), crew.size());
    distances(size).filter_map(move |distance| {
        let group = |first: usize| first..size.min(first + distance);
        let first = rank - rank % distance;
        let (ours, theirs) = (group(first), group(first ^ distance));
        (!theirs.is_empty()).then_some(Round { distance, ours, theirs })
    })
}

impl Round {
    /// Gives the other group `data`, and gets its own in `room`.
    pub(crate) async fn trade(&self, crew: &Crew<'_>, data: Span, room: Span) {
        let (rank, partnered) = (crew.rank(), self.theirs.len());
        let place = rank - self.ours.start;
        if place < partnered {
            crew.exchange(rank ^ self.distance, data, rank ^ self.distance, room).await;
        }
        if partnered >= self.ours.len() {
            return;
        }
        for hop in distances(self.distance).rev() {
            let giver = place % hop;
            if giver >= partnered || giver + hop < partnered {
                continue;
            }
            if place & hop == 0 {
                crew.send(rank + hop, room).await;
            } else {
                crew.recv(rank - hop, room).await;
            }
        }
    }
}

/// Starts with each rank holding its own block, and ends with all holding all.
pub(crate) async fn gather(crew: &Crew<'_>, blocks: &Blocks) {
    for round in rounds(crew) {
        let (held, room) = (blocks.range(round.ours.clone()), blocks.range(round.theirs.clone()));
        round.trade(crew, held, room).await;
    }
}
