//! Why ranks could not be made, or kept going.

use std::io;

/// A limit of the machine or a property of the program that stops the run.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "cannot reserve {} MiB of addresses for {purpose}: {cause}\n\
         Use fewer ranks, or lift `ulimit -v`; with vm.overcommit_memory=2, smaller stacks \
         (--cfg=contexts/stack-size:KIB) help too.",
        bytes >> 20
    )]
    AddressSpace { purpose: &'static str, bytes: usize, cause: io::Error },

    #[error(
        "no memory mapping is left for {purpose}: Linux allows {limit} in a process\n\
         Use fewer ranks, or raise the limit with `sysctl vm.max_map_count={}`.",
        limit * 16
    )]
    Mappings { purpose: &'static str, limit: usize },

    #[error(
        "{ranks} ranks need at least {} MiB of memory ({} KiB each), and {} MiB are available\n\
         Use fewer ranks, make the program's global variables smaller, or replay a trace \
         (-replay), which needs no stacks.",
        (ranks * each) >> 20, each >> 10, available >> 20
    )]
    Memory { ranks: usize, each: usize, available: usize },

    #[error(
        "out of memory: {ranks} ranks hold {} MiB ({} KiB each), {cause}\n\
         Use fewer ranks, or fold the large arrays with SMPI_SHARED_MALLOC or \
         --cfg=smpi/auto-shared-malloc-thresh:BYTES. On a smaller run, -analyze names them.",
        held >> 20, (held / ranks) >> 10
    )]
    Exhausted { ranks: usize, held: usize, cause: &'static str },

    #[error(
        "the program defines malloc itself, so ranks cannot have globals of their own\n\
         Link its allocator as a shared library (for Clang's sanitizers, -shared-libsan), \
         or leave it out."
    )]
    OwnAllocator,

    #[error(
        "rank {rank} overflowed its stack of {kib} KiB\n\
         Give it more with --cfg=contexts/stack-size:KIB, or move large arrays to the heap."
    )]
    StackOverflow { rank: usize, kib: usize },

    #[error(
        "rank {rank} called MPI from a thread other than its main one\n\
         The highest level of thread support is MPI_THREAD_FUNNELED."
    )]
    ForeignThread { rank: usize },

    #[error("cannot {action}: {cause}")]
    System { action: &'static str, cause: io::Error },
}

impl Error {
    /// The failure that the last system call left in `errno`.
    pub(crate) fn last(action: &'static str) -> Self {
        Self::System { action, cause: io::Error::last_os_error() }
    }

    /// Ends the run, where there is no caller to hand the error to.
    #[cold]
    pub(crate) fn end_run(&self) -> ! {
        crate::flush_output();
        eprintln!("error: {self}");
        std::process::exit(1)
    }
}
