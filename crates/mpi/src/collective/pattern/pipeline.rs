//! Data moving down or up a tree, whole or in pieces.

use smallvec::SmallVec;

use super::burst::Burst;
use super::tree::{Node, Tree, binomial_subtree};
use crate::collective::blocks::split_at;
use crate::collective::crew::{Crew, Reduction};
use crate::{Request, Span};

/// How data is cut and handed on.
#[derive(Clone, Copy)]
pub(crate) struct Flow {
    /// The bytes in a piece.
    pub piece: usize,
    /// How many receives a rank keeps open.
    pub window: usize,
    /// Whether sends are only posted, and awaited at the end.
    pub posted: bool,
}

impl Flow {
    pub(crate) const WHOLE: Self = Self { piece: usize::MAX, window: 1, posted: false };
    /// Pieces of 8 KiB, with all the receives open.
    pub(crate) const STREAM: Self = Self { piece: 8192, window: usize::MAX, posted: false };
    pub(crate) const POSTED_STREAM: Self = Self { posted: true, ..Self::STREAM };

    /// Open MPI's way: the next receive is posted before waiting for the current one.
    pub(crate) const fn one_ahead(piece: usize) -> Self {
        Self { piece, window: 2, posted: false }
    }

    /// With pieces that hold whole elements.
    pub(crate) fn in_units(self, unit: usize) -> Self {
        Self { piece: (self.piece / unit).max(1) * unit, ..self }
    }

    pub(crate) fn count(self, data: Span) -> usize {
        data.len().div_ceil(self.piece).max(1)
    }

    pub(crate) fn nth(self, data: Span, index: usize) -> Span {
        let start = index * self.piece;
        data.slice(start, self.piece.min(data.len() - start))
    }

    /// The whole pieces, and the tail that is left for another algorithm. One short piece is no tail.
    pub(crate) fn split_tail(self, data: Span) -> (Span, Span) {
        let tail = if data.len() > self.piece { data.len() % self.piece } else { 0 };
        split_at(data, data.len() - tail)
    }

    async fn send(self, crew: &Crew<'_>, unawaited: &mut Burst<'_>, to: usize, piece: Span) {
        if self.posted { unawaited.send(to, piece).await } else { crew.send(to, piece).await }
    }
}

/// A series of receives, of which a fixed number is open at a time.
pub(crate) struct Window {
    open: SmallVec<[Option<Request>; 2]>,
    count: usize,
    posted: usize,
    done: usize,
}

impl Window {
    pub(crate) fn new(width: usize, count: usize) -> Self {
        Self { open: (0..width.min(count)).map(|_| None).collect(), count, posted: 0, done: 0 }
    }

    pub(crate) fn width(&self) -> usize {
        self.open.len()
    }

    /// Opens as many receives as there is room for; `post` is given the number of each.
    pub(crate) fn fill(&mut self, post: impl Fn(usize) -> Request) {
        let width = self.width();
        while self.posted < self.count.min(self.done + width) {
            self.open[self.posted % width] = Some(post(self.posted));
            self.posted += 1;
        }
    }

    /// Fills the window, then waits for the oldest receive.
    pub(crate) async fn next(&mut self, crew: &Crew<'_>, post: impl Fn(usize) -> Request) {
        self.fill(post);
        let slot = self.done % self.width();
        if let Some(request) = self.open[slot].take() {
            crew.wait(request).await;
        }
        self.done += 1;
    }
}

/// Copies `data` from the top of a tree to all its ranks.
pub(crate) async fn down(crew: &Crew<'_>, node: &Node, data: Span, flow: Flow) {
    let mut window = Window::new(flow.window, flow.count(data));
    let mut unawaited = Burst::new(crew);
    for index in 0..flow.count(data) {
        if let Some(parent) = node.parent {
            window.next(crew, |index| crew.irecv(parent, flow.nth(data, index))).await;
        }
        for &child in &node.children {
            flow.send(crew, &mut unawaited, child, flow.nth(data, index)).await;
        }
    }
    unawaited.wait().await;
}

/// Reduces everyone's `data` into that of the top rank. A leaf's is only read.
pub(crate) async fn up(
    crew: &Crew<'_>,
    node: &Node,
    data: Span,
    reduction: &Reduction,
    flow: Flow,
) {
    let flow = flow.in_units(reduction.unit());
    let (pieces, fan, room) = (flow.count(data), node.children.len(), flow.nth(data, 0).len());
    let mut window = Window::new(flow.window, pieces * fan);
    let slots = window.width();
    let inbox = crew.scratch(slots * room, data);
    let slot =
        |turn: usize| inbox.span().slice(turn % slots * room, flow.nth(data, turn / fan).len());
    let mut unawaited = Burst::new(crew);
    for index in 0..pieces {
        for (turn, &child) in (index * fan..).zip(&node.children) {
            window.next(crew, |turn| crew.irecv(node.children[turn % fan], slot(turn))).await;
            crew.merge(reduction, flow.nth(data, index), slot(turn), child);
        }
        if let Some(parent) = node.parent {
            flow.send(crew, &mut unawaited, parent, flow.nth(data, index)).await;
        }
    }
    unawaited.wait().await;
}

/// Deals blocks down the binomial tree. `part` gives those of a run of ranks, unless they do not travel.
pub(crate) async fn deal(
    crew: &Crew<'_>,
    node: &Node,
    part: impl Fn(std::ops::Range<usize>) -> Option<Span>,
) {
    let under = |rank| part(binomial_subtree(rank, crew.size()));
    if let (Some(parent), Some(room)) = (node.parent, under(crew.rank())) {
        crew.recv(parent, room).await;
    }
    for &child in &node.children {
        if let Some(blocks) = under(child) {
            crew.send(child, blocks).await;
        }
    }
}

/// The default broadcast, from rank 0: `down` a binomial tree, with no more state than that needs.
pub(crate) async fn down_binomial(crew: &Crew<'_>, data: Span) {
    let rank = crew.rank();
    if rank > 0 {
        crew.recv(rank & (rank - 1), data).await;
    }
    let mut distance = binomial_subtree(rank, crew.size()).len().next_power_of_two() / 2;
    while distance > 0 {
        crew.send(rank + distance, data).await;
        distance /= 2;
    }
}

/// Reduces `data` into that of rank 0, one child after another.
pub(crate) async fn up_binomial(crew: &Crew<'_>, data: Span, reduction: &Reduction) {
    up(crew, &Tree::BINOMIAL.node(crew), data, reduction, Flow::WHOLE).await;
}
