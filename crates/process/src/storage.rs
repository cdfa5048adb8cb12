//! The two kinds of static state in this crate.

use std::ops::Deref;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::ranks;

/// A static that only the thread which runs the ranks touches.
pub(crate) struct OneThread<T>(T);

// SAFETY: ranks and the scheduler share one thread, and `OneThread::new` binds its callers to it.
unsafe impl<T> Sync for OneThread<T> {}

impl<T> OneThread<T> {
    /// The value must not be reached from the threads that a program starts.
    pub(crate) const fn new(value: T) -> Self {
        Self(value)
    }
}

impl<T> Deref for OneThread<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// A value for each rank, made on first use. It never moves, and a rank's threads may reach it.
pub(crate) struct PerRank<T>(Mutex<Vec<Option<Box<T>>>>);

// SAFETY: access is under the lock. The raw pointers in the values are the program's own, which
// C lets any of its threads use.
unsafe impl<T> Sync for PerRank<T> {}

impl<T: Default> PerRank<T> {
    pub(crate) const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// Applies `action`, which must not call into the program, to the active rank's value.
    pub(crate) fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        let rank = ranks::active();
        let mut values = lock(&self.0);
        if values.len() <= rank {
            values.resize_with(rank + 1, || None);
        }
        action(values[rank].get_or_insert_default())
    }

    /// Like [`with`](Self::with), but does nothing for a rank that has no value yet.
    pub(crate) fn if_made<R>(&self, action: impl FnOnce(&mut T) -> R) -> Option<R> {
        lock(&self.0).get_mut(ranks::active())?.as_deref_mut().map(action)
    }
}

/// Locks a mutex. Panics abort the process, so none is ever poisoned.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
