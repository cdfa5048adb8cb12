//! SimGrid 3.20 to 3.28 counted the ranks of a `wait` from 1, and nothing marks such a trace.

use std::rc::Rc;

use smpi_mpi::Datatype;

use super::fields::{Fields, Parsed};
use super::requests::{UsedKeys, parse_key};
use super::trace::Trace;
use crate::format::Key;

/// The number that waits give rank 0. It is 1 if, as written, some wait names a key that its rank
/// has not used, and counting from 1 none does.
///
/// Today's traces give themselves away at rank 0's first wait, so only old ones are read through.
/// Faulty lines are left for the replay to report.
pub(super) fn first_rank(trace: &Rc<Trace>) -> i32 {
    let (byte, mut fails_as_written) = (Datatype::BYTE, false);
    for rank in 0..trace.ranks() {
        let (Ok(mut lines), mut used) = (trace.lines(rank), UsedKeys::default()) else { continue };
        while lines.advance().unwrap_or(false) {
            let fields = Fields::new(lines.action(), trace.ranks(), &byte);
            match fits(fields, rank as i32, &mut used) {
                Ok([_, false]) => return 0,
                Ok([fits_as_written, true]) => fails_as_written |= !fits_as_written,
                Err(_) => {}
            }
        }
    }
    i32::from(fails_as_written)
}

/// Whether a line makes sense when ranks count from 0, and from 1.
fn fits(mut fields: Fields, rank: i32, used: &mut UsedKeys) -> Parsed<[bool; 2]> {
    match fields.name(&mut [0; 16]) {
        b"isend" | b"ibsend" | b"issend" => {
            used.insert(Key::message(rank, fields.destination()?, fields.tag()?));
        }
        b"irecv" => used.insert(Key::message(fields.source()?, rank, fields.tag()?)),
        b"wait" => {
            let keys = [parse_key(&mut fields.clone(), 0)?, parse_key(&mut fields, 1)?];
            return Ok(keys.map(|key| used.contains(key)));
        }
        _ => {}
    }
    Ok([true; 2])
}
