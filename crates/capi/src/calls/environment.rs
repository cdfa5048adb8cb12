//! Start, end and the environment (MPI 4.0, chapter 9 and section 11.2).

use smpi_mpi::{Error, ErrorClass, Result, ensure};

use super::info::Info;
use super::{attribute, request, text_and_length};
use crate::adapter::Arg;
use crate::handles::Handle;
use crate::local::{self, Phase};
use crate::{abi, runtime};

/// Only a rank that asked for threads has this state.
#[derive(Default)]
struct Funneled;

pub(crate) fn init(_argc: Arg, _argv: Arg) -> Result<()> {
    let phase = &local::get().phase;
    ensure!(phase.get() != Phase::Initialized, Other, "MPI is already initialised on this rank");
    ensure!(phase.get() != Phase::Finalized, Other, "MPI cannot start again after MPI_Finalize");
    runtime::block_on(runtime::rank().init());
    phase.set(Phase::Initialized);
    time_bursts_while_open();
    Ok(())
}

pub(super) fn time_bursts_while_open() {
    runtime::time_bursts(local::get().is_open());
}

pub(crate) fn init_thread(argc: Arg, argv: Arg, required: i32) -> Result<i32> {
    init(argc, argv)?;
    if required > abi::THREAD_SINGLE {
        local::state::<Funneled>();
    }
    query_thread()
}

pub(crate) fn query_thread() -> Result<i32> {
    Ok(local::existing_state::<Funneled>().map_or(abi::THREAD_SINGLE, |_| abi::THREAD_FUNNELED))
}

pub(crate) fn is_thread_main() -> Result<bool> {
    Ok(smpi_process::on_rank_thread())
}

pub(crate) fn finalize() -> Result<()> {
    let (phase, rank) = (&local::get().phase, runtime::rank());
    ensure!(phase.get() == Phase::Initialized, Other, "it has no MPI_Init to end");
    attribute::delete_all(Handle(abi::COMM_SELF))?;
    attribute::delete_all(Handle(abi::COMM_WORLD))?;
    if rank.world().settings().barrier_finalization {
        runtime::block_on(rank.world_comm().barrier())?;
    }
    phase.set(Phase::Finalized);
    close_if_last();
    Ok(())
}

/// Follows the end of the world model or of a session.
pub(super) fn close_if_last() {
    time_bursts_while_open();
    if !local::get().is_open() {
        request::sever_all();
    }
}

pub(crate) fn initialized() -> Result<bool> {
    Ok(local::get().phase.get() != Phase::Uninitialized)
}

pub(crate) fn finalized() -> Result<bool> {
    Ok(local::get().phase.get() == Phase::Finalized)
}

/// Ends every rank, whatever the communicator.
pub(crate) fn abort(_comm: Arg, code: i32) -> Result<()> {
    crate::diagnostics::abort_called(code)
}

pub(crate) fn get_version() -> Result<(i32, i32)> {
    Ok((abi::VERSION, abi::SUBVERSION))
}

pub(crate) fn get_library_version() -> Result<(String, usize)> {
    let version =
        concat!("smpi-rs ", env!("CARGO_PKG_VERSION"), ", a simulated MPI with MPICH's ABI");
    Ok(text_and_length(version.to_owned(), abi::MAX_LIBRARY_VERSION_STRING))
}

pub(super) fn host_name() -> String {
    let rank = runtime::rank();
    rank.world().platform().host_name(rank.host()).into_owned()
}

pub(crate) fn get_processor_name() -> Result<(String, usize)> {
    Ok(text_and_length(host_name(), abi::MAX_PROCESSOR_NAME))
}

pub(crate) fn wtime() -> Result<f64> {
    Ok(runtime::clock::read_in_call())
}

pub(crate) fn wtick() -> Result<f64> {
    Ok(runtime::rank().world().settings().precision)
}

/// The standard gives it no effect: it is there for profilers to replace.
pub(crate) fn pcontrol(_level: i32) -> Result<()> {
    Ok(())
}

pub(crate) fn alloc_mem(size: usize, hints: &Info) -> Result<usize> {
    let asked =
        hints.get("mpi_minimum_memory_alignment").and_then(|text| text.parse::<usize>().ok());
    let alignment = asked.filter(|bytes| bytes.is_power_of_two()).unwrap_or(1);
    // SAFETY: the alignment is a power of two.
    match unsafe { libc::memalign(alignment, size.max(1)) } as usize {
        0 => Err(Error::new(ErrorClass::NoMem, format!("there is no room for {size} bytes"))),
        address => Ok(address),
    }
}

pub(crate) fn free_mem(base: usize) -> Result<()> {
    // SAFETY: the standard allows only an address from `MPI_Alloc_mem`.
    unsafe { libc::free(base as *mut _) };
    Ok(())
}
