use crate::collective::pattern::doubling::distances;
use crate::collective::pattern::halving::{Chunks, Fold, halve, undo};
use crate::collective::pattern::pipeline::{Flow, down_binomial, up_binomial};
use crate::collective::pattern::ring;
use crate::collective::prelude::*;

pub(crate) struct Allreduce {
    /// This rank's input, which the result replaces.
    pub data: Span,
    pub reduction: Reduction,
}

impl Operands for Allreduce {
    fn bytes(&self) -> Option<usize> {
        Some(self.data.len())
    }

    fn reduction(&self) -> Option<(&Reduction, Span)> {
        Some((&self.reduction, self.data))
    }
}

algorithms! { Allreduce, allreduce, |crew, call|
    DEFAULT "default" "default reduce, then default bcast" => default(crew, call);
    REDUCE_BCAST "redbcast" "reduce, then bcast" => reduce_bcast(crew, call);
    DOUBLING "rdb" "recursive doubling" => doubling(crew, call);
    HALVING "rab_rdb" "recursive halving, then doubling" needs [Commutative] => halving(crew, call);
    HALVING_OR_DOUBLING "mvapich2_rs" "rab_rdb, or rdb for fewer elements than ranks" needs [Commutative]
        => crew.run(if call.count() >> crew.size().ilog2() == 0 { &DOUBLING } else { &HALVING }, call);
    RABENSEIFNER "rab" "Rabenseifner's original halving and doubling" needs [PlainArithmetic]
        => rabenseifner(crew, call);
    HALVING_ALLGATHER "rab1" "recursive halving, then allgather" needs [PowerOfTwo, Commutative] else HALVING
        => halving_allgather(crew, call);
    ALLTOALL_ALLGATHER "rab2" "alltoall, then allgather" needs [Commutative] => alltoall_allgather(crew, call);
    RING "lr" "a reducing ring, then a gathering one" needs [Commutative] => rings(crew, call);
    SLICED_RING "ompi_ring_segmented" "lr, in slices of 1 MiB" needs [Commutative] => sliced_rings(crew, call);
    SMP_BINOMIAL "smp_binomial" "binomial trees within hosts and among them" needs [Commutative]
        => smp(crew, call, binomial);
    SMP_PIPELINE "smp_binomial_pipeline" "smp_binomial, in pieces of 4096 elements" needs [Commutative]
        => smp_pipeline(crew, call);
    SMP_DOUBLING "smp_rdb" "binomial within hosts, recursive doubling among them" needs [Commutative]
        => smp(crew, call, doubling);
    SMP_HALVING "smp_rsag_rab" "binomial within hosts, halving and doubling among them"
        needs [Commutative, PowerOfTwoHosts] => smp(crew, call, halving);
    SMP_RING "smp_rsag" "binomial within hosts, two rings among them" needs [Commutative]
        => smp(crew, call, two_rings);
    SMP_RING_LR "smp_rsag_lr" "the same as smp_rsag" needs [Commutative] => smp(crew, call, two_rings);
    TWO_LEVEL "mvapich2_two_level" "MPICH's choice within hosts, rdb among them, bcast" needs [Commutative]
        => two_level(crew, call, async |host| host.run(&MPICH, call).await);
}

impl Allreduce {
    pub(crate) fn count(&self) -> usize {
        self.data.len() / self.reduction.unit()
    }

    fn of(&self, data: Span) -> Self {
        Self { data, reduction: self.reduction.clone() }
    }
}

async fn default(crew: &Crew<'_>, call: &Allreduce) {
    if !call.reduction.datatype.is_predefined() {
        return crew.run(&OMPI, call).await;
    }
    reduce::default(crew, &Reduce::in_place(call.data, &call.reduction)).await;
    down_binomial(crew, call.data).await;
}

/// The non-blocking form: everyone sends its vector to everyone.
pub(crate) async fn at_once(crew: &Crew<'_>, call: &Allreduce) {
    let inbox = crew.scratch(crew.size() * call.data.len(), call.data);
    let all = Blocks::even(inbox.span(), crew.size());
    crew.copy(call.data, all.get(crew.rank()));
    burst::trade(crew, |_| call.data, |from| all.get(from)).await;
    crew.reduce_blocks(&call.reduction, &all, call.data);
}

async fn reduce_bcast(crew: &Crew<'_>, call: &Allreduce) {
    crew.configured(&Reduce::in_place(call.data, &call.reduction)).await;
    crew.configured(&Bcast::from_first(call.data, call.reduction.unit())).await;
}

async fn binomial(crew: &Crew<'_>, call: &Allreduce) {
    up_binomial(crew, call.data, &call.reduction).await;
    down_binomial(crew, call.data).await;
}

async fn doubling(crew: &Crew<'_>, call: &Allreduce) {
    let fold = Fold::onto_odd(crew);
    if let Some(position) = fold.fold(crew, call.data, &call.reduction).await {
        let inbox = crew.scratch(call.data.len(), call.data);
        for distance in distances(fold.positions) {
            let partner = fold.rank(position ^ distance);
            crew.exchange(partner, call.data, partner, inbox.span()).await;
            crew.merge(&call.reduction, call.data, inbox.span(), partner);
        }
    }
    fold.unfold(crew, call.data).await;
}

async fn halving(crew: &Crew<'_>, call: &Allreduce) {
    let fold = Fold::onto_odd(crew);
    fold.fold(crew, call.data, &call.reduction).await;
    halve_and_undo(crew, call, fold, fold.even_chunks(call.data, call.reduction.unit())).await;
}

