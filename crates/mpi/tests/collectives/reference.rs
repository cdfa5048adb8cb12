//! What the standard says that each rank sends and receives, as blocks of words.

use smpi_mpi::collective::Kind::{self, *};

use crate::trial::{Arithmetic, Trial};

pub(crate) type Block = Vec<u32>;

impl Arithmetic {
    pub(crate) fn apply(self, left: u32, right: u32) -> u32 {
        match self {
            Self::Sum | Self::UserSum => left.wrapping_add(right),
            // The halves of a word are the a and b of x -> ax + b, with a odd.
            Self::Compose => {
                let (a, c) = (left >> 16 | 1, right >> 16 | 1);
                a.wrapping_mul(c) << 16 | a.wrapping_mul(right).wrapping_add(left) & 0xffff
            }
        }
    }
}

pub(crate) fn has_root(kind: Kind) -> bool {
    matches!(kind, Bcast | Gather | Gatherv | Scatter | Scatterv | Reduce)
}

pub(crate) fn reduces(kind: Kind) -> bool {
    matches!(kind, Reduce | Allreduce | ReduceScatter | ReduceScatterBlock | Scan | Exscan)
}

/// Whether a rank sends each rank a different block.
pub(crate) fn scatters(kind: Kind) -> bool {
    matches!(
        kind,
        Scatter | Scatterv | Alltoall | Alltoallv | Alltoallw | ReduceScatter | ReduceScatterBlock
    )
}

/// Whether a rank keeps a block from each rank.
pub(crate) fn gathers(kind: Kind) -> bool {
    matches!(kind, Gather | Gatherv | Allgather | Allgatherv | Alltoall | Alltoallv | Alltoallw)
}

pub(crate) fn is_uneven(kind: Kind) -> bool {
    matches!(kind, Gatherv | Scatterv | Allgatherv | Alltoallv | Alltoallw | ReduceScatter)
}

impl Trial {
    /// `round` makes a message that is left over from an earlier call show.
    fn block(&self, round: usize, from: usize, to: usize) -> Block {
        let to = if scatters(self.kind) { to } else { 0 };
        let count = match self.kind {
            ReduceScatter => self.count * ((to + self.root) % 3),
            kind if is_uneven(kind) => self.count * ((from + to + 1) % 3),
            _ => self.count,
        };
        let seed = (round * 1_000_003 + from * 7919 + to * 104_729) as u32;
        (0..count as u32).map(|index| (seed ^ index << 8).wrapping_mul(2_654_435_761)).collect()
    }

    pub(crate) fn sent(&self, round: usize, rank: usize) -> Option<Vec<Block>> {
        let from_root = matches!(self.kind, Bcast | Scatter | Scatterv);
        let peers = if scatters(self.kind) { self.ranks } else { 1 };
        let sends = self.kind != Barrier && (!from_root || rank == self.root);
        sends.then(|| (0..peers).map(|to| self.block(round, rank, to)).collect())
    }

    pub(crate) fn received(&self, round: usize, rank: usize) -> Option<Vec<Block>> {
        let from = |ranks| (0..ranks).map(|from| self.block(round, from, rank));
        let combine = |left: Block, right: Block| {
            left.into_iter()
                .zip(right)
                .map(|(left, right)| self.arithmetic.apply(left, right))
                .collect()
        };
        let total = |ranks| from(ranks).reduce(combine).map(|total| vec![total]);
        match self.kind {
            Barrier => None,
            Bcast if rank == self.root => None,
            Gather | Gatherv | Reduce if rank != self.root => None,
            Bcast | Scatter | Scatterv => Some(vec![self.block(round, self.root, rank)]),
            Scan => total(rank + 1),
            Exscan => total(rank),
            kind if reduces(kind) => total(self.ranks),
            _ => Some(from(self.ranks).collect()),
        }
    }
}
