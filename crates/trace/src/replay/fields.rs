//! Reads the fields of an action, without allocating. An error is the cause alone.

use std::sync::Once;

use smpi_mpi::{ANY_SOURCE, ANY_TAG, Buffer, Datatype, PROC_NULL};
use tracing::warn;

use super::text::first_word;
use crate::format;

pub(super) type Parsed<T> = Result<T, String>;

/// The largest count, times the number of ranks. In the widest datatype it still fits an `isize`.
const MAX_TOTAL_COUNT: f64 = 1e16;

/// The words of a line that have not been read yet.
#[derive(Clone)]
pub(super) struct Fields<'a> {
    action: &'a str,
    rest: &'a str,
    /// The size of the communicator.
    pub(super) ranks: usize,
    default_datatype: &'a Datatype,
}

impl<'a> Fields<'a> {
    #[inline]
    pub(super) fn new(line: &'a str, ranks: usize, default_datatype: &'a Datatype) -> Self {
        let (action, rest) = first_word(line);
        Fields { action, rest, ranks, default_datatype }
    }

    /// As it is written.
    pub(super) fn action(&self) -> &'a str {
        self.action
    }

    /// The action in lower case, in `room`; nothing if it is longer than any that we know.
    #[inline]
    pub(super) fn name<'r>(&self, room: &'r mut [u8; 16]) -> &'r [u8] {
        let Some(name) = room.get_mut(..self.action.len()) else { return &[] };
        name.iter_mut()
            .zip(self.action.bytes())
            .for_each(|(to, from)| *to = from.to_ascii_lowercase());
        name
    }

    #[inline]
    pub(super) fn next_word(&mut self) -> Option<&'a str> {
        let word;
        (word, self.rest) = first_word(self.rest);
        (!word.is_empty()).then_some(word)
    }

    pub(super) fn remaining(&self) -> usize {
        self.rest.split_ascii_whitespace().count()
    }

    #[inline]
    pub(super) fn word(&mut self, what: &str) -> Parsed<&'a str> {
        self.next_word().ok_or_else(|| self.fault(format_args!("missing {what}")))
    }

    #[cold]
    pub(super) fn fault(&self, cause: std::fmt::Arguments) -> String {
        format!("{}: {cause}", self.action)
    }

    #[inline]
    pub(super) fn number(&mut self, what: &str) -> Parsed<f64> {
        let word = self.word(what)?;
        let number = word.parse::<i32>().map(f64::from).or_else(|_| word.parse::<f64>());
        let finite = number.ok().filter(|number| number.is_finite());
        finite.ok_or_else(|| self.fault(format_args!("'{word}' is not a number ({what})")))
    }

    /// Flops or seconds.
    #[inline]
    pub(super) fn amount(&mut self, what: &str) -> Parsed<f64> {
        match self.number(what)? {
            amount if amount < 0.0 => {
                Err(self.fault(format_args!("{amount} is negative ({what})")))
            }
            amount => Ok(amount),
        }
    }

    #[inline]
    pub(super) fn integer(&mut self, what: &str) -> Parsed<i32> {
        let word = self.word(what)?;
        word.parse()
            .map_err(|_| self.fault(format_args!("'{word}' is not a whole number ({what})")))
    }

    /// A count of elements. A fraction is cut off.
    #[inline]
    pub(super) fn count(&mut self, what: &str) -> Parsed<usize> {
        let count = self.amount(what)?;
        if count * self.ranks as f64 > MAX_TOTAL_COUNT {
            return Err(self.fault(format_args!("{count:e} is too large ({what})")));
        }
        Ok(count as usize)
    }

    /// A count for each rank.
    pub(super) fn counts(&mut self, what: &str) -> Parsed<Vec<usize>> {
        (0..self.ranks).map(|_| self.count(what)).collect()
    }

    #[inline]
    fn in_range(&self, rank: i32) -> Parsed<i32> {
        if usize::try_from(rank).is_ok_and(|rank| rank < self.ranks) {
            return Ok(rank);
        }
        let last = self.ranks - 1;
        Err(self.fault(format_args!("rank {rank} is out of range: there are ranks 0 to {last}")))
    }

    #[inline]
    pub(super) fn destination(&mut self) -> Parsed<i32> {
        match self.integer("destination")? {
            format::UNDEFINED_RANK => Ok(PROC_NULL),
            rank => self.in_range(rank),
        }
    }

    #[inline]
    pub(super) fn source(&mut self) -> Parsed<i32> {
        match self.integer("source")? {
            format::UNDEFINED_RANK | format::ANY_SOURCE => Ok(ANY_SOURCE),
            rank => self.in_range(rank),
        }
    }

    #[inline]
    pub(super) fn tag(&mut self) -> Parsed<i32> {
        match self.integer("tag")? {
            format::ANY_TAG => Ok(ANY_TAG),
            tag @ 0.. => Ok(tag),
            tag => Err(self.fault(format_args!("invalid tag {tag}"))),
        }
    }

    /// Rank 0 if it is left off.
    pub(super) fn root(&mut self) -> Parsed<usize> {
        let root = if self.rest.is_empty() { 0 } else { self.integer("root")? };
        self.in_range(root).map(|root| root as usize)
    }

    /// The rank's default if it is left off.
    #[inline]
    pub(super) fn datatype(&mut self) -> Parsed<Datatype> {
        if self.rest.is_empty() {
            return Ok(self.default_datatype.clone());
        }
        match self.integer("datatype")? {
            format::DERIVED_ID => Ok(sizeless()),
            id => format::datatype(id as usize)
                .ok_or_else(|| self.fault(format_args!("unknown datatype {id}"))),
        }
    }

    /// A count and a datatype.
    #[inline]
    pub(super) fn buffer(&mut self) -> Parsed<Buffer> {
        Ok(Buffer::void(self.count("count")?, self.datatype()?))
    }

    /// Drops the words that are left.
    pub(super) fn skip_rest(&mut self) {
        self.rest = "";
    }
}

#[cold]
fn sizeless() -> Datatype {
    static WARNING: Once = Once::new();
    WARNING.call_once(|| {
        warn!(target: "smpi_replay", "The trace gives no size for derived datatypes (-1): their messages count as empty.");
    });
    Datatype::LB
}
