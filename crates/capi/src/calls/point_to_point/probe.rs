//! Probes, and the receives of matched probes (MPI 4.0, section 3.8).

use std::cell::Cell;
use std::rc::Rc;

use smpi_mpi::{Buffer, Comm, Error, ErrorClass, Probed, Request as Operation, Result};

use crate::abi;
use crate::adapter::{self, StatusSlot};
use crate::handles::{Handle, HandleKind, Object};
use crate::runtime::{self, block_on};

#[derive(Clone)]
pub(crate) enum Message {
    Claimed { probed: Rc<Cell<Option<Probed>>>, comm: Option<Handle> },
    FromNobody,
}

impl Object for Message {
    const KIND: HandleKind = HandleKind::Message;

    fn predefined(handle: Handle) -> Option<Self> {
        (handle.0 == abi::MESSAGE_NO_PROC).then_some(Self::FromNobody)
    }

    fn constant(&self) -> Option<Handle> {
        matches!(self, Self::FromNobody).then_some(Handle(abi::MESSAGE_NO_PROC))
    }
}

pub(crate) fn probe(from: i32, tag: i32, comm: &Comm, status: StatusSlot) -> Result<()> {
    status.report(block_on(comm.probe(from, tag))?.status)
}

pub(crate) fn iprobe(from: i32, tag: i32, comm: &Comm, status: StatusSlot) -> Result<bool> {
    let Some(probed) = block_on(comm.iprobe(from, tag))? else { return Ok(false) };
    status.report(probed.status).map(|()| true)
}

pub(crate) fn mprobe(from: i32, tag: i32, comm: &Comm, status: StatusSlot) -> Result<Message> {
    claim(block_on(comm.probe(from, tag))?, status)
}

pub(crate) fn improbe(
    from: i32,
    tag: i32,
    comm: &Comm,
    status: StatusSlot,
) -> Result<(bool, Option<Message>)> {
    let Some(probed) = block_on(comm.iprobe(from, tag))? else { return Ok((false, None)) };
    Ok((true, Some(claim(probed, status)?)))
}

fn claim(probed: Probed, status: StatusSlot) -> Result<Message> {
    status.report(probed.status.clone())?;
    if probed.status.source == abi::PROC_NULL {
        return Ok(Message::FromNobody);
    }
    runtime::rank().claim(&probed);
    Ok(Message::Claimed { probed: Rc::new(Cell::new(Some(probed))), comm: adapter::subject() })
}

pub(crate) fn mrecv(data: Buffer, message: &Message, status: StatusSlot) -> Result<()> {
    status.report(block_on(runtime::rank().wait(imrecv(data, message)?)))
}

pub(crate) fn imrecv(data: Buffer, message: &Message) -> Result<Operation> {
    let probed = match message {
        Message::Claimed { probed, comm } => {
            adapter::blame(*comm);
            probed.take().ok_or_else(|| {
                Error::new(ErrorClass::Request, "the message was received already")
            })?
        }
        Message::FromNobody => Probed::NO_PEER,
    };
    Ok(runtime::rank().receive_claimed(probed, &data))
}
