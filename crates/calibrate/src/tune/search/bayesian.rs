//! Bayesian optimisation: a Gaussian process with a Matérn 5/2 kernel models the logarithm of the
//! loss, and the next points are those of least lower confidence bound.

use fastrand::Rng;

use super::linear::{Cholesky, dot, square};
use super::{Objective, Point, Space, normal};
use crate::stats::{cheapest, mean};

/// How many deviations below its mean each point of a batch is judged: from greedy to curious.
const OPTIMISM: [f64; 4] = [0.0, 0.7, 1.5, 2.5];
/// The model keeps the best points, as its cost grows with the cube of their number.
const MOST_POINTS: usize = 120;
const CANDIDATES: usize = 200;
const LENGTHS: [f64; 6] = [0.05, 0.1, 0.2, 0.4, 0.8, 1.6];
const NOISE: f64 = 1e-4;

pub(super) fn search(objective: &mut dyn Objective, space: &Space, random: &mut Rng) -> Option<()> {
    let first_batch = 2 * space.dimensions() + 4;
    let mut known: Vec<(Point, f64)> = Vec::new();
    loop {
        let batch: Vec<_> = if known.is_empty() {
            (0..first_batch).map(|_| space.random_point(random)).collect()
        } else {
            propose(&known, space, random)
        };
        let scores = objective.evaluate(&batch)?;
        known.extend(batch.into_iter().zip(scores.iter().map(|score| score.loss.max(1e-9).ln())));
        known.sort_by(|a, b| a.1.total_cmp(&b.1));
        known.truncate(MOST_POINTS);
    }
}

/// `known` is in order of merit.
fn propose(known: &[(Point, f64)], space: &Space, random: &mut Rng) -> Vec<Point> {
    let process = cheapest(LENGTHS.map(|length| Process::fit(known, length)), |fit| fit.surprise);
    let pick = |optimism: f64| {
        let bound = |point: &Point| {
            let (mean, deviation) = process.predict(point);
            mean - optimism * deviation
        };
        let mut best = cheapest((0..CANDIDATES).map(|_| space.random_point(random)), bound);
        for (round, radius) in [0.1, 0.03, 0.01].into_iter().enumerate() {
            let near = |index| {
                let centre = if round == 0 && index % 2 == 0 { &known[0].0 } else { &best };
                centre.iter().map(|at| (at + radius * normal(random)).clamp(0.0, 1.0)).collect()
            };
            let neighbours: Vec<Point> = (0..CANDIDATES / 2).map(near).collect();
            best = cheapest(neighbours.into_iter().chain([best]), bound);
        }
        best
    };
    OPTIMISM.map(pick).into()
}

struct Process<'a> {
    known: &'a [(Point, f64)],
    length: f64,
    factor: Cholesky,
    /// The centred values, divided by the factor.
    whitened: Vec<f64>,
    variance: f64,
    /// The negative logarithm of the likelihood, but for a constant.
    surprise: f64,
}

impl<'a> Process<'a> {
    fn fit(known: &'a [(Point, f64)], length: f64) -> Self {
        // A point that failed counts as the worst that did not.
        let worst = known.iter().map(|at| at.1).rfind(|value| value.is_finite()).unwrap_or(0.0);
        let values: Vec<_> = known.iter().map(|at| at.1.min(worst)).collect();
        let centre = mean(&values);
        let factor = Cholesky::new(&square(known.len(), |a, b| {
            kernel(&known[a].0, &known[b].0, length) + if a == b { NOISE } else { 0.0 }
        }));
        let whitened =
            factor.divide(&values.iter().map(|value| value - centre).collect::<Vec<_>>());
        let count = known.len() as f64;
        let variance = (dot(&whitened, &whitened) / count).max(1e-12);
        let surprise = factor.log_determinant() + count / 2.0 * variance.ln();
        Self { known, length, factor, whitened, variance, surprise }
    }

    /// The centred mean and the standard deviation.
    fn predict(&self, point: &Point) -> (f64, f64) {
        let likeness: Vec<_> =
            self.known.iter().map(|at| kernel(&at.0, point, self.length)).collect();
        let likeness = self.factor.divide(&likeness);
        let unexplained = (1.0 - dot(&likeness, &likeness)).max(0.0);
        (dot(&likeness, &self.whitened), (self.variance * unexplained).sqrt())
    }
}

fn kernel(a: &Point, b: &Point, length: f64) -> f64 {
    let squares: f64 = a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum();
    let distance = (5.0 * squares).sqrt() / length;
    (1.0 + distance + distance * distance / 3.0) * (-distance).exp()
}
