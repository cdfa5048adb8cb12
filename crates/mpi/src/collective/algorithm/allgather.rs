//! Allgather and allgatherv. Each rank starts with its own block in place, among blocks without gaps.

use crate::collective::pattern::arrival::link;
use crate::collective::pattern::burst::Pairing;
use crate::collective::pattern::halving::{self, Fold};
use crate::collective::pattern::pipeline::{Flow, Window, down};
use crate::collective::pattern::{doubling, mesh, ring};
use crate::collective::prelude::*;

pub(crate) struct Allgather {
    pub blocks: Blocks,
    pub unit: usize,
}

impl Allgather {
    pub(crate) fn new(crew: &Crew<'_>, data: Span, unit: usize) -> Self {
        Self { blocks: Blocks::even(data, crew.size()), unit }
    }
}

impl Operands for Allgather {
    fn bytes(&self) -> Option<usize> {
        Some(self.blocks.get(0).len())
    }
}

algorithms! { Allgather, allgather, |crew, call|
    DEFAULT "default" "everyone sends to everyone at once" => at_once(crew, &call.blocks);
    SPREADING "spreading_simple" "the same, starting from the next rank" => spreading(crew, &call.blocks);
    SHIFT "ring" "direct exchanges with the ranks 1, 2, 3, ... away"
        => steps(crew, &call.blocks, Pairing::Shift);
    PAIR "pair" "direct exchanges in pairs" needs [PowerOfTwo] else SHIFT
        => steps(crew, &call.blocks, Pairing::Xor);
    RING "NTSLR" "ring" => ring::gather(crew, &call.blocks);
    OPEN_RING "NTSLR_NB" "ring, with all the receives open" => open_ring(crew, &call.blocks, None);
    DOUBLING "rdb" "recursive doubling" => doubling::gather(crew, &call.blocks);
    HALVING "rhv" "doubling of the data with halving of the distance" needs [PowerOfTwo]
        => distance_halving(crew, &call.blocks);
    BRUCK "bruck" "Bruck's algorithm" => bruck(crew, &call.blocks);
    NEIGHBOURS "ompi_neighborexchange" "exchanges with each neighbour in turn"
        => neighbours(crew, &call.blocks);
    MESH_2D "2dmesh" "rows, then columns" needs [Rectangle] => on_mesh(crew, &call.blocks, mesh::rectangle);
    MESH_3D "3dmesh" "rows, columns, then planes" needs [Cuboid] => on_mesh(crew, &call.blocks, mesh::cuboid);
    GATHER_BCAST "GB" "gather, then bcast" => gather_bcast(crew, call);
    SMP_SIMPLE "smp_simple" "within hosts, directly among them, then within again" => smp_simple(crew, call);
    SMP_RING "SMP_NTS" "a ring of hosts that feeds a chain in each" => smp_ring(crew, call);
    LOOSE_RINGS "loosely_lr" "a ring across hosts for each core, shared within hosts"
        => loose_rings(crew, &call.blocks);
    SMP "mvapich2_smp" "gather within hosts, allgather among them, bcast within" needs [RegularHosts]
        => two_level(crew, call);
}

pub(crate) mod v {
    use super::*;

    pub(crate) struct Allgatherv {
        pub blocks: Blocks,
        pub unit: usize,
        /// The bytes that the program's buffer spans, gaps included.
        pub reach: usize,
    }

    impl Operands for Allgatherv {
        fn bytes(&self) -> Option<usize> {
            Some(self.blocks.data().len())
        }
    }

    algorithms! { Allgatherv, allgatherv, |crew, call|
        DEFAULT "default" "everyone sends to everyone at once" => at_once(crew, &call.blocks);
        SHIFT "ring" "direct exchanges with the ranks 1, 2, 3, ... away"
            => steps(crew, &call.blocks, Pairing::Shift);
        PAIR "pair" "direct exchanges in pairs" needs [PowerOfTwo] else SHIFT
            => steps(crew, &call.blocks, Pairing::Xor);
        RING "mpich_ring" "ring, with large blocks in pieces" => ring_in_pieces(crew, &call.blocks);
        DOUBLING "mpich_rdb" "recursive doubling" => doubling::gather(crew, &call.blocks);
        BRUCK "ompi_bruck" "Bruck's algorithm" => bruck(crew, &call.blocks);
        NEIGHBOURS "ompi_neighborexchange" "exchanges with each neighbour in turn"
            => neighbours(crew, &call.blocks);
        GATHER_BCAST "GB" "gatherv, then bcast" => gatherv_bcast(crew, call);
    }

