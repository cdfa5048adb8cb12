//! Grids of ranks, numbered in row-major order (MPI 4.0, section 8.5.1).

use std::fmt;

use crate::{Error, ErrorClass, Result, ensure};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cartesian {
    dimensions: Vec<Dimension>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dimension {
    pub len: usize,
    pub periodic: bool,
}

impl Dimension {
    /// Wraps a coordinate around, or gives `None` past the edge.
    fn resolve(self, coordinate: isize) -> Option<usize> {
        let wrapped = coordinate.rem_euclid(self.len as isize);
        (self.periodic || wrapped == coordinate).then_some(wrapped as usize)
    }
}

impl Cartesian {
    /// A grid over at most `ranks` ranks.
    pub fn new(dimensions: Vec<Dimension>, ranks: usize) -> Result<Self> {
        if let Some(empty) = dimensions.iter().position(|dimension| dimension.len == 0) {
            return Err(Error::new(ErrorClass::Dims, format!("dims[{empty}] is 0"))
                .with_hint("MPI_Dims_create replaces zeros with suitable sizes"));
        }
        let grid = Self { dimensions };
        let size = grid.size();
        ensure!(
            size <= ranks,
            Arg,
            "the grid needs {size} ranks, but the communicator has {ranks}"
        );
        Ok(grid)
    }

    pub fn dimensions(&self) -> &[Dimension] {
        &self.dimensions
    }

    pub fn size(&self) -> usize {
        self.dimensions.iter().fold(1, |size, dimension| dimension.len.saturating_mul(size))
    }

    /// Each dimension, with the difference in rank that one step along it makes.
    fn axes(&self) -> impl Iterator<Item = (Dimension, usize)> {
        self.dimensions.iter().scan(self.size(), |step, &dimension| {
            *step /= dimension.len;
            Some((dimension, *step))
        })
    }

    pub fn coordinates(&self, rank: usize) -> impl Iterator<Item = usize> {
        self.axes().map(move |(dimension, step)| rank / step % dimension.len)
    }

    pub fn rank_at(&self, coordinates: &[i32]) -> Result<usize> {
        let steps = self.axes().zip(coordinates).enumerate();
        steps
            .map(|(axis, ((dimension, step), &coordinate))| {
                let resolved = dimension.resolve(coordinate as isize).ok_or_else(|| {
                    let last = dimension.len - 1;
                    let message = format!(
                        "coords[{axis}] is {coordinate}, but that dimension runs from 0 to {last} \
                         and is not periodic"
                    );
                    Error::new(ErrorClass::Arg, message)
                })?;
                Ok(resolved * step)
            })
            .sum()
    }

    /// The ranks `distance` steps before and after `rank` along a dimension.
    pub fn shift(&self, rank: usize, axis: usize, distance: isize) -> Result<[Option<usize>; 2]> {
        let Some((dimension, step)) = self.axes().nth(axis) else {
            let count = self.dimensions.len();
            let message = format!("direction is {axis}, but the grid has {count} dimensions");
            return Err(Error::new(ErrorClass::Dims, message).with_hint("directions count from 0"));
        };
        Ok(either_side(rank, dimension, step, distance))
    }

    pub(super) fn neighbors(&self, rank: usize) -> impl Iterator<Item = Option<usize>> {
        self.axes().flat_map(move |(dimension, step)| either_side(rank, dimension, step, 1))
    }

    /// The grid of the kept dimensions, and the number of the copy of it that holds `rank`.
    pub fn subgrid(&self, rank: usize, keep: &[bool]) -> (Self, usize) {
        let (mut dimensions, mut copy) = (Vec::new(), 0);
        for ((&dimension, coordinate), &keep) in
            self.dimensions.iter().zip(self.coordinates(rank)).zip(keep)
        {
            if keep {
                dimensions.push(dimension);
            } else {
                copy = copy * dimension.len + coordinate;
            }
        }
        (Self { dimensions }, copy)
    }
}

fn either_side(rank: usize, along: Dimension, step: usize, distance: isize) -> [Option<usize>; 2] {
    let here = rank / step % along.len;
    [-distance, distance]
        .map(|by| along.resolve(here as isize + by).map(|there| rank - here * step + there * step))
}

/// Reads "4 × 3 (periodic)".
impl fmt::Display for Cartesian {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let side = |&Dimension { len, periodic }| {
            format!("{len}{}", if periodic { " (periodic)" } else { "" })
        };
        formatter.write_str(&self.dimensions.iter().map(side).collect::<Vec<_>>().join(" × "))
    }
}
