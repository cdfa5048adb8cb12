//! MPI's functions, a module for each chapter of `crates/api/mpi/functions.api`.
//!
//! `MPI_Name` is served by the `pub(crate) fn name` of its chapter's module or of a submodule. It
//! gets checked arguments in the order of C, returns the outputs in that order, and serves the `_c`
//! form too. The conversions are the methods of [`Arg`](crate::adapter::Arg); what can be returned
//! implements [`Value`](crate::adapter::Value).

pub(crate) mod attribute;
pub(crate) mod collective;
pub(crate) mod communicator;
pub(crate) mod datatype;
pub(crate) mod environment;
pub(crate) mod error;
pub(crate) mod fortran;
pub(crate) mod group;
pub(crate) mod info;
pub(crate) mod io;
pub(crate) mod op;
pub(crate) mod partitioned;
pub(crate) mod point_to_point;
pub(crate) mod process;
pub(crate) mod request;
pub(crate) mod rma;
pub(crate) mod session;
pub(crate) mod status;
pub(crate) mod tool;
pub(crate) mod topology;

use smpi_mpi::Result;

use crate::adapter::{Arg, Language};

/// Cuts text so that it fits in `room` bytes with its null byte, and gives its length.
fn text_and_length(mut text: String, room: i32) -> (String, usize) {
    text.truncate(text.floor_char_boundary(room as usize - 1));
    let length = text.len();
    (text, length)
}

/// Stores as much text as fits in `room` bytes, and gives the room that all of it would need.
fn store_sized_text(text: String, room: usize, destination: Arg) -> Result<usize> {
    let null_byte = usize::from(destination.language() == Language::C);
    let needed = text.len() + null_byte;
    if room > 0 {
        let room = (room - null_byte + 1).try_into().unwrap_or(i32::MAX);
        destination.store_text(text_and_length(text, room).0)?;
    }
    Ok(needed)
}
