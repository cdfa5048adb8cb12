//! One trace being replayed: what its ranks share.

use std::cell::{Cell, OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smpi_mpi::{Comm, Group, Rank};
use tracing::{info, warn};

use super::dialect;
use super::fields::Parsed;
use super::trace::Trace;

pub(super) struct Job {
    pub(super) trace: Rc<Trace>,
    /// Its ranks among those of the world.
    pub(super) members: Group,
    pub(super) start: f64,
    /// What messages call it, if it is not alone.
    name: Option<PathBuf>,
    lines: Vec<Cell<Option<usize>>>,
    running: Cell<usize>,
    first_rank_of_waits: OnceCell<i32>,
    /// The context and the members of each communicator, by its id in the trace and its first member.
    communicators: RefCell<FxHashMap<(u32, usize), (u32, Group)>>,
}

impl Job {
    pub(super) fn new(trace: Trace, first_member: usize, start: f64, name: Option<&Path>) -> Job {
        let ranks = trace.ranks();
        Job {
            trace: Rc::new(trace),
            members: Group::range(first_member, ranks),
            start,
            name: name.map(Path::to_owned),
            lines: vec![Cell::new(Some(0)); ranks],
            running: Cell::new(ranks),
            first_rank_of_waits: OnceCell::new(),
            communicators: RefCell::default(),
        }
    }

    /// Decided for the whole trace, when its first wait is met.
    #[inline]
    pub(super) fn first_rank_of_waits(&self) -> i32 {
        *self.first_rank_of_waits.get_or_init(|| {
            let first = dialect::first_rank(&self.trace);
            if first > 0 {
                warn!(target: "smpi_replay", "The waits of this trace count ranks from 1, as SimGrid 3.20 to 3.28 wrote them.");
            }
            first
        })
    }

    pub(super) fn communicator(&self, owner: &Rank, id: u32, members: Group) -> Parsed<Comm> {
        let outsider = || format!("the rank is not a member of communicator {id}");
        let first = members.iter().next().ok_or_else(outsider)?;
        let mut known = self.communicators.borrow_mut();
        let new = || (owner.world().new_communicator_id(), members.clone());
        let (context, agreed) = known.entry((id, first)).or_insert_with(new);
        if agreed.len() != members.len() {
            return Err(format!("another rank gives communicator {id} other members"));
        }
        Comm::agreed(owner, *context, agreed.clone()).ok_or_else(outsider)
    }

    #[inline]
    pub(super) fn note_line(&self, rank: usize, number: usize) {
        self.lines[rank].set(Some(number));
    }

    pub(super) fn note_end_of_lines(&self, rank: usize) {
        self.lines[rank].set(None);
    }

    /// The last rank to end logs the time since it `began`.
    pub(super) fn end_rank(&self, began: f64, now: f64) {
        if self.running.replace(self.running.get() - 1) > 1 {
            return;
        }
        let seconds = now - began;
        match &self.name {
            None => info!(target: "smpi_replay", "Simulation time {seconds:.6}"),
            Some(name) => info!(
                target: "smpi_replay",
                "Job {} took {seconds:.6} s, from {began:.6} to {now:.6}",
                name.display()
            ),
        }
    }

    /// The line that a rank is at: 0 before its first, and none after its last.
    pub(super) fn line_of(&self, rank: usize) -> Option<usize> {
        self.lines[rank].get()
    }
}
