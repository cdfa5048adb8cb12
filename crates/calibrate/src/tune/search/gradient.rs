//! Levenberg and Marquardt's method, with finite differences and reweighted residuals.
//!
//! It uses the slope of every measured value, not just that of the loss, and so needs few trials.
//! Each descent after the first starts at a random point.

use fastrand::Rng;

use super::linear::{Cholesky, Matrix, dot, square};
use super::{Objective, Point, Score, Space};
use crate::stats::{cheapest, largest};

/// Wide, since a simulated time is rough: a small change can reorder messages.
const WIDEST_DIFFERENCE: f64 = 0.03;
/// Simulated times are known to six digits.
const NARROWEST_DIFFERENCE: f64 = 0.002;
const LONGEST_MOVE: f64 = 0.3;
/// A descent ends when this many steps in a row gain less than `LEAST_GAIN` of the loss.
const PATIENCE: usize = 3;
const LEAST_GAIN: f64 = 0.005;

pub(super) fn search(objective: &mut dyn Objective, space: &Space, random: &mut Rng) -> Option<()> {
    let mut start = space.centre();
    loop {
        descend(objective, space, start, random)?;
        start = space.random_point(random);
    }
}

fn descend(
    objective: &mut dyn Objective,
    space: &Space,
    start: Point,
    random: &mut Rng,
) -> Option<()> {
    let score = objective.evaluate(std::slice::from_ref(&start))?.pop()?;
    let mut here = (start, score);
    let (mut damping, mut difference, mut idle_steps) = (0.01, WIDEST_DIFFERENCE, 0);
    while here.1.loss.is_finite() && idle_steps < PATIENCE {
        let probes = probes(&here.0, space, difference, random);
        let probed: Vec<_> = probes.iter().cloned().zip(objective.evaluate(&probes)?).collect();
        let slopes = slopes(&here, &probed, space);

        let dampings = [damping / 10.0, damping, damping * 10.0];
        let steps = dampings.map(|damping| step(&here, &slopes, damping));
        let stepped: Vec<_> = steps.iter().cloned().zip(objective.evaluate(&steps)?).collect();
        let best = cheapest(0..steps.len(), |&index| stepped[index].1.loss);
        let gained = stepped[best].1.loss < here.1.loss;
        damping = if gained { dampings[best].max(1e-8) } else { damping * 100.0 };

        let next =
            cheapest([here.clone()].into_iter().chain(stepped).chain(probed), |at| at.1.loss);
        idle_steps =
            if next.1.loss < (1.0 - LEAST_GAIN) * here.1.loss { 0 } else { idle_steps + 1 };
        let moves: Vec<_> =
            next.0.iter().zip(&here.0).map(|(to, from)| (to - from).abs()).collect();
        difference =
            largest(&moves).clamp((difference / 2.0).max(NARROWEST_DIFFERENCE), WIDEST_DIFFERENCE);
        here = next;
    }
    Some(())
}

/// A neighbour along each axis, on either side. Along a discrete one it is any other value.
fn probes(point: &Point, space: &Space, difference: f64, random: &mut Rng) -> Vec<Point> {
    let probe = |(axis, levels): (usize, &Option<usize>)| {
        let mut probe = point.clone();
        probe[axis] = match *levels {
            Some(count) => {
                (point[axis] + random.usize(1..count.max(2)) as f64 / count as f64).fract()
            }
            None => {
                let change = if random.bool() { difference } else { -difference };
                let inside = (0.0..=1.0).contains(&(point[axis] + change));
                point[axis] + if inside { change } else { -change }
            }
        };
        probe
    };
    space.levels.iter().enumerate().map(probe).collect()
}

/// By axis, the slope of each residual. It is flat where it is unknown, and on discrete axes.
fn slopes((point, score): &(Point, Score), probed: &[(Point, Score)], space: &Space) -> Matrix {
    let along = |(axis, (probe, probed)): (usize, &(Point, Score))| {
        if space.levels[axis].is_some() || !probed.loss.is_finite() {
            return vec![0.0; score.residuals.len()];
        }
        let changes = probed.residuals.iter().zip(&score.residuals).map(|(to, from)| to - from);
        changes.map(|change| change / (probe[axis] - point[axis])).collect()
    };
    probed.iter().enumerate().map(along).collect()
}

fn step((point, score): &(Point, Score), slopes: &Matrix, damping: f64) -> Point {
    let weigh = |(slope, &at): (&Vec<f64>, &f64)| {
        let weighted: Vec<_> = slope.iter().zip(&score.weights).map(|(a, b)| a * b).collect();
        let rise = dot(&weighted, &score.residuals);
        let against_bound = at <= 0.0 && rise > 0.0 || at >= 1.0 && rise < 0.0;
        (!against_bound).then_some(weighted)
    };
    let free: Vec<_> = (slopes.iter().zip(point).map(weigh).enumerate())
        .filter_map(|(axis, weighted)| Some((axis, weighted?)))
        .collect();
    let curvature = |row: usize, column: usize| dot(&free[row].1, &slopes[free[column].0]);
    let scale = (0..free.len()).map(|row| curvature(row, row)).sum::<f64>() / free.len() as f64;
    let damped = square(free.len(), |row, column| {
        curvature(row, column) + if row == column { damping * scale } else { 0.0 }
    });
    let gradient: Vec<_> = free.iter().map(|(_, slope)| dot(slope, &score.residuals)).collect();
    let moves = Cholesky::new(&damped).solve(&gradient);
    let longest = moves.iter().fold(LONGEST_MOVE, |longest, length| length.abs().max(longest));
    let mut next = point.clone();
    for (&(axis, _), length) in free.iter().zip(moves) {
        next[axis] = (point[axis] - length * LONGEST_MOVE / longest).clamp(0.0, 1.0);
    }
    next
}
