//! Reductions among a power of two of ranks, onto which the others fold their data.
//!
//! Rabenseifner, "Optimization of Collective Reduction Operations", 2004.

use super::doubling::distances;
use crate::Span;
use crate::collective::blocks::{Blocks, split_at};
use crate::collective::crew::{Crew, Reduction};

/// Pairs up the first ranks, and leaves one of each pair out, so that a power of two remains.
/// Those that remain have positions, counted from 0.
#[derive(Clone, Copy)]
pub(crate) struct Fold {
    pub positions: usize,
    pairs: usize,
    /// 0 if the even rank of a pair remains, 1 if the odd one does.
    parity: usize,
    /// The rank at position 0.
    pub first: usize,
}

impl Fold {
    pub(crate) fn onto_even(crew: &Crew<'_>) -> Self {
        let positions = 1 << crew.size().ilog2();
        Self { positions, pairs: crew.size() - positions, parity: 0, first: 0 }
    }

    pub(crate) fn onto_odd(crew: &Crew<'_>) -> Self {
        let even = Self::onto_even(crew);
        Self { parity: 1, first: even.pairs.min(1), ..even }
    }

    pub(crate) fn position(&self, rank: usize) -> Option<usize> {
        match self.mate(rank) {
            None => Some(rank - self.pairs),
            Some(_) => (rank % 2 == self.parity).then_some(rank / 2),
        }
    }

    pub(crate) fn rank(&self, position: usize) -> usize {
        match position {
            0 => self.first,
            _ if position < self.pairs => 2 * position + self.parity,
            _ => position + self.pairs,
        }
    }

    /// The lowest of the ranks that a position stands for.
    pub(crate) fn lowest(&self, position: usize) -> usize {
        position + position.min(self.pairs)
    }

    /// The other rank of a pair.
    pub(crate) fn mate(&self, rank: usize) -> Option<usize> {
        (rank < 2 * self.pairs).then_some(rank ^ 1)
    }

    /// Reduces each pair's `data` into that of the rank that remains, and gives its position.
    pub(crate) async fn fold(
        &self,
        crew: &Crew<'_>,
        data: Span,
        reduction: &Reduction,
    ) -> Option<usize> {
        let position = self.position(crew.rank());
        match (self.mate(crew.rank()), position) {
            (Some(mate), None) => crew.send(mate, data).await,
            (Some(mate), Some(_)) => {
                let inbox = crew.scratch(data.len(), data);
                crew.recv(mate, inbox.span()).await;
                crew.merge(reduction, data, inbox.span(), mate);
            }
            (None, _) => {}
        }
        position
    }

    /// The same, with each rank of a pair reducing one half.
    pub(crate) async fn fold_by_halves(
        &self,
        crew: &Crew<'_>,
        data: Span,
        reduction: &Reduction,
    ) -> Option<usize> {
        let position = self.position(crew.rank());
        let Some(mate) = self.mate(crew.rank()) else { return position };
        let (lower, upper) = split_at(data, data.len() / reduction.unit() / 2 * reduction.unit());
        if position.is_some() {
            swap_and_merge(crew, mate, upper, lower, reduction).await;
            crew.recv(mate, upper).await;
        } else {
            swap_and_merge(crew, mate, lower, upper, reduction).await;
            crew.send(mate, upper).await;
        }
        position
    }

    /// Hands `data` to the ranks that sat out.
    pub(crate) async fn unfold(&self, crew: &Crew<'_>, data: Span) {
        match (self.mate(crew.rank()), self.position(crew.rank())) {
            (Some(mate), Some(_)) => crew.send(mate, data).await,
            (Some(mate), None) => crew.recv(mate, data).await,
            (None, _) => {}
        }
    }

    /// One chunk for each position: equal ones, but for the last.
    pub(crate) fn even_chunks(&self, data: Span, unit: usize) -> impl Chunks {
        let blocks = Blocks::split(data, self.positions, unit);
        move |first, count| blocks.range(first..first + count)
    }

    /// One chunk for each position, cut by halving the data over and over.
    pub(crate) fn bisected_chunks(&self, data: Span, unit: usize) -> impl Chunks {
        let positions = self.positions;
        move |first, count| {
            let bits = distances(positions).rev().take_while(|&bit| bit >= count);
            bits.fold(data, |range, bit| {
                let (lower, upper) = split_at(range, range.len() / unit / 2 * unit);
                if first & bit == 0 { lower } else { upper }
            })
        }
    }

    /// The rounds of a halving at distances 1, 2, 4, ..., which leaves the chunk of [`Self::mirror`].
    pub(crate) fn upward(&self, position: usize, chunks: &impl Chunks) -> impl Rounds {
        let (fold, kept) = (*self, self.mirror(position));
        distances(self.positions).map(move |distance| {
            fold.round(position, distance, kept, fold.positions / distance / 2, chunks)
        })
    }

    /// The rounds of a halving at distances ..., 4, 2, 1, which leaves a position its own chunk.
    pub(crate) fn downward(&self, position: usize, chunks: &impl Chunks) -> impl Rounds {
        let fold = *self;
        let round = move |distance| fold.round(position, distance, position, distance, chunks);
        distances(self.positions).rev().map(round)
    }

    /// The position with the same bits in reverse order.
    pub(crate) fn mirror(&self, position: usize) -> usize {
        position.reverse_bits().unbounded_shr(usize::BITS - self.positions.ilog2())
    }

    fn round(
        &self,
        position: usize,
        distance: usize,
        kept: usize,
        count: usize,
        chunks: &impl Chunks,
    ) -> Round {
        let first = kept - kept % count;
        let partner = self.rank(position ^ distance);
        Round {
            distance,
            partner,
            ours: chunks(first, count),
            theirs: chunks(first ^ count, count),
        }
    }
}

/// Gives the data of `count` chunks from the `first`: an aligned power of two of them.
pub(crate) trait Chunks: Fn(usize, usize) -> Span {}
impl<T: Fn(usize, usize) -> Span> Chunks for T {}

/// Two ranks share out a range of the data.
pub(crate) struct Round {
    pub distance: usize,
    pub partner: usize,
    pub ours: Span,
    pub theirs: Span,
}

pub(crate) trait Rounds: DoubleEndedIterator<Item = Round> {}
impl<T: DoubleEndedIterator<Item = Round>> Rounds for T {}

/// In each round, gives away one half and reduces the other.
pub(crate) async fn halve(crew: &Crew<'_>, rounds: impl Rounds, reduction: &Reduction) {
    for round in rounds {
        swap_and_merge(crew, round.partner, round.theirs, round.ours, reduction).await;
    }
}

/// Gathers to all what a halving with these rounds left scattered.
pub(crate) async fn undo(crew: &Crew<'_>, rounds: impl Rounds) {
    for round in rounds.rev() {
        crew.exchange(round.partner, round.ours, round.partner, round.theirs).await;
    }
}

async fn swap_and_merge(
    crew: &Crew<'_>,
    peer: usize,
    given: Span,
    kept: Span,
    reduction: &Reduction,
) {
    let inbox = crew.scratch(kept.len(), kept);
    crew.exchange(peer, given, peer, inbox.span()).await;
    crew.merge(reduction, kept, inbox.span(), peer);
}
