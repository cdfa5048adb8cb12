//! Reading and writing statuses (MPI 4.0, sections 3.2.5, 13.3 and 19.3.5).

use smpi_mpi::{Datatype, ErrorClass, Result};

use crate::abi;
use crate::adapter::fortran::specials;
use crate::adapter::{Arg, StatusSlot};

pub(crate) fn get_count(status: StatusSlot, datatype: &Datatype) -> Result<Option<usize>> {
    let (bytes, size) = (status.bytes(), datatype.size());
    Ok(bytes.is_multiple_of(size).then(|| bytes.checked_div(size).unwrap_or(0)))
}

pub(crate) fn get_elements(status: StatusSlot, datatype: &Datatype) -> Result<Option<usize>> {
    Ok(datatype.elements_in(status.bytes()))
}

pub(crate) fn test_cancelled(status: StatusSlot) -> Result<bool> {
    Ok(status.is_cancelled())
}

pub(crate) fn status_set_elements(
    status: StatusSlot,
    datatype: &Datatype,
    count: usize,
) -> Result<()> {
    status.set_bytes(datatype.bytes_in(count));
    Ok(())
}

pub(crate) fn status_set_cancelled(status: StatusSlot, cancelled: bool) -> Result<()> {
    status.set_cancelled(cancelled);
    Ok(())
}

/// A status is the same five integers in every language.
pub(crate) fn copy_status(from: Arg, to: Arg) -> Result<()> {
    for status in [from, to] {
        if specials::status(status.raw_address()) == abi::STATUS_IGNORE {
            return Err(status.error(ErrorClass::Arg, "an ignored status cannot be converted"));
        }
    }
    to.status()?.copy_from(from.status()?);
    Ok(())
}
