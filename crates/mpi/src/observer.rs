//! What a run tells those who watch it: traces, reports and statistics.

use std::io;

use smpi_kernel::Load;

/// An MPI call made by a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Call {
    pub name: &'static str,
    /// Its return address in the program; 0 in a replay.
    pub site: usize,
}

/// Names a message from when it is sent until it has been received; then it is used again.
pub type MessageId = u32;

/// Ranks are those of the world.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    CallEntered {
        rank: usize,
        call: Call,
    },
    CallLeft {
        rank: usize,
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
    /// `internal` marks the messages of collectives and one-sided calls.
    MessageSent {
        id: MessageId,
        from: usize,
        to: usize,
        bytes: usize,
        tag: i32,
        internal: bool,
    },
    /// Both sides are posted, or the send is eager.
    TransferStarted {
        id: MessageId,
    },
    MessageArrived {
        id: MessageId,
    },
    /// Sent only if an observer wants loads. It carries its own date.
    Load(Load),
    RankEnded {
        rank: usize,
    },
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
