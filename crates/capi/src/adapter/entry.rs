//! The exported symbols. Each names its [`Function`] and jumps to its language's trampoline.

use std::arch::naked_asm;

use smpi_mpi::Result;

use super::signature::{Class, Function, Kind, Parameter, Passing, Width};
use super::{Call, Language, fortran, serve};
use crate::calls;

/// A call's arguments, all of which are integers or pointers in MPI, and where it returns to.
///
/// ```text
/// word  0 ..= 5             6                 7 ..
///       rdi, rsi, .. r9     return address    the arguments on the stack
/// ```
#[derive(Clone, Copy)]
pub(super) struct Frame(*const u64);

impl Frame {
    /// The word after those of the registers.
    pub(super) const RETURN_ADDRESS: usize = 6;

    pub(super) fn new(words: *const u64) -> Self {
        Self(words)
    }

    /// The word that holds an argument.
    #[inline]
    pub(super) fn place_of(index: usize) -> usize {
        index + usize::from(index >= Self::RETURN_ADDRESS)
    }

    /// # Safety
    /// The call must still be in progress, and its function must have such a parameter.
    #[inline]
    pub(super) unsafe fn argument(self, index: usize) -> u64 {
        // SAFETY: the caller passed that argument, so it lies where the diagram says.
        unsafe { *self.0.add(Self::place_of(index)) }
    }

    /// # Safety
    /// The call must still be in progress.
    pub(super) unsafe fn return_address(self) -> usize {
        // SAFETY: see the diagram.
        unsafe { *self.0.add(Self::RETURN_ADDRESS) as usize }
    }
}

macro_rules! trampoline {
    ($name:ident, $enter:path) => {
        /// Lays out a [`Frame`] and serves the function in `r11`. The result goes back both as an integer
        /// and as a `double`, for `MPI_Wtime`.
        #[unsafe(naked)]
        unsafe extern "C" fn $name() {
            naked_asm!(
                ".cfi_startproc",
                "sub rsp, 56",
                ".cfi_adjust_cfa_offset 56",
                "mov [rsp + 8], rdi",
                "mov [rsp + 16], rsi",
                "mov [rsp + 24], rdx",
                "mov [rsp + 32], rcx",
                "mov [rsp + 40], r8",
                "mov [rsp + 48], r9",
                "mov rdi, r11",
                "lea rsi, [rsp + 8]",
                "call {enter}",
                "movq xmm0, rax",
                "add rsp, 56",
                ".cfi_adjust_cfa_offset -56",
                "ret",
                ".cfi_endproc",
                enter = sym $enter,
            )
        }
    };
}

trampoline!(trampoline, enter);
trampoline!(fortran_trampoline, fortran::enter);
trampoline!(f08_trampoline, fortran::enter_f08);

extern "C" fn enter(function: &'static Function, words: *const u64) -> i64 {
    serve(&Call::new(function, Frame(words), Language::C))
}

macro_rules! export {
    ($name:ident, $profiling_name:ident, $table:ident: $function:expr) => {
        static $table: Function = $function;
        symbols!($table, trampoline: $name $profiling_name);
    };
}

macro_rules! symbols {
    ($table:ident, $trampoline:ident: $($name:ident)*) => {$(
        #[unsafe(naked)]
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name() {
            naked_asm!(
                ".cfi_startproc",
                "lea r11, [rip + {table}]",
                "jmp {trampoline}",
                ".cfi_endproc",
                table = sym $table,
                trampoline = sym $trampoline,
            )
        }
    )*};
}

include!(concat!(env!("OUT_DIR"), "/functions.rs"));
