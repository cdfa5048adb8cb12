//! Piece-wise linear models of time against size, fitted on logarithmic error.
//!
//! Dynamic programming finds the boundaries of least squared error, with spikes weighted down. Lines
//! and boundaries are then improved in turn for the least absolute error, which outliers cannot pull.

use std::ops::Range;

use super::read::Sample;
use crate::stats::{cheapest, logarithmic_error, mean, median};

/// The bytes that the simulator adds to every message.
pub(crate) const ENVELOPE: f64 = 16.0;
const LEAST_SIZES_IN_SEGMENT: usize = 2;
/// Dynamic programming costs the square of this.
const MOST_CANDIDATE_BOUNDARIES: usize = 250;
/// The step, in logarithm, between the knees that are tried.
const KNEE_STEP: f64 = 0.4;
const FOLDS: usize = 5;
/// As a relative change of time, and as a ratio of sizes.
const LEAST_BRIDGED_STEP: f64 = 0.05;
const LEAST_BRIDGED_GAP: f64 = 1.5;

/// `delay + per_byte × (size + ENVELOPE)`, with neither term negative.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Line {
    pub(crate) delay: f64,
    pub(crate) per_byte: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    /// The least size that the line is for.
    pub(crate) start: f64,
    pub(crate) line: Line,
}

/// Segments in order of size, the first from 0.
#[derive(Clone, Debug)]
pub(crate) struct Piecewise(pub(crate) Vec<Segment>);

/// The median time of each size, in order of size.
pub(crate) fn medians(samples: &[Sample]) -> Vec<Sample> {
    let mut samples = samples.to_vec();
    samples.sort_by(|a, b| a.size.total_cmp(&b.size));
    let of_one_size = |same: &[Sample]| Sample { size: same[0].size, time: median_time(same) };
    samples.chunk_by(|a, b| a.size == b.size).map(of_one_size).collect()
}

fn median_time(samples: &[Sample]) -> f64 {
    median(&mut samples.iter().map(|sample| sample.time).collect::<Vec<_>>())
}

impl Line {
    pub(crate) fn at(self, size: f64) -> f64 {
        self.delay + self.per_byte * (size + ENVELOPE)
    }

    fn miss(self, point: &Sample) -> f64 {
        (self.at(point.size) / point.time).ln().abs()
    }

    /// The best `a × shape(size).0 + b × shape(size).1` as a line (a, b), with b ≥ `floor`.
    ///
    /// Given the knee a / b, the best b is a median, so only the knee is searched for.
    pub(crate) fn fit_shape(
        points: &[Sample],
        floor: f64,
        shape: impl Fn(f64) -> (f64, f64),
    ) -> Self {
        let fit = |log_knee: f64| {
            let knee = log_knee.exp();
            let scale = |point: &Sample| {
                let (fixed, variable) = shape(point.size);
                (point.time / (knee * fixed + variable)).ln()
            };
            let mut scales: Vec<_> = points.iter().map(scale).collect();
            let middle = median(&mut scales).max(floor.ln());
            let cost: f64 = scales.iter().map(|scale| (scale - middle).abs()).sum();
            (cost, Self { delay: knee * middle.exp(), per_byte: middle.exp() })
        };
        let mut best = cheapest(log_knees(points), |&knee| fit(knee).0);
        for halvings in 1..12 {
            let step = KNEE_STEP / f64::from(1 << halvings);
            best = cheapest([best, best - step, best + step], |&knee| fit(knee).0);
        }
        fit(best).1
    }

    fn fit(points: &[Sample], floor: f64) -> Self {
        Self::fit_shape(points, floor, |size| (1.0, size + ENVELOPE))
    }
}

/// The sizes at which a line's two terms may be equal, from all bandwidth to all delay.
fn log_knees(points: &[Sample]) -> impl Iterator<Item = f64> {
    let low = ((points[0].size + ENVELOPE) / 1e3).ln();
    let high = ((points[points.len() - 1].size + ENVELOPE) * 1e3).ln();
    (0..).map(move |step| low + f64::from(step) * KNEE_STEP).take_while(move |&knee| knee < high)
}

