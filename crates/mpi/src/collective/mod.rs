//! Collective calls, as patterns of messages.

mod team;

pub use team::{Misfit, Team};
