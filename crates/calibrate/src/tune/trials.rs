//! The objective of one model's search: a point costs one simulation of each training run.

use std::time::Instant;

use smpi_input::InputError;

use super::loss::{Loss, Pair};
use super::search::{Objective, Point, Score};
use super::study::{Budget, Model, Run};
use super::template::Values;
use crate::Result;
use crate::jobs::{Finished, Progress, Runner};
use crate::stats::largest;

/// So many failures with no success mean a mistake in the study, not bad parameters.
const FAILURES_TO_GIVE_UP: usize = 6;

pub(crate) struct Trials<'a> {
    runner: &'a mut Runner,
    model: &'a Model,
    runs: Vec<Run>,
    loss: Loss,
    budget: Budget,
    progress: Progress,
    began: Instant,
    best: Option<(f64, Point)>,
    /// Why the first failed run failed, or why the search cannot go on.
    failure: Option<InputError>,
    spent: Spent,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Spent {
    pub(crate) trials: usize,
    pub(crate) failed: usize,
    /// Remembered runs count for what they once took, so that a resumed search keeps to its budget.
    pub(crate) seconds: f64,
}

/// By run, the simulated value of each observation.
pub(crate) type Predictions = Vec<Vec<f64>>;

pub(crate) fn predict(
    runner: &mut Runner,
    model: &Model,
    runs: &[Run],
    values: &Values,
) -> Result<Predictions> {
    let jobs: Vec<_> = runs.iter().map(|run| model.job(run, values)).collect();
    predictions(model, runs, &runner.run(&jobs, |_| {})?)
}

fn predictions(model: &Model, runs: &[Run], results: &[Finished]) -> Result<Predictions> {
    let values = |(run, result): (&Run, &Finished)| match result {
        Ok(outcome) if outcome.values.is_empty() => Ok(vec![outcome.simulated_time]),
        Ok(outcome) => Ok(outcome.values.clone()),
        Err(cause) => {
            let (run, model) = (&run.name, &model.name);
            Err(InputError::new(format!("the run \"{run}\" of the model {model} failed: {cause}")))
        }
    };
    runs.iter().zip(results).map(values).collect()
}

pub(crate) fn pairs<'a>(runs: impl IntoIterator<Item = (&'a Run, &'a Vec<f64>)>) -> Vec<Pair<'a>> {
    let all = runs.into_iter().flat_map(|(run, values)| values.iter().zip(&run.observations));
    all.map(|(&value, observation)| (value, &observation.repeats[..])).collect()
}

impl<'a> Trials<'a> {
    /// The held-out runs are dropped here, so that no search can see them.
    pub(crate) fn new(
        runner: &'a mut Runner,
        model: &'a Model,
        runs: &[Run],
        loss: Loss,
        budget: Budget,
    ) -> Self {
        Self {
            runner,
            model,
            runs: runs.iter().filter(|run| !run.held_out).cloned().collect(),
            loss,
            budget,
            progress: Progress::new(),
            began: Instant::now(),
            best: None,
            failure: None,
            spent: Spent::default(),
        }
    }

    pub(crate) fn finish(self) -> Result<(Point, Spent)> {
        match self.best {
            Some((_, point)) => Ok((point, self.spent)),
            None => {
                Err(self.failure.unwrap_or_else(|| InputError::new("no trial had a finite loss")))
            }
        }
    }

    fn trials_left(&self) -> usize {
        let seconds = self.spent.seconds.max(self.began.elapsed().as_secs_f64());
        let late =
            self.spent.trials > 0 && self.budget.seconds.is_some_and(|limit| seconds >= limit);
        let hopeless = self.best.is_none() && self.spent.trials >= FAILURES_TO_GIVE_UP;
        if late || hopeless {
            0
        } else {
            self.budget.trials.unwrap_or(usize::MAX) - self.spent.trials
        }
    }

    fn run(&mut self, points: &[Point]) -> Result<Vec<Score>> {
        let model = self.model;
        let jobs = points
            .iter()
            .map(|point| model.values(point))
            .flat_map(|values| self.runs.iter().map(move |run| model.job(run, &values)));
        let results = self.runner.run(&jobs.collect::<Vec<_>>(), |_| {})?;
        let times: Vec<_> = results.iter().flatten().map(|outcome| outcome.wall_time).collect();
        let shared = times.iter().sum::<f64>() / self.runner.workers as f64;
        self.spent.seconds += shared.max(largest(&times));
        let trials = points.iter().zip(results.chunks(self.runs.len()));
        Ok(trials.map(|(point, results)| self.record(point, results)).collect())
    }

    fn record(&mut self, point: &Point, results: &[Finished]) -> Score {
        self.spent.trials += 1;
        let score = match predictions(self.model, &self.runs, results) {
            Ok(predictions) => self.loss.score(&pairs(self.runs.iter().zip(&predictions))),
            Err(failure) => {
                self.spent.failed += 1;
                self.failure.get_or_insert(failure);
                Score { loss: f64::INFINITY, residuals: Vec::new(), weights: Vec::new() }
            }
        };
        if score.loss < self.best.as_ref().map_or(f64::INFINITY, |best| best.0) {
            self.best = Some((score.loss, point.clone()));
        }
        let Spent { trials, seconds, .. } = self.spent;
        let total = self.budget.trials.map(|total| format!(" of {total}")).unwrap_or_default();
        let best = self.best.as_ref().map_or("none".into(), |best| self.loss.format(best.0));
        let name = &self.model.name;
        self.progress
            .show(&format!("{name}: trial {trials}{total}, {seconds:.0} s, least loss {best}"));
        score
    }
}

impl Objective for Trials<'_> {
    fn evaluate(&mut self, points: &[Point]) -> Option<Vec<Score>> {
        let mut scores = Vec::new();
        while scores.len() < points.len() {
            // Enough to keep every worker busy, and few enough to stop in time.
            let count =
                self.trials_left().min(self.runner.workers).min(points.len() - scores.len());
            if count == 0 {
                return None;
            }
            match self.run(&points[scores.len()..][..count]) {
                Ok(more) => scores.extend(more),
                Err(error) => {
                    (self.best, self.failure) = (None, Some(error));
                    return None;
                }
            }
        }
        Some(scores)
    }
}
