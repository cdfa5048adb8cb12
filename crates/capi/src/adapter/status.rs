//! `MPI_Status`.

use std::cell::Cell;

use smpi_mpi::{Error, ErrorClass, Result, Status};

use super::Arg;
use crate::{abi, runtime};

#[repr(C)]
struct Fields {
    bytes_low: Cell<u32>,
    /// The high bits of the size, above a bit that says whether the operation was cancelled.
    bytes_high: Cell<u32>,
    source: Cell<i32>,
    tag: Cell<i32>,
    error: Cell<i32>,
}

/// A status in the program's memory. If the program ignores it, nothing is written.
#[derive(Clone, Copy)]
pub(crate) struct StatusSlot<'call>(Option<&'call Fields>);

impl<'call> Arg<'call> {
    pub(crate) fn status(self) -> Result<StatusSlot<'call>> {
        self.check_pointer()?;
        match self.status_or_ignore()? {
            StatusSlot(None) => Err(self.error(ErrorClass::Arg, "this call needs a real status")),
            status => Ok(status),
        }
    }

    #[inline]
    pub(crate) fn status_or_ignore(self) -> Result<StatusSlot<'call>> {
        self.status_at(0)
    }

    /// One status of an array.
    #[inline]
    pub(crate) fn status_at(self, index: usize) -> Result<StatusSlot<'call>> {
        match self.raw_address() {
            0 => Ok(self.excuse_null()),
            abi::STATUS_IGNORE => Ok(StatusSlot::IGNORED),
            // SAFETY: the program passes as many statuses as the standard says.
            address => Ok(StatusSlot(Some(unsafe { &*(address as *const Fields).add(index) }))),
        }
    }

    /// Programs that grew up where `MPI_STATUS_IGNORE` is null often spell it so.
    #[cold]
    fn excuse_null(self) -> StatusSlot<'call> {
        runtime::rank().warn(true, || {
            Error::new(ErrorClass::Arg, "a null pointer is taken for MPI_STATUS_IGNORE").with_hint(
                "write MPI_STATUS_IGNORE: SimGrid and Open MPI let NULL pass, but MPICH stops",
            )
        });
        StatusSlot::IGNORED
    }
}

impl StatusSlot<'_> {
    pub(crate) const IGNORED: Self = Self(None);

    /// Describes a message. As the standard asks, the error field stays as it is.
    #[inline]
    pub(crate) fn set(self, source: i32, tag: i32, bytes: usize) {
        if let Some(fields) = self.0 {
            fields.source.set(source);
            fields.tag.set(tag);
            fields.bytes_low.set(bytes as u32);
            fields.bytes_high.set(((bytes >> 32) as u32) << 1);
        }
    }

    /// Describes what an operation did, and passes on its failure.
    #[inline]
    pub(crate) fn report(self, outcome: Status) -> Result<()> {
        self.set(outcome.source, outcome.tag, outcome.bytes);
        if outcome.cancelled {
            self.set_cancelled(true);
        }
        outcome.error.map_or(Ok(()), Err)
    }

    /// The status of a null request.
    pub(crate) fn set_empty(self) {
        self.set_anonymous(0);
        self.set_error(abi::SUCCESS);
    }

    /// Describes an operation that moved this much, and has neither source nor tag.
    #[inline]
    pub(crate) fn set_anonymous(self, bytes: usize) {
        self.set(abi::ANY_SOURCE, abi::ANY_TAG, bytes);
    }

    pub(crate) fn set_bytes(self, bytes: usize) {
        if let Some(fields) = self.0 {
            let cancelled = self.is_cancelled();
            self.set(fields.source.get(), fields.tag.get(), bytes);
            self.set_cancelled(cancelled);
        }
    }

    pub(crate) fn set_cancelled(self, cancelled: bool) {
        if let Some(fields) = self.0 {
            fields.bytes_high.update(|high| high & !1 | u32::from(cancelled));
        }
    }

    #[inline]
    pub(crate) fn set_error(self, code: i32) {
        if let Some(fields) = self.0 {
            fields.error.set(code);
        }
    }

    pub(crate) fn copy_from(self, other: StatusSlot) {
        if let Some(fields) = other.0 {
            self.set(fields.source.get(), fields.tag.get(), other.bytes());
            self.set_cancelled(other.is_cancelled());
            self.set_error(fields.error.get());
        }
    }

    pub(crate) fn bytes(self) -> usize {
        let join = |low: u32, high: u32| (high as usize >> 1) << 32 | low as usize;
        self.0.map_or(0, |fields| join(fields.bytes_low.get(), fields.bytes_high.get()))
    }

    pub(crate) fn is_cancelled(self) -> bool {
        self.0.is_some_and(|fields| fields.bytes_high.get() & 1 == 1)
    }

    /// Lends the status to a callback of the program, or a spare one if it is ignored.
    pub(crate) fn lend<T>(self, callback: impl FnOnce(usize) -> T) -> T {
        let mut spare = [0_i32; size_of::<Fields>() / size_of::<i32>()];
        callback(self.0.map_or(spare.as_mut_ptr() as usize, |fields| &raw const *fields as usize))
    }
}
