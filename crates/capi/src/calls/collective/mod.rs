//! Collective communication (MPI 4.0, chapter 6 and section 8.6).
//!
//! Each function describes its call. One of the three forms below then carries that out.

pub(crate) mod movement;
pub(crate) mod reduction;

use smpi_mpi::collective::{Collective, Kind, Payload, Root};
use smpi_mpi::{Comm, Error, ErrorClass, Request as Operation, Result};

use super::request::Request;
use crate::adapter::{Arg, Data};
use crate::runtime::{block_on, block_on_deep};

pub(crate) fn blocking(call: Collective, comm: &Comm) -> Result<()> {
    block_on_deep(comm.collective(&call))
}

pub(crate) fn nonblocking(call: Collective, comm: &Comm) -> Result<Operation> {
    block_on(comm.start_collective(call))
}

pub(crate) fn persistent(call: Collective, comm: &Comm) -> Result<Request> {
    let plan = comm.plan_collective(call)?;
    Ok(Request::persistent(move || Ok(block_on(plan.start()))))
}

pub(crate) fn barrier(_: &Comm) -> Result<Collective> {
    Ok(Collective::barrier())
}

pub(crate) fn bcast(data: Data, root: Root, comm: &Comm) -> Result<Collective> {
    Ok(match root {
        Root::Beside => Collective::new(Kind::Bcast, Payload::Absent, Payload::Absent).rooted(root),
        _ => Collective::bcast(data.get()?, root, is_root(root, comm)),
    })
}

fn is_root(root: Root, comm: &Comm) -> bool {
    root == if comm.is_inter() { Root::Here } else { Root::Rank(comm.rank()) }
}

/// Only an intracommunicator has a block of one's own to leave in place.
fn is_in_place(buffer: Arg, comm: &Comm) -> bool {
    buffer.is_in_place() && !comm.is_inter()
}

fn check_apart(send: Arg, recv: Arg, call: Collective) -> Result<Collective> {
    let is_filled = |payload: &Payload| payload.buffers().iter().any(|buffer| buffer.bytes() > 0);
    let address = send.raw_address();
    if address == 0
        || address != recv.raw_address()
        || !is_filled(&call.send)
        || !is_filled(&call.recv)
    {
        return Ok(call);
    }
    let error = Error::new(ErrorClass::Buffer, "sendbuf and recvbuf are the same buffer");
    Err(error.with_hint("pass MPI_IN_PLACE as sendbuf to replace the data by the result"))
}
