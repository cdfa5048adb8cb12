//! The simulator's own allocator, which keeps its blocks out of valgrind's report of leaks.
//!
//! Hash tables point into the middle of their blocks, and valgrind calls those "possibly lost". So
//! under valgrind each block begins with a link in one list. Otherwise this is plain `malloc`.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::cpu::is_under_valgrind;
use crate::memory;
use crate::storage::lock;

/// To be made the `#[global_allocator]`.
pub struct Allocator;

struct Link {
    newer: *mut Link,
    older: *mut Link,
}

/// The address of the newest block.
static NEWEST: Mutex<usize> = Mutex::new(0);

/// The layout of a link followed by `layout`, and the offset of the latter.
fn with_link(layout: Layout) -> (Layout, usize) {
    Layout::new::<Link>().extend(layout).expect("no allocation is that large")
}

#[cold]
fn allocate_linked(layout: Layout) -> *mut u8 {
    let (whole, offset) = with_link(layout);
    // SAFETY: the new block has room for its link, and the list holds only live blocks.
    unsafe {
        let block = System.alloc_zeroed(whole).cast::<Link>();
        if block.is_null() {
            return ptr::null_mut();
        }
        let mut newest = lock(&NEWEST);
        let older = std::mem::replace(&mut *newest, block as usize) as *mut Link;
        block.write(Link { newer: ptr::null_mut(), older });
        if let Some(older) = older.as_mut() {
            older.newer = block;
        }
        block.cast::<u8>().add(offset)
    }
}

/// # Safety
/// `data` must come from [`allocate_linked`] with this layout.
#[cold]
unsafe fn free_linked(data: *mut u8, layout: Layout) {
    let (whole, offset) = with_link(layout);
    let mut newest = lock(&NEWEST);
    // SAFETY: the caller's promise, and the list holds only live blocks.
    unsafe {
        let Link { newer, older } = data.sub(offset).cast::<Link>().read();
        match newer.as_mut() {
            Some(newer) => newer.older = older,
            None => *newest = older as usize,
        }
        if let Some(older) = older.as_mut() {
            older.newer = newer;
        }
        System.dealloc(data.sub(offset), whole);
    }
}

/// Once the heap is abandoned, the next free address of the region that stands in for it.
static REFUGE: AtomicUsize = AtomicUsize::new(0);
static REFUGE_END: AtomicUsize = AtomicUsize::new(0);

/// From now on nothing is freed, and no block comes from `malloc`, which a crash may have left
/// damaged or locked.
pub fn abandon_heap() {
    const BYTES: usize = 16 << 30;
    if let Ok(start) = memory::reserve(BYTES, "the report of a crash") {
        REFUGE_END.store(start + BYTES, Relaxed);
        REFUGE.store(start, Relaxed);
    }
}

#[inline]
fn is_plain() -> bool {
    REFUGE.load(Relaxed) == 0 && !is_under_valgrind()
}

/// The block is zeroed.
#[cold]
fn allocate_specially(layout: Layout) -> *mut u8 {
    if REFUGE.load(Relaxed) == 0 {
        return allocate_linked(layout);
    }
    let start =
        REFUGE.fetch_add(layout.size() + layout.align(), Relaxed).next_multiple_of(layout.align());
    if start + layout.size() <= REFUGE_END.load(Relaxed) {
        start as *mut u8
    } else {
        ptr::null_mut()
    }
}

// SAFETY: a process is under valgrind from start to end or not at all, so each block goes back the
// way it came, or not at all.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        if is_plain() { unsafe { System.alloc(layout) } } else { allocate_specially(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        if is_plain() { unsafe { System.alloc_zeroed(layout) } } else { allocate_specially(layout) }
    }

    #[inline]
    unsafe fn dealloc(&self, data: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe {
            if is_plain() {
                System.dealloc(data, layout)
            } else if REFUGE.load(Relaxed) == 0 {
                free_linked(data, layout)
            }
        }
    }

    #[inline]
    unsafe fn realloc(&self, data: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promise.
        unsafe {
            if is_plain() {
                return System.realloc(data, layout, size);
            }
            let new = allocate_specially(Layout::from_size_align_unchecked(size, layout.align()));
            if !new.is_null() {
                new.copy_from_nonoverlapping(data, size.min(layout.size()));
                self.dealloc(data, layout);
            }
            new
        }
    }
}
