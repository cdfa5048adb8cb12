//! Reads the fields of a collective.

use smpi_mpi::collective::{Collective, Kind, Payload, Root};
use smpi_mpi::{Buffer, Datatype, Op, PredefinedOp};

use super::fields::{Fields, Parsed};

/// The call that `rank` makes, and the flops that it computes afterwards.
pub(super) fn parse(kind: Kind, fields: &mut Fields, rank: usize) -> Parsed<(Collective, f64)> {
    let call = match kind {
        Kind::Reduce | Kind::Allreduce | Kind::Scan | Kind::Exscan | Kind::ReduceScatter => {
            return reduction(kind, fields, rank);
        }
        Kind::Barrier => Collective::barrier(),
        Kind::Bcast => {
            let (count, root) = (fields.count("count")?, fields.root()?);
            Collective::bcast(
                Buffer::void(count, fields.datatype()?),
                Root::Rank(root),
                root == rank,
            )
        }
        _ => exchange(kind, fields, rank)?,
    };
    Ok((call, 0.0))
}

/// The counts of one side of a call.
enum Counts {
    One(usize),
    Each(usize),
    Varied(Vec<usize>),
}

impl Counts {
    fn of(self, datatype: Datatype) -> Payload {
        match self {
            Counts::One(count) => Payload::One(Buffer::void(count, datatype)),
            Counts::Each(count) => Payload::Each(Buffer::void(count, datatype)),
            Counts::Varied(counts) => {
                let (nowhere, mut offset) = (Buffer::void(0, datatype.clone()), 0);
                let next_block = |count| {
                    let block = nowhere.at(offset, count, datatype.clone());
                    offset += block.bytes() as isize;
                    block
                };
                Payload::Varied(counts.into_iter().map(next_block).collect())
            }
        }
    }
}

fn reduction(kind: Kind, fields: &mut Fields, rank: usize) -> Parsed<(Collective, f64)> {
    let (sent, received) = if kind == Kind::ReduceScatter {
        let counts = fields.counts("count")?;
        let own = counts[rank];
        (Counts::Varied(counts), own)
    } else {
        let count = fields.count("count")?;
        (Counts::One(count), count)
    };
    let flops = fields.amount("flops")?;
    let root = (kind == Kind::Reduce).then(|| fields.root()).transpose()?;
    let datatype = fields.datatype()?;
    let recv = match root {
        Some(root) if root != rank => Payload::Absent,
        _ => Counts::One(received).of(datatype.clone()),
    };
    // Any commutative operation will do, since there is no data.
    let (root, op) = (root.map(Root::Rank), Some(Op::Predefined(PredefinedOp::Sum)));
    Ok((Collective { kind, send: sent.of(datatype), recv, root, op }, flops))
}

/// The gathers, the scatters and the all-to-alls.
fn exchange(kind: Kind, fields: &mut Fields, rank: usize) -> Parsed<Collective> {
    let mut side = |what, each, varied| {
        if kind == Kind::Alltoallv {
            fields.number("total")?;
        }
        match (each, varied) {
            (_, true) => fields.counts(what).map(Counts::Varied),
            (true, _) => fields.count(what).map(Counts::Each),
            _ => fields.count(what).map(Counts::One),
        }
    };
    let sends_each = matches!(kind, Kind::Scatter | Kind::Alltoall);
    let sent = side("count sent", sends_each, matches!(kind, Kind::Scatterv | Kind::Alltoallv))?;
    let receives_each = matches!(kind, Kind::Gather | Kind::Allgather | Kind::Alltoall);
    let receives_varied = matches!(kind, Kind::Gatherv | Kind::Allgatherv | Kind::Alltoallv);
    let received = side("count received", receives_each, receives_varied)?;

    let (gathers, scatters) = (
        matches!(kind, Kind::Gather | Kind::Gatherv),
        matches!(kind, Kind::Scatter | Kind::Scatterv),
    );
    let root = (gathers || scatters).then(|| fields.root()).transpose()?;
    if kind == Kind::Allgatherv && fields.ranks > 2 && fields.remaining() == fields.ranks {
        // Offsets, and no datatypes.
        fields.skip_rest();
    }
    let (mut send, mut recv) = (sent.of(fields.datatype()?), received.of(fields.datatype()?));
    if root.is_none_or(|root| root == rank) {
        reconcile(&mut send, &mut recv, rank);
    }
    let at_root = |side, only| if only && root != Some(rank) { Payload::Absent } else { side };
    let (send, recv) = (at_root(send, scatters), at_root(recv, gathers));
    Ok(Collective { kind, send, recv, root: root.map(Root::Rank), op: None })
}

/// Makes the two sides agree on the rank's own block, as SimGrid never asked of a trace. A table
/// of counts wins, then the sender, unless it sends nothing as in a call made in place.
fn reconcile(send: &mut Payload, recv: &mut Payload, rank: usize) {
    let is_table = [&send, &recv].map(|side| matches!(side, Payload::Varied(_)));
    let Some((sent, received)) = own_block(send, rank).zip(own_block(recv, rank)) else { return };
    let sender_wins = if is_table[0] == is_table[1] { sent.bytes() > 0 } else { is_table[0] };
    let (winner, loser) = if sender_wins { (sent, received) } else { (received, sent) };
    if loser.bytes() != winner.bytes() {
        *loser = loser.at(0, winner.count, winner.datatype.clone());
    }
}

fn own_block(side: &mut Payload, rank: usize) -> Option<&mut Buffer> {
    match side {
        Payload::Absent => None,
        Payload::One(block) | Payload::Each(block) => Some(block),
        Payload::Varied(blocks) => blocks.get_mut(rank),
    }
}
