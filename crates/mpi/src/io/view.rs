//! What a rank sees of a file (MPI 4.0, section 14.3). A *position* counts the bytes that the view
//! shows, and an *offset* those of the file.

use std::ops::Range;

use super::Representation;
use crate::{Datatype, Error, ErrorClass, Result, ensure};

/// The order of a type map is checked over this many of its bytes, so that a view costs little.
const CHECKED_BYTES: usize = 1 << 20;

#[derive(Clone, Debug)]
pub struct View {
    pub displacement: usize,
    pub etype: Datatype,
    pub filetype: Datatype,
    pub representation: Representation,
    /// The filetype as it lies in the file.
    layout: Datatype,
}

impl Default for View {
    fn default() -> Self {
        Self {
            displacement: 0,
            etype: Datatype::BYTE,
            filetype: Datatype::BYTE,
            representation: Representation::Native,
            layout: Datatype::BYTE,
        }
    }
}

impl View {
    pub(super) fn new(
        etype: Datatype,
        filetype: Datatype,
        representation: Representation,
        writable: bool,
    ) -> Result<Self> {
        ensure!(etype.size() > 0, Arg, "the etype is empty");
        ensure!(
            filetype.size().is_multiple_of(etype.size()),
            Arg,
            "the filetype, {filetype}, is not made of the etype, {etype}"
        );
        check_order("etype", &etype, writable)?;
        check_order("filetype", &filetype, writable)?;
        let layout = representation.layout(&filetype)?;
        Ok(Self { displacement: 0, etype, filetype, representation, layout })
    }

    /// The bytes of an etype in the file.
    pub(super) fn unit(&self) -> usize {
        self.representation.size(&self.etype)
    }

    /// The positions of `bytes` bytes that follow `etypes` etypes.
    pub(super) fn positions(&self, etypes: usize, bytes: usize) -> Result<Range<usize>> {
        let start = etypes as u128 * self.unit() as u128;
        let end = start + bytes as u128;
        let tiles = end / self.layout.size().max(1) as u128;
        let reach = tiles.saturating_mul(self.layout.extent().unsigned_abs() as u128).max(end);
        ensure!(
            reach.saturating_add(self.displacement as u128) <= isize::MAX as u128,
            Arg,
            "the offset {etypes} lies past the end of the largest possible file"
        );
        Ok(start as usize..if self.is_empty() { start } else { end } as usize)
    }

    pub(super) fn offset_of(&self, position: usize) -> usize {
        self.displacement.wrapping_add_signed(self.layout.offset_of(position))
    }

    /// From the offset of the first of these positions to just after the last.
    pub(super) fn hull(&self, positions: &Range<usize>) -> Range<usize> {
        match positions.len() {
            0 => 0..0,
            _ => self.offset_of(positions.start)..self.offset_of(positions.end - 1) + 1,
        }
    }

    /// The first of these positions that lies at `offset` or later, or else their end.
    pub(super) fn first_from(&self, offset: usize, positions: &Range<usize>) -> usize {
        let Range { start: mut low, end: mut high } = *positions;
        if self.hull(positions).end <= offset {
            return high;
        }
        while low < high {
            let middle = low.midpoint(high);
            if self.offset_of(middle) < offset {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    /// How many etypes begin in a file of this size.
    pub(super) fn etypes_within(&self, size: usize) -> usize {
        let tiles = match usize::try_from(self.layout.extent()) {
            Ok(extent @ 1..) => size / extent + 1,
            _ => 1,
        };
        self.first_from(size, &(0..tiles.saturating_mul(self.layout.size()))).div_ceil(self.unit())
    }

    /// Visits the stretches of the file that these positions show, in order.
    pub(super) fn for_each_stretch(
        &self,
        positions: Range<usize>,
        mut visit: impl FnMut(Range<usize>),
    ) {
        self.layout.for_each_block_in(positions, |offset, len| {
            let start = self.displacement.wrapping_add_signed(offset);
            visit(start..start.saturating_add(len));
        });
    }

    fn is_empty(&self) -> bool {
        self.layout.size() == 0
    }
}

fn check_order(role: &str, datatype: &Datatype, writable: bool) -> Result<()> {
    let (mut previous, mut fault) = (0..0, None);
    datatype.for_each_block_in(0..datatype.size().min(CHECKED_BYTES), |offset, len| {
        if offset < 0 {
            fault = fault.or(Some("has a negative displacement"));
        } else if offset < previous.start {
            fault = fault.or(Some("has displacements that decrease"));
        } else if offset < previous.end && writable {
            fault = fault.or(Some("overlaps itself, and the file is open for writing"));
        }
        previous = offset..offset.saturating_add_unsigned(len);
    });
    fault.map_or(Ok(()), |fault| Err(Error::new(ErrorClass::Io, format!("the {role} {fault}"))))
}
