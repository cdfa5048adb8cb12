//! The one place where addresses are dereferenced.
#![allow(unsafe_code)]

use std::ops::Range;
use std::{ptr, slice};

use super::scratch::Arena;
use super::{Buffer, Data, Place, Space, Span};

/// How much of a range is folded, and so holds nothing dependable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Folding {
    None,
    Part,
    Whole,
}

/// The memory of a program's ranks.
///
/// # Safety
/// The implementer vouches that the addresses given to `Rank::buffer` are the program's own, as
/// any MPI library must assume, and that `locate` maps them to memory that stays valid until the
/// next `activate` or switch of ranks.
pub unsafe trait AddressSpace {
    /// Where those bytes of that rank are now, whether or not it is running.
    fn locate(&self, rank: usize, address: usize, len: usize) -> *mut u8;

    /// Like [`Self::locate`] for a range with gaps, unless its parts are now in different places.
    fn locate_together(&self, _rank: usize, _address: usize, _len: usize) -> Option<*mut u8> {
        None
    }

    /// Puts a rank's globals in place, so that a function of its own can be called.
    fn activate(&self, rank: usize);

    fn folding(&self, address: usize, len: usize) -> Folding;

    /// The folded parts, in order, as offsets from `address`.
    fn folded_ranges(&self, address: usize, len: usize) -> Vec<Range<usize>>;
}

#[derive(Default)]
pub(crate) struct Memory {
    ranks: Option<&'static dyn AddressSpace>,
    arena: Arena,
}

impl Memory {
    pub(crate) fn set_address_space(&mut self, space: &'static dyn AddressSpace) {
        self.ranks = Some(space);
    }

    #[inline]
    pub(crate) fn allocate(&mut self, len: usize) -> Span {
        self.arena.allocate(len)
    }

    /// `span` must be as `allocate` or `capture` gave it.
    #[inline]
    pub(crate) fn release(&mut self, span: Span) {
        self.arena.release(span);
    }

    /// Tells folded memory from real memory.
    #[inline]
    fn classify(&self, start: Place, len: usize) -> Space {
        let (Space::Rank(rank) | Space::PartlyFolded(rank)) = start.space else {
            return start.space;
        };
        match self.ranks.map_or(Folding::Whole, |ranks| ranks.folding(start.address, len)) {
            Folding::None => Space::Rank(rank),
            Folding::Part => Space::PartlyFolded(rank),
            Folding::Whole => Space::Void,
        }
    }

    #[inline]
    pub(crate) fn span(&self, buffer: &Buffer) -> Option<Span> {
        let len = buffer.bytes();
        if let Some(offset) = buffer.datatype.contiguous(buffer.count) {
            let start = buffer.origin.offset(offset);
            return Some(Span { start: Place { space: self.classify(start, len), ..start }, len });
        }
        let footprint = buffer.datatype.footprint(buffer.count);
        let space = self.classify(buffer.origin.offset(footprint.start), footprint.len());
        (space == Space::Void).then_some(Span::void(len))
    }

    #[inline]
    pub(crate) fn data(&self, buffer: &Buffer) -> Data {
        self.span(buffer).map_or_else(|| Data::Scattered(buffer.clone()), Data::Packed)
    }

    /// Points to `len` valid bytes, unless there is no data.
    #[inline]
    fn pointer(&mut self, place: Place, len: usize) -> Option<*mut u8> {
        match place.space {
            Space::Void => None,
            Space::Rank(rank) | Space::PartlyFolded(rank) => {
                Some(self.ranks?.locate(rank as usize, place.address, len))
            }
            Space::Scratch(id) => {
                let block = self.arena.block(id);
                assert!(place.address <= block.len() && len <= block.len() - place.address);
                Some(block.as_mut_ptr().wrapping_add(place.address))
            }
        }
    }

    #[inline]
    fn move_bytes(&mut self, from: Place, to: Place, len: usize) {
        if let (Some(from), Some(to)) = (self.pointer(from, len), self.pointer(to, len)) {
            // SAFETY: `pointer` gave `len` valid bytes at each, and `copy` allows overlap.
            unsafe { ptr::copy(from, to, len) };
        }
    }

    #[inline]
    pub(crate) fn copy(&mut self, from: Span, to: Span) {
        let len = from.len.min(to.len);
        match (from.start.space, to.start.space) {
            _ if len == 0 => {}
            (Space::Void, _) | (_, Space::Void) => {}
            (Space::PartlyFolded(_), _) | (_, Space::PartlyFolded(_)) => {
                self.copy_private_bytes(from.start, to.start, len);
            }
            _ => self.move_bytes(from.start, to.start, len),
        }
    }

    /// Moves only the bytes that are private at both ends.
    #[cold]
    fn copy_private_bytes(&mut self, from: Place, to: Place, len: usize) {
        let folded = |place: Place| match (place.space, self.ranks) {
            (Space::PartlyFolded(_), Some(ranks)) => ranks.folded_ranges(place.address, len),
            _ => Vec::new(),
        };
        let mut skipped = [folded(from), folded(to)].concat();
        skipped.push(len..len);
        skipped.sort_by_key(|range| range.start);
        let mut done = 0;
        for range in skipped {
            if range.start > done {
                self.move_bytes(
                    from.offset(done as isize),
                    to.offset(done as isize),
                    range.start - done,
                );
            }
            done = done.max(range.end);
        }
    }

