//! MPI as asynchronous code over the simulation kernel.
//!
//! A [`World`] holds the ranks and runs their tasks. Whatever takes simulated time is an `async`
//! method of [`Rank`] or [`Comm`]. A task awaits one such call at a time: there is no `join`.

mod attachments;
pub mod check;
pub mod collective;
mod comm;
pub mod datatype;
mod error;
pub mod group;
pub mod io;
mod memory;
mod message;
pub mod observer;
pub mod op;
mod rank;
mod request;
pub mod rma;
mod scheduler;
pub mod topology;
mod warning;
mod world;

pub use attachments::Attachments;
pub use collective::Team;
pub use comm::{ANY_SOURCE, ANY_TAG, Comm, PROC_NULL, Probed};
pub use datatype::Datatype;
pub use error::{Error, ErrorClass, Result};
pub use group::Group;
pub use memory::{AddressSpace, Buffer, Folding, Scratch, Span, prefetch};
pub use message::{Pending, SendMode, Side};
pub use observer::{Call, Event, Observer};
pub use op::{Op, PredefinedOp, UserOp};
pub use rank::Rank;
pub use request::{AnyTested, Request, Status};
pub use scheduler::Condition;
pub use smpi_kernel::{Access, Device, Load};
pub use warning::Warning;
pub use world::{Failure, World};
