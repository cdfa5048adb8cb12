//! The working directory. The scheduler, and ranks that never change theirs, stay in the first.

use std::ffi::{c_char, c_int};
use std::fs::OpenOptions;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::fs::OpenOptionsExt;
use std::sync::LazyLock;

use crate::ranks::{self, Duty};
use crate::storage::PerRank;
use crate::{Error, Replacement};

static FIRST: LazyLock<OwnedFd> = LazyLock::new(open_current);
static OWN: PerRank<Option<OwnedFd>> = PerRank::new();

fn open_current() -> OwnedFd {
    match OpenOptions::new().read(true).custom_flags(libc::O_PATH).open(".") {
        Ok(directory) => directory.into(),
        Err(cause) => Error::System { action: "keep a rank's directory open", cause }.end_run(),
    }
}

fn go_to(directory: &OwnedFd) {
    // SAFETY: the descriptor is open.
    if unsafe { libc::fchdir(directory.as_raw_fd()) } != 0 {
        Error::last("return to a rank's directory").end_run();
    }
}

pub(crate) fn enter() {
    OWN.with(|own| own.as_ref().map(go_to));
}

pub(crate) fn leave() {
    go_to(&FIRST);
}

fn change(call: impl FnOnce() -> c_int) -> c_int {
    LazyLock::force(&FIRST);
    let status = call();
    if status == 0 {
        let directory = open_current();
        OWN.with(|own| *own = Some(directory));
        ranks::require(Duty::Directory);
    }
    status
}

unsafe extern "C" fn chdir(path: *const c_char) -> c_int {
    // SAFETY: the program's own call, passed on.
    change(|| unsafe { libc::chdir(path) })
}

extern "C" fn fchdir(descriptor: c_int) -> c_int {
    // SAFETY: the program's own call, passed on.
    change(|| unsafe { libc::fchdir(descriptor) })
}

pub(super) const REPLACEMENTS: &[Replacement] = crate::replacements![chdir, fchdir];
