//! What a program can ask of the simulator beyond MPI: `smpi/simulation.h` and `simgrid/*.h`.

mod execute;
pub(crate) mod folding;
mod hosts;
mod sampling;

use std::ffi::{CStr, c_char};

/// # Safety
/// `text` must be null or a C string.
unsafe fn bytes<'a>(text: *const c_char) -> &'a [u8] {
    // SAFETY: the caller's promise.
    if text.is_null() { &[] } else { unsafe { CStr::from_ptr(text) }.to_bytes() }
}
