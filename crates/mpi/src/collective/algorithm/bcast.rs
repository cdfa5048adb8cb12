use crate::collective::pattern::arrival::{self, Doorman, Polling};
use crate::collective::pattern::pipeline::{Flow, deal, down, down_binomial};
use crate::collective::pattern::tree::Tree;
use crate::collective::pattern::{doubling, ring};
use crate::collective::prelude::*;
use crate::collective::selector::mpich;

#[derive(Clone, Copy)]
pub(crate) struct Bcast {
    pub data: Span,
    pub root: usize,
    /// The size of an element, on which the ranks agree even if their datatypes differ.
    pub unit: usize,
}

impl Operands for Bcast {
    fn bytes(&self) -> Option<usize> {
        Some(self.data.len())
    }

    fn unit(&self) -> usize {
        self.unit
    }
}

algorithms! { Bcast, bcast, |crew, call|
    DEFAULT "default" "binomial tree" => binomial(crew, call);
    BINOMIAL "binomial_tree" "the default" => binomial(crew, call);
    FLAT "flattree" "the root sends to everyone at once" => flat(crew, call);
    FLAT_PIPELINE "flattree_pipeline" "the root sends to one rank after another, in 8 KiB pieces"
        => flat_pipeline(crew, call);
    KNOMIAL "mvapich2_knomial_intra_node" "4-nomial tree" => knomial(crew, call);
    CHAIN "NTSL" "chain, in 8 KiB pieces" => streamed(crew, call, Tree::CHAIN);
    CHAIN_ISEND "NTSL_Isend" "the same as NTSL" => streamed(crew, call, Tree::CHAIN);
    HEAP "NTSB" "binary tree, in 8 KiB pieces" => streamed(crew, call, Tree::Heap);
    PIPELINE "ompi_pipeline" "chain, in pieces of 16 to 128 KiB" => pipeline(crew, call);
    SPLIT "ompi_split_bintree" "a half down each side of a binary tree, then swaps" => split(crew, call);
    SMP_BINOMIAL "SMP_binomial" "binomial trees among hosts, then within them" => smp(crew, call, None);
    SMP_BINARY "SMP_binary" "binary trees among and within hosts, in 8 KiB pieces"
        => smp(crew, call, Some(Tree::Heap));
    SMP_LINEAR "SMP_linear" "chains among and within hosts, in 8 KiB pieces"
        => smp(crew, call, Some(Tree::CHAIN));
    SCATTER_RING "scatter_LR_allgather" "binomial scatter, then a ring" => scatter_ring(crew, call);
    SCATTER_DOUBLING "scatter_rdb_allgather" "binomial scatter, then recursive doubling"
        => scatter_doubling(crew, call);
    INTER_NODE "mvapich2_inter_node" "MPICH's choice among hosts, then within them"
        => two_level(crew, call, &MPICH, &MPICH);
    INTRA_NODE "mvapich2_intra_node" "binomial, two levels or scatter and ring, by size"
        => intra_node(crew, call);
    ARRIVAL "arrival_pattern_aware" "chains of ranks in the order they arrive"
        => by_arrival(crew, call, Polling::Impatient);
    ARRIVAL_WAIT "arrival_pattern_aware_wait" "the same, waiting for each to announce itself"
        => by_arrival(crew, call, PATIENT);
    ARRIVAL_SCATTER "arrival_scatter" "scatter and ring among the ranks that have arrived"
        needs [ElementPerRank] => arrival_scatter(crew, call);
}

const PATIENT: Polling = Polling::Scans { count: 3, restart: 1 };

impl Bcast {
    pub(crate) fn from_first(data: Span, unit: usize) -> Self {
        Self { data, root: 0, unit }
    }
}

pub(crate) async fn binomial(crew: &Crew<'_>, call: &Bcast) {
    down_binomial(&crew.rooted_at(call.root), call.data).await;
}

pub(crate) async fn flat(crew: &Crew<'_>, call: &Bcast) {
    burst::spread(crew, call.root, |_| call.data, call.data).await;
}

async fn flat_pipeline(crew: &Crew<'_>, call: &Bcast) {
    let flow = Flow::STREAM.in_units(call.unit);
    if call.data.len() < flow.piece {
        flat(crew, call).await;
    } else if crew.rank() == call.root {
        for rank in crew.others() {
            down(crew, &arrival::link(None, Some(rank)), call.data, flow).await;
        }
    } else {
        down(crew, &arrival::link(Some(call.root), None), call.data, flow).await;
    }
}

