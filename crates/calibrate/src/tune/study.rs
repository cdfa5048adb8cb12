//! The study file: models to tune, and runs to tune them on.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use smpi_input::{Source, read_text, units};
use toml::Spanned;

use super::loss::{self, Loss};
use super::measured::{Measured, Observation};
use super::parameter::{Parameter, Scalar};
use super::search::Method;
use super::template::{self, Values};
use crate::Result;
use crate::jobs::{Job, split_words};

const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StudyFile {
    version: Spanned<u32>,
    #[serde(default)]
    variables: BTreeMap<String, Scalar>,
    #[serde(default)]
    search: SearchTable,
    #[serde(default)]
    loss: Loss,
    model: Vec<Spanned<ModelTable>>,
    run: Vec<Spanned<RunTable>>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct SearchTable {
    method: Method,
    seed: u64,
    trials: Option<NonZeroUsize>,
    time: Option<Spanned<Scalar>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ModelTable {
    name: String,
    platform: Option<PathBuf>,
    #[serde(default)]
    settings: BTreeMap<String, Spanned<Scalar>>,
    #[serde(default)]
    variables: BTreeMap<String, Scalar>,
    parameters: BTreeMap<String, Parameter>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RunTable {
    name: Option<String>,
    command: Spanned<String>,
    measured: Spanned<Measured>,
    #[serde(default)]
    held_out: bool,
}

pub(crate) struct Study {
    /// Where its paths start from, and its runs too.
    pub(crate) folder: PathBuf,
    pub(crate) method: Method,
    pub(crate) seed: u64,
    pub(crate) budget: Budget,
    pub(crate) loss: Loss,
    pub(crate) models: Vec<Model>,
    pub(crate) runs: Vec<Run>,
}

/// What one model's search may spend.
#[derive(Clone, Copy, PartialEq, Default)]
pub(crate) struct Budget {
    pub(crate) trials: Option<usize>,
    pub(crate) seconds: Option<f64>,
}

pub(crate) struct Model {
    pub(crate) name: String,
    pub(crate) parameters: BTreeMap<String, Parameter>,
    platform: Option<Source>,
    /// Each as a flag of `smpirun`.
    settings: Vec<String>,
    variables: Values,
}

#[derive(Clone)]
pub(crate) struct Run {
    pub(crate) name: String,
    pub(crate) held_out: bool,
    pub(crate) observations: Vec<Observation>,
    words: Vec<String>,
}

/// What reading the tables of a study needs.
struct Reader<'a> {
    source: &'a Source,
    folder: &'a Path,
    defaults: Values,
    given: &'a Values,
}

impl Study {
    /// The `given` variables override the file's.
    pub(crate) fn load(path: &Path, given: &Values) -> Result<Self> {
        let source = &read_text(path)?;
        let file: StudyFile = toml::from_str(source.text()).map_err(|error| {
            source.error_at(error.span().map_or(0, |span| span.start), error.message())
        })?;
        if *file.version.get_ref() != VERSION {
            let cause = format!("only version {VERSION} of this format is known");
            return Err(source.error_at(file.version.span().start, cause));
        }
        let folder = path.parent().filter(|folder| folder.is_dir()).unwrap_or(Path::new("."));
        let reader = Reader { source, folder, defaults: texts(&file.variables), given };
        let mut models = Vec::new();
        for table in file.model {
            models.push(reader.model(table, &file.run, &models)?);
        }
        let runs: Vec<_> =
            file.run.into_iter().map(|run| reader.run(run)).collect::<Result<_>>()?;
        if models.is_empty() || runs.iter().all(|run| run.held_out) {
            return Err(source.error("a study needs a model, and a run that is not held out"));
        }
        let mentioned = models.iter().filter_map(|model| model.platform.as_ref()).chain([source]);
        let names: Vec<_> = mentioned.flat_map(|file| template::names(file.text())).collect();
        if let Some(name) = given.keys().find(|name| !names.contains(&name.as_str())) {
            let cause = format!("--set gives \"{name}\" a value, but nothing has {{{{{name}}}}}");
            return Err(source.error(cause).suggesting(name, &names));
        }
        let SearchTable { method, seed, trials, time } = file.search;
        let seconds = time.map(|time| {
            units::time(&time.get_ref().text())
                .map_err(|error| source.locate(time.span().start, error))
        });
        let budget = Budget { trials: trials.map(usize::from), seconds: seconds.transpose()? };
        Ok(Self { folder: folder.into(), method, seed, budget, loss: file.loss, models, runs })
    }

    /// A run whose measurements cannot give the loss.
    pub(crate) fn unfit_run(&self) -> Option<&Run> {
        let constant =
            |seen: &Observation| seen.repeats.iter().all(|&value| value == seen.repeats[0]);
        let needs_spread = self.loss.error == loss::Error::ExplainedVariance;
        self.runs.iter().find(|run| needs_spread && run.observations.iter().any(constant))
    }
}

fn texts(scalars: &BTreeMap<String, Scalar>) -> Values {
    scalars.iter().map(|(name, value)| (name.clone(), value.text())).collect()
}

impl Reader<'_> {
    fn variables(&self, own: Values) -> Values {
        self.defaults.clone().into_iter().chain(own).chain(self.given.clone()).collect()
    }

    fn model(
        &self,
        table: Spanned<ModelTable>,
        runs: &[Spanned<RunTable>],
        earlier: &[Model],
    ) -> Result<Model> {
        let start = table.span().start;
        let refuse = |cause: String| Err(self.source.error_at(start, cause));
        let ModelTable { name, platform, settings, variables, mut parameters } = table.into_inner();
        let plain = |c: char| c.is_alphanumeric() || "-_".contains(c);
        if name.is_empty()
            || !name.chars().all(plain)
            || earlier.iter().any(|model| model.name == name)
        {
            return refuse(
                "a model needs a name of its own, of letters, digits, \"-\" and \"_\"".into(),
            );
        }
        parameters.retain(|name, _| !self.given.contains_key(name));
        let model = Model {
            platform: platform.map(|path| read_text(self.folder.join(path))).transpose()?,
            settings: (settings.iter())
                .map(|(key, value)| format!("--cfg={key}:{}", value.get_ref().text()))
                .collect(),
            variables: self.variables(texts(&variables)),
            name,
            parameters,
        };

        let in_study = |text, offset| (text, self.source, offset);
        let templates: Vec<_> = (settings.values())
            .map(|value| in_study(value.get_ref().text(), value.span().start))
            .chain(runs.iter().map(|run| {
                let command = &run.get_ref().command;
                in_study(command.get_ref().clone(), command.span().start)
            }))
            .chain(model.platform.iter().map(|source| (source.text().to_owned(), source, 0)))
            .collect();
        let known = model.values(&vec![0.0; model.parameters.len()]);
        for (text, source, offset) in &templates {
            template::check(text, &known, source, *offset)?;
        }
        let used: Vec<_> = templates.iter().flat_map(|(text, ..)| template::names(text)).collect();
        match model.parameters.keys().find(|name| !used.contains(&name.as_str())) {
            Some(name) => refuse(format!("no platform, setting or command has {{{{{name}}}}}")),
            None => Ok(model),
        }
    }

    fn run(&self, table: Spanned<RunTable>) -> Result<Run> {
        let RunTable { name, command, mut measured, held_out } = table.into_inner();
        let start = measured.span().start;
        if let Measured::File(selection) = measured.get_mut() {
            let variables = self.variables(Values::new());
            template::check(&selection.file, &variables, self.source, start)?;
            selection.file = template::fill(&selection.file, &variables, str::to_owned);
        }
        let observations = measured.get_ref().observations(self.folder)?;
        let sound = |seen: &Observation| {
            !seen.repeats.is_empty()
                && seen.repeats.iter().all(|&value| value.is_finite() && value > 0.0)
        };
        if observations.is_empty() || !observations.iter().all(sound) {
            return Err(self.source.error_at(start, "expected measured values, all above 0"));
        }
        let words = split_words(command.get_ref());
        let mut words = words.map_err(|error| self.source.locate(command.span().start, error))?;
        if words.first().is_some_and(|word| word == "smpirun") {
            words.remove(0);
        }
        Ok(Run { name: name.unwrap_or(command.into_inner()), held_out, observations, words })
    }
}

impl Model {
    /// The variables, and the parameters at a point of the unit cube.
    pub(crate) fn values(&self, point: &[f64]) -> Values {
        let parameters = self.parameters.iter().zip(point);
        let chosen = parameters.map(|((name, parameter), &at)| (name.clone(), parameter.at(at)));
        self.variables.clone().into_iter().chain(chosen).collect()
    }

    pub(crate) fn platform(&self, values: &Values) -> Option<String> {
        Some(template::fill(self.platform.as_ref()?.text(), values, template::escape_xml))
    }

    pub(crate) fn flags(&self, values: &Values) -> Vec<String> {
        self.settings.iter().map(|flag| template::fill(flag, values, str::to_owned)).collect()
    }

    pub(crate) fn job(&self, run: &Run, values: &Values) -> Job {
        let mut words = self.flags(values);
        words.extend(run.words.iter().map(|word| template::fill(word, values, str::to_owned)));
        let keys = run.observations.iter().filter_map(|seen| seen.key.clone()).collect();
        Job { words, platform: self.platform(values), keys }
    }
}
