//! MPI-IO (MPI 4.0, chapter 14).
//!
//! Data and time are kept apart. Each rank reads or writes its own data in a real file, in an
//! instant; then it spends the time that a parallel file system would, in disk accesses and in
//! messages that hold nothing.

mod cost;
mod file;
mod mode;
mod place;
mod plan;
mod pointer;
mod representation;
mod storage;
#[cfg(test)]
mod tests;
mod transfer;
mod view;

pub use file::File;
pub use mode::Mode;
pub use place::Name;
pub use pointer::Whence;
pub use representation::Representation;
pub use transfer::{Company, Start, Transfer};
pub use view::View;