async fn knomial(crew: &Crew<'_>, call: &Bcast) {
    crew.hosts().await;
    let crew = crew.rooted_at(call.root);
    let node = Tree::Nomial(4).node(&crew);
    if let Some(parent) = node.parent {
        crew.recv(parent, call.data).await;
    }
    let mut burst = Burst::new(&crew);
    for level in node.children.chunks(3).rev() {
        burst.send_each(level.iter().copied(), |_| call.data).await;
        burst.wait().await;
    }
}

/// Runs a pattern that starts from rank 0 on the whole pieces, and broadcasts the tail afterwards.
async fn relayed(crew: &Crew<'_>, call: &Bcast, flow: Flow, pattern: impl AsyncFnOnce(Span, Flow)) {
    let flow = flow.in_units(call.unit);
    let (pieces, tail) = flow.split_tail(call.data);
    crew.hand_over(call.root, call.data, 0, call.data).await;
    pattern(pieces, flow).await;
    if !tail.is_empty() {
        crew.configured(&Bcast { data: tail, ..*call }).await;
    }
}

async fn streamed(crew: &Crew<'_>, call: &Bcast, tree: Tree) {
    let pattern = async |data, flow| down(crew, &tree.node(crew), data, flow).await;
    relayed(crew, call, Flow::POSTED_STREAM, pattern).await;
}

async fn pipeline(crew: &Crew<'_>, call: &Bcast) {
    let lines = [(1.6134e-6, 2.1102, 128), (2.3679e-6, 1.1787, 64), (3.2118e-6, 8.7936, 16)];
    let (ranks, bytes) = (crew.size() as f64, call.data.len() as f64);
    let below = lines.iter().find(|(slope, base, _)| ranks < slope * bytes + base);
    let flow = Flow::one_ahead(below.map_or(128, |line| line.2) * KIB).in_units(call.unit);
    let crew = crew.rooted_at(call.root);
    down(&crew, &Tree::CHAIN.node(&crew), call.data, flow).await;
}

async fn split(crew: &Crew<'_>, call: &Bcast) {
    let bytes = call.data.len();
    let flow = Flow::one_ahead(if bytes < 370_728 { KIB } else { 8 * KIB }).in_units(call.unit);
    let (first, second) = split_at(call.data, (bytes / call.unit).div_ceil(2) * call.unit);
    if second.len() < flow.piece {
        return crew.run(&SMP_LINEAR, call).await;
    }
    let crew = crew.rooted_at(call.root);
    let (rank, last, node) = (crew.rank(), crew.size() - 1, Tree::Strided.node(&crew));
    if rank == 0 {
        for index in 0..flow.count(first) {
            for (&child, half) in node.children.iter().zip([first, second]) {
                if index < flow.count(half) {
                    crew.send(child, flow.nth(half, index)).await;
                }
            }
        }
        if last % 2 == 1 {
            crew.send(last, second).await;
        }
        return;
    }
    let odd = rank % 2 == 1;
    let (own, other, peer) =
        if odd { (first, second, rank + 1) } else { (second, first, rank - 1) };
    let window = if node.children.is_empty() { 1 } else { 2 };
    down(&crew, &node, own, Flow { window, ..flow }).await;
    if peer > last {
        crew.recv(0, other).await
    } else {
        crew.exchange(peer, own, peer, other).await
    }
}

/// With a `tree`, pieces stream down that shape among hosts and within them.
async fn smp(crew: &Crew<'_>, call: &Bcast, tree: Option<Tree>) {
    let hosts = crew.hosts().await;
    if !hosts.are_uniform() {
        return crew.run(mpich::inner_bcast(crew, call), call).await;
    }
    let Levels { host, leaders } = crew.presumed_levels(hosts);
    let tree = match tree {
        Some(Tree::Chains(_)) if hosts.count() == 1 => return binomial(crew, call).await,
        Some(tree) => tree,
        None => {
            crew.hand_over(call.root, call.data, 0, call.data).await;
            for level in leaders.iter().chain([&host]) {
                down_binomial(level, call.data).await;
            }
            return;
        }
    };
    let (mut node, leader) = (tree.node(&host), crew.rank() - host.rank());
    node.parent.iter_mut().chain(&mut node.children).for_each(|rank| *rank += leader);
    if let Some(above) = leaders.map(|leaders| tree.node(&leaders)) {
        node.parent = above.parent.map(|parent| parent * host.size());
        node.children.insert_many(0, above.children.iter().map(|child| child * host.size()));
    }
    relayed(crew, call, Flow::STREAM, async |data, flow| down(crew, &node, data, flow).await).await;
}

