//! The messages of the collective calls on files, which are those that SimGrid sends.

use super::plan::Slices;
use crate::collective::{Collective, Kind, Payload};
use crate::{Access, Buffer, Comm, Datatype, Op, PredefinedOp, Result};

const OFFSET_BYTES: usize = 8;
const COUNT_BYTES: usize = 4;

fn bytes(count: usize) -> Buffer {
    Buffer::void(count, Datatype::BYTE)
}

async fn share_offsets(comm: &Comm) -> Result<()> {
    let (own, all) = (Payload::One(bytes(OFFSET_BYTES)), Payload::Each(bytes(OFFSET_BYTES)));
    comm.collective(&Collective::new(Kind::Allgather, own, all)).await
}

/// Making a window for the shared pointer, and telling everyone of it. Nobody leaves before all came.
pub(super) async fn open(comm: &Comm) -> Result<()> {
    share_offsets(comm).await?;
    comm.bcast(bytes(OFFSET_BYTES), 0).await?;
    comm.bcast(bytes(OFFSET_BYTES), 0).await
}

/// Freeing that window.
pub(super) async fn close(comm: &Comm) -> Result<()> {
    comm.barrier().await?;
    comm.barrier().await
}

/// Where each rank's range begins and ends. Nobody leaves before all came.
pub(super) async fn share_ranges(comm: &Comm) -> Result<()> {
    share_offsets(comm).await?;
    share_offsets(comm).await
}

/// The sizes, then the data, between each rank and those that serve its range.
pub(super) async fn exchange(comm: &Comm, slices: &Slices, access: Access) -> Result<()> {
    let sizes = Payload::Each(bytes(COUNT_BYTES));
    comm.collective(&Collective::new(Kind::Alltoall, sizes.clone(), sizes)).await?;
    let (own, peers) = (comm.rank(), 0..comm.size());
    let served = peers.clone().map(|client| bytes(slices.share(client, own))).collect();
    let wanted = peers.map(|server| bytes(slices.share(own, server))).collect();
    let (sent, received) = if access == Access::Read { (served, wanted) } else { (wanted, served) };
    let data = Collective::new(Kind::Alltoallv, Payload::Varied(sent), Payload::Varied(received));
    comm.collective(&data).await
}

/// Adding up the sizes of the ranks before.
pub(super) async fn begin_ordered(comm: &Comm) -> Result<()> {
    let size = Payload::One(Buffer::void(1, Datatype::OFFSET));
    let scan = Collective::new(Kind::Scan, size.clone(), size);
    comm.collective(&scan.reducing(Op::Predefined(PredefinedOp::Sum))).await
}

/// The last rank says that the shared pointer has moved.
pub(super) async fn end_ordered(comm: &Comm) -> Result<()> {
    comm.bcast(bytes(1), comm.size() - 1).await
}