    async fn gatherv_bcast(crew: &Crew<'_>, call: &Allgatherv) {
        let data = call.blocks.data();
        burst::collect(crew, 0, call.blocks.get(crew.rank()), &call.blocks).await;
        let with_gaps = crew.padded(data, call.reach.max(data.len()));
        crew.configured(&Bcast::from_first(with_gaps.span(), call.unit)).await;
        crew.copy(with_gaps.span().slice(0, data.len()), data);
    }

    async fn ring_in_pieces(crew: &Crew<'_>, blocks: &Blocks) {
        let piece = blocks.lengths().min().unwrap_or(0).max(256 * KIB);
        let flow = Flow { piece, ..Flow::WHOLE };
        // An empty block takes a turn too, so that no piece is due to leave before it has come.
        let pieces = |first| {
            let blocks = (first..first + crew.size() - 1).map(|back| blocks.get(crew.behind(back)));
            blocks.flat_map(|block| (0..flow.count(block)).map(move |index| flow.nth(block, index)))
        };
        let (mut outgoing, mut incoming) = (pieces(0), pieces(1));
        let mut burst = Burst::new(crew);
        loop {
            let (data, room) = (outgoing.next(), incoming.next());
            if data.is_none() && room.is_none() {
                return;
            }
            if let Some(data) = data.filter(|data| !data.is_empty()) {
                burst.send(crew.ahead(1), data).await;
            }
            if let Some(room) = room.filter(|room| !room.is_empty()) {
                burst.recv(crew.behind(1), room);
            }
            burst.wait().await;
        }
    }
}

pub(crate) async fn at_once(crew: &Crew<'_>, blocks: &Blocks) {
    burst::trade(crew, |_| blocks.get(crew.rank()), |from| blocks.get(from)).await;
}

async fn spreading(crew: &Crew<'_>, blocks: &Blocks) {
    let receives = (crew.others_ahead(), |from| blocks.get(from));
    burst::receive_then_send(crew, receives, (crew.others_ahead(), |_| blocks.get(crew.rank())))
        .await;
}

pub(crate) async fn steps(crew: &Crew<'_>, blocks: &Blocks, pairing: Pairing) {
    for step in 1..crew.size() {
        let (to, from) = pairing.peers(crew, step);
        crew.exchange(to, blocks.get(crew.rank()), from, blocks.get(from)).await;
    }
}

/// With a `host`, each block that comes is also sent to the next rank there.
async fn open_ring(crew: &Crew<'_>, blocks: &Blocks, host: Option<&Crew<'_>>) {
    let block = |back| blocks.get(crew.behind(back));
    let post = |step| crew.irecv(crew.behind(1), block(step + 1));
    let mut window = Window::new(usize::MAX, crew.size() - 1);
    let mut unawaited = Burst::new(crew);
    window.fill(post);
    for step in 0..crew.size() - 1 {
        match host {
            Some(_) => unawaited.send(crew.ahead(1), block(step)).await,
            None => crew.send(crew.ahead(1), block(step)).await,
        }
        if let Some(host) = host.filter(|host| step > 0 && host.size() > 1) {
            host.send(1, block(step)).await;
        }
        window.next(crew, post).await;
    }
    if let Some(host) = host.filter(|host| host.size() > 1) {
        host.send(1, block(crew.size() - 1)).await;
    }
    unawaited.wait().await;
}

async fn distance_halving(crew: &Crew<'_>, blocks: &Blocks) {
    let (fold, rank) = (Fold::onto_even(crew), crew.rank());
    let mirror = fold.mirror(rank);
    crew.exchange(mirror, blocks.get(rank), mirror, blocks.get(mirror)).await;
    halving::undo(crew, fold.upward(rank, &|first, count| blocks.range(first..first + count)))
        .await;
}

/// Bruck et al., "Efficient Algorithms for All-to-All Communications", 1997.
async fn bruck(crew: &Crew<'_>, blocks: &Blocks) {
    let (rank, size, data) = (crew.rank(), crew.size(), blocks.data());
    // The blocks are held from this rank's on, round the end.
    let held = crew.scratch(data.len(), data);
    let start = |ahead: usize| match (rank + ahead).checked_sub(size) {
        None => blocks.start(rank + ahead) - blocks.start(rank),
        Some(wrapped) => data.len() - blocks.start(rank) + blocks.start(wrapped),
    };
    let run = |first, count| held.span().slice(start(first), start(first + count) - start(first));
    crew.copy(blocks.get(rank), run(0, 1));
    for distance in doubling::distances(size) {
        let count = distance.min(size - distance);
        crew.exchange(
            crew.behind(distance),
            run(0, count),
            crew.ahead(distance),
            run(distance, count),
        )
        .await;
    }
    crew.copy_rotated(held.span(), data.len() - blocks.start(rank), data);
}

