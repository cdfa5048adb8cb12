//! A rank from its constructors to its exit handlers.

use std::cell::OnceCell;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::{mem, ptr};

use crate::loader::{self, Replacement};
use crate::replacements::{identity, input, streams};
use crate::storage::{OneThread, PerRank};
use crate::{ranks, replacements};

/// The type of `main`.
pub type Main = unsafe extern "C" fn(c_int, *mut *mut c_char, *mut *mut c_char) -> c_int;

/// The program that each rank runs.
pub struct Program {
    main: Main,
    arguments: Vec<&'static CStr>,
}

impl Program {
    /// # Safety
    /// The three must be what the C runtime passes to `__libc_start_main`.
    pub unsafe fn new(main: Main, argc: c_int, argv: *mut *mut c_char) -> Self {
        // SAFETY: the caller's promise. Ranks get copies, so nothing changes these strings.
        let arguments = (0..argc as usize).map(|i| unsafe { CStr::from_ptr(*argv.add(i)) });
        Self { main, arguments: arguments.collect() }
    }

    /// The command line, from the program's name on.
    pub fn arguments(&self) -> &[&'static CStr] {
        &self.arguments
    }

    /// A copy of `argv` that a rank may edit: the pointers, then the strings, in one block.
    fn copy_arguments(&self) -> *mut *mut c_char {
        let strings = || self.arguments.iter().map(|argument| argument.to_bytes_with_nul());
        let pointers = self.arguments.len() + 1;
        let words = strings().map(<[u8]>::len).sum::<usize>().div_ceil(size_of::<usize>());
        let block = vec![ptr::null_mut::<c_char>(); pointers + words].leak().as_mut_ptr();
        // SAFETY: the block has room for the pointers and then for all the strings.
        unsafe {
            let mut next = block.add(pointers).cast::<c_char>();
            for (index, string) in strings().enumerate() {
                block.add(index).write(next);
                next.copy_from_nonoverlapping(string.as_ptr().cast(), string.len());
                next = next.add(string.len());
            }
        }
        block
    }
}

static PROGRAM: OneThread<OnceCell<Program>> = OneThread::new(OnceCell::new());

pub(crate) fn prepare(program: Program) {
    PROGRAM.get_or_init(|| program);
}

fn program() -> &'static Program {
    PROGRAM.get().expect("ranks have started")
}

/// Does on the stack of `rank` what the loader and the C runtime do for a process.
pub(crate) fn run(rank: usize) -> ! {
    let program = program();
    let (argc, argv) = (program.arguments.len() as c_int, program.copy_arguments());
    input::begin_rank(rank);
    let (executable, libraries) = loader::linked().split_last().expect("there is an executable");
    // The loader's run of the libraries' constructors was that of rank 0.
    if rank != 0 {
        libraries.iter().for_each(|library| construct(&library.constructors, argc, argv));
    }
    if !libraries.is_empty() {
        HANDLERS.with(|handlers| handlers.of_libraries = handlers.at_exit.len());
    }
    construct(&executable.constructors, argc, argv);
    // SAFETY: this is the program's `main`, called as the C runtime calls it.
    let status = unsafe { (program.main)(argc, argv, replacements::environment::current()) };
    exit(status)
}

fn construct(constructors: &[usize], argc: c_int, argv: *mut *mut c_char) {
    for &constructor in constructors {
        // SAFETY: the loader calls constructors with the arguments of `main`.
        unsafe {
            mem::transmute::<usize, Main>(constructor)(
                argc,
                argv,
                replacements::environment::current(),
            );
        }
    }
}

/// Runs the constructors of a library that the active rank opens after another rank did.
pub(crate) fn construct_late(library: &loader::Private) {
    let program = program();
    construct(&library.constructors, program.arguments.len() as c_int, program.copy_arguments());
}

type Destructor = unsafe extern "C" fn(*mut c_void);
type StatusHandler = unsafe extern "C" fn(c_int, *mut c_void);

enum Handler {
    Plain { function: Destructor, argument: *mut c_void, module: *mut c_void },
    WithStatus { function: StatusHandler, argument: *mut c_void },
}

