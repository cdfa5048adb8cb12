//! Standard output and error.
//!
//! All ranks write to the same two streams. When one is suspended, its whole lines go out and an
//! unfinished one is set aside until it runs again, so the lines of two ranks never mix. So is a
//! stream that it has assigned to `stdin`, `stdout` or `stderr`.

use std::ffi::{c_char, c_int, c_void};
use std::io::{self, IsTerminal};
use std::{mem, ptr, slice};

use libc::FILE;

use super::identity;
use crate::ranks::{self, Duty};
use crate::storage::PerRank;
use crate::{Error, Replacement, memory};

const BUFFER_SIZE: usize = 1 << 16;

/// The start of glibc's `FILE`, which its `getc` and `putc` macros make a part of the ABI.
#[repr(C)]
pub(super) struct Stream {
    pub(super) buffer: Buffer,
    next: *mut Stream,
    pub(super) descriptor: c_int,
}

#[repr(C)]
pub(super) struct Buffer {
    flags: c_int,
    read: [*mut u8; 3],
    unwritten: *mut u8,
    unwritten_end: *mut u8,
    rest: [*mut u8; 7],
}

unsafe extern "C" {
    static mut _IO_2_1_stdin_: Stream;
    static mut _IO_2_1_stdout_: Stream;
    static mut _IO_2_1_stderr_: Stream;
    #[link_name = "stdin"]
    static mut STDIN: *mut FILE;
    #[link_name = "stdout"]
    static mut STDOUT: *mut FILE;
    #[link_name = "stderr"]
    static mut STDERR: *mut FILE;
    fn __fpurge(stream: *mut FILE);
    fn flockfile(stream: *mut FILE);
    fn funlockfile(stream: *mut FILE);
}

pub(super) fn stdin() -> *mut FILE {
    (&raw mut _IO_2_1_stdin_).cast()
}

#[inline]
pub(super) fn stdout() -> *mut FILE {
    (&raw mut _IO_2_1_stdout_).cast()
}

#[inline]
pub(super) fn stderr() -> *mut FILE {
    (&raw mut _IO_2_1_stderr_).cast()
}

/// One of the two streams of output.
#[derive(Clone, Copy)]
struct Output(*mut FILE);

impl Output {
    #[inline]
    fn both() -> [Self; 2] {
        [Self(stdout()), Self(stderr())]
    }

    #[inline]
    fn buffer(self) -> *mut Buffer {
        self.0.cast()
    }

    #[inline]
    fn is_empty(self) -> bool {
        // SAFETY: the stream is a static of the C library.
        unsafe { (*self.buffer()).unwritten == (*self.buffer()).unwritten_end }
    }

    fn put(self, text: &[u8]) -> usize {
        // SAFETY: the standard streams are never closed.
        unsafe { libc::fwrite(text.as_ptr().cast(), 1, text.len(), self.0) }
    }

    fn flush(self) -> c_int {
        // SAFETY: the standard streams are never closed.
        unsafe { libc::fflush(self.0) }
    }

    /// Writes out the whole lines, and takes what follows them out of the stream.
    fn take_unfinished_line(self) -> Vec<u8> {
        if self.is_empty() {
            return Vec::new();
        }
        // SAFETY: under the stream's lock, the two pointers bound the text in its buffer.
        unsafe {
            flockfile(self.0);
            let (start, end) = ((*self.buffer()).unwritten, (*self.buffer()).unwritten_end);
            let text = slice::from_raw_parts(start, end.offset_from_unsigned(start));
            let whole = text.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
            let unfinished = text[whole..].to_vec();
            (*self.buffer()).unwritten_end = start.add(whole);
            self.flush();
            funlockfile(self.0);
            unfinished
        }
    }

    fn flush_whole_lines(self) {
        self.put(&self.take_unfinished_line());
    }

    fn set_mode(self, mode: c_int, buffer: *mut u8) {
        // SAFETY: the buffer is null, or has that size and is never freed.
        unsafe { libc::setvbuf(self.0, buffer.cast(), mode, BUFFER_SIZE) };
    }
}

/// What a suspended rank takes up again.
#[derive(Default)]
struct SetAside {
    lines: [Vec<u8>; 2],
    assigned: Option<[*mut FILE; 3]>,
}

static SET_ASIDE: PerRank<SetAside> = PerRank::new();

/// The values of the three variables, if the running rank has changed any.
#[inline]
fn assigned() -> Option<[*mut FILE; 3]> {
    // SAFETY: plain reads of the C library's variables.
    let [input, output, error] = unsafe { [STDIN, STDOUT, STDERR] };
    (input != stdin() || output != stdout() || error != stderr()).then_some([input, output, error])
}

