//! A span cut into one block per rank.

use std::ops::Range;
use std::rc::Rc;

use crate::Span;

#[derive(Clone)]
pub(crate) struct Blocks {
    data: Span,
    layout: Layout,
}

#[derive(Clone)]
enum Layout {
    /// Blocks of `size` bytes as far as the data goes. The last one takes what is left.
    Cut {
        count: usize,
        size: usize,
    },
    Placed(Rc<[Range<usize>]>),
}

impl Blocks {
    pub(crate) fn cut(data: Span, count: usize, size: usize) -> Self {
        Self { data, layout: Layout::Cut { count, size } }
    }

    /// Equal blocks of whole `unit`s, but for the last, which also takes the rest.
    pub(crate) fn split(data: Span, count: usize, unit: usize) -> Self {
        Self::cut(data, count, data.len() / unit / count * unit)
    }

    pub(crate) fn even(data: Span, count: usize) -> Self {
        Self::split(data, count, 1)
    }

    pub(crate) fn placed(data: Span, places: Rc<[Range<usize>]>) -> Self {
        Self { data, layout: Layout::Placed(places) }
    }

    /// Blocks of these lengths, each right after the one before.
    pub(crate) fn of_lengths(data: Span, lengths: impl Iterator<Item = usize>) -> Self {
        let mut end = 0;
        let place = |length| {
            end += length;
            end - length..end
        };
        Self::placed(data, lengths.map(place).collect())
    }

    /// The same cuts through other data.
    pub(crate) fn over(&self, data: Span) -> Self {
        Self { data, layout: self.layout.clone() }
    }

    pub(crate) fn data(&self) -> Span {
        self.data
    }

    pub(crate) fn count(&self) -> usize {
        match &self.layout {
            Layout::Cut { count, .. } => *count,
            Layout::Placed(places) => places.len(),
        }
    }

    pub(crate) fn get(&self, index: usize) -> Span {
        match &self.layout {
            Layout::Cut { .. } => self.range(index..index + 1),
            Layout::Placed(places) => self.data.slice(places[index].start, places[index].len()),
        }
    }

    pub(crate) fn lengths(&self) -> impl Iterator<Item = usize> {
        (0..self.count()).map(|index| self.get(index).len())
    }

    pub(crate) fn are_equal(&self) -> bool {
        let first = self.get(0).len();
        match self.layout {
            Layout::Cut { count, .. } => self.get(count - 1).len() == first,
            Layout::Placed(_) => self.lengths().all(|length| length == first),
        }
    }

    /// Where a block starts; the end of the data for one past the last.
    pub(crate) fn start(&self, index: usize) -> usize {
        let end = self.data.len();
        match &self.layout {
            Layout::Cut { count, size } if index < *count => end.min(index * size),
            Layout::Cut { .. } => end,
            Layout::Placed(places) => places.get(index).map_or(end, |place| place.start),
        }
    }

    /// Several blocks as one span. They must follow each other without gaps.
    pub(crate) fn range(&self, blocks: Range<usize>) -> Span {
        let start = self.start(blocks.start);
        self.data.slice(start, self.start(blocks.end) - start)
    }
}

/// The first `at` bytes and the others.
pub(crate) fn split_at(data: Span, at: usize) -> (Span, Span) {
    (data.slice(0, at), data.slice(at, data.len() - at))
}
