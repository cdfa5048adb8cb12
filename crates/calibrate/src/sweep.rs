//! `smpi sweep`: one program over numbers of ranks, platforms and settings.

use std::path::{Path, PathBuf};

use smpi_input::{InputError, OutputFile};
use smpi_plot::{Axis, Chart, Series, Unit};
use smpi_setup::Settings;

use crate::Result;
use crate::jobs::{Finished, Job, Progress, RunOptions, Runner};
use crate::report::{Grid, counted, figure, percent, say};

const MOST_RUNS: usize = 100_000;

/// Run a program over numbers of ranks, platforms and settings, and show how it scales
#[derive(clap::Args)]
pub struct Sweep {
    /// Numbers of ranks, such as 1,2,3 or 4..256, which doubles from 4 up to 256
    #[arg(short, long, value_name = "LIST", required = true, value_delimiter = ',', value_parser = doublings)]
    np: Vec<Counts>,
    /// Platforms to compare [default: the built-in one]
    #[arg(short, long, value_name = "LIST", value_delimiter = ',')]
    platform: Vec<String>,
    /// A setting and the values to compare; may be repeated
    #[arg(long, value_name = "KEY:VALUE,…", value_parser = Dimension::setting)]
    cfg: Vec<Dimension>,
    /// The work grows with the ranks, so that a constant time is ideal
    #[arg(long)]
    weak: bool,
    /// The folder for results.csv, scaling.svg and the record that lets a sweep resume
    #[arg(short, long, value_name = "FOLDER", default_value = "sweep")]
    output: PathBuf,
    /// The program and its arguments, in which {np} is the number of ranks. After "--", flags for
    /// smpirun may come first
    #[arg(value_name = "PROGRAM", required = true, trailing_var_arg = true)]
    command: Vec<String>,
    #[command(flatten)]
    running: RunOptions,
}

#[derive(Clone)]
struct Counts(Vec<u32>);

fn doublings(text: &str) -> Result<Counts, &'static str> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match (first.trim().parse::<u32>(), last.trim().parse()) {
        (Ok(first), Ok(last)) if (1..=last).contains(&first) => {
            let doubled = std::iter::successors(Some(first), |count| count.checked_mul(2));
            Ok(Counts(doubled.take_while(|&count| count <= last).collect()))
        }
        _ => Err("expected a positive number, or a rising range such as 4..256"),
    }
}

/// Something other than the number of ranks that varies from run to run.
#[derive(Clone)]
struct Dimension {
    name: String,
    values: Vec<String>,
}

impl Dimension {
    const PLATFORM: &str = "platform";

    fn setting(text: &str) -> Result<Self, String> {
        let (name, values) = text.split_once(':').ok_or("expected KEY:VALUE,VALUE…")?;
        for value in values.split(',') {
            Settings::default().set(name, value).map_err(|error| error.to_string())?;
        }
        Ok(Self { name: name.into(), values: values.split(',').map(String::from).collect() })
    }

    fn flags(&self, value: &str) -> Vec<String> {
        match &*self.name {
            Self::PLATFORM => vec!["-platform".into(), value.into()],
            key => vec![format!("--cfg={key}:{value}")],
        }
    }
}

/// The runs that have one value in each dimension.
struct Curve<'a> {
    values: Vec<&'a str>,
    /// By number of ranks; nothing where the run failed.
    points: Vec<(u32, Option<Scaling>)>,
}

#[derive(Clone, Copy)]
struct Scaling {
    time: f64,
    speed_up: f64,
    efficiency: f64,
}

impl Sweep {
    pub fn run(&self) -> Result<()> {
        let mut counts: Vec<_> = self.np.iter().flat_map(|counts| counts.0.clone()).collect();
        counts.sort_unstable();
        counts.dedup();
        let platforms =
            Dimension { name: Dimension::PLATFORM.into(), values: self.platform.clone() };
        let mut dimensions = [&[platforms], &self.cfg[..]].concat();
        dimensions.retain(|dimension| !dimension.values.is_empty());
        let combinations = combinations(&dimensions, counts.len())?;
        let jobs: Vec<_> = (combinations.iter())
            .flat_map(|values| counts.iter().map(|&count| self.job(&dimensions, values, count)))
            .collect();

        let mut runner = Runner::new(&self.running, Path::new("."), &self.output)?;
        let mut progress = Progress::new();
        let results =
            runner.run(&jobs, |done| progress.show(&format!("{done} of {} runs", jobs.len())))?;
        drop(progress);
        if results.iter().all(Finished::is_err) {
            return explain_failures(&jobs, &results);
        }
        let curves: Vec<_> = (combinations.into_iter().zip(results.chunks(counts.len())))
            .map(|(values, results)| Curve { values, points: self.scale(&counts, results) })
            .collect();
        self.report(&dimensions, &curves, &counts)?;
        let (all, folder) = (counted(jobs.len(), "run"), self.output.display());
        let remembered = jobs.len() - runner.started;
        say!("{all}, {remembered} of them remembered. See {folder}/results.csv and scaling.svg.");
        explain_failures(&jobs, &results)
    }