/// Chen et al., "Performance Evaluation of Allgather Algorithms On Terascale Linux Cluster", 2005.
async fn neighbours(crew: &Crew<'_>, blocks: &Blocks) {
    if crew.size() % 2 == 1 {
        return steps(crew, blocks, Pairing::Shift).await;
    }
    let (rank, mate) = (crew.rank(), crew.rank() ^ 1);
    crew.exchange(mate, blocks.get(rank), mate, blocks.get(mate)).await;
    let pair_of = |rank: usize| blocks.range(rank & !1..(rank | 1) + 1);
    let mut newest = pair_of(rank);
    for step in 1..crew.size() / 2 {
        let towards = if (rank + step) % 2 == 0 { Crew::ahead } else { Crew::behind };
        let (peer, room) = (towards(crew, 1), pair_of(towards(crew, step.next_multiple_of(2))));
        crew.exchange(peer, newest, peer, room).await;
        newest = room;
    }
}

async fn on_mesh(crew: &Crew<'_>, blocks: &Blocks, sides: fn(usize) -> Option<Vec<usize>>) {
    mesh::gather(crew, &sides(crew.size()).unwrap_or_default(), blocks).await;
}

async fn gather_bcast(crew: &Crew<'_>, call: &Allgather) {
    let (own, all) = (call.blocks.get(crew.rank()), call.blocks.data());
    crew.configured(&Gather { own, all, root: 0 }).await;
    crew.configured(&Bcast::from_first(all, call.unit)).await;
}

/// Gathers within each host, and gives the levels and one block for each host.
async fn within_hosts<'a>(crew: &Crew<'a>, call: &Allgather) -> (Levels<'a>, Blocks) {
    let levels = crew.presumed_levels(crew.hosts().await);
    let width = levels.host.size();
    let by_host = Blocks::even(call.blocks.data(), crew.size() / width);
    steps(&levels.host, &Blocks::even(by_host.get(crew.rank() / width), width), Pairing::Shift)
        .await;
    (levels, by_host)
}

async fn smp_simple(crew: &Crew<'_>, call: &Allgather) {
    let (Levels { host, leaders }, by_host) = within_hosts(crew, call).await;
    let Some(leaders) = leaders else { return host.recv(0, by_host.data()).await };
    spreading(&leaders, &by_host).await;
    for rank in host.others() {
        host.send(rank, by_host.data()).await;
    }
}

async fn smp_ring(crew: &Crew<'_>, call: &Allgather) {
    if crew.hosts().await.width() == crew.size() {
        return at_once(crew, &call.blocks).await;
    }
    let (Levels { host, leaders }, by_host) = within_hosts(crew, call).await;
    if let Some(leaders) = leaders {
        return open_ring(&leaders, &by_host, Some(&host)).await;
    }
    let node =
        link(Some(host.rank() - 1), Some(host.rank() + 1).filter(|&next| next < host.size()));
    let (here, count) = (crew.rank() / host.size(), by_host.count());
    for back in 1..count {
        down(&host, &node, by_host.get((here + count - back) % count), Flow::WHOLE).await;
    }
}

async fn loose_rings(crew: &Crew<'_>, blocks: &Blocks) {
    let host = crew.presumed_levels(crew.hosts().await).host;
    let (width, mut unawaited) = (host.size(), Burst::new(crew));
    let leader = crew.rank() - host.rank();
    for back in (0..crew.size()).step_by(width) {
        let newest = |rank: usize| blocks.get((rank + crew.size() - back) % crew.size());
        for mate in host.others().map(|place| leader + place) {
            unawaited.recv(mate, newest(mate));
            unawaited.send(mate, newest(crew.rank())).await;
        }
        if back + width < crew.size() {
            let next = crew.irecv(crew.behind(width), newest(crew.behind(width)));
            unawaited.send(crew.ahead(width), newest(crew.rank())).await;
            crew.wait(next).await;
        }
    }
    unawaited.wait().await;
}

async fn two_level(crew: &Crew<'_>, call: &Allgather) {
    let (hosts, levels) = (crew.hosts().await, crew.levels().await);
    let by_host = Blocks::even(call.blocks.data(), hosts.count());
    let (own, all) = (call.blocks.get(crew.rank()), by_host.get(hosts.host_of(crew.rank())));
    levels.host.configured(&Gather { own, all, root: 0 }).await;
    if let Some(leaders) = &levels.leaders {
        leaders.run(&MPICH, &Allgather { blocks: by_host, unit: call.unit }).await;
    }
    levels.host.configured(&Bcast::from_first(call.blocks.data(), call.unit)).await;
}
