//! MPICH's choices.

use crate::collective::prelude::*;

pub(crate) async fn barrier(crew: &Crew<'_>, call: &Barrier) {
    crew.run(&barrier::BRUCK, call).await;
}

pub(crate) async fn bcast(crew: &Crew<'_>, call: &Bcast) {
    let by_host = !crew.is_inner() && crew.hosts().await.are_uniform();
    crew.run(if by_host { &bcast::SMP_BINOMIAL } else { inner_bcast(crew, call) }, call).await;
}

pub(crate) fn inner_bcast(crew: &Crew<'_>, call: &Bcast) -> &'static Algorithm<Bcast> {
    match (crew.size(), call.data.len() / KIB) {
        (..=8, _) | (_, ..12) => &bcast::BINOMIAL,
        (ranks, ..512) if ranks % 2 == 0 => &bcast::SCATTER_DOUBLING,
        _ => &bcast::SCATTER_RING,
    }
}

pub(crate) async fn gather(crew: &Crew<'_>, call: &Gather) {
    crew.run(&gather::BINOMIAL, call).await;
}

pub(crate) async fn scatter(crew: &Crew<'_>, call: &Scatter) {
    crew.run(&scatter::BINOMIAL, call).await;
}

pub(crate) async fn allgather(crew: &Crew<'_>, call: &Allgather) {
    let algorithm = match call.blocks.data().len() {
        total if total < 512 * KIB && crew.size().is_power_of_two() => &allgather::DOUBLING,
        total if total <= 80 * KIB => &allgather::BRUCK,
        _ => &allgather::SHIFT,
    };
    crew.run(algorithm, call).await;
}

pub(crate) async fn allgatherv(crew: &Crew<'_>, call: &Allgatherv) {
    let algorithm = match call.blocks.data().len() / call.unit {
        count if count < 512 * KIB && crew.size().is_power_of_two() => &allgatherv::DOUBLING,
        count if count <= 80 * KIB => &allgatherv::BRUCK,
        _ => &allgatherv::RING,
    };
    crew.run(algorithm, call).await;
}

pub(crate) async fn alltoall(crew: &Crew<'_>, call: &Alltoall) {
    let algorithm = match (crew.size(), call.send.get(0).len()) {
        (8.., ..256) => &alltoall::BRUCK,
        (_, block) if block < 32 * KIB => &alltoall::BATCHES,
        _ => &alltoall::SHIFT,
    };
    crew.run(algorithm, call).await;
}

pub(crate) async fn alltoallv(crew: &Crew<'_>, call: &Alltoallv) {
    crew.run(&alltoallv::BATCHES, call).await;
}

/// Discovers the hosts, unless this already is one of their levels.
async fn reduces_by_host(crew: &Crew<'_>, reduction: &Reduction) -> bool {
    if !crew.is_inner() {
        crew.hosts().await;
    }
    !crew.is_inner() && reduction.is_commutative()
}

fn can_be_halved(crew: &Crew<'_>, data: Span, reduction: &Reduction) -> bool {
    reduction.is_commutative() && data.len() / reduction.unit() >= 1 << crew.size().ilog2()
}

pub(crate) async fn reduce(crew: &Crew<'_>, call: &Reduce) {
    let algorithm = if reduces_by_host(crew, &call.reduction).await {
        &reduce::TWO_LEVEL
    } else if call.input.len() >= 2 * KIB && can_be_halved(crew, call.input, &call.reduction) {
        &reduce::SCATTER_GATHER
    } else {
        &reduce::BINOMIAL
    };
    crew.run(algorithm, call).await;
}

pub(crate) async fn allreduce(crew: &Crew<'_>, call: &Allreduce) {
    let algorithm = if reduces_by_host(crew, &call.reduction).await {
        &allreduce::TWO_LEVEL
    } else if call.data.len() > 2 * KIB && can_be_halved(crew, call.data, &call.reduction) {
        &allreduce::HALVING
    } else {
        &allreduce::DOUBLING
    };
    crew.run(algorithm, call).await;
}

pub(crate) async fn reduce_scatter(crew: &Crew<'_>, call: &ReduceScatter) {
    let count = call.input.data().len() / call.reduction.unit();
    let algorithm = match call.is_commutative() {
        true if count > 512 * KIB => &reduce_scatter::PAIR,
        false if halves_in_order(crew, call) => &reduce_scatter::ORDERED_HALVING,
        _ => &reduce_scatter::DOUBLING,
    };
    crew.run(algorithm, call).await;
}

pub(super) fn halves_in_order(crew: &Crew<'_>, call: &ReduceScatter) -> bool {
    crew.size().is_power_of_two() && call.has_equal_blocks()
}
