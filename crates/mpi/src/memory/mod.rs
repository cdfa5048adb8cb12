//! The ranks' buffers and our own scratch space. Only [`raw`] turns an address into an access.

mod raw;
mod scratch;

use std::hash::BuildHasher;
use std::ops::Range;

pub(crate) use raw::Memory;
pub use raw::{AddressSpace, Folding, prefetch};
use rustc_hash::FxBuildHasher;
pub use scratch::Scratch;

use crate::{Datatype, Op, Rank};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Space {
    /// No data: a replay, or folded memory.
    #[default]
    Void,
    Rank(u32),
    /// A rank's memory, some of which is folded.
    PartlyFolded(u32),
    /// A block of scratch, in which addresses start from 0.
    Scratch(u32),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Place {
    space: Space,
    address: usize,
}

impl Place {
    #[inline]
    fn offset(self, bytes: isize) -> Self {
        Self { address: self.address.wrapping_add_signed(bytes), ..self }
    }
}

/// Packed bytes: in a rank's memory, in scratch, or nowhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    start: Place,
    len: usize,
}

impl Span {
    pub const EMPTY: Span = Span::void(0);

    /// Bytes that take time to send but hold nothing.
    pub const fn void(len: usize) -> Self {
        Self { start: Place { space: Space::Void, address: 0 }, len }
    }

    #[inline]
    pub fn len(self) -> usize {
        self.len
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn is_void(self) -> bool {
        self.start.space == Space::Void
    }

    #[inline]
    pub fn slice(self, offset: usize, len: usize) -> Self {
        assert!(offset + len <= self.len, "{len} bytes at {offset} leave a span of {}", self.len);
        Self { start: self.start.offset(offset as isize), len }
    }

    #[inline]
    pub fn range(self, range: Range<usize>) -> Self {
        self.slice(range.start, range.len())
    }
}

/// `count` elements laid out as their datatype says.
#[derive(Clone)]
pub struct Buffer {
    origin: Place,
    pub count: usize,
    pub datatype: Datatype,
}

impl Buffer {
    pub fn void(count: usize, datatype: Datatype) -> Self {
        Self { origin: Place::default(), count, datatype }
    }

    /// Elements whose origin is the start of a span.
    pub fn in_span(span: Span, count: usize, datatype: Datatype) -> Self {
        Self { origin: span.start, count, datatype }
    }

    /// Other elements of the same memory, whose origin is `offset` bytes from this one's.
    #[inline]
    pub fn at(&self, offset: isize, count: usize, datatype: Datatype) -> Self {
        Self { origin: self.origin.offset(offset), count, datatype }
    }

    /// The address that the program gave.
    #[inline]
    pub fn address(&self) -> usize {
        self.origin.address
    }

    /// Its size once packed.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.count * self.datatype.size()
    }
}

/// One side of a message.
#[derive(Clone)]
pub(crate) enum Data {
    Packed(Span),
    Scattered(Buffer),
}

impl Data {
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        match self {
            Data::Packed(span) => span.len,
            Data::Scattered(buffer) => buffer.bytes(),
        }
    }
}

impl Memory {
    /// Whether it holds data, all of which is in a rank's own memory and none of it folded.
    pub(crate) fn is_private(&self, buffer: &Buffer) -> bool {
        let footprint = buffer.datatype.footprint(buffer.count);
        let hull = self.span(&buffer.at(footprint.start, footprint.len(), Datatype::BYTE));
        hull.is_some_and(|hull| !hull.is_empty() && matches!(hull.start.space, Space::Rank(_)))
    }

    /// A number that changes with the buffer's data.
    pub(crate) fn digest(&mut self, buffer: &Buffer) -> u64 {
        let hash = |bytes: &[u8]| FxBuildHasher.hash_one(bytes);
        if let Some(span) = self.span(buffer) {
            return self.read(span, hash).unwrap_or(0);
        }
        let copy = self.capture(&self.data(buffer));
        let digest = self.read(copy, hash).unwrap_or(0);
        self.release(copy);
        digest
    }
}

