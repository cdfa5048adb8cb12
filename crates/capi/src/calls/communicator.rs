//! Communicators (MPI 4.0, sections 7.4 and 7.6).

use std::path::Path;

use smpi_mpi::group::Similarity;
use smpi_mpi::{Comm, Error, ErrorClass, Group, Request as Operation, Result, ensure};

use super::attribute;
use super::error::handlers;
use super::info::Info;
use crate::abi;
use crate::adapter::Arg;
use crate::handles::{self, Handle};
use crate::runtime::{self, block_on};

/// The promises that a program can make about a communicator. We keep them, and need none.
const ASSERTIONS: [&str; 4] = [
    "mpi_assert_no_any_tag",
    "mpi_assert_no_any_source",
    "mpi_assert_exact_length",
    "mpi_assert_allow_overtaking",
];
const RESOURCE_KEY: &str = "mpi_hw_resource_type";
/// The one hardware resource that ranks share: their host.
const SHARED_MEMORY: &str = "mpi_shared_memory";
/// `MPIX_COMM_TYPE_NEIGHBORHOOD`, which programs built with MPICH may ask for.
const NEIGHBORHOOD: i32 = 4;

pub(crate) fn comm_size(comm: &Comm) -> Result<usize> {
    Ok(comm.size())
}

pub(crate) fn comm_rank(comm: &Comm) -> Result<usize> {
    Ok(comm.rank())
}

pub(crate) fn comm_group(comm: &Comm) -> Result<Group> {
    Ok(comm.group().clone())
}

pub(crate) fn comm_compare(first: &Comm, second: &Comm) -> Result<i32> {
    let groups = [first.group().compare(second.group()), first.peers().compare(second.peers())];
    Ok(match groups {
        _ if first.id() == second.id() => abi::IDENT,
        _ if first.is_inter() != second.is_inter() => abi::UNEQUAL,
        [Similarity::Unequal, _] | [_, Similarity::Unequal] => abi::UNEQUAL,
        [Similarity::Identical, Similarity::Identical] => abi::CONGRUENT,
        _ => abi::SIMILAR,
    })
}

/// Gives a duplicate its handle, and what it takes over from the original.
fn adopt(duplicate: Comm, original: Handle) -> Result<Handle> {
    let handle = handles::register(duplicate)?;
    handlers::inherit(handle, Some(original));
    attribute::copy_all(original, handle)
}

pub(crate) fn comm_dup(original: Handle) -> Result<Handle> {
    let comm: Comm = handles::object(original)?;
    comm.agree_on_call()?;
    adopt(block_on(comm.dup()), original)
}

pub(crate) fn comm_dup_with_info(original: Handle, hints: &Info) -> Result<Handle> {
    with_hints(comm_dup(original)?, hints)
}

pub(crate) fn comm_idup(original: Handle) -> Result<(Handle, Operation)> {
    let comm: Comm = handles::object(original)?;
    comm.agree_on_call()?;
    let duplicate = comm.duplicate_silently();
    let confirmation = duplicate.clone().confirm();
    let operation = runtime::rank().start(async {
        confirmation.await;
        Ok(0)
    });
    Ok((adopt(duplicate, original)?, operation))
}

pub(crate) fn comm_idup_with_info(original: Handle, hints: &Info) -> Result<(Handle, Operation)> {
    let (duplicate, operation) = comm_idup(original)?;
    Ok((with_hints(duplicate, hints)?, operation))
}

pub(crate) fn comm_create(comm: &Comm, group: &Group) -> Result<Option<Comm>> {
    comm.agree_on_call()?;
    block_on(comm.create(group))
}

pub(crate) fn comm_create_group(comm: &Comm, group: &Group, tag: i32) -> Result<Option<Comm>> {
    require_intra(comm)?;
    ensure!(
        group.is_subset_of(comm.group()),
        Group,
        "the group has ranks that the communicator has not"
    );
    Ok(block_on(Comm::create_from_group(comm.owner(), group, (comm.id(), tag))))
}

pub(crate) fn comm_create_from_group(
    group: &Group,
    name: &str,
    hints: &Info,
    handler: Handle,
) -> Result<Handle> {
    without_parent(block_on(Comm::create_from_group(runtime::rank(), group, name)), hints, handler)
}

/// Registers a communicator that has no parent to inherit from.
fn without_parent(comm: Option<Comm>, hints: &Info, handler: Handle) -> Result<Handle> {
    let Some(comm) = comm else { return Ok(Handle(abi::COMM_NULL)) };
    let handle = handles::register(comm)?;
    handlers::set_errhandler(handle, handler)?;
    with_hints(handle, hints)
}

