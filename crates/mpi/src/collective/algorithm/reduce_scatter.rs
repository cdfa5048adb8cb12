use crate::collective::pattern::burst::Pairing;
use crate::collective::pattern::halving::{Chunks, Fold, halve};
use crate::collective::pattern::{doubling, ring};
use crate::collective::prelude::*;

pub(crate) struct ReduceScatter {
    /// Without gaps.
    pub input: Blocks,
    /// May overlap the input, so it is written last.
    pub output: Span,
    pub reduction: Reduction,
}

impl Operands for ReduceScatter {
    fn bytes(&self) -> Option<usize> {
        Some(self.input.data().len())
    }

    fn reduction(&self) -> Option<(&Reduction, Span)> {
        Some((&self.reduction, self.output))
    }

    fn has_equal_blocks(&self) -> bool {
        self.input.are_equal()
    }
}

algorithms! { ReduceScatter, reduce_scatter, |crew, call|
    DEFAULT "default" "default reduce and scatterv for equal counts, else MPICH's choice" => default(crew, call);
    PAIR "mpich_pair" "direct exchanges with the ranks 1, 2, 3, ... away" needs [Commutative]
        => steps(crew, call);
    RING "ompi_ring" "ring" needs [Commutative] => reducing_ring(crew, call);
    DOUBLING "mpich_rdb" "recursive doubling" => doubling(crew, call);
    ORDERED_HALVING "mpich_noncomm" "recursive halving that keeps the order of ranks"
        needs [PowerOfTwo, EqualCounts] => ordered_halving(crew, call);
    HALVING "ompi_basic_recursivehalving" "recursive halving" needs [Commutative] => halving(crew, call);
    BUTTERFLY "ompi_butterfly" "recursive halving from the nearest rank out, then a swap" => butterfly(crew, call);
}

impl ReduceScatter {
    /// A copy of the input to work in.
    fn totals(&self, crew: &Crew<'_>) -> (Scratch, Blocks) {
        let copy = crew.duplicate(self.input.data());
        let blocks = self.input.over(copy.span());
        (copy, blocks)
    }
}

async fn default(crew: &Crew<'_>, call: &ReduceScatter) {
    if !call.has_equal_blocks() {
        return crew.run(&MPICH, call).await;
    }
    let input = call.input.data();
    let kept = crew.scratch_if(crew.rank() == 0, input.len(), input);
    let output = kept.span();
    reduce::default(crew, &Reduce { input, output, root: 0, reduction: call.reduction.clone() })
        .await;
    let totals = call.input.over(output);
    burst::spread(crew, 0, |to| totals.get(to), call.output).await;
}

/// The non-blocking form: everyone sends everyone its block.
pub(crate) async fn at_once(crew: &Crew<'_>, call: &ReduceScatter) {
    let inbox = crew.scratch(crew.size() * call.output.len(), call.input.data());
    let parts = Blocks::even(inbox.span(), crew.size());
    crew.copy(call.input.get(crew.rank()), parts.get(crew.rank()));
    burst::trade(crew, |to| call.input.get(to), |from| parts.get(from)).await;
    crew.reduce_blocks(&call.reduction, &parts, call.output);
}

async fn steps(crew: &Crew<'_>, call: &ReduceScatter) {
    let total = crew.duplicate(call.input.get(crew.rank()));
    let inbox = crew.scratch(call.output.len(), call.input.data());
    for step in 1..crew.size() {
        let (to, from) = Pairing::Shift.peers(crew, step);
        crew.exchange(to, call.input.get(to), from, inbox.span()).await;
        crew.reduce(&call.reduction, inbox.span(), total.span());
    }
    crew.copy(total.span(), call.output);
}

async fn reducing_ring(crew: &Crew<'_>, call: &ReduceScatter) {
    let (_copy, totals) = call.totals(crew);
    ring::reduce_one_ahead(crew, |rank| totals.get(rank), &call.reduction).await;
    crew.copy(totals.get(crew.rank()), call.output);
}

async fn doubling(crew: &Crew<'_>, call: &ReduceScatter) {
    let (_copy, totals) = call.totals(crew);
    let [outbox, inbox] = [(); 2].map(|()| crew.scratch(totals.data().len(), totals.data()));
    let outside = |group: &std::ops::Range<usize>| {
        [totals.range(0..group.start), totals.range(group.end..crew.size())]
    };
    for round in doubling::rounds(crew) {
        let message = crew.concatenate(outside(&round.ours).into_iter(), outbox.span());
        let [before, after] = outside(&round.theirs);
        round.trade(crew, message, inbox.span().slice(0, before.len() + after.len())).await;
        for (offset, total) in [(0, before), (before.len(), after)] {
            crew.merge(
                &call.reduction,
                total,
                inbox.span().slice(offset, total.len()),
                round.theirs.start,
            );
        }
    }
    crew.copy(totals.get(crew.rank()), call.output);
}

async fn ordered_halving(crew: &Crew<'_>, call: &ReduceScatter) {
    let (fold, data) = (Fold::onto_even(crew), call.input.data());
    let mirrored = crew.scratch(data.len(), data);
    crew.concatenate(
        (0..crew.size()).map(|rank| call.input.get(fold.mirror(rank))),
        mirrored.span(),
    );
    let chunks = fold.even_chunks(mirrored.span(), 1);
    halve(crew, fold.upward(crew.rank(), &chunks), &call.reduction).await;
    crew.copy(chunks(fold.mirror(crew.rank()), 1), call.output);
}

/// A position's chunk is the blocks of the ranks that it stands for.
fn by_position(fold: Fold, totals: &Blocks) -> impl Chunks {
    move |first, count| totals.range(fold.lowest(first)..fold.lowest(first + count))
}

async fn halving(crew: &Crew<'_>, call: &ReduceScatter) {
    let (fold, (_copy, totals)) = (Fold::onto_odd(crew), call.totals(crew));
    let mut unfolded = crew.rank();
    if let Some(position) = fold.fold(crew, totals.data(), &call.reduction).await {
        halve(crew, fold.downward(position, &by_position(fold, &totals)), &call.reduction).await;
        unfolded = fold.lowest(position);
    }
    fold.unfold(crew, totals.get(unfolded)).await;
    crew.copy(totals.get(crew.rank()), call.output);
}

/// Träff, "An Improved Algorithm for (Non-commutative) Reduce-Scatter with an Application", 2005.
async fn butterfly(crew: &Crew<'_>, call: &ReduceScatter) {
    let (fold, (_copy, totals)) = (Fold::onto_odd(crew), call.totals(crew));
    let Some(position) = fold.fold(crew, totals.data(), &call.reduction).await else {
        return crew.recv(fold.rank(fold.mirror(crew.rank() / 2)), call.output).await;
    };
    halve(crew, fold.upward(position, &by_position(fold, &totals)), &call.reduction).await;
    let owner = fold.rank(fold.mirror(position));
    if let Some(mate) = fold.mate(owner) {
        crew.send(mate, totals.get(mate)).await;
    }
    crew.exchange(owner, totals.get(owner), owner, call.output).await;
}
