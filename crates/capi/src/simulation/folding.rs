//! `SMPI_SHARED_MALLOC` and its relatives, and the threshold that folds plain allocations.

use std::collections::BTreeMap;
use std::ffi::{c_char, c_int, c_void};
use std::ops::Range;
use std::slice;
use std::sync::{Mutex, MutexGuard, OnceLock};

use smpi_process::{Error, LargeAllocations, folding};
use smpi_setup::{Settings, SharedMalloc};

use super::bytes;
use crate::analysis::{self, allocations};
use crate::runtime::refuse;

/// A copy of the settings that a rank's threads can read.
struct Policy {
    mode: SharedMalloc,
    threshold: Option<usize>,
}

static POLICY: OnceLock<Policy> = OnceLock::new();

/// Constructors of libraries may allocate before the settings are known.
fn policy() -> &'static Policy {
    POLICY.get().unwrap_or(&Policy { mode: SharedMalloc::Global, threshold: None })
}

pub(crate) fn prepare(settings: &Settings) {
    let mode = settings.shared_malloc;
    let threshold = Some(settings.auto_shared_malloc_threshold);
    let threshold = threshold.filter(|&bytes| bytes > 0 && mode != SharedMalloc::Off);
    POLICY.get_or_init(|| Policy { mode, threshold });
    let large = match threshold {
        _ if analysis::is_on() => LargeAllocations {
            smallest: allocations::SMALLEST.min(threshold.unwrap_or(usize::MAX)),
            fold,
            allocated: allocations::allocated,
            freed: allocations::freed,
        },
        Some(smallest) => LargeAllocations { smallest, fold, allocated: |_, _| (), freed: |_| () },
        None => return,
    };
    smpi_process::intercept_allocations(large);
}

fn fold(size: usize) -> Option<*mut u8> {
    policy().threshold.filter(|&threshold| size >= threshold)?;
    let callers =
        || smpi_process::callers().iter().flat_map(|address| address.to_ne_bytes()).collect();
    Some(allocate(size, callers).cast())
}

fn allocate(size: usize, site: impl FnOnce() -> Vec<u8>) -> *mut c_void {
    match policy().mode {
        SharedMalloc::Global => or_refuse(folding::allocate(size)),
        SharedMalloc::Local => or_refuse(folding::allocate_at(&site(), size)),
        SharedMalloc::Off => smpi_private_malloc(size),
    }
}

fn or_refuse(allocation: Result<*mut u8, Error>) -> *mut c_void {
    allocation.unwrap_or_else(|error| refuse(&error.to_string())).cast()
}

/// # Safety
/// `file` must be a C string.
unsafe fn source_line(file: *const c_char, line: c_int) -> String {
    // SAFETY: the caller's promise.
    format!("{}:{line}", String::from_utf8_lossy(unsafe { bytes(file) }))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn smpi_shared_malloc(
    size: usize,
    file: *const c_char,
    line: c_int,
) -> *mut c_void {
    // SAFETY: the macro passes `__FILE__`.
    allocate(size, || unsafe { source_line(file, line) }.into_bytes())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn smpi_shared_malloc_partial(
    size: usize,
    bounds: *const [usize; 2],
    count: c_int,
    file: *const c_char,
    line: c_int,
) -> *mut c_void {
    let count = usize::try_from(count).ok().filter(|&count| count > 0 && !bounds.is_null());
    // SAFETY: the program vouches for its bounds.
    let bounds = count.map_or(&[][..], |count| unsafe { slice::from_raw_parts(bounds, count) });
    let ranges: Vec<_> = bounds.iter().map(|&[start, end]| start..end).collect();
    if let Err(cause) = check_ranges(&ranges, size) {
        // SAFETY: the macro passes `__FILE__`.
        refuse(&format!("{}: SMPI_PARTIAL_SHARED_MALLOC: {cause}", unsafe {
            source_line(file, line)
        }));
    }
    if policy().mode == SharedMalloc::Off || ranges.is_empty() {
        return smpi_private_malloc(size);
    }
    or_refuse(folding::allocate_partial(size, ranges))
}

fn check_ranges(ranges: &[Range<usize>], size: usize) -> Result<(), String> {
    for (index, range) in ranges.iter().enumerate() {
        let fault = if range.is_empty() {
            "is empty".into()
        } else if range.end > size {
            format!("goes past the {size} bytes of the allocation")
        } else if index > 0 && range.start <= ranges[index - 1].end {
            "must start after the end of the one before it".into()
        } else {
            continue;
        };
        return Err(format!("range {index}, from {} to {}, {fault}", range.start, range.end));
    }
    Ok(())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn smpi_shared_free(pointer: *mut c_void) {
    // SAFETY: the program vouches for its pointer.
    unsafe { smpi_process::free(pointer) }
}

#[unsafe(no_mangle)]
extern "C" fn smpi_private_malloc(size: usize) -> *mut c_void {
    // SAFETY: has no preconditions.
    unsafe { libc::malloc(size) }
}

#[unsafe(no_mangle)]
extern "C" fn smpi_private_calloc(count: usize, size: usize) -> *mut c_void {
    // SAFETY: has no preconditions.
    unsafe { libc::calloc(count, size) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn smpi_private_realloc(pointer: *mut c_void, size: usize) -> *mut c_void {
    // SAFETY: the program vouches for its pointer.
    unsafe { smpi_process::realloc(pointer, size) }
}

/// What each function returned for each key.
type Results = BTreeMap<[Vec<u8>; 2], usize>;

fn results() -> MutexGuard<'static, Results> {
    static RESULTS: Mutex<Results> = Mutex::new(BTreeMap::new());
    RESULTS.lock().expect("panics abort")
}

/// # Safety
/// Both must be C strings.
unsafe fn call(function: *const c_char, key: *const c_char) -> [Vec<u8>; 2] {
    // SAFETY: the caller's promise.
    [function, key].map(|text| unsafe { bytes(text) }.to_vec())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn smpi_shared_known_call(function: *const c_char, key: *const c_char) -> c_int {
    // SAFETY: the program vouches for its key.
    results().contains_key(&unsafe { call(function, key) }).into()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn smpi_shared_get_call(function: *const c_char, key: *const c_char) -> usize {
    // SAFETY: the program vouches for its key.
    results().get(&unsafe { call(function, key) }).copied().unwrap_or_default()
}

/// If the function blocked and another rank called it meanwhile, the first result stands.
#[unsafe(no_mangle)]
unsafe extern "C" fn smpi_shared_set_call(
    function: *const c_char,
    key: *const c_char,
    result: usize,
) -> usize {
    // SAFETY: the program vouches for its key.
    *results().entry(unsafe { call(function, key) }).or_insert(result)
}
