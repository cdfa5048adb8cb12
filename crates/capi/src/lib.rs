//! `libsmpi.so`: start-up and the entry points of MPI, with MPICH's C ABI.

#![expect(unsafe_code, reason = "this crate is the boundary with C")]

mod abi;
mod adapter;
mod analysis;
mod calls;
mod diagnostics;
mod handles;
mod libc;
mod local;
mod runtime;
mod simulation;

#[global_allocator]
static ALLOCATOR: smpi_process::Allocator = smpi_process::Allocator;