pub(crate) fn comm_split(comm: &Comm, color: i32, key: i32) -> Result<Option<Comm>> {
    let is_valid = color >= 0 || color == abi::UNDEFINED;
    ensure!(is_valid, Arg, "color is {color}, but it must be 0 or more, or MPI_UNDEFINED");
    comm.agree_on_call()?;
    Ok(block_on(comm.split((color >= 0).then_some(color.into()), key)))
}

pub(crate) fn comm_split_type(
    comm: &Comm,
    split_type: i32,
    key: i32,
    hints: &Info,
) -> Result<Option<Comm>> {
    let host = i64::from(comm.owner().host().0);
    let color = match split_type {
        abi::COMM_TYPE_SHARED | abi::COMM_TYPE_HW_UNGUIDED => Some(host),
        abi::COMM_TYPE_HW_GUIDED => {
            hints.get(RESOURCE_KEY).filter(|value| value == SHARED_MEMORY).map(|_| host)
        }
        // Every rank sees the same folders.
        NEIGHBORHOOD => {
            hints.get("nbhd_common_dirname").filter(|path| Path::new(path).is_dir()).map(|_| 0)
        }
        abi::UNDEFINED => None,
        _ => {
            let message = format!("split_type is {split_type}, but that is no MPI_COMM_TYPE_");
            return Err(Error::new(ErrorClass::Arg, message));
        }
    };
    comm.agree_on_call()?;
    let part = block_on(comm.split_freely(color, key));
    if split_type != abi::COMM_TYPE_HW_UNGUIDED {
        return Ok(part);
    }
    // An unguided split must give a smaller communicator or none, and tells what it went by.
    let part = part.filter(|part| part.size() < comm.size());
    Ok(part.inspect(|_| hints.set(RESOURCE_KEY, SHARED_MEMORY)))
}

/// Operations in progress keep the communicator alive.
pub(crate) fn comm_free(_: &Comm) -> Result<()> {
    Ok(())
}

pub(crate) fn comm_test_inter(comm: &Comm) -> Result<bool> {
    Ok(comm.is_inter())
}

pub(crate) fn comm_remote_size(comm: &Comm) -> Result<usize> {
    Ok(comm_remote_group(comm)?.len())
}

pub(crate) fn comm_remote_group(comm: &Comm) -> Result<Group> {
    ensure!(
        comm.is_inter(),
        Comm,
        "the call needs an intercommunicator, and this has only one group"
    );
    Ok(comm.peers().clone())
}

fn require_intra(comm: &Comm) -> Result<()> {
    ensure!(!comm.is_inter(), Comm, "the call cannot take an intercommunicator");
    Ok(())
}

pub(crate) fn intercomm_create(
    comm: &Comm,
    leader: usize,
    peer: Arg,
    remote_leader: Arg,
    tag: i32,
) -> Result<Comm> {
    require_intra(comm)?;
    comm.agree_on_call()?;
    if comm.rank() != leader {
        return block_on(comm.create_inter(leader, None));
    }
    let peer: Comm = peer.object()?;
    let remote_leader = remote_leader.peer(&peer, ErrorClass::Rank)? as i32;
    block_on(comm.create_inter(leader, Some((&peer, remote_leader, tag))))
}

pub(crate) fn intercomm_create_from_groups(
    own: &Group,
    leader: usize,
    remote: &Group,
    remote_leader: usize,
    name: &str,
    hints: &Info,
    handler: Handle,
) -> Result<Handle> {
    for (leader, group) in [(leader, own), (remote_leader, remote)] {
        let size = group.len();
        ensure!(
            leader < size || size == 0,
            Rank,
            "a leader is rank {leader} of a group of only {size}"
        );
    }
    let comm = block_on(Comm::create_inter_from_groups(runtime::rank(), own, remote, name));
    without_parent(comm, hints, handler)
}

pub(crate) fn intercomm_merge(comm: &Comm, high: bool) -> Result<Comm> {
    comm_remote_group(comm)?;
    comm.agree_on_call()?;
    Ok(block_on(comm.merge(high)))
}

fn with_hints(comm: Handle, hints: &Info) -> Result<Handle> {
    comm_set_info(comm, hints).map(|()| comm)
}

pub(crate) fn comm_set_info(comm: Handle, hints: &Info) -> Result<()> {
    for key in ASSERTIONS {
        if let Some(value) = hints.get(key).filter(|value| value == "true" || value == "false") {
            handles::annotate(comm, |notes| notes.hints.get_or_insert_default().set(key, &value));
        }
    }
    Ok(())
}

pub(crate) fn comm_get_info(comm: Handle) -> Result<Info> {
    let value = |key| handles::notes(comm, |notes| notes.hints.as_ref()?.get(key));
    Ok(ASSERTIONS.into_iter().map(|key| (key, value(key).unwrap_or("false".into()))).collect())
}