impl Piecewise {
    /// The most segments that this many sizes can bear.
    pub(crate) fn most_segments(points: &[Sample]) -> usize {
        points.len() / LEAST_SIZES_IN_SEGMENT
    }

    /// `points` come from [`medians`], and can bear that many segments.
    pub(crate) fn fit(points: &[Sample], segments: usize) -> Self {
        let mut cuts = best_cuts(points, segments).swap_remove(segments - 1);
        let mut model = Self::through(points, &cuts);
        for _ in 0..4 {
            let former = cuts.clone();
            for (at, pair) in (1..).zip(model.0.windows(2)) {
                cuts[at] =
                    best_switch(points, cuts[at - 1]..cuts[at + 1], pair[0].line, pair[1].line);
            }
            if cuts == former {
                break;
            }
            model = Self::through(points, &cuts);
        }
        model
    }

    /// Takes the fewest segments, up to `most`, that predict unseen sizes about as well as any.
    pub(crate) fn cross_validated(points: &[Sample], most: usize) -> Self {
        let sample = thinned(points, 1000);
        let last = sample.len() - 1;
        let most = most.min((last + 1 - last.div_ceil(FOLDS)) / LEAST_SIZES_IN_SEGMENT);
        if most < 2 {
            return Self::fit(points, 1);
        }
        let mut errors = vec![Vec::new(); most];
        for fold in 0..FOLDS {
            // The two ends always stay, since nothing is asked of the model beyond them.
            let unseen = |&at: &usize| at % FOLDS == fold && at != 0 && at != last;
            let seen: Vec<_> = (0..=last).filter(|at| !unseen(at)).map(|at| sample[at]).collect();
            for (cuts, errors) in best_cuts(&seen, most).iter().zip(&mut errors) {
                let model = Self::through(&seen, cuts);
                // A size left out at a boundary cannot tell which side it is on, so either will do.
                let miss = |at: usize| {
                    let by = |side: usize| model.line_at(sample[side].size).miss(&sample[at]);
                    by(at - 1).min(by(at + 1))
                };
                errors.extend((0..=last).filter(unseen).map(miss));
            }
        }
        let errors: Vec<_> = errors.iter().map(|errors| mean(errors)).collect();
        let enough = 1.02 * cheapest(errors.iter().copied(), |&error| error) + 0.001;
        Self::fit(points, 1 + errors.iter().take_while(|&&error| error > enough).count())
    }

    /// The best lines between fixed cuts.
    fn through(points: &[Sample], cuts: &[usize]) -> Self {
        // A flat stretch must not pass for a vast bandwidth, or its messages would never contend.
        let last = Line::fit(&points[cuts[cuts.len() - 2]..], 0.0);
        let paces = points.iter().map(|point| point.time / (point.size + ENVELOPE));
        let floor = paces.fold(last.per_byte, f64::min) / 2.0;
        let mut segments: Vec<Segment> = Vec::new();
        for cut in cuts.windows(2) {
            let line = Line::fit(&points[cut[0]..cut[1]], floor);
            let start = segments.last().map_or(0.0, |before| {
                boundary(&points[cut[0] - 1], &points[cut[0]], before.line, line)
            });
            segments.push(Segment { start, line });
        }
        Self(segments)
    }

    /// Where a step lies somewhere between two distant sizes, rises evenly from one to the other
    /// instead of guessing its place.
    pub(crate) fn bridged(&self, points: &[Sample]) -> Self {
        let mut segments = vec![self.0[0]];
        for pair in self.0.windows(2) {
            let (before, mut after) = (pair[0], pair[1]);
            let gap = &points[points.partition_point(|point| point.size < after.start) - 1..][..2];
            let step = logarithmic_error(before.line.at(after.start), after.line.at(after.start));
            if step > LEAST_BRIDGED_STEP && gap[1].size > LEAST_BRIDGED_GAP * (gap[0].size + 1.0) {
                let floor = before.line.per_byte.min(after.line.per_byte);
                let line = Line::fit(&logarithmic_ramp(gap[0], gap[1]), floor);
                segments.push(Segment { start: gap[0].size + 1.0, line });
                after.start = gap[1].size;
            }
            segments.push(after);
        }
        Self(segments)
    }

