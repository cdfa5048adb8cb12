//! Searches of the unit cube. Each goes on until its objective says to stop.
//!
//! The points tried depend on the seed and on earlier results alone, not on how many runs go at once.
//! So a search resumes by starting again, with the results it has already paid for.
//!
//! Each hands over whole batches for the runner to spread, and copes with choices and with runs that
//! fail. That contract is why they are written here, on one Cholesky factorisation, and not taken
//! from optimisation crates that drive the objective themselves.

mod bayesian;
mod cma_es;
mod gradient;
mod linear;

use fastrand::Rng;
use serde::Deserialize;

pub(crate) type Point = Vec<f64>;

/// How well a point does. One whose runs fail has an infinite loss, and no residuals.
#[derive(Clone)]
pub(crate) struct Score {
    pub(crate) loss: f64,
    /// ln(simulated / measured) for each value.
    pub(crate) residuals: Vec<f64>,
    /// Weights under which the sum of squared residuals falls, near this point, when the loss does.
    pub(crate) weights: Vec<f64>,
}

pub(crate) trait Objective {
    /// Nothing once the search must stop.
    fn evaluate(&mut self, points: &[Point]) -> Option<Vec<Score>>;
}

pub(crate) struct Space {
    /// For each coordinate, how many values it stands for, unless it is continuous.
    pub(crate) levels: Vec<Option<usize>>,
    /// How many points the budget allows, if it says.
    pub(crate) trials: Option<usize>,
}

#[derive(Clone, Copy, Default, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Method {
    Grid,
    Random,
    #[default]
    Gradient,
    Bayesian,
    CmaEs,
}

/// How many independent points are handed over at once.
const BATCH: usize = 256;

impl Method {
    pub(crate) fn search(self, objective: &mut dyn Objective, space: &Space, seed: u64) {
        let random = &mut Rng::with_seed(seed);
        // With few enough combinations, any search had best try them all.
        let finite =
            space.combinations().is_some_and(|count| count <= space.trials.unwrap_or(BATCH));
        match if finite { Self::Grid } else { self } {
            Self::Grid => grid(objective, space),
            Self::Random => at_random(objective, space, random),
            Self::Gradient => gradient::search(objective, space, random),
            Self::Bayesian => bayesian::search(objective, space, random),
            Self::CmaEs => cma_es::search(objective, space, random),
        };
    }
}

impl Space {
    fn dimensions(&self) -> usize {
        self.levels.len()
    }

    fn combinations(&self) -> Option<usize> {
        self.levels.iter().try_fold(1_usize, |count, levels| count.checked_mul((*levels)?))
    }

    fn centre(&self) -> Point {
        vec![0.5; self.dimensions()]
    }

    fn random_point(&self, random: &mut Rng) -> Point {
        self.levels.iter().map(|_| random.f64()).collect()
    }
}

fn at_random(objective: &mut dyn Objective, space: &Space, random: &mut Rng) -> Option<()> {
    loop {
        objective.evaluate(&(0..BATCH).map(|_| space.random_point(random)).collect::<Vec<_>>())?;
    }
}

/// The centres of the finest grid that the budget allows; for a budget of time, ever finer ones.
fn grid(objective: &mut dyn Objective, space: &Space) -> Option<()> {
    let sides =
        |side: usize| space.levels.iter().map(move |levels| levels.unwrap_or(side).min(side));
    let cells = |side| sides(side).fold(1, usize::saturating_mul);
    let is_finest = |side| cells(side) == cells(side + 1) && cells(side) < usize::MAX;
    let mut side = 1;
    while !is_finest(side) && cells(side + 1) <= space.trials.unwrap_or(BATCH / 4) {
        side += 1;
    }
    loop {
        let centre = |mut index: usize| {
            let coordinate = |side| {
                let cell = index % side;
                index /= side;
                (cell as f64 + 0.5) / side as f64
            };
            sides(side).map(coordinate).collect()
        };
        for first in (0..cells(side)).step_by(BATCH) {
            objective
                .evaluate(&(first..cells(side)).take(BATCH).map(centre).collect::<Vec<_>>())?;
        }
        if is_finest(side) || space.trials.is_some() {
            return Some(());
        }
        side *= 2;
    }
}

/// A standard normal variate, by Box and Muller's method.
fn normal(random: &mut Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TRUTH: [f64; 3] = [0.21, 0.83, 0.4];

    /// A narrow, slanted valley, in which a strip of points fails.
    struct Valley {
        left: usize,
        best: f64,
    }

    impl Objective for Valley {
        fn evaluate(&mut self, points: &[Point]) -> Option<Vec<Score>> {
            let score = |point: &Point| {
                self.left = self.left.checked_sub(1)?;
                assert!(point.iter().all(|coordinate| (0.0..=1.0).contains(coordinate)));
                if point[0] > 0.9 {
                    return Some(Score { loss: f64::INFINITY, residuals: vec![], weights: vec![] });
                }
                let [x, y, z] = [0, 1, 2].map(|axis| point[axis] - TRUTH[axis]);
                let residuals = vec![3.0 * (x + y), x - y, z.exp_m1() + x];
                let loss = linear::dot(&residuals, &residuals).sqrt();
                self.best = self.best.min(loss);
                Some(Score { loss, residuals, weights: vec![1.0; 3] })
            };
            points.iter().map(score).collect()
        }
    }

    #[test]
    fn each_search_gets_as_close_as_its_kind_should() {
        for (name, method, trials, tolerance) in [
            ("grid", Method::Grid, 1000, 0.15),
            ("random", Method::Random, 1000, 0.2),
            ("gradient", Method::Gradient, 60, 1e-4),
            ("bayesian", Method::Bayesian, 60, 0.1),
            ("cma-es", Method::CmaEs, 800, 1e-3),
        ] {
            for seed in 0..3 {
                let mut valley = Valley { left: trials, best: f64::INFINITY };
                let space = Space { levels: vec![None; 3], trials: Some(trials) };
                method.search(&mut valley, &space, seed);
                assert!(valley.best < tolerance, "{name}, seed {seed}: {}", valley.best);
            }
        }
    }

    #[test]
    fn a_few_combinations_are_each_tried_once() {
        let mut valley = Valley { left: 100, best: f64::INFINITY };
        let space = Space { levels: vec![Some(2), Some(5), Some(3)], trials: Some(100) };
        Method::CmaEs.search(&mut valley, &space, 0);
        assert_eq!(valley.left, 70);
    }
}
