//! What the C interface keeps for each rank: three words, until it creates a handle.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::sync::OnceLock;

use crate::adapter::Call;
use crate::calls::request::Request;
use crate::handles::{Entry, Table};
use crate::runtime;

#[derive(Default)]
pub(crate) struct Local {
    pub phase: Cell<Phase>,
    /// The number of open sessions.
    pub sessions: Cell<u32>,
    /// The innermost MPI call in progress, or null.
    pub call: Cell<*const Call>,
    tables: OnceCell<Box<Tables>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Phase {
    #[default]
    Uninitialized,
    Initialized,
    Finalized,
}

#[derive(Default)]
pub(crate) struct Tables {
    pub requests: RefCell<Table<Request>>,
    pub objects: RefCell<Table<Entry>>,
    /// At most one value of each type.
    states: RefCell<Vec<&'static dyn Any>>,
}

impl Local {
    /// Whether the rank may make any MPI call.
    #[inline]
    pub(crate) fn is_open(&self) -> bool {
        self.phase.get() == Phase::Initialized || self.sessions.get() > 0
    }

    #[inline]
    pub(crate) fn tables(&self) -> &Tables {
        self.tables.get_or_init(Box::default)
    }

    pub(crate) fn existing_tables(&self) -> Option<&Tables> {
        self.tables.get().map(Box::as_ref)
    }
}

struct Ranks(Box<[Local]>);

// SAFETY: all ranks run on one thread, and only that thread may call MPI (`MPI_THREAD_FUNNELED`).
unsafe impl Sync for Ranks {}
// SAFETY: as above.
unsafe impl Send for Ranks {}

/// The running rank's part.
#[inline]
pub(crate) fn get() -> &'static Local {
    of(runtime::rank().id())
}

#[inline]
pub(crate) fn of(rank: usize) -> &'static Local {
    static RANKS: OnceLock<Ranks> = OnceLock::new();
    let create = || {
        Ranks(
            (0..runtime::world().map_or(0, |world| world.size()))
                .map(|_| Local::default())
                .collect(),
        )
    };
    &RANKS.get_or_init(create).0[rank]
}

/// The running rank's value of a type, made at its first use: a chapter's private state.
pub(crate) fn state<T: Default + 'static>() -> &'static T {
    existing_state().unwrap_or_else(|| {
        let state = &*Box::leak(Box::<T>::default());
        get().tables().states.borrow_mut().push(state);
        state
    })
}

pub(crate) fn existing_state<T: 'static>() -> Option<&'static T> {
    get().existing_tables()?.states.borrow().iter().find_map(|state| state.downcast_ref())
}
