//! Buffered sends. The simulator keeps their data itself, so the attached buffer is only counted.

use std::cell::{Cell, RefCell};

use smpi_mpi::{Buffer, Comm, Error, ErrorClass, Request as Operation, Result, SendMode, ensure};

use crate::calls::request::Request;
use crate::runtime::{self, block_on};
use crate::{abi, local};

#[derive(Default)]
struct Attached {
    /// Its address and size.
    buffer: Cell<Option<(usize, usize)>>,
    /// The sends that may still take room, and how much.
    occupants: RefCell<Vec<(Operation, usize)>>,
    occupied: Cell<usize>,
}

impl Attached {
    fn make_room(&self, needed: usize) -> Result<()> {
        let size = self.buffer.get().map_or(0, |(_, size)| size);
        let mut occupants = self.occupants.borrow_mut();
        if self.occupied.get() + needed > size {
            occupants.retain(|&(send, _)| runtime::rank().awaits_receive(send));
            self.occupied.set(occupants.iter().map(|(_, room)| room).sum());
        }
        let free = size - self.occupied.get();
        if needed <= free {
            return Ok(());
        }
        let state = match self.buffer.get() {
            Some(_) => format!("the attached buffer has {free} of its {size} bytes free"),
            None => "no buffer is attached".to_owned(),
        };
        Err(Error::new(
            ErrorClass::Buffer,
            format!("the message needs {needed} bytes, but {state}"),
        )
        .with_hint("give MPI_Buffer_attach room for each message and its MPI_BSEND_OVERHEAD"))
    }
}

/// As in a real MPI, a small message leaves the buffer at once and a large one when it is received.
fn post(
    data: &Buffer,
    to: i32,
    send: impl Future<Output = Result<Operation>>,
) -> Result<Operation> {
    if to == abi::PROC_NULL {
        return block_on(send);
    }
    let (attached, needed) =
        (local::state::<Attached>(), data.bytes() + abi::BSEND_OVERHEAD as usize);
    attached.make_room(needed)?;
    let operation = block_on(send)?;
    if data.bytes() >= runtime::rank().world().settings().detached_threshold {
        attached.occupants.borrow_mut().push((operation, needed));
        attached.occupied.update(|occupied| occupied + needed);
    }
    Ok(operation)
}

fn start(data: &Buffer, to: i32, tag: i32, comm: &Comm) -> Result<Operation> {
    post(data, to, comm.start_send(data, to, tag, SendMode::Buffered))
}

pub(crate) fn bsend(data: Buffer, to: i32, tag: i32, comm: &Comm) -> Result<()> {
    start(&data, to, tag, comm).map(|operation| comm.owner().abandon(operation))
}

pub(crate) fn ibsend(data: Buffer, to: i32, tag: i32, comm: &Comm) -> Result<Operation> {
    post(&data, to, comm.isend(&data, to, tag, SendMode::Buffered))
}

pub(crate) fn bsend_init(data: Buffer, to: i32, tag: i32, comm: &Comm) -> Result<Request> {
    let comm = comm.clone();
    Ok(Request::persistent(move || start(&data, to, tag, &comm)))
}

pub(crate) fn buffer_attach(address: usize, size: usize) -> Result<()> {
    let buffer = &local::state::<Attached>().buffer;
    ensure!(buffer.get().is_none(), Buffer, "a buffer is attached already: detach it first");
    ensure!(address != 0 || size == 0, Buffer, "buffer is NULL, but it must hold {size} bytes");
    buffer.set(Some((address, size)));
    Ok(())
}

pub(crate) fn buffer_detach() -> Result<(usize, usize)> {
    let attached = local::state::<Attached>();
    attached.occupants.take();
    attached.occupied.take();
    Ok(attached.buffer.take().unwrap_or_default())
}
