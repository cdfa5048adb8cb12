//! The fields of collectives.

use smpi_mpi::collective::{Collective, Kind, Payload, Root};
use smpi_mpi::{Buffer, Comm, Request};

use super::{Extra, Recorder};
use crate::format::{COLLECTIVES, Key, Unit};

impl Recorder {
    pub(super) fn collective(&mut self, comm: &Comm, call: &Collective, request: Option<Request>) {
        let kind = match call.kind {
            Kind::Alltoallw => Kind::Alltoallv,
            Kind::ReduceScatterBlock => Kind::ReduceScatter,
            kind => kind,
        };
        let action = COLLECTIVES.iter().find(|&&(_, known)| known == kind && !comm.is_inter());
        let Some((action, _)) = action else { return self.leave_out(false) };
        if !self.options.extended && (request.is_some() || !self.communicators.is_like_world(comm))
        {
            // Alone, a rank sends nothing, so nothing is lost.
            return if comm.size() > 1 {
                self.leave_out(true)
            };
        }
        let name = request.map(|request| {
            let open = &mut self.ranks[self.rank].requests;
            let name = open.new_name();
            open.open(request, Key::Named(name));
            name
        });
        let (prefix, on) = (if name.is_some() { "i" } else { "" }, self.name_of(comm));
        let fields: String =
            fields(kind, call, comm).iter().map(|field| format!(" {field}")).collect();
        self.write(format_args!("{prefix}{action}{fields}{on}{}", Extra("request", name)));
    }
}

/// One side of a call, in elements of one datatype.
#[derive(Clone)]
struct Side {
    counts: Vec<usize>,
    unit: Unit,
}

impl Side {
    fn of(payload: &Payload) -> Option<Side> {
        let blocks = payload.buffers();
        let datatype = &blocks.first()?.datatype;
        let is_alike = |block: &Buffer| block.datatype.as_predefined() == datatype.as_predefined();
        let unit = if blocks.iter().all(is_alike) { Unit::of(datatype) } else { Unit::BYTE };
        Some(Side { counts: blocks.iter().map(|block| unit.count(block)).collect(), unit })
    }

    /// Its one count, or that of `rank`.
    fn block(&self, rank: usize) -> usize {
        *self.counts.get(rank).unwrap_or(&self.counts[0])
    }

    fn blocks(&self, ranks: usize) -> Vec<usize> {
        (0..ranks).map(|rank| self.block(rank)).collect()
    }
}

fn fields(kind: Kind, call: &Collective, comm: &Comm) -> Vec<usize> {
    // A side that is in place, or that only the root has, takes the figures of the other.
    let (send, recv) = (Side::of(&call.send), Side::of(&call.recv));
    let Some((send, recv)) = send.clone().or(recv.clone()).zip(recv.or(send)) else {
        return Vec::new();
    };
    let (rank, ranks) = (comm.rank(), comm.size());
    let root = if let Some(Root::Rank(root)) = call.root { root } else { 0 };
    let at_root = |side: &Side| if rank == root { side.blocks(ranks) } else { vec![0; ranks] };
    let with_total = |side: &Side| [vec![side.counts.iter().sum()], side.blocks(ranks)].concat();
    let (sent, received, flops) = (send.block(rank), recv.block(rank), 0);
    let (stype, rtype) = (send.unit.id, recv.unit.id);
    match kind {
        Kind::Bcast => vec![sent, root, stype],
        Kind::Reduce => vec![sent, flops, root, stype],
        Kind::Allreduce | Kind::Scan | Kind::Exscan => vec![sent, flops, stype],
        Kind::ReduceScatter => [send.blocks(ranks), vec![flops, stype]].concat(),
        Kind::Gather | Kind::Scatter => vec![sent, received, root, stype, rtype],
        Kind::Gatherv => [vec![sent], at_root(&recv), vec![root, stype, rtype]].concat(),
        Kind::Scatterv => [at_root(&send), vec![received, root, stype, rtype]].concat(),
        Kind::Allgatherv => [vec![sent], recv.blocks(ranks), vec![stype, rtype]].concat(),
        Kind::Alltoallv => [with_total(&send), with_total(&recv), vec![stype, rtype]].concat(),
        _ => vec![sent, received, stype, rtype],
    }
}
