//! What only Fortran has: predefined callbacks, comparisons of handles and `MPI_Sizeof`.
//!
//! The names with `_MOD_` are those of MPICH's modules.

use std::arch::naked_asm;

use super::sections::Descriptor;
use crate::abi;

/// Exports a function under several names.
macro_rules! aliases {
    ($function:path: $($name:ident)*) => {$(
        #[unsafe(naked)]
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name() {
            naked_asm!("jmp {}", sym $function)
        }
    )*};
}

/// What gfortran must know of a derived type to keep it in a `class(*)`.
#[repr(C)]
struct TypeTable<T: 'static> {
    identity: i32,
    size: usize,
    parent: usize,
    default: &'static T,
    copy: extern "C" fn(&T, &mut T),
    finalizers: [usize; 2],
}

extern "C" fn copy<T: Copy>(from: &T, to: &mut T) {
    *to = *from;
}

macro_rules! type_table {
    ($name:ident, $index:literal, $words:literal) => {
        #[unsafe(no_mangle)]
        static $name: TypeTable<[i32; $words]> = TypeTable {
            // The compiler's own hashes are below 10^8.
            identity: i32::MAX - $index,
            size: size_of::<[i32; $words]>(),
            parent: 0,
            default: &[0; $words],
            copy,
            finalizers: [0; 2],
        };
    };
}

extern "C" fn handles_eq(a: &i32, b: &i32) -> i32 {
    (a == b).into()
}

extern "C" fn handles_neq(a: &i32, b: &i32) -> i32 {
    (a != b).into()
}

include!(concat!(env!("OUT_DIR"), "/fortran_modules.rs"));

/// An argument that is not looked at.
type Unused = *const ();

extern "C" fn duplicate<T: Copy>(
    _owner: Unused,
    _key: Unused,
    _extra_state: Unused,
    value: &T,
    copied: &mut T,
    wanted: &mut i32,
    ierror: &mut i32,
) {
    (*copied, *wanted, *ierror) = (*value, 1, abi::SUCCESS);
}

extern "C" fn copy_nothing(
    _owner: Unused,
    _key: Unused,
    _extra_state: Unused,
    _value: Unused,
    _copied: Unused,
    wanted: &mut i32,
    ierror: &mut i32,
) {
    (*wanted, *ierror) = (0, abi::SUCCESS);
}

extern "C" fn delete_nothing(_: Unused, _: Unused, _: Unused, _: Unused, ierror: &mut i32) {
    *ierror = abi::SUCCESS;
}

extern "C" fn do_nothing() {}

aliases!(duplicate::<i32>: mpi_dup_fn_ mpi_dup_fn__);
aliases!(duplicate::<isize>:
    mpi_comm_dup_fn_ mpi_comm_dup_fn__ __mpi_f08_callbacks_MOD_mpi_comm_dup_fn
    mpi_type_dup_fn_ mpi_type_dup_fn__ __mpi_f08_callbacks_MOD_mpi_type_dup_fn
    mpi_win_dup_fn_ mpi_win_dup_fn__ __mpi_f08_callbacks_MOD_mpi_win_dup_fn);
aliases!(copy_nothing:
    mpi_null_copy_fn_ mpi_null_copy_fn__
    mpi_comm_null_copy_fn_ mpi_comm_null_copy_fn__ __mpi_f08_callbacks_MOD_mpi_comm_null_copy_fn
    mpi_type_null_copy_fn_ mpi_type_null_copy_fn__ __mpi_f08_callbacks_MOD_mpi_type_null_copy_fn
    mpi_win_null_copy_fn_ mpi_win_null_copy_fn__ __mpi_f08_callbacks_MOD_mpi_win_null_copy_fn);
aliases!(delete_nothing:
    mpi_null_delete_fn_ mpi_null_delete_fn__
    mpi_comm_null_delete_fn_ mpi_comm_null_delete_fn__ __mpi_f08_callbacks_MOD_mpi_comm_null_delete_fn
    mpi_type_null_delete_fn_ mpi_type_null_delete_fn__ __mpi_f08_callbacks_MOD_mpi_type_null_delete_fn
    mpi_win_null_delete_fn_ mpi_win_null_delete_fn__ __mpi_f08_callbacks_MOD_mpi_win_null_delete_fn);