    pub(crate) fn line_at(&self, size: f64) -> Line {
        self.0[self.0.partition_point(|segment| segment.start <= size) - 1].line
    }

    pub(crate) fn at(&self, size: f64) -> f64 {
        self.line_at(size).at(size)
    }

    pub(crate) fn errors(&self, points: &[Sample]) -> Vec<f64> {
        points.iter().map(|point| logarithmic_error(self.at(point.size), point.time)).collect()
    }
}

/// Points between two others, on the line that joins them on logarithmic axes.
fn logarithmic_ramp(from: Sample, to: Sample) -> Vec<Sample> {
    const POINTS: u32 = 9;
    let point = |step: u32| {
        let part = (f64::from(step) + 0.5) / f64::from(POINTS);
        let between = |low: f64, high: f64| low * (high / low).powf(part);
        let size = between(from.size + ENVELOPE, to.size + ENVELOPE) - ENVELOPE;
        Sample { size, time: between(from.time, to.time) }
    };
    (0..POINTS).map(point).collect()
}

fn thinned(points: &[Sample], most: usize) -> Vec<Sample> {
    points.iter().copied().step_by(points.len().div_ceil(most)).collect()
}

/// Where one line gives way to the next between two sizes: where they cross, or else half way.
fn boundary(below: &Sample, above: &Sample, before: Line, after: Line) -> f64 {
    let crossing = (after.delay - before.delay) / (before.per_byte - after.per_byte) - ENVELOPE;
    let crosses = (below.size..=above.size).contains(&crossing);
    let size = if crosses { crossing } else { (below.size * above.size).sqrt() };
    size.round().clamp(below.size + 1.0, above.size)
}

/// The index in `range` from which `after` should take over.
fn best_switch(points: &[Sample], range: Range<usize>, before: Line, after: Line) -> usize {
    let first = range.start + LEAST_SIZES_IN_SEGMENT;
    let costs = (first..range.end - LEAST_SIZES_IN_SEGMENT).scan(0.0, |cost, at| {
        *cost += before.miss(&points[at]) - after.miss(&points[at]);
        Some((at + 1, *cost))
    });
    cheapest([(first, 0.0)].into_iter().chain(costs), |&(_, cost)| cost).0
}

/// For each number of segments up to `most`, the indices at which they start, and the last one's end.
fn best_cuts(points: &[Sample], most: usize) -> Vec<Vec<usize>> {
    let stride = points.len().div_ceil(MOST_CANDIDATE_BOUNDARIES);
    let places: Vec<_> = (0..points.len()).step_by(stride).chain([points.len()]).collect();
    let costs = segment_costs(points, &places);
    // By place: the least cost of covering the points before it, and the cuts that give it.
    let mut best = vec![(f64::INFINITY, Vec::new()); places.len()];
    best[0] = (0.0, vec![0]);
    let mut answers = Vec::new();
    for _ in 0..most {
        let extend = |end: usize| {
            let total = |&start: &usize| best[start].0 + costs[end][start];
            let start = cheapest(0..=end, total);
            (total(&start), [&best[start].1[..], &[places[end]]].concat())
        };
        best = (0..places.len()).map(extend).collect();
        answers.push(best[places.len() - 1].1.clone());
    }
    answers
}

