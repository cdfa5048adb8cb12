//! The simulator's own allocator.
//!
//! mimalloc packs the state of the ranks into huge pages, away from the program's heap, which a
//! crash may leave damaged or locked. A tool that looks for leaks must see every block, and gets plain `malloc`. Hash tables
//! point into the middle of their blocks, which valgrind calls "possibly lost", so under valgrind
//! each block also begins with a link in one list.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;
use std::sync::{LazyLock, Mutex};

use mimalloc::MiMalloc;

use crate::storage::lock;
use crate::{cpu, tools};

/// To be made the `#[global_allocator]`.
pub struct Allocator;

enum Heap {
    Own,
    Sanitized,
    Linked,
}

unsafe extern "C" {
    /// Does nothing the second time.
    safe fn mi_process_init();
}

static HEAP: LazyLock<Heap> = LazyLock::new(|| match cpu::is_under_valgrind() {
    true => {
        // mimalloc's constructor is yet to come, and reads past what it has filled of a buffer.
        cpu::unreported(|| mi_process_init());
        Heap::Linked
    }
    false if tools::has_sanitizer() => Heap::Sanitized,
    false => Heap::Own,
});

/// A huge block may be the program's own wish, which its caller can turn down.
#[inline]
fn granted(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() && size < 1 << 30 { give_up() } else { block }
}

#[cold]
fn give_up() -> ! {
    eprintln!(
        "error: out of memory: the system refuses the simulator any more\n\
         Use fewer ranks or fewer messages in flight, or lift `ulimit -v`."
    );
    // SAFETY: has no preconditions. Exit handlers would need memory.
    unsafe { libc::_exit(1) }
}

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

// SAFETY: the heap is chosen once, so each block goes back the way it came.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        unsafe {
            match *HEAP {
                Heap::Own => granted(MiMalloc.alloc(layout), layout.size()),
                Heap::Sanitized => System.alloc(layout),
                Heap::Linked => allocate_linked(layout),
            }
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        unsafe {
            match *HEAP {
                Heap::Own => granted(MiMalloc.alloc_zeroed(layout), layout.size()),
                Heap::Sanitized => System.alloc_zeroed(layout),
                Heap::Linked => allocate_linked(layout),
            }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, data: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe {
            match *HEAP {
                Heap::Own => MiMalloc.dealloc(data, layout),
                Heap::Sanitized => System.dealloc(data, layout),
                Heap::Linked => free_linked(data, layout),
            }
        }
    }

    #[inline]
    unsafe fn realloc(&self, data: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promise.
        unsafe {
            match *HEAP {
                Heap::Own => granted(MiMalloc.realloc(data, layout, size), size),
                Heap::Sanitized => System.realloc(data, layout, size),
                Heap::Linked => {
                    let new =
                        allocate_linked(Layout::from_size_align_unchecked(size, layout.align()));
                    if !new.is_null() {
                        new.copy_from_nonoverlapping(data, size.min(layout.size()));
                        free_linked(data, layout);
                    }
                    new
                }
            }
        }
    }
}
