//! Groups: ordered sets of ranks (MPI 4.0, section 7.3).

mod runs;

use std::rc::Rc;

use runs::{Run, RunList, Table};

use crate::{Result, ensure};

/// An ordered set of world ranks. Evenly spaced ranks take constant memory, and clones are cheap.
/// Groups are equal when they have the same members in the same order.
#[derive(Clone, Debug)]
pub struct Group(Members);

#[derive(Clone, Debug)]
enum Members {
    Run(Run),
    Table(Rc<Table>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Similarity {
    Identical,
    /// The same members in another order.
    Similar,
    Unequal,
}

/// The ranks `first`, `first + stride`, and so on, as far as `last`.
#[derive(Clone, Copy, Debug)]
pub struct RankRange {
    pub first: i32,
    pub last: i32,
    pub stride: i32,
}

impl Group {
    pub const EMPTY: Self = Self(Members::Run(Run::EMPTY));

    pub fn range(start: usize, len: usize) -> Self {
        if len == 0 { Self::EMPTY } else { Self(Members::Run(Run::consecutive(start, len))) }
    }

    /// The group of these world ranks, which must differ.
    pub fn from_ranks(ranks: Vec<u32>) -> Self {
        ranks.into_iter().map(|rank| rank as usize).collect()
    }

    fn from_runs(RunList(runs): RunList) -> Self {
        match runs[..] {
            [] => Self::EMPTY,
            [run] => Self(Members::Run(run)),
            _ => Self(Members::Table(Table::shared(runs))),
        }
    }

    fn runs(&self) -> &[Run] {
        match &self.0 {
            Members::Run(run) => std::slice::from_ref(run),
            Members::Table(table) => &table.runs,
        }
    }

    #[inline]
    fn locate(&self, rank: usize) -> (Run, usize) {
        match &self.0 {
            Members::Run(run) => (*run, rank),
            Members::Table(table) => table.locate(rank),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            Members::Run(run) => run.len as usize,
            Members::Table(table) => table.len,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn world_rank(&self, rank: usize) -> usize {
        debug_assert!(rank < self.len());
        let (run, index) = self.locate(rank);
        run.at(index)
    }

    #[inline]
    pub fn rank_of(&self, world_rank: usize) -> Option<usize> {
        match &self.0 {
            Members::Run(run) => run.position(world_rank),
            Members::Table(table) => table.position(world_rank),
        }
    }

    pub fn contains(&self, world_rank: usize) -> bool {
        self.rank_of(world_rank).is_some()
    }

    /// The members' world ranks, in order.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.runs().iter().flat_map(|run| run.iter())
    }

    pub fn is_subset_of(&self, other: &Self) -> bool {
        match other.runs() {
            [Run { stride: 1, .. }] => self.runs().iter().filter(|run| run.len > 0).all(|run| {
                other.contains(run.at(0)) && other.contains(run.at(run.len as usize - 1))
            }),
            _ => self == other || self.iter().all(|rank| other.contains(rank)),
        }
    }

    pub fn compare(&self, other: &Self) -> Similarity {
        if self == other {
            Similarity::Identical
        } else if self.len() == other.len() && self.is_subset_of(other) {
            Similarity::Similar
        } else {
            Similarity::Unequal
        }
    }

    /// This group followed by `other`, which must share no member with it.
    pub fn concat(&self, other: &Self) -> Self {
        let mut list = RunList::default();
        self.runs().iter().chain(other.runs()).for_each(|&run| list.push_run(run));
        Self::from_runs(list)
    }

    pub fn union(&self, other: &Self) -> Self {
        self.concat(&other.difference(self))
    }

    pub fn intersection(&self, other: &Self) -> Self {
        if self.is_subset_of(other) {
            return self.clone();
        }
        self.iter().filter(|&rank| other.contains(rank)).collect()
    }

    pub fn difference(&self, other: &Self) -> Self {
        if other.len() < self.len() {
            let common = other.iter().filter_map(|rank| self.rank_of(rank));
            return self.without(common.map(|rank| Run::consecutive(rank, 1)).collect());
        }
        self.iter().filter(|&rank| !other.contains(rank)).collect()
    }

    /// The members with the ranks below `len`.
    pub fn first(&self, len: usize) -> Self {
        if len < self.len() { self.select([Run::consecutive(0, len)]) } else { self.clone() }
    }

    /// The members with these ranks, in that order.
    pub fn include(&self, ranks: &[i32]) -> Result<Self> {
        self.include_ranges(&singletons(ranks))
    }

    pub fn exclude(&self, ranks: &[i32]) -> Result<Self> {
        self.exclude_ranges(&singletons(ranks))
    }

    pub fn include_ranges(&self, ranges: &[RankRange]) -> Result<Self> {
        Ok(self.select(self.checked(ranges)?))
    }

    pub fn exclude_ranges(&self, ranges: &[RankRange]) -> Result<Self> {
        Ok(self.without(intervals(&self.checked(ranges)?)))
    }

    /// The members whose ranks the runs list.
    fn select(&self, ranks: impl IntoIterator<Item = Run>) -> Self {
        let mut list = RunList::default();
        for wanted in ranks {
            let mut done = 0;
            while done < wanted.len {
                let (run, index) = self.locate(wanted.at(done as usize));
                let room =
                    if wanted.stride > 0 { run.len - 1 - index as u32 } else { index as u32 };
                let len = (room / wanted.stride.unsigned_abs() + 1).min(wanted.len - done);
                let stride = run.stride.wrapping_mul(wanted.stride);
                list.push_run(Run { first: run.at(index) as u32, stride, len });
                done += len;
            }
        }
        Self::from_runs(list)
    }

    /// The members outside some disjoint intervals of ranks.
    fn without(&self, mut intervals: Vec<Run>) -> Self {
        intervals.sort_unstable_by_key(|interval| interval.first);
        intervals.push(Run::consecutive(self.len(), 0));
        let mut next = 0;
        self.select(intervals.iter().map(|interval| {
            let first = std::mem::replace(&mut next, interval.first + interval.len);
            Run { first, stride: 1, len: interval.first - first }
        }))
    }

    /// The ranges as runs, if they name only ranks of this group, and none twice.
    fn checked(&self, ranges: &[RankRange]) -> Result<Vec<Run>> {
        let runs =
            ranges.iter().map(|range| range.within(self.len())).collect::<Result<Vec<_>>>()?;
        if runs.len() > 1 {
            let mut intervals = intervals(&runs);
            intervals.sort_unstable_by_key(|interval| interval.first);
            for [before, after] in intervals.array_windows() {
                let rank = after.first;
                ensure!(before.first + before.len <= rank, Rank, "rank {rank} is listed twice");
            }
        }
        Ok(runs)
    }
}

impl RankRange {
    fn within(self, size: usize) -> Result<Run> {
        let Self { first, last, stride } = self;
        ensure!(stride != 0, Arg, "the range from {first} to {last} has a stride of 0");
        let distance = i64::from(last) - i64::from(first);
        ensure!(
            distance * i64::from(stride.signum()) >= 0,
            Arg,
            "a stride of {stride} does not lead from {first} to {last}"
        );
        let steps = distance / i64::from(stride);
        for rank in [i64::from(first), i64::from(first) + steps * i64::from(stride)] {
            ensure!((0..size as i64).contains(&rank), Rank, "a group of {size} has no rank {rank}");
        }
        Ok(Run { first: first as u32, stride, len: steps as u32 + 1 })
    }
}

fn singletons(ranks: &[i32]) -> Vec<RankRange> {
    ranks.iter().map(|&rank| RankRange { first: rank, last: rank, stride: 1 }).collect()
}

/// The same ranks as runs of stride 1.
fn intervals(runs: &[Run]) -> Vec<Run> {
    let mut intervals = Vec::new();
    for &run in runs {
        match run.stride {
            1 => intervals.push(run),
            -1 => intervals.push(Run { first: run.first + 1 - run.len, stride: 1, ..run }),
            _ => intervals.extend(run.iter().map(|rank| Run::consecutive(rank, 1))),
        }
    }
    intervals
}

impl FromIterator<usize> for Group {
    fn from_iter<I: IntoIterator<Item = usize>>(world_ranks: I) -> Self {
        let mut list = RunList::default();
        world_ranks.into_iter().for_each(|rank| list.push(rank));
        Self::from_runs(list)
    }
}

impl PartialEq for Group {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.runs(), other.runs()) || self.runs() == other.runs()
    }
}

impl Eq for Group {}
