//! Sessions (MPI 4.0, section 11.3).

use smpi_mpi::{Error, ErrorClass, Group, Result, ensure};

use super::environment::{close_if_last, time_bursts_while_open};
use super::error::handlers;
use super::info::Info;
use crate::adapter::Arg;
use crate::handles::{self, Handle, HandleKind, Object};
use crate::{local, runtime};

const PROCESS_SETS: [&str; 2] = ["mpi://WORLD", "mpi://SELF"];

#[derive(Clone)]
pub(crate) struct Session {
    thread_level: &'static str,
}

impl Object for Session {
    const KIND: HandleKind = HandleKind::Session;
}

pub(crate) fn session_init(hints: &Info, errhandler: Handle) -> Result<Handle> {
    let is_single = hints.get("thread_level").is_some_and(|level| level == "MPI_THREAD_SINGLE");
    let thread_level = if is_single { "MPI_THREAD_SINGLE" } else { "MPI_THREAD_FUNNELED" };
    let session = handles::register(Session { thread_level })?;
    handlers::set_errhandler(session, errhandler).inspect_err(|_| handles::release(session))?;
    local::get().sessions.update(|count| count + 1);
    time_bursts_while_open();
    Ok(session)
}

pub(crate) fn session_finalize(_: &Session) -> Result<()> {
    local::get().sessions.update(|count| count - 1);
    close_if_last();
    Ok(())
}

pub(crate) fn session_get_info(session: &Session) -> Result<Info> {
    Ok(Info::from_iter([("thread_level", session.thread_level)]))
}

pub(crate) fn session_get_num_psets(_: &Session, _: &Info) -> Result<usize> {
    Ok(PROCESS_SETS.len())
}

pub(crate) fn session_get_nth_pset(
    _: &Session,
    _: &Info,
    n: usize,
    room: usize,
    name: Arg,
) -> Result<usize> {
    ensure!(
        n < PROCESS_SETS.len(),
        Arg,
        "n is {n}, but there are {} process sets",
        PROCESS_SETS.len()
    );
    super::store_sized_text(PROCESS_SETS[n].to_owned(), room, name)
}

pub(crate) fn session_get_pset_info(session: &Session, name: &str) -> Result<Info> {
    let size = group_from_session_pset(session, name)?.len();
    Ok(Info::from_iter([("mpi_size", size.to_string())]))
}

pub(crate) fn group_from_session_pset(_: &Session, name: &str) -> Result<Group> {
    let rank = runtime::rank();
    match PROCESS_SETS.iter().position(|set| set.eq_ignore_ascii_case(name)) {
        Some(0) => Ok(rank.world_comm().group().clone()),
        Some(_) => Ok(Group::range(rank.id(), 1)),
        None => Err(Error::new(ErrorClass::Arg, format!("there is no process set {name:?}"))
            .with_hint(format!("the process sets are {}", PROCESS_SETS.join(" and ")))),
    }
}
