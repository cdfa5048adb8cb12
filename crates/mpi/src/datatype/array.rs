//! Parts of multidimensional arrays (MPI 4.0, sections 5.1.3 and 5.1.4).

use super::{Datatype, Piece, Shape, Unit};
use crate::{Result, ensure};

/// Which index varies fastest in memory: the last in C, the first in Fortran.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    C,
    Fortran,
}

/// A box within an array.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subarray {
    pub axes: Vec<SubarrayAxis>,
    pub order: Order,
    pub element: Datatype,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SubarrayAxis {
    pub size: usize,
    pub subsize: usize,
    pub start: usize,
}

/// The share of `rank` in an array that is dealt to a grid of `processes`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Darray {
    pub processes: usize,
    pub rank: usize,
    pub axes: Vec<DarrayAxis>,
    pub order: Order,
    pub element: Datatype,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DarrayAxis {
    pub size: usize,
    pub distribution: Distribution,
    /// The length of the blocks dealt, if not the distribution's default.
    pub block: Option<usize>,
    pub processes: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Distribution {
    Block,
    Cyclic,
    None,
}

/// The indices kept along an axis: `block` of them every `period`, from `start` until `end`.
struct Selection {
    size: usize,
    start: usize,
    end: usize,
    block: usize,
    period: usize,
}

impl Subarray {
    pub(super) fn layout(&self) -> Result<Datatype> {
        let selections = self.axes.iter().enumerate().map(|(dimension, axis)| {
            let SubarrayAxis { size, subsize, start } = *axis;
            let end = start.saturating_add(subsize);
            ensure!(
                end <= size,
                Arg,
                "in dimension {dimension}, {subsize} elements from index {start} do not fit in \
                 an array of {size}"
            );
            Ok(Selection { size, start, end, block: subsize, period: size.max(1) })
        });
        nest(selections.collect::<Result<_>>()?, self.order, &self.element)
    }
}

impl Darray {
    pub(super) fn layout(&self) -> Result<Datatype> {
        let Self { processes, rank, .. } = *self;
        let grid = self.axes.iter().fold(1, |grid, axis| axis.processes.saturating_mul(grid));
        ensure!(grid == processes, Arg, "the grid has {grid} processes, but size is {processes}");
        ensure!(rank < processes, Rank, "there is no rank {rank} among {processes} processes");
        // The grid of processes is in row-major order, whatever the order of the array.
        let mut inner = processes;
        let selections = self.axes.iter().map(|axis| {
            inner /= axis.processes;
            axis.share(rank / inner % axis.processes)
        });
        nest(selections.collect::<Result<_>>()?, self.order, &self.element)
    }
}

impl DarrayAxis {
    fn share(&self, coordinate: usize) -> Result<Selection> {
        let Self { size, processes, .. } = *self;
        let block = match self.distribution {
            Distribution::Block => self.block.unwrap_or(size.div_ceil(processes).max(1)),
            Distribution::Cyclic => self.block.unwrap_or(1),
            Distribution::None => size.max(1),
        };
        ensure!(block > 0, Arg, "a distribution's blocks cannot be empty");
        let period = block.saturating_mul(processes);
        ensure!(
            self.distribution != Distribution::Block || period >= size,
            Arg,
            "{processes} blocks of {block} do not cover {size} elements"
        );
        let start = coordinate.saturating_mul(block).min(size);
        Ok(Selection { size, start, end: size, block, period })
    }
}

fn nest(mut selections: Vec<Selection>, order: Order, element: &Datatype) -> Result<Datatype> {
    ensure!(!selections.is_empty(), Dims, "an array needs at least one dimension");
    if order == Order::C {
        selections.reverse();
    }
    selections.iter().try_fold(element.clone(), |row, selection| selection.of(&row))
}

impl Selection {
    fn of(&self, row: &Datatype) -> Result<Datatype> {
        let bytes = |rows: usize| Unit::Elements.bytes(rows.min(self.size) as isize, row);
        let span = self.end - self.start;
        let (periods, rest) = (span / self.period, span % self.period);
        let pieces = vec![
            Piece {
                blocks: periods,
                stride: bytes(self.period)?,
                ..Piece::block(bytes(self.start)?, self.block.min(span), row)
            },
            Piece::block(bytes(self.end - rest)?, rest.min(self.block), row),
        ];
        let extent = bytes(self.size)?;
        let shape = Shape::of_pieces(&pieces).and_then(|shape| shape.resized(0, extent));
        Datatype::derive(shape, pieces, None)
    }
}