impl Handler {
    fn call(self, status: c_int) {
        // SAFETY: the program registered the function to be called so.
        unsafe {
            match self {
                Self::Plain { function, argument, .. } => function(argument),
                Self::WithStatus { function, argument } => function(status, argument),
            }
        }
    }
}

#[derive(Default)]
struct Handlers {
    of_thread_locals: Vec<Handler>,
    at_exit: Vec<Handler>,
    /// How many of `at_exit` came from libraries' constructors. Each waits for its library's end.
    of_libraries: usize,
}

static HANDLERS: PerRank<Handlers> = PerRank::new();

/// Calls handlers for as long as `next` finds one. Each may register others, or call MPI.
fn call_handlers(status: c_int, next: impl Fn(&mut Handlers) -> Option<Handler>) {
    while let Some(handler) = HANDLERS.if_made(&next).flatten() {
        handler.call(status);
    }
}

extern "C" fn exit(status: c_int) -> ! {
    call_handlers(status, |handlers| handlers.of_thread_locals.pop());
    call_handlers(status, |handlers| {
        (handlers.at_exit.len() > handlers.of_libraries).then(|| handlers.at_exit.pop())?
    });
    let (executable, libraries) = loader::linked().split_last().expect("there is an executable");
    let opened = replacements::libraries::opened();
    let libraries = libraries.iter().chain(opened).rev().flat_map(|library| &library.destructors);
    for &destructor in executable.destructors.iter().chain(libraries) {
        // SAFETY: the loader calls destructors without arguments.
        unsafe { mem::transmute::<usize, unsafe extern "C" fn()>(destructor)() };
    }
    call_handlers(status, |handlers| handlers.at_exit.pop());
    streams::flush_output();
    if !is_in_rank() {
        std::process::exit(status);
    }
    ranks::finish(status & 0xff)
}

extern "C" fn exit_at_once(status: c_int) -> ! {
    if is_in_rank() {
        streams::flush_output();
        ranks::finish(status & 0xff)
    }
    // SAFETY: has no preconditions.
    unsafe { libc::_exit(status) }
}

/// False in a forked child, in a thread of the program's, and before the ranks start.
fn is_in_rank() -> bool {
    ranks::on_rank_thread() && ranks::running().is_some() && !identity::is_forked()
}

extern "C" fn cxa_atexit(
    function: Destructor,
    argument: *mut c_void,
    module: *mut c_void,
) -> c_int {
    HANDLERS.with(|handlers| handlers.at_exit.push(Handler::Plain { function, argument, module }));
    0
}

extern "C" fn on_exit(function: StatusHandler, argument: *mut c_void) -> c_int {
    HANDLERS.with(|handlers| handlers.at_exit.push(Handler::WithStatus { function, argument }));
    0
}

/// A module's destructors call this to run the handlers that it registered.
extern "C" fn cxa_finalize(ending: *mut c_void) {
    let is_due =
        |handler: &Handler| matches!(handler, Handler::Plain { module, .. } if *module == ending);
    call_handlers(0, |handlers| {
        let newest = handlers.at_exit.iter().rposition(is_due)?;
        Some(handlers.at_exit.remove(newest))
    });
}

extern "C" fn cxa_thread_atexit(
    function: Destructor,
    argument: *mut c_void,
    module: *mut c_void,
) -> c_int {
    unsafe extern "C" {
        fn __cxa_thread_atexit_impl(_: Destructor, _: *mut c_void, _: *mut c_void) -> c_int;
    }
    if !ranks::on_rank_thread() {
        // SAFETY: the program's own call, passed on.
        return unsafe { __cxa_thread_atexit_impl(function, argument, module) };
    }
    let handler = Handler::Plain { function, argument, module };
    HANDLERS.with(|handlers| handlers.of_thread_locals.push(handler));
    0
}

pub(crate) const REPLACEMENTS: &[Replacement] = crate::replacements![
    exit,
    _exit => exit_at_once,
    _Exit => exit_at_once,
    on_exit,
    __cxa_atexit => cxa_atexit,
    __cxa_finalize => cxa_finalize,
    __cxa_thread_atexit_impl => cxa_thread_atexit,
];