async fn rabenseifner(crew: &Crew<'_>, call: &Allreduce) {
    let fold = Fold::onto_even(crew);
    fold.fold_by_halves(crew, call.data, &call.reduction).await;
    halve_and_undo(crew, call, fold, fold.bisected_chunks(call.data, call.reduction.unit())).await;
}

async fn halve_and_undo(crew: &Crew<'_>, call: &Allreduce, fold: Fold, chunks: impl Chunks) {
    if let Some(position) = fold.position(crew.rank()) {
        halve(crew, fold.upward(position, &chunks), &call.reduction).await;
        undo(crew, fold.upward(position, &chunks)).await;
    }
    fold.unfold(crew, call.data).await;
}

/// Pads the data to blocks of `count` elements, has `scatter` reduce this rank's, and allgathers them.
async fn scatter_allgather(
    crew: &Crew<'_>,
    call: &Allreduce,
    count: usize,
    scatter: impl AsyncFnOnce(Span),
) {
    let unit = call.reduction.unit();
    let padded = crew.padded(call.data, crew.size() * count * unit);
    scatter(padded.span()).await;
    crew.configured(&Allgather::new(crew, padded.span(), unit)).await;
    crew.copy(padded.span().slice(0, call.data.len()), call.data);
}

async fn halving_allgather(crew: &Crew<'_>, call: &Allreduce) {
    let fold = Fold::onto_even(crew);
    let scatter = async |data| {
        let chunks = fold.even_chunks(data, call.reduction.unit());
        halve(crew, fold.downward(crew.rank(), &chunks), &call.reduction).await;
    };
    scatter_allgather(crew, call, call.count().div_ceil(crew.size()), scatter).await;
}

async fn alltoall_allgather(crew: &Crew<'_>, call: &Allreduce) {
    let size = crew.size();
    let scatter = async |data| {
        let inbox = crew.duplicate(data);
        let parts =
            Alltoall { send: Blocks::even(data, size), recv: Blocks::even(inbox.span(), size) };
        crew.configured(&parts).await;
        crew.reduce_blocks(&call.reduction, &parts.recv, parts.send.get(crew.rank()));
    };
    let count = if call.count() < size { size } else { call.count().div_ceil(size) };
    scatter_allgather(crew, call, count, scatter).await;
}

async fn two_rings(crew: &Crew<'_>, call: &Allreduce) {
    let chunks = Blocks::split(call.data, crew.size(), call.reduction.unit());
    ring::reduce(crew, &chunks, &call.reduction).await;
    ring::gather(crew, &chunks).await;
}

/// Patarasuk and Yuan, "Bandwidth Optimal All-reduce Algorithms for Clusters of Workstations", 2009.
async fn rings(crew: &Crew<'_>, call: &Allreduce) {
    if call.count() < crew.size() {
        return reduce_bcast(crew, call).await;
    }
    let left_over = call.count() % crew.size() * call.reduction.unit();
    let (even, rest) = split_at(call.data, call.data.len() - left_over);
    two_rings(crew, &call.of(even)).await;
    if !rest.is_empty() {
        crew.configured(&call.of(rest)).await;
    }
}

async fn sliced_rings(crew: &Crew<'_>, call: &Allreduce) {
    let (unit, round) = (call.reduction.unit(), crew.size() * KIB * KIB);
    if call.data.len() < round {
        return crew.run(&RING, call).await;
    }
    let near_equal = |data: Span, parts: usize| {
        let count = data.len() / unit;
        Blocks::of_lengths(data, (0..parts).map(|part| (count + parts - 1 - part) / parts * unit))
    };
    let (chunks, slices) =
        (near_equal(call.data, crew.size()), (call.data.len() + round / 2) / round);
    let sliced: Vec<_> =
        (0..crew.size()).map(|rank| near_equal(chunks.get(rank), slices)).collect();
    for slice in 0..slices {
        ring::reduce_one_ahead(crew, |rank| sliced[rank].get(slice), &call.reduction).await;
    }
    ring::gather(crew, &chunks).await;
}

async fn smp(crew: &Crew<'_>, call: &Allreduce, among: impl AsyncFnOnce(&Crew<'_>, &Allreduce)) {
    let Levels { host, leaders } = crew.presumed_levels(crew.hosts().await);
    up_binomial(&host, call.data, &call.reduction).await;
    if let Some(leaders) = leaders {
        among(&leaders, call).await;
    }
    down_binomial(&host, call.data).await;
}

async fn smp_pipeline(crew: &Crew<'_>, call: &Allreduce) {
    let Levels { host, leaders } = crew.presumed_levels(crew.hosts().await);
    let flow = Flow { piece: 4096 * call.reduction.unit(), ..Flow::WHOLE };
    let (count, stages) = (flow.count(call.data), [Some(host), leaders, leaders, Some(host)]);
    for round in 0..count + 3 {
        for (stage, level) in stages.iter().enumerate() {
            let index = round.checked_sub(stage).filter(|&index| index < count);
            match (level, index.map(|index| flow.nth(call.data, index))) {
                (Some(level), Some(piece)) if stage < 2 => {
                    up_binomial(level, piece, &call.reduction).await
                }
                (Some(level), Some(piece)) => down_binomial(level, piece).await,
                _ => {}
            }
        }
    }
}

/// `within` must leave the host's total with its leader.
pub(crate) async fn two_level(
    crew: &Crew<'_>,
    call: &Allreduce,
    within: impl AsyncFnOnce(&Crew<'_>),
) {
    let levels = crew.levels().await;
    within(&levels.host).await;
    if let Some(leaders) = &levels.leaders {
        doubling(leaders, call).await;
    }
    levels.host.configured(&Bcast::from_first(call.data, call.reduction.unit())).await;
}
