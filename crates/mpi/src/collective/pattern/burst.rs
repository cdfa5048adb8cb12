//! Patterns without forwarding: each block goes straight to the rank that wants it.

use smallvec::SmallVec;

use crate::collective::blocks::Blocks;
use crate::collective::crew::Crew;
use crate::{Request, Span};

/// Messages that are posted one after another and awaited together.
pub(crate) struct Burst<'a> {
    crew: &'a Crew<'a>,
    requests: SmallVec<[Request; 4]>,
}

impl<'a> Burst<'a> {
    pub(crate) fn new(crew: &'a Crew<'a>) -> Self {
        Self { crew, requests: SmallVec::new() }
    }

    pub(crate) async fn send(&mut self, to: usize, data: Span) {
        self.requests.push(self.crew.isend(to, data).await);
    }

    pub(crate) fn recv(&mut self, from: usize, room: Span) {
        self.requests.push(self.crew.irecv(from, room));
    }

    pub(crate) async fn send_each(&mut self, to: impl Ranks, data: impl Fn(usize) -> Span) {
        for peer in to {
            self.send(peer, data(peer)).await;
        }
    }

    pub(crate) fn recv_each(&mut self, from: impl Ranks, room: impl Fn(usize) -> Span) {
        for peer in from {
            self.recv(peer, room(peer));
        }
    }

    pub(crate) async fn wait(&mut self) {
        self.crew.wait_for_burst(&self.requests).await;
        self.requests.clear();
    }
}

pub(crate) trait Ranks: Iterator<Item = usize> {}
impl<T: Iterator<Item = usize>> Ranks for T {}

/// Every other rank sends `own` to the root, which has all its receives open.
pub(crate) async fn collect(crew: &Crew<'_>, root: usize, own: Span, all: &Blocks) {
    let mut burst = Burst::new(crew);
    if crew.rank() == root {
        crew.copy(own, all.get(root));
        burst.recv_each(crew.others(), |from| all.get(from));
    } else {
        burst.send(root, own).await;
    }
    burst.wait().await;
}

/// The root posts a send to every other rank at once.
pub(crate) async fn spread(crew: &Crew<'_>, root: usize, part: impl Fn(usize) -> Span, own: Span) {
    let mut burst = Burst::new(crew);
    if crew.rank() == root {
        burst.send_each(crew.others(), &part).await;
        crew.copy(part(root), own);
    } else {
        burst.recv(root, own);
    }
    burst.wait().await;
}

/// For each other rank in rank order, a send and a receive.
pub(crate) async fn trade(
    crew: &Crew<'_>,
    data: impl Fn(usize) -> Span,
    room: impl Fn(usize) -> Span,
) {
    let mut burst = Burst::new(crew);
    for peer in crew.others() {
        burst.send(peer, data(peer)).await;
        burst.recv(peer, room(peer));
    }
    burst.wait().await;
}

/// All the receives, then all the sends.
pub(crate) async fn receive_then_send(
    crew: &Crew<'_>,
    (from, room): (impl Ranks, impl Fn(usize) -> Span),
    (to, data): (impl Ranks, impl Fn(usize) -> Span),
) {
    let mut burst = Burst::new(crew);
    burst.recv_each(from, room);
    burst.send_each(to, data).await;
    burst.wait().await;
}

/// How ranks pair up in each of the p - 1 steps of a direct exchange.
#[derive(Clone, Copy)]
pub(crate) enum Pairing {
    Shift,
    /// For a power of two of ranks.
    Xor,
}

impl Pairing {
    /// The destination and the source of a step.
    pub(crate) fn peers(self, crew: &Crew<'_>, step: usize) -> (usize, usize) {
        match self {
            Self::Shift => (crew.ahead(step), crew.behind(step)),
            Self::Xor => (crew.rank() ^ step, crew.rank() ^ step),
        }
    }
}
