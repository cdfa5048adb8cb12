//! Brings the stacks of the ranks that run next into the cache. Among thousands of ranks, each
//! stack has left it, and the page tables too, by the time that its turn comes again.

use smpi_mpi::{World, prefetch};

use super::Seat;

/// The frames of a blocked call: their cache lines, and the bytes that lie below its step.
const LINES: usize = 21;
const BELOW_STEP: usize = 256;
/// The processor walks the page tables for this many stacks in about the time that one takes.
const BATCH: usize = 16;

#[derive(Default)]
pub(super) struct Lookahead {
    turns: usize,
}

impl Lookahead {
    #[inline]
    pub(super) fn fetch(&mut self, world: &World, seats: &[Seat]) {
        let frames = |ahead| {
            let rank = world.upcoming_rank(ahead)?;
            let step = seats[rank].blocked_call.get()?;
            Some((step.addr().get() - BELOW_STEP, smpi_process::stack_link(rank)))
        };
        let Some((next, link)) = frames(0) else { return };
        prefetch::<LINES>(next);
        prefetch::<1>(link);
        self.turns += 1;
        if self.turns.is_multiple_of(BATCH) {
            // Walks overlap only if nothing comes between their prefetches.
            let mut batch = [(next, link); BATCH];
            for (entry, found) in batch.iter_mut().zip((2..).map_while(frames)) {
                *entry = found;
            }
            let batch = std::hint::black_box(&batch);
            batch.iter().for_each(|&(lowest, _)| prefetch::<1>(lowest));
            batch.iter().for_each(|&(_, link)| prefetch::<1>(link));
        }
    }
}
