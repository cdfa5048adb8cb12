//! The checks of numbers, ranks, handles and callbacks, a method for each conversion of `kinds.api`.

use smpi_mpi::collective::Root;
use smpi_mpi::{Comm, Datatype, Error, ErrorClass, Result};

use super::{Arg, Language};
use crate::calls::attribute;
use crate::calls::info::Info;
use crate::handles::{self, Handle, HandleKind, Object};
use crate::{abi, runtime};

/// A function of the program.
#[derive(Clone, Copy)]
pub(crate) struct Callback {
    address: usize,
    /// Whether it came through a `_c` form.
    pub large: bool,
    pub language: Language,
}

impl Callback {
    /// Calls it with integers and pointers, which is all that MPI's callbacks take.
    pub(crate) fn call<const COUNT: usize>(self, arguments: [usize; COUNT]) -> i32 {
        type Function = unsafe extern "C" fn(usize, ...) -> i32;
        let mut words = [0; 7];
        words[..COUNT].copy_from_slice(&arguments);
        let [a, b, c, d, e, f, g] = words;
        // SAFETY: the program gave this function for this purpose. In the C convention, a
        // function ignores the words that it does not declare.
        unsafe { std::mem::transmute::<usize, Function>(self.address)(a, b, c, d, e, f, g) }
    }

    /// Calls a Fortran subroutine with the addresses of its arguments, and returns its `ierror`.
    pub(crate) fn call_subroutine(self, arguments: &[usize]) -> i32 {
        let (mut words, mut ierror) = ([0; 7], abi::SUCCESS);
        words[..arguments.len()].copy_from_slice(arguments);
        words[arguments.len()] = &raw mut ierror as usize;
        self.call(words);
        ierror
    }
}

/// Numbers.
impl Arg<'_> {
    #[inline]
    pub(crate) fn int(self) -> Result<i32> {
        Ok(self.integer() as i32)
    }

    pub(crate) fn flag(self) -> Result<bool> {
        Ok(self.integer() != 0)
    }

    pub(crate) fn signed(self) -> Result<isize> {
        Ok(self.integer() as isize)
    }

    pub(crate) fn offset(self) -> Result<i64> {
        Ok(self.integer())
    }

    #[inline]
    pub(crate) fn address(self) -> Result<usize> {
        Ok(self.raw_address())
    }

    #[inline]
    pub(crate) fn count(self) -> Result<usize> {
        self.unsigned(ErrorClass::Count, "a count cannot be negative")
    }

    pub(crate) fn natural(self) -> Result<usize> {
        self.unsigned(ErrorClass::Arg, "it cannot be negative")
    }

    pub(crate) fn size(self) -> Result<usize> {
        self.unsigned(ErrorClass::Size, "a size cannot be negative")
    }

    #[inline]
    fn unsigned(self, class: ErrorClass, expected: &str) -> Result<usize> {
        usize::try_from(self.integer()).map_err(|_| self.error(class, expected))
    }
}

/// Ranks and tags.
impl Arg<'_> {
    pub(crate) fn rank(self, comm: &Comm) -> Result<usize> {
        self.rank_among(comm.size(), "the communicator", ErrorClass::Rank)
    }

    #[inline]
    pub(crate) fn destination(self, comm: &Comm) -> Result<i32> {
        match self.int()? {
            abi::PROC_NULL => Ok(abi::PROC_NULL),
            _ => Ok(self.peer(comm, ErrorClass::Rank)? as i32),
        }
    }

    #[inline]
    pub(crate) fn source(self, comm: &Comm) -> Result<i32> {
        match self.int()? {
            abi::ANY_SOURCE => Ok(abi::ANY_SOURCE),
            _ => self.destination(comm),
        }
    }

    pub(crate) fn root(self, comm: &Comm) -> Result<Root> {
        match (self.int()?, comm.remote_group()) {
            (abi::ROOT, Some(_)) => Ok(Root::Here),
            (abi::PROC_NULL, Some(_)) => Ok(Root::Beside),
            _ => self.peer(comm, ErrorClass::Root).map(Root::Rank),
        }
    }

    /// `None` is `MPI_PROC_NULL`. The window knows its own size.
    pub(crate) fn target(self) -> Result<Option<usize>> {
        match self.int()? {
            abi::PROC_NULL => Ok(None),
            _ => self.unsigned(ErrorClass::Rank, "a rank cannot be negative").map(Some),
        }
    }

    #[inline]
    pub(crate) fn peer(self, comm: &Comm, class: ErrorClass) -> Result<usize> {
        match comm.remote_group() {
            Some(remote) => self.rank_among(remote.len(), "the remote group", class),
            None => self.rank_among(comm.size(), "the communicator", class),
        }
    }

    #[inline]
    fn rank_among(self, size: usize, whole: &str, class: ErrorClass) -> Result<usize> {
        let rank = self.integer() as usize;
        if rank < size { Ok(rank) } else { Err(self.not_among(size, whole, class)) }
    }

    #[cold]
    fn not_among(self, size: usize, whole: &str, class: ErrorClass) -> Error {
        let error = match size {
            1 => self.error(class, format_args!("{whole} has only rank 0")),
            _ => self.error(class, format_args!("{whole} has only ranks 0 to {}", size - 1)),
        };
        if class == ErrorClass::Rank && self.integer() == size as i64 {
            return error.with_hint("past the last rank, wrap round with % or use MPI_PROC_NULL");
        }
        error
    }

    #[inline]
    pub(crate) fn tag(self) -> Result<i32> {
        Ok(self.unsigned(ErrorClass::Tag, "this tag must be 0 or more")? as i32)
    }

    #[inline]
    pub(crate) fn tag_or_any(self) -> Result<i32> {
        match self.int()? {
            tag @ (abi::ANY_TAG | 0..) => Ok(tag),
            _ => Err(self.error(ErrorClass::Tag, "a tag must be 0 or more, or MPI_ANY_TAG")),
        }
    }
}

