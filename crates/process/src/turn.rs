//! Lets the threads of a rank into the simulator one at a time, in the order they come.
//!
//! A plain lock would not do: a main thread that polls MPI would keep the others out for ever.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Duration;
use std::{hint, thread};

use crate::cpu;
use crate::storage::PerRank;

const NOBODY: usize = 0;
/// Most turns are over within this many checks.
const SPINS: usize = 200;

#[derive(Default)]
struct Queue {
    next_ticket: AtomicUsize,
    served_ticket: AtomicUsize,
    /// The thread whose turn it is.
    owner: AtomicUsize,
}

/// Whether any rank has started a thread.
static IS_NEEDED: AtomicBool = AtomicBool::new(false);
static QUEUES: PerRank<Option<&'static Queue>> = PerRank::new();

pub(crate) fn enable() {
    IS_NEEDED.store(true, Relaxed);
}

/// The right to use the simulator's state, until it is dropped.
#[must_use]
pub struct Turn(Option<&'static Queue>);

/// Waits until no other thread of the active rank has a [`Turn`]. A thread may take several.
///
/// It may be kept while the rank is suspended: the other ranks' threads have turns of their own.
#[inline]
pub fn take_turn() -> Turn {
    Turn(if IS_NEEDED.load(Relaxed) { wait() } else { None })
}

#[cold]
fn wait() -> Option<&'static Queue> {
    let queue = QUEUES.with(|queue| *queue.get_or_insert_with(|| Box::leak(Box::default())));
    if queue.owner.load(Relaxed) == cpu::thread_pointer() {
        return None;
    }
    let ticket = queue.next_ticket.fetch_add(1, Relaxed);
    for check in (0..).take_while(|_| queue.served_ticket.load(Acquire) != ticket) {
        if check < SPINS { hint::spin_loop() } else { thread::sleep(Duration::from_micros(20)) }
    }
    queue.owner.store(cpu::thread_pointer(), Relaxed);
    Some(queue)
}

impl Drop for Turn {
    #[inline]
    fn drop(&mut self) {
        if let Some(queue) = self.0 {
            queue.owner.store(NOBODY, Relaxed);
            queue.served_ticket.fetch_add(1, Release);
        }
    }
}
