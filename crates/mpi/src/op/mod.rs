//! Reduction operations (MPI 4.0, section 6.9).

pub(crate) mod float;
mod kernels;
mod number;

use std::fmt;
use std::rc::Rc;

use crate::datatype::Datatype;
use crate::{Error, ErrorClass, Result};

#[derive(Clone)]
pub enum Op {
    Predefined(PredefinedOp),
    User(Rc<UserOp>),
}

/// Takes the addresses of the input and of the in-out operand, both laid out as the datatype says,
/// and the number of elements.
pub type UserFunction = Box<dyn Fn(usize, usize, usize, &Datatype)>;

pub struct UserOp {
    pub commutative: bool,
    pub function: UserFunction,
}

macro_rules! predefined_ops {
    ($($variant:ident, $constant:ident;)*) => {
        /// The operations that MPI names, in the order of their handles.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum PredefinedOp {
            $($variant,)*
        }

        impl PredefinedOp {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!("MPI_", stringify!($constant)),)*
                }
            }
        }

        impl Op {
            $(pub const $constant: Self = Self::Predefined(PredefinedOp::$variant);)*
        }
    };
}

predefined_ops! {
    Max, MAX;
    Min, MIN;
    Sum, SUM;
    Prod, PROD;
    Land, LAND;
    Band, BAND;
    Lor, LOR;
    Bor, BOR;
    Lxor, LXOR;
    Bxor, BXOR;
    Minloc, MINLOC;
    Maxloc, MAXLOC;
    Replace, REPLACE;
    NoOp, NO_OP;
}

impl PredefinedOp {
    const FIRST_HANDLE: i32 = 0x5800_0001;

    /// The value of the constant in `mpi.h`.
    pub const fn handle(self) -> i32 {
        Self::FIRST_HANDLE + self as i32
    }

    #[inline]
    pub fn from_handle(handle: i32) -> Option<Self> {
        Self::ALL.get(handle.wrapping_sub(Self::FIRST_HANDLE) as usize).copied()
    }

    /// Checks that a reduction can apply this operation to the datatype.
    pub fn check(self, datatype: &Datatype) -> Result<()> {
        let name = self.name();
        let hint = match (self, datatype.uniform()) {
            (Self::Replace | Self::NoOp, _) => {
                let message = format!("{name} is only for one-sided calls such as MPI_Accumulate");
                return Err(Error::new(ErrorClass::Op, message));
            }
            (_, Some(element)) if kernels::find(self, element).is_some() => return Ok(()),
            _ if datatype.size() == 0 => return Ok(()),
            (_, None) => "reduce a mix of types with an operation of your own, from MPI_Op_create",
            (Self::Minloc | Self::Maxloc, _) => {
                "it takes pairs of a value and an index, such as MPI_DOUBLE_INT"
            }
            (Self::Band | Self::Bor | Self::Bxor, _) => "it takes integers or MPI_BYTE",
            (Self::Land | Self::Lor | Self::Lxor, _) => "it takes integers or truth values",
            (Self::Max | Self::Min, _) => "it takes integers or real numbers",
            (Self::Sum | Self::Prod, _) => "it takes integers, real or complex numbers",
        };
        Err(Error::new(ErrorClass::Op, format!("{name} does not apply to {datatype}"))
            .with_hint(hint))
    }

    /// Computes `inout[i] = input[i] ∘ inout[i]` on packed data of equal lengths. It does nothing
    /// for a datatype that the operation does not apply to.
    #[inline]
    pub fn apply(self, datatype: &Datatype, input: &[u8], inout: &mut [u8]) {
        if self == Self::Replace {
            inout.copy_from_slice(input);
        } else if let Some(kernel) = datatype.uniform().and_then(|each| kernels::find(self, each)) {
            kernel(input, inout);
        }
    }
}

impl Op {
    pub fn is_commutative(&self) -> bool {
        match self {
            Self::Predefined(op) => !matches!(op, PredefinedOp::Replace | PredefinedOp::NoOp),
            Self::User(op) => op.commutative,
        }
    }

    /// Checks that a reduction can apply this operation to the datatype.
    pub fn check(&self, datatype: &Datatype) -> Result<()> {
        match self {
            Self::Predefined(op) => op.check(datatype),
            Self::User(_) => Ok(()),
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Predefined(op) => op.name(),
            Self::User(_) => "a user-defined operation",
        }
    }
}

impl fmt::Debug for Op {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
