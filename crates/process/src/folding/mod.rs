//! Shared allocations: memory that holds nothing dependable, and so can take next to no room.
//!
//! A rank's threads may call anything here.

mod arena;
mod backing;
mod separate;

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use smallvec::{SmallVec, smallvec};

use self::arena::Arena;
use self::separate::Separate;
use crate::Error;
use crate::memory::PAGE;
use crate::storage::lock;

const PURPOSE: &str = "a shared allocation";

static ARENA: Mutex<Option<Arena>> = Mutex::new(None);
static SEPARATE: Mutex<Option<Separate>> = Mutex::new(None);

/// Copies of what the locks guard, since every message and every `free` asks.
static ARENA_START: AtomicUsize = AtomicUsize::new(0);
static ARENA_LEN: AtomicUsize = AtomicUsize::new(0);
static HAS_SEPARATE: AtomicBool = AtomicBool::new(false);

#[inline]
fn is_in_arena(address: usize) -> bool {
    address.wrapping_sub(ARENA_START.load(Relaxed)) < ARENA_LEN.load(Relaxed)
}

fn with_separate<R>(action: impl FnOnce(&mut Separate) -> R) -> R {
    HAS_SEPARATE.store(true, Relaxed);
    action(lock(&SEPARATE).get_or_insert_default())
}

/// Allocates `size` bytes for the active rank, all of them folded.
pub fn allocate(size: usize) -> Result<*mut u8, Error> {
    let mut arena = lock(&ARENA);
    if arena.is_none() {
        let addresses = arena.insert(Arena::new()?).addresses();
        ARENA_START.store(addresses.start, Relaxed);
        ARENA_LEN.store(addresses.len(), Relaxed);
    }
    arena.as_mut().expect("just made").allocate(size).map(|address| address as *mut u8)
}

/// Allocates `size` bytes that are private but for the `folded` offsets, which must be ascending
/// and within the size.
pub fn allocate_partial(size: usize, folded: Vec<Range<usize>>) -> Result<*mut u8, Error> {
    if folded.first() == Some(&(0..size)) {
        return allocate(size);
    }
    with_separate(|separate| separate.partial(size, folded)).map(|address| address as *mut u8)
}

/// Allocates `size` bytes of the one real piece of memory that all ranks share for `site`.
pub fn allocate_at(site: &[u8], size: usize) -> Result<*mut u8, Error> {
    with_separate(|separate| separate.view(site, size)).map(|address| address as *mut u8)
}

/// Whether a pointer that the program frees is a shared allocation.
#[inline]
pub(crate) fn is_shared(address: usize) -> bool {
    is_in_arena(address)
        || address.is_multiple_of(PAGE)
            && HAS_SEPARATE.load(Relaxed)
            && with_separate(|separate| separate.starts_at(address))
}

/// Ends the active rank's use of the shared allocation at `address`.
pub(crate) fn release(address: usize) {
    if is_in_arena(address) {
        lock(&ARENA).iter_mut().for_each(|arena| arena.release(address));
    } else {
        with_separate(|separate| separate.release(address));
    }
}

/// The parts of the `len` bytes at `address` that are folded, as ascending offsets from `address`.
#[inline]
pub fn folded_ranges(address: usize, len: usize) -> SmallVec<[Range<usize>; 1]> {
    if is_in_arena(address) {
        smallvec![0..len; 1]
    } else if HAS_SEPARATE.load(Relaxed) {
        with_separate(|separate| separate.folded_ranges(address, len))
    } else {
        SmallVec::new()
    }
}

/// A quick test that rules out most buffers.
#[inline]
pub fn may_be_folded(address: usize) -> bool {
    is_in_arena(address) || HAS_SEPARATE.load(Relaxed)
}

#[cfg(test)]
mod tests {
    use super::*;

    const MIB: usize = 1 << 20;

    #[test]
    fn whole_allocations_are_distinct_writable_and_reused() {
        let [first, second] = [3 * MIB, 100].map(|size| allocate(size).unwrap() as usize);
        assert!(first + 3 * MIB <= second || second + 100 <= first);
        // SAFETY: within the allocation.
        unsafe { (first as *mut u8).write_bytes(1, 3 * MIB) };
        assert_eq!(folded_ranges(first + 5, 10).first(), Some(&(0..10)));
        release(first);
        assert_eq!(allocate(3 * MIB).unwrap() as usize, first);
    }

    #[test]
    fn partial_allocations_keep_every_private_byte() {
        let size = 8 * MIB;
        let data = allocate_partial(size, vec![100..3 * MIB + 7, 4 * MIB - 9..size - 50]).unwrap();
        // SAFETY: the allocation has that size.
        let bytes = unsafe { std::slice::from_raw_parts_mut(data, size) };
        bytes.iter_mut().enumerate().step_by(7).for_each(|(at, byte)| *byte = (at % 251) as u8);
        let private = (0..100).chain(3 * MIB + 7..4 * MIB - 9).chain(size - 50..size);
        assert!(private.filter(|at| at % 7 == 0).all(|at| bytes[at] == (at % 251) as u8));
        let from_the_middle = folded_ranges(data as usize + 3 * MIB, 2 * MIB);
        assert_eq!(from_the_middle[..], [0..7, MIB - 9..2 * MIB]);
        release(data as usize);
        assert!(!is_shared(data as usize));
    }

    #[test]
    fn one_site_is_one_piece_of_memory() {
        let [a, b, other] =
            [b"a.c:1", b"a.c:1", b"a.c:2"].map(|site| allocate_at(site, MIB).unwrap());
        assert_ne!(a, b);
        // SAFETY: within the allocations.
        unsafe {
            a.add(5000).write_volatile(7);
            assert_eq!([b, other].map(|data| data.add(5000).read_volatile()), [7, 0]);
        }
    }
}