impl Rank {
    /// Elements in this rank's own memory.
    #[inline]
    pub fn buffer(&self, address: usize, count: usize, datatype: Datatype) -> Buffer {
        Buffer { origin: Place { space: Space::Rank(self.id), address }, count, datatype }
    }

    /// The buffer's own bytes, if they lie packed or hold no data.
    #[inline]
    pub fn span(&self, buffer: &Buffer) -> Option<Span> {
        self.state().memory.span(buffer)
    }

    /// Copies as many bytes as both have. They may overlap.
    #[inline]
    pub fn copy(&self, from: Span, to: Span) {
        self.state().memory.copy(from, to);
    }

    /// Packs as many bytes as both have.
    pub fn pack(&self, from: &Buffer, to: Span) {
        let memory = &mut self.state().memory;
        let from = memory.data(from);
        memory.transfer(&from, &Data::Packed(to));
    }

    /// Unpacks as many bytes as both have.
    pub fn unpack(&self, from: Span, to: &Buffer) {
        let memory = &mut self.state().memory;
        let to = memory.data(to);
        memory.transfer(&Data::Packed(from), &to);
    }

    /// Copies as a message would, whichever ranks the buffers belong to.
    pub fn copy_buffer(&self, from: &Buffer, to: &Buffer) {
        let memory = &mut self.state().memory;
        let (from, to) = (memory.data(from), memory.data(to));
        memory.transfer(&from, &to);
    }

    /// Lends a span's bytes, unless it is void. `read` must not call back into the world.
    pub fn read<T>(&self, span: Span, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
        self.state().memory.read(span, read)
    }

    /// Like [`Self::read`], for changing them.
    pub fn write<T>(&self, span: Span, write: impl FnOnce(&mut [u8]) -> T) -> Option<T> {
        self.state().memory.write(span, write)
    }

    /// `inout = input op inout`, over packed elements. Does nothing if either is void.
    pub fn reduce(&self, op: &Op, datatype: &Datatype, input: Span, inout: Span) {
        let len = input.len.min(inout.len);
        if len == 0 || input.is_void() || inout.is_void() {
            return;
        }
        let (input, inout) = (input.slice(0, len), inout.slice(0, len));
        match op {
            Op::Predefined(op) => {
                self.state()
                    .memory
                    .combine(input, inout, |input, inout| op.apply(datatype, input, inout));
            }
            Op::User(op) => {
                let count = len / datatype.size();
                let call = |input: Place, inout: Place| {
                    let [input, inout] = self.state().memory.expose(self.id, [input, inout]);
                    (op.function)(input, inout, count, datatype);
                };
                if datatype.contiguous(count) == Some(0) {
                    return call(input.start, inout.start);
                }
                let (_input, laid_input) = self.lay_out(input, count, datatype);
                let (_inout, laid_inout) = self.lay_out(inout, count, datatype);
                call(laid_input.origin, laid_inout.origin);
                self.pack(&laid_inout, inout);
            }
        }
    }

    /// Like [`Self::reduce`], for any layouts and whichever ranks the buffers belong to.
    pub fn reduce_buffer(&self, op: &Op, input: &Buffer, inout: &Buffer) {
        if let (Some(from), Some(to)) = (self.span(input), self.span(inout)) {
            return self.reduce(op, &inout.datatype, from, to);
        }
        let (from, to) = (self.packed_copy(input), self.packed_copy(inout));
        self.reduce(op, &inout.datatype, from.span(), to.span());
        self.unpack(to.span(), inout);
    }

    /// Unpacks into scratch, as a user's function expects its elements.
    fn lay_out(&self, packed: Span, count: usize, datatype: &Datatype) -> (Scratch, Buffer) {
        const ALIGNMENT: isize = 16;
        let footprint = datatype.footprint(count);
        // Functions often assign whole structs, padding included.
        let end = footprint.end.max(footprint.start + count as isize * datatype.extent());
        let start = footprint.start.div_euclid(ALIGNMENT) * ALIGNMENT;
        let scratch = self.scratch((end - start) as usize);
        let buffer = Buffer {
            origin: scratch.span().start.offset(-start),
            count,
            datatype: datatype.clone(),
        };
        self.unpack(packed, &buffer);
        (scratch, buffer)
    }
}
