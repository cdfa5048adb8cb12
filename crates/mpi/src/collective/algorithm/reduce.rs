use crate::collective::pattern::arrival::{self, Doorman, Polling};
use crate::collective::pattern::halving::{Chunks, Fold, halve};
use crate::collective::pattern::pipeline::{Flow, up};
use crate::collective::pattern::tree::Tree;
use crate::collective::prelude::*;

#[derive(Clone)]
pub(crate) struct Reduce {
    pub input: Span,
    /// Has data only at the root, where it may be the input.
    pub output: Span,
    pub root: usize,
    pub reduction: Reduction,
}

impl Operands for Reduce {
    fn bytes(&self) -> Option<usize> {
        Some(self.input.len())
    }

    fn reduction(&self) -> Option<(&Reduction, Span)> {
        Some((&self.reduction, self.output))
    }
}

algorithms! { Reduce, reduce, |crew, call|
    DEFAULT "default" "the root receives from everyone at once" => default(crew, call);
    LINEAR "ompi_basic_linear" "the root receives from one rank after another" => linear(crew, call);
    FLAT "flat_tree" "the same as ompi_basic_linear" => linear(crew, call);
    BINOMIAL "binomial" "binomial tree" => binomial(crew, call);
    KNOMIAL "mvapich2_knomial" "4-nomial tree" needs [Commutative]
        => tree(crew, call, Tree::Nomial(4), Flow { window: usize::MAX, ..Flow::WHOLE });
    STREAM "NTSL" "chain, in 8 KiB pieces" needs [Commutative]
        => with_tail(crew, call, async |call| tree(crew, call, Tree::CHAIN, Flow::POSTED_STREAM).await);
    CHAINS "ompi_chain" "up to 32 chains, in 64 KiB pieces" needs [Commutative]
        => tree(crew, call, Tree::Chains((crew.size() / 2).clamp(1, 32)), Flow::one_ahead(64 * KIB));
    PIPELINE "ompi_pipeline" "chain, in pieces of 1 to 64 KiB" needs [Commutative] => pipeline(crew, call);
    BINARY "ompi_binary" "binary tree, in 32 KiB pieces" needs [Commutative]
        => tree(crew, call, Tree::Strided, Flow::one_ahead(32 * KIB));
    OMPI_BINOMIAL "ompi_binomial" "binomial tree, whole or in 1 KiB pieces" needs [Commutative]
        => binomial_in_pieces(crew, call);
    IN_ORDER "ompi_in_order_binary" "binary tree that keeps the order of ranks"
        => via(crew, call, 0, Tree::InOrder, Flow::one_ahead(usize::MAX));
    SCATTER_GATHER "scatter_gather" "recursive halving, then a binomial gather" needs [Commutative]
        => scatter_gather(crew, call);
    RABENSEIFNER "rab" "Rabenseifner's original halving and gather" needs [PlainArithmetic]
        => rabenseifner(crew, call);
    TWO_LEVEL "mvapich2_two_level" "MPICH's choice within hosts, then among them" needs [Commutative]
        => two_level(crew, call, &MPICH, &MPICH);
    ARRIVAL "arrival_pattern_aware" "chains of ranks in the order they arrive" needs [Commutative]
        => by_arrival(crew, call);
}

impl Reduce {
    /// Into the `data` of rank 0.
    pub(crate) fn in_place(data: Span, reduction: &Reduction) -> Self {
        Self { input: data, output: data, root: 0, reduction: reduction.clone() }
    }
}

pub(crate) async fn default(crew: &Crew<'_>, call: &Reduce) {
    if call.reduction.datatype.is_predefined() && call.reduction.is_commutative() {
        at_once(crew, call).await;
    } else {
        Box::pin(linear(crew, call)).await;
    }
}

