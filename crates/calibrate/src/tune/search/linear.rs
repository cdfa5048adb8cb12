//! The little linear algebra that the searches need.

pub(super) type Matrix = Vec<Vec<f64>>;

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(super) fn square(order: usize, entry: impl Fn(usize, usize) -> f64) -> Matrix {
    (0..order).map(|row| (0..order).map(|column| entry(row, column)).collect()).collect()
}

/// The lower triangle L for which L·Lᵀ is a given symmetric, positive matrix.
pub(super) struct Cholesky(Matrix);

impl Cholesky {
    pub(super) fn new(matrix: &Matrix) -> Self {
        let mut lower = Self(Vec::new());
        for (index, entries) in matrix.iter().enumerate() {
            let mut row = lower.divide(entries);
            // Rounding can push a nearly singular matrix over the edge.
            let least = (1e-12 * entries[index]).max(1e-300);
            row.push((entries[index] - dot(&row, &row)).max(least).sqrt());
            lower.0.push(row);
        }
        lower
    }

    /// L·v
    pub(super) fn times(&self, vector: &[f64]) -> Vec<f64> {
        self.0.iter().map(|row| dot(row, vector)).collect()
    }

    /// L⁻¹·v
    pub(super) fn divide(&self, vector: &[f64]) -> Vec<f64> {
        let mut result = Vec::with_capacity(vector.len());
        for (row, value) in self.0.iter().zip(vector) {
            result.push((value - dot(row, &result)) / row[result.len()]);
        }
        result
    }

    /// (L·Lᵀ)⁻¹·v
    pub(super) fn solve(&self, vector: &[f64]) -> Vec<f64> {
        let mut result = self.divide(vector);
        for (index, row) in self.0.iter().enumerate().rev() {
            result[index] /= row[index];
            for earlier in 0..index {
                result[earlier] -= row[earlier] * result[index];
            }
        }
        result
    }

    /// ln det L
    pub(super) fn log_determinant(&self) -> f64 {
        self.0.iter().enumerate().map(|(index, row)| row[index].ln()).sum()
    }
}
