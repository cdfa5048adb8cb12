//! Pages, mappings, and the kernel's limits on them.
//!
//! Addresses are plain integers here: the memory behind them is the program's, not Rust's.

use std::ffi::c_int;
use std::ops::Range;
use std::sync::LazyLock;
use std::{fs, io, ptr, slice};

use crate::Error;

pub(crate) const PAGE: usize = 4096;
pub(crate) const READ_WRITE: c_int = libc::PROT_READ | libc::PROT_WRITE;

pub(crate) fn page_floor(address: usize) -> usize {
    address & !(PAGE - 1)
}

pub(crate) fn page_ceil(address: usize) -> usize {
    address.next_multiple_of(PAGE)
}

/// Maps `bytes` of zeroes that take memory only once they are touched.
pub(crate) fn reserve(bytes: usize, purpose: &'static str) -> Result<usize, Error> {
    map_anonymous(bytes, READ_WRITE, purpose)
}

/// Sets addresses aside for later mappings.
pub(crate) fn reserve_inaccessible(bytes: usize, purpose: &'static str) -> Result<usize, Error> {
    map_anonymous(bytes, libc::PROT_NONE, purpose)
}

fn map_anonymous(bytes: usize, protection: c_int, purpose: &'static str) -> Result<usize, Error> {
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    // SAFETY: a mapping at an address of the kernel's choice disturbs nothing.
    let address = unsafe { libc::mmap(ptr::null_mut(), bytes, protection, flags, -1, 0) };
    if address == libc::MAP_FAILED { Err(shortage(bytes, purpose)) } else { Ok(address as usize) }
}

/// Gives whole pages back.
///
/// # Safety
/// Nothing may use them any more.
pub(crate) unsafe fn release(pages: Range<usize>) {
    // SAFETY: the caller's promise.
    unsafe { libc::munmap(pages.start as _, pages.len()) };
}

/// Changes what may be done with whole pages, and tells whether the kernel agreed.
///
/// # Safety
/// Nothing may need an access that this takes away.
pub(crate) unsafe fn protect(pages: Range<usize>, protection: c_int) -> bool {
    // SAFETY: the caller's promise.
    unsafe { libc::mprotect(pages.start as _, pages.len(), protection) == 0 }
}

/// Moves pages with their page tables, and leaves zeroes behind. False if the kernel refuses.
///
/// # Safety
/// `from` must lie in one private anonymous mapping, and what is at `to` is lost.
pub(crate) unsafe fn move_pages(from: usize, to: usize, bytes: usize) -> bool {
    let flags = libc::MREMAP_MAYMOVE | libc::MREMAP_FIXED | libc::MREMAP_DONTUNMAP;
    // SAFETY: the caller's promise.
    unsafe { libc::mremap(from as _, bytes, bytes, flags, to) != libc::MAP_FAILED }
}

/// Whether [`move_pages`] works: not before Linux 5.7, nor under valgrind.
pub(crate) static CAN_MOVE_PAGES: LazyLock<bool> = LazyLock::new(|| {
    reserve(2 * PAGE, "a probe").is_ok_and(|probe| {
        // SAFETY: both pages are ours, and nothing else knows them.
        unsafe {
            let moved = move_pages(probe, probe + PAGE, PAGE);
            release(probe..probe + 2 * PAGE);
            moved
        }
    })
});

/// # Safety
/// The range must be readable, and unchanged while the slice is in use.
pub(crate) unsafe fn bytes_at<'a>(range: Range<usize>) -> &'a [u8] {
    // SAFETY: the caller's promise.
    unsafe { slice::from_raw_parts(range.start as *const u8, range.len()) }
}

/// Copies bytes, unseen by sanitizers: they would object to the gaps they keep between globals.
///
/// # Safety
/// As for [`ptr::copy_nonoverlapping`].
#[inline]
pub(crate) unsafe fn copy(from: usize, to: usize, bytes: usize) {
    const WORD: usize = size_of::<u128>();
    // SAFETY: every access is within the two ranges, which the caller vouches for.
    unsafe {
        if (WORD..=4 * WORD).contains(&bytes) {
            // Four overlapping moves beat a call, and most C programs have no more globals.
            let last = bytes - WORD;
            for offset in [0, last.min(WORD), last.min(2 * WORD), last] {
                let word = ((from + offset) as *const u128).read_unaligned();
                ((to + offset) as *mut u128).write_unaligned(word);
            }
        } else {
            (*PLAIN_MEMCPY)(to, from, bytes);
        }
    }
}

/// The C library's own `memcpy`, whoever else defines one.
static PLAIN_MEMCPY: LazyLock<unsafe extern "C" fn(usize, usize, usize)> = LazyLock::new(|| {
    // SAFETY: every glibc for x86-64 since 2011 has this version, with this signature.
    unsafe {
        let function = libc::dlvsym(libc::RTLD_NEXT, c"memcpy".as_ptr(), c"GLIBC_2.14".as_ptr());
        std::mem::transmute(function)
    }
});

/// How many mappings a process may have.
pub(crate) static MAPPING_LIMIT: LazyLock<usize> = LazyLock::new(|| {
    let text = fs::read_to_string("/proc/sys/vm/max_map_count").unwrap_or_default();
    text.trim().parse().unwrap_or(65530)
});

/// Explains why the last call that maps memory failed.
#[cold]
pub(crate) fn shortage(bytes: usize, purpose: &'static str) -> Error {
    let cause = io::Error::last_os_error();
    let limit = *MAPPING_LIMIT;
    if mappings_in_use() + 16 >= limit {
        Error::Mappings { purpose, limit }
    } else {
        Error::AddressSpace { purpose, bytes, cause }
    }
}

/// Counts without a large buffer, which would itself need a mapping.
fn mappings_in_use() -> usize {
    use io::BufRead;
    fs::File::open("/proc/self/maps").map_or(0, |maps| io::BufReader::new(maps).lines().count())
}