fn assign(streams: [*mut FILE; 3]) {
    // SAFETY: glibc lets programs assign these, and no thread of a rank runs during a switch.
    unsafe { [STDIN, STDOUT, STDERR] = streams };
}

/// Whether there are other ranks' lines to keep apart from.
fn is_shared() -> bool {
    ranks::count() > 1 && !identity::is_forked()
}

pub(super) fn prepare() -> Result<(), Error> {
    if is_shared() {
        let modes =
            [if io::stdout().is_terminal() { libc::_IOLBF } else { libc::_IOFBF }, libc::_IOLBF];
        for (output, mode) in Output::both().into_iter().zip(modes) {
            output.set_mode(mode, memory::reserve(BUFFER_SIZE, "buffers of output")? as *mut u8);
        }
    }
    Ok(())
}

/// Whether the streams hold anything of the running rank's.
#[inline]
pub(crate) fn are_in_use() -> bool {
    !Output::both().into_iter().all(Output::is_empty) || assigned().is_some()
}

pub(crate) fn leave() {
    let (lines, assigned) = (Output::both().map(Output::take_unfinished_line), assigned());
    if lines.iter().any(|line| !line.is_empty()) || assigned.is_some() {
        assign([stdin(), stdout(), stderr()]);
        SET_ASIDE.with(|set_aside| *set_aside = SetAside { lines, assigned });
        ranks::require(Duty::Streams);
    }
}

pub(crate) fn enter() {
    let SetAside { lines, assigned } = SET_ASIDE.with(mem::take);
    assigned.into_iter().for_each(assign);
    for (output, line) in Output::both().into_iter().zip(lines) {
        output.put(&line);
    }
}

/// Writes out all that the running rank has printed. Call it before a message that ends the run.
pub fn flush_output() {
    for output in Output::both().into_iter().filter(|output| !output.is_empty()) {
        output.flush();
    }
}

/// Forgets what a standard stream has buffered, and its errors.
///
/// # Safety
/// The stream must be open.
pub(super) unsafe fn discard(stream: *mut FILE) {
    // SAFETY: the caller's promise.
    unsafe {
        __fpurge(stream);
        libc::clearerr(stream);
    }
}

/// C++ flushes `cerr` after each item, which is no reason to break a line. But the prompts and
/// progress bars of rank 0 must reach a terminal.
unsafe extern "C" fn fflush(stream: *mut FILE) -> c_int {
    if stream == stderr() && is_shared() && !(ranks::active() == 0 && io::stderr().is_terminal()) {
        return 0;
    }
    // SAFETY: the program's own call, passed on.
    unsafe { libc::fflush(stream) }
}

/// No stream gets a buffer of the program's, which might be a global that changes with the rank.
unsafe extern "C" fn setvbuf(stream: *mut FILE, _: *mut c_char, mode: c_int, size: usize) -> c_int {
    if is_shared() && [stdout(), stderr()].contains(&stream) {
        if mode != libc::_IOFBF {
            Output(stream).set_mode(libc::_IOLBF, ptr::null_mut());
        }
        return 0;
    }
    // SAFETY: the program's own call, but for the buffer.
    unsafe { libc::setvbuf(stream, ptr::null_mut(), mode, size) }
}

unsafe extern "C" fn setbuf(stream: *mut FILE, buffer: *mut c_char) {
    let mode = if buffer.is_null() { libc::_IONBF } else { libc::_IOFBF };
    // SAFETY: this is how C defines `setbuf`.
    unsafe { setvbuf(stream, buffer, mode, libc::BUFSIZ as usize) };
}

/// Fortran's runtime, and C++ when it is not in step with C, write to the descriptors directly.
unsafe extern "C" fn write(descriptor: c_int, text: *const c_void, size: usize) -> isize {
    if !matches!(descriptor, 1 | 2) || size == 0 || !is_shared() {
        // SAFETY: the program's own call, passed on.
        return unsafe { libc::write(descriptor, text, size) };
    }
    let output = Output::both()[descriptor as usize - 1];
    // SAFETY: the program vouches for its text.
    let written = output.put(unsafe { slice::from_raw_parts(text.cast(), size) });
    output.flush_whole_lines();
    if written == 0 { -1 } else { written as isize }
}

pub(super) const REPLACEMENTS: &[Replacement] =
    crate::replacements![fflush, setvbuf, setbuf, setbuffer => setbuf, write];
