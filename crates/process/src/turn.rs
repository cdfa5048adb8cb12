//! Lets the threads of a rank into the simulator one at a time.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::thread;
use std::time::Duration;

use crate::cpu;
use crate::storage::PerRank;

const NOBODY: usize = 0;

/// Whether any rank has started a thread.
static IS_NEEDED: AtomicBool = AtomicBool::new(false);
/// The thread whose turn it is.
static OWNERS: PerRank<Option<&'static AtomicUsize>> = PerRank::new();

pub(crate) fn enable() {
    IS_NEEDED.store(true, Relaxed);
}

/// The right to use the simulator's state, until it is dropped.
#[must_use]
pub struct Turn(Option<&'static AtomicUsize>);

/// Waits until no other thread of the active rank has a [`Turn`]. A thread may take several.
///
/// It may be kept while the rank is suspended: the other ranks' threads have turns of their own.
#[inline]
pub fn take_turn() -> Turn {
    Turn(if IS_NEEDED.load(Relaxed) { wait() } else { None })
}

#[cold]
fn wait() -> Option<&'static AtomicUsize> {
    let owner = OWNERS.with(|owner| *owner.get_or_insert_with(|| Box::leak(Box::default())));
    let this = cpu::thread_pointer();
    loop {
        match owner.compare_exchange(NOBODY, this, Acquire, Relaxed) {
            Ok(_) => return Some(owner),
            Err(other) if other == this => return None,
            Err(_) => thread::sleep(Duration::from_micros(20)),
        }
    }
}

impl Drop for Turn {
    #[inline]
    fn drop(&mut self) {
        if let Some(owner) = self.0 {
            owner.store(NOBODY, Release);
        }
    }
}
