//! Brings the stacks of the ranks that run next into the cache. Among thousands of ranks, each
//! stack has left it, and the page tables too, by the time that its turn comes again.

use smpi_mpi::{World, prefetch};

use super::Seat;

/// The frames of a blocked call: their cache lines, and the bytes that lie below its step.
const LINES: usize = 20;
const BELOW_STEP: usize = 192;
/// The processor walks the page tables for this many stacks in about the time that one takes.
const BATCH: usize = 8;

#[derive(Default)]
pub(super) struct Lookahead {
    turns: usize,
}

impl Lookahead {
    #[inline]
    pub(super) fn fetch(&mut self, world: &World, seats: &[Seat]) {
        let frames = |ahead| {
            let step = seats[world.upcoming_rank(ahead)?].blocked_call.get()?;
            Some(step.addr().get() - BELOW_STEP)
        };
        let Some(next) = frames(0) else { return };
        prefetch::<LINES>(next);
        self.turns += 1;
        if self.turns.is_multiple_of(BATCH) {
            for lowest in (2..2 + BATCH).map_while(frames) {
                prefetch::<1>(lowest);
                prefetch::<1>(lowest + 64 * (LINES - 1));
            }
        }
    }
}
