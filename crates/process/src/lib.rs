//! Many copies of a program inside one process.
//!
//! [`capture`] runs before any constructor and notes the state in which the loader left the
//! program. [`start`] then makes ranks out of it. Each has a stack, its own globals and its own
//! share of the C library's state, and runs from [`resume`] to its next [`suspend`].
//!
//! Everything here is called on the process's first thread, unless it says otherwise.

#![expect(unsafe_code, reason = "this crate does a loader's and a kernel's work")]

#[cfg(not(all(target_os = "linux", target_env = "gnu", target_arch = "x86_64")))]
compile_error!("ranks need Linux with glibc on x86-64");

mod allocator;
mod budget;
mod cpu;
mod error;
mod exchange;
pub mod folding;
mod lifecycle;
mod loader;
mod memory;
mod ranks;
mod replacements;
mod stacks;
mod storage;
mod tools;
mod turn;

pub use allocator::Allocator;
pub use budget::MemoryWatch;
pub use cpu::ticks;
pub use error::Error;
pub use exchange::{is_in_place, locate};
pub use folding::folded_ranges;
pub use lifecycle::{Main, Program};
pub use loader::image::{address_for, original_address};
pub use loader::source::{Location, Sources};
pub use loader::{Replacement, capture};
pub use ranks::{
    Options, Outcome, activate, backtrace, callers, is_in_rank, on_rank_thread, resume, running,
    start, suspend,
};
pub use replacements::heap::{LargeAllocations, free, intercept_allocations, realloc};
pub use replacements::streams::flush_output;
pub use stacks::{is_below_stack, on_spare_stack, overflowed_stack, stack_link, stack_size};
pub use turn::{Turn, take_turn};
