//! The settings of a run, and the scenario that they describe.
//!
//! `smpirun` fills a [`Launch`] and passes it on in the environment. Whoever simulates turns it
//! into a [`Scenario`], so the platform is read once.

mod adjustments;
mod check;
mod closing;
mod embedded;
mod launch;
pub mod log;
mod scenario;
mod settings;

pub use adjustments::{Adjustments, CallSite, Stretch};
pub use check::{CheckRun, Decision, Explorer, RunRecord};
pub use closing::Times;
pub use launch::{Job, Launch, MAX_RANKS};
pub use scenario::Scenario;
pub use settings::{
    COLLECTIVES, Factor, Model, Network, Overhead, SettingError, Settings, SharedMalloc,
    TraceFormat, Tracing, help as settings_help,
};
