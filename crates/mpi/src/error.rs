//! Errors as MPI reports them: a class for the program, and a sentence for its author.

use std::fmt;

use crate::Call;

pub type Result<T, E = Error> = std::result::Result<T, E>;

macro_rules! error_classes {
    ($($class:ident = $code:literal, $name:literal, $meaning:literal;)*) => {
        /// The error classes of MPI 4.0. A discriminant is the value that a program sees.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum ErrorClass {
            $(#[doc = $meaning] $class = $code,)*
        }

        impl ErrorClass {
            pub fn from_code(code: i32) -> Option<Self> {
                match code {
                    $($code => Some(Self::$class),)*
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$class => concat!("MPI_ERR_", $name),)*
                }
            }

            pub fn meaning(self) -> &'static str {
                match self {
                    $(Self::$class => $meaning,)*
                }
            }
        }
    };
}

error_classes! {
    Buffer = 1, "BUFFER", "invalid buffer";
    Count = 2, "COUNT", "invalid count";
    Type = 3, "TYPE", "invalid datatype";
    Tag = 4, "TAG", "invalid tag";
    Comm = 5, "COMM", "invalid communicator";
    Rank = 6, "RANK", "invalid rank";
    Root = 7, "ROOT", "invalid root";
    Group = 8, "GROUP", "invalid group";
    Op = 9, "OP", "invalid reduction operation";
    Topology = 10, "TOPOLOGY", "invalid topology";
    Dims = 11, "DIMS", "invalid dimensions";
    Arg = 12, "ARG", "invalid argument";
    Unknown = 13, "UNKNOWN", "unknown error";
    Truncate = 14, "TRUNCATE", "message truncated";
    Other = 15, "OTHER", "error of no other class";
    Intern = 16, "INTERN", "internal error";
    InStatus = 17, "IN_STATUS", "the error codes are in the statuses";
    Pending = 18, "PENDING", "request still pending";
    Request = 19, "REQUEST", "invalid request";
    Access = 20, "ACCESS", "permission denied";
    Amode = 21, "AMODE", "invalid access mode";
    BadFile = 22, "BAD_FILE", "invalid file name";
    Conversion = 23, "CONVERSION", "data conversion failed";
    DupDatarep = 24, "DUP_DATAREP", "data representation already defined";
    FileExists = 25, "FILE_EXISTS", "file exists";
    FileInUse = 26, "FILE_IN_USE", "file in use";
    File = 27, "FILE", "invalid file handle";
    Info = 28, "INFO", "invalid info object";
    InfoKey = 29, "INFO_KEY", "invalid info key";
    InfoValue = 30, "INFO_VALUE", "invalid info value";
    InfoNokey = 31, "INFO_NOKEY", "no such info key";
    Io = 32, "IO", "input or output failed";
    Name = 33, "NAME", "invalid service name";
    NoMem = 34, "NO_MEM", "out of memory";
    NotSame = 35, "NOT_SAME", "the ranks disagree on a collective call";
    NoSpace = 36, "NO_SPACE", "no space left";
    NoSuchFile = 37, "NO_SUCH_FILE", "no such file";
    Port = 38, "PORT", "invalid port name";
    Quota = 39, "QUOTA", "quota exceeded";
    ReadOnly = 40, "READ_ONLY", "read-only file or file system";
    Service = 41, "SERVICE", "service not published";
    Spawn = 42, "SPAWN", "cannot spawn processes";
    UnsupportedDatarep = 43, "UNSUPPORTED_DATAREP", "unsupported data representation";
    UnsupportedOperation = 44, "UNSUPPORTED_OPERATION", "unsupported operation";
    Win = 45, "WIN", "invalid window";
    Base = 46, "BASE", "invalid base address";
    Locktype = 47, "LOCKTYPE", "invalid lock type";
    Keyval = 48, "KEYVAL", "invalid attribute key";
    RmaConflict = 49, "RMA_CONFLICT", "conflicting accesses to a window";
    RmaSync = 50, "RMA_SYNC", "wrong synchronisation of one-sided calls";
    Size = 51, "SIZE", "invalid size";
    Disp = 52, "DISP", "invalid displacement";
    Assert = 53, "ASSERT", "invalid assertion";
    RmaRange = 55, "RMA_RANGE", "access outside the window";
    RmaAttach = 56, "RMA_ATTACH", "memory cannot be attached";
    RmaShared = 57, "RMA_SHARED", "memory cannot be shared";
    RmaFlavor = 58, "RMA_FLAVOR", "wrong kind of window";
    Session = 75, "SESSION", "invalid session";
    ProcAborted = 76, "PROC_ABORTED", "a peer has aborted";
    ValueTooLarge = 77, "VALUE_TOO_LARGE", "value too large to store";
}

impl ErrorClass {
    pub fn code(self) -> i32 {
        self as i32
    }
}

/// A failed call. It is one pointer wide, so that success costs nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    class: ErrorClass,
    message: String,
    hint: Option<String>,
    counterparts: Vec<(usize, Call)>,
}

impl Error {
    #[cold]
    pub fn new(class: ErrorClass, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            class,
            message: message.into(),
            hint: None,
            counterparts: Vec::new(),
        }))
    }

    /// Names another call that has a part in the failure, and the world rank that made it.
    pub fn with_counterpart(mut self, rank: usize, call: Call) -> Self {
        self.0.counterparts.push((rank, call));
        self
    }

    pub fn counterparts(&self) -> &[(usize, Call)] {
        &self.0.counterparts
    }

    /// The same failure under another class and in other words.
    #[must_use]
    pub fn restated(mut self, class: ErrorClass, message: String) -> Self {
        (self.0.class, self.0.message) = (class, message);
        self
    }

    /// Adds advice on how to mend the program.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    pub fn class(&self) -> ErrorClass {
        self.0.class
    }

    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

/// Returns an [`Error`] of the given class, with a formatted message, unless the condition holds.
#[macro_export]
macro_rules! ensure {
    ($condition:expr, $class:ident, $($message:tt)+) => {
        if !$condition {
            return Err($crate::Error::new($crate::ErrorClass::$class, format!($($message)+)));
        }
    };
}
