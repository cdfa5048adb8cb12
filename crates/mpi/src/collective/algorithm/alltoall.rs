//! Alltoall and alltoallv. Each rank's block for itself is already copied.

use crate::collective::pattern::burst::Pairing;
use crate::collective::pattern::burst::Pairing::{Shift, Xor};
use crate::collective::pattern::{doubling, mesh};
use crate::collective::prelude::*;

pub(crate) struct Alltoall {
    pub send: Blocks,
    pub recv: Blocks,
}

impl Operands for Alltoall {
    fn bytes(&self) -> Option<usize> {
        Some(self.send.get(0).len())
    }
}

algorithms! { Alltoall, alltoall, |crew, call|
    DEFAULT "default" "Open MPI's choice" => crew.run(&OMPI, call);
    LINEAR "basic_linear" "everyone sends to everyone at once" => linear(crew, call);
    SHIFT "ring" "direct exchanges with the ranks 1, 2, 3, ... away" => steps(crew, call, Shift, Pace::Free);
    SHIFT_ONE "ring_one_barrier" "ring, after a barrier" => steps(crew, call, Shift, Pace::OneBarrier);
    SHIFT_EACH "ring_mpi_barrier" "ring, with a barrier before each step"
        => steps(crew, call, Shift, Pace::Barriers);
    SHIFT_LIGHT "ring_light_barrier" "ring, with a handshake between steps"
        => steps(crew, call, Shift, Pace::Handshakes);
    PAIR "pair" "direct exchanges in pairs" needs [PowerOfTwo] else SHIFT => steps(crew, call, Xor, Pace::Free);
    PAIR_ONE "pair_one_barrier" "pair, after a barrier" needs [PowerOfTwo]
        => steps(crew, call, Xor, Pace::OneBarrier);
    PAIR_EACH "pair_mpi_barrier" "pair, with a barrier before each step" needs [PowerOfTwo]
        => steps(crew, call, Xor, Pace::Barriers);
    PAIR_LIGHT "pair_light_barrier" "pair, with a handshake between steps" needs [PowerOfTwo]
        => steps(crew, call, Xor, Pace::Handshakes);
    PUTS "pair_rma" "one-sided puts between two fences" needs [PowerOfTwo] => puts(crew, call);
    BATCHES "mvapich2_scatter_dest" "direct exchanges, four at a time" => batches(crew, call, 0);
    BRUCK "bruck" "Bruck's algorithm" => bruck(crew, call);
    DOUBLING "rdb" "recursive doubling of whole buffers" => doubling(crew, call);
    MESH_2D "2dmesh" "rows, then columns" needs [Rectangle] => on_mesh(crew, call, mesh::rectangle);
    MESH_3D "3dmesh" "rows, columns, then planes" needs [Cuboid] => on_mesh(crew, call, mesh::cuboid);
}

pub(crate) mod v {
    use super::*;

    pub(crate) struct Alltoallv(pub Alltoall);

    impl Operands for Alltoallv {}

    algorithms! { Alltoallv, alltoallv, |crew, call|
        DEFAULT "default" "everyone sends to everyone at once" => in_rank_order(crew, &call.0);
        LINEAR "ompi_basic_linear" "the default" => in_rank_order(crew, &call.0);
        SHIFT "ring" "pair for a power of two of ranks, else exchanges with those 1, 2, 3, ... away"
            => steps(crew, &call.0, if crew.size().is_power_of_two() { Xor } else { Shift }, Pace::Free);
        SHIFT_ONE "ring_one_barrier" "exchanges with the ranks 1, 2, 3, ... away, after a barrier"
            => steps(crew, &call.0, Shift, Pace::OneBarrier);
        SHIFT_EACH "ring_mpi_barrier" "the same, with a barrier before each step"
            => steps(crew, &call.0, Shift, Pace::Barriers);
        SHIFT_LIGHT "ring_light_barrier" "the same, with a handshake between steps"
            => steps(crew, &call.0, Shift, Pace::Handshakes);
        PAIR "pair" "direct exchanges in pairs" needs [PowerOfTwo] else SHIFT
            => steps(crew, &call.0, Xor, Pace::Free);
        PAIR_ONE "pair_one_barrier" "pair, after a barrier" needs [PowerOfTwo]
            => steps(crew, &call.0, Xor, Pace::OneBarrier);
        PAIR_EACH "pair_mpi_barrier" "pair, with a barrier before each step" needs [PowerOfTwo]
            => steps(crew, &call.0, Xor, Pace::Barriers);
        PAIR_LIGHT "pair_light_barrier" "pair, with a handshake between steps" needs [PowerOfTwo]
            => steps(crew, &call.0, Xor, Pace::Handshakes);
        BATCHES "bruck" "direct exchanges, four at a time" => batches(crew, &call.0, 1);
    }
}

pub(crate) async fn in_rank_order(crew: &Crew<'_>, call: &Alltoall) {
    let receives = (crew.others(), |from| call.recv.get(from));
    burst::receive_then_send(crew, receives, (crew.others(), |to| call.send.get(to))).await;
}

pub(crate) async fn linear(crew: &Crew<'_>, call: &Alltoall) {
    let receives = (crew.others_ahead(), |from| call.recv.get(from));
    let sends = (crew.others_ahead().rev(), |to| call.send.get(to));
    burst::receive_then_send(crew, receives, sends).await;
}

