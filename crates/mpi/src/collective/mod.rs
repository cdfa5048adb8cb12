//! Collective calls, as patterns of messages.
//!
//! A [`Collective`] describes a call. Its `session` checks it against the other ranks' (`agreement`),
//! and `perform` packs its buffers (`staging`) and runs an `algorithm`, which the `catalogue` names or a
//! `selector` picks. Algorithms are made of the shapes in `pattern`, and send through a `crew`.

mod agreement;
mod algorithm;
mod blocks;
mod call;
mod catalogue;
mod choices;
mod crew;
mod hosts;
mod inter;
mod pattern;
mod perform;
mod prelude;
pub(crate) mod selector;
mod session;
mod staging;
mod team;

pub use call::{Collective, Kind, Payload, Root};
pub use catalogue::{Entry, Menu, Need, UnknownAlgorithm, help, menus};
pub use choices::Choices;
pub use session::Plan;
pub use team::{Misfit, Team};
