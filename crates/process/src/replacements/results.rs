//! Functions that keep their result, or their place, in static storage.

use std::ffi::c_char;
use std::{mem, ptr};

use libc::{time_t, tm};

use crate::Replacement;
use crate::storage::PerRank;

struct Results {
    token: *mut c_char,
    date: tm,
    text: [c_char; 26],
}

impl Default for Results {
    fn default() -> Self {
        // SAFETY: integers and pointers may all be zero.
        unsafe { mem::zeroed() }
    }
}

static RESULTS: PerRank<Results> = PerRank::new();

unsafe extern "C" {
    safe fn tzset();
}

unsafe extern "C" fn strtok(text: *mut c_char, delimiters: *const c_char) -> *mut c_char {
    // SAFETY: the program's own call, passed on.
    RESULTS.with(|results| unsafe { libc::strtok_r(text, delimiters, &mut results.token) })
}

unsafe extern "C" fn gmtime(time: *const time_t) -> *mut tm {
    // SAFETY: the program's own call, passed on.
    RESULTS.with(|results| unsafe { libc::gmtime_r(time, &mut results.date) })
}

unsafe extern "C" fn localtime(time: *const time_t) -> *mut tm {
    tzset();
    // SAFETY: the program's own call, passed on.
    RESULTS.with(|results| unsafe { libc::localtime_r(time, &mut results.date) })
}

unsafe extern "C" fn asctime(date: *const tm) -> *mut c_char {
    if date.is_null() {
        return ptr::null_mut();
    }
    // SAFETY: the program's own call, with the 26 bytes that `asctime_r` asks for.
    RESULTS.with(|results| unsafe { libc::asctime_r(date, results.text.as_mut_ptr()) })
}

unsafe extern "C" fn ctime(time: *const time_t) -> *mut c_char {
    // SAFETY: this is how C defines `ctime`.
    unsafe { asctime(localtime(time)) }
}

pub(super) const REPLACEMENTS: &[Replacement] =
    crate::replacements![strtok, gmtime, localtime, asctime, ctime];
