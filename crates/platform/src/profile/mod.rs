//! How speeds, bandwidths, latencies and states change with time.

mod changes;
mod parse;

pub(crate) use self::changes::Changes;
use crate::{HostId, LinkId};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change {
    pub date: f64,
    pub target: Target,
    pub value: f64,
}

/// What a change acts on, which gives its value a meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// A factor on the speed of the current pstate.
    HostSpeed(HostId),
    /// On if above 0.
    HostState(HostId),
    /// Bytes per second.
    LinkBandwidth(LinkId),
    /// Seconds.
    LinkLatency(LinkId),
    /// On if above 0.
    LinkState(LinkId),
}

#[derive(Clone, Debug)]
pub(crate) struct Profile {
    items: Vec<Item>,
    /// Whether an item's `when` is the delay since the one before, rather than a date.
    is_stochastic: bool,
    /// The time from the last item to the start of the next round, if the list repeats.
    pause: Option<f64>,
    pub(crate) targets: Vec<Target>,
}

#[derive(Clone, Copy, Debug)]
struct Item {
    when: Law,
    value: Law,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Law {
    Fixed(f64),
    Uniform { low: f64, high: f64 },
    Exponential { rate: f64 },
    Normal { mean: f64, deviation: f64 },
}

impl Profile {
    /// Whether a value is written as negative, which only a state may be.
    pub(crate) fn has_negative_value(&self) -> bool {
        self.items.iter().any(|item| matches!(item.value, Law::Fixed(value) if value < 0.0))
    }
}
