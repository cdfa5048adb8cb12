//! Opening and closing epochs (MPI 4.0, section 12.5). `MPI_PROC_NULL` needs no lock.

use smpi_mpi::rma::{LockKind, Window};
use smpi_mpi::{ErrorClass, Group, Result};

use super::member;
use crate::abi;
use crate::adapter::Arg;
use crate::runtime::block_on;

/// The `MPI_MODE_` flags of a call.
struct Assertions(i32);

impl Assertions {
    fn of(assert: Arg) -> Result<Self> {
        const ALL: i32 = abi::MODE_NOCHECK
            | abi::MODE_NOSTORE
            | abi::MODE_NOPUT
            | abi::MODE_NOPRECEDE
            | abi::MODE_NOSUCCEED;
        match assert.int()? {
            flags if flags & !ALL == 0 => Ok(Self(flags)),
            _ => Err(assert.error(ErrorClass::Assert, "it must be 0 or MPI_MODE_NO… flags")),
        }
    }

    fn has(&self, flag: i32) -> bool {
        self.0 & flag != 0
    }
}

pub(crate) fn win_fence(assert: Arg, window: &Window) -> Result<()> {
    let assertions = Assertions::of(assert)?;
    block_on(window.fence(assertions.has(abi::MODE_NOPRECEDE), assertions.has(abi::MODE_NOSUCCEED)))
}

pub(crate) fn win_post(origins: &Group, assert: Arg, window: &Window) -> Result<()> {
    Assertions::of(assert)?;
    block_on(window.post(origins))
}

pub(crate) fn win_start(targets: &Group, assert: Arg, window: &Window) -> Result<()> {
    Assertions::of(assert)?;
    block_on(window.start(targets))
}

pub(crate) fn win_complete(window: &Window) -> Result<()> {
    block_on(window.complete())
}

pub(crate) fn win_wait(window: &Window) -> Result<()> {
    block_on(window.wait())
}

pub(crate) fn win_test(window: &Window) -> Result<bool> {
    block_on(window.test())
}

pub(crate) fn win_lock(kind: Arg, rank: Option<usize>, assert: Arg, window: &Window) -> Result<()> {
    let kind = match kind.int()? {
        abi::LOCK_SHARED => LockKind::Shared,
        abi::LOCK_EXCLUSIVE => LockKind::Exclusive,
        _ => {
            return Err(kind
                .error(ErrorClass::Locktype, "it must be MPI_LOCK_SHARED or MPI_LOCK_EXCLUSIVE"));
        }
    };
    let no_check = Assertions::of(assert)?.has(abi::MODE_NOCHECK);
    member(rank, window)?.map_or(Ok(()), |rank| block_on(window.lock(rank, kind, no_check)))
}

pub(crate) fn win_unlock(rank: Option<usize>, window: &Window) -> Result<()> {
    member(rank, window)?.map_or(Ok(()), |rank| block_on(window.unlock(rank)))
}

pub(crate) fn win_lock_all(assert: Arg, window: &Window) -> Result<()> {
    block_on(window.lock_all(Assertions::of(assert)?.has(abi::MODE_NOCHECK)))
}

pub(crate) fn win_unlock_all(window: &Window) -> Result<()> {
    block_on(window.unlock_all())
}

pub(crate) fn win_flush(rank: Option<usize>, window: &Window) -> Result<()> {
    member(rank, window)?.map_or(Ok(()), |rank| block_on(window.flush(Some(rank))))
}

pub(crate) fn win_flush_all(window: &Window) -> Result<()> {
    block_on(window.flush(None))
}

pub(crate) fn win_flush_local(rank: Option<usize>, window: &Window) -> Result<()> {
    member(rank, window)?.map_or(Ok(()), |rank| block_on(window.flush_local(Some(rank))))
}

pub(crate) fn win_flush_local_all(window: &Window) -> Result<()> {
    block_on(window.flush_local(None))
}

pub(crate) fn win_sync(window: &Window) -> Result<()> {
    block_on(window.sync());
    Ok(())
}
