//! The program's buffers as packed bytes: where they lie if their layout allows, else in a copy.

use std::ops::Range;

use super::blocks::Blocks;
use super::call::Side;
use crate::{Buffer, Datatype, Rank, Scratch, Span};

pub(crate) struct Staged {
    pub blocks: Blocks,
    copy: Option<Scratch>,
}

impl Staged {
    /// A side with a block for each of `peers`. With `dense`, no gaps are left between them.
    pub(crate) fn new(rank: &Rank, side: &Side, peers: usize, dense: bool) -> Self {
        let (whole, count) = match side {
            Side::Absent => return Self { blocks: Blocks::even(Span::nowhere(0), 1), copy: None },
            Side::Varied(buffers) => return Self::varied(rank, buffers, dense),
            Side::One(buffer) => (buffer.clone(), 1),
            Side::Each(block) => (repeated(block, peers), peers),
        };
        let (data, copy) = rank.packed(&whole);
        Self { blocks: Blocks::cut(data, count, data.len() / count.max(1)), copy }
    }

    fn varied(rank: &Rank, buffers: &[Buffer], dense: bool) -> Self {
        if let Some(places) = places(buffers).filter(|places| !dense || are_dense(places)) {
            let Range { start, end } = hull(&places);
            let whole = Buffer { address: start, count: end - start, datatype: Datatype::BYTE };
            let data = rank.packed(&whole).0;
            let blocks = if dense {
                Blocks::of_lengths(data, buffers.iter().map(Buffer::bytes))
            } else {
                let within = |place: Range<usize>| match place.len() {
                    0 => 0..0,
                    _ => place.start - start..place.end - start,
                };
                Blocks::placed(data, places.into_iter().map(within).collect())
            };
            return Self { blocks, copy: None };
        }
        let lengths = buffers.iter().map(Buffer::bytes);
        let copy = rank.scratch_for(lengths.clone().sum(), buffers);
        let blocks = Blocks::of_lengths(copy.span(), lengths);
        for (index, buffer) in buffers.iter().enumerate() {
            rank.pack(buffer, blocks.get(index));
        }
        Self { blocks, copy: Some(copy) }
    }

    pub(crate) fn data(&self) -> Span {
        self.blocks.data()
    }

    /// Puts what was received where the program wants it.
    pub(crate) fn store(&self, rank: &Rank, side: &Side) {
        match side {
            _ if self.copy.is_none() => {}
            Side::Each(block) => rank.unpack(self.data(), &repeated(block, self.blocks.count())),
            _ => {
                for (index, buffer) in side.buffers().iter().enumerate() {
                    rank.unpack(self.blocks.get(index), buffer);
                }
            }
        }
    }
}

fn repeated(block: &Buffer, times: usize) -> Buffer {
    Buffer { count: block.count * times, ..block.clone() }
}

/// The addresses of the buffers, if each is one block of memory.
fn places(buffers: &[Buffer]) -> Option<Vec<Range<usize>>> {
    let place = |buffer: &Buffer| {
        let start = buffer.address.wrapping_add_signed(buffer.datatype.contiguous(buffer.count)?);
        Some(start..start + buffer.bytes())
    };
    buffers.iter().map(place).collect()
}

fn are_dense(places: &[Range<usize>]) -> bool {
    places.iter().filter(|place| !place.is_empty()).is_sorted_by(|a, b| a.end == b.start)
}

fn hull(places: &[Range<usize>]) -> Range<usize> {
    let filled = places.iter().filter(|place| !place.is_empty()).cloned();
    filled.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0)
}
