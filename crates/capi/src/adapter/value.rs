//! The results that a call can leave in the program's variables.

use smpi_mpi::{Datatype, Result};

use super::Call;
use crate::abi;
use crate::calls::error::handlers;
use crate::handles::{self, Handle, Object};

pub(crate) trait Value {
    fn into_word(self, call: &Call) -> Result<i64>;
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Value for $integer {
            #[inline]
            fn into_word(self, _: &Call) -> Result<i64> {
                Ok(self as i64)
            }
        }
    )*};
}

integers!(bool, i32, u32, i64, u64, isize, usize);

impl Value for f64 {
    fn into_word(self, _: &Call) -> Result<i64> {
        Ok(self.to_bits().cast_signed())
    }
}

/// `None` is `MPI_UNDEFINED`.
impl Value for Option<usize> {
    #[inline]
    fn into_word(self, _: &Call) -> Result<i64> {
        Ok(self.map_or(abi::UNDEFINED.into(), |number| number as i64))
    }
}

impl Value for Handle {
    #[inline]
    fn into_word(self, _: &Call) -> Result<i64> {
        Ok(self.0.into())
    }
}

/// An object gets a new handle, unless it is predefined.
impl<T: Object> Value for T {
    fn into_word(self, call: &Call) -> Result<i64> {
        let handle = handles::register(self)?;
        handlers::inherit(handle, call.subject());
        handle.into_word(call)
    }
}

/// `None` is the null handle.
impl<T: Object> Value for Option<T> {
    fn into_word(self, call: &Call) -> Result<i64> {
        match self {
            Some(object) => object.into_word(call),
            None => T::KIND.null().into_word(call),
        }
    }
}

/// A datatype that needs no `MPI_Type_commit`.
pub(crate) struct Committed(pub Datatype);

impl Value for Committed {
    fn into_word(self, call: &Call) -> Result<i64> {
        let handle = handles::register(self.0)?;
        handles::commit(handle);
        handle.into_word(call)
    }
}
