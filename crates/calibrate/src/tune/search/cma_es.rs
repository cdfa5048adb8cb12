//! The covariance matrix adaptation evolution strategy, with the constants of Hansen's tutorial
//! (arXiv:1604.00772) and a Cholesky factor in place of the matrix's root. It restarts with twice the
//! population once it has converged or stalled.

use fastrand::Rng;

use super::linear::{Cholesky, Matrix, dot, square};
use super::{Objective, Point, Space, normal};
use crate::stats::largest;

/// The spread below which no new value would be tried, at six digits.
const CONVERGED: f64 = 1e-6;
/// The least losses of this many generations, within this fraction of each other, make a stall. The
/// spread never falls along a parameter that has no effect nearby, such as a link that is not full.
const STALL_GENERATIONS: usize = 8;
const STALL_RANGE: f64 = 0.02;

pub(super) fn search(objective: &mut dyn Objective, space: &Space, random: &mut Rng) -> Option<()> {
    let mut population = 4 + (3.0 * (space.dimensions() as f64).ln()) as usize;
    let mut start = space.centre();
    loop {
        let mut strategy = Strategy::new(start, population);
        let mut losses = Vec::new();
        while (CONVERGED..10.0).contains(&strategy.spread()) && !has_stalled(&losses) {
            losses.push(strategy.generation(objective, random)?);
        }
        population *= 2;
        start = space.random_point(random);
    }
}

fn has_stalled(losses: &[f64]) -> bool {
    losses.last_chunk::<STALL_GENERATIONS>().is_some_and(|recent| {
        recent.iter().all(|&loss| loss >= (1.0 - STALL_RANGE) * largest(recent))
    })
}

struct Strategy {
    population: usize,
    /// For the better half of a generation, best first. They add up to 1.
    weights: Vec<f64>,
    mean: Point,
    step_size: f64,
    covariance: Matrix,
    step_size_path: Vec<f64>,
    covariance_path: Vec<f64>,
}

/// One draw, before and after the covariance has shaped it.
struct Offspring {
    round: Vec<f64>,
    shaped: Vec<f64>,
}

impl Strategy {
    fn new(mean: Point, population: usize) -> Self {
        let merit = |rank: usize| ((population + 1) as f64 / (2 * rank) as f64).ln();
        let total: f64 = (1..=population / 2).map(merit).sum();
        Self {
            population,
            weights: (1..=population / 2).map(|rank| merit(rank) / total).collect(),
            step_size: 0.25,
            covariance: square(mean.len(), |row, column| f64::from(row == column)),
            step_size_path: vec![0.0; mean.len()],
            covariance_path: vec![0.0; mean.len()],
            mean,
        }
    }

    fn spread(&self) -> f64 {
        let variances = self.covariance.iter().enumerate().map(|(axis, row)| row[axis]);
        self.step_size * variances.fold(0.0, f64::max).sqrt()
    }

    /// Returns its least loss.
    fn generation(&mut self, objective: &mut dyn Objective, random: &mut Rng) -> Option<f64> {
        let shape = Cholesky::new(&self.covariance);
        let draw = |_| {
            let round: Vec<_> = self.mean.iter().map(|_| normal(random)).collect();
            Offspring { shaped: shape.times(&round), round }
        };
        let offspring: Vec<_> = (0..self.population).map(draw).collect();
        let place = |child: &Offspring| {
            let pairs = self.mean.iter().zip(&child.shaped);
            pairs.map(|(mean, step)| reflected(mean + self.step_size * step)).collect()
        };
        let scores = objective.evaluate(&offspring.iter().map(place).collect::<Vec<_>>())?;
        let mut ranked: Vec<_> = scores.iter().map(|score| score.loss).zip(offspring).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let least = ranked[0].0;
        self.adapt(&ranked.into_iter().map(|(_, child)| child).collect::<Vec<_>>());
        Some(least)
    }

    fn adapt(&mut self, ranked: &[Offspring]) {
        let n = self.mean.len() as f64;
        let parents = 1.0 / dot(&self.weights, &self.weights);
        let size_rate = (parents + 2.0) / (n + parents + 5.0);
        let size_damping =
            1.0 + size_rate + 2.0 * (((parents - 1.0) / (n + 1.0)).sqrt() - 1.0).max(0.0);
        let path_rate = (4.0 + parents / n) / (n + 4.0 + 2.0 * parents / n);
        let rank_one = 2.0 / ((n + 1.3).powi(2) + parents);
        let rank_many = 2.0 * (parents - 2.0 + 1.0 / parents) / ((n + 2.0).powi(2) + parents);
        let rank_many = rank_many.min(1.0 - rank_one);

        let average = |of: &dyn Fn(&Offspring) -> f64| -> f64 {
            self.weights.iter().zip(ranked).map(|(weight, child)| weight * of(child)).sum()
        };
        let follow = |path: &mut f64, rate: f64, step: f64| {
            *path = (1.0 - rate) * *path + (rate * (2.0 - rate) * parents).sqrt() * step;
        };
        for axis in 0..self.mean.len() {
            let step = average(&|child| child.shaped[axis]);
            self.mean[axis] += self.step_size * step;
            follow(&mut self.covariance_path[axis], path_rate, step);
            follow(&mut self.step_size_path[axis], size_rate, average(&|child| child.round[axis]));
        }
        self.covariance = square(self.mean.len(), |row, column| {
            (1.0 - rank_one - rank_many) * self.covariance[row][column]
                + rank_one * self.covariance_path[row] * self.covariance_path[column]
                + rank_many * average(&|child| child.shaped[row] * child.shaped[column])
        });
        let unselected_length = n.sqrt() * (1.0 - 1.0 / (4.0 * n) + 1.0 / (21.0 * n * n));
        let length = dot(&self.step_size_path, &self.step_size_path).sqrt();
        self.step_size *= (size_rate / size_damping * (length / unselected_length - 1.0)).exp();
    }
}

/// Folds the line onto [0, 1], so that the strategy itself need know of no bounds.
fn reflected(coordinate: f64) -> f64 {
    1.0 - (coordinate.rem_euclid(2.0) - 1.0).abs()
}
