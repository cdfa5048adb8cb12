//! The tool information interface (MPI 4.0, section 15.3), which has nothing to expose.

use std::cell::{Cell, RefCell};

use smpi_mpi::Result;

use crate::adapter::{self, Call};
use crate::{abi, local};

#[derive(Default)]
struct Tool {
    initializations: Cell<usize>,
    sessions_made: Cell<usize>,
    open_sessions: RefCell<Vec<usize>>,
}

fn tool() -> Result<&'static Tool> {
    let tool = local::state::<Tool>();
    require(tool.initializations.get() > 0, abi::T_ERR_NOT_INITIALIZED).map(|()| tool)
}

/// These calls run no error handler, so nobody sees more than the code.
fn require(condition: bool, code: i32) -> Result<()> {
    if condition { Ok(()) } else { Err(adapter::with_code(code, "")) }
}

fn refuse(code: i32) -> Result<()> {
    tool()?;
    require(false, code)
}

fn check_session(session: usize) -> Result<()> {
    require(tool()?.open_sessions.borrow().contains(&session), abi::T_ERR_INVALID_SESSION)
}

pub(crate) fn t_init_thread(required: i32) -> Result<i32> {
    local::state::<Tool>().initializations.update(|count| count + 1);
    Ok(required.clamp(abi::THREAD_SINGLE, abi::THREAD_FUNNELED))
}

pub(crate) fn t_finalize() -> Result<()> {
    tool()?.initializations.update(|count| count - 1);
    Ok(())
}

pub(crate) fn none() -> Result<usize> {
    tool().map(|_| 0)
}

pub(crate) fn t_pvar_session_create() -> Result<usize> {
    let tool = tool()?;
    tool.sessions_made.update(|count| count + 1);
    tool.open_sessions.borrow_mut().push(tool.sessions_made.get());
    Ok(tool.sessions_made.get())
}

pub(crate) fn t_pvar_session_free(session: usize) -> Result<usize> {
    check_session(session)?;
    tool()?.open_sessions.borrow_mut().retain(|&open| open != session);
    Ok(0)
}

pub(crate) fn on_all_variables(session: usize, variable: usize) -> Result<()> {
    check_session(session)?;
    require(variable == abi::ALL_VARIABLES.address(), abi::T_ERR_INVALID_HANDLE)
}

pub(crate) fn invalid_name(_: &Call) -> Result<()> {
    refuse(abi::T_ERR_INVALID_NAME)
}

pub(crate) fn invalid_index(_: &Call) -> Result<()> {
    refuse(abi::T_ERR_INVALID_INDEX)
}

pub(crate) fn invalid_handle(_: &Call) -> Result<()> {
    refuse(abi::T_ERR_INVALID_HANDLE)
}
