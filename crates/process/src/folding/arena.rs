//! Allocations that are folded from end to end.
//!
//! Their contents do not matter, so ranks can share even their addresses: each has its own
//! allocator over one folded arena. A thousand ranks then need the mappings, page tables and page
//! faults of one.

use std::io;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::PURPOSE;
use super::backing::{Backing, SMALLEST_BLOCK};
use crate::Error;
use crate::memory::{self, PAGE};
use crate::storage::PerRank;

/// The most that one rank can hold.
const LARGEST_ARENA: usize = 1 << 42;
/// The real memory is about this many times smaller than the most that a rank holds.
const FOLDS: usize = 256;
const ALIGNMENT: usize = 64;

pub(super) struct Arena {
    addresses: Range<usize>,
    /// How many bytes are folded so far.
    covered: usize,
    backing: Backing,
}

/// One rank's use of the arena, by offsets.
#[derive(Default)]
struct Heap {
    top: usize,
    sizes: FxHashMap<usize, usize>,
    free_by_size: FxHashMap<usize, Vec<usize>>,
}

static HEAPS: PerRank<Heap> = PerRank::new();

impl Arena {
    pub(super) fn new() -> Result<Self, Error> {
        let backing = Backing::new()?;
        let mut len = LARGEST_ARENA;
        loop {
            match memory::reserve_inaccessible(len, PURPOSE) {
                Ok(start) => {
                    return Ok(Self { addresses: start..start + len, covered: 0, backing });
                }
                // valgrind and `ulimit -v` allow far less.
                Err(_) if len > SMALLEST_BLOCK => len /= 4,
                Err(error) => return Err(error),
            }
        }
    }

    pub(super) fn addresses(&self) -> Range<usize> {
        self.addresses.clone()
    }

    pub(super) fn allocate(&mut self, bytes: usize) -> Result<usize, Error> {
        let size = size_class(bytes.min(2 * LARGEST_ARENA));
        HEAPS.with(|heap| {
            let offset = match heap.free_by_size.get_mut(&size).and_then(Vec::pop) {
                Some(offset) => offset,
                None => {
                    let offset = heap.top.next_multiple_of(size.next_power_of_two().min(PAGE));
                    self.cover(offset + size)?;
                    heap.top = offset + size;
                    offset
                }
            };
            heap.sizes.insert(offset, size);
            Ok(self.addresses.start + offset)
        })
    }

    fn cover(&mut self, bytes: usize) -> Result<(), Error> {
        if bytes > self.addresses.len() {
            let cause = io::ErrorKind::OutOfMemory.into();
            return Err(Error::AddressSpace { purpose: PURPOSE, bytes, cause });
        }
        if bytes > self.covered {
            let block = (bytes / FOLDS).next_power_of_two().max(SMALLEST_BLOCK);
            let (start, end) = (self.addresses.start, bytes.next_multiple_of(block));
            // SAFETY: these addresses of the arena have not been handed out.
            unsafe { self.backing.cover(start + self.covered..start + end, block) }?;
            self.covered = end;
        }
        Ok(())
    }

    /// Ignores an address that the rank got from another, as through `SMPI_SHARED_CALL`.
    pub(super) fn release(&mut self, address: usize) {
        let offset = address - self.addresses.start;
        HEAPS.with(|heap| {
            if let Some(size) = heap.sizes.remove(&offset) {
                heap.free_by_size.entry(size).or_default().push(offset);
            }
        });
    }
}

/// Rounds up to one of 32 sizes in each power of two, so that freed blocks are used again.
fn size_class(bytes: usize) -> usize {
    bytes.max(1).next_multiple_of((bytes.next_power_of_two() / 64).max(ALIGNMENT))
}