/// Van de Geijn's scatter: leaves each rank, counted from the root, with one chunk.
async fn scatter<'a>(crew: &Crew<'a>, call: &Bcast) -> (Crew<'a>, Blocks) {
    let crew = crew.rooted_at(call.root);
    let chunks = Blocks::cut(call.data, crew.size(), call.data.len().div_ceil(crew.size()));
    let node = Tree::BINOMIAL.node(&crew).farthest_first();
    deal(&crew, &node, |ranks| Some(chunks.range(ranks)).filter(|part| !part.is_empty())).await;
    (crew, chunks)
}

pub(crate) async fn scatter_ring(crew: &Crew<'_>, call: &Bcast) {
    let (crew, chunks) = scatter(crew, call).await;
    ring::gather(&crew, &chunks).await;
}

async fn scatter_doubling(crew: &Crew<'_>, call: &Bcast) {
    let (crew, chunks) = scatter(crew, call).await;
    doubling::gather(&crew, &chunks).await;
}

pub(crate) async fn two_level(
    crew: &Crew<'_>,
    call: &Bcast,
    among: &Algorithm<Bcast>,
    within: &Algorithm<Bcast>,
) {
    let (hosts, levels) = (crew.hosts().await, crew.levels().await);
    crew.hand_over(call.root, call.data, hosts.leader_of(call.root), call.data).await;
    if let Some(leaders) = &levels.leaders {
        leaders.run(among, &Bcast { root: hosts.host_of(call.root), ..*call }).await;
    }
    levels.host.run(within, &Bcast { root: 0, ..*call }).await;
}

async fn intra_node(crew: &Crew<'_>, call: &Bcast) {
    crew.hosts().await;
    match (crew.size(), call.data.len()) {
        (..=64, bytes) if bytes <= 16 * KIB => binomial(crew, call).await,
        (..=64, bytes) if bytes >= 512 * KIB => crew.run(&SCATTER_RING, call).await,
        (_, bytes) if bytes <= 128 * KIB => two_level(crew, call, &MPICH, &MPICH).await,
        _ => two_level(crew, call, &MPICH, &KNOMIAL).await,
    }
}

async fn by_arrival(crew: &Crew<'_>, call: &Bcast, polling: Polling) {
    const LIST: usize = 4096;
    let pattern = async |data: Span, flow: Flow| {
        if crew.rank() == 0 {
            let mut doorman = Doorman::new(crew, polling);
            while let Some(line) = doorman.next_line().await {
                arrival::send_list(crew, line[0], &line, LIST).await;
                down(crew, &arrival::link(None, Some(line[0])), data, flow).await;
            }
            return;
        }
        let (line, place) = arrival::join(crew, LIST).await;
        let mut parent = Some(place.checked_sub(1).map_or(0, |before| line[before]));
        let child = line.get(place + 1).copied();
        if matches!(polling, Polling::Impatient) && call.data.len() <= flow.piece {
            down(crew, &arrival::link(parent.take(), None), data, flow).await;
        }
        if let Some(child) = child {
            arrival::send_list(crew, child, &line, LIST).await;
        }
        down(crew, &arrival::link(parent, child), data, flow).await;
    };
    relayed(crew, call, Flow::STREAM, pattern).await;
}

async fn arrival_scatter(crew: &Crew<'_>, call: &Bcast) {
    const LIST: usize = 512;
    crew.hand_over(call.root, call.data, 0, call.data).await;
    if crew.rank() > 0 {
        let (line, place) = arrival::join(crew, LIST).await;
        let shares = Blocks::split(call.data, line.len(), call.unit);
        crew.recv(0, shares.get(place)).await;
        let seats = crew.seats(line.into_iter());
        return ring::gather(&crew.among(&seats, place), &shares).await;
    }
    let mut doorman = Doorman::new(crew, PATIENT);
    while let Some(line) = doorman.next_line().await {
        let shares = Blocks::split(call.data, line.len(), call.unit);
        for &member in &line {
            arrival::send_list(crew, member, &line, LIST).await;
        }
        for (place, &member) in line.iter().enumerate() {
            crew.send(member, shares.get(place)).await;
        }
    }
}
