//! Process creation (MPI 4.0, chapter 11). A simulation has the ranks that it started with.

use smpi_mpi::{Comm, Error, ErrorClass, Result};

use crate::adapter::Call;

pub(crate) fn comm_get_parent() -> Result<Option<Comm>> {
    Ok(None)
}

pub(crate) fn comm_disconnect(comm: &Comm) -> Result<()> {
    super::communicator::comm_free(comm)
}

pub(crate) fn unsupported(call: &Call) -> Result<()> {
    let message = format!("smpi-rs does not support {}", call.name());
    Err(Error::new(ErrorClass::UnsupportedOperation, message))
}
