//! Error handlers.

use smpi_mpi::{Result, ensure};

use super::codes;
use crate::adapter::{self, Arg, Callback};
use crate::handles::{self, Handle, HandleKind, Object};
use crate::{abi, runtime};

/// A handler of the program's own.
#[derive(Clone, Copy)]
pub(crate) struct Errhandler {
    /// What it can be set on.
    owner: HandleKind,
    function: Callback,
}

impl Object for Errhandler {
    const KIND: HandleKind = HandleKind::Errhandler;
}

const NO_FILE: Handle = HandleKind::File.null();

fn kind_of(owner: Handle) -> Option<HandleKind> {
    if owner == NO_FILE { Some(HandleKind::File) } else { owner.kind() }
}

pub(crate) fn can_have_handler(handle: Handle) -> bool {
    use HandleKind::{Comm, File, Session, Win};
    matches!(kind_of(handle), Some(Comm | File | Session | Win))
}

fn chosen_handler(owner: Handle) -> Option<Handle> {
    handles::notes(owner, |notes| notes.errhandler)
}

fn handler_of(owner: Handle) -> Handle {
    let is_fatal = kind_of(owner) != Some(HandleKind::File)
        && runtime::rank().world().settings().errors_are_fatal;
    let default = if is_fatal { abi::ERRORS_ARE_FATAL } else { abi::ERRORS_RETURN };
    chosen_handler(owner).unwrap_or(Handle(default))
}

/// Who handles an error that concerns no valid object. MPI 4 says `MPI_COMM_SELF`, and programs
/// written before it expect `MPI_COMM_WORLD`.
pub(crate) fn owner_of_last_resort() -> Handle {
    let is_modern = chosen_handler(Handle(abi::COMM_SELF)).is_some();
    Handle(if is_modern { abi::COMM_SELF } else { abi::COMM_WORLD })
}

/// Gives a new communicator its parent's handler, and a new file that of `MPI_FILE_NULL`.
pub(crate) fn inherit(new: Handle, parent: Option<Handle>) {
    let parent = match new.kind() {
        Some(HandleKind::Comm) => parent,
        Some(HandleKind::File) => Some(NO_FILE),
        _ => None,
    };
    if let Some(handler) = parent.and_then(chosen_handler) {
        attach(new, handler);
    }
}

fn attach(owner: Handle, handler: Handle) {
    handles::retain(handler);
    if let Some(replaced) = handles::annotate(owner, |notes| notes.errhandler.replace(handler)) {
        handles::release(replaced);
    }
}

/// Runs the owner's handler, unless it is one that ends the run. Says whether the program goes on.
pub(crate) fn survives(owner: Handle, mut code: i32) -> bool {
    let handler = handler_of(owner);
    let Some(Errhandler { function, .. }) = handles::get(handler) else {
        return handler.0 == abi::ERRORS_RETURN;
    };
    // A file's handle is as wide as a pointer, and the others read the low half of this.
    let mut owner = i64::from(owner.0);
    function.call([&raw mut owner as usize, &raw mut code as usize]);
    true
}

pub(crate) fn comm_create_errhandler(function: Callback) -> Result<Errhandler> {
    Ok(Errhandler { owner: HandleKind::Comm, function })
}

pub(crate) fn win_create_errhandler(function: Callback) -> Result<Errhandler> {
    Ok(Errhandler { owner: HandleKind::Win, function })
}

pub(crate) fn file_create_errhandler(function: Callback) -> Result<Errhandler> {
    Ok(Errhandler { owner: HandleKind::File, function })
}

pub(crate) fn session_create_errhandler(function: Callback) -> Result<Errhandler> {
    Ok(Errhandler { owner: HandleKind::Session, function })
}

pub(crate) fn set_errhandler(owner: Handle, handler: Handle) -> Result<()> {
    if let Some(Errhandler { owner: intended, .. }) = handles::get(handler) {
        ensure!(
            kind_of(owner) == Some(intended),
            Arg,
            "the error handler was made for {}",
            intended.noun()
        );
    }
    attach(owner, handler);
    Ok(())
}

pub(crate) fn get_errhandler(owner: Handle) -> Result<Handle> {
    Ok(handles::retain(handler_of(owner)))
}

pub(crate) fn call_errhandler(owner: Handle, code: i32) -> Result<()> {
    if survives(owner, code) {
        return Ok(());
    }
    Err(adapter::with_code(code, format!("the program raised an error: {}", codes::text(code))))
}

pub(crate) fn file_set_errhandler(file: Arg, handler: Handle) -> Result<()> {
    set_errhandler(file_or_default(file)?, handler)
}

pub(crate) fn file_get_errhandler(file: Arg) -> Result<Handle> {
    get_errhandler(file_or_default(file)?)
}

pub(crate) fn file_call_errhandler(file: Arg, code: i32) -> Result<()> {
    call_errhandler(file_or_default(file)?, code)
}

fn file_or_default(file: Arg) -> Result<Handle> {
    if file.raw_handle() == NO_FILE { Ok(NO_FILE) } else { file.handle() }
}

/// A predefined handler may be freed too, since `MPI_Comm_get_errhandler` hands them out.
pub(crate) fn errhandler_free(errhandler: Arg) -> Result<()> {
    handles::release(errhandler.pointee()?.handle()?);
    errhandler.store(HandleKind::Errhandler.null())
}
