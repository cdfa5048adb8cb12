//! Mistakes that a run survives. Each is told once for each place in the program.

use rustc_hash::FxHashSet;

use crate::world::State;
use crate::{Call, Error, Rank, World};

pub struct Warning {
    pub rank: usize,
    pub call: Call,
    pub error: Error,
    /// False for what MPI allows, but a real cluster may not do.
    pub breaks_the_standard: bool,
}

#[derive(Default)]
pub(crate) struct Warnings {
    told: FxHashSet<(Call, Option<Call>)>,
    listener: Option<fn(&Warning)>,
}

impl State {
    /// `other` is the call on the other side, if the same `call` may be wrong in several ways.
    #[cold]
    pub(crate) fn warn(
        &mut self,
        call: Call,
        other: Option<Call>,
        warning: impl FnOnce() -> Warning,
    ) {
        if !self.warnings.told.insert((call, other)) {
            return;
        }
        let warning = warning();
        match self.warnings.listener {
            Some(listener) => listener(&warning),
            None => {
                tracing::warn!(target: "smpi_mpi", "rank {} in {}: {}", warning.rank, call.name, warning.error)
            }
        }
    }
}

impl Rank {
    /// Warns about the call in progress.
    #[cold]
    pub fn warn(&self, breaks_the_standard: bool, error: impl FnOnce() -> Error) {
        let (rank, call) = (self.id(), self.call());
        self.state().warn(call, None, || Warning {
            rank,
            call,
            error: error(),
            breaks_the_standard,
        });
    }
}

impl World {
    /// Takes the warnings away from the log. `listener` must not call back into the world.
    pub fn on_warning(&self, listener: fn(&Warning)) {
        self.state().warnings.listener = Some(listener);
    }
}
