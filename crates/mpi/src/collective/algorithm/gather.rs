use crate::collective::pattern::tree::{Tree, binomial_subtree};
use crate::collective::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct Gather {
    pub own: Span,
    /// Only at the root.
    pub all: Span,
    pub root: usize,
}

impl Operands for Gather {
    fn bytes(&self) -> Option<usize> {
        Some(self.own.len())
    }
}

algorithms! { Gather, gather, |crew, call|
    DEFAULT "default" "the root receives from everyone at once" => at_once(crew, call);
    LINEAR "ompi_basic_linear" "the root receives from one rank after another" => linear(crew, call);
    BINOMIAL "ompi_binomial" "binomial tree" => binomial(crew, call);
    SYNC "ompi_linear_sync" "the root calls on one rank after another" => linear_sync(crew, call);
    TWO_LEVEL "mvapich2_two_level" "binomial within hosts, linear among them" => two_level(crew, call);
}

pub(crate) async fn at_once(crew: &Crew<'_>, call: &Gather) {
    burst::collect(crew, call.root, call.own, &Blocks::even(call.all, crew.size())).await;
}

async fn linear(crew: &Crew<'_>, call: &Gather) {
    let all = Blocks::even(call.all, crew.size());
    if crew.rank() != call.root {
        return crew.send(call.root, call.own).await;
    }
    for from in 0..crew.size() {
        crew.hand_over(from, call.own, call.root, all.get(from)).await;
    }
}

async fn binomial(crew: &Crew<'_>, call: &Gather) {
    let crew = crew.rooted_at(call.root);
    let (rank, block, node) = (crew.rank(), call.own.len(), Tree::BINOMIAL.node(&crew));
    let length = |top| binomial_subtree(top, crew.size()).len() * block;
    let held = crew.scratch(length(rank), call.own);
    crew.copy(call.own, held.span().slice(0, block));
    for &child in &node.children {
        crew.recv(child, held.span().slice((child - rank) * block, length(child))).await;
    }
    match node.parent {
        Some(parent) => crew.send(parent, held.span()).await,
        None => crew.copy_rotated(held.span(), call.all.len() - call.root * block, call.all),
    }
}

async fn linear_sync(crew: &Crew<'_>, call: &Gather) {
    let block = call.own.len();
    let first = block.min(if block > 92_160 { 32 * KIB } else { KIB });
    if crew.rank() != call.root {
        let (head, rest) = split_at(call.own, first);
        crew.recv(call.root, Span::void(0)).await;
        crew.send(call.root, head).await;
        return crew.send(call.root, rest).await;
    }
    let all = Blocks::even(call.all, crew.size());
    let mut rests = Burst::new(crew);
    for from in crew.others() {
        let (head, rest) = split_at(all.get(from), first);
        let head = crew.irecv(from, head);
        crew.send(from, Span::void(0)).await;
        rests.recv(from, rest);
        crew.wait(head).await;
    }
    crew.copy(call.own, all.get(call.root));
    rests.wait().await;
}

async fn two_level(crew: &Crew<'_>, call: &Gather) {
    let (hosts, levels) = (crew.hosts().await, crew.levels().await);
    let (block, top) = (call.own.len(), hosts.leader_of(call.root));
    let room = |wanted, ranks| crew.scratch_if(wanted, ranks * block, call.own);
    let local = room(levels.leaders.is_some(), levels.host.size());
    let by_host = room([top, call.root].contains(&crew.rank()), crew.size());
    binomial(&levels.host, &Gather { own: call.own, all: local.span(), root: 0 }).await;
    if let Some(leaders) = &levels.leaders {
        let among = Gather { own: local.span(), all: by_host.span(), root: hosts.host_of(top) };
        if hosts.are_uniform() {
            linear(leaders, &among).await;
        } else {
            burst::collect(leaders, among.root, among.own, &hosts.blocks(among.all, block)).await;
        }
    }
    crew.hand_over(top, by_host.span(), call.root, by_host.span()).await;
    if crew.rank() == call.root {
        for (place, rank) in hosts.ranks().enumerate() {
            crew.copy(
                by_host.span().slice(place * block, block),
                call.all.slice(rank * block, block),
            );
        }
    }
}
