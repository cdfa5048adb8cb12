//! What a study found, on the terminal and in files.

use std::path::Path;

use smpi_input::OutputFile;
use smpi_plot::{Axis, Chart, Series, Unit};

use super::loss::{Error, Loss, Pair};
use super::study::{Model, Run};
use super::template::Values;
use super::trials::{Predictions, Spent, pairs};
use crate::Result;
use crate::report::{Grid, counted, figure, percent, say};
use crate::stats::{largest, mean};

/// A model with the best parameters that its search found.
pub(crate) struct Tuned<'a> {
    pub(crate) model: &'a Model,
    pub(crate) values: Values,
    /// In a synthetic study, the values that made the measurements.
    pub(crate) truth: Option<Values>,
    pub(crate) runs: Vec<Run>,
    pub(crate) predictions: Predictions,
    pub(crate) spent: Spent,
}

impl Tuned<'_> {
    fn results(&self) -> impl Iterator<Item = (&Run, &Vec<f64>)> {
        self.runs.iter().zip(&self.predictions)
    }

    pub(crate) fn print(&self) {
        let Spent { trials, failed, seconds } = self.spent;
        let failed = if failed > 0 { format!(", of which {failed} failed") } else { String::new() };
        let (trials, time) = (counted(trials, "trial"), Unit::Seconds.format(seconds));
        say!("{}: {trials} in {time}{failed}\n", self.model.name);
        let columns = if self.truth.is_some() { 4 } else { 2 };
        let mut grid = Grid::new(1, &["Parameter", "Value", "Truth", "Distance"][..columns]);
        let mut distances = Vec::new();
        for (name, parameter) in &self.model.parameters {
            let value = &self.values[name];
            let mut row = vec![name.clone(), value.clone()];
            if let Some(truth) = &self.truth {
                let distance = parameter.distance(value, &truth[name]);
                distances.push(distance);
                row.extend([truth[name].clone(), percent(distance)]);
            }
            if parameter.levels().is_none()
                && [0.0, 1.0].iter().any(|&end| parameter.at(end) == *value)
            {
                row[0] += " (at the end of its range)";
            }
            grid.push(row);
        }
        say!("{grid}");
        if !distances.is_empty() {
            let [mean, worst] = [mean(&distances), largest(&distances)].map(percent);
            say!("Distance to the truth: mean {mean}, worst {worst}\n");
        }
        let flags = self.model.flags(&self.values);
        if !flags.is_empty() {
            let quoted = shlex::try_join(flags.iter().map(String::as_str));
            say!("Settings: {}\n", quoted.unwrap_or_else(|_| flags.join(" ")));
        }
    }

    pub(crate) fn save(&self, folder: &Path) -> Result<()> {
        let path = |ending| folder.join(format!("{}{ending}", self.model.name));
        if let Some(platform) = self.model.platform(&self.values) {
            OutputFile::save(path(".xml"), platform)?;
        }
        let mut parameters = Grid::new(1, ["parameter", "value"]);
        self.model.parameters.keys().for_each(|name| parameters.push([name, &self.values[name]]));
        parameters.save_csv(&path("-parameters.csv"))?;
        let mut grid = Grid::new(3, ["run", "set", "key", "measured", "simulated"]);
        for (run, values) in self.results() {
            for (seen, &value) in run.observations.iter().zip(values) {
                let labels = [&run.name, set_name(run.held_out), seen.key.as_deref().unwrap_or("")];
                let figures = [mean(&seen.repeats), value].map(figure);
                grid.push(labels.map(String::from).into_iter().chain(figures));
            }
        }
        grid.save_csv(&path("-predictions.csv"))?;
        OutputFile::save(path(".svg"), self.plot())
    }

    fn plot(&self) -> String {
        let axis = |label| Axis::log10(label, Unit::Plain);
        let mut chart = Chart::new(&self.model.name, axis("Measured"), axis("Simulated"));
        let mut diagonal = Vec::new();
        let results: Vec<_> = self.results().collect();
        for namesakes in results.chunk_by(|a, b| label(a.0) == label(b.0)) {
            let pairs = pairs(namesakes.iter().copied());
            let points: Vec<_> = pairs.iter().map(|&(y, x)| (mean(x), y)).collect();
            diagonal.extend(points.iter().map(|&(x, _)| (x, x)));
            chart.add(Series::dots(label(namesakes[0].0), points));
        }
        diagonal.sort_by(|a, b| a.0.total_cmp(&b.0));
        chart.add(Series::guide("equal", diagonal));
        smpi_plot::svg(&[chart])
    }
}

fn set_name(held_out: bool) -> &'static str {
    if held_out { "held out" } else { "training" }
}

fn label(run: &Run) -> String {
    format!("{}{}", run.name, if run.held_out { " (held out)" } else { "" })
}

fn relative_errors(pairs: &[Pair]) -> String {
    let errors: Vec<_> = pairs.iter().map(|&pair| Error::Relative.of(pair)).collect();
    format!("{} / {:>6}", percent(mean(&errors)), percent(largest(&errors)))
}

/// One column for each model.
pub(crate) fn comparison(models: &[Tuned], loss: Loss) -> Grid {
    let names = models.iter().map(|tuned| tuned.model.name.as_str());
    let mut grid = Grid::new(1, ["Relative error, mean / worst"].into_iter().chain(names));
    let runs = &models[0].runs;
    let mut row = |title: String, chosen: &[usize], cell: &dyn Fn(&[Pair]) -> String| {
        let cells = models.iter().map(|tuned| {
            cell(&pairs(chosen.iter().map(|&at| (&tuned.runs[at], &tuned.predictions[at]))))
        });
        grid.push([title].into_iter().chain(cells));
    };
    for held_out in [false, true] {
        let set: Vec<_> = (0..runs.len()).filter(|&at| runs[at].held_out == held_out).collect();
        if set.is_empty() {
            continue;
        }
        row(format!("All {} runs", set_name(held_out).replace(' ', "-")), &set, &relative_errors);
        for namesakes in set.chunk_by(|&a, &b| runs[a].name == runs[b].name) {
            row(format!("  {}", runs[namesakes[0]].name), namesakes, &relative_errors);
        }
        let title = format!("  Loss: {}", loss.describe());
        row(title, &set, &|pairs| loss.format(loss.score(pairs).loss));
    }
    grid
}
