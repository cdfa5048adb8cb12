//! Datatypes (MPI 4.0, chapter 5).
//!
//! A derived datatype is a tree whose size follows the arguments of its constructors, never the
//! number of its elements. *Packed* data is the bytes of the type map's entries, end to end.

mod array;
mod constructor;
mod external;
mod predefined;
mod shape;
mod signature;
mod walk;

use std::cell::Cell;
use std::fmt;
use std::rc::Rc;

pub use array::{Darray, DarrayAxis, Distribution, Order, Subarray, SubarrayAxis};
pub use constructor::{Constructor, Unit};
pub use predefined::Predefined;
pub(crate) use predefined::{Content, Scalar};
use shape::Shape;
pub use signature::{Mismatch, Signature};

/// A layout of typed data in memory. Clones share it, and compare equal.
#[derive(Clone)]
pub struct Datatype(Kind);

#[derive(Clone)]
enum Kind {
    Predefined(Predefined),
    Derived(Rc<Derived>),
}

struct Derived {
    shape: Shape,
    /// Only those that hold data.
    pieces: Vec<Piece>,
    /// Where each piece starts in the packed data.
    starts: Vec<usize>,
    depth: usize,
    /// `None` for the inner levels of an array.
    constructor: Option<Constructor>,
    large_counts: Cell<bool>,
}

/// `blocks` blocks, `stride` bytes apart, each of `length` elements of `datatype`.
struct Piece {
    displacement: isize,
    blocks: usize,
    stride: isize,
    length: usize,
    datatype: Datatype,
}

impl Piece {
    fn block(displacement: isize, length: usize, datatype: &Datatype) -> Self {
        Self { displacement, blocks: 1, stride: 0, length, datatype: datatype.clone() }
    }

    fn block_size(&self) -> usize {
        self.length * self.datatype.size()
    }

    fn size(&self) -> usize {
        self.blocks * self.block_size()
    }
}

impl Datatype {
    pub const fn predefined(datatype: Predefined) -> Self {
        Self(Kind::Predefined(datatype))
    }

    #[inline]
    fn shape(&self) -> &Shape {
        match &self.0 {
            Kind::Predefined(datatype) => datatype.shape(),
            Kind::Derived(derived) => &derived.shape,
        }
    }

    /// The bytes of data in one element.
    #[inline]
    pub fn size(&self) -> usize {
        self.shape().size
    }

    pub fn lb(&self) -> isize {
        self.shape().lb.at
    }

    pub fn ub(&self) -> isize {
        self.shape().ub.at
    }

    /// The distance from one element of an array to the next.
    #[inline]
    pub fn extent(&self) -> isize {
        self.shape().extent()
    }

    pub fn true_lb(&self) -> isize {
        self.shape().true_lb
    }

    pub fn true_extent(&self) -> isize {
        self.shape().true_ub.wrapping_sub(self.true_lb())
    }

    /// The offsets from the lowest byte of `count` elements to just past the highest.
    pub fn footprint(&self, count: usize) -> std::ops::Range<isize> {
        let shape = self.shape();
        if count == 0 || shape.size == 0 {
            return 0..0;
        }
        let reach = shape.extent().saturating_mul(count as isize - 1);
        shape.true_lb.saturating_add(reach.min(0))..shape.true_ub.saturating_add(reach.max(0))
    }

    #[inline]
    pub fn is_predefined(&self) -> bool {
        self.as_predefined().is_some()
    }

    #[inline]
    pub fn as_predefined(&self) -> Option<Predefined> {
        match self.0 {
            Kind::Predefined(datatype) => Some(datatype),
            Kind::Derived(_) => None,
        }
    }

    /// The predefined type of all the data, if there is exactly one.
    #[inline]
    pub fn uniform(&self) -> Option<Predefined> {
        self.shape().uniform
    }

    /// If `count` elements are one block of memory in packed order, the offset of that block.
    #[inline]
    pub fn contiguous(&self, count: usize) -> Option<isize> {
        let shape = self.shape();
        let adjoin = count == 1 || shape.extent() == shape.size as isize || shape.size == 0;
        (shape.is_block && adjoin || count == 0).then_some(shape.true_lb)
    }

    #[inline]
    pub fn signature(&self) -> Signature {
        self.shape().signature
    }

    /// How this datatype was made, unless it is predefined.
    pub fn constructor(&self) -> Option<&Constructor> {
        match &self.0 {
            Kind::Predefined(_) => None,
            Kind::Derived(derived) => derived.constructor.as_ref(),
        }
    }
}

impl From<Predefined> for Datatype {
    fn from(datatype: Predefined) -> Self {
        Self::predefined(datatype)
    }
}

impl PartialEq for Datatype {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Kind::Predefined(this), Kind::Predefined(other)) => this == other,
            (Kind::Derived(this), Kind::Derived(other)) => Rc::ptr_eq(this, other),
            _ => false,
        }
    }
}

impl Eq for Datatype {}

impl fmt::Display for Datatype {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match (self.as_predefined(), self.uniform()) {
            (Some(datatype), _) => formatter.write_str(datatype.name()),
            (None, Some(element)) => {
                let count = self.size() / element.size();
                write!(formatter, "a datatype of {count} {}", element.name())
            }
            (None, None) => write!(formatter, "a datatype of {} bytes", self.size()),
        }
    }
}

impl fmt::Debug for Datatype {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.constructor() {
            Some(constructor) => constructor.fmt(formatter),
            None => fmt::Display::fmt(self, formatter),
        }
    }
}
