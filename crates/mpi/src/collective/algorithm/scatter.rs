use crate::collective::pattern::pipeline::deal;
use crate::collective::pattern::tree::{Tree, binomial_subtree};
use crate::collective::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct Scatter {
    /// Only at the root.
    pub all: Span,
    pub own: Span,
    pub root: usize,
}

impl Operands for Scatter {
    fn bytes(&self) -> Option<usize> {
        Some(self.own.len())
    }
}

algorithms! { Scatter, scatter, |crew, call|
    DEFAULT "default" "the root sends to everyone at once" => at_once(crew, call);
    AT_ONCE "ompi_linear_nb" "the default" => at_once(crew, call);
    LINEAR "ompi_basic_linear" "the root sends to one rank after another" => linear(crew, call);
    BINOMIAL "ompi_binomial" "binomial tree" => binomial(crew, call);
    TWO_LEVEL_LINEAR "mvapich2_two_level_direct" "linear among hosts, binomial within them"
        => two_level(crew, call, &LINEAR, &BINOMIAL);
    TWO_LEVEL_BINOMIAL "mvapich2_two_level_binomial" "binomial among hosts and within them"
        => two_level(crew, call, &BINOMIAL, &BINOMIAL);
}

pub(crate) async fn at_once(crew: &Crew<'_>, call: &Scatter) {
    let all = Blocks::even(call.all, crew.size());
    burst::spread(crew, call.root, |to| all.get(to), call.own).await;
}

async fn linear(crew: &Crew<'_>, call: &Scatter) {
    let all = Blocks::even(call.all, crew.size());
    if crew.rank() != call.root {
        return crew.recv(call.root, call.own).await;
    }
    for to in 0..crew.size() {
        crew.hand_over(call.root, all.get(to), to, call.own).await;
    }
}

async fn binomial(crew: &Crew<'_>, call: &Scatter) {
    let crew = crew.rooted_at(call.root);
    let (rank, block) = (crew.rank(), call.own.len());
    let held = crew.scratch(binomial_subtree(rank, crew.size()).len() * block, call.own);
    if rank == 0 {
        crew.copy_rotated(call.all, call.root * block, held.span());
    }
    let part = |ranks: std::ops::Range<usize>| {
        Some(held.span().slice((ranks.start - rank) * block, ranks.len() * block))
    };
    deal(&crew, &Tree::BINOMIAL.node(&crew), part).await;
    crew.copy(held.span().slice(0, block), call.own);
}

pub(crate) async fn two_level(
    crew: &Crew<'_>,
    call: &Scatter,
    among: &Algorithm<Scatter>,
    within: &Algorithm<Scatter>,
) {
    let (hosts, levels) = (crew.hosts().await, crew.levels().await);
    if hosts.count() == 1 {
        return linear(crew, call).await;
    }
    let (block, top) = (call.own.len(), hosts.leader_of(call.root));
    let room = |wanted, ranks| crew.scratch_if(wanted, ranks * block, call.own);
    let local = room(levels.leaders.is_some(), levels.host.size());
    let by_host = room([top, call.root].contains(&crew.rank()), crew.size());
    if crew.rank() == call.root {
        for (place, rank) in hosts.ranks().enumerate() {
            crew.copy(
                call.all.slice(rank * block, block),
                by_host.span().slice(place * block, block),
            );
        }
    }
    crew.hand_over(call.root, by_host.span(), top, by_host.span()).await;
    if let Some(leaders) = &levels.leaders {
        let root = hosts.host_of(top);
        if hosts.are_uniform() {
            leaders.run(among, &Scatter { all: by_host.span(), own: local.span(), root }).await;
        } else {
            let parts = hosts.blocks(by_host.span(), block);
            burst::spread(leaders, root, |host| parts.get(host), local.span()).await;
        }
    }
    levels.host.run(within, &Scatter { all: local.span(), own: call.own, root: 0 }).await;
}
