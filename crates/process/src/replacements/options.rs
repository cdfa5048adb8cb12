//! `getopt` and its relatives.
//!
//! The C library hides part of the parser's state. So when ranks take turns at parsing, we rebuild
//! that of the caller by repeating its earlier calls in silence.

use std::ffi::{c_char, c_int};
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{ptr, slice};

use libc::option;

use crate::exchange::{self, Segment};
use crate::storage::PerRank;
use crate::{Replacement, ranks};

type Argv = *mut *mut c_char;
type Parser = unsafe extern "C" fn(c_int, Argv, *const c_char, *const option, *mut c_int) -> c_int;

mod real {
    use super::{Argv, c_char, c_int, option};

    unsafe extern "C" {
        pub(super) static mut optind: c_int;
        pub(super) static mut opterr: c_int;
        pub(super) static mut optopt: c_int;
        pub(super) static mut optarg: *mut c_char;
        // The first two take three arguments, and ignore the registers that hold the others.
        pub(super) fn getopt(
            _: c_int,
            _: Argv,
            _: *const c_char,
            _: *const option,
            _: *mut c_int,
        ) -> c_int;
        pub(super) fn __posix_getopt(
            _: c_int,
            _: Argv,
            _: *const c_char,
            _: *const option,
            _: *mut c_int,
        ) -> c_int;
        pub(super) fn getopt_long(
            _: c_int,
            _: Argv,
            _: *const c_char,
            _: *const option,
            _: *mut c_int,
        ) -> c_int;
        pub(super) fn getopt_long_only(
            _: c_int,
            _: Argv,
            _: *const c_char,
            _: *const option,
            _: *mut c_int,
        ) -> c_int;
    }
}

/// A rank's calls since it began to parse.
#[derive(Default)]
struct History {
    /// The arguments before the parser reordered any.
    arguments: Vec<*mut c_char>,
    /// `optind` at each call.
    indices: Vec<c_int>,
}

static HISTORY: PerRank<History> = PerRank::new();
static LAST_CALLER: AtomicUsize = AtomicUsize::new(usize::MAX);

fn make_variables_private() {
    // SAFETY: these are variables of the C library.
    let variables = unsafe {
        vec![
            Segment::variable(&raw mut real::optind),
            Segment::variable(&raw mut real::opterr),
            Segment::variable(&raw mut real::optopt),
            Segment::variable(&raw mut real::optarg),
        ]
    };
    exchange::add(variables).unwrap_or_else(|error| error.end_run());
}

/// # Safety
/// The arguments must be fit for `parser`.
unsafe fn parse(
    parser: Parser,
    (argc, argv): (c_int, Argv),
    (short, long): (*const c_char, *const option),
    long_index: *mut c_int,
) -> c_int {
    static PRIVATE: Once = Once::new();
    PRIVATE.call_once(make_variables_private);
    let was_interrupted = LAST_CALLER.swap(ranks::active(), Relaxed) != ranks::active();
    // SAFETY: the caller's promise covers the repeated calls too, as they were made once before.
    HISTORY.with(|history| unsafe {
        let (index, reports_errors) = (real::optind, real::opterr);
        let restarts = history.indices.last().is_none_or(|&last| index < last || index == 0);
        if restarts || history.arguments.len() != argc as usize {
            history.arguments = slice::from_raw_parts(argv, argc as usize).to_vec();
            history.indices.clear();
        }
        if was_interrupted {
            (real::optind, real::opterr) = (0, 0);
            parser(1, argv, short, long, ptr::null_mut());
            if !history.indices.is_empty() {
                argv.copy_from_nonoverlapping(history.arguments.as_ptr(), argc as usize);
            }
            for &earlier in &history.indices {
                real::optind = earlier;
                parser(argc, argv, short, long, ptr::null_mut());
            }
            (real::optind, real::opterr) = (index, reports_errors);
        }
        history.indices.push(index);
        parser(argc, argv, short, long, long_index)
    })
}

macro_rules! parsers {
    ($($name:ident),*) => {
        $(unsafe extern "C" fn $name(
            argc: c_int,
            argv: Argv,
            short: *const c_char,
            long: *const option,
            long_index: *mut c_int,
        ) -> c_int {
            // SAFETY: the program's own call, passed on.
            unsafe { parse(real::$name, (argc, argv), (short, long), long_index) }
        })*

        pub(super) const REPLACEMENTS: &[Replacement] = crate::replacements![$($name),*];
    };
}

parsers!(getopt, __posix_getopt, getopt_long, getopt_long_only);
