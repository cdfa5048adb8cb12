//! Requests that the program completes itself (MPI 4.0, section 13.2).

use std::cell::Cell;
use std::rc::Rc;

use smpi_mpi::{ErrorClass, Result};

use super::{Nature, Request, remove};
use crate::adapter::{self, Arg, Callback, Language, StatusSlot};
use crate::handles::Handle;
use crate::runtime;

pub(in crate::calls) struct Generalized {
    query: Option<Callback>,
    free: Option<Callback>,
    cancel: Option<Callback>,
    extra_state: usize,
    is_complete: Cell<bool>,
    /// `MPI_Request_free` came before `MPI_Grequest_complete`.
    is_abandoned: Cell<bool>,
}

impl Generalized {
    fn call(&self, callback: Option<Callback>, argument: Option<usize>, name: &str) -> Result<()> {
        let words = [self.extra_state, argument.unwrap_or(0)];
        let code = callback.map_or(0, |callback| match callback.language {
            Language::C => callback.call(words),
            Language::Fortran => callback.call_subroutine(&words[..1 + argument.iter().len()]),
        });
        adapter::check_callback(code, format_args!("a request's {name}"))
    }

    pub(super) fn query(&self, status: StatusSlot) -> Result<()> {
        status.set_anonymous(0);
        status.lend(|address| self.call(self.query, Some(address), "query"))
    }

    fn free(&self) -> Result<()> {
        self.call(self.free, None, "free")
    }

    pub(super) fn query_and_free(&self, status: StatusSlot) -> Result<()> {
        let queried = self.query(status);
        self.free().and(queried)
    }

    pub(super) fn cancel(&self) -> Result<()> {
        let mut is_complete = usize::from(self.is_complete.get());
        let argument = match self.cancel.map(|cancel| cancel.language) {
            Some(Language::Fortran) => &raw mut is_complete as usize,
            _ => is_complete,
        };
        self.call(self.cancel, Some(argument), "cancel")
    }

    /// The handle stays valid until the program has both freed and completed the request.
    pub(super) fn abandon(&self, handle: Handle) -> Result<()> {
        self.is_abandoned.set(true);
        if !self.is_complete.get() {
            return Ok(());
        }
        remove(handle);
        self.free()
    }
}

pub(crate) fn grequest_start(
    query: Option<Callback>,
    free: Option<Callback>,
    cancel: Option<Callback>,
    extra_state: usize,
) -> Result<Request> {
    let (is_complete, is_abandoned) = Default::default();
    let request = Generalized { query, free, cancel, extra_state, is_complete, is_abandoned };
    Ok(Request::new(runtime::rank().promise(), Nature::Generalized(Rc::new(request))))
}

pub(crate) fn grequest_complete(handle: Arg) -> Result<()> {
    let Request { operation, nature: Nature::Generalized(request), .. } =
        Request::named_by(handle)?
    else {
        return Err(handle.error(ErrorClass::Request, "that is not a generalised request"));
    };
    if request.is_complete.replace(true) {
        return Err(handle.error(ErrorClass::Request, "that request is complete already"));
    }
    runtime::rank().fulfil(operation, Ok(0));
    if request.is_abandoned.get() { request.abandon(handle.raw_handle()) } else { Ok(()) }
}
