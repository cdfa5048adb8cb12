//! The ranks' memory, as the MPI layer sees it.

use std::ops::Range;

use smpi_mpi::{AddressSpace, Folding};

use super::{RUNTIME, seats};

pub(super) struct Ranks;

// SAFETY: buffers come from the program's own calls. Those of a rank that is not running stay
// where they are, or in its saved globals, until the next switch.
unsafe impl AddressSpace for Ranks {
    fn locate(&self, rank: usize, address: usize, len: usize) -> *mut u8 {
        smpi_process::locate(rank, address, len).unwrap_or(address as *mut u8)
    }

    fn locate_together(&self, rank: usize, address: usize, len: usize) -> Option<*mut u8> {
        let in_place =
            || smpi_process::is_in_place(rank, address, len).then_some(address as *mut u8);
        smpi_process::locate(rank, address, len).or_else(in_place)
    }

    fn activate(&self, rank: usize) {
        RUNTIME.0.current.set(seats().get(rank));
        smpi_process::activate(rank);
    }

    fn folding(&self, address: usize, len: usize) -> Folding {
        if !smpi_process::folding::may_be_folded(address) {
            return Folding::None;
        }
        match smpi_process::folded_ranges(address, len).as_slice() {
            [] => Folding::None,
            [only] if only.len() == len => Folding::Whole,
            _ => Folding::Part,
        }
    }

    fn folded_ranges(&self, address: usize, len: usize) -> Vec<Range<usize>> {
        smpi_process::folded_ranges(address, len).into_vec()
    }
}
