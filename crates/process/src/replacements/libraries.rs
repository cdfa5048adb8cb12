//! Libraries that ranks open during the run.
//!
//! The loader maps a library and runs its constructors for the first rank to ask. Any later one
//! finds its own fresh copy of the variables, and we run the constructors for it.

use std::ffi::{CStr, CString, OsStr, c_char, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::loader::{self, Private};
use crate::storage::{PerRank, lock};
use crate::{Replacement, lifecycle};

/// The private libraries that any rank has opened.
static ALL: Mutex<Vec<&'static Private>> = Mutex::new(Vec::new());
/// Those that a rank has constructed, in that order.
static OPENED: PerRank<Vec<&'static Private>> = PerRank::new();
static IS_LOADING: AtomicBool = AtomicBool::new(false);

pub(crate) fn opened() -> Vec<&'static Private> {
    OPENED.if_made(|opened| opened.clone()).unwrap_or_default()
}

/// The hook of the `gprof` profiler, which every module calls ahead of its constructors. It is our
/// only chance to see a new library relocated but not yet initialised.
#[unsafe(no_mangle)]
extern "C" fn __gmon_start__() {
    if IS_LOADING.swap(false, Relaxed) {
        let new: &'static [Private] = loader::capture_opened().leak();
        lock(&ALL).extend(new);
        OPENED.with(|opened| opened.extend(new));
    }
}

unsafe extern "C" fn dlopen(name: *const c_char, flags: c_int) -> *mut c_void {
    // SAFETY: the program vouches for its string.
    let found = unsafe { name.as_ref().and_then(|name| search(CStr::from_ptr(name))) };
    loader::skip_new_modules();
    IS_LOADING.store(true, Relaxed);
    // SAFETY: the program's own call. Other ranks need the library for as long as they run.
    let handle = unsafe {
        libc::dlopen(found.as_deref().map_or(name, CStr::as_ptr), flags | libc::RTLD_NODELETE)
    };
    IS_LOADING.store(false, Relaxed);
    if !handle.is_null() {
        // SAFETY: a handle points to a link map, which begins with the module's base.
        let base = unsafe { *handle.cast::<usize>() };
        let all = lock(&ALL).clone();
        all.iter()
            .filter(|library| library.base() == base)
            .for_each(|library| construct(library, &all));
    }
    handle
}

fn construct(library: &'static Private, all: &[&'static Private]) {
    if OPENED.with(|opened| opened.iter().any(|other| other.is(library))) {
        return;
    }
    // A library comes after those that it needs, so looking back only cannot go round in circles.
    let earlier = &all[..all.iter().take_while(|other| !other.is(library)).count()];
    earlier.iter().filter(|other| library.needs(other)).for_each(|other| construct(other, earlier));
    OPENED.with(|opened| opened.push(library));
    lifecycle::construct(library);
}

/// Looks in the program's run paths, which the loader ignores now that we are its caller.
fn search(name: &CStr) -> Option<CString> {
    let name = name.to_str().ok()?;
    let path = if name.contains('/') {
        expand_origin(name, &loader::linked().last()?.folder())
    } else {
        let run_paths = loader::linked().iter().rev().flat_map(|private| {
            private.run_paths().map(|path| expand_origin(path, &private.folder()))
        });
        let variable = std::env::var_os("LD_LIBRARY_PATH").unwrap_or_default();
        let folders = std::env::split_paths(&variable).filter(|folder| folder != OsStr::new(""));
        folders.chain(run_paths).map(|folder| folder.join(name)).find(|path| path.is_file())?
    };
    CString::new(path.as_os_str().as_bytes()).ok()
}

fn expand_origin(path: &str, origin: &Path) -> PathBuf {
    let origin = origin.to_string_lossy();
    path.replace("${ORIGIN}", &origin).replace("$ORIGIN", &origin).into()
}

pub(super) const REPLACEMENTS: &[Replacement] = crate::replacements![dlopen];
