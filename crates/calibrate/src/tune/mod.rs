//! `smpi tune`: any parameters, against any measured runs.

mod loss;
mod measured;
mod parameter;
mod search;
mod study;
mod summary;
mod template;
mod trials;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use smpi_input::{InputError, units};

use crate::jobs::{RunOptions, Runner};
use crate::report::{counted, say};
use crate::stats::mean;
use crate::{Result, split_pair};
use search::{Method, Space};
use study::{Budget, Model, Run, Study};
use summary::Tuned;
use template::Values;
use trials::{Trials, predict};

const DEFAULT_TRIALS: usize = 200;

/// Search for the parameters with which simulated runs match measured ones
#[derive(clap::Args)]
pub struct Tune {
    /// The models, their parameters' ranges, and the measured runs
    #[arg(value_name = "STUDY.toml")]
    study: PathBuf,
    /// Give a variable its value, or fix a parameter; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = |text: &str| split_pair(text, '='))]
    set: Vec<(String, String)>,
    /// Tune only this model; may be repeated
    #[arg(long, value_name = "NAME")]
    model: Vec<String>,
    /// Leave the held-out runs unseen, while you are still choosing a model
    #[arg(long)]
    training_only: bool,
    /// Replace the measurements by a simulation with known parameters, and try to find those again
    #[arg(long)]
    synthetic: bool,
    /// The folder for the results, and for the record that lets a study resume [default: STUDY-tuned]
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    running: RunOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "In place of the study's own")]
struct Overrides {
    /// How to search
    #[arg(long)]
    method: Option<Method>,
    /// What the search's random choices start from
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How many sets of parameters to try for each model
    #[arg(long, value_name = "N")]
    trials: Option<NonZeroUsize>,
    /// How long to search for each model, such as 90s or 10m
    #[arg(long, value_parser = units::time)]
    time: Option<f64>,
    /// The error of one value
    #[arg(long)]
    error: Option<loss::Error>,
    /// How errors make a loss
    #[arg(long)]
    combine: Option<loss::Combine>,
}

impl Overrides {
    fn apply(&self, study: &mut Study) {
        study.method = self.method.unwrap_or(study.method);
        study.seed = self.seed.unwrap_or(study.seed);
        study.loss.error = self.error.unwrap_or(study.loss.error);
        study.loss.combine = self.combine.unwrap_or(study.loss.combine);
        let given = Budget { trials: self.trials.map(usize::from), seconds: self.time };
        let stated = [given, study.budget].into_iter().find(|&budget| budget != Budget::default());
        study.budget = stated.unwrap_or(Budget { trials: Some(DEFAULT_TRIALS), seconds: None });
    }
}

impl Tune {
    pub fn run(&self) -> Result<()> {
        let study = self.load()?;
        let stem = self.study.file_stem().unwrap_or_default().display();
        let ending = if self.synthetic { "synthetic" } else { "tuned" };
        let output = self.output.clone().unwrap_or_else(|| format!("{stem}-{ending}").into());
        let mut runner = Runner::new(&self.running, &study.folder, &output)?;
        let mut all = Vec::new();
        for model in &study.models {
            let tuned = self.tune(&mut runner, &study, model)?;
            tuned.print();
            tuned.save(&output)?;
            all.push(tuned);
        }
        say!("{}", summary::comparison(&all, study.loss));
        let started = counted(runner.started, "new run");
        say!("Started {started}. The results are in {}.", output.display());
        Ok(())
    }

    fn load(&self) -> Result<Study> {
        let mut study = Study::load(&self.study, &self.set.iter().cloned().collect())?;
        self.overrides.apply(&mut study);
        let refuse = |cause| InputError::new(cause).in_file(&self.study);
        let names = || study.models.iter().map(|model| &model.name);
        if let Some(unknown) = self.model.iter().find(|&name| !names().any(|known| known == name)) {
            return Err(
                refuse(format!("there is no model \"{unknown}\"")).suggesting(unknown, names())
            );
        }
        study.models.retain(|model| self.model.is_empty() || self.model.contains(&model.name));
        study.runs.retain(|run| !(self.training_only && run.held_out));
        match study.unfit_run() {
            Some(Run { name, .. }) => Err(refuse(format!(
                "explained variance needs repeated measurements that differ, which \"{name}\" lacks"
            ))),
            None => Ok(study),
        }
    }

    fn tune<'a>(&self, runner: &mut Runner, study: &Study, model: &'a Model) -> Result<Tuned<'a>> {
        let levels = model.parameters.values().map(|parameter| parameter.levels()).collect();
        let space = Space { levels, trials: study.budget.trials };
        let mut runs = study.runs.clone();
        let truth = self.synthetic.then(|| truth(model, study.seed));
        if let Some(truth) = &truth {
            let simulated = predict(runner, model, &runs, truth)?;
            recentre(&mut runs, &simulated.concat());
        }
        let mut trials = Trials::new(runner, model, &runs, study.loss, study.budget);
        study.method.search(&mut trials, &space, study.seed);
        let (best, spent) = trials.finish()?;
        let values = model.values(&best);
        let predictions = predict(runner, model, &runs, &values)?;
        Ok(Tuned { model, values, truth, runs, predictions, spent })
    }
}

/// Each parameter's stated truth, or else a random one away from the ends of its range.
fn truth(model: &Model, seed: u64) -> Values {
    // Not the search's own numbers, or its first guess would be right.
    let mut random = fastrand::Rng::with_seed(!seed);
    let point: Vec<_> = model.parameters.iter().map(|_| 0.1 + 0.8 * random.f64()).collect();
    let stated = (model.parameters.iter())
        .filter_map(|(name, parameter)| Some((name.clone(), parameter.truth.clone()?)));
    model.values(&point).into_iter().chain(stated).collect()
}

/// Moves each observation's mean to a simulated value. Its repeats keep their relative spread.
fn recentre(runs: &mut [Run], simulated: &[f64]) {
    for (seen, value) in runs.iter_mut().flat_map(|run| &mut run.observations).zip(simulated) {
        let scale = value / mean(&seen.repeats);
        seen.repeats.iter_mut().for_each(|repeat| *repeat *= scale);
    }
}
