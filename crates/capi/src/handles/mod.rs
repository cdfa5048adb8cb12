//! A rank's objects, by handle. Requests, which must not allocate, have a table of their own.

mod freed;
mod handle;
mod notes;
mod table;

use std::any::Any;

pub(crate) use freed::freed_by;
pub(crate) use handle::{Handle, HandleKind};
pub(crate) use notes::{annotate, notes};
use smpi_mpi::datatype::Predefined;
use smpi_mpi::op::PredefinedOp;
use smpi_mpi::{Comm, Datatype, Group, Op, Result};
pub(crate) use table::Table;

use crate::adapter::{self, Origin};
use crate::{abi, local, runtime};

/// Something that a program names by a handle. A clone is the same object.
pub(crate) trait Object: Clone + 'static {
    const KIND: HandleKind;

    /// The object that a constant of `mpi.h` names.
    fn predefined(_: Handle) -> Option<Self> {
        None
    }

    /// The constant to give the program instead of a new handle.
    fn constant(&self) -> Option<Handle> {
        None
    }
}

pub(crate) struct Entry {
    object: Box<dyn Any>,
    /// How many times the handle must be released.
    references: u32,
    committed: bool,
    pub origin: Origin,
}

impl Entry {
    pub(crate) fn object<T: Object>(&self) -> Option<&T> {
        self.object.downcast_ref()
    }
}

#[inline]
fn with_entry<T>(handle: Handle, look: impl FnOnce(&mut Entry) -> T) -> Option<T> {
    local::get().tables().objects.borrow_mut().get_mut(handle).map(look)
}

#[inline]
pub(crate) fn get<T: Object>(handle: Handle) -> Option<T> {
    T::predefined(handle).or_else(|| created(handle))
}

#[inline(never)]
fn created<T: Object>(handle: Handle) -> Option<T> {
    with_entry(handle, |entry| entry.object().cloned())?
}

/// Like [`get`], for a handle that the adapter has checked already.
pub(crate) fn object<T: Object>(handle: Handle) -> Result<T> {
    get(handle).ok_or_else(|| T::KIND.invalid("the handle", handle))
}

pub(crate) fn is_valid(kind: HandleKind, handle: Handle) -> bool {
    let exists = || handle.constant_name().is_some() || with_entry(handle, |_| ()).is_some();
    handle.kind() == Some(kind) && handle != kind.null() && exists()
}

pub(crate) fn register<T: Object>(object: T) -> Result<Handle> {
    match object.constant() {
        Some(constant) => Ok(constant),
        None => insert(T::KIND, Box::new(object)),
    }
}

fn insert(kind: HandleKind, object: Box<dyn Any>) -> Result<Handle> {
    let entry = Entry { object, references: 1, committed: false, origin: origin() };
    let mut objects = local::get().tables().objects.borrow_mut();
    objects.insert(kind, runtime::rank().id(), entry).ok_or_else(|| kind.exhausted())
}

/// A handle that this rank already has for an object. It searches them all.
pub(crate) fn find<T: Object + PartialEq>(object: &T) -> Option<Handle> {
    object.constant().or_else(|| {
        let objects = local::get().tables().objects.borrow();
        let found = objects.iter().find(|(_, entry)| entry.object() == Some(object));
        found.map(|(handle, _)| handle)
    })
}

/// Makes a handle outlive one more [`release`].
pub(crate) fn retain(handle: Handle) -> Handle {
    with_entry(handle, |entry| entry.references += 1);
    handle
}

/// Gives up one reference to a handle. With the last go its object and its notes.
pub(crate) fn release(handle: Handle) {
    let is_last = with_entry(handle, |entry| {
        entry.references -= 1;
        entry.references == 0
    });
    if is_last == Some(true) {
        // Dropping an object may release others, so the table must be free by then.
        let entry = local::get().tables().objects.borrow_mut().remove(handle);
        drop(entry);
        notes::discard(handle);
        freed::remember(handle, origin());
    }
}

fn origin() -> Origin {
    adapter::with_call_of(local::get(), adapter::Call::origin).unwrap_or(Origin::UNKNOWN)
}

/// The call that made a handle.
pub(crate) fn origin_of(handle: Handle) -> Origin {
    with_entry(handle, |entry| entry.origin).unwrap_or(Origin::UNKNOWN)
}

pub(crate) fn commit(datatype: Handle) {
    with_entry(datatype, |entry| entry.committed = true);
}

#[inline]
pub(crate) fn is_committed(datatype: Handle) -> bool {
    !datatype.is_created() || with_entry(datatype, |entry| entry.committed) == Some(true)
}

struct SelfComm(Comm);

impl Default for SelfComm {
    fn default() -> Self {
        Self(Comm::of_self(runtime::rank()))
    }
}

#[inline(never)]
fn self_comm() -> Comm {
    local::state::<SelfComm>().0.clone()
}

impl Object for Comm {
    const KIND: HandleKind = HandleKind::Comm;

    #[inline]
    fn predefined(handle: Handle) -> Option<Self> {
        match handle.0 {
            abi::COMM_WORLD => Some(runtime::rank().world_comm()),
            abi::COMM_SELF => Some(self_comm()),
            _ => None,
        }
    }
}

impl Object for Datatype {
    const KIND: HandleKind = HandleKind::Datatype;

    #[inline]
    fn predefined(handle: Handle) -> Option<Self> {
        Predefined::from_handle(handle.0).map(Self::predefined)
    }

    fn constant(&self) -> Option<Handle> {
        self.as_predefined().map(|datatype| Handle(datatype.handle()))
    }
}

impl Object for Op {
    const KIND: HandleKind = HandleKind::Op;

    #[inline]
    fn predefined(handle: Handle) -> Option<Self> {
        PredefinedOp::from_handle(handle.0).map(Self::Predefined)
    }
}

impl Object for Group {
    const KIND: HandleKind = HandleKind::Group;

    fn predefined(handle: Handle) -> Option<Self> {
        (handle.0 == abi::GROUP_EMPTY).then(|| Self::range(0, 0))
    }

    fn constant(&self) -> Option<Handle> {
        self.is_empty().then_some(Handle(abi::GROUP_EMPTY))
    }
}
