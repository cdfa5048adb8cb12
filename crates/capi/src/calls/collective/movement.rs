//! The collectives that move blocks between ranks.

use smpi_mpi::collective::{Collective, Kind, Payload, Root};
use smpi_mpi::{Comm, Datatype, Result};

use super::{check_apart, is_in_place, is_root};
use crate::adapter::{Arg, Blocks, Data};

/// The arguments of one side of a call, and how to read them.
#[derive(Clone, Copy)]
enum Side<'call> {
    One(Data<'call>),
    Each(Data<'call>),
    /// Displacements count elements of the one datatype.
    Varied(Blocks<'call>),
    /// Each block has a datatype, and displacements count bytes.
    Typed(Blocks<'call>),
}
use Side::{Each, One, Typed, Varied};

impl<'call> Side<'call> {
    fn buffer(self) -> Arg<'call> {
        match self {
            One(data) | Each(data) => data.buffer,
            Varied(blocks) | Typed(blocks) => blocks.buffer,
        }
    }

    fn read(self, peers: usize) -> Result<Payload> {
        let (blocks, common) = match self {
            // A rank without neighbours needs no buffer.
            _ if peers == 0 => return Ok(Payload::Absent),
            One(data) => return data.get().map(Payload::One),
            Each(data) => {
                let block = data.get()?;
                data.buffer.buffer(block.count.saturating_mul(peers), block.datatype.clone())?;
                return Ok(Payload::Each(block));
            }
            Varied(blocks) => (blocks, Some(blocks.datatypes.committed()?)),
            Typed(blocks) => (blocks, None),
        };
        let block = |peer| {
            let count = blocks.counts.item(peer)?.count()?;
            let (datatype, scale) = match &common {
                Some(datatype) => (datatype.clone(), datatype.extent()),
                // Programs leave the datatypes of empty blocks unset.
                None if count == 0 => (Datatype::BYTE, 0),
                None => (blocks.datatypes.item(peer)?.committed()?, 1),
            };
            let offset = blocks.displacements.item(peer)?.signed()?.wrapping_mul(scale);
            // With MPI_BOTTOM, displacements in bytes may be whole addresses.
            let is_absolute = common.is_none() && offset != 0 && !blocks.buffer.is_in_place();
            let origin =
                blocks.buffer.buffer(if is_absolute { 0 } else { count }, datatype.clone())?;
            Ok(origin.at(offset, count, datatype))
        };
        (0..peers).map(block).collect::<Result<_>>().map(Payload::Varied)
    }
}

/// Reads a rank's `own` block and the root's blocks for `all`, where they are significant.
fn rooted(own: Data, all: Side, root: Root, comm: &Comm) -> Result<(Payload, Payload)> {
    let is_root = is_root(root, comm);
    let has_own = matches!(root, Root::Rank(_)) && !(is_root && own.buffer.is_in_place());
    let own = if has_own { One(own).read(1)? } else { Payload::Absent };
    Ok((own, if is_root { all.read(comm.peers().len())? } else { Payload::Absent }))
}

fn to_root(kind: Kind, send: Data, recv: Side, root: Root, comm: &Comm) -> Result<Collective> {
    rooted(send, recv, root, comm).map(|(own, all)| Collective::new(kind, own, all).rooted(root))
}

fn from_root(kind: Kind, send: Side, recv: Data, root: Root, comm: &Comm) -> Result<Collective> {
    rooted(recv, send, root, comm).map(|(own, all)| Collective::new(kind, all, own).rooted(root))
}

fn among_peers(kind: Kind, send: Side, recv: Side, comm: &Comm) -> Result<Collective> {
    let [sources, destinations] = comm.peer_counts(kind)?;
    let in_place = is_in_place(send.buffer(), comm) && !kind.is_among_neighbors();
    let sent = if in_place { Payload::Absent } else { send.read(destinations)? };
    Ok(Collective::new(kind, sent, recv.read(sources)?))
}

pub(crate) fn gather(send: Data, recv: Data, root: Root, comm: &Comm) -> Result<Collective> {
    to_root(Kind::Gather, send, Each(recv), root, comm)
}

pub(crate) fn gatherv(send: Data, recv: Blocks, root: Root, comm: &Comm) -> Result<Collective> {
    to_root(Kind::Gatherv, send, Varied(recv), root, comm)
}

pub(crate) fn scatter(send: Data, recv: Data, root: Root, comm: &Comm) -> Result<Collective> {
    from_root(Kind::Scatter, Each(send), recv, root, comm)
}

pub(crate) fn scatterv(send: Blocks, recv: Data, root: Root, comm: &Comm) -> Result<Collective> {
    from_root(Kind::Scatterv, Varied(send), recv, root, comm)
}

pub(crate) fn allgather(send: Data, recv: Data, comm: &Comm) -> Result<Collective> {
    among_peers(Kind::Allgather, One(send), Each(recv), comm)
}

pub(crate) fn allgatherv(send: Data, recv: Blocks, comm: &Comm) -> Result<Collective> {
    among_peers(Kind::Allgatherv, One(send), Varied(recv), comm)
}

pub(crate) fn alltoall(send: Data, recv: Data, comm: &Comm) -> Result<Collective> {
    check_apart(
        send.buffer,
        recv.buffer,
        among_peers(Kind::Alltoall, Each(send), Each(recv), comm)?,
    )
}

pub(crate) fn alltoallv(send: Blocks, recv: Blocks, comm: &Comm) -> Result<Collective> {
    among_peers(Kind::Alltoallv, Varied(send), Varied(recv), comm)
}

pub(crate) fn alltoallw(send: Blocks, recv: Blocks, comm: &Comm) -> Result<Collective> {
    among_peers(Kind::Alltoallw, Typed(send), Typed(recv), comm)
}

pub(crate) fn neighbor_allgather(send: Data, recv: Data, comm: &Comm) -> Result<Collective> {
    among_peers(Kind::NeighborAllgather, One(send), Each(recv), comm)
}

pub(crate) fn neighbor_allgatherv(send: Data, recv: Blocks, comm: &Comm) -> Result<Collective> {
    among_peers(Kind::NeighborAllgatherv, One(send), Varied(recv), comm)
}

pub(crate) fn neighbor_alltoall(send: Data, recv: Data, comm: &Comm) -> Result<Collective> {
    among_peers(Kind::NeighborAlltoall, Each(send), Each(recv), comm)
}

pub(crate) fn neighbor_alltoallv(send: Blocks, recv: Blocks, comm: &Comm) -> Result<Collective> {
    among_peers(Kind::NeighborAlltoallv, Varied(send), Varied(recv), comm)
}

pub(crate) fn neighbor_alltoallw(send: Blocks, recv: Blocks, comm: &Comm) -> Result<Collective> {
    among_peers(Kind::NeighborAlltoallw, Typed(send), Typed(recv), comm)
}
