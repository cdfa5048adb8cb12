//! Runs the algorithms on ranks that have neither a program nor data.

use std::cell::RefCell;
use std::rc::Rc;

use anyhow::Result;
use smpi_mpi::collective::{Choices, Collective, Kind, Need, Payload, Root};
use smpi_mpi::{Buffer, Comm, Datatype, Op, PredefinedOp, Rank, World};
use smpi_setup::Scenario;

/// The bytes of an `MPI_INT`.
pub(super) const ELEMENT: usize = 4;

pub(super) struct Comparison {
    pub kind: Kind,
    pub ranks: usize,
    pub sizes: Vec<usize>,
    pub curves: Vec<Curve>,
}

pub(super) struct Curve {
    pub algorithm: &'static str,
    /// For each size, the seconds until the last rank returns, or the precondition that fails.
    pub times: Vec<Result<f64, Need>>,
}

pub(super) fn compare(
    scenario: &Scenario,
    kind: Kind,
    algorithms: &[&'static str],
    sizes: Vec<usize>,
) -> Result<Comparison> {
    let curve = |&algorithm: &&'static str| {
        let mut scenario = scenario.clone();
        scenario.settings.collective_algorithms.insert(kind.name().into(), algorithm.into());
        let times = Rc::new(RefCell::new(Vec::new()));
        World::new(scenario)?.run(|rank| time_each(rank, kind, sizes.clone(), times.clone()))?;
        Ok(Curve { algorithm, times: times.take() })
    };
    let curves = algorithms.iter().map(curve).collect::<Result<_>>()?;
    Ok(Comparison { kind, ranks: scenario.placement.len(), sizes, curves })
}

async fn time_each(
    rank: Rank,
    kind: Kind,
    sizes: Vec<usize>,
    times: Rc<RefCell<Vec<Result<f64, Need>>>>,
) {
    let comm = rank.world_comm();
    // Two untimed calls come first, so that discovering the hosts stays out of the figures.
    let warm_up = [sizes.first(), sizes.last()].into_iter().flatten().map(|&bytes| (bytes, false));
    for (bytes, is_timed) in warm_up.chain(sizes.iter().map(|&bytes| (bytes, true))) {
        let start = rank.now();
        if let Err(error) = comm.collective(&describe(&comm, kind, bytes)).await {
            return rank.world().stop(error.to_string());
        }
        comm.rendezvous().await;
        if rank.id() == 0 {
            let fallback = Choices::of(rank.world()).take_fallback(kind);
            times
                .borrow_mut()
                .extend(is_timed.then_some(fallback.map_or(Ok(rank.now() - start), Err)));
        }
        comm.rendezvous().await;
    }
}

/// A call with equal blocks, rooted at rank 0.
fn describe(comm: &Comm, kind: Kind, bytes: usize) -> Collective {
    let block = Buffer::void(bytes / ELEMENT, Datatype::INT);
    let (one, each) = (|| Payload::One(block.clone()), || Payload::Each(block.clone()));
    let varied = || Payload::Varied(vec![block.clone(); comm.size()]);
    let at_root = |payload| if comm.rank() == 0 { payload } else { Payload::Absent };
    let call = |send, recv| Collective::new(kind, send, recv);
    let (root, sum) = (Root::Rank(0), Op::Predefined(PredefinedOp::Sum));
    match kind {
        Kind::Bcast => Collective::bcast(block.clone(), root, comm.rank() == 0),
        Kind::Gather => call(one(), at_root(each())).rooted(root),
        Kind::Scatter => call(at_root(each()), one()).rooted(root),
        Kind::Allgather => call(one(), each()),
        Kind::Allgatherv => call(one(), varied()),
        Kind::Alltoall => call(each(), each()),
        Kind::Alltoallv => call(varied(), varied()),
        Kind::Reduce => call(one(), at_root(one())).reducing(sum).rooted(root),
        Kind::Allreduce => call(one(), one()).reducing(sum),
        Kind::ReduceScatter => call(varied(), one()).reducing(sum),
        _ => Collective::barrier(),
    }
}
