//! Private globals: all ranks use the same addresses, and a switch exchanges the contents.
//!
//! Each rank has a saved copy of every private segment, laid out like the segment itself. Small
//! parts are copied to and from it. Large ones have their pages moved.

use std::cell::RefCell;
use std::ops::Range;

use crate::memory::{self, CAN_MOVE_PAGES, MAPPING_LIMIT, PAGE, page_ceil, page_floor};
use crate::storage::OneThread;
use crate::{Error, ranks, tools};

/// From this size on, two calls of `mremap` are cheaper than two copies.
const MOVE_THRESHOLD: usize = 256 << 10;
/// Between equal offsets in spans of this size, the kernel moves whole page tables.
const TABLE_SPAN: usize = 2 << 20;
const CACHE_LINE: usize = 64;
const PURPOSE: &str = "the ranks' global variables";

/// Memory of which each rank is to have its own.
pub(crate) struct Segment {
    pub(crate) range: Range<usize>,
    /// The first bytes as a new rank finds them. The rest are zero.
    pub(crate) initial: Vec<u8>,
    /// Parts that stay common to all ranks, in ascending order.
    pub(crate) holes: Vec<Range<usize>>,
    /// Whether the pages past the first hold nothing else, so that they can be moved.
    pub(crate) owns_pages: bool,
}

impl Segment {
    /// A variable, which all ranks start with at its present value.
    ///
    /// # Safety
    /// It must stay in place for the rest of the run.
    pub(crate) unsafe fn variable<T>(variable: *mut T) -> Self {
        let range = variable as usize..variable as usize + size_of::<T>();
        // SAFETY: the caller's promise.
        let initial = unsafe { memory::bytes_at(range.clone()) }.to_vec();
        Self { range, initial, holes: Vec::new(), owns_pages: false }
    }

    fn is_large(&self) -> bool {
        self.owns_pages && self.range.len() >= MOVE_THRESHOLD && *CAN_MOVE_PAGES
    }

    /// What lies between the holes.
    fn parts(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = [self.range.start].into_iter().chain(self.holes.iter().map(|hole| hole.end));
        let ends = self.holes.iter().map(|hole| hole.start).chain([self.range.end]);
        starts.zip(ends).map(|(start, end)| start..end).filter(|part| !part.is_empty())
    }
}

/// Some private bytes, and where each rank keeps them while it is not active.
#[derive(Clone, Copy)]
struct Piece {
    address: usize,
    len: usize,
    saved: usize,
    stride: usize,
}

impl Piece {
    #[inline]
    fn saved_by(&self, rank: usize) -> usize {
        self.saved + rank * self.stride
    }

    fn part(&self, range: Range<usize>) -> Self {
        let saved = self.saved + range.start - self.address;
        Self { address: range.start, len: range.len(), saved, stride: self.stride }
    }
}

struct Exchange {
    /// Whole segments, newest first: a variable made private later may lie in an older one's hole.
    segments: Vec<Piece>,
    copied: Vec<Piece>,
    moved: Vec<Piece>,
}

static EXCHANGE: OneThread<RefCell<Exchange>> = OneThread::new(RefCell::new(Exchange {
    segments: Vec::new(),
    copied: Vec::new(),
    moved: Vec::new(),
}));

/// Makes segments private. The active rank keeps what they hold now.
pub(crate) fn add(segments: Vec<Segment>) -> Result<(), Error> {
    if ranks::count() == 1 {
        return Ok(());
    }
    let (large, small): (Vec<_>, Vec<_>) = segments.into_iter().partition(Segment::is_large);
    let mut exchange = EXCHANGE.borrow_mut();
    exchange.add_small(&small)?;
    large.iter().try_for_each(|segment| exchange.add_large(segment))
}

/// The memory that a rank's copy of `segments` takes, at the least.
pub(crate) fn footprint(segments: &[Segment]) -> usize {
    segments.iter().filter(|segment| !segment.is_large()).map(|segment| segment.range.len()).sum()
}

impl Exchange {
    /// Lays the segments side by side, so that a switch reads few cache lines.
    fn add_small(&mut self, segments: &[Segment]) -> Result<(), Error> {
        // Equal offsets within a cache line keep variables aligned and copies fast.
        let mut end = 0;
        let place = |segment: &Segment| {
            let offset = end + segment.range.start.wrapping_sub(end) % CACHE_LINE;
            end = offset + segment.range.len();
            offset
        };
        let offsets: Vec<usize> = segments.iter().map(place).collect();
        let stride = end.next_multiple_of(CACHE_LINE);
        if stride == 0 {
            return Ok(());
        }
        let arena = reserve_arena(stride * ranks::count())?;
        for (segment, offset) in segments.iter().zip(offsets) {
            let whole = self.enrol(segment, arena + offset, stride);
            self.copied.extend(segment.parts().map(|part| whole.part(part)));
        }
        Ok(())
    }

