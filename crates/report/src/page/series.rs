//! A run's history as columns of whole numbers, which compress well.

use serde::Serialize;

use crate::activity::{Activity, Span};
use crate::follower::Run;
use crate::grid::Grid;
use crate::history::{Cell, History};
use crate::sites::Site;
use crate::summary::Calls;

/// Dates are counted in this many parts of the run.
const TICKS: f64 = (1u64 << 36) as f64;
/// What stands for a share of 1 among the sums of time, and for a load of 1.
const FULL_SHARE: f64 = 1000.0;
const FULL_LOAD: f64 = 10_000.0;
const MOST_PATH_STEPS: usize = 100_000;

/// Rows of equal length, stored by column.
#[derive(Serialize)]
#[serde(transparent)]
struct Table(Vec<Vec<i64>>);

impl Table {
    fn new<const N: usize>(rows: impl Iterator<Item = [i64; N]>) -> Self {
        let mut columns = vec![Vec::new(); N];
        rows.for_each(|row| columns.iter_mut().zip(row).for_each(|(to, value)| to.push(value)));
        Table(columns)
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Exact {
    ticks: f64,
    horizon: f64,
    /// Rank, length, activity and site. A rank's spans follow each other from date 0.
    spans: Table,
    /// Start less the one before, delay since the send, length, sender, receiver, bytes, tag,
    /// whether internal, and site.
    messages: Table,
    /// Link, time since its last plateau, length and load.
    loads: Table,
    full_load: f64,
}

#[derive(Serialize)]
pub(super) struct Sums {
    ranks: Steps,
    hosts: Steps,
    links: Steps,
    /// The typical site of each cell of `ranks`.
    sites: Vec<Vec<i64>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Steps {
    step: f64,
    per_row: usize,
    full: f64,
    /// By row, layer and step: the mean over the step, of which `full` is 1.
    rows: Vec<Vec<Vec<i64>>>,
}

/// Rank, length, activity, site and whether it stands for several steps.
#[derive(Serialize)]
#[serde(transparent)]
pub(super) struct Path(Table);

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Matrix {
    per_row: usize,
    /// The rows of the sender and the receiver, whether internal, count and bytes.
    cells: Vec<[u64; 5]>,
}

impl Matrix {
    pub(super) fn new(history: &History) -> Self {
        let cells = history.matrix.iter().map(|(&([from, to], internal), traffic)| {
            [from.into(), to.into(), internal.into(), traffic.count, traffic.bytes]
        });
        let mut cells: Vec<_> = cells.collect();
        cells.sort_unstable();
        Matrix { per_row: history.ranks_per_matrix_row, cells }
    }
}

pub(super) struct Encoder<'a> {
    pub(super) run: &'a Run,
    pub(super) history: &'a History,
    pub(super) calls: &'a Calls,
    /// The links that the page knows, as rows of the history.
    pub(super) link_rows: &'a [usize],
}

impl Encoder<'_> {
    fn ticks(&self, date: f64) -> i64 {
        (date / self.run.duration * TICKS).round() as i64
    }

    /// Twice the position of its call, plus 1 if it is after the call.
    fn site(&self, site: Site) -> i64 {
        2 * self.calls.position(site) as i64 + i64::from(site.is_after())
    }

    fn span(&self, span: &Span) -> [i64; 4] {
        let length = self.ticks(span.end) - self.ticks(span.start);
        [span.rank.into(), length, span.activity as i64, self.site(span.site)]
    }

    pub(super) fn exact(&self) -> Exact {
        let horizon = self.history.detail.horizon;
        let mut spans = self.history.detail.spans.clone();
        spans.retain(|span| span.start < horizon);
        spans.sort_by_key(|span| span.rank);
        spans.dedup_by(|next, span| {
            let goes_on = Span { start: span.start, end: span.end, ..*next } == *span;
            span.end = if goes_on { next.end } else { span.end };
            goes_on
        });
        Exact {
            ticks: TICKS,
            horizon: horizon.min(self.run.duration),
            spans: Table::new(spans.iter().map(|span| self.span(span))),
            messages: self.messages(),
            loads: self.loads(),
            full_load: FULL_LOAD,
        }
    }

    fn messages(&self) -> Table {
        let mut messages = self.history.detail.messages.clone();
        messages.sort_by(|a, b| a.started.total_cmp(&b.started).then(a.ends.cmp(&b.ends)));
        let mut previous = 0;
        Table::new(messages.iter().map(|it| {
            let [sent, started, arrived] =
                [it.sent, it.started, it.arrived].map(|at| self.ticks(at));
            let gap = started - std::mem::replace(&mut previous, started);
            let ([from, to], site) = (it.ends.map(i64::from), self.site(it.site));
            let (bytes, tag, internal) = (it.bytes as i64, it.tag.into(), it.internal.into());
            [gap, started - sent, arrived - started, from, to, bytes, tag, internal, site]
        }))
    }

    fn loads(&self) -> Table {
        let mut by_row = vec![Vec::new(); self.run.links.used.len()];
        self.history.detail.loads.iter().for_each(|plateau| by_row[plateau.row].push(plateau));
        Table::new((0..).zip(self.link_rows).flat_map(|(link, &row)| {
            let mut previous = 0;
            by_row[row].iter().map(move |it| {
                let (start, end) = (self.ticks(it.start), self.ticks(it.end));
                let gap = start - std::mem::replace(&mut previous, end);
                [link, gap, end - start, (it.load * FULL_LOAD).round() as i64]
            })
        }))
    }

    pub(super) fn path(&self) -> Path {
        let steps = &self.run.critical_path;
        let together = steps.len().div_ceil(MOST_PATH_STEPS).max(1);
        Path(Table::new(steps.chunks(together).map(|steps| {
            let (first, last) = (&steps[0], &steps[steps.len() - 1]);
            let [rank, length, activity, site] =
                self.span(&Span { start: first.span.start, ..last.span });
            [rank, length, activity, site, (steps.len() > 1 || last.is_folded()).into()]
        })))
    }

    /// The mean of some `seconds` over each step. The last step ends with the run.
    fn means(&self, step: f64, full: f64, seconds: impl Iterator<Item = f64>) -> Vec<i64> {
        let length = |column: u32| step.min(self.run.duration - f64::from(column) * step);
        let mean = |(column, seconds): (u32, f64)| (seconds / length(column) * full).round() as i64;
        let mut means: Vec<i64> = (0..).zip(seconds).map(mean).collect();
        while means.pop_if(|mean| *mean == 0).is_some() {}
        means
    }

    /// Each layer is the number of ranks in an activity, as a share of the `ranks` of its row.
    fn times(&self, grid: &Grid<Cell>, per_row: usize, ranks: &[usize]) -> Steps {
        let layer = |row: usize, activity: Activity| {
            let seconds = grid.row(row).iter().map(|cell| cell.times[activity] / ranks[row] as f64);
            self.means(grid.step(), FULL_SHARE, seconds)
        };
        let busy = &Activity::ALL[..Activity::Idle as usize];
        let rows = (0..ranks.len()).map(|row| busy.iter().map(|&it| layer(row, it)).collect());
        Steps { step: grid.step(), per_row, full: FULL_SHARE, rows: rows.collect() }
    }

    pub(super) fn sums(&self) -> Sums {
        let History { ranks, ranks_per_row, hosts, hosts_per_row, links, .. } = self.history;
        let rows = self.run.tally.ranks.chunks(*ranks_per_row);
        let sizes: Vec<usize> = rows.map(<[_]>::len).collect();
        let sites = |row| ranks.row(row).iter().map(|cell| self.site(cell.site)).collect();
        let loads =
            |&row| vec![self.means(links.step(), FULL_LOAD, links.row(row).iter().copied())];
        let rows = self.link_rows.iter().map(loads).collect();
        Sums {
            ranks: self.times(ranks, *ranks_per_row, &sizes),
            hosts: self.times(hosts, *hosts_per_row, &self.history.ranks_by_host_row()),
            links: Steps { step: links.step(), per_row: 1, full: FULL_LOAD, rows },
            sites: (0..sizes.len()).map(sites).collect(),
        }
    }
}
