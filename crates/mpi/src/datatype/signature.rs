//! Type matching between the two sides of a message (MPI 4.0, section 3.3.1).
//!
//! `MPI_PACKED` matches anything. So does `MPI_BYTE`: the standard is stricter, but whoever asks
//! for raw bytes gets what they expect. For the same reason a type of Fortran matches any other
//! that is stored as it is, such as `MPI_DOUBLE_PRECISION`, `MPI_REAL8` and `MPI_DOUBLE`.

use std::fmt;

use super::{Datatype, Predefined};
use crate::{Error, ErrorClass};

/// A summary of the basic types in a datatype, small enough to travel with every message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature {
    first: Predefined,
    /// A bit for each basic type that occurs.
    present: u64,
}

/// Data of one basic type that is taken for another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mismatch {
    pub sent: Predefined,
    pub received: Predefined,
}

const UNTYPED: u64 = 1 << Predefined::Byte as u32 | 1 << Predefined::Packed as u32;

impl Signature {
    /// Matches every other signature.
    pub const ANY: Self = Self::of(Predefined::Packed);

    pub(super) const fn of(basic: Predefined) -> Self {
        Self { first: basic, present: 1 << basic as u32 }
    }

    pub(super) const fn then(self, next: Self) -> Self {
        Self { first: self.first, present: self.present | next.present }
    }

    pub(super) fn only(self) -> Option<Predefined> {
        self.present.is_power_of_two().then_some(self.first)
    }

    /// A size in words, with its number of elements if all are of one type.
    pub(crate) fn amount(self, bytes: usize) -> String {
        match self.only().filter(|basic| basic.size() > 1) {
            Some(basic) => format!("{} × {} ({bytes} bytes)", bytes / basic.size(), basic.name()),
            None => format!("{bytes} bytes"),
        }
    }

    pub(super) fn first_size(self) -> usize {
        self.first.size()
    }

    /// A fault that is certain when one or more elements with this signature meet a receive.
    /// Structs that differ only in the order of later fields need [`Datatype::mismatch`].
    #[inline]
    pub fn mismatch(self, receive: Self) -> Option<Mismatch> {
        if self == receive || (self.present | receive.present) & UNTYPED != 0 {
            return None;
        }
        self.difference(receive)
    }

    #[cold]
    fn difference(self, receive: Self) -> Option<Mismatch> {
        let sent = if matches(self.first, receive.first) {
            self.members().find(|&sent| !receive.members().any(|taken| matches(sent, taken)))?
        } else {
            self.first
        };
        Some(Mismatch { sent, received: receive.first })
    }

    fn members(self) -> impl Iterator<Item = Predefined> {
        let bits = (0..u64::BITS as usize).filter(move |bit| self.present >> bit & 1 == 1);
        bits.map(|bit| Predefined::ALL[bit])
    }
}

fn matches(sent: Predefined, received: Predefined) -> bool {
    let fortran = Predefined::Character as usize..=Predefined::Complex32 as usize;
    let has_fortran = [sent, received].iter().any(|&basic| fortran.contains(&(basic as usize)));
    sent == received || has_fortran && sent.content() == received.content()
}

impl Datatype {
    /// The first basic type of `bytes` of data that `receive` takes for another.
    pub fn mismatch(&self, receive: &Self, bytes: usize) -> Option<Mismatch> {
        let (ours, theirs) = (self.signature(), receive.signature());
        if bytes == 0 || self == receive || (ours.present | theirs.present) & UNTYPED != 0 {
            return None;
        }
        if ours.only().is_some() && theirs.only().is_some() {
            return ours.mismatch(theirs);
        }
        // Two periodic sequences that agree over the sum of their periods agree for ever.
        let bytes = bytes.min(self.size() + receive.size());
        let (sent, received) = (self.runs(bytes), receive.runs(bytes));
        let at = |runs: &[(Predefined, usize)], offset| {
            runs[runs.partition_point(|&(_, start)| start <= offset) - 1].0
        };
        let changes = sent.iter().chain(&received).map(|&(_, start)| start);
        let differs = |&offset: &usize| !matches(at(&sent, offset), at(&received, offset));
        let offset = changes.filter(differs).min()?;
        Some(Mismatch { sent: at(&sent, offset), received: at(&received, offset) })
    }

    /// Where the basic type changes, within a prefix short enough to check on every call.
    fn runs(&self, bytes: usize) -> Vec<(Predefined, usize)> {
        const LONGEST_PREFIX: usize = 4096;
        let (mut runs, mut offset) = (Vec::new(), 0);
        self.for_each_run(bytes.min(LONGEST_PREFIX), &mut |basic, len| {
            runs.push((basic, offset));
            offset += len;
        });
        runs
    }
}

impl Mismatch {
    pub(crate) fn error(self) -> Error {
        Error::new(ErrorClass::Type, format!("datatype mismatch: {self}"))
            .with_hint("MPI copies the bytes and converts nothing: give both sides the same type")
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} is received as {}", self.sent.name(), self.received.name())
    }
}
