//! Making and describing windows (MPI 4.0, section 12.2).

pub(crate) mod access;
pub(crate) mod sync;

use smpi_mpi::rma::{Flavor, Region, Window};
use smpi_mpi::{Comm, Error, ErrorClass, Group, Result, ensure};

use super::attribute::predefined::{WindowFacts, describe_window};
use super::info::Info;
use crate::abi;
use crate::handles::{self, Handle, HandleKind, Object};
use crate::runtime::block_on;

/// The hints that a window remembers, and their defaults. None changes what it does.
const HINTS: [(&str, &str); 6] = [
    ("no_locks", "false"),
    ("accumulate_ordering", "rar,raw,war,waw"),
    ("accumulate_ops", "same_op_no_op"),
    ("same_size", "false"),
    ("same_disp_unit", "false"),
    ("alloc_shared_noncontig", "false"),
];

impl Object for Window {
    const KIND: HandleKind = HandleKind::Win;
}

/// The base of the new window, and its handle.
fn create(flavor: Flavor, region: Region, hints: &Info, comm: &Comm) -> Result<(usize, Handle)> {
    let window = block_on(Window::new(comm, flavor, region))?;
    let Region { base, size, unit } = window.region(comm.rank());
    let flavor = match flavor {
        Flavor::Created => abi::WIN_FLAVOR_CREATE,
        Flavor::Allocated => abi::WIN_FLAVOR_ALLOCATE,
        Flavor::Shared => abi::WIN_FLAVOR_SHARED,
        Flavor::Dynamic => abi::WIN_FLAVOR_DYNAMIC,
    };
    let handle = handles::register(window)?;
    describe_window(handle, WindowFacts { base, size, disp_unit: unit as i32, flavor });
    win_set_info(handle, hints).map(|()| (base, handle))
}

fn region(base: usize, size: usize, unit: isize) -> Result<Region> {
    ensure!(unit > 0, Disp, "disp_unit is {unit}, but it must be a size in bytes, such as 1");
    Ok(Region { base, size, unit: unit as usize })
}

/// Checks a rank, which is `None` for `MPI_PROC_NULL`.
fn member(rank: Option<usize>, window: &Window) -> Result<Option<usize>> {
    let last = window.comm().size() - 1;
    match rank {
        Some(rank) if rank > last => {
            let message =
                format!("the target is rank {rank}, but the window has only ranks 0 to {last}");
            Err(Error::new(ErrorClass::Rank, message))
        }
        _ => Ok(rank),
    }
}

pub(crate) fn win_create(
    base: usize,
    size: usize,
    unit: isize,
    hints: &Info,
    comm: &Comm,
) -> Result<Handle> {
    ensure!(base != 0 || size == 0, Arg, "base is NULL, but the window has {size} bytes");
    Ok(create(Flavor::Created, region(base, size, unit)?, hints, comm)?.1)
}

pub(crate) fn win_allocate(
    size: usize,
    unit: isize,
    hints: &Info,
    comm: &Comm,
) -> Result<(usize, Handle)> {
    create(Flavor::Allocated, region(0, size, unit)?, hints, comm)
}

pub(crate) fn win_allocate_shared(
    size: usize,
    unit: isize,
    hints: &Info,
    comm: &Comm,
) -> Result<(usize, Handle)> {
    create(Flavor::Shared, region(0, size, unit)?, hints, comm)
}

pub(crate) fn win_create_dynamic(hints: &Info, comm: &Comm) -> Result<Handle> {
    Ok(create(Flavor::Dynamic, Region::DYNAMIC, hints, comm)?.1)
}

pub(crate) fn win_free(window: &Window) -> Result<()> {
    block_on(window.free())
}

pub(crate) fn win_shared_query(
    window: &Window,
    rank: Option<usize>,
) -> Result<(usize, usize, usize)> {
    let Region { base, size, unit } = window.shared_region(member(rank, window)?)?;
    Ok((size, unit, base))
}

pub(crate) fn win_attach(window: &Window, base: usize, size: usize) -> Result<()> {
    window.attach(base, size)
}

pub(crate) fn win_detach(window: &Window, base: usize) -> Result<()> {
    window.detach(base)
}

pub(crate) fn win_get_group(window: &Window) -> Result<Group> {
    Ok(window.comm().group().clone())
}

pub(crate) fn win_set_info(window: Handle, hints: &Info) -> Result<()> {
    for (key, _) in HINTS {
        if let Some(value) = hints.get(key) {
            handles::annotate(window, |notes| notes.hints.get_or_insert_default().set(key, &value));
        }
    }
    Ok(())
}

pub(crate) fn win_get_info(window: Handle) -> Result<Info> {
    let given = |key| handles::notes(window, |notes| notes.hints.as_ref()?.get(key));
    Ok(HINTS
        .into_iter()
        .map(|(key, default)| (key, given(key).unwrap_or(default.into())))
        .collect())
}
