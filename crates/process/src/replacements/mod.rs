//! The parts of the C library that keep state for a process, redone to keep it for a rank.
//!
//! A rank's state is made when it first calls such a function, so the others cost nothing.

pub(crate) mod descriptors;
pub(crate) mod directory;
pub(crate) mod environment;
pub(crate) mod heap;
pub(crate) mod identity;
pub(crate) mod input;
mod keys;
pub(crate) mod libraries;
mod options;
mod random;
mod results;
pub(crate) mod streams;
pub(crate) mod threads;

use std::ffi::c_int;

use crate::{Error, Replacement, lifecycle, tools};

pub(crate) fn all() -> Vec<Replacement> {
    [
        descriptors::REPLACEMENTS,
        directory::REPLACEMENTS,
        environment::REPLACEMENTS,
        heap::REPLACEMENTS,
        identity::REPLACEMENTS,
        input::REPLACEMENTS,
        keys::REPLACEMENTS,
        libraries::REPLACEMENTS,
        lifecycle::REPLACEMENTS,
        options::REPLACEMENTS,
        random::REPLACEMENTS,
        results::REPLACEMENTS,
        streams::REPLACEMENTS,
        threads::REPLACEMENTS,
        tools::REPLACEMENTS,
    ]
    .concat()
}

/// Does what must be done before the first rank runs.
pub(crate) fn prepare() -> Result<(), Error> {
    identity::prepare();
    descriptors::raise_limit();
    streams::prepare()?;
    input::prepare()
}

/// Sets `errno`, and gives the result by which most C functions report a failure.
fn fail(code: c_int) -> c_int {
    // SAFETY: each thread has its `errno`.
    unsafe { *libc::__errno_location() = code };
    -1
}