pub(crate) async fn at_once(crew: &Crew<'_>, call: &Reduce) {
    let is_root = crew.rank() == call.root;
    let inbox = crew.scratch_if(is_root, crew.size() * call.input.len(), call.input);
    let all = Blocks::even(inbox.span(), crew.size());
    burst::collect(crew, call.root, call.input, &all).await;
    crew.reduce_blocks(&call.reduction, &all, call.output);
}

async fn linear(crew: &Crew<'_>, call: &Reduce) {
    if crew.rank() != call.root {
        return crew.send(call.root, call.input).await;
    }
    let [total, inbox] = [(); 2].map(|()| crew.scratch(call.input.len(), call.input));
    crew.hand_over(crew.size() - 1, call.input, call.root, total.span()).await;
    for from in (0..crew.size() - 1).rev() {
        crew.hand_over(from, call.input, call.root, inbox.span()).await;
        crew.reduce(&call.reduction, inbox.span(), total.span());
    }
    crew.copy(total.span(), call.output);
}

/// Reduces up a tree over the ranks counted from `first`. Its top hands the result to the root.
async fn via(crew: &Crew<'_>, call: &Reduce, first: usize, tree: Tree, flow: Flow) {
    let counted = crew.rooted_at(first);
    let node = tree.node(&counted);
    let copy = (!node.children.is_empty()).then(|| crew.duplicate(call.input));
    let total = copy.as_ref().map_or(call.input, Scratch::span);
    up(&counted, &node, total, &call.reduction, flow).await;
    let top = if matches!(tree, Tree::InOrder) { crew.size() - 1 } else { first };
    crew.hand_over(top, total, call.root, call.output).await;
}

async fn tree(crew: &Crew<'_>, call: &Reduce, tree: Tree, flow: Flow) {
    via(crew, call, call.root, tree, flow).await;
}

async fn binomial(crew: &Crew<'_>, call: &Reduce) {
    let first = if call.reduction.is_commutative() { call.root } else { 0 };
    via(crew, call, first, Tree::BINOMIAL, Flow::WHOLE).await;
}

/// Whether the ranks outnumber Open MPI's line of this slope, in KiB, and intercept.
fn above(crew: &Crew<'_>, call: &Reduce, slope: f64, intercept: f64) -> bool {
    crew.size() as f64 > slope * call.input.len() as f64 / 1024.0 + intercept
}

async fn pipeline(crew: &Crew<'_>, call: &Reduce) {
    let lines = [(0.0410, 9.7128, 1), (0.0033, 1.6761, 32)];
    let line = lines.iter().find(|line| above(crew, call, line.0, line.1));
    tree(crew, call, Tree::CHAIN, Flow::one_ahead(line.map_or(64, |line| line.2) * KIB)).await;
}

async fn binomial_in_pieces(crew: &Crew<'_>, call: &Reduce) {
    let cut = crew.size() >= 8 && call.input.len() >= 2 * KIB && above(crew, call, 0.6016, 1.3496);
    tree(crew, call, Tree::BINOMIAL, Flow::one_ahead(if cut { KIB } else { usize::MAX })).await;
}

/// Runs a pattern on the whole 8 KiB pieces, and the default on what is left.
async fn with_tail(crew: &Crew<'_>, call: &Reduce, pattern: impl AsyncFnOnce(&Reduce)) {
    let (pieces, tail) = Flow::STREAM.in_units(call.reduction.unit()).split_tail(call.input);
    let (front, back) = split_at(call.output, pieces.len());
    pattern(&Reduce { input: pieces, output: front, ..call.clone() }).await;
    if !tail.is_empty() {
        default(crew, &Reduce { input: tail, output: back, ..call.clone() }).await;
    }
}

async fn scatter_gather(crew: &Crew<'_>, call: &Reduce) {
    let (fold, unit) = (Fold::onto_even(crew), call.reduction.unit());
    let total = crew.padded(call.input, call.input.len().max(crew.size() * unit));
    let position = fold.fold(crew, total.span(), &call.reduction).await;
    halve_and_gather(crew, call, position, &fold.even_chunks(total.span(), unit), true).await;
}

