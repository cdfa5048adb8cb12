//! What the handlers of crashes and of Ctrl-C have in common.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::{mem, process, ptr};

use libc::{siginfo_t, ucontext_t};

use crate::runtime;

pub(super) type Handler = extern "C" fn(c_int, &siginfo_t, &ucontext_t);

const STACK_BYTES: usize = 1 << 20;
/// A report may need a lock that the interrupted code holds.
const PATIENCE_SECONDS: u32 = 60;

static PROCESS: AtomicU32 = AtomicU32::new(0);

/// Gives the handler of crashes a stack of its own, since a rank's may be the one that is full.
pub(super) fn prepare() {
    PROCESS.store(process::id(), Relaxed);
    // SAFETY: all zeros are a valid `stack_t`, and the new stack is never unmapped.
    unsafe {
        let mut stack: libc::stack_t = mem::zeroed();
        libc::sigaltstack(ptr::null(), &mut stack);
        if stack.ss_flags == libc::SS_DISABLE {
            let (access, flags) =
                (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
            let start = libc::mmap(ptr::null_mut(), STACK_BYTES, access, flags, -1, 0);
            if start != libc::MAP_FAILED {
                libc::sigaltstack(
                    &libc::stack_t { ss_sp: start, ss_flags: 0, ss_size: STACK_BYTES },
                    ptr::null_mut(),
                );
            }
        }
    }
}

/// Leaves alone a signal that is ignored, or that a sanitizer has taken.
pub(super) fn handle(signal: c_int, handler: Handler, flags: c_int) {
    // SAFETY: all zeros are a valid `sigaction`, and the handler has the type of `SA_SIGINFO`.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        if action.sa_sigaction == libc::SIG_DFL {
            action.sa_sigaction = handler as usize;
            action.sa_flags = libc::SA_SIGINFO | flags;
            libc::sigaction(signal, &action, ptr::null_mut());
        }
    }
}

pub(super) fn is_forked() -> bool {
    PROCESS.load(Relaxed) != process::id()
}

pub(super) fn register(context: &ucontext_t, name: c_int) -> usize {
    context.uc_mcontext.gregs[name as usize] as usize
}

/// The file of the module that holds an address, and the exported symbol that does.
pub(super) fn exporter(address: usize) -> Option<(&'static str, &'static str)> {
    // SAFETY: `dladdr` fills the local with null or with strings of modules, which stay loaded.
    unsafe {
        let mut found: libc::Dl_info = mem::zeroed();
        let text =
            |text: *const c_char| (!text.is_null()).then(|| CStr::from_ptr(text))?.to_str().ok();
        (libc::dladdr(address as *const c_void, &mut found) != 0)
            .then(|| (text(found.dli_fname).unwrap_or(""), text(found.dli_sname).unwrap_or("")))
    }
}

/// Readies a handler to do what no handler should: allocate, read files and print.
pub(super) fn give_up_running() {
    // SAFETY: has no preconditions.
    unsafe {
        libc::signal(libc::SIGALRM, libc::SIG_DFL);
        libc::alarm(PATIENCE_SECONDS);
    }
}

/// Closes the traces, and lets the signal end the process.
pub(super) fn finish_with(signal: c_int) -> ! {
    // SAFETY: has no preconditions. Large traces take their time.
    unsafe { libc::alarm(0) };
    runtime::close_early();
    die_of(signal)
}

/// The parent learns of the signal, and a core is dumped if it should be.
pub(super) fn die_of(signal: c_int) -> ! {
    // SAFETY: all zeros are an empty set; the rest has no preconditions.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::pthread_sigmask(libc::SIG_SETMASK, &mem::zeroed(), ptr::null_mut());
        libc::raise(signal);
        libc::_exit(128 + signal)
    }
}
