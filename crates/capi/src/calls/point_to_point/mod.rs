//! Sends and receives (MPI 4.0, chapter 3).

pub(crate) mod buffered;
pub(crate) mod probe;

use smpi_mpi::{Buffer, Comm, Request as Operation, Result, SendMode};

use super::request::Request;
use crate::adapter::StatusSlot;
use crate::runtime::{block_on, block_on_deep};

#[inline]
pub(crate) fn send(data: Buffer, to: i32, tag: i32, comm: &Comm) -> Result<()> {
    block_on(comm.send(&data, to, tag, SendMode::Standard))
}

pub(crate) fn ssend(data: Buffer, to: i32, tag: i32, comm: &Comm) -> Result<()> {
    block_on(comm.send(&data, to, tag, SendMode::Synchronous))
}

#[inline]
pub(crate) fn recv(
    data: Buffer,
    from: i32,
    tag: i32,
    comm: &Comm,
    status: StatusSlot,
) -> Result<()> {
    status.report(block_on_deep(comm.recv(&data, from, tag))?)
}

#[inline]
pub(crate) fn isend(data: Buffer, to: i32, tag: i32, comm: &Comm) -> Result<Operation> {
    block_on(comm.isend(&data, to, tag, SendMode::Standard))
}

pub(crate) fn issend(data: Buffer, to: i32, tag: i32, comm: &Comm) -> Result<Operation> {
    block_on(comm.isend(&data, to, tag, SendMode::Synchronous))
}

#[inline]
pub(crate) fn irecv(data: Buffer, from: i32, tag: i32, comm: &Comm) -> Result<Operation> {
    comm.irecv(&data, from, tag)
}

pub(crate) fn send_init(data: Buffer, to: i32, tag: i32, comm: &Comm) -> Result<Request> {
    Ok(persistent_send(data, to, tag, comm.clone(), SendMode::Standard))
}

pub(crate) fn ssend_init(data: Buffer, to: i32, tag: i32, comm: &Comm) -> Result<Request> {
    Ok(persistent_send(data, to, tag, comm.clone(), SendMode::Synchronous))
}

fn persistent_send(data: Buffer, to: i32, tag: i32, comm: Comm, mode: SendMode) -> Request {
    Request::persistent(move || block_on(comm.start_send(&data, to, tag, mode)))
}

pub(crate) fn recv_init(data: Buffer, from: i32, tag: i32, comm: &Comm) -> Result<Request> {
    let comm = comm.clone();
    Ok(Request::persistent(move || comm.irecv(&data, from, tag)))
}

#[expect(clippy::too_many_arguments, reason = "they are the standard's")]
pub(crate) fn sendrecv(
    outgoing: Buffer,
    to: i32,
    send_tag: i32,
    incoming: Buffer,
    from: i32,
    receive_tag: i32,
    comm: &Comm,
    status: StatusSlot,
) -> Result<()> {
    status.report(block_on_deep(
        comm.sendrecv((&outgoing, to, send_tag), (&incoming, from, receive_tag)),
    )?)
}

pub(crate) fn isendrecv(
    outgoing: Buffer,
    to: i32,
    send_tag: i32,
    incoming: Buffer,
    from: i32,
    receive_tag: i32,
    comm: &Comm,
) -> Result<Operation> {
    block_on(comm.isendrecv((&outgoing, to, send_tag), (&incoming, from, receive_tag)))
}

pub(crate) fn sendrecv_replace(
    data: Buffer,
    to: i32,
    send_tag: i32,
    from: i32,
    receive_tag: i32,
    comm: &Comm,
    status: StatusSlot,
) -> Result<()> {
    status.report(block_on(comm.sendrecv_replace(&data, (to, send_tag), (from, receive_tag)))?)
}

pub(crate) fn isendrecv_replace(
    data: Buffer,
    to: i32,
    send_tag: i32,
    from: i32,
    receive_tag: i32,
    comm: &Comm,
) -> Result<Operation> {
    block_on(comm.isendrecv_replace(&data, (to, send_tag), (from, receive_tag)))
}
