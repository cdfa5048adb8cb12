//! Partitioned communication (MPI 4.0, chapter 4). As in MPICH, the data leaves as one message
//! once every partition is ready.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use smpi_mpi::{
    Buffer, Comm, Datatype, ErrorClass, Request as Operation, Result, SendMode, Side, ensure,
};

use super::info::Info;
use super::request::{self, Nature, Request, completion};
use crate::adapter::Arg;
use crate::runtime::block_on;

pub(super) struct Partitioned {
    side: Side,
    /// A communicator that only the two matching requests share.
    channel: Comm,
    peer: i32,
    tag: i32,
    data: Buffer,
    partitions: usize,
    ready: RefCell<Vec<bool>>,
    missing: Cell<usize>,
}

impl Partitioned {
    pub(super) fn start(&self) -> Result<Operation> {
        if self.side == Side::Receive {
            return self.channel.irecv(&self.data, self.peer, self.tag);
        }
        self.ready.replace(vec![false; self.partitions]);
        self.missing.set(self.partitions);
        let promise = self.channel.owner().promise();
        self.send_if_ready(promise).map(|()| promise)
    }

    fn send_if_ready(&self, promise: Operation) -> Result<()> {
        if self.missing.get() == 0 {
            let send =
                block_on(self.channel.isend(&self.data, self.peer, self.tag, SendMode::Standard))?;
            let rank = self.channel.owner().clone();
            self.channel.owner().detach(async move {
                rank.wait(send).await;
                rank.fulfil(promise, Ok(0));
            });
        }
        Ok(())
    }

    fn check_partition(&self, partition: usize) -> Result<()> {
        let count = self.partitions;
        ensure!(
            partition < count,
            Arg,
            "partition is {partition}, but the request has {count} partitions"
        );
        Ok(())
    }
}

#[expect(clippy::too_many_arguments, reason = "they are the standard's")]
pub(crate) fn psend_init(
    buffer: Arg,
    partitions: usize,
    count: usize,
    datatype: &Datatype,
    to: i32,
    tag: i32,
    comm: &Comm,
    _: &Info,
) -> Result<Request> {
    let data = buffer.buffer(partitions.saturating_mul(count), datatype.clone())?;
    Ok(create(Side::Send, data, partitions, to, tag, comm))
}

#[expect(clippy::too_many_arguments, reason = "they are the standard's")]
pub(crate) fn precv_init(
    buffer: Arg,
    partitions: usize,
    count: usize,
    datatype: &Datatype,
    from: i32,
    tag: i32,
    comm: &Comm,
    _: &Info,
) -> Result<Request> {
    let data = buffer.buffer(partitions.saturating_mul(count), datatype.clone())?;
    Ok(create(Side::Receive, data, partitions, from, tag, comm))
}

fn create(
    side: Side,
    data: Buffer,
    partitions: usize,
    peer: i32,
    tag: i32,
    comm: &Comm,
) -> Request {
    let (channel, (ready, missing)) = (comm.channel(side, peer, tag), Default::default());
    let partitioned = Partitioned { side, channel, peer, tag, data, partitions, ready, missing };
    Request::new(Operation::NULL, Nature::Partitioned(Rc::new(partitioned)))
}

fn partitioned(handle: Arg, side: Side) -> Result<(Rc<Partitioned>, Operation)> {
    let request = Request::named_by(handle)?;
    let maker = if side == Side::Send { "MPI_Psend_init" } else { "MPI_Precv_init" };
    match request.nature {
        Nature::Partitioned(partitioned) if partitioned.side == side => {
            Ok((partitioned, request.operation))
        }
        _ => Err(handle
            .error(ErrorClass::Request, format_args!("the call needs a request from {maker}"))),
    }
}

fn mark_ready(partitions: impl IntoIterator<Item = usize>, handle: Arg) -> Result<()> {
    let (request, promise) = partitioned(handle, Side::Send)?;
    ensure!(!promise.is_null(), Request, "the request has not been started");
    for partition in partitions {
        request.check_partition(partition)?;
        let was_ready = std::mem::replace(&mut request.ready.borrow_mut()[partition], true);
        ensure!(!was_ready, Arg, "partition {partition} is ready already");
        request.missing.update(|missing| missing - 1);
        request.send_if_ready(promise)?;
    }
    Ok(())
}

pub(crate) fn pready(partition: usize, request: Arg) -> Result<()> {
    mark_ready([partition], request)
}

pub(crate) fn pready_range(low: usize, high: usize, request: Arg) -> Result<()> {
    ensure!(low <= high, Arg, "partition_low is {low}, but partition_high is only {high}");
    mark_ready(low..=high, request)
}

pub(crate) fn pready_list(partitions: Vec<usize>, request: Arg) -> Result<()> {
    mark_ready(partitions, request)
}

pub(crate) fn parrived(request: Arg, partition: usize) -> Result<bool> {
    if request.raw_handle() != request::NULL {
        partitioned(request, Side::Receive)?.0.check_partition(partition)?;
    }
    completion::has_completed(request)
}