    fn add_large(&mut self, segment: &Segment) -> Result<(), Error> {
        let span = if segment.range.len() >= TABLE_SPAN { TABLE_SPAN } else { PAGE };
        let stride = (segment.range.len() + PAGE).next_multiple_of(span);
        let arena = reserve_arena(stride * ranks::count() + 2 * span)?;
        let saved = arena.next_multiple_of(span) + segment.range.start % span;
        let whole = self.enrol(segment, saved, stride);
        // Pages that came from the file and pages of zeroes are apart in the kernel's eyes.
        let zeroes = page_ceil(segment.range.start + segment.initial.len());
        for part in segment.parts() {
            let middle = zeroes.clamp(part.start, part.end);
            self.add_part(&whole, part.start..middle, true)?;
            self.add_part(&whole, middle..part.end, false)?;
        }
        if self.moved.len() * ranks::count() * 2 > *MAPPING_LIMIT {
            return Err(Error::Mappings { purpose: PURPOSE, limit: *MAPPING_LIMIT });
        }
        Ok(())
    }

    /// Moves the whole pages of a part if they are many, and copies the rest.
    fn add_part(&mut self, whole: &Piece, part: Range<usize>, in_file: bool) -> Result<(), Error> {
        let pages = page_ceil(part.start)..page_floor(part.end);
        let copied = if pages.len() < MOVE_THRESHOLD {
            [part, 0..0]
        } else {
            let piece = whole.part(pages.clone());
            if in_file {
                let spare = piece.saved_by(ranks::active());
                // SAFETY: the active rank's saved copy is unused, and anonymous as moves require.
                unsafe { memory::copy(piece.address, spare, piece.len) };
                move_pages(spare, piece.address, piece.len)?;
            }
            self.moved.push(piece);
            [part.start..pages.start, pages.end..part.end]
        };
        self.copied.extend(copied.into_iter().filter(|r| !r.is_empty()).map(|r| whole.part(r)));
        Ok(())
    }

    /// Gives each rank its first copy. Pages of zeroes are left untouched, and so cost nothing.
    fn enrol(&mut self, segment: &Segment, saved: usize, stride: usize) -> Piece {
        let whole = Piece { address: segment.range.start, len: segment.range.len(), saved, stride };
        for (index, chunk) in segment.initial.chunks(PAGE).enumerate() {
            if chunk.iter().any(|&byte| byte != 0) {
                for rank in 0..ranks::count() {
                    let copy = whole.saved_by(rank) + index * PAGE;
                    // SAFETY: the arena has room for the segment of every rank.
                    unsafe { memory::copy(chunk.as_ptr() as usize, copy, chunk.len()) };
                }
            }
        }
        self.segments.insert(0, whole);
        whole
    }
}

fn reserve_arena(bytes: usize) -> Result<usize, Error> {
    let arena = memory::reserve(bytes, PURPOSE)?;
    tools::add_roots(arena..arena + bytes);
    Ok(arena)
}

fn move_pages(from: usize, to: usize, bytes: usize) -> Result<(), Error> {
    // SAFETY: one end is a private segment and the other a saved copy of it, both anonymous.
    let moved = unsafe { memory::move_pages(from, to, bytes) };
    if moved { Ok(()) } else { Err(memory::shortage(bytes, PURPOSE)) }
}

/// Saves the globals of rank `from`, and puts those of rank `to` in place.
#[inline]
pub(crate) fn switch(from: usize, to: usize) {
    let exchange = EXCHANGE.borrow();
    for piece in &exchange.copied {
        // SAFETY: the piece and both saved copies are mapped, distinct and of this length.
        unsafe {
            memory::copy(piece.address, piece.saved_by(from), piece.len);
            memory::copy(piece.saved_by(to), piece.address, piece.len);
        }
    }
    for piece in &exchange.moved {
        move_pages(piece.address, piece.saved_by(from), piece.len)
            .and_then(|()| move_pages(piece.saved_by(to), piece.address, piece.len))
            .unwrap_or_else(|error| error.end_run());
    }
}

/// Whether all `len` bytes that `rank` knows at `address` are there right now.
#[inline]
pub fn is_in_place(rank: usize, address: usize, len: usize) -> bool {
    let is_apart = |segment: &Piece| {
        address.saturating_add(len) <= segment.address || address >= segment.address + segment.len
    };
    rank == ranks::active() || EXCHANGE.borrow().segments.iter().all(is_apart)
}

/// Where the `len` bytes that `rank` knows at `address` are right now, if not there.
///
/// The answer holds until the next [`resume`](crate::resume) or [`activate`](crate::activate).
#[inline]
pub fn locate(rank: usize, address: usize, len: usize) -> Option<*mut u8> {
    if rank == ranks::active() {
        return None;
    }
    EXCHANGE.borrow().segments.iter().find_map(|segment| {
        let offset = address.wrapping_sub(segment.address);
        (offset < segment.len && len <= segment.len - offset)
            .then(|| (segment.saved_by(rank) + offset) as *mut u8)
    })
}
