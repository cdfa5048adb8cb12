//! The shapes of trees.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use crate::collective::crew::Crew;

/// A tree over the ranks of a crew, with rank 0 on top unless stated.
#[derive(Clone, Copy)]
pub(crate) enum Tree {
    /// A rank's children differ from it in one digit of this base, below its lowest non-zero one.
    Nomial(usize),
    /// This many lines of ranks hang from the root.
    Chains(usize),
    Heap,
    /// Binary, with odd ranks on one side of the root and even ranks on the other.
    Strided,
    /// Binary, with the last rank on top and each subtree a run of ranks.
    InOrder,
}

/// One rank's place in a tree.
pub(crate) struct Node {
    pub parent: Option<usize>,
    /// The nearest first.
    pub children: Children,
}

type Children = SmallVec<[usize; 4]>;

impl Tree {
    pub(crate) const BINOMIAL: Self = Self::Nomial(2);
    pub(crate) const CHAIN: Self = Self::Chains(1);

    pub(crate) fn node(self, crew: &Crew<'_>) -> Node {
        self.node_at(crew.rank(), crew.size())
    }

    pub(crate) fn node_at(self, rank: usize, size: usize) -> Node {
        let mut node = match self {
            Self::Nomial(base) => nomial(base, rank, size),
            Self::Chains(count) => chains(count, rank, size),
            Self::Heap => Node {
                parent: rank.checked_sub(1).map(|before| before / 2),
                children: smallvec![2 * rank + 1, 2 * rank + 2],
            },
            Self::Strided => strided(rank),
            Self::InOrder => in_order(rank, size),
        };
        node.children.retain(|child| *child < size);
        node
    }
}

impl Node {
    pub(crate) fn farthest_first(mut self) -> Self {
        self.children.reverse();
        self
    }
}

/// The ranks under `rank` in the binomial tree, itself included.
pub(crate) fn binomial_subtree(rank: usize, size: usize) -> Range<usize> {
    let reach = if rank == 0 { size } else { 1 << rank.trailing_zeros() };
    rank..size.min(rank + reach)
}

fn nomial(base: usize, rank: usize, size: usize) -> Node {
    let mut children = Children::new();
    let mut weight = 1;
    while weight < size && rank.is_multiple_of(weight * base) {
        children.extend((1..base).map(|digit| rank + digit * weight));
        weight *= base;
    }
    Node { parent: (rank > 0).then(|| rank - rank % (weight * base)), children }
}

fn chains(count: usize, rank: usize, size: usize) -> Node {
    let (length, longer) = ((size - 1) / count, (size - 1) % count);
    let mut heads = (0..count).map(|chain| 1 + chain * length + chain.min(longer));
    if rank == 0 {
        return Node { parent: None, children: heads.collect() };
    }
    let parent = if heads.clone().any(|head| head == rank) { 0 } else { rank - 1 };
    let ends_its_chain = heads.any(|head| head == rank + 1);
    Node {
        parent: Some(parent),
        children: (!ends_its_chain).then_some(rank + 1).into_iter().collect(),
    }
}

fn strided(rank: usize) -> Node {
    let width = 1 << (rank + 1).ilog2();
    let above = width / 2;
    let parent = (rank > 0).then(|| above - 1 + (rank + 1) % above);
    Node { parent, children: smallvec![rank + width, rank + 2 * width] }
}

fn in_order(rank: usize, size: usize) -> Node {
    let (mut run, mut parent) = (0..size, None);
    loop {
        let (top, middle) = (run.end - 1, run.start + run.len() / 2);
        let (upper, lower) = (middle..top, run.start..middle);
        if rank == top {
            let subtrees = [upper, lower].into_iter().filter_map(Iterator::last);
            return Node { parent, children: subtrees.collect() };
        }
        parent = Some(top);
        run = if rank >= middle { upper } else { lower };
    }
}
