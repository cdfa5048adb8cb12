//! Groups (MPI 4.0, section 7.3).

use smpi_mpi::group::{RankRange, Similarity};
use smpi_mpi::{Group, Result, ensure};

use crate::{abi, runtime};

pub(crate) fn group_size(group: &Group) -> Result<usize> {
    Ok(group.len())
}

pub(crate) fn group_rank(group: &Group) -> Result<Option<usize>> {
    Ok(group.rank_of(runtime::rank().id()))
}

pub(crate) fn group_translate_ranks(from: &Group, ranks: Vec<i32>, to: &Group) -> Result<Vec<i32>> {
    let translate = |rank| {
        if rank == abi::PROC_NULL {
            return Ok(rank);
        }
        let size = from.len();
        ensure!((rank as usize) < size, Rank, "a group of {size} has no rank {rank}");
        Ok(to.rank_of(from.world_rank(rank as usize)).map_or(abi::UNDEFINED, |rank| rank as i32))
    };
    ranks.into_iter().map(translate).collect()
}

pub(crate) fn group_compare(first: &Group, second: &Group) -> Result<i32> {
    Ok(match first.compare(second) {
        Similarity::Identical => abi::IDENT,
        Similarity::Similar => abi::SIMILAR,
        Similarity::Unequal => abi::UNEQUAL,
    })
}

pub(crate) fn group_union(first: &Group, second: &Group) -> Result<Group> {
    Ok(first.union(second))
}

pub(crate) fn group_intersection(first: &Group, second: &Group) -> Result<Group> {
    Ok(first.intersection(second))
}

pub(crate) fn group_difference(first: &Group, second: &Group) -> Result<Group> {
    Ok(first.difference(second))
}

pub(crate) fn group_incl(group: &Group, ranks: Vec<i32>) -> Result<Group> {
    group.include(&ranks)
}

pub(crate) fn group_excl(group: &Group, ranks: Vec<i32>) -> Result<Group> {
    group.exclude(&ranks)
}

pub(crate) fn group_range_incl(group: &Group, triples: Vec<[i32; 3]>) -> Result<Group> {
    group.include_ranges(&ranges(triples))
}

pub(crate) fn group_range_excl(group: &Group, triples: Vec<[i32; 3]>) -> Result<Group> {
    group.exclude_ranges(&ranges(triples))
}

pub(crate) fn group_free(_: &Group) -> Result<()> {
    Ok(())
}

fn ranges(triples: Vec<[i32; 3]>) -> Vec<RankRange> {
    triples.into_iter().map(|[first, last, stride]| RankRange { first, last, stride }).collect()
}