    fn job(&self, dimensions: &[Dimension], values: &[&str], count: u32) -> Job {
        let count = count.to_string();
        let mut words = vec!["-np".to_owned(), count.clone()];
        words.extend(dimensions.iter().zip(values).flat_map(|(axis, value)| axis.flags(value)));
        words.extend(self.command.iter().map(|word| word.replace("{np}", &count)));
        Job { words, ..Job::default() }
    }

    /// Compares each run with the one on the fewest ranks.
    fn scale(&self, counts: &[u32], results: &[Finished]) -> Vec<(u32, Option<Scaling>)> {
        let mut base = None;
        let point = |(&count, result): (&u32, &Finished)| {
            let scaling = result.as_ref().ok().map(|outcome| {
                let time = outcome.simulated_time;
                let (base_count, base_time) = *base.get_or_insert((count, time));
                let growth = f64::from(count) / f64::from(base_count);
                let faster = if time == base_time { 1.0 } else { base_time / time };
                let speed_up = if self.weak { faster * growth } else { faster };
                Scaling { time, speed_up, efficiency: speed_up / growth }
            });
            (count, scaling)
        };
        counts.iter().zip(results).map(point).collect()
    }

    fn report(&self, dimensions: &[Dimension], curves: &[Curve], counts: &[u32]) -> Result<()> {
        let grid = |titles: [&str; 4], failed: &str, cells: fn(Scaling) -> [String; 3]| {
            let names = dimensions.iter().map(|dimension| dimension.name.as_str());
            let mut grid = Grid::new(dimensions.len(), names.chain(titles));
            for curve in curves {
                for (count, scaling) in &curve.points {
                    let figures = scaling.map_or([failed, "", ""].map(String::from), cells);
                    let labels = curve.values.iter().map(|&value| value.to_owned());
                    grid.push(labels.chain([count.to_string()]).chain(figures));
                }
            }
            grid
        };
        let table = grid(["Ranks", "Time", "Speed-up", "Efficiency"], "failed", |run| {
            [
                Unit::Seconds.format(run.time),
                format!("{:.2}", run.speed_up),
                percent(run.efficiency),
            ]
        });
        say!("{table}");
        let csv = grid(["ranks", "seconds", "speed_up", "efficiency"], "", |run| {
            [run.time, run.speed_up, run.efficiency].map(figure)
        });
        csv.save_csv(&self.output.join("results.csv"))?;
        OutputFile::save(self.output.join("scaling.svg"), self.plot(dimensions, curves, counts))
    }

    fn plot(&self, dimensions: &[Dimension], curves: &[Curve], counts: &[u32]) -> String {
        let chart = |title, y, pick: fn(Scaling) -> f64| {
            let mut chart = Chart::new(title, Axis::log2("Ranks", Unit::Plain), y);
            for Curve { values, points } in curves {
                let varied = values.iter().zip(dimensions).filter(|(_, all)| all.values.len() > 1);
                let varied: Vec<_> = varied.map(|(&value, _)| value).collect();
                let name =
                    if varied.is_empty() { self.command.join(" ") } else { varied.join(", ") };
                let points =
                    points.iter().filter_map(|&(count, run)| Some((count.into(), pick(run?))));
                chart.add(Series::marked(name, points));
            }
            chart
        };
        let time = chart("Time", Axis::log10("Simulated time", Unit::Seconds), |run| run.time);
        let mut speed_up =
            chart("Speed-up", Axis::log2("Speed-up", Unit::Plain), |run| run.speed_up);
        let ideal = |&count: &u32| (count.into(), f64::from(count) / f64::from(counts[0]));
        speed_up.add(Series::guide("ideal", counts.iter().map(ideal)));
        let share = Axis::linear("Share of the ideal speed-up", Unit::Percent);
        smpi_plot::svg(&[time, speed_up, chart("Efficiency", share, |run| run.efficiency)])
    }
}

fn combinations(dimensions: &[Dimension], runs_of_each: usize) -> Result<Vec<Vec<&str>>> {
    let mut all = vec![Vec::new()];
    for Dimension { values, .. } in dimensions {
        if all.len() * values.len() * runs_of_each > MOST_RUNS {
            return Err(InputError::new(format!("a sweep is limited to {MOST_RUNS} runs")));
        }
        all = (all.iter())
            .flat_map(|start| {
                values.iter().map(move |value| [start, &[value.as_str()][..]].concat())
            })
            .collect();
    }
    Ok(all)
}

fn explain_failures(jobs: &[Job], results: &[Finished]) -> Result<()> {
    let mut failures =
        jobs.iter().zip(results).filter_map(|(job, result)| Some((job, result.as_ref().err()?)));
    let Some((job, cause)) = failures.next() else { return Ok(()) };
    let (failed, command) = (counted(1 + failures.count(), "run"), job.words.join(" "));
    Err(InputError::new(format!("{failed} failed; the first was \"smpirun {command}\": {cause}")))
}
