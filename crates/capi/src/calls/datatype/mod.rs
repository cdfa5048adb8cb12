//! Datatypes (MPI 4.0, chapter 5).

pub(crate) mod constructors;
pub(crate) mod decoding;
pub(crate) mod packing;

use smpi_mpi::datatype::Constructor;
use smpi_mpi::{Datatype, Result, ensure};

use super::attribute;
use crate::adapter::Arg;
use crate::handles::{self, Handle};

pub(crate) fn type_commit(datatype: Arg) -> Result<()> {
    handles::commit(datatype.pointee()?.handle()?);
    Ok(())
}

pub(crate) fn type_dup(original: Handle) -> Result<Handle> {
    let duplicate =
        handles::register(Datatype::new(Constructor::Dup(handles::object(original)?))?)?;
    if handles::is_committed(original) {
        handles::commit(duplicate);
    }
    attribute::copy_all(original, duplicate)
}

pub(crate) fn type_free(datatype: &Datatype) -> Result<()> {
    let is_selected = constructors::kind_handle(|kind| kind == datatype).is_some();
    ensure!(
        !is_selected,
        Type,
        "the datatype of a Fortran kind is predefined, and cannot be freed"
    );
    Ok(())
}

pub(crate) fn type_size(datatype: &Datatype) -> Result<usize> {
    Ok(datatype.size())
}

pub(crate) fn type_get_extent(datatype: &Datatype) -> Result<(isize, isize)> {
    Ok((datatype.lb(), datatype.extent()))
}

pub(crate) fn type_get_true_extent(datatype: &Datatype) -> Result<(isize, isize)> {
    Ok((datatype.true_lb(), datatype.true_extent()))
}

pub(crate) fn type_extent(datatype: &Datatype) -> Result<isize> {
    Ok(datatype.extent())
}

pub(crate) fn type_lb(datatype: &Datatype) -> Result<isize> {
    Ok(datatype.lb())
}

pub(crate) fn type_ub(datatype: &Datatype) -> Result<isize> {
    Ok(datatype.ub())
}

pub(crate) fn get_address(location: usize) -> Result<usize> {
    Ok(location)
}

/// Fortran's `INTEGER` gets the low half, which keeps the differences between addresses right.
pub(crate) fn address(location: usize, address: Arg) -> Result<()> {
    address.store(if address.is_wide() { location as isize } else { location as i32 as isize })
}

pub(crate) fn aint_add(base: isize, displacement: isize) -> Result<isize> {
    Ok(base.wrapping_add(displacement))
}

pub(crate) fn aint_diff(first: isize, second: isize) -> Result<isize> {
    Ok(first.wrapping_sub(second))
}
