//! Rows of sums over equal steps of time. The steps double whenever the run outgrows them.

use std::ops::AddAssign;

/// A power of two, so that the bounds of steps are exact. It is about a picosecond.
const FIRST_STEP: f64 = 1.0 / (1u64 << 40) as f64;

pub(crate) struct Grid<Cell> {
    /// Each is only as long as it needs to be.
    rows: Vec<Vec<Cell>>,
    columns: usize,
    step: f64,
}

impl<Cell: Copy + Default + AddAssign> Grid<Cell> {
    pub(crate) fn new(columns: usize) -> Self {
        Grid { rows: Vec::new(), columns, step: FIRST_STEP }
    }

    pub(crate) fn step(&self) -> f64 {
        self.step
    }

    pub(crate) fn row(&self, row: usize) -> &[Cell] {
        self.rows.get(row).map_or(&[], Vec::as_slice)
    }

    /// Adds to each cell what `worth` makes of the seconds that it has in `start..end`.
    pub(crate) fn add(&mut self, row: usize, start: f64, end: f64, worth: impl Fn(f64) -> Cell) {
        self.reach(end);
        if row >= self.rows.len() {
            self.rows.resize(row + 1, Vec::new());
        }
        let (cells, step) = (&mut self.rows[row], self.step);
        let past = ((end / step).ceil() as usize).min(self.columns);
        if past > cells.len() {
            cells.resize(past, Cell::default());
        }
        for (column, cell) in cells[..past].iter_mut().enumerate().skip((start / step) as usize) {
            let left = column as f64 * step;
            *cell += worth(end.min(left + step) - start.max(left));
        }
    }

    fn reach(&mut self, date: f64) {
        while date > self.step * self.columns as f64 {
            self.step *= 2.0;
            for cells in &mut self.rows {
                for column in 0..cells.len() {
                    let cell = std::mem::take(&mut cells[column]);
                    cells[column / 2] += cell;
                }
                cells.truncate(cells.len().div_ceil(2));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_double_and_sums_stay() {
        let mut grid = Grid::<f64>::new(4);
        grid.add(1, 0.5, 3.25, |seconds| seconds);
        assert_eq!((grid.step(), grid.row(1)), (1.0, &[0.5, 1.0, 1.0, 0.25][..]));
        grid.add(0, 7.0, 9.0, |seconds| 10.0 * seconds);
        assert_eq!(grid.step(), 4.0);
        assert_eq!([grid.row(0), grid.row(1), grid.row(2)], [&[0.0, 10.0, 10.0][..], &[2.75], &[]]);
    }
}
