//! The ranks' stacks: one region, cut into equal slots.
//!
//! ```text
//! low   | guard | stack of rank 0 <- | guard | stack of rank 1 <- | ...   high
//! ```
//! A mapping for each stack would stop near 32,000 ranks, so guards are markers in the page tables
//! (Linux 6.13). Older kernels get `mprotect` guards while mappings last, and canaries after that.

use std::ffi::c_int;
use std::mem;
use std::ops::Range;
use std::sync::OnceLock;

use corosensei::stack::valgrind::ValgrindStackRegistration;
use corosensei::stack::{self, StackPointer};

use crate::Error;
use crate::memory::{self, MAPPING_LIMIT, PAGE};

const MADV_GUARD_INSTALL: c_int = 102;
const GUARD: usize = 16 * PAGE;
const CANARY: u64 = 0x5afe_57ac_c0de_d00d;
/// Left free at the top of each slot, for the canary of the slot above.
const HEADROOM: usize = 16;

const SMALLEST_GIVEN: usize = 32 << 10;
const SMALLEST_DEFAULT: usize = 256 << 10;
const USUAL_DEFAULT: usize = 8 << 20;
const LARGEST_DEFAULT: usize = 1 << 30;
/// The addresses that default stacks may take together. Spread any wider, each would need a page
/// table of its own.
const DEFAULT_TOTAL: usize = 256 << 30;

static STACKS: OnceLock<Stacks> = OnceLock::new();

struct Stacks {
    start: usize,
    size: usize,
    count: usize,
    has_markers: bool,
    /// How many stacks, from the first, get an `mprotect` guard if there are no markers.
    protected: usize,
}

impl Stacks {
    fn slot(&self, rank: usize) -> Range<usize> {
        let start = self.start + rank * (GUARD + self.size);
        start..start + GUARD + self.size
    }

    /// Staggered tops keep the hot frames of different ranks out of the same cache sets. That may
    /// cost a page a rank, so the largest runs go without.
    fn top(&self, rank: usize) -> usize {
        let stagger = if self.count <= 1 << 14 { rank * 448 % PAGE } else { 0 };
        self.slot(rank).end - HEADROOM - stagger
    }

    /// The canary lies in the top page of the slot below, which is in memory anyway.
    fn canary(&self, rank: usize) -> *mut u64 {
        (self.slot(rank).start - size_of::<u64>()) as *mut u64
    }
}

fn stacks() -> &'static Stacks {
    STACKS.get().expect("ranks have started")
}

/// Reserves stacks of `size` bytes, or of the default size, for `count` ranks.
pub(crate) fn reserve(count: usize, size: Option<usize>) -> Result<(), Error> {
    let size = size.map_or_else(|| default_size(count, stack_limit()), |s| s.max(SMALLEST_GIVEN));
    let size = memory::page_ceil(size.min(usize::MAX / 2));
    let bytes = count.saturating_mul(GUARD + size).saturating_add(PAGE);
    let region = memory::reserve(bytes, "the ranks' stacks")?;
    // SAFETY: advice on our own region. A huge page would make each stack cost 2 MiB.
    unsafe { libc::madvise(region as _, bytes, libc::MADV_NOHUGEPAGE) };
    let start = region + PAGE;
    let forced = std::env::var("SMPI_STACK_GUARDS").unwrap_or_default();
    let has_markers = !matches!(&*forced, "mprotect" | "canary") && install_marker(start);
    let protected = if has_markers || forced == "canary" { 0 } else { *MAPPING_LIMIT / 4 };
    STACKS.get_or_init(|| Stacks { start, size, count, has_markers, protected });
    Ok(())
}

fn default_size(count: usize, limit: usize) -> usize {
    let wanted = limit.clamp(USUAL_DEFAULT, LARGEST_DEFAULT);
    memory::page_floor(DEFAULT_TOTAL / count.max(1)).clamp(SMALLEST_DEFAULT, wanted)
}

/// What `ulimit -s` gives a process.
fn stack_limit() -> usize {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: fills the local.
    unsafe { libc::getrlimit(libc::RLIMIT_STACK, &mut limit) };
    limit.rlim_cur as usize
}

fn install_marker(guard: usize) -> bool {
    // SAFETY: a guard holds nothing.
    unsafe { libc::madvise(guard as _, GUARD, MADV_GUARD_INSTALL) == 0 }
}