/// `[end][start]`: the least weighted squared error of one line between these two places.
fn segment_costs(points: &[Sample], places: &[usize]) -> Vec<Vec<f64>> {
    let weights = spike_weights(points);
    let mut costs: Vec<_> = (1..=places.len()).map(|len| vec![f64::INFINITY; len]).collect();
    for knee in log_knees(points).map(f64::exp) {
        let mut sums = vec![[0.0; 3]];
        for (point, weight) in points.iter().zip(&weights) {
            let scale = (point.time / (knee + point.size + ENVELOPE)).ln();
            let [count, sum, squares] = sums[sums.len() - 1];
            sums.push([count + weight, sum + weight * scale, squares + weight * scale * scale]);
        }
        for (costs, &end) in costs.iter_mut().zip(places) {
            let [count, sum, squares] = sums[end];
            for (cost, &start) in costs.iter_mut().zip(places) {
                if end - start >= LEAST_SIZES_IN_SEGMENT {
                    let before = &sums[start];
                    let sum = sum - before[1];
                    *cost = cost.min(squares - before[2] - sum * sum / (count - before[0]));
                }
            }
        }
    }
    costs
}

/// Small for points far from the median of their neighbours. That leaves slopes and steps alone.
fn spike_weights(points: &[Sample]) -> Vec<f64> {
    const TOLERATED: f64 = 0.1;
    let weight = |at: usize| {
        let reach = at.min(points.len() - 1 - at).min(2);
        let excess = (points[at].time / median_time(&points[at - reach..=at + reach])).ln().abs();
        (TOLERATED / excess.max(TOLERATED)).powi(2)
    };
    (0..points.len()).map(weight).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn truth(size: f64) -> f64 {
        match size {
            ..1000.0 => 1e-6 + 5e-10 * size,
            ..60000.0 => 3e-6 + 2e-10 * size,
            _ => 2e-5 + 1e-10 * size,
        }
    }

    fn measured(mut disturbance: impl FnMut(i32) -> f64) -> Vec<Sample> {
        let sample = |step| {
            let size = (16.0 * 1.15_f64.powi(step)).round();
            Sample { size, time: truth(size) * disturbance(step) }
        };
        (0..90).map(sample).collect()
    }

    #[test]
    fn noise_and_spikes_do_not_hide_three_segments() {
        for seed in 0..4 {
            let mut random = fastrand::Rng::with_seed(seed);
            let points =
                measured(|step| if step % 17 == 5 { 20.0 } else { 0.99 + 0.02 * random.f64() });
            let model = Piecewise::cross_validated(&points, 8);
            assert_eq!(model.0.len(), 3, "{model:?}");
            assert!(
                model.errors(&measured(|_| 1.0)).iter().all(|&error| error < 0.02),
                "{model:?}"
            );
        }
    }

    #[test]
    fn a_step_between_distant_sizes_is_bridged() {
        let time = |size: f64| 1e-9 * size + if size < 5000.0 { 1e-6 } else { 8e-6 };
        let sizes = [1.0, 64.0, 1024.0, 4096.0, 16384.0, 65536.0, 262144.0];
        let points = sizes.map(|size| Sample { size, time: time(size) });
        let model = Piecewise::fit(&points, 2).bridged(&points);
        assert!(model.errors(&points).iter().all(|&error| error < 0.01));
        let half_way = (time(4096.0) * time(16384.0)).sqrt();
        assert!(logarithmic_error(model.at(8192.0), half_way) < 0.01, "{model:?}");
    }

    #[test]
    fn any_few_points_can_be_fitted() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in 2..16 {
            let sample = |at: u32| Sample { size: f64::from(at * at), time: 1e-6 + random.f64() };
            let points: Vec<_> = (0..count).map(sample).collect();
            let most = Piecewise::most_segments(&points);
            for model in [
                Piecewise::fit(&points, most),
                Piecewise::cross_validated(&points, 12).bridged(&points),
            ] {
                assert!(model.0.is_sorted_by(|a, b| a.start < b.start));
                assert!(model.errors(&points).iter().all(|error| error.is_finite()));
            }
        }
    }
}
