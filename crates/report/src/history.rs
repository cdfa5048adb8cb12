//! What the report shows against time: everything as long as there is room, and sums throughout.

use std::ops::AddAssign;

use rustc_hash::FxHashMap;
use smpi_mpi::World;
use smpi_platform::HostId;

use crate::activity::{Activity, Span, Times};
use crate::grid::Grid;
use crate::sites::Site;
use crate::tally::Traffic;

// Together, these limits keep a report under 20 MB.
const MOST_SPANS: usize = 300_000;
const MOST_MESSAGES: usize = 100_000;
const MOST_LOADS: usize = 500_000;
pub(crate) const MOST_DETAILED_RANKS: usize = 65_536;
const MOST_COLUMNS: usize = 1024;
const MOST_RANK_ROWS: usize = 512;
const MOST_HOST_ROWS: usize = 4096;
const HOST_CELLS: usize = 1 << 18;
const LINK_CELLS: usize = 1 << 20;
const MOST_MATRIX_ROWS: usize = 256;
/// Each rank adds to each column of its row, so the columns of a very large run are fewer.
const RANK_COLUMNS: usize = 1 << 24;

#[derive(Clone, Copy)]
pub(crate) struct Message {
    /// The sender and the receiver.
    pub(crate) ends: [u32; 2],
    pub(crate) sent: f64,
    pub(crate) started: f64,
    pub(crate) arrived: f64,
    pub(crate) bytes: usize,
    pub(crate) tag: i32,
    pub(crate) internal: bool,
    pub(crate) site: Site,
}

/// A time during which a link's load is constant, and not 0.
#[derive(Clone, Copy)]
pub(crate) struct Plateau {
    pub(crate) row: usize,
    pub(crate) start: f64,
    pub(crate) end: f64,
    pub(crate) load: f64,
}

/// All that began before the `horizon`, which is infinite until room runs out.
#[derive(Default)]
pub(crate) struct Detail {
    pub(crate) horizon: f64,
    pub(crate) spans: Vec<Span>,
    pub(crate) messages: Vec<Message>,
    pub(crate) loads: Vec<Plateau>,
}

/// Adds an item that lasts from `start` to `now`, if it began in time.
fn keep<T>(items: &mut Vec<T>, most: usize, horizon: &mut f64, [start, now]: [f64; 2], item: T) {
    if start >= *horizon {
        return;
    }
    if items.len() >= most {
        // What is in progress still comes in, unless even that is too much.
        *horizon = horizon.min(if items.len() < most + most / 2 { now } else { start });
    }
    if start < *horizon {
        items.push(item);
    }
}

/// The time of some ranks during one step.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cell {
    pub(crate) times: Times,
    /// The call that has most of the time spent in MPI, if any has: Boyer and Moore's vote.
    pub(crate) site: Site,
    lead: f64,
}

impl AddAssign for Cell {
    fn add_assign(&mut self, other: Self) {
        self.times += other.times;
        self.lead += if self.site == other.site { other.lead } else { -other.lead };
        if self.lead < 0.0 {
            (self.site, self.lead) = (other.site, -self.lead);
        }
    }
}

pub(crate) struct History {
    pub(crate) detail: Detail,
    pub(crate) ranks: Grid<Cell>,
    pub(crate) ranks_per_row: usize,
    pub(crate) hosts: Grid<Cell>,
    /// The hosts that run ranks, in order, and how many make a row.
    pub(crate) used_hosts: Vec<HostId>,
    pub(crate) hosts_per_row: usize,
    pub(crate) host_row_of_rank: Vec<u32>,
    /// Busy seconds, in the rows of [`crate::links::Links::used`].
    pub(crate) links: Grid<f64>,
    /// By the rows of the sender and the receiver, and by whether the messages are internal.
    pub(crate) matrix: FxHashMap<([u32; 2], bool), Traffic>,
    pub(crate) ranks_per_matrix_row: usize,
}

impl History {
    pub(crate) fn new(world: &World) -> Self {
        let ranks = world.size();
        let mut used_hosts = world.placement().to_vec();
        used_hosts.sort_unstable();
        used_hosts.dedup();
        let hosts_per_row = used_hosts.len().div_ceil(MOST_HOST_ROWS);
        let host_row = |host| (used_hosts.partition_point(|it| it < host) / hosts_per_row) as u32;
        let columns = |cells: usize, rows: usize| (cells / rows).clamp(32, MOST_COLUMNS);
        let rank_columns = columns(RANK_COLUMNS, ranks);
        let host_columns = columns(HOST_CELLS, used_hosts.len().min(MOST_HOST_ROWS));
        let horizon = if ranks <= MOST_DETAILED_RANKS { f64::INFINITY } else { 0.0 };
        History {
            detail: Detail { horizon, ..Detail::default() },
            ranks: Grid::new(rank_columns),
            ranks_per_row: ranks.div_ceil(MOST_RANK_ROWS),
            hosts: Grid::new(host_columns.min(rank_columns)),
            host_row_of_rank: world.placement().iter().map(host_row).collect(),
            hosts_per_row,
            used_hosts,
            links: Grid::new(columns(LINK_CELLS, world.platform().link_count())),
            matrix: FxHashMap::default(),
            ranks_per_matrix_row: ranks.div_ceil(MOST_MATRIX_ROWS),
        }
    }

    pub(crate) fn ranks_by_host_row(&self) -> Vec<usize> {
        let mut ranks = vec![0; self.used_hosts.len().div_ceil(self.hosts_per_row)];
        self.host_row_of_rank.iter().for_each(|&row| ranks[row as usize] += 1);
        ranks
    }

    pub(crate) fn note_span(&mut self, span: Span) {
        let Span { rank, start, end, activity, site } = span;
        let Detail { horizon, spans, .. } = &mut self.detail;
        keep(spans, MOST_SPANS, horizon, [start, end], span);
        if activity == Activity::Idle {
            return;
        }
        let worth = |seconds| {
            let mut times = Times::default();
            times[activity] = seconds;
            Cell { times, site, lead: times.lost() }
        };
        self.ranks.add(rank as usize / self.ranks_per_row, start, end, worth);
        self.hosts.add(self.host_row_of_rank[rank as usize] as usize, start, end, worth);
    }

    pub(crate) fn note_sending(&mut self, message: &Message) {
        let rows = message.ends.map(|rank| rank / self.ranks_per_matrix_row as u32);
        *self.matrix.entry((rows, message.internal)).or_default() += Traffic::of(message);
    }

    pub(crate) fn note_arrival(&mut self, message: Message) {
        let Detail { horizon, messages, .. } = &mut self.detail;
        keep(messages, MOST_MESSAGES, horizon, [message.started, message.arrived], message);
    }

    pub(crate) fn note_load(&mut self, row: usize, start: f64, end: f64, load: f64) {
        let Detail { horizon, loads, .. } = &mut self.detail;
        keep(loads, MOST_LOADS, horizon, [start, end], Plateau { row, start, end, load });
        self.links.add(row, start, end, |seconds| seconds * load);
    }
}
