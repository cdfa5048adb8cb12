//! Ranks laid out on a grid, which trade along one dimension at a time.

use super::burst::Burst;
use crate::Span;
use crate::collective::blocks::Blocks;
use crate::collective::crew::Crew;

/// The sides of a 2D mesh, the longer first, if the ranks make one.
pub(crate) fn rectangle(size: usize) -> Option<Vec<usize>> {
    let side = (size.isqrt()..=size / 2).find(|&side| size.is_multiple_of(side))?;
    Some(vec![side.max(size / side), side.min(size / side)])
}

/// The sides of a 3D mesh made of square planes, if the ranks make one.
pub(crate) fn cuboid(size: usize) -> Option<Vec<usize>> {
    let cube_root = (1..).take_while(|side| side * side * side <= size).last()?;
    let side = (cube_root..=size / 3).find(|side| size.is_multiple_of(side * side))?;
    Some(vec![side, side, size / (side * side)])
}

/// Gathers blocks along these sides. Each rank ends with those of its line, plane or whole mesh.
/// `blocks` has room for just these.
pub(crate) async fn gather(crew: &Crew<'_>, sides: &[usize], blocks: &Blocks) {
    let mut held = 1;
    for &side in sides {
        let holding = |rank: usize| {
            let first = (rank - rank % held) % blocks.count();
            blocks.range(first..first + held)
        };
        trade_along(crew, held, side, |_| holding(crew.rank()), holding).await;
        held *= side;
    }
}

/// Trades with the other ranks of a line of `side` ranks, `stride` apart.
pub(crate) async fn trade_along(
    crew: &Crew<'_>,
    stride: usize,
    side: usize,
    data: impl Fn(usize) -> Span,
    room: impl Fn(usize) -> Span,
) {
    let rank = crew.rank();
    let first = rank - rank / stride % side * stride;
    let peers = (0..side).map(|place| first + place * stride).filter(|&peer| peer != rank);
    let mut burst = Burst::new(crew);
    burst.recv_each(peers.clone(), room);
    for peer in peers {
        crew.send(peer, data(peer)).await;
    }
    burst.wait().await;
}
