//! What AddressSanitizer must be told, so that it reports the program's faults and nothing of ours.

use std::cell::Cell;
use std::ffi::{CStr, c_void};
use std::mem;
use std::ops::Range;
use std::sync::LazyLock;

use crate::storage::{OneThread, PerRank};
use crate::{Replacement, cpu, loader};

/// A stack's lowest address and size, and the sanitizer's stand-in for its frames.
#[derive(Clone, Copy, Default)]
struct Fiber {
    bottom: usize,
    size: usize,
    fake_stack: usize,
}

struct Sanitizer {
    start_switch: unsafe extern "C" fn(fake_stack: &mut usize, bottom: usize, size: usize),
    finish_switch: unsafe extern "C" fn(fake_stack: usize, bottom: &mut usize, size: &mut usize),
}

static SANITIZER: LazyLock<Option<Sanitizer>> = LazyLock::new(|| {
    // SAFETY: the types are those of <sanitizer/common_interface_defs.h>.
    unsafe {
        Some(Sanitizer {
            start_switch: function(c"__sanitizer_start_switch_fiber")?,
            finish_switch: function(c"__sanitizer_finish_switch_fiber")?,
        })
    }
});

static FIBERS: PerRank<Fiber> = PerRank::new();
static SCHEDULER: OneThread<Cell<Fiber>> =
    OneThread::new(Cell::new(Fiber { bottom: 0, size: 0, fake_stack: 0 }));

/// # Safety
/// `F` must be the type of the function.
unsafe fn function<F>(name: &CStr) -> Option<F> {
    let address = loader::lookup(libc::RTLD_DEFAULT, name);
    // SAFETY: the caller's promise.
    (address != 0).then(|| unsafe { mem::transmute_copy(&address) })
}

pub(crate) fn has_sanitizer() -> bool {
    SANITIZER.is_some()
}

/// Whether a tool that reads the program's symbols is at work.
pub(crate) fn is_watched() -> bool {
    has_sanitizer() || cpu::is_under_valgrind()
}

/// Announces a move to `to`, and returns what is needed to come back.
fn switch(to: Fiber) -> Fiber {
    let mut from = Fiber::default();
    if let Some(sanitizer) = &*SANITIZER {
        // SAFETY: only uninstrumented code runs between these calls and the switch itself.
        unsafe {
            (sanitizer.start_switch)(&mut from.fake_stack, to.bottom, to.size);
            (sanitizer.finish_switch)(to.fake_stack, &mut from.bottom, &mut from.size);
        }
    }
    from
}

pub(crate) fn enter(stack: Range<usize>) {
    let fake_stack = FIBERS.with(|fiber| fiber.fake_stack);
    SCHEDULER.set(switch(Fiber { bottom: stack.start, size: stack.len(), fake_stack }));
}

pub(crate) fn leave() {
    let left = switch(SCHEDULER.get());
    FIBERS.with(|fiber| *fiber = left);
}

/// Tells the leak checker that pointers kept in `range` count.
pub(crate) fn add_roots(range: Range<usize>) {
    type Register = unsafe extern "C" fn(usize, usize);
    // SAFETY: the type is that of <sanitizer/lsan_interface.h>.
    unsafe {
        if let Some(register) = function::<Register>(c"__lsan_register_root_region") {
            register(range.start, range.len());
        }
    }
}

/// Every rank's constructors describe the same globals, which the sanitizer takes for a clash.
unsafe extern "C" fn register_globals(globals: *const c_void, count: usize) {
    static KNOWN: OneThread<Cell<Vec<*const c_void>>> = OneThread::new(Cell::new(Vec::new()));
    type Register = unsafe extern "C" fn(*const c_void, usize);
    let mut known = KNOWN.take();
    if !known.contains(&globals) {
        known.push(globals);
        // SAFETY: the program's own call, passed on.
        unsafe {
            function::<Register>(c"__asan_register_globals")
                .map(|register| register(globals, count))
        };
    }
    KNOWN.set(known);
}

/// When one rank ends, the others still have the globals.
extern "C" fn keep_globals(_: *const c_void, _: usize) {}

pub(crate) const REPLACEMENTS: &[Replacement] = crate::replacements![
    __asan_register_globals => register_globals,
    __asan_unregister_globals => keep_globals,
];