/// What keeps the ranks in step.
#[derive(Clone, Copy, PartialEq)]
enum Pace {
    Free,
    OneBarrier,
    Barriers,
    Handshakes,
}

async fn steps(crew: &Crew<'_>, call: &Alltoall, pairing: Pairing, pace: Pace) {
    if matches!(pace, Pace::OneBarrier | Pace::Barriers) {
        crew.configured(&Barrier).await;
    }
    for step in 1..crew.size() {
        let (to, from) = pairing.peers(crew, step);
        if pace == Pace::Barriers {
            crew.configured(&Barrier).await;
        } else if pace == Pace::Handshakes && step > 1 {
            crew.exchange(from, Span::void(1), to, Span::void(1)).await;
        }
        crew.exchange(to, call.send.get(to), from, call.recv.get(from)).await;
    }
}

/// The messages of creating a window, fencing the puts and freeing it.
async fn puts(crew: &Crew<'_>, call: &Alltoall) {
    let barriers = async |count| {
        for _ in 0..count {
            crew.configured(&Barrier).await;
        }
    };
    let (aside, peers) = (crew.aside(), (1..crew.size()).map(|step| crew.rank() ^ step));
    let mut puts = Burst::new(&aside);
    crew.configured(&Allgather::new(crew, Span::void(8 * crew.size()), 8)).await;
    puts.recv_each(peers.clone(), |from| call.recv.get(from));
    barriers(2).await;
    puts.send_each(peers, |to| call.send.get(to)).await;
    barriers(1).await;
    puts.wait().await;
    barriers(3).await;
}

/// Starting from offset 0, a rank sends itself a real message too.
async fn batches(crew: &Crew<'_>, call: &Alltoall, first_offset: usize) {
    for batch in (0..crew.size()).step_by(4) {
        let offsets = batch.max(first_offset)..crew.size().min(batch + 4);
        let receives =
            (offsets.clone().map(|offset| crew.ahead(offset)), |from| call.recv.get(from));
        let sends = (offsets.map(|offset| crew.behind(offset)), |to| call.send.get(to));
        burst::receive_then_send(crew, receives, sends).await;
    }
}

/// Bruck et al., "Efficient Algorithms for All-to-All Communications", 1997.
async fn bruck(crew: &Crew<'_>, call: &Alltoall) {
    let (size, block, data) = (crew.size(), call.send.get(0).len(), call.send.data());
    // Block i of `held` travels i ranks in all, a bit of i in each round.
    let [held, outbox, inbox] =
        [size, size / 2, size / 2].map(|count| crew.scratch(count * block, data));
    crew.copy_rotated(data, crew.rank() * block, held.span());
    let held = Blocks::even(held.span(), size);
    for distance in doubling::distances(size) {
        let firsts = (distance..size).step_by(2 * distance);
        let runs = firsts.map(|first| held.range(first..first + distance));
        let message = crew.concatenate(runs.clone(), outbox.span());
        let room = inbox.span().slice(0, message.len());
        crew.exchange(crew.ahead(distance), message, crew.behind(distance), room).await;
        crew.distribute(room, runs);
    }
    crew.distribute(held.data(), (0..size).map(|back| call.recv.get(crew.behind(back))));
}

/// Gathers the send buffers of `count` aligned ranks by `pattern`.
async fn pool(
    crew: &Crew<'_>,
    call: &Alltoall,
    count: usize,
    pattern: impl AsyncFnOnce(&Blocks),
) -> Scratch {
    let data = call.send.data();
    let pool = crew.scratch(count * data.len(), data);
    let buffers = Blocks::even(pool.span(), count);
    crew.copy(data, buffers.get(crew.rank() % count));
    pattern(&buffers).await;
    pool
}

/// The blocks for rank `to` in a pool of send buffers.
fn meant_for(crew: &Crew<'_>, pool: Span, count: usize, to: usize) -> impl Iterator<Item = Span> {
    let (size, blocks) = (crew.size(), Blocks::even(pool, count * crew.size()));
    (0..count).map(move |from| blocks.get(from * size + to))
}

async fn doubling(crew: &Crew<'_>, call: &Alltoall) {
    let pool =
        pool(crew, call, crew.size(), async |buffers| doubling::gather(crew, buffers).await).await;
    crew.concatenate(meant_for(crew, pool.span(), crew.size(), crew.rank()), call.recv.data());
}

async fn on_mesh(crew: &Crew<'_>, call: &Alltoall, sides: fn(usize) -> Option<Vec<usize>>) {
    let mut sides = sides(crew.size()).unwrap_or_default();
    let layers = sides.pop().unwrap_or(1);
    let layer = crew.size() / layers;
    let pool =
        pool(crew, call, layer, async |buffers| mesh::gather(crew, &sides, buffers).await).await;
    let outbox = crew.scratch(call.send.data().len(), pool.span());
    let (sorted, by_layer) =
        (Blocks::even(outbox.span(), layers), Blocks::even(call.recv.data(), layers));
    for to in (crew.rank() % layer..crew.size()).step_by(layer) {
        let room = if to == crew.rank() { &by_layer } else { &sorted };
        crew.concatenate(meant_for(crew, pool.span(), layer, to), room.get(to / layer));
    }
    mesh::trade_along(
        crew,
        layer,
        layers,
        |to| sorted.get(to / layer),
        |from| by_layer.get(from / layer),
    )
    .await;
}
