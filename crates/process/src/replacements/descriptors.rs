//! Descriptors 0, 1 and 2, for ranks that redirect or close them.

use std::ffi::{c_char, c_int};
use std::sync::LazyLock;

use libc::FILE;

use super::streams::{self, stderr, stdin, stdout};
use super::{identity, input};
use crate::ranks::{self, Duty};
use crate::storage::PerRank;
use crate::{Error, Replacement};

const CLOSED: c_int = -1;

/// Copies of the descriptors that the process started with.
static FIRST: LazyLock<[c_int; 3]> = LazyLock::new(|| [0, 1, 2].map(duplicate));

/// For each descriptor that a rank has taken over, its copy while the rank is suspended.
static OWN: PerRank<[Option<c_int>; 3]> = PerRank::new();

/// Ranks share one table of descriptors, so it must be as large as it may be.
pub(super) fn raise_limit() {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: both calls get a valid structure.
    unsafe {
        if ranks::count() > 1 && libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit) == 0 {
            limit.rlim_cur = limit.rlim_max;
            libc::setrlimit(libc::RLIMIT_NOFILE, &limit);
        }
    }
}

fn duplicate(descriptor: c_int) -> c_int {
    // SAFETY: makes a new descriptor, and touches no other.
    let copy = unsafe { libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 3) };
    if copy == CLOSED && std::io::Error::last_os_error().raw_os_error() != Some(libc::EBADF) {
        Error::last("keep a rank's redirected stream open").end_run();
    }
    copy
}

fn install(copy: c_int, standard: c_int) {
    // SAFETY: the standard descriptors are the active rank's to replace.
    unsafe { if copy == CLOSED { libc::close(standard) } else { libc::dup2(copy, standard) } };
}

fn for_each_own(action: impl Fn(c_int, &mut c_int)) {
    OWN.with(|own| {
        (0..).zip(own).for_each(|(fd, copy)| copy.iter_mut().for_each(|c| action(fd, c)))
    });
}

pub(crate) fn enter() {
    for_each_own(|standard, copy| {
        install(*copy, standard);
        // SAFETY: `leave` made the copy, and nothing else knows it.
        unsafe { libc::close(*copy) };
    });
}

pub(crate) fn leave() {
    for_each_own(|standard, copy| {
        *copy = duplicate(standard);
        install(FIRST[standard as usize], standard);
    });
}

pub(super) fn is_own(standard: c_int) -> bool {
    OWN.if_made(|own| own[standard as usize].is_some()) == Some(true)
}

/// To be called before the active rank changes what `descriptor` stands for.
fn take_over(descriptor: c_int) {
    if !(0..3).contains(&descriptor) || identity::is_forked() {
        return;
    }
    LazyLock::force(&FIRST);
    streams::flush_output();
    if descriptor == libc::STDIN_FILENO {
        input::connect();
    }
    OWN.with(|own| own[descriptor as usize] = Some(CLOSED));
    ranks::require(Duty::Descriptors);
}

extern "C" fn close(descriptor: c_int) -> c_int {
    take_over(descriptor);
    // SAFETY: the program's own call, passed on.
    unsafe { libc::close(descriptor) }
}

extern "C" fn dup2(from: c_int, to: c_int) -> c_int {
    take_over(to);
    // SAFETY: the program's own call, passed on.
    unsafe { libc::dup2(from, to) }
}

extern "C" fn dup3(from: c_int, to: c_int, flags: c_int) -> c_int {
    take_over(to);
    // SAFETY: the program's own call, passed on.
    unsafe { libc::dup3(from, to, flags) }
}

fn descriptor_of(stream: *mut FILE) -> Option<c_int> {
    (0..).zip([stdin(), stdout(), stderr()]).find(|&(_, s)| s == stream).map(|(fd, _)| fd)
}

/// The three standard streams stay as they are, for other ranks. Only their descriptors change.
unsafe extern "C" fn freopen(
    path: *const c_char,
    mode: *const c_char,
    stream: *mut FILE,
) -> *mut FILE {
    // SAFETY: the program vouches for its arguments.
    unsafe {
        let Some(standard) = descriptor_of(stream) else {
            return libc::freopen(path, mode, stream);
        };
        // A change of mode alone means nothing on Linux.
        if path.is_null() {
            return stream;
        }
        take_over(standard);
        let file = libc::fopen(path, mode);
        if file.is_null() {
            return file;
        }
        // If the program had closed the descriptor, the file has its number already.
        let copy = duplicate(libc::fileno(file));
        libc::fclose(file);
        install(copy, standard);
        libc::close(copy);
        streams::discard(stream);
        stream
    }
}

unsafe extern "C" fn fclose(stream: *mut FILE) -> c_int {
    // SAFETY: the program vouches for its stream.
    unsafe {
        if descriptor_of(stream).is_none() {
            return libc::fclose(stream);
        }
        if freopen(c"/dev/null".as_ptr(), c"r+".as_ptr(), stream).is_null() { libc::EOF } else { 0 }
    }
}

pub(super) const REPLACEMENTS: &[Replacement] =
    crate::replacements![close, dup2, dup3, freopen, freopen64 => freopen, fclose];
