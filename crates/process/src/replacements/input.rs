//! Standard input, which goes to rank 0. The others find it empty.

use std::ffi::{CStr, c_int, c_void};
use std::fs::File;
use std::os::fd::IntoRawFd;
use std::sync::OnceLock;

use super::streams::{self, Stream};
use super::{descriptors, identity};
use crate::exchange::{self, Segment};
use crate::{Error, Replacement, loader, ranks};

/// What a program that reads `stdin` cannot do without.
#[rustfmt::skip]
const READERS: &[&CStr] = &[
    c"stdin", c"getchar", c"getchar_unlocked", c"gets", c"scanf", c"vscanf",
    c"__isoc99_scanf", c"__isoc99_vscanf", c"__isoc23_scanf", c"__isoc23_vscanf", c"dlopen",
];

/// A descriptor of `/dev/null`, once each rank has its own state of `stdin`.
static EMPTY: OnceLock<c_int> = OnceLock::new();

fn stream() -> *mut Stream {
    streams::stdin().cast()
}

pub(super) fn prepare() -> Result<(), Error> {
    if ranks::count() == 1 || !loader::program_uses(READERS) {
        return Ok(());
    }
    let empty = File::open("/dev/null");
    let empty = empty.map_err(|cause| Error::System { action: "open /dev/null", cause })?;
    EMPTY.get_or_init(|| empty.into_raw_fd());
    // SAFETY: `stdin` is a static of the C library. Its lock and its place in the list of streams
    // stay common.
    exchange::add(unsafe {
        vec![
            Segment::variable(&raw mut (*stream()).buffer),
            Segment::variable(&raw mut (*stream()).descriptor),
        ]
    })
}

pub(crate) fn begin_rank(rank: usize) {
    if let Some(&empty) = EMPTY.get().filter(|_| rank != 0) {
        // SAFETY: the field is the rank's own.
        unsafe { (*stream()).descriptor = empty };
    }
}

/// Lets the active rank's `stdin` read descriptor 0, which it is about to redirect.
pub(super) fn connect() {
    // SAFETY: the field is the rank's own, or has this value already.
    unsafe { (*stream()).descriptor = libc::STDIN_FILENO };
}

unsafe extern "C" fn read(descriptor: c_int, buffer: *mut c_void, size: usize) -> isize {
    if descriptor == libc::STDIN_FILENO && !identity::is_forked() {
        if ranks::active() != 0 && !descriptors::is_own(descriptor) {
            return 0;
        }
        // A prompt must show before the wait for its answer.
        streams::flush_output();
    }
    // SAFETY: the program's own call, passed on.
    unsafe { libc::read(descriptor, buffer, size) }
}

pub(super) const REPLACEMENTS: &[Replacement] = crate::replacements![read];
