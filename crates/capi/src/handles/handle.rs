//! The integers by which a program names MPI's objects.

use std::fmt;

use smpi_mpi::{Error, ErrorClass};

use crate::abi;

/// A predefined handle has MPICH's value. The others are, from the top bit:
/// `11`, 4 bits of kind (as in MPICH), 6 of generation and 20 of index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct Handle(pub i32);

const INDEX_BITS: u32 = 20;
const GENERATION_BITS: u32 = 6;
const KIND_SHIFT: u32 = INDEX_BITS + GENERATION_BITS;
const CREATED: u32 = 0b11 << 30;

impl Handle {
    /// The number of requests that a rank can hold, and of its other objects.
    pub(super) const CAPACITY: usize = 1 << INDEX_BITS;

    #[inline]
    pub(super) fn new(kind: HandleKind, generation: u32, index: u32) -> Self {
        let generation = (generation % (1 << GENERATION_BITS)) << INDEX_BITS;
        Self((CREATED | (kind as u32) << KIND_SHIFT | generation | index).cast_signed())
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize % Self::CAPACITY
    }

    /// The generation, under bits that [`Handle::new`] ignores.
    #[inline]
    pub(super) fn generation(self) -> u32 {
        self.0.cast_unsigned() >> INDEX_BITS
    }

    /// Whether this has the form of a handle that a call made, rather than of a constant.
    #[inline]
    pub(crate) fn is_created(self) -> bool {
        self.0.cast_unsigned() & CREATED == CREATED
    }

    /// The kind that the bits claim, whether or not the handle is valid.
    pub(crate) fn kind(self) -> Option<HandleKind> {
        HandleKind::from_bits(self.0.cast_unsigned() >> KIND_SHIFT & 0xf)
    }

    /// The constant of `mpi.h` that has this value.
    pub(crate) fn constant_name(self) -> Option<&'static str> {
        let constant = abi::HANDLE_NAMES.iter().find(|(value, _)| *value == self.0 && self.0 != 0);
        constant.map(|(_, name)| *name)
    }
}

impl fmt::Display for Handle {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.constant_name() {
            Some(name) => formatter.write_str(name),
            None => write!(formatter, "{:#x}", self.0),
        }
    }
}

macro_rules! handle_kinds {
    ($($kind:ident = $bits:literal, $null:ident, $class:ident, $noun:literal;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(crate) enum HandleKind {
            $($kind = $bits,)*
        }

        impl HandleKind {
            fn from_bits(bits: u32) -> Option<Self> {
                match bits {
                    $($bits => Some(Self::$kind),)*
                    _ => None,
                }
            }

            #[inline]
            pub(crate) const fn null(self) -> Handle {
                match self {
                    $(Self::$kind => Handle(abi::$null),)*
                }
            }

            pub(crate) fn error_class(self) -> ErrorClass {
                match self {
                    $(Self::$kind => ErrorClass::$class,)*
                }
            }

            /// With its article.
            pub(crate) fn noun(self) -> &'static str {
                match self {
                    $(Self::$kind => $noun,)*
                }
            }
        }
    };
}

handle_kinds! {
    Comm = 1, COMM_NULL, Comm, "a communicator";
    Group = 2, GROUP_NULL, Group, "a group";
    Datatype = 3, DATATYPE_NULL, Type, "a datatype";
    File = 4, FILE_NULL, File, "an open file";
    Errhandler = 5, ERRHANDLER_NULL, Arg, "an error handler";
    Op = 6, OP_NULL, Op, "a reduction operation";
    Info = 7, INFO_NULL, Info, "an info object";
    Win = 8, WIN_NULL, Win, "a window";
    Keyval = 9, KEYVAL_INVALID, Keyval, "an attribute key";
    Request = 11, REQUEST_NULL, Request, "a request";
    Message = 12, MESSAGE_NULL, Request, "a matched message";
    Session = 14, SESSION_NULL, Session, "a session";
}

impl HandleKind {
    /// Why a handle is not a valid one of this kind, to follow "but", and what usually causes it.
    pub(crate) fn fault(self, handle: Handle) -> (String, &'static str) {
        let needed = self.noun();
        let is_known = handle.is_created() || handle.constant_name().is_some();
        match handle.kind().filter(|_| is_known) {
            _ if handle == self.null() => (
                format!("the call needs {needed}"),
                "a handle is null once it is freed, and on a rank that its creation left out",
            ),
            Some(kind) if kind != self => (
                format!("that is {}, and the call needs {needed}", kind.noun()),
                "check the order of the arguments",
            ),
            Some(_) => (
                format!("that is {needed} that has been freed, or belongs to another rank"),
                "a copy of a handle dies with the original, and a handle cannot be sent in a message",
            ),
            None => (format!("that is not {needed}"), "was the variable ever set?"),
        }
    }

    /// The error for an invalid handle that the program calls `name`.
    #[cold]
    pub(crate) fn invalid(self, name: &str, handle: Handle) -> Error {
        let (fault, hint) = self.fault(handle);
        Error::new(self.error_class(), format!("{name} is {handle}, but {fault}")).with_hint(hint)
    }

    #[cold]
    pub(crate) fn exhausted(self) -> Error {
        let message =
            format!("no room for {}: this rank holds {} handles", self.noun(), Handle::CAPACITY);
        Error::new(ErrorClass::NoMem, message)
            .with_hint("complete or free those that it no longer needs")
    }
}
