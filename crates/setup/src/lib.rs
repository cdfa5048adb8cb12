//! The settings of a run, and the scenario that they describe.

mod settings;

pub use settings::{
    COLLECTIVES, Factor, Model, Network, Overhead, SettingError, Settings, SharedMalloc,
    TraceFormat, Tracing, help as settings_help,
};
