//! Process ids, which programs use for seeds and for the names of temporary files.

use std::ffi::{CStr, CString, c_char, c_int};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use libc::{FILE, pid_t};

use crate::{Replacement, ranks};

/// Linux gives no process an id from here on, so a signal sent to a made-up one hits nobody.
const FIRST_UNUSED: u64 = 1 << 22;

static IS_FORKED: AtomicBool = AtomicBool::new(false);

pub(super) fn prepare() {
    unsafe extern "C" fn in_child() {
        IS_FORKED.store(true, Relaxed);
    }
    // SAFETY: the handler only stores a flag.
    unsafe { libc::pthread_atfork(None, None, Some(in_child)) };
}

/// Whether this is a process that a rank has forked, where the simulation must not go on.
pub(crate) fn is_forked() -> bool {
    IS_FORKED.load(Relaxed)
}

/// The real id for rank 0. The others' are spread by it, so that runs side by side seldom clash.
extern "C" fn getpid() -> pid_t {
    let (real, rank) = (u64::from(std::process::id()), ranks::active() as u64);
    if rank == 0 || is_forked() {
        return real as pid_t;
    }
    (FIRST_UNUSED + (real * 65_537 + rank) % (pid_t::MAX as u64 - FIRST_UNUSED)) as pid_t
}

extern "C" fn kill(process: pid_t, signal: c_int) -> c_int {
    let process = if process == getpid() { std::process::id() as pid_t } else { process };
    // SAFETY: the program's own call, passed on.
    unsafe { libc::kill(process, signal) }
}

/// Programs read their memory use from `/proc/PID`.
unsafe extern "C" fn fopen(path: *const c_char, mode: *const c_char) -> *mut FILE {
    // SAFETY: the program's own call, passed on with the same path or an equivalent.
    unsafe {
        let own = path.as_ref().and_then(|path| in_own_proc_folder(CStr::from_ptr(path)));
        libc::fopen(own.as_deref().map_or(path, CStr::as_ptr), mode)
    }
}

fn in_own_proc_folder(path: &CStr) -> Option<CString> {
    let (process, file) = path.to_str().ok()?.strip_prefix("/proc/")?.split_once('/')?;
    (process.parse() == Ok(getpid())).then(|| CString::new(format!("/proc/self/{file}")).ok())?
}

pub(super) const REPLACEMENTS: &[Replacement] =
    crate::replacements![getpid, kill, fopen, fopen64 => fopen];