/// Handles and callbacks.
impl Arg<'_> {
    #[inline]
    pub(crate) fn object<T: Object>(self) -> Result<T> {
        handles::get(self.raw_handle()).ok_or_else(|| self.invalid(T::KIND))
    }

    /// The handle itself, if it is a valid one of the parameter's kind.
    pub(crate) fn handle(self) -> Result<Handle> {
        match self.parameter().kind.handle_kind() {
            Some(kind) if !handles::is_valid(kind, self.raw_handle()) => Err(self.invalid(kind)),
            _ => Ok(self.raw_handle()),
        }
    }

    #[cold]
    pub(crate) fn invalid(self, kind: HandleKind) -> Error {
        let (fault, hint) = kind.fault(self.raw_handle());
        let error = self.error(kind.error_class(), fault).with_hint(hint);
        handles::freed_by(self.raw_handle())
            .into_iter()
            .fold(error, |error, call| error.with_counterpart(runtime::rank().id(), call))
    }

    #[inline]
    pub(crate) fn committed(self) -> Result<Datatype> {
        let datatype = self.object()?;
        if handles::is_committed(self.raw_handle()) {
            return Ok(datatype);
        }
        let error = self
            .error(ErrorClass::Type, "that datatype has not been committed")
            .with_counterpart(runtime::rank().id(), handles::origin_of(self.raw_handle()).into());
        Err(error.with_hint("call MPI_Type_commit on it before using it to move data"))
    }

    /// `MPI_INFO_NULL` is as good as an empty info object.
    pub(crate) fn hints(self) -> Result<Info> {
        if self.raw_handle() == HandleKind::Info.null() {
            Ok(Info::default())
        } else {
            self.object()
        }
    }

    /// Checks the handle that this points to, and deletes its attributes.
    pub(super) fn about_to_free(self) -> Result<Self> {
        let pointee = self.pointee()?;
        if pointee.raw_handle().0 == abi::MESSAGE_NO_PROC {
            return Ok(pointee);
        }
        let handle = pointee.handle()?;
        if let Some(kind) =
            handle.kind().filter(|_| !handle.is_created() && handle.0 != abi::GROUP_EMPTY)
        {
            return Err(pointee.error(kind.error_class(), "what MPI predefines cannot be freed"));
        }
        attribute::delete_all(handle)?;
        Ok(pointee)
    }

    /// Releases the handle that this points to, and makes it null.
    pub(super) fn release(self) -> Result<()> {
        handles::release(self.pointee()?.raw_handle());
        self.store_all(self.parameter().kind.handle_kind().map(HandleKind::null))
    }

    pub(crate) fn callback(self) -> Result<Callback> {
        self.optional_callback()?
            .ok_or_else(|| self.error(ErrorClass::Arg, "it must be a function"))
    }

    pub(crate) fn optional_callback(self) -> Result<Option<Callback>> {
        let (address, large) = (self.raw_address(), self.call.function.large);
        Ok((address != 0).then_some(Callback { address, large, language: self.language() }))
    }
}
