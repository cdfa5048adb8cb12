//! The collectives that apply an operation.

use smpi_mpi::collective::{Collective, Kind, Payload, Root};
use smpi_mpi::{Buffer, Comm, Datatype, Op, Result};

use super::{check_apart, is_in_place, is_root};
use crate::adapter::{Arg, Data};

/// In place, the input is in the receive buffer.
fn source<'call>(send: Arg<'call>, recv: Arg<'call>, comm: &Comm) -> Arg<'call> {
    if is_in_place(send, comm) { recv } else { send }
}

fn one(data: Data, op: &Op) -> Result<Payload> {
    let buffer = data.get()?;
    op.check(&buffer.datatype)?;
    Ok(Payload::One(buffer))
}

fn elementwise(kind: Kind, send: Data, recv: Data, op: &Op, comm: &Comm) -> Result<Collective> {
    comm.peer_counts(kind)?;
    let input = one(Data { buffer: source(send.buffer, recv.buffer, comm), ..send }, op)?;
    let has_output = kind != Kind::Exscan || comm.rank() > 0;
    let output = if has_output { Payload::One(recv.get()?) } else { Payload::Absent };
    check_apart(send.buffer, recv.buffer, Collective::new(kind, input, output).reducing(op.clone()))
}

pub(crate) fn reduce(
    send: Data,
    recv: Data,
    op: &Op,
    root: Root,
    comm: &Comm,
) -> Result<Collective> {
    let (input, output) = match root {
        Root::Rank(_) if is_root(root, comm) => {
            return Ok(elementwise(Kind::Reduce, send, recv, op, comm)?.rooted(root));
        }
        Root::Rank(_) => (one(send, op)?, Payload::Absent),
        Root::Here => (Payload::Absent, one(recv, op)?),
        Root::Beside => {
            return Ok(Collective::new(Kind::Reduce, Payload::Absent, Payload::Absent).rooted(root));
        }
    };
    Ok(Collective::new(Kind::Reduce, input, output).reducing(op.clone()).rooted(root))
}

pub(crate) fn allreduce(send: Data, recv: Data, op: &Op, comm: &Comm) -> Result<Collective> {
    elementwise(Kind::Allreduce, send, recv, op, comm)
}

pub(crate) fn scan(send: Data, recv: Data, op: &Op, comm: &Comm) -> Result<Collective> {
    elementwise(Kind::Scan, send, recv, op, comm)
}

pub(crate) fn exscan(send: Data, recv: Data, op: &Op, comm: &Comm) -> Result<Collective> {
    elementwise(Kind::Exscan, send, recv, op, comm)
}

pub(crate) fn reduce_scatter_block(
    send: Data,
    recv: Data,
    op: &Op,
    comm: &Comm,
) -> Result<Collective> {
    let Buffer { count, datatype, .. } = recv.get()?;
    let whole = source(send.buffer, recv.buffer, comm)
        .buffer(count.saturating_mul(comm.size()), datatype.clone())?;
    let input = Payload::Each(whole.at(0, count, datatype));
    let call = Collective::new(Kind::ReduceScatterBlock, input, one(recv, op)?);
    check_apart(send.buffer, recv.buffer, call.reducing(op.clone()))
}

pub(crate) fn reduce_scatter(
    send: Arg,
    recv: Arg,
    counts: Arg,
    datatype: &Datatype,
    op: &Op,
    comm: &Comm,
) -> Result<Collective> {
    let counts = counts.array(comm.size(), Arg::count)?;
    let total = counts.iter().fold(0, |total: usize, &count| total.saturating_add(count));
    let whole = source(send, recv, comm).buffer(total, datatype.clone())?;
    let output = Payload::One(recv.buffer(counts[comm.rank()], datatype.clone())?);
    op.check(datatype)?;
    let mut end = 0;
    let block = |count: usize| {
        end += count;
        whole.at(((end - count) as isize).wrapping_mul(datatype.extent()), count, datatype.clone())
    };
    let input = Payload::Varied(counts.into_iter().map(block).collect());
    check_apart(
        send,
        recv,
        Collective::new(Kind::ReduceScatter, input, output).reducing(op.clone()),
    )
}
