//! What a run tells those who watch it: traces, reports and statistics.

use std::io;
use std::path::PathBuf;

use smpi_kernel::Load;

use crate::collective::Collective;
use crate::{Buffer, Comm, Request, SendMode};

/// An MPI call made by a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Call {
    pub name: &'static str,
    /// Its return address in the program; 0 in a replay.
    pub site: usize,
}

/// Where a program makes a call, as far as its debugging information tells.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Place {
    pub line: Option<(PathBuf, u32)>,
    pub function: Option<String>,
}

/// Finds the place of a [`Call::site`]. It is slow: ask once for each.
pub type Locate = fn(usize) -> Place;

/// Names a message from when it is sent until it has been received; then it is used again.
pub type MessageId = u32;

/// Ranks are those of the world.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// `count` reads the call's count of elements or requests, if it has one.
    CallEntered {
        rank: usize,
        call: Call,
        count: &'a dyn Fn() -> Option<usize>,
    },
    CallLeft {
        rank: usize,
    },
    /// What the call in progress does.
    Step {
        rank: usize,
        step: Step<'a>,
    },
    ComputeStarted {
        rank: usize,
        flops: f64,
    },
    ComputeEnded {
        rank: usize,
    },
    /// The program's own sleeps, not the overheads of calls.
    SleepStarted {
        rank: usize,
        seconds: f64,
    },
    SleepEnded {
        rank: usize,
    },
    /// The program names what the rank does from now on, or stops naming it.
    CategorySet {
        rank: usize,
        name: Option<&'a str>,
    },
    /// A program's send pays an overhead first. Its `MessageSent` follows.
    SendDelayed {
        from: usize,
        to: usize,
        bytes: usize,
        tag: i32,
    },
    /// `internal` marks the messages of collectives and one-sided calls.
    MessageSent {
        id: MessageId,
        from: usize,
        to: usize,
        bytes: usize,
        tag: i32,
        internal: bool,
    },
    /// Both sides are posted, or the send is eager. `by` is the rank that brought it about.
    TransferStarted {
        id: MessageId,
        by: usize,
    },
    /// The rank waits for this message, as its sender or its receiver. The arrival follows.
    MessageAwaited {
        id: MessageId,
        rank: usize,
    },
    /// What held the rank alone is over: a computation, a sleep, an overhead or a disk access.
    DelayEnded {
        rank: usize,
    },
    MessageArrived {
        id: MessageId,
    },
    /// Its receive is concluded, or nobody waits for it. Internal messages may go without.
    MessageReceived {
        id: MessageId,
    },
    /// Its send is cancelled.
    MessageWithdrawn {
        id: MessageId,
    },
    /// Sent only if an observer wants loads. It carries its own date.
    Load(Load),
    RankEnded {
        rank: usize,
    },
    /// The run cannot go on.
    Failed {
        cause: &'a str,
    },
}

/// One side of a program's message. `peer` is a rank of `comm`, a wildcard or `PROC_NULL`.
#[derive(Clone, Copy)]
pub struct Endpoint<'a> {
    pub comm: &'a Comm,
    pub buffer: &'a Buffer,
    pub peer: i32,
    pub tag: i32,
}

/// What a rank asks of MPI, in enough detail to ask it again. `request` is `None` for a blocking
/// call. Waits and tests also name requests that no step made: those inside other calls.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    Send {
        to: Endpoint<'a>,
        mode: SendMode,
        request: Option<Request>,
        persistent: bool,
    },
    Receive {
        from: Endpoint<'a>,
        request: Option<Request>,
    },
    Exchange {
        to: Endpoint<'a>,
        from: Endpoint<'a>,
    },
    /// Once it has completed.
    Wait(Request),
    /// Once they have, in the order in which they did.
    WaitAll(&'a [Request]),
    Test {
        request: Request,
        passed: bool,
    },
    /// The cost of a `Testany`; a wait follows if it succeeds.
    TestAny {
        seconds: f64,
    },
    Probe {
        flops: f64,
    },
    ReadClock {
        seconds: f64,
    },
    /// The request has become `cancelled`.
    Cancel {
        request: Request,
        cancelled: Request,
    },
    Abandon(Request),
    Collective {
        comm: &'a Comm,
        call: &'a Collective,
        request: Option<Request>,
    },
    /// `silent` splits send no messages.
    Split {
        comm: &'a Comm,
        colour: Option<i64>,
        key: i32,
        silent: bool,
    },
    /// A communicator made otherwise than by a split begins its life.
    Announce(&'a Comm),
}

pub trait Observer {
    fn observe(&mut self, date: f64, event: &Event);

    /// Whether to send [`Event::Load`], which slows a run down.
    fn wants_loads(&self) -> bool {
        false
    }

    /// The run is over, well or badly.
    fn finish(&mut self, date: f64) -> io::Result<()>;
}
