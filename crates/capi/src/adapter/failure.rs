//! What becomes of a call that fails.

use std::fmt::Display;

use smpi_mpi::{Error, ErrorClass, Result};

use super::{Call, Kind, Passing, with_call_of};
use crate::calls::error::{codes, handlers};
use crate::handles::{self, Handle, HandleKind};
use crate::local::{self, Local, Phase};
use crate::{abi, diagnostics, runtime};

/// Says whose error handler deals with a failure of the current call, as for a request's.
pub(crate) fn blame(owner: Option<Handle>) {
    with_call_of(local::get(), |call| call.blamed.set(owner));
}

/// An error for which the program gets a code of its own, or of the tool interface.
pub(crate) fn with_code(code: i32, message: impl Into<String>) -> Error {
    with_call_of(local::get(), |call| call.answer.set(code.into()));
    Error::new(
        codes::class_of(code).and_then(ErrorClass::from_code).unwrap_or(ErrorClass::Other),
        message,
    )
}

/// The code that a failure would give the program, for when it goes into a status instead.
pub(crate) fn take_code(error: &Error) -> i32 {
    let own_code = with_call_of(local::get(), |call| call.answer.take() as i32);
    own_code.filter(|&code| code != abi::SUCCESS).unwrap_or(error.class().code())
}

/// Passes on the failure of one of the program's callbacks.
pub(crate) fn check_callback(code: i32, callback: impl Display) -> Result<()> {
    match code {
        abi::SUCCESS => Ok(()),
        _ => Err(with_code(code, format!("{callback} callback returned {code}"))),
    }
}

#[cold]
pub(super) fn not_open(local: &Local) -> Error {
    let rank = runtime::rank();
    if local.phase.get() != Phase::Finalized {
        return Error::new(ErrorClass::Other, "it is called before MPI_Init")
            .with_hint("make MPI_Init the first MPI call");
    }
    Error::new(ErrorClass::Other, "it is called after MPI_Finalize")
        .with_counterpart(rank.id(), rank.call())
        .with_hint(
            "make MPI_Finalize the last MPI call; in C++, mind the destructors that run after it",
        )
}

/// Sets what the call returns, and runs the error handler.
#[cold]
pub(super) fn raise(call: &Call, error: Error) {
    call.answer.set(take_code(&error).into());
    if call.name().starts_with("MPI_T_") {
        return;
    }
    nullify_new_handles(call);
    codes::remember(call.name(), &error);
    if call.function.returns_value || !handlers::survives(owner(call), call.answer.get() as i32) {
        diagnostics::call_failed(call, &error);
    }
    diagnostics::note_returned_error();
}

/// Fails a call that has not been served, and gives its answer.
#[cold]
pub(super) fn refuse(call: &Call, error: Error) -> i64 {
    let outer = local::get().call.replace(call);
    raise(call, error);
    local::get().call.set(outer);
    call.answer.get()
}

/// The object whose error handler applies. A file that is not open has that of `MPI_FILE_NULL`.
fn owner(call: &Call) -> Handle {
    let is_valid =
        |handle: &Handle| handle.kind().is_some_and(|kind| handles::is_valid(kind, *handle));
    let subject = call.subject().filter(is_valid);
    if call.name().starts_with("MPI_File_") || call.name().starts_with("MPI_Register_") {
        let file = subject.filter(|handle| handle.kind() == Some(HandleKind::File));
        return file.unwrap_or(HandleKind::File.null());
    }
    let owns_errors = |handle: &Handle| handlers::can_have_handler(*handle);
    subject.filter(owns_errors).unwrap_or_else(handlers::owner_of_last_resort)
}

/// Programs often tell from the handle, rather than from the code, that nothing was made.
fn nullify_new_handles(call: &Call) {
    for arg in call.arguments().filter(|arg| arg.parameter().passing == Passing::Output) {
        if let kind @ (Kind::Comm | Kind::Datatype | Kind::File | Kind::Win) = arg.parameter().kind
        {
            // A null pointer may be the very fault being reported.
            let _ = kind.handle_kind().map(|kind| arg.store(kind.null()));
        }
    }
}
