//! MPI as asynchronous code over the simulation kernel.

pub mod datatype;
mod error;
pub mod group;
pub mod op;
pub mod topology;

pub use datatype::Datatype;
pub use error::{Error, ErrorClass, Result};
pub use group::Group;
pub use op::{Op, PredefinedOp, UserOp};
