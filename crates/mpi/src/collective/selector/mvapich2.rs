//! MVAPICH2's choices. Its bounds are inclusive, so sizes in KiB are rounded up.

use super::mpich::halves_in_order;
use crate::collective::prelude::*;

fn kib(call: &impl Operands) -> usize {
    call.bytes().unwrap_or(0).div_ceil(KIB)
}

pub(crate) async fn barrier(crew: &Crew<'_>, call: &Barrier) {
    crew.run(&barrier::PAIR, call).await;
}

pub(crate) async fn bcast(crew: &Crew<'_>, call: &Bcast) {
    let among = match (crew.size(), kib(call)) {
        (..=16, 9..=16) => &bcast::BINOMIAL,
        (..=16, 257..=512) => &bcast::SCATTER_DOUBLING,
        (..=16, 65..) | (65.., 513..) => &bcast::SCATTER_RING,
        _ => &bcast::MPICH,
    };
    bcast::two_level(crew, call, among, &bcast::MPICH).await;
}

pub(crate) async fn gather(crew: &Crew<'_>, call: &Gather) {
    let algorithm = match (crew.size(), kib(call), call.own.len()) {
        _ if !crew.known_hosts().is_some_and(Hosts::are_contiguous) => &gather::BINOMIAL,
        (33.., _, ..=256) | (65.., _, ..=512) => &gather::TWO_LEVEL,
        (..=16, ..=512, _) | (_, ..=16, _) => &gather::LINEAR,
        (..=16, ..) | (..=32, ..=128, _) => &gather::BINOMIAL,
        _ => &gather::TWO_LEVEL,
    };
    crew.run(algorithm, call).await;
}

pub(crate) async fn scatter(crew: &Crew<'_>, call: &Scatter) {
    use scatter::{BINOMIAL, LINEAR};
    let hosts = crew.hosts().await;
    let two_level = async |within| match hosts.are_contiguous() {
        true => scatter::two_level(crew, call, &LINEAR, within).await,
        false => crew.run(&BINOMIAL, call).await,
    };
    let algorithm = match (hosts.width(), crew.size(), call.own.len()) {
        (2, ..=4, ..=4096) | (16, ..=16, ..=256) | (16, 17..=32, ..=512) => &BINOMIAL,
        (2, 5..=8, ..=512) | (2, 9..=32, ..=2048) | (2, 33..=64, ..=8192) | (2, 65.., ..=16384) => {
            return two_level(&BINOMIAL).await;
        }
        (16, 33..=64, ..=1024) | (16, 65..=256, ..=2048) | (16, 257.., ..=4096) => {
            return two_level(&LINEAR).await;
        }
        (2 | 16, ..) => &LINEAR,
        (_, ..=2, _) | (_, 33.., ..=32) => &BINOMIAL,
        _ => &LINEAR,
    };
    crew.run(algorithm, call).await;
}

pub(crate) async fn allgather(crew: &Crew<'_>, call: &Allgather) {
    use allgather::{DOUBLING, MPICH, SHIFT, SMP};
    let hosts = crew.hosts().await;
    let algorithm = match (hosts.width(), crew.size(), kib(call)) {
        (2, ..=4, ..=512) | (2, ..=8, ..=32) | (2, ..=16, ..=16) | (16, _, ..=1) => &DOUBLING,
        (2, 5.., _) if hosts.are_contiguous() => &SMP,
        (2, 5.., _) => &MPICH,
        (2 | 16, ..) | (_, ..=2, _) => &SHIFT,
        (_, ..=4, ..=256) | (_, ..=16, ..=128) | (_, ..=32, ..=64) | (.., ..=32) => &DOUBLING,
        _ => &SHIFT,
    };
    crew.run(algorithm, call).await;
}

pub(crate) async fn allgatherv(crew: &Crew<'_>, call: &Allgatherv) {
    let algorithm = match (crew.size(), call.blocks.data().len() / crew.size()) {
        (_, 513..) | (33.., 257..) => &allgatherv::RING,
        (ranks, _) if ranks.is_power_of_two() => &allgatherv::DOUBLING,
        _ => &allgatherv::BRUCK,
    };
    crew.run(algorithm, call).await;
}

pub(crate) async fn alltoall(crew: &Crew<'_>, call: &Alltoall) {
    let algorithm = match (crew.size(), call.send.get(0).len()) {
        (..=2, _) | (..=4, 262_145..) => &alltoall::PAIR,
        (5.., ..=8) | (9..=16, ..=64) | (17..=32, ..=32) => &alltoall::DOUBLING,
        (9..=16, ..=512) | (17..=32, ..=2048) | (33.., ..=1024) => &alltoall::BRUCK,
        _ => &alltoall::BATCHES,
    };
    crew.run(algorithm, call).await;
}

pub(crate) async fn alltoallv(crew: &Crew<'_>, call: &Alltoallv) {
    crew.run(&alltoallv::SHIFT, call).await;
}

pub(crate) async fn reduce(crew: &Crew<'_>, call: &Reduce) {
    use reduce::{BINOMIAL, KNOMIAL, LINEAR, SCATTER_GATHER};
    let (among, within) = match (crew.size(), kib(call)) {
        _ if !call.is_commutative() => (&BINOMIAL, None),
        (..=16, ..=64) | (_, ..=8) | (..=32, 17..=32) => (&KNOMIAL, Some(&LINEAR)),
        (..=16, ..=256) => (&KNOMIAL, Some(&BINOMIAL)),
        (_, ..=16) | (33.., 65..=256) => (&KNOMIAL, Some(&KNOMIAL)),
        (_, ..=64) => (&BINOMIAL, Some(&LINEAR)),
        (_, ..=256) => (&KNOMIAL, None),
        (..=32, ..=1024) => (&BINOMIAL, None),
        _ => (&SCATTER_GATHER, None),
    };
    match within {
        Some(within) => reduce::two_level(crew, call, among, within).await,
        None => crew.run(among, call).await,
    }
}

pub(crate) async fn allreduce(crew: &Crew<'_>, call: &Allreduce) {
    let small = kib(call) <= if crew.size() <= 16 { 1 } else { 16 };
    match (small, call.is_commutative()) {
        (true, true) => {
            let to_leader = Reduce::in_place(call.data, &call.reduction);
            allreduce::two_level(crew, call, async |host| host.configured(&to_leader).await).await;
        }
        (true, false) => crew.run(&allreduce::DOUBLING, call).await,
        (false, _) => crew.run(&allreduce::HALVING_OR_DOUBLING, call).await,
    }
}

pub(crate) async fn reduce_scatter(crew: &Crew<'_>, call: &ReduceScatter) {
    use reduce_scatter::{DEFAULT, DOUBLING, HALVING, ORDERED_HALVING, PAIR};
    if !call.is_commutative() && halves_in_order(crew, call) {
        // MVAPICH2 throws this result away.
        let (input, reduction) = (call.input.clone(), call.reduction.clone());
        let wasted = ReduceScatter { input, output: Span::void(call.output.len()), reduction };
        crew.run(&ORDERED_HALVING, &wasted).await;
    }
    let algorithm = match (crew.size(), call.input.data().len(), kib(call)) {
        _ if !call.is_commutative() => &DOUBLING,
        (_, ..=64, _) | (33..=64, ..=1024, _) | (65.., ..=128, _) => &DEFAULT,
        (..=16, _, 65..) | (..=32, _, 129..) | (..=64, _, 257..) => &PAIR,
        _ => &HALVING,
    };
    crew.run(algorithm, call).await;
}
