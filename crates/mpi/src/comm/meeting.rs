//! Objects shared by the members of one collective call. As all ranks live in one process, they
//! agree on things through these, and send messages only for the time that those take.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Comm, SELF_ID};
use crate::scheduler::{Condition, suspend};
use crate::{Group, Rank, World};

/// Tells one meeting from all others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Occasion {
    pub(super) subject: u64,
    pub(super) number: u32,
}

/// An object, and how many members have yet to come for it.
type Open = (Rc<dyn Any>, usize);

#[derive(Default)]
pub(crate) struct Meetings {
    /// Members that disagree on the call ask for different types, and never meet.
    open: RefCell<FxHashMap<(Occasion, TypeId), Open>>,
    /// How often a rank has met on a subject that no communicator counts for it.
    attended: RefCell<FxHashMap<(usize, u64), u32>>,
    communicators: Cell<u32>,
}

impl Meetings {
    pub(super) fn join<T: Any>(
        &self,
        occasion: Occasion,
        members: usize,
        make: impl FnOnce() -> T,
    ) -> Rc<T> {
        let key = (occasion, TypeId::of::<T>());
        let found = match self.open.borrow_mut().entry(key) {
            Entry::Occupied(open) if open.get().1 == 1 => Some(open.remove().0),
            Entry::Occupied(mut open) => {
                open.get_mut().1 -= 1;
                Some(open.get().0.clone())
            }
            Entry::Vacant(_) => None,
        };
        found.and_then(|object| object.downcast().ok()).unwrap_or_else(|| {
            let object = Rc::new(make());
            if members > 1 {
                self.open.borrow_mut().insert(key, (object.clone(), members - 1));
            }
            object
        })
    }

    /// The next occasion on which `rank` meets others about `subject`.
    pub(super) fn next_occasion(&self, rank: usize, subject: u64) -> Occasion {
        let subject = subject | 1 << 63;
        let mut attended = self.attended.borrow_mut();
        let count = attended.entry((rank, subject)).or_default();
        Occasion { subject, number: std::mem::replace(count, count.wrapping_add(1)) }
    }

    pub(crate) fn clear(&self) {
        self.open.take();
    }
}

impl World {
    pub fn new_communicator_id(&self) -> u32 {
        let made = &self.meetings.communicators;
        made.set(made.get() % (u32::MAX / 2 - SELF_ID) + 1);
        made.get() + SELF_ID
    }
}

/// Holds those who come until the last has, and lets them go in the order they came.
#[derive(Default)]
pub(super) struct Gate {
    arrived: Cell<usize>,
    opened: Condition,
}

impl Gate {
    pub(super) async fn pass(&self, rank: &Rank, members: usize) {
        rank.enlist(&self.opened);
        self.arrived.set(self.arrived.get() + 1);
        if self.arrived.get() == members {
            rank.notify_all(&self.opened);
        }
        suspend().await;
    }
}

impl Comm {
    /// The number of ranks in both groups.
    pub fn members(&self) -> usize {
        self.size() + self.remote_group().map_or(0, Group::len)
    }

    /// The object that the first member to get here made. All members, of both groups, must call
    /// this in the same order. Nobody waits.
    pub fn meet<T: Any>(&self, make: impl FnOnce() -> T) -> Rc<T> {
        let number = self.0.meetings.replace(self.0.meetings.get().wrapping_add(1));
        let occasion = Occasion { subject: self.id().into(), number };
        self.owner().world().meetings.join(occasion, self.members(), make)
    }

    /// A barrier that sends nothing and takes no time of its own.
    pub async fn rendezvous(&self) {
        self.meet(Gate::default).pass(self.owner(), self.members()).await;
    }
}
