//! Where the simulator steps in for the C library: the program's start, its clocks, and the
//! name of its host.

mod clocks;
mod host_name;

use std::ffi::{c_char, c_int, c_void};
use std::sync::OnceLock;
use std::{mem, ptr};

use smpi_process::{Main, Program};

use crate::runtime;

type Constructor = unsafe extern "C" fn(c_int, *const *const c_char, *const *const c_char);

/// The library is linked with `-z initfirst`, so this runs before the constructors of any other.
#[used]
#[unsafe(link_section = ".init_array")]
static CONSTRUCTOR: Constructor = capture_program;

unsafe extern "C" fn capture_program(
    _: c_int,
    _: *const *const c_char,
    envp: *const *const c_char,
) {
    let replacements =
        [clocks::REPLACEMENTS, host_name::REPLACEMENTS, crate::diagnostics::REPLACEMENTS].concat();
    // SAFETY: this is the first constructor, and each replacement has its original's type.
    unsafe { smpi_process::capture(envp, &replacements) };
}

static PROGRAM_MAIN: OnceLock<Main> = OnceLock::new();

type StartMain = unsafe extern "C" fn(
    main: Main,
    argc: c_int,
    argv: *mut *mut c_char,
    constructors: extern "C" fn(),
    unused: *const c_void,
    destructors: *const c_void,
    stack_end: *const c_void,
) -> c_int;

/// Every executable's entry point calls this. We have the C library run the simulation in place of
/// `main`, and leave the constructors and destructors to the ranks.
#[unsafe(no_mangle)]
unsafe extern "C" fn __libc_start_main(
    main: Main,
    argc: c_int,
    argv: *mut *mut c_char,
    _constructors: *const c_void,
    _unused: *const c_void,
    _destructors: *const c_void,
    stack_end: *const c_void,
) -> c_int {
    extern "C" fn no_constructors() {}

    PROGRAM_MAIN.get_or_init(|| main);
    // SAFETY: the next definition is the C library's, which has this type.
    unsafe {
        let original = libc::dlsym(libc::RTLD_NEXT, c"__libc_start_main".as_ptr());
        let original = mem::transmute::<*mut c_void, StartMain>(original);
        original(simulate, argc, argv, no_constructors, ptr::null(), ptr::null(), stack_end)
    }
}

unsafe extern "C" fn simulate(argc: c_int, argv: *mut *mut c_char, _: *mut *mut c_char) -> c_int {
    // SAFETY: all three come from the executable's entry point.
    runtime::run(unsafe { Program::new(*PROGRAM_MAIN.wait(), argc, argv) })
}
