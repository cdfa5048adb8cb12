//! What the description of the API says about a function, for use while it runs.

use smpi_mpi::Result;

use super::Call;
use crate::handles::HandleKind;

include!(concat!(env!("OUT_DIR"), "/kinds.rs"));

pub(crate) struct Function {
    pub name: &'static str,
    pub class: Class,
    /// Whether this is a `_c` form.
    pub large: bool,
    /// Whether C gets a value instead of an error code.
    pub returns_value: bool,
    /// The parameter whose error handler deals with a failure.
    pub subject: Option<u8>,
    pub parameters: &'static [Parameter],
    pub body: fn(&Call) -> Result<()>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    /// May take simulated time, and so ends a CPU burst.
    Timed,
    Local,
    /// Local, and allowed even before `MPI_Init` and after `MPI_Finalize`.
    Always,
    /// Timed, and allowed at any time: it opens MPI.
    Opening,
}

impl Class {
    #[inline]
    pub(super) fn is_timed(self) -> bool {
        matches!(self, Self::Timed | Self::Opening)
    }

    #[inline]
    pub(super) fn needs_open_mpi(self) -> bool {
        matches!(self, Self::Timed | Self::Local)
    }
}

pub(crate) struct Parameter {
    pub name: &'static str,
    pub kind: Kind,
    pub passing: Passing,
    pub width: Width,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Passing {
    Value,
    /// A pointer to a value that the call reads.
    Reference,
    /// A pointer to where the call leaves a value.
    Output,
    Array,
}

/// The number of bits in a value: 32, 64, 64 only in a `_c` form, or 64 only in C.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Width {
    Narrow,
    Wide,
    Either,
    WideInC,
}

impl Kind {
    pub(super) fn handle_kind(self) -> Option<HandleKind> {
        Some(match self {
            Self::Comm => HandleKind::Comm,
            Self::Datatype | Self::Committed => HandleKind::Datatype,
            Self::Group => HandleKind::Group,
            Self::Op => HandleKind::Op,
            Self::Info | Self::Hints => HandleKind::Info,
            Self::Errhandler => HandleKind::Errhandler,
            Self::Win => HandleKind::Win,
            Self::File => HandleKind::File,
            Self::Session => HandleKind::Session,
            Self::Message => HandleKind::Message,
            Self::Request => HandleKind::Request,
            _ => return None,
        })
    }
}