async fn rabenseifner(crew: &Crew<'_>, call: &Reduce) {
    let (fold, total) = (Fold::onto_even(crew), crew.duplicate(call.input));
    let position = fold.fold_by_halves(crew, total.span(), &call.reduction).await;
    let chunks = fold.bisected_chunks(total.span(), call.reduction.unit());
    halve_and_gather(crew, call, position, &chunks, false).await;
}

/// Unless `senders_stop`, a rank whose part has gone towards the root trades on, to no effect.
async fn halve_and_gather(
    crew: &Crew<'_>,
    call: &Reduce,
    mut position: Option<usize>,
    chunks: &impl Chunks,
    senders_stop: bool,
) {
    let mut fold = Fold::onto_even(crew);
    if let Some(position) = position {
        halve(crew, fold.upward(position, chunks), &call.reduction).await;
    }
    let root_position = fold.position(call.root);
    if root_position.is_none() {
        crew.hand_over(0, chunks(0, 1), call.root, chunks(0, 1)).await;
        fold.first = call.root;
        position = if crew.rank() == call.root { Some(0) } else { position.filter(|&at| at > 0) };
    }
    let Some(position) = position else { return };
    for round in fold.upward(position, chunks).rev() {
        if (position ^ root_position.unwrap_or(0)) & round.distance == 0 {
            crew.recv(round.partner, round.theirs).await;
            continue;
        }
        crew.send(round.partner, round.ours).await;
        if senders_stop {
            return;
        }
    }
    if crew.rank() == call.root {
        crew.copy(chunks(0, fold.positions).slice(0, call.output.len()), call.output);
    }
}

pub(crate) async fn two_level(
    crew: &Crew<'_>,
    call: &Reduce,
    among: &Algorithm<Reduce>,
    within: &Algorithm<Reduce>,
) {
    let (hosts, levels) = (crew.hosts().await, crew.levels().await);
    if hosts.count() == 1 && call.input.len() > 2 * KIB {
        return crew.run(&KNOMIAL, call).await;
    }
    let kept = crew.scratch_if(levels.leaders.is_some(), call.input.len(), call.input);
    let total = kept.span();
    let within = if hosts.count() == 1 { &LINEAR } else { within };
    levels.host.run(within, &Reduce { output: total, root: 0, ..call.clone() }).await;
    if let Some(leaders) = &levels.leaders {
        let root = hosts.host_of(call.root);
        leaders.run(among, &Reduce { root, ..Reduce::in_place(total, &call.reduction) }).await;
    }
    crew.hand_over(hosts.leader_of(call.root), total, call.root, call.output).await;
}

async fn by_arrival(crew: &Crew<'_>, call: &Reduce) {
    const LIST: usize = 4096;
    let small = call.input.len() <= Flow::STREAM.piece;
    let polling = if small { Polling::Pausing } else { Polling::Scans { count: 1, restart: 2 } };
    let pattern = async |call: &Reduce| {
        let total = crew.duplicate(call.input);
        let along = async |node, flow| up(crew, &node, total.span(), &call.reduction, flow).await;
        if crew.rank() == 0 {
            let mut doorman = Doorman::new(crew, polling);
            while let Some(line) = doorman.next_line().await {
                arrival::send_list(crew, line[0], &line, LIST).await;
                along(
                    arrival::link(None, line.last().copied()),
                    Flow { window: 1, ..Flow::STREAM },
                )
                .await;
            }
        } else {
            let (line, place) = arrival::join(crew, LIST).await;
            let next = line.get(place + 1).copied();
            if let Some(next) = next {
                arrival::send_list(crew, next, &line, LIST).await;
            }
            along(arrival::link(next.or(Some(0)), line[..place].last().copied()), Flow::STREAM)
                .await;
        }
        crew.hand_over(0, total.span(), call.root, call.output).await;
    };
    with_tail(crew, call, pattern).await;
}
