//! The name of the machine, which is that of the rank's simulated host.

use std::ffi::{c_char, c_int};

use smpi_process::{Replacement, replacements};

use crate::runtime;

/// Writes as much of the name as fits, and tells whether all of it did.
fn write_name(buffer: &mut [c_char]) -> Option<bool> {
    let rank = runtime::current_rank()?;
    let name = rank.world().platform().host_name(rank.host());
    buffer.iter_mut().zip(name.bytes().chain([0])).for_each(|(to, byte)| *to = byte as c_char);
    Some(name.len() < buffer.len())
}

unsafe extern "C" fn gethostname(buffer: *mut c_char, len: usize) -> c_int {
    // SAFETY: the program vouches for its buffer, and each thread has its `errno`.
    unsafe {
        match write_name(std::slice::from_raw_parts_mut(buffer, len)) {
            Some(true) => 0,
            Some(false) => {
                *libc::__errno_location() = libc::ENAMETOOLONG;
                -1
            }
            None => libc::gethostname(buffer, len),
        }
    }
}

extern "C" fn uname(names: &mut libc::utsname) -> c_int {
    // SAFETY: the program's own call, passed on.
    let status = unsafe { libc::uname(names) };
    let [name @ .., last] = &mut names.nodename;
    write_name(name);
    *last = 0;
    status
}

pub(super) const REPLACEMENTS: &[Replacement] =
    replacements![gethostname, __gethostname_chk => gethostname, uname];
