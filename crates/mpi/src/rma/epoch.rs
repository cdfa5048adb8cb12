//! Which one-sided calls a rank may make on a window, given those it has made (MPI 4.0, 12.5).

use std::collections::BTreeMap;

use super::locks::LockKind;
use crate::{Error, ErrorClass, Group, Result};

/// A lock as its holder sees it: `None` if `MPI_MODE_NOCHECK` made taking it needless.
pub(super) type Held = Option<LockKind>;

#[derive(Default)]
pub(super) struct Epochs {
    access: Access,
    /// The ranks that `MPI_Win_post` has let in.
    exposure: Option<Group>,
}

#[derive(Default)]
enum Access {
    #[default]
    Closed,
    /// A fence opens an epoch only if one-sided calls follow it.
    Fenced {
        used: bool,
    },
    /// The ranks that `MPI_Win_start` named, as ranks of the window.
    Started(Group),
    Locked(BTreeMap<usize, Held>),
    LockedAll(Held),
}

impl Epochs {
    /// Checks and records a put, get or accumulate.
    pub(super) fn access(&mut self, target: Option<usize>) -> Result<()> {
        match (&mut self.access, target) {
            (Access::Fenced { used }, _) => *used = true,
            (Access::Closed, _) => {
                return Err(misuse("no access epoch is open on this window").with_hint(
                    "put one-sided calls between two MPI_Win_fence, between MPI_Win_lock and \
                     MPI_Win_unlock, or between MPI_Win_start and MPI_Win_complete",
                ));
            }
            (Access::Started(targets), Some(target)) if !targets.contains(target) => {
                return Err(misuse(format!(
                    "the access epoch does not cover rank {target}, which was not in the group \
                     given to MPI_Win_start"
                )));
            }
            (Access::Locked(_), Some(_)) => self.check_passive(target)?,
            _ => {}
        }
        Ok(())
    }

    /// Checks that the target is locked, or for `None` that any is.
    pub(super) fn check_passive(&self, target: Option<usize>) -> Result<()> {
        match (&self.access, target) {
            (Access::Locked(held), Some(target)) if !held.contains_key(&target) => {
                Err(not_locked(target))
            }
            (Access::Locked(_) | Access::LockedAll(_), _) => Ok(()),
            _ => Err(misuse("no passive-target epoch is open on this window")
                .with_hint("call MPI_Win_lock or MPI_Win_lock_all first")),
        }
    }

    pub(super) fn fence(&mut self, no_precede: bool, no_succeed: bool) -> Result<()> {
        match self.access {
            Access::Fenced { used: true } if no_precede => {
                return Err(misuse(
                    "MPI_MODE_NOPRECEDE promises that this fence ends no epoch, but one-sided \
                     calls were made since the last one",
                ));
            }
            Access::Fenced { .. } => self.check_unexposed()?,
            _ => self.check_closed()?,
        }
        self.access = if no_succeed { Access::Closed } else { Access::Fenced { used: false } };
        Ok(())
    }

    pub(super) fn is_fenced(&self) -> bool {
        matches!(self.access, Access::Fenced { .. })
    }

    pub(super) fn start(&mut self, targets: Group) -> Result<()> {
        self.open(Access::Started(targets))
    }

    pub(super) fn complete(&mut self) -> Result<Group> {
        let Access::Started(targets) = &self.access else {
            return Err(misuse("there is no epoch to complete: MPI_Win_start was not called"));
        };
        let targets = targets.clone();
        self.access = Access::Closed;
        Ok(targets)
    }

    pub(super) fn post(&mut self, origins: Group) -> Result<()> {
        self.check_unexposed()?;
        self.exposure = Some(origins);
        Ok(())
    }

    pub(super) fn origins(&self) -> Result<Group> {
        let origins = self.exposure.clone();
        origins.ok_or_else(|| misuse("there is no epoch to wait for: MPI_Win_post was not called"))
    }

    pub(super) fn end_exposure(&mut self) {
        self.exposure = None;
    }

    pub(super) fn lock(&mut self, target: usize, lock: Held) -> Result<()> {
        let Access::Locked(held) = &mut self.access else {
            return self.open(Access::Locked([(target, lock)].into()));
        };
        if held.contains_key(&target) {
            return Err(misuse(format!("an epoch is already open: rank {target} is locked twice"))
                .with_hint("locks do not nest; call MPI_Win_unlock first"));
        }
        held.insert(target, lock);
        Ok(())
    }

    pub(super) fn unlock(&mut self, target: usize) -> Result<Held> {
        let Access::Locked(held) = &mut self.access else { return Err(not_locked(target)) };
        let lock = held.remove(&target).ok_or_else(|| not_locked(target))?;
        if held.is_empty() {
            self.access = Access::Closed;
        }
        Ok(lock)
    }

    pub(super) fn lock_all(&mut self, lock: Held) -> Result<()> {
        self.open(Access::LockedAll(lock))
    }

    pub(super) fn unlock_all(&mut self) -> Result<Held> {
        let Access::LockedAll(lock) = self.access else {
            return Err(misuse("there is no epoch to end: MPI_Win_lock_all was not called"));
        };
        self.access = Access::Closed;
        Ok(lock)
    }

    pub(super) fn check_closed(&self) -> Result<()> {
        self.check_no_access()?;
        self.check_unexposed()
    }

    fn open(&mut self, access: Access) -> Result<()> {
        self.check_no_access()?;
        self.access = access;
        Ok(())
    }

    fn check_no_access(&self) -> Result<()> {
        match self.access {
            Access::Closed | Access::Fenced { used: false } => Ok(()),
            Access::Fenced { used: true } => Err(still_open("MPI_Win_fence", "another fence")),
            Access::Started(_) => Err(still_open("MPI_Win_start", "MPI_Win_complete")),
            Access::Locked(_) => Err(still_open("MPI_Win_lock", "MPI_Win_unlock")),
            Access::LockedAll(_) => Err(still_open("MPI_Win_lock_all", "MPI_Win_unlock_all")),
        }
    }

    fn check_unexposed(&self) -> Result<()> {
        self.exposure.as_ref().map_or(Ok(()), |_| Err(still_open("MPI_Win_post", "MPI_Win_wait")))
    }
}

fn misuse(message: impl Into<String>) -> Error {
    Error::new(ErrorClass::RmaSync, message)
}

fn still_open(opener: &str, closer: &str) -> Error {
    misuse(format!("the epoch that {opener} opened on this window is still open"))
        .with_hint(format!("end it with {closer} first"))
}

fn not_locked(target: usize) -> Error {
    misuse(format!("no epoch of MPI_Win_lock is open on rank {target}"))
        .with_hint("a lock covers only the rank that it names")
}
