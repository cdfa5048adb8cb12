use crate::collective::pattern::doubling::distances;
use crate::collective::pattern::pipeline::down_binomial;
use crate::collective::pattern::tree::Tree;
use crate::collective::prelude::*;

pub(crate) struct Barrier;

impl Operands for Barrier {}

algorithms! { Barrier, barrier, |crew, _call|
    DEFAULT "default" "everyone reports to rank 0, which then releases them" => linear(crew);
    LINEAR "ompi_basic_linear" "the default" => linear(crew);
    TREE "ompi_tree" "up and down a binomial tree" => tree(crew);
    DOUBLING "ompi_recursivedoubling" "recursive doubling" => doubling(crew);
    PAIR "mvapich2_pair" "recursive doubling" => doubling(crew);
    TWO_PROCS "ompi_two_procs" "one exchange" needs [TwoRanks] => doubling(crew);
    BRUCK "ompi_bruck" "dissemination: exchanges with the ranks 1, 2, 4, ... away" => bruck(crew);
    DOUBLE_RING "ompi_doublering" "a token goes twice round the ring" => double_ring(crew);
    SMP "mpich_smp" "dissemination within hosts, then among them" => smp(crew);
}

const TOKEN: Span = Span::void(0);

pub(crate) async fn linear(crew: &Crew<'_>) {
    if crew.rank() > 0 {
        crew.send(0, TOKEN).await;
        return crew.recv(0, TOKEN).await;
    }
    posted(crew).await;
}

/// The non-blocking barrier: a rank posts its report and its receive at once.
pub(crate) async fn posted(crew: &Crew<'_>) {
    let mut burst = Burst::new(crew);
    if crew.rank() > 0 {
        burst.send(0, TOKEN).await;
        burst.recv(0, TOKEN);
    } else {
        burst.recv_each(crew.others(), |_| TOKEN);
        burst.wait().await;
        burst.send_each(crew.others(), |_| TOKEN).await;
    }
    burst.wait().await;
}

async fn tree(crew: &Crew<'_>) {
    let node = Tree::BINOMIAL.node(crew);
    for &child in &node.children {
        crew.recv(child, TOKEN).await;
    }
    if let Some(parent) = node.parent {
        crew.send(parent, TOKEN).await;
    }
    down_binomial(crew, TOKEN).await;
}

async fn doubling(crew: &Crew<'_>) {
    let (rank, core) = (crew.rank(), 1 << crew.size().ilog2());
    if rank >= core {
        return crew.exchange(rank - core, TOKEN, rank - core, TOKEN).await;
    }
    let extra = Some(rank + core).filter(|&extra| extra < crew.size());
    if let Some(extra) = extra {
        crew.recv(extra, TOKEN).await;
    }
    for distance in distances(core) {
        crew.exchange(rank ^ distance, TOKEN, rank ^ distance, TOKEN).await;
    }
    if let Some(extra) = extra {
        crew.send(extra, TOKEN).await;
    }
}

async fn bruck(crew: &Crew<'_>) {
    for distance in distances(crew.size()) {
        crew.exchange(crew.ahead(distance), TOKEN, crew.behind(distance), TOKEN).await;
    }
}

async fn double_ring(crew: &Crew<'_>) {
    for _ in 0..2 {
        if crew.rank() > 0 {
            crew.recv(crew.behind(1), TOKEN).await;
            crew.send(crew.ahead(1), TOKEN).await;
        } else {
            crew.exchange(crew.ahead(1), TOKEN, crew.behind(1), TOKEN).await;
        }
    }
}

async fn smp(crew: &Crew<'_>) {
    let levels = crew.levels().await;
    bruck(&levels.host).await;
    if let Some(leaders) = &levels.leaders {
        bruck(leaders).await;
    }
    down_binomial(&levels.host, Span::void(1)).await;
}
