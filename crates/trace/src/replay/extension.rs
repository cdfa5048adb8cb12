//! What our extended traces add to a line: `KEY=VALUE` options, and the members of communicators.

use smpi_mpi::group::RankRange;
use smpi_mpi::{Group, SendMode};

use super::fields::{Fields, Parsed};

#[derive(Clone, Copy, Default)]
pub(super) struct Options {
    pub(super) comm: Option<u32>,
    pub(super) request: Option<u32>,
    pub(super) mode: Option<SendMode>,
    pub(super) persistent: bool,
}

impl Options {
    /// Takes the options off the end of a line.
    pub(super) fn split_off(mut line: &str) -> Parsed<(&str, Options)> {
        let mut options = Options::default();
        while let Some((before, last)) = line.rsplit_once([' ', '\t'])
            && let Some((key, value)) = last.split_once('=')
        {
            let id =
                || value.parse().map_err(|_| format!("{key}: '{value}' is not a whole number"));
            match (key, value) {
                ("comm", _) => options.comm = Some(id()?),
                ("request", _) => options.request = Some(id()?),
                ("mode", "synchronous") => options.mode = Some(SendMode::Synchronous),
                ("mode", "buffered") => options.mode = Some(SendMode::Buffered),
                ("persistent", "yes") => options.persistent = true,
                _ => return Err(format!("unknown option '{last}'")),
            }
            line = before.trim_ascii_end();
        }
        Ok((line, options))
    }
}

/// Reads words of the form `RANK` or `FIRST:LAST:STEP`, which name ranks of `world`.
pub(super) fn members(fields: &mut Fields, world: &Group) -> Parsed<Group> {
    let mut ranges = Vec::new();
    while let Some(word) = fields.next_word() {
        let numbers: Option<Vec<i32>> = word.split(':').map(|part| part.parse().ok()).collect();
        ranges.push(match numbers.as_deref() {
            Some(&[rank]) => RankRange { first: rank, last: rank, stride: 1 },
            Some(&[first, last, stride]) => RankRange { first, last, stride },
            _ => {
                return Err(
                    fields.fault(format_args!("'{word}' is neither RANK nor FIRST:LAST:STEP"))
                );
            }
        });
    }
    world.include_ranges(&ranges).map_err(|error| fields.fault(format_args!("{error}")))
}
