//! A rank from its constructors to its exit handlers.

use std::cell::OnceCell;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::{mem, ptr};

use crate::loader::{self, Replacement, image};
use crate::ranks::{self, is_in_rank};
use crate::replacements::{input, streams};
use crate::storage::{OneThread, PerRank};
use crate::{Error, memory, replacements, take_turn};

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

    fn argc(&self) -> c_int {
        self.arguments.len() as c_int
    }

    fn strings(&self) -> impl Iterator<Item = &[u8]> {
        self.arguments.iter().map(|argument| argument.to_bytes_with_nul())
    }
}

/// The program, and room for each rank's copy of `argv`: the pointers, then the strings.
struct Prepared {
    program: Program,
    copies: usize,
    stride: usize,
}

impl Prepared {
    fn argv(&self, rank: usize) -> *mut *mut c_char {
        (self.copies + rank * self.stride) as _
    }

    fn copy_arguments(&self, rank: usize) {
        let argv = self.argv(rank);
        // SAFETY: `prepare` left room for this, and the null pointer at the end is there already.
        unsafe {
            let mut next = argv.add(self.program.arguments.len() + 1).cast::<c_char>();
            for (index, string) in self.program.strings().enumerate() {
                argv.add(index).write(next);
                next.copy_from_nonoverlapping(string.as_ptr().cast(), string.len());
                next = next.add(string.len());
            }
        }
    }
}

static PREPARED: OneThread<OnceCell<Prepared>> = OneThread::new(OnceCell::new());

pub(crate) fn prepare(program: Program) -> Result<(), Error> {
    const POINTER: usize = size_of::<usize>();
    let bytes = program.strings().map(|string| POINTER + string.len()).sum::<usize>() + POINTER;
    let stride = bytes.next_multiple_of(POINTER);
    let copies = memory::reserve(stride * ranks::count(), "the ranks' arguments")?;
    PREPARED.get_or_init(|| Prepared { program, copies, stride });
    Ok(())
}

fn prepared() -> &'static Prepared {
    PREPARED.get().expect("ranks have started")
}

/// Does on the stack of `rank` what the loader and the C runtime do for a process.
pub(crate) fn run(rank: usize) -> ! {
    prepared().copy_arguments(rank);
    image::load(rank).unwrap_or_else(|error| error.end_run());
    input::begin_rank(rank);
    let (executable, libraries) = loader::linked().split_last().expect("there is an executable");
    // The loader's run of the libraries' constructors was that of rank 0.
    if rank != 0 {
        libraries.iter().for_each(construct);
    }
    HANDLERS.if_made(|handlers| handlers.of_libraries = handlers.at_exit.len());
    construct(executable);
    exit(call_with_arguments(prepared().program.main as usize))
}

/// Runs a module's constructors for the active rank.
pub(crate) fn construct(module: &loader::Private) {
    for &constructor in &module.constructors {
        call_with_arguments(constructor);
    }
}

/// Calls the active rank's `main` or one of its constructors.
fn call_with_arguments(function: usize) -> c_int {
    let (rank, prepared) = (ranks::active(), prepared());
    // SAFETY: the C runtime and the loader call both kinds of function so.
    unsafe {
        let function = mem::transmute::<usize, Main>(image::address_for(rank, function));
        function(prepared.program.argc(), prepared.argv(rank), replacements::environment::current())
    }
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
    at_quick_exit: Vec<Handler>,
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

pub(crate) extern "C" fn exit(status: c_int) -> ! {
    call_handlers(status, |handlers| handlers.of_thread_locals.pop());
    call_handlers(status, |handlers| {
        (handlers.at_exit.len() > handlers.of_libraries).then(|| handlers.at_exit.pop())?
    });
    let (executable, libraries) = loader::linked().split_last().expect("there is an executable");
    let opened = replacements::libraries::opened();
    let libraries = libraries.iter().chain(opened).rev().flat_map(|library| &library.destructors);
    for &destructor in executable.destructors.iter().chain(libraries) {
        let destructor = image::address_for(ranks::active(), destructor);
        // SAFETY: the loader calls destructors without arguments.
        unsafe { mem::transmute::<usize, unsafe extern "C" fn()>(destructor)() };
    }
    call_handlers(status, |handlers| handlers.at_exit.pop());
    streams::flush_output();
    if !is_in_rank() {
        std::process::exit(status);
    }
    // None of the rank's threads may be parked while it is inside the simulator.
    let _turn = take_turn();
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

extern "C" fn quick_exit(status: c_int) -> ! {
    call_handlers(status, |handlers| handlers.at_quick_exit.pop());
    exit_at_once(status)
}

extern "C" fn cxa_at_quick_exit(function: Destructor, module: *mut c_void) -> c_int {
    let handler = Handler::Plain { function, argument: ptr::null_mut(), module };
    HANDLERS.with(|handlers| handlers.at_quick_exit.push(handler));
    0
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
    quick_exit,
    on_exit,
    __cxa_at_quick_exit => cxa_at_quick_exit,
    __cxa_atexit => cxa_atexit,
    __cxa_finalize => cxa_finalize,
    __cxa_thread_atexit_impl => cxa_thread_atexit,
];