    /// Moves as many packed bytes as both sides have.
    #[inline]
    pub(crate) fn transfer(&mut self, from: &Data, to: &Data) {
        match (from, to) {
            (Data::Packed(from), Data::Packed(to)) => self.copy(*from, *to),
            (Data::Scattered(from), Data::Packed(to)) => self.move_blocks::<true>(from, *to),
            (Data::Packed(from), Data::Scattered(to)) => self.move_blocks::<false>(to, *from),
            (Data::Scattered(_), Data::Scattered(_)) => self.transfer_through_scratch(from, to),
        }
    }

    #[inline(never)]
    fn transfer_through_scratch(&mut self, from: &Data, to: &Data) {
        let packed = self.capture(from);
        self.transfer(&Data::Packed(packed), to);
        self.release(packed);
    }

    /// Packs or unpacks as many bytes as both have.
    #[inline(never)]
    fn move_blocks<const PACKS: bool>(&mut self, buffer: &Buffer, packed: Span) {
        let len = buffer.bytes().min(packed.len);
        let Some(mut cursor) = self.pointer(packed.start, len) else { return };
        let origin = self.origin_of_all(buffer);
        buffer.datatype.for_each_block_in(0..len, |offset, len| {
            let block = origin.map(|origin| origin.wrapping_offset(offset));
            if let Some(block) = block.or_else(|| self.pointer(buffer.origin.offset(offset), len)) {
                let (from, to) = if PACKS { (block, cursor) } else { (cursor, block) };
                // SAFETY: the blocks are the buffer's, and together no longer than the packed bytes.
                unsafe { copy_block(from, to, len) };
            }
            cursor = cursor.wrapping_add(len);
        });
    }

    /// Where a buffer's origin is now, if one answer serves for all its blocks.
    fn origin_of_all(&self, buffer: &Buffer) -> Option<*mut u8> {
        let Space::Rank(rank) = buffer.origin.space else { return None };
        let footprint = buffer.datatype.footprint(buffer.count);
        let lowest = buffer.origin.offset(footprint.start).address;
        let lowest = self.ranks?.locate_together(rank as usize, lowest, footprint.len())?;
        Some(lowest.wrapping_offset(footprint.start.wrapping_neg()))
    }

    /// Packs data into scratch, which the caller must release.
    #[inline]
    pub(crate) fn capture(&mut self, data: &Data) -> Span {
        let len = data.bytes();
        if len == 0 || matches!(data, Data::Packed(span) if span.is_void()) {
            return Span::void(len);
        }
        let copy = self.allocate(len);
        self.transfer(data, &Data::Packed(copy));
        copy
    }

    fn slice(&mut self, span: Span) -> Option<*mut [u8]> {
        let start =
            if span.is_empty() { ptr::dangling_mut() } else { self.pointer(span.start, span.len)? };
        Some(ptr::slice_from_raw_parts_mut(start, span.len))
    }

    pub(super) fn read<T>(&mut self, span: Span, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
        // SAFETY: the bytes are valid, and nothing else reaches them while `self` is borrowed.
        self.slice(span).map(|bytes| read(unsafe { &*bytes }))
    }

    pub(super) fn write<T>(&mut self, span: Span, write: impl FnOnce(&mut [u8]) -> T) -> Option<T> {
        // SAFETY: as in `read`.
        self.slice(span).map(|bytes| write(unsafe { &mut *bytes }))
    }

    /// Lends two spans of one length, the first by a copy if they overlap.
    #[inline]
    pub(super) fn combine(
        &mut self,
        input: Span,
        inout: Span,
        apply: impl FnOnce(&[u8], &mut [u8]),
    ) {
        let len = inout.len;
        let (Some(input), Some(inout)) =
            (self.pointer(input.start, len), self.pointer(inout.start, len))
        else {
            return;
        };
        let overlap = input.addr().abs_diff(inout.addr()) < len;
        // SAFETY: both are valid for `len` bytes, and the two slices that coexist are disjoint.
        unsafe {
            let copy = overlap.then(|| slice::from_raw_parts(input, len).to_vec());
            let input = copy.as_deref().unwrap_or_else(|| slice::from_raw_parts(input, len));
            apply(input, slice::from_raw_parts_mut(inout, len));
        }
    }

    /// The addresses to give to a function of `rank`'s program, which is made ready to run.
    pub(super) fn expose(&mut self, rank: u32, places: [Place; 2]) -> [usize; 2] {
        self.ranks.inspect(|ranks| ranks.activate(rank as usize));
        places.map(|place| match place.space {
            Space::Scratch(id) => {
                self.arena.block(id).as_mut_ptr().expose_provenance().wrapping_add(place.address)
            }
            _ => self.pointer(place, 1).map_or(0, |pointer| pointer.expose_provenance()),
        })
    }
}

/// Asks for that many cache lines, from any address, valid or not.
#[inline]
pub fn prefetch<const LINES: usize>(address: usize) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    for line in 0..LINES {
        // SAFETY: a prefetch never faults, and every x86-64 processor has the instruction.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.wrapping_add(64 * line) as *const i8) };
    }
}

/// `ptr::copy`, without a call for the blocks of one number that columns are made of.
///
/// # Safety
/// Both must point to `len` valid bytes.
#[inline]
unsafe fn copy_block(from: *const u8, to: *mut u8, len: usize) {
    // SAFETY: the caller's promise.
    unsafe {
        match len {
            4 => to.cast::<u32>().write_unaligned(from.cast::<u32>().read_unaligned()),
            8 => to.cast::<u64>().write_unaligned(from.cast::<u64>().read_unaligned()),
            _ => ptr::copy(from, to, len),
        }
    }
}
