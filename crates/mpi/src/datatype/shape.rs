//! What is known of a type map without walking it (MPI 4.0, section 5.1).

use super::predefined::Content;
use super::{Piece, Predefined, Signature};

/// One end of a datatype's extent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bound {
    pub(super) at: isize,
    source: Source,
}

/// What set a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Source {
    Data,
    /// The standard lets this overrule the other fields of a struct, which cuts them off. We follow
    /// MPICH, where the struct covers them all.
    Resizing,
    /// `MPI_LB` or `MPI_UB`, which overrule the data in every type built on them.
    Marker,
}

impl Bound {
    const fn new(at: usize, is_marker: bool) -> Self {
        Self { at: at as isize, source: if is_marker { Source::Marker } else { Source::Data } }
    }

    fn outermost(self, other: Self, pick: fn(isize, isize) -> isize) -> Self {
        let at = pick(self.at, other.at);
        match (self.source, other.source) {
            (source, other) if source == other => Self { at, source },
            (Source::Marker, _) => self,
            (_, Source::Marker) => other,
            _ => Self { at, source: Source::Data },
        }
    }

    fn shifted(self, by: isize) -> Option<Self> {
        Some(Self { at: self.at.checked_add(by)?, ..self })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) size: usize,
    /// The number of basic elements.
    pub(super) elements: usize,
    pub(super) lb: Bound,
    pub(super) ub: Bound,
    pub(super) true_lb: isize,
    pub(super) true_ub: isize,
    pub(super) alignment: usize,
    /// The data is one block of memory, in the order of the type map.
    pub(super) is_block: bool,
    /// The predefined type of all the data, if there is only one.
    pub(super) uniform: Option<Predefined>,
    pub(super) signature: Signature,
    pub(super) external_size: usize,
}

impl Shape {
    pub(super) const EMPTY: Self = Self {
        size: 0,
        elements: 0,
        lb: Bound::new(0, false),
        ub: Bound::new(0, false),
        true_lb: 0,
        true_ub: 0,
        alignment: 1,
        is_block: true,
        uniform: None,
        signature: Signature::ANY,
        external_size: 0,
    };

    pub(super) const fn of_predefined(datatype: Predefined) -> Self {
        let (size, alignment) = (datatype.size(), datatype.alignment());
        let (elements, end, signature) = match datatype.content() {
            Content::Marker => (0, 0, Signature::ANY),
            Content::Pair(value, index) => {
                (2, alignment + index.size(), Signature::of(value).then(Signature::of(index)))
            }
            _ => (1, size, Signature::of(datatype)),
        };
        Self {
            size,
            elements,
            lb: Bound::new(0, matches!(datatype, Predefined::Lb)),
            ub: Bound::new(end.next_multiple_of(alignment), matches!(datatype, Predefined::Ub)),
            true_lb: 0,
            true_ub: end as isize,
            alignment,
            is_block: end == size,
            uniform: if size > 0 { Some(datatype) } else { None },
            signature,
            external_size: datatype.external_size(),
        }
    }

    /// The shape of the pieces, one after another. `None` if it overflows the address space.
    pub(super) fn of_pieces(pieces: &[Piece]) -> Option<Self> {
        pieces.iter().try_fold(Self::EMPTY, |whole, piece| {
            let element = piece.datatype.shape();
            let block = element.repeated(piece.length, element.extent())?;
            whole.then(block.repeated(piece.blocks, piece.stride)?.shifted(piece.displacement)?)
        })
    }

    #[inline]
    pub(super) fn extent(&self) -> isize {
        self.ub.at.wrapping_sub(self.lb.at)
    }

    /// Rounds the extent up as a C compiler pads a struct.
    pub(super) fn padded(self) -> Option<Self> {
        if self.has_set_bounds() {
            return Some(self);
        }
        let padding = self.extent().wrapping_neg().rem_euclid(self.alignment as isize);
        Some(Self { ub: self.ub.shifted(padding)?, ..self })
    }

    pub(super) fn resized(self, lb: isize, extent: isize) -> Option<Self> {
        let lb = Bound { at: lb, source: Source::Resizing };
        Some(Self { lb, ub: lb.shifted(extent)?, ..self })
    }

    /// Has neither data nor markers.
    fn is_void(&self) -> bool {
        self.size == 0 && !self.has_set_bounds()
    }

    fn has_set_bounds(&self) -> bool {
        self.lb.source != Source::Data || self.ub.source != Source::Data
    }

    fn shifted(self, by: isize) -> Option<Self> {
        self.stretched(by, by)
    }

    fn stretched(self, low: isize, high: isize) -> Option<Self> {
        if self.is_void() {
            return Some(self);
        }
        let bounded = Self { lb: self.lb.shifted(low)?, ub: self.ub.shifted(high)?, ..self };
        if self.size == 0 {
            return Some(bounded);
        }
        let (true_lb, true_ub) = (self.true_lb.checked_add(low)?, self.true_ub.checked_add(high)?);
        Some(Self { true_lb, true_ub, ..bounded })
    }

    fn repeated(self, times: usize, stride: isize) -> Option<Self> {
        let Some(gaps) = times.checked_sub(1) else { return Some(Self::EMPTY) };
        let reach = stride.checked_mul(gaps.try_into().ok()?)?;
        let size = self.size.checked_mul(times)?;
        Some(Self {
            size,
            elements: self.elements * times,
            external_size: self.external_size * times,
            is_block: self.is_block && (gaps == 0 || size == 0 || stride == self.size as isize),
            ..self.stretched(reach.min(0), reach.max(0))?
        })
    }

    fn then(self, next: Self) -> Option<Self> {
        let (lb, ub) = match (self.is_void(), next.is_void()) {
            (_, true) => (self.lb, self.ub),
            (true, _) => (next.lb, next.ub),
            _ => (self.lb.outermost(next.lb, isize::min), self.ub.outermost(next.ub, isize::max)),
        };
        let size = self.size.checked_add(next.size)?;
        isize::try_from(size).ok()?;
        ub.at.checked_sub(lb.at)?;
        Some(match (self.size, next.size) {
            (_, 0) => Self { lb, ub, ..self },
            (0, _) => Self { lb, ub, ..next },
            _ => Self {
                size,
                elements: self.elements + next.elements,
                lb,
                ub,
                true_lb: self.true_lb.min(next.true_lb),
                true_ub: self.true_ub.max(next.true_ub),
                alignment: self.alignment.max(next.alignment),
                is_block: self.is_block && next.is_block && self.true_ub == next.true_lb,
                uniform: self.uniform.filter(|_| self.uniform == next.uniform),
                signature: self.signature.then(next.signature),
                external_size: self.external_size + next.external_size,
            },
        })
    }
}
