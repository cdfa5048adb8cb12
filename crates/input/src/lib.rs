//! Users' files, in and out: text in whatever encoding it was saved, quantities with units, errors
//! that point at a line, and output that appears whole or not at all.

mod encoding;
mod error;
mod lines;
mod output;
mod source;
mod suggest;
pub mod units;

pub use error::InputError;
pub use lines::{LineReader, MAX_LINE_BYTES};
pub use output::OutputFile;
pub use source::{MAX_FILE_BYTES, Source, read_text};
pub use suggest::nearest;