// These only stand for a null pointer.
aliases!(do_nothing:
    mpi_conversion_fn_null_ mpi_conversion_fn_null__ __mpi_f08_callbacks_MOD_mpi_conversion_fn_null
    mpi_conversion_fn_null_c_ __mpi_f08_callbacks_MOD_mpi_conversion_fn_null_c);
// The call itself is what keeps the compiler from holding a variable in a register.
aliases!(do_nothing:
    mpi_f_sync_reg_ mpi_f_sync_reg__ pmpi_f_sync_reg_ pmpi_f_sync_reg__
    mpi_f_sync_reg_f08ts_ pmpir_f_sync_reg_f08ts_);

fn succeed(ierror: Option<&mut i32>) {
    ierror.into_iter().for_each(|ierror| *ierror = abi::SUCCESS);
}

unsafe extern "C" fn size_of_element(descriptor: usize, size: &mut i32, ierror: Option<&mut i32>) {
    // SAFETY: the interfaces declare an assumed rank.
    *size = unsafe { Descriptor::at(descriptor) }.element_bytes() as i32;
    succeed(ierror);
}

extern "C" fn size_is<const BYTES: i32>(_: Unused, size: &mut i32, ierror: Option<&mut i32>) {
    *size = BYTES;
    succeed(ierror);
}

aliases!(size_of_element:
    mpi_sizeof_f08ts_ mpi_sizeof_f08ts__
    __mpi_f08_types_MOD_mpi_sizeof_character __mpi_f08_types_MOD_mpi_sizeof_logical
    __mpi_f08_types_MOD_mpi_sizeof_xint8 __mpi_f08_types_MOD_mpi_sizeof_xint16
    __mpi_f08_types_MOD_mpi_sizeof_xint32 __mpi_f08_types_MOD_mpi_sizeof_xint64
    __mpi_f08_types_MOD_mpi_sizeof_xreal32 __mpi_f08_types_MOD_mpi_sizeof_xcomplex32
    __mpi_f08_types_MOD_mpi_sizeof_xreal64 __mpi_f08_types_MOD_mpi_sizeof_xcomplex64
    __mpi_f08_types_MOD_mpi_sizeof_xreal128 __mpi_f08_types_MOD_mpi_sizeof_xcomplex128);
aliases!(size_is::<1>:
    __mpi_sizeofs_MOD_mpi_sizeof_ch __mpi_sizeofs_MOD_mpi_sizeof_chv
    __mpi_sizeofs_MOD_mpi_sizeof_i1 __mpi_sizeofs_MOD_mpi_sizeof_i1v);
aliases!(size_is::<2>: __mpi_sizeofs_MOD_mpi_sizeof_i2 __mpi_sizeofs_MOD_mpi_sizeof_i2v);
aliases!(size_is::<4>:
    __mpi_sizeofs_MOD_mpi_sizeof_i __mpi_sizeofs_MOD_mpi_sizeof_iv
    __mpi_sizeofs_MOD_mpi_sizeof_l __mpi_sizeofs_MOD_mpi_sizeof_lv
    __mpi_sizeofs_MOD_mpi_sizeof_r __mpi_sizeofs_MOD_mpi_sizeof_rv);
aliases!(size_is::<8>:
    __mpi_sizeofs_MOD_mpi_sizeof_i8 __mpi_sizeofs_MOD_mpi_sizeof_i8v
    __mpi_sizeofs_MOD_mpi_sizeof_d __mpi_sizeofs_MOD_mpi_sizeof_dv
    __mpi_sizeofs_MOD_mpi_sizeof_cx __mpi_sizeofs_MOD_mpi_sizeof_cxv);

extern "C" fn copy_status(from: &[i32; 5], to: &mut [i32; 5], ierror: Option<&mut i32>) {
    *to = *from;
    succeed(ierror);
}

aliases!(copy_status: __mpi_f08_types_MOD_mpi_status_f2f08 __mpi_f08_types_MOD_mpi_status_f082f);
// MPICH's wrappers in C call these to learn the special addresses, which we know from the start.
aliases!(do_nothing: mpirinitf_);
