//! Sequences of ranks, stored as arithmetic progressions.

use std::cell::{OnceCell, RefCell};
use std::hash::BuildHasher;
use std::rc::{Rc, Weak};

use rustc_hash::{FxBuildHasher, FxHashMap};

/// The ranks `first`, `first + stride`, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Run {
    pub(super) first: u32,
    pub(super) stride: i32,
    pub(super) len: u32,
}

impl Run {
    pub(super) const EMPTY: Self = Self { first: 0, stride: 1, len: 0 };

    pub(super) fn consecutive(first: usize, len: usize) -> Self {
        Self { first: first as u32, stride: 1, len: len as u32 }
    }

    #[inline]
    pub(super) fn at(self, index: usize) -> usize {
        (self.first as isize + self.stride as isize * index as isize) as usize
    }

    #[inline]
    pub(super) fn position(self, rank: usize) -> Option<usize> {
        let (distance, stride) = (rank as isize - self.first as isize, self.stride as isize);
        let index = match stride {
            1 => distance,
            _ if distance % stride == 0 => distance / stride,
            _ => return None,
        };
        (0..self.len as isize).contains(&index).then_some(index as usize)
    }

    pub(super) fn iter(self) -> impl Iterator<Item = usize> {
        (0..self.len as usize).map(move |index| self.at(index))
    }
}

/// Gathers ranks into runs. Equal sequences give equal runs, however they were pushed.
#[derive(Default)]
pub(super) struct RunList(pub(super) Vec<Run>);

impl RunList {
    pub(super) fn push(&mut self, rank: usize) {
        match self.0.last_mut() {
            Some(last) if last.len == 1 && last.first as usize != rank => {
                (last.stride, last.len) = (rank as i32 - last.first as i32, 2);
            }
            Some(last) if last.at(last.len as usize) == rank => last.len += 1,
            _ => self.0.push(Run::consecutive(rank, 1)),
        }
    }

    pub(super) fn push_run(&mut self, run: Run) {
        // After three ranks, the last run has taken on this one's stride.
        run.iter().take(3).for_each(|rank| self.push(rank));
        if let Some(last) = self.0.last_mut() {
            last.len += run.len.saturating_sub(3);
        }
    }
}

/// Several runs. Every rank that builds the same table gets the same copy.
#[derive(Debug)]
pub(super) struct Table {
    pub(super) runs: Vec<Run>,
    pub(super) len: usize,
    /// The index of each run's first rank.
    starts: Vec<u32>,
    positions: OnceCell<FxHashMap<u32, u32>>,
    hash: u64,
}

thread_local! {
    static TABLES: RefCell<FxHashMap<u64, Weak<Table>>> = RefCell::default();
}

impl Table {
    /// Up to this many runs, searching them all beats a hash table of ranks.
    const FEW_RUNS: usize = 8;

    pub(super) fn shared(runs: Vec<Run>) -> Rc<Self> {
        let hash = FxBuildHasher.hash_one(&runs);
        let known = TABLES.with_borrow(|tables| tables.get(&hash).and_then(Weak::upgrade));
        if let Some(table) = known.filter(|table| table.runs == runs) {
            return table;
        }
        let mut len = 0;
        let starts = runs.iter().map(|run| {
            len += run.len;
            len - run.len
        });
        let starts = starts.collect();
        let table =
            Rc::new(Self { runs, len: len as usize, starts, positions: OnceCell::new(), hash });
        TABLES.with_borrow_mut(|tables| tables.insert(hash, Rc::downgrade(&table)));
        table
    }

    /// The run that holds an index, and the index within it.
    pub(super) fn locate(&self, index: usize) -> (Run, usize) {
        let run = self.starts.partition_point(|&start| start as usize <= index) - 1;
        (self.runs[run], index - self.starts[run] as usize)
    }

    pub(super) fn position(&self, rank: usize) -> Option<usize> {
        if self.runs.len() <= Self::FEW_RUNS {
            let mut runs = self.runs.iter().zip(&self.starts);
            return runs.find_map(|(run, &start)| Some(start as usize + run.position(rank)?));
        }
        let positions = self.positions.get_or_init(|| {
            self.runs.iter().flat_map(|run| run.iter()).map(|rank| rank as u32).zip(0..).collect()
        });
        positions.get(&u32::try_from(rank).ok()?).map(|&index| index as usize)
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        // The registry may be gone already, when the thread ends.
        _ = TABLES.try_with(|tables| tables.borrow_mut().remove(&self.hash));
    }
}
