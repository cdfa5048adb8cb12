//! Walks over a type map. They start anywhere in the packed data at the cost of a search, and
//! take a contiguous part in one step.

use std::ops::Range;

use super::{Content, Datatype, Derived, Kind, Piece, Predefined};

impl Datatype {
    /// Visits the offset and length of each block of memory that `count` elements cover, in the
    /// order of the type map. Blocks that touch are merged.
    pub fn for_each_block(&self, count: usize, visit: impl FnMut(isize, usize)) {
        self.for_each_block_in(0..count * self.size(), visit);
    }

    /// Like [`Self::for_each_block`], for some of the packed bytes of an endless array.
    pub fn for_each_block_in(&self, packed: Range<usize>, mut visit: impl FnMut(isize, usize)) {
        let (mut start, mut len) = (0_isize, 0_usize);
        self.walk_array(0, packed, &mut |offset, more| {
            if offset != start.wrapping_add_unsigned(len) {
                if len > 0 {
                    visit(start, len);
                }
                (start, len) = (offset, 0);
            }
            len += more;
        });
        if len > 0 {
            visit(start, len);
        }
    }

    /// Where a packed byte of an endless array lies.
    pub fn offset_of(&self, packed: usize) -> isize {
        let mut found = 0;
        self.walk_array(0, packed..packed + 1, &mut |offset, _| found = offset);
        found
    }

    /// The number of basic elements in `bytes` of packed data, unless that ends inside one.
    pub fn elements_in(&self, bytes: usize) -> Option<usize> {
        let Some(whole) = bytes.checked_div(self.size()) else { return Some(0) };
        let (before, rest) = (whole * self.shape().elements, bytes % self.size());
        match &self.0 {
            _ if rest == 0 => Some(before),
            Kind::Predefined(datatype) => {
                matches!(datatype.content(), Content::Pair(value, _) if value.size() == rest)
                    .then_some(before + 1)
            }
            Kind::Derived(derived) => {
                derived.pieces_in(0..rest).try_fold(before, |sum, (piece, part)| {
                    Some(sum + piece.datatype.elements_in(part.end)?)
                })
            }
        }
    }

    /// The packed size of the first `elements` basic elements of an endless array.
    pub fn bytes_in(&self, elements: usize) -> usize {
        let Some(whole) = elements.checked_div(self.shape().elements) else { return 0 };
        let (mut bytes, mut rest) =
            (whole.saturating_mul(self.size()), elements % self.shape().elements);
        match &self.0 {
            _ if rest == 0 => {}
            Kind::Predefined(pair) => bytes += pair.shape().signature.first_size(),
            Kind::Derived(derived) => {
                for piece in &derived.pieces {
                    let held = piece.blocks * piece.length * piece.datatype.shape().elements;
                    bytes += piece.datatype.bytes_in(held.min(rest));
                    rest -= held.min(rest);
                }
            }
        }
        bytes
    }

    /// Visits the basic types in the first `bytes` of packed data, each with the size of its run.
    pub(super) fn for_each_run(&self, bytes: usize, visit: &mut impl FnMut(Predefined, usize)) {
        if let Some(only) = self.signature().only() {
            return visit(only, bytes);
        }
        for (_, element) in tiles(0..bytes, self.size()) {
            match &self.0 {
                Kind::Predefined(datatype) => {
                    for (part, _, len) in pair_parts(*datatype, element) {
                        visit(part, len);
                    }
                }
                Kind::Derived(derived) => {
                    for (piece, part) in derived.pieces_in(element) {
                        piece.datatype.for_each_run(part.end, visit);
                    }
                }
            }
        }
    }

    fn walk_array(&self, base: isize, packed: Range<usize>, visit: &mut impl FnMut(isize, usize)) {
        let shape = self.shape();
        if shape.is_block && shape.extent() == shape.size as isize && shape.size > 0 {
            return self.walk_element(base, packed, visit);
        }
        for (index, part) in tiles(packed, shape.size) {
            self.walk_element(step(base, index, shape.extent()), part, visit);
        }
    }

    #[inline]
    fn walk_element(&self, base: isize, part: Range<usize>, visit: &mut impl FnMut(isize, usize)) {
        match &self.0 {
            _ if self.shape().is_block => {
                visit(step(base, part.start, 1).wrapping_add(self.true_lb()), part.len());
            }
            Kind::Predefined(datatype) => {
                for (_, offset, len) in pair_parts(*datatype, part) {
                    visit(step(base, offset, 1), len);
                }
            }
            Kind::Derived(derived) => {
                for (piece, part) in derived.pieces_in(part) {
                    piece.walk(base.wrapping_add(piece.displacement), part, visit);
                }
            }
        }
    }
}

impl Derived {
    /// The pieces that hold some of `packed`, each with its own part of that range.
    fn pieces_in(&self, packed: Range<usize>) -> impl Iterator<Item = (&Piece, Range<usize>)> {
        let first = self.starts.partition_point(|&start| start <= packed.start).saturating_sub(1);
        self.pieces[first..]
            .iter()
            .zip(&self.starts[first..])
            .take_while(move |&(_, &start)| start < packed.end)
            .map(move |(piece, &start)| {
                (piece, packed.start.saturating_sub(start)..piece.size().min(packed.end - start))
            })
    }
}

impl Piece {
    fn walk(&self, base: isize, packed: Range<usize>, visit: &mut impl FnMut(isize, usize)) {
        let blocks = tiles(packed, self.block_size());
        if let Some(offset) = self.datatype.contiguous(self.length) {
            let base = base.wrapping_add(offset);
            for (index, part) in blocks {
                visit(step(base, index, self.stride).wrapping_add_unsigned(part.start), part.len());
            }
        } else {
            for (index, part) in blocks {
                self.datatype.walk_array(step(base, index, self.stride), part, visit);
            }
        }
    }
}

fn step(base: isize, index: usize, stride: isize) -> isize {
    base.wrapping_add(stride.wrapping_mul(index as isize))
}

/// Cuts `range` at the multiples of `size`: the index of each tile, and the part of it in range.
fn tiles(range: Range<usize>, size: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
    let first = if range.start < size || size == 0 { 0 } else { range.start / size };
    let mut start = range.start - first * size;
    let mut left = if size == 0 { 0 } else { range.len() };
    (first..).map_while(move |index| {
        let part = start..size.min(start + left);
        (start, left) = (0, left - part.len());
        (!part.is_empty()).then_some((index, part))
    })
}

/// The type, offset and length of what `packed` covers of a pair's value and of its index.
fn pair_parts(
    pair: Predefined,
    packed: Range<usize>,
) -> impl Iterator<Item = (Predefined, usize, usize)> {
    let Content::Pair(value, index) = pair.content() else {
        unreachable!("{} has no parts", pair.name())
    };
    let (split, gap) = (value.size(), pair.alignment() - value.size());
    let index_start = packed.start.max(split);
    [
        (value, packed.start, packed.end.min(split).saturating_sub(packed.start)),
        (index, index_start + gap, packed.end.saturating_sub(index_start)),
    ]
    .into_iter()
    .filter(|&(_, _, len)| len > 0)
}
