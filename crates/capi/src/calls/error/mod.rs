//! Error handling (MPI 4.0, sections 9.3 to 9.5).

pub(crate) mod codes;
pub(crate) mod handlers;
