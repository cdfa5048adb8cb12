//! Requests (MPI 4.0, sections 3.7 and 3.9).

pub(crate) mod completion;
pub(crate) mod generalized;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use generalized::Generalized;
use smpi_mpi::{Error, ErrorClass, Request as Operation, Result, Status};

use super::partitioned::Partitioned;
use crate::adapter::{self, Arg, Call, Origin, StatusSlot, Value};
use crate::handles::{Handle, HandleKind};
use crate::{local, runtime};

pub(super) const NULL: Handle = HandleKind::Request.null();

/// What an `MPI_Request` names.
#[derive(Clone)]
pub(crate) struct Request {
    /// Null while a persistent request is inactive.
    pub(super) operation: Operation,
    /// Whose error handler deals with its failure.
    owner: Option<Handle>,
    pub(super) nature: Nature,
    pub origin: Origin,
}

#[derive(Clone)]
pub(super) enum Nature {
    Once,
    Persistent(Rc<dyn Fn() -> Result<Operation>>),
    Partitioned(Rc<Partitioned>),
    Generalized(Rc<Generalized>),
}

impl Request {
    #[inline]
    pub(super) fn new(operation: Operation, nature: Nature) -> Self {
        Self { operation, owner: None, nature, origin: Origin::UNKNOWN }
    }

    /// Whether it has been started and not yet concluded.
    pub(crate) fn is_active(&self) -> bool {
        !self.operation.is_null()
    }

    /// `start` runs in each `MPI_Start`, on the rank's own stack.
    pub(crate) fn persistent(start: impl Fn() -> Result<Operation> + 'static) -> Self {
        Self::new(Operation::NULL, Nature::Persistent(Rc::new(start)))
    }

    /// The request that an argument names. Its owner answers for the rest of the call.
    pub(super) fn named_by(handle: Arg) -> Result<Self> {
        let request = with_request(handle, |request| request.clone())?;
        adapter::blame(request.owner);
        Ok(request)
    }
}

impl Value for Request {
    #[inline(always)]
    fn into_word(self, call: &Call) -> Result<i64> {
        let request = Self { owner: call.subject(), origin: call.origin(), ..self };
        let mut requests = local::get().tables().requests.borrow_mut();
        let handle = requests.insert(HandleKind::Request, runtime::rank().id(), request);
        handle.ok_or_else(|| HandleKind::Request.exhausted())?.into_word(call)
    }
}

impl Value for Operation {
    fn into_word(self, call: &Call) -> Result<i64> {
        Request::new(self, Nature::Once).into_word(call)
    }
}

#[inline]
pub(super) fn with_request<T>(handle: Arg, look: impl FnOnce(&mut Request) -> T) -> Result<T> {
    let found = local::get().tables().requests.borrow_mut().get_mut(handle.raw_handle()).map(look);
    found.ok_or_else(|| handle.invalid(HandleKind::Request))
}

/// What a wait waits for: nothing if the request is null or inactive.
#[inline]
fn operation_of(handle: Arg) -> Result<Operation> {
    if handle.raw_handle() == NULL {
        return Ok(Operation::NULL);
    }
    with_request(handle, |request| request.operation)
}

/// Whether a request's operation has begun and not ended. `None` if there is no such request.
pub(crate) fn is_in_progress(handle: Handle) -> Option<bool> {
    let operation = local::get().tables().requests.borrow_mut().get_mut(handle)?.operation;
    Some(!runtime::rank().is_done(operation))
}

fn remove(handle: Handle) -> Option<Request> {
    local::get().tables().requests.borrow_mut().remove(handle)
}

/// Reports on an operation that has been concluded, and frees its request or leaves it inactive.
#[inline]
fn retire(handle: &Cell<Handle>, outcome: Status, status: StatusSlot) -> Result<()> {
    let mut requests = local::get().tables().requests.borrow_mut();
    let Some(request) = requests.get_mut(handle.get()) else {
        status.set_empty();
        return Ok(());
    };
    let owner = request.owner;
    match &request.nature {
        Nature::Once => drop(requests.remove(handle.replace(NULL))),
        Nature::Persistent(_) | Nature::Partitioned(_) => request.operation = Operation::NULL,
        Nature::Generalized(generalized) => {
            let generalized = generalized.clone();
            drop(requests);
            remove(handle.replace(NULL));
            return generalized.query_and_free(status);
        }
    }
    status.report(outcome).inspect_err(|_| adapter::blame(owner))
}

pub(crate) fn start(request: Arg) -> Result<()> {
    activate(request.pointee()?)
}

pub(crate) fn startall(count: usize, requests: Arg) -> Result<()> {
    (0..count).try_for_each(|index| activate(requests.item(index)?))
}

fn activate(handle: Arg) -> Result<()> {
    let request = Request::named_by(handle)?;
    let operation = match &request.nature {
        Nature::Once | Nature::Generalized(_) => {
            return Err(handle.error(ErrorClass::Request, "that is not a persistent request"));
        }
        _ if !request.operation.is_null() => return Err(still_active(handle)),
        Nature::Persistent(start) => start()?,
        Nature::Partitioned(partitioned) => partitioned.start()?,
    };
    with_request(handle, |request| request.operation = operation)
}

fn still_active(handle: Arg) -> Error {
    let error = handle.error(ErrorClass::Request, "that request is still active");
    error.with_hint("complete it with a wait or a test before starting it again")
}

pub(crate) fn cancel(request: Arg) -> Result<()> {
    let handle = request.pointee()?;
    let Request { mut operation, nature, .. } = Request::named_by(handle)?;
    match nature {
        Nature::Generalized(request) => request.cancel(),
        _ if operation.is_null() => {
            Err(handle.error(ErrorClass::Request, "that request is not active"))
        }
        _ => {
            runtime::block_on(runtime::rank().let_match(operation));
            runtime::rank().cancel(&mut operation);
            with_request(handle, |request| request.operation = operation)
        }
    }
}

pub(crate) fn request_free(request: Arg) -> Result<()> {
    let handle = request.pointee()?;
    let Request { operation, nature, .. } = Request::named_by(handle)?;
    request.store(NULL)?;
    if let Nature::Generalized(request) = nature {
        runtime::rank().abandon(operation);
        return request.abandon(handle.raw_handle());
    }
    remove(handle.raw_handle());
    if runtime::rank().is_done(operation) {
        runtime::rank().abandon(operation);
    } else {
        local::state::<Orphans>().add(operation);
    }
    Ok(())
}

/// The operations whose requests were freed while they were in progress.
#[derive(Default)]
struct Orphans(RefCell<Vec<Operation>>);

impl Orphans {
    fn add(&self, operation: Operation) {
        let (mut orphans, rank) = (self.0.borrow_mut(), runtime::rank());
        if orphans.len() == orphans.capacity() {
            orphans.extract_if(.., |each| rank.is_done(*each)).for_each(|done| rank.abandon(done));
            let remaining = orphans.len();
            orphans.reserve(remaining);
        }
        orphans.push(operation);
    }
}

/// After `MPI_Finalize` a rank may free its buffers, though its peers have yet to come for them.
pub(super) fn sever_all() {
    let rank = runtime::rank();
    for operation in local::existing_state().map(|Orphans(all)| all.take()).unwrap_or_default() {
        rank.sever(operation);
        rank.abandon(operation);
    }
    if let Some(tables) = local::get().existing_tables() {
        tables.requests.borrow().iter().for_each(|(_, request)| rank.sever(request.operation));
    }
}
