//! Thread-specific data.
//!
//! A process has 1,024 keys, and libraries take some in each rank. So the ranks' first keys are
//! one real key, their second keys another, and so on. A thread that a rank starts is its alone,
//! and uses the real key. The rank thread keeps a value for each rank.

use std::ffi::{c_int, c_void};
use std::ptr;
use std::sync::Mutex;

use libc::pthread_key_t;

use crate::storage::{PerRank, lock};
use crate::{Replacement, ranks};

type Destructor = Option<unsafe extern "C" fn(*mut c_void)>;

/// The real keys, each with the address of its destructor.
static REAL: Mutex<Vec<(pthread_key_t, usize)>> = Mutex::new(Vec::new());

/// The keys that a rank has created, with their values on the rank thread.
static OWN: PerRank<Vec<(pthread_key_t, *mut c_void)>> = PerRank::new();

extern "C" fn pthread_key_create(key: &mut pthread_key_t, destructor: Destructor) -> c_int {
    let address = destructor.map_or(0, |function| function as usize);
    OWN.with(|own| {
        let mut real = lock(&REAL);
        let is_free = |key| own.iter().all(|&(taken, _)| taken != key);
        if let Some(&(found, _)) = real.iter().find(|&&(key, at)| at == address && is_free(key)) {
            *key = found;
        } else {
            // SAFETY: the program's own call, passed on.
            match unsafe { libc::pthread_key_create(key, destructor) } {
                0 => real.push((*key, address)),
                error => return error,
            }
        }
        own.push((*key, ptr::null_mut()));
        0
    })
}

extern "C" fn pthread_key_delete(key: pthread_key_t) -> c_int {
    OWN.with(|own| own.retain(|&(taken, _)| taken != key));
    0
}

/// Applies `action` to the active rank's value, unless the real one is to be used.
fn with_value<R>(key: pthread_key_t, action: impl FnOnce(&mut *mut c_void) -> R) -> Option<R> {
    if !ranks::on_rank_thread() {
        return None;
    }
    OWN.with(|own| own.iter_mut().find(|entry| entry.0 == key).map(|entry| action(&mut entry.1)))
}

extern "C" fn pthread_getspecific(key: pthread_key_t) -> *mut c_void {
    // SAFETY: the program's own call, passed on.
    with_value(key, |value| *value).unwrap_or_else(|| unsafe { libc::pthread_getspecific(key) })
}

extern "C" fn pthread_setspecific(key: pthread_key_t, new: *mut c_void) -> c_int {
    match with_value(key, |value| *value = new) {
        Some(()) => 0,
        // SAFETY: the program's own call, passed on.
        None => unsafe { libc::pthread_setspecific(key, new) },
    }
}

pub(super) const REPLACEMENTS: &[Replacement] = crate::replacements![
    pthread_key_create,
    __pthread_key_create => pthread_key_create,
    pthread_key_delete,
    pthread_getspecific,
    pthread_setspecific,
];
