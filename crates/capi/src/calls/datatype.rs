//! Datatypes (MPI 4.0, chapter 5).

use smpi_mpi::datatype::Constructor;
use smpi_mpi::{Datatype, Result};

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

pub(crate) fn type_free(_: &Datatype) -> Result<()> {
    Ok(())
}
