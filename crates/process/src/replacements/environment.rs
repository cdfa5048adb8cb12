//! The environment. Ranks share one list until they change it, and `getenv` needs no help.

use std::ffi::{CStr, c_char, c_int};
use std::ptr;
use std::sync::Once;

use super::fail;
use crate::exchange::{self, Segment};
use crate::storage::PerRank;
use crate::{Replacement, ranks};

unsafe extern "C" {
    static mut environ: *mut *mut c_char;
}

/// The list that a rank's `environ` points to once it has changed anything, null at the end.
static LIST: PerRank<Vec<*mut c_char>> = PerRank::new();

/// The active rank's environment.
pub(crate) fn current() -> *mut *mut c_char {
    // SAFETY: a plain read of the C library's variable.
    unsafe { environ }
}

/// # Safety
/// `list` must be null or an environment, and stay so while the iterator is in use.
unsafe fn entries(list: *const *const c_char) -> impl Iterator<Item = &'static CStr> {
    let indices = if list.is_null() { 0..0 } else { 0..usize::MAX };
    // SAFETY: the caller's promise; we stop at the null pointer that ends the list.
    indices.map_while(move |i| unsafe { (*list.add(i)).as_ref().map(|text| CStr::from_ptr(text)) })
}

fn value_in<'a>(entry: &'a CStr, name: &[u8]) -> Option<&'a [u8]> {
    entry.to_bytes().strip_prefix(name)?.strip_prefix(b"=")
}

/// The value of a variable.
///
/// # Safety
/// `list` must be null or an environment.
pub(crate) unsafe fn find(list: *const *const c_char, name: &[u8]) -> Option<&'static [u8]> {
    // SAFETY: the caller's promise.
    unsafe { entries(list) }.find_map(|entry| value_in(entry, name))
}

/// Gives the active rank a new list: the entries that pass `keep`, and then `added`.
fn rewrite(keep: impl Fn(&CStr) -> bool, added: Option<*mut c_char>) -> c_int {
    static PRIVATE: Once = Once::new();
    if ranks::have_started() {
        PRIVATE.call_once(|| {
            // SAFETY: this is a variable of the C library.
            let variable = unsafe { Segment::variable(&raw mut environ) };
            exchange::add(vec![variable]).unwrap_or_else(|error| error.end_run());
        });
    }
    // SAFETY: `environ` is an environment, and the new list lives until it is replaced.
    LIST.with(|list| unsafe {
        let kept = entries(environ.cast()).filter(|entry| keep(entry));
        let kept = kept.map(|entry| entry.as_ptr().cast_mut());
        *list = kept.chain(added).chain([ptr::null_mut()]).collect();
        // A list made before the start is the one that all ranks begin with.
        environ = if ranks::have_started() {
            list.as_mut_ptr()
        } else {
            list.clone().leak().as_mut_ptr()
        };
    });
    0
}

fn replace(name: &[u8], entry: Option<*mut c_char>) -> c_int {
    if name.is_empty() || name.contains(&b'=') {
        return fail(libc::EINVAL);
    }
    rewrite(|entry| value_in(entry, name).is_none(), entry)
}

/// # Safety
/// `text` must be null or a C string.
unsafe fn bytes<'a>(text: *const c_char) -> &'a [u8] {
    // SAFETY: the caller's promise.
    if text.is_null() { &[] } else { unsafe { CStr::from_ptr(text) }.to_bytes() }
}

unsafe extern "C" fn setenv(name: *const c_char, value: *const c_char, overwrite: c_int) -> c_int {
    // SAFETY: the program vouches for its strings and its environment.
    let (name, value, old) =
        unsafe { (bytes(name), bytes(value), find(environ.cast(), bytes(name))) };
    if old.is_some_and(|old| overwrite == 0 || old == value) {
        return 0;
    }
    // What `getenv` has returned must stay valid, so entries are never freed.
    replace(name, Some([name, b"=", value, b"\0"].concat().leak().as_mut_ptr().cast()))
}

unsafe extern "C" fn unsetenv(name: *const c_char) -> c_int {
    // SAFETY: the program vouches for its string.
    replace(unsafe { bytes(name) }, None)
}

unsafe extern "C" fn putenv(entry: *mut c_char) -> c_int {
    // SAFETY: the program vouches for its string.
    let text = unsafe { bytes(entry) };
    match text.iter().position(|&byte| byte == b'=') {
        Some(end) => replace(&text[..end], Some(entry)),
        None => replace(text, None),
    }
}

extern "C" fn clearenv() -> c_int {
    rewrite(|_| false, None)
}

pub(super) const REPLACEMENTS: &[Replacement] =
    crate::replacements![setenv, unsetenv, putenv, clearenv];
