//! The allocator, which must know of shared allocations.
//!
//! `free` and `realloc` always do. `malloc` and its kin are left alone until somebody asks to see
//! the large allocations.

use std::ffi::{c_int, c_void};
use std::ptr;
use std::sync::OnceLock;

use crate::memory::PAGE;
use crate::{Replacement, folding, loader};

/// What is to happen when the program allocates much. A rank's threads may call the functions.
pub struct LargeAllocations {
    /// Smaller allocations are none of our business.
    pub smallest: usize,
    /// Gives a shared allocation in place of plain memory, or declines.
    pub fold: fn(size: usize) -> Option<*mut u8>,
    /// Told of each large allocation that stays plain.
    pub allocated: fn(address: usize, size: usize),
    /// Told of the end of every plain allocation.
    pub freed: fn(address: usize),
}

static LARGE: OnceLock<LargeAllocations> = OnceLock::new();

/// Intercepts `malloc`, C++'s `new` and Fortran's `allocate`. Call it before [`start`](crate::start).
pub fn intercept_allocations(large: LargeAllocations) {
    LARGE.get_or_init(|| large);
    loader::redirect_own_code(
        crate::replacements![malloc, calloc, aligned_alloc, memalign => aligned_alloc, posix_memalign, realloc => realloc_or_fold],
    );
}

fn allocate(size: usize, alignment: usize, plain: impl FnOnce() -> *mut c_void) -> *mut c_void {
    let Some(large) = LARGE.get().filter(|large| size >= large.smallest) else { return plain() };
    // Shared allocations are aligned to their size, up to a page.
    if alignment <= size.min(PAGE)
        && let Some(folded) = (large.fold)(size)
    {
        return folded.cast();
    }
    let address = plain();
    if !address.is_null() {
        (large.allocated)(address as usize, size);
    }
    address
}

extern "C" fn malloc(size: usize) -> *mut c_void {
    // SAFETY: the program's own call, passed on.
    allocate(size, 1, || unsafe { libc::malloc(size) })
}

extern "C" fn calloc(count: usize, size: usize) -> *mut c_void {
    // SAFETY: the program's own call, passed on.
    allocate(count.checked_mul(size).unwrap_or(0), 1, || unsafe { libc::calloc(count, size) })
}

extern "C" fn aligned_alloc(alignment: usize, size: usize) -> *mut c_void {
    // SAFETY: the program's own call, passed on.
    allocate(size, alignment, || unsafe { libc::aligned_alloc(alignment, size) })
}

extern "C" fn posix_memalign(result: &mut *mut c_void, alignment: usize, size: usize) -> c_int {
    let mut status = 0;
    let address = allocate(size, alignment, || {
        let mut address = ptr::null_mut();
        // SAFETY: the program's own call, passed on.
        status = unsafe { libc::posix_memalign(&mut address, alignment, size) };
        address
    });
    if status == 0 {
        *result = address;
    }
    status
}

fn forget(address: *mut c_void) {
    if let Some(large) = LARGE.get() {
        (large.freed)(address as usize);
    }
}

/// Frees memory of either kind.
///
/// # Safety
/// As for C's `free`.
pub unsafe extern "C" fn free(address: *mut c_void) {
    if folding::is_shared(address as usize) {
        return folding::release(address as usize);
    }
    forget(address);
    // SAFETY: the caller's promise.
    unsafe { libc::free(address) }
}

/// Plain memory stays plain. A shared allocation, even a partial one, becomes folded throughout.
///
/// # Safety
/// As for C's `realloc`.
pub unsafe extern "C" fn realloc(old: *mut c_void, size: usize) -> *mut c_void {
    if folding::is_shared(old as usize) {
        folding::release(old as usize);
        return folding::allocate(size).unwrap_or_else(|error| error.end_run()).cast();
    }
    forget(old);
    // SAFETY: the program's own call, passed on.
    unsafe { libc::realloc(old, size) }
}

/// Chooses the kind of the memory anew, by its size.
unsafe extern "C" fn realloc_or_fold(old: *mut c_void, size: usize) -> *mut c_void {
    let was_folded = folding::is_shared(old as usize);
    // SAFETY: the program vouches for its pointer, which is freed once either way.
    unsafe {
        let new =
            allocate(size, 1, || if was_folded { libc::malloc(size) } else { realloc(old, size) });
        if was_folded || folding::is_shared(new as usize) {
            free(old);
        }
        new
    }
}

pub(super) const REPLACEMENTS: &[Replacement] = crate::replacements![free, realloc];
