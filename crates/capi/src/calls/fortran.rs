//! The handles of files, which C holds as pointers and Fortran as integers of the same value.

use smpi_mpi::Result;

use crate::adapter::Arg;
use crate::handles::Handle;

pub(crate) fn file_c2f(file: Arg) -> Result<Handle> {
    Ok(file.raw_handle())
}

pub(crate) fn file_f2c(file: i32) -> Result<Handle> {
    Ok(Handle(file))
}
