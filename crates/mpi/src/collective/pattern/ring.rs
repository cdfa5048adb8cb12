//! Rings: in each of p - 1 steps a rank passes on the chunk that came last.

use super::pipeline::Window;
use crate::Span;
use crate::collective::blocks::Blocks;
use crate::collective::crew::{Crew, Reduction};

/// Starts with each rank holding its own block, and ends with all holding all.
pub(crate) async fn gather(crew: &Crew<'_>, blocks: &Blocks) {
    let (next, previous) = (crew.ahead(1), crew.behind(1));
    for step in 1..crew.size() {
        let (newest, room) = (blocks.get(crew.behind(step - 1)), blocks.get(crew.behind(step)));
        crew.exchange(next, newest, previous, room).await;
    }
}

/// Ends with each rank holding its own block, reduced over all ranks.
pub(crate) async fn reduce(crew: &Crew<'_>, blocks: &Blocks, reduction: &Reduction) {
    let (next, previous) = (crew.ahead(1), crew.behind(1));
    let inbox = crew.scratch(blocks.lengths().max().unwrap_or(0), blocks.data());
    for step in 1..crew.size() {
        let own = blocks.get(crew.behind(step + 1));
        let theirs = inbox.span().slice(0, own.len());
        crew.exchange(next, blocks.get(crew.behind(step)), previous, theirs).await;
        crew.reduce(reduction, theirs, own);
    }
}

/// As [`reduce`], but with two receives open and blocking sends.
pub(crate) async fn reduce_one_ahead(
    crew: &Crew<'_>,
    chunk: impl Fn(usize) -> Span,
    reduction: &Reduction,
) {
    let room = (0..crew.size()).map(|rank| chunk(rank).len()).max().unwrap_or(0);
    let inbox = crew.scratch(2 * room, chunk(0));
    let own = |step: usize| chunk(crew.behind(step + 2));
    let theirs = |step: usize| inbox.span().slice(step % 2 * room, own(step).len());
    let mut window = Window::new(2, crew.size() - 1);
    let post = |step| crew.irecv(crew.behind(1), theirs(step));
    window.fill(post);
    for step in 0..crew.size() - 1 {
        crew.send(crew.ahead(1), chunk(crew.behind(step + 1))).await;
        window.next(crew, post).await;
        crew.reduce(reduction, theirs(step), own(step));
    }
}
