//! The variables whose addresses mean `MPI_IN_PLACE` and its like, with MPICH's names and sizes.
//!
//! A program has its own copy of each that it uses, and the loader binds our references to that.

use smpi_process::original_address;

use crate::{abi, runtime};

macro_rules! variables {
    ($($(#[$comment:meta])* $name:ident: $layout:ty;)*) => {$(
        $(#[$comment])*
        #[unsafe(no_mangle)]
        // SAFETY: these are integers.
        static mut $name: $layout = unsafe { std::mem::zeroed() };
    )*};
}

variables! {
    /// `MPI_BOTTOM`, `MPI_IN_PLACE` and `MPI_STATUS_IGNORE`.
    mpipriv1_: [i32; 7];
    /// `MPI_STATUSES_IGNORE` and `MPI_ERRCODES_IGNORE`.
    mpipriv2_: [i32; 6];
    /// `MPI_UNWEIGHTED`.
    mpifcmb5_: i32;
    /// `MPI_WEIGHTS_EMPTY`.
    mpifcmb9_: i32;
    MPIR_F08_MPI_BOTTOM: i32;
    MPIR_F08_MPI_IN_PLACE: i32;
    MPIR_F08_MPI_STATUS_IGNORE_OBJ: [i32; 5];
    MPIR_F08_MPI_STATUSES_IGNORE_OBJ: [i32; 5];
    __mpi_f08_link_constants_MOD_mpi_unweighted: i32;
    __mpi_f08_link_constants_MOD_mpi_weights_empty: i32;
    __mpi_f08_link_constants_MOD_mpi_errcodes_ignore: i32;
    __mpi_f08_link_constants_MOD_mpi_argv_null: u8;
    __mpi_f08_link_constants_MOD_mpi_argvs_null: u8;
}

const IN_PLACE: *const i32 = (&raw const mpipriv1_).cast::<i32>().wrapping_add(1);
const STATUS_IGNORE: *const i32 = IN_PLACE.wrapping_add(1);

#[unsafe(no_mangle)]
static mut MPI_F_STATUS_IGNORE: *const i32 = STATUS_IGNORE;
#[unsafe(no_mangle)]
static mut MPI_F_STATUSES_IGNORE: *const [i32; 6] = &raw const mpipriv2_;
#[unsafe(no_mangle)]
static mut MPI_F08_STATUS_IGNORE: *const [i32; 5] = &raw const MPIR_F08_MPI_STATUS_IGNORE_OBJ;
#[unsafe(no_mangle)]
static mut MPI_F08_STATUSES_IGNORE: *const [i32; 5] = &raw const MPIR_F08_MPI_STATUSES_IGNORE_OBJ;

#[unsafe(no_mangle)]
extern "C" fn smpi_in_this_rank(variable: usize) -> usize {
    smpi_process::address_for(runtime::rank().id(), variable)
}

/// What C would have passed for a buffer.
pub(super) fn buffer(address: usize) -> usize {
    let original = original_address(address);
    if [IN_PLACE.addr(), (&raw const MPIR_F08_MPI_IN_PLACE).addr()].contains(&original) {
        abi::IN_PLACE
    } else if [(&raw const mpipriv1_).addr(), (&raw const MPIR_F08_MPI_BOTTOM).addr()]
        .contains(&original)
    {
        0
    } else {
        address
    }
}

/// What C would have passed for one status or several.
pub(crate) fn status(address: usize) -> usize {
    let ignored = [
        STATUS_IGNORE.addr(),
        (&raw const mpipriv2_).addr(),
        (&raw const MPIR_F08_MPI_STATUS_IGNORE_OBJ).addr(),
        (&raw const MPIR_F08_MPI_STATUSES_IGNORE_OBJ).addr(),
    ];
    if ignored.contains(&original_address(address)) { abi::STATUS_IGNORE } else { address }
}

/// What C would have passed for an array of integers, which may be the weights of a graph.
pub(super) fn weights(address: usize) -> usize {
    let original = original_address(address) as *const i32;
    let unweighted = [&raw const mpifcmb5_, &raw const __mpi_f08_link_constants_MOD_mpi_unweighted];
    let empty = [&raw const mpifcmb9_, &raw const __mpi_f08_link_constants_MOD_mpi_weights_empty];
    if unweighted.contains(&original) {
        abi::UNWEIGHTED.address()
    } else if empty.contains(&original) {
        abi::WEIGHTS_EMPTY.address()
    } else {
        address
    }
}