/// One rank's stack.
pub(crate) struct Stack(Range<usize>);

impl Stack {
    /// Readies the stack of `rank`, and tells whether it has only a canary to watch over it.
    pub(crate) fn prepare(rank: usize) -> (Self, bool) {
        let stacks = stacks();
        let slot = stacks.slot(rank);
        let guard = slot.start..slot.start + GUARD;
        let guarded = if stacks.has_markers {
            install_marker(guard.start)
        } else {
            // SAFETY: a guard holds nothing.
            rank < stacks.protected && unsafe { memory::protect(guard, libc::PROT_NONE) }
        };
        if !guarded {
            // SAFETY: the word is in the headroom of the slot below, or in the region's first page.
            unsafe { stacks.canary(rank).write(CANARY) };
        }
        mem::forget(ValgrindStackRegistration::new(slot.start as *mut u8, slot.len()));
        (Self(slot.start..stacks.top(rank)), !guarded)
    }
}

// SAFETY: the range is aligned, is never unmapped, and starts with a guard or a checked canary.
unsafe impl stack::Stack for Stack {
    fn base(&self) -> StackPointer {
        StackPointer::new(self.0.end).expect("no mapping is at address 0")
    }

    fn limit(&self) -> StackPointer {
        StackPointer::new(self.0.start).expect("no mapping is at address 0")
    }
}

/// Ends the run if `rank`, whose stack has a canary, has run over it.
pub(crate) fn check_canary(rank: usize) {
    // SAFETY: `Stack::prepare` wrote this word.
    if unsafe { stacks().canary(rank).read() } != CANARY {
        Error::StackOverflow { rank, kib: stack_size() >> 10 }.end_run();
    }
}

pub(crate) fn addresses(rank: usize) -> Range<usize> {
    let slot = stacks().slot(rank);
    slot.start + GUARD..slot.end
}

/// The address of the word, atop the stack of `rank`, that each switch to or from it uses.
#[inline]
pub fn stack_link(rank: usize) -> usize {
    stacks().top(rank) - 2 * size_of::<usize>()
}

/// The bytes in each rank's stack.
pub fn stack_size() -> usize {
    stacks().size
}

/// The rank whose stack guard holds `address`. Fit for a signal handler.
pub fn overflowed_stack(address: usize) -> Option<usize> {
    let stacks = STACKS.get()?;
    let offset = address.checked_sub(stacks.start)?;
    let (rank, within) = (offset / (GUARD + stacks.size), offset % (GUARD + stacks.size));
    (rank < stacks.count && within < GUARD).then_some(rank)
}

/// Whether a stack pointer of `rank` has jumped over its guard, as code that was compiled without
/// `-fstack-clash-protection` can.
pub fn is_below_stack(rank: usize, pointer: usize) -> bool {
    const LARGEST_FRAME: usize = 1 << 36;
    (1..LARGEST_FRAME).contains(&addresses(rank).start.wrapping_sub(pointer))
}

/// Runs `work`, which may need more stack than a rank has left, and must not call this again.
pub fn on_spare_stack<T>(work: impl FnOnce() -> T) -> T {
    static SPARE: OnceLock<Option<usize>> = OnceLock::new();
    let reserve = || {
        let start = memory::reserve(USUAL_DEFAULT, "a stack for reports").ok()?;
        mem::forget(ValgrindStackRegistration::new(start as *mut u8, USUAL_DEFAULT));
        // SAFETY: a guard holds nothing.
        unsafe { memory::protect(start..start + GUARD, libc::PROT_NONE) }.then_some(start)
    };
    match *SPARE.get_or_init(reserve) {
        Some(start) => corosensei::on_stack(Stack(start..start + USUAL_DEFAULT), work),
        None => work(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn default_stacks_follow_ulimit_and_shrink_for_many_ranks() {
        assert_eq!(default_size(4, 1 << 20), 8 << 20);
        assert_eq!(default_size(4, 64 << 20), 64 << 20);
        assert_eq!(default_size(4, usize::MAX), 1 << 30);
        assert_eq!(default_size(1 << 15, usize::MAX), 8 << 20);
        assert_eq!(default_size(1 << 20, 8 << 20), 256 << 10);
        assert_eq!(default_size(1 << 24, 8 << 20), 256 << 10);
    }
}
