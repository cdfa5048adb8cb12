//! Writes a time-independent trace: what each rank asked of MPI, and how much it computed between.

mod collective;
mod communicators;
mod files;
mod messages;

use std::fmt::{self, Write as _};
use std::io;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use smpi_input::InputError;
use smpi_input::units::Significant;
use smpi_mpi::observer::{Locate, Step};
use smpi_mpi::{Call, Event, Observer, World};
use smpi_setup::Tracing;
use tracing::warn;

use crate::format::VERSION;
use crate::lines::{SourceLine, SourceLines};
use communicators::Communicators;
use files::Files;
use messages::OpenRequests;

/// Enough for a replay to give the recorded time, and few enough to read.
const DIGITS: usize = 9;

/// How the calls begin that no trace can hold. What they do inside is left out too.
const UNRECORDABLE: [&str; 9] = [
    "MPI_Win_",
    "MPI_File_",
    "MPI_Put",
    "MPI_Rput",
    "MPI_Rget",
    "MPI_Get_accumulate",
    "MPI_Accumulate",
    "MPI_Raccumulate",
    "MPI_Comm_idup",
];

pub(crate) struct Recorder {
    options: Tracing,
    files: Files,
    ranks: Vec<RankState>,
    communicators: Communicators,
    sources: SourceLines,
    /// The line being written, and whose it is.
    line: String,
    rank: usize,
    warned: FxHashSet<&'static str>,
}

#[derive(Default)]
struct RankState {
    call: &'static str,
    source: Option<Rc<SourceLine>>,
    /// Computation that waits for the next call, whose location it is to have.
    unwritten_flops: f64,
    /// Whether the steps of that call are left out.
    is_muted: bool,
    requests: OpenRequests,
}

impl Recorder {
    pub(crate) fn create(world: &World, locate: Locate) -> Result<Recorder, InputError> {
        let options = world.settings().tracing.clone();
        let mut recorder = Recorder {
            files: Files::create(&options, world.size())?,
            options,
            ranks: (0..world.size()).map(|_| RankState::default()).collect(),
            communicators: Communicators::new(world.size()),
            sources: SourceLines::new(locate),
            line: String::new(),
            rank: 0,
            warned: FxHashSet::default(),
        };
        for rank in 0..world.size() {
            recorder.rank = rank;
            if recorder.options.extended {
                recorder.write(format_args!("format {VERSION}"));
            }
            recorder.write(format_args!("init"));
        }
        Ok(recorder)
    }

    fn write(&mut self, action: fmt::Arguments) {
        self.line.clear();
        if let Some(SourceLine { file, number }) = self.ranks[self.rank].source.as_deref() {
            let file = file.replace(char::is_whitespace, "_");
            writeln!(self.line, "{} location {file} {number}", self.rank).ok();
        }
        writeln!(self.line, "{} {action}", self.rank).ok();
        self.files.append(self.rank, &self.line);
    }

    fn compute(&mut self, flops: f64) {
        if flops > 0.0 && self.options.computing {
            self.write(format_args!("compute {}", Significant(flops, DIGITS)));
        }
    }

    fn sleep(&mut self, seconds: f64) {
        if seconds > 0.0 {
            self.write(format_args!("sleep {}", Significant(seconds, DIGITS)));
        }
    }

    fn records_sleeps(&self) -> bool {
        self.options.sleeping || self.options.extended
    }

    /// Warns, once for each name, that the call in progress is left out.
    fn leave_out(&mut self, is_in_extended: bool) {
        let call = self.ranks[self.rank].call;
        if self.warned.insert(call) {
            let remedy = match is_in_extended {
                true => " --cfg=tracing/smpi/format/ti-extended:yes records it.",
                false => "",
            };
            warn!(target: "smpi_trace", "The trace cannot hold this {call}, so a replay will differ from the run.{remedy}");
        }
    }

    fn enter(&mut self, Call { name: call, site }: Call) {
        let is_unrecordable = UNRECORDABLE.iter().any(|start| call.starts_with(start))
            || matches!(
                call,
                "MPI_Get" | "MPI_Get_c" | "MPI_Fetch_and_op" | "MPI_Compare_and_swap"
            );
        let state = &mut self.ranks[self.rank];
        if self.options.locations {
            state.source = self.sources.of(site);
        }
        // A replay adds the barrier of a finalization by itself.
        (state.call, state.is_muted) =
            (call, is_unrecordable || matches!(call, "MPI_Finalize" | "finalize"));
        if is_unrecordable {
            self.leave_out(false);
        }
    }

    fn step(&mut self, step: Step) {
        match step {
            Step::Send { to, mode, request, persistent } => {
                self.send(to, mode, request, persistent)
            }
            Step::Receive { from, request } => self.receive(from, request),
            Step::Exchange { to, from } => self.exchange(to, from),
            Step::Wait(request) => self.wait(request),
            Step::WaitAll(requests) => self.wait_all(requests),
            Step::Test { request, passed } => self.test(request, passed),
            Step::TestAny { seconds } => self.sleep(seconds),
            Step::Probe { flops } => self.compute(flops),
            Step::ReadClock { seconds } if self.records_sleeps() => self.sleep(seconds),
            Step::ReadClock { .. } => {}
            Step::Cancel { request, cancelled } => self.cancel(request, cancelled),
            Step::Abandon(request) => self.abandon(request),
            Step::Collective { comm, call, request } => self.collective(comm, call, request),
            Step::Split { comm, colour, key, silent } => self.split(comm, colour, key, silent),
            Step::Announce(comm) => self.announce(comm),
        }
    }
}

impl Observer for Recorder {
    fn observe(&mut self, _: f64, event: &Event) {
        let (Event::CallEntered { rank, .. }
        | Event::Step { rank, .. }
        | Event::ComputeStarted { rank, .. }
        | Event::SleepStarted { rank, .. }
        | Event::RankEnded { rank }) = *event
        else {
            return;
        };
        self.rank = rank;
        if let Event::CallEntered { call, .. } = *event {
            self.enter(call);
        }
        let flops = std::mem::take(&mut self.ranks[rank].unwritten_flops);
        self.compute(flops);
        match *event {
            Event::Step { step, .. } if !self.ranks[rank].is_muted => self.step(step),
            Event::ComputeStarted { flops, .. } => self.ranks[rank].unwritten_flops = flops,
            Event::SleepStarted { seconds, .. } if self.records_sleeps() => self.sleep(seconds),
            Event::RankEnded { .. } => self.write(format_args!("finalize")),
            _ => {}
        }
    }

    fn finish(&mut self, _: f64) -> io::Result<()> {
        for rank in 0..self.ranks.len() {
            self.rank = rank;
            self.compute(self.ranks[rank].unwritten_flops);
        }
        self.files.commit().map_err(io::Error::other)
    }
}

/// An option of an extended trace's line, or nothing.
struct Extra<T>(&'static str, Option<T>);

impl<T: fmt::Display> fmt::Display for Extra<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.1.as_ref().map_or(Ok(()), |value| write!(f, " {}={value}", self.0))
    }
}
