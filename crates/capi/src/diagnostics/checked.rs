//! A run under `smpirun --check`: its warnings are errors, and it leaves a record for the explorer.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use smpi_diagnosis::{Report, counted, listed};
use smpi_mpi::World;
use smpi_mpi::check::Log;
use smpi_setup::{Explorer, Launch, RunRecord};

use super::end::Census;
use super::program::Live;
use crate::handles::HandleKind;
use crate::local;
use crate::runtime::{self, RankThread};

struct Checked {
    log: Rc<RefCell<Log>>,
    is_buffered: bool,
    explorer: Option<Explorer>,
    /// Where the first error begins in standard error, once there is one.
    first_error: OnceCell<Option<u64>>,
    is_redundant: Cell<bool>,
}

static CHECKED: RankThread<OnceCell<Checked>> = RankThread(OnceCell::new());

pub(super) fn prepare(world: &World, launch: &Launch) {
    if let Some(run) = &launch.check {
        CHECKED.0.get_or_init(|| Checked {
            log: world.check(run),
            is_buffered: run.is_buffered,
            explorer: launch.explorer.clone(),
            first_error: OnceCell::new(),
            is_redundant: Cell::new(false),
        });
    }
}

#[inline]
pub(crate) fn is_checked() -> bool {
    CHECKED.0.get().is_some()
}

pub(super) fn wants_colour() -> bool {
    CHECKED
        .0
        .get()
        .and_then(|run| run.explorer.as_ref())
        .is_some_and(|explorer| explorer.wants_colour)
}

/// An error is about to be printed.
pub(super) fn note_error() {
    // SAFETY: has no preconditions.
    let offset = || unsafe { libc::lseek(libc::STDERR_FILENO, 0, libc::SEEK_CUR) }.try_into().ok();
    if let Some(run) = CHECKED.0.get() {
        run.first_error.get_or_init(offset);
    }
}

pub(super) fn has_failed() -> bool {
    CHECKED.0.get().is_some_and(|run| run.first_error.get().is_some())
}

/// For a run that has come to rest. If a call still waits for an outcome that was only hoped for,
/// the program is not to blame for what is left undone.
pub(super) fn end_if_redundant() {
    if let Some(run) =
        CHECKED.0.get().filter(|run| run.log.borrow().unanswered > 0 && !has_failed())
    {
        run.is_redundant.set(true);
        runtime::abort(0);
    }
}

/// The last thing that a run does, however it ends.
pub(crate) fn close() {
    let Some(run) = CHECKED.0.get() else { return };
    let Ok(log) = run.log.try_borrow() else { return };
    let choices = || smpi_diagnosis::choices(&log, run.is_buffered, &mut Live::default());
    has_failed().then(choices).flatten().iter().for_each(super::print);
    let Some(explorer) = &run.explorer else { return };
    let record = RunRecord {
        decisions: log.decisions.clone(),
        is_redundant: run.is_redundant.get(),
        has_diverged: log.has_diverged(),
        report_offset: run.first_error.get().copied().flatten(),
    };
    if let Err(cause) = record.save(&explorer.record) {
        eprintln!("error: cannot write {}: {cause}", explorer.record.display());
    }
}

/// The objects that a program must free, each with its name and the call that frees it. Keys and
/// error handlers are not among them, as they may stay attached to what MPI predefines.
const FREED_BY: [(HandleKind, &str, &str); 10] = [
    (HandleKind::Comm, "communicator", "MPI_Comm_free"),
    (HandleKind::Group, "group", "MPI_Group_free"),
    (HandleKind::Datatype, "datatype", "MPI_Type_free"),
    (HandleKind::Op, "operation", "MPI_Op_free"),
    (HandleKind::Info, "info object", "MPI_Info_free"),
    (HandleKind::Win, "window", "MPI_Win_free"),
    (HandleKind::File, "file", "MPI_File_close"),
    (HandleKind::Request, "persistent request", "MPI_Request_free"),
    (HandleKind::Message, "matched message", "MPI_Mrecv"),
    (HandleKind::Session, "session", "MPI_Session_finalize"),
];

pub(super) fn leaks(world: &World) -> Option<Report> {
    let (mut census, mut counts) = (Census::default(), [0; FREED_BY.len()]);
    for rank in (0..world.size()).filter(|_| is_checked()) {
        let Some(tables) = local::of(rank).existing_tables() else { continue };
        let (objects, requests) = (tables.objects.borrow(), tables.requests.borrow());
        let idle = requests.iter().filter(|(_, request)| !request.is_active());
        let held = objects.iter().map(|(handle, entry)| (handle, entry.origin));
        for (handle, origin) in held.chain(idle.map(|(handle, request)| (handle, request.origin))) {
            let call = smpi_mpi::Call::from(origin);
            let kind = FREED_BY.iter().position(|&(kind, ..)| handle.kind() == Some(kind));
            // These datatypes count as predefined.
            if let Some(kind) = kind.filter(|_| !call.name.starts_with("MPI_Type_create_f90")) {
                counts[kind] += 1;
                census.add(rank, call);
            }
        }
    }
    let leaked = || FREED_BY.iter().zip(counts).filter(|&(_, count)| count > 0);
    let verb = match census.total() {
        0 => return None,
        1 => "was",
        _ => "were",
    };
    let objects = listed(leaked().map(|(&(_, noun, _), count)| counted(count, noun)));
    let mut report = Report::error(format!("leak: {objects} {verb} never freed"));
    census.show(&mut report);
    leaked().for_each(|((_, noun, call), _)| {
        report.help(format!("pass each {noun} to {call} once it has served"))
    });
    Some(report)
}
