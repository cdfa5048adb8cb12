//! The constants and the variables of MPICH's ABI.

pub(crate) use generated::*;

#[expect(dead_code, reason = "programs use constants that the library has no need of")]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/constants.rs"));
}

pub(crate) const IN_PLACE: usize = usize::MAX;
pub(crate) const STATUS_IGNORE: usize = 1;

/// Something for a special pointer to point at.
pub(crate) struct Marker {
    _room: i32,
}

impl Marker {
    pub(crate) fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

macro_rules! special_pointers {
    ($($symbol:ident -> $marker:ident;)*) => {$(
        pub(crate) static $marker: Marker = Marker { _room: 0 };
        #[unsafe(no_mangle)]
        static $symbol: &Marker = &$marker;
    )*};
}

special_pointers! {
    MPI_UNWEIGHTED -> UNWEIGHTED;
    MPI_WEIGHTS_EMPTY -> WEIGHTS_EMPTY;
    MPI_T_PVAR_ALL_HANDLES -> ALL_VARIABLES;
}
