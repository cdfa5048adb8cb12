//! Collectives between the two groups of an intercommunicator.

use super::call::Root;
use super::pattern::pipeline::down_binomial;
use super::perform::Work;
use super::prelude::*;

pub(crate) async fn perform(work: &Work<'_>) {
    let (local, remote) = (&work.crew, &work.crew.remote());
    let (send, recv, is_leader) = (work.send.data(), work.recv.data(), work.crew.rank() == 0);
    let everyone = |wanted: bool| 0..if wanted { remote.size() } else { 0 };
    let directly = |receives, sends| {
        let receives = (everyone(receives), |from| work.recv.blocks.get(from));
        burst::receive_then_send(remote, receives, (everyone(sends), |to| work.outgoing(to)))
    };
    match (work.call.kind, work.call.root) {
        (_, Some(Root::Beside)) => {}
        (Kind::Barrier, _) => barrier(remote, is_leader).await,
        (Kind::Bcast, Some(Root::Here)) => remote.send(0, send).await,
        (Kind::Bcast, Some(Root::Rank(root))) => {
            if is_leader {
                remote.recv(root, recv).await;
            }
            down_binomial(local, recv).await;
        }
        (Kind::Gather | Kind::Gatherv, Some(Root::Here)) => directly(true, false).await,
        (Kind::Gather | Kind::Gatherv, Some(Root::Rank(root))) => remote.send(root, send).await,
        (Kind::Scatter | Kind::Scatterv, Some(Root::Here)) => directly(false, true).await,
        (Kind::Scatter | Kind::Scatterv, Some(Root::Rank(root))) => remote.recv(root, recv).await,
        (Kind::Reduce, Some(Root::Here)) => remote.recv(0, recv).await,
        (Kind::Reduce, Some(Root::Rank(root))) => {
            let total = reduce_to_leader(work).await;
            if is_leader {
                remote.send(root, total.span()).await;
            }
        }
        (Kind::Allreduce, _) => {
            local.copy(swap_totals(work).await.span(), recv);
            down_binomial(local, recv).await;
        }
        (Kind::ReduceScatter | Kind::ReduceScatterBlock, _) => {
            let theirs = swap_totals(work).await;
            let blocks = work.send.blocks.over(theirs.span());
            burst::spread(local, 0, |to| blocks.get(to), recv).await;
        }
        _ => directly(true, true).await,
    }
}

/// Each group reports to the other's leader, which releases it once its own group is there too.
async fn barrier(remote: &Crew<'_>, is_leader: bool) {
    remote.send(0, Span::EMPTY).await;
    let mut burst = Burst::new(remote);
    if is_leader {
        burst.recv_each(remote.others(), |_| Span::EMPTY);
        burst.wait().await;
        remote.exchange(0, Span::EMPTY, 0, Span::EMPTY).await;
        burst.send_each(remote.others(), |_| Span::EMPTY).await;
    }
    burst.recv(0, Span::EMPTY);
    burst.wait().await;
}

async fn reduce_to_leader(work: &Work<'_>) -> Scratch {
    let (local, input) = (&work.crew, work.send.data());
    let total = local.scratch_if(local.rank() == 0, input.len(), input);
    let operands = Reduce { input, output: total.span(), root: 0, reduction: work.reduction() };
    reduce::default(local, &operands).await;
    total
}

/// Gives the leader the total of the other group.
async fn swap_totals(work: &Work<'_>) -> Scratch {
    let ours = reduce_to_leader(work).await;
    let theirs = work.crew.scratch(ours.span().len(), ours.span());
    if work.crew.rank() == 0 {
        work.crew.remote().exchange(0, ours.span(), 0, theirs.span()).await;
    }
    theirs
}
