//! The program's buffers as packed bytes: where they lie if their layout allows, else in a copy.

use std::ops::Range;

use super::blocks::Blocks;
use super::call::Payload;
use crate::{Buffer, Datatype, Rank, Scratch, Span};

pub(crate) struct Staged {
    pub blocks: Blocks,
    copy: Option<Scratch>,
}

/// What an algorithm needs of the blocks.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Demand {
    Anywhere,
    /// In order, and without gaps.
    Dense,
    /// A dense copy, as the program's own will be overwritten.
    Copy,
}

impl Staged {
    /// `peers` is the number of blocks in a [`Payload::Each`].
    pub(crate) fn new(rank: &Rank, payload: &Payload, peers: usize, demand: Demand) -> Self {
        let (whole, count) = match payload {
            Payload::Absent => return Self { blocks: Blocks::cut(Span::EMPTY, 1, 0), copy: None },
            Payload::Varied(buffers) => return Self::varied(rank, buffers, demand),
            Payload::One(buffer) => (buffer, 1),
            Payload::Each(block) => (&repeated(block, peers), peers),
        };
        let cut = |data| Blocks::cut(data, count, payload.buffers()[0].bytes());
        match rank.span(whole).filter(|data| demand != Demand::Copy || data.is_void()) {
            Some(data) => Self { blocks: cut(data), copy: None },
            None => {
                let copy = rank.scratch(whole.bytes());
                rank.pack(whole, copy.span());
                Self { blocks: cut(copy.span()), copy: Some(copy) }
            }
        }
    }

    fn varied(rank: &Rank, buffers: &[Buffer], demand: Demand) -> Self {
        let lengths = buffers.iter().map(Buffer::bytes);
        let mut filled = buffers.iter().filter(|buffer| buffer.bytes() > 0);
        if filled.all(|buffer| rank.span(buffer).is_some_and(Span::is_void)) {
            let blocks = Blocks::of_lengths(Span::void(lengths.clone().sum()), lengths);
            return Self { blocks, copy: None };
        }
        if let Some(blocks) = where_they_lie(rank, buffers, demand) {
            return Self { blocks, copy: None };
        }
        let copy = rank.scratch(lengths.clone().sum());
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
    pub(crate) fn store(&self, rank: &Rank, payload: &Payload) {
        match payload {
            _ if self.copy.is_none() => {}
            Payload::Each(block) => rank.unpack(self.data(), &repeated(block, self.blocks.count())),
            _ => {
                for (index, buffer) in payload.buffers().iter().enumerate() {
                    rank.unpack(self.blocks.get(index), buffer);
                }
            }
        }
    }
}

fn repeated(block: &Buffer, times: usize) -> Buffer {
    block.at(0, block.count * times, block.datatype.clone())
}

fn where_they_lie(rank: &Rank, buffers: &[Buffer], demand: Demand) -> Option<Blocks> {
    let origin = buffers.first()?;
    let place = |buffer: &Buffer| {
        let offset = buffer.address().wrapping_sub(origin.address()) as isize;
        let start = offset + buffer.datatype.contiguous(buffer.count)?;
        Some(start..start + buffer.bytes() as isize)
    };
    let places: Vec<Range<isize>> = buffers.iter().map(place).collect::<Option<_>>()?;
    let filled = places.iter().filter(|place| !place.is_empty()).cloned();
    let hull = filled.clone().reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))?;
    let data = rank.span(&origin.at(hull.start, hull.len(), Datatype::BYTE))?;
    let within = |place: &Range<isize>| {
        let start = place.start.clamp(hull.start, hull.end).abs_diff(hull.start);
        start..start + place.len()
    };
    match demand {
        Demand::Anywhere => Some(Blocks::placed(data, places.iter().map(within).collect())),
        Demand::Dense if filled.is_sorted_by(|a, b| a.end == b.start) => {
            Some(Blocks::of_lengths(data, buffers.iter().map(Buffer::bytes)))
        }
        Demand::Dense | Demand::Copy => None,
    }
}
