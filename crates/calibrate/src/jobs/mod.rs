//! Many runs of `smpirun` side by side, here or through a launcher, and never the same one twice.

mod children;
mod journal;
mod progress;

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::Instant;
use std::{env, fs, thread};

use serde::{Deserialize, Serialize};
use smpi_input::{InputError, OutputFile};

use crate::Result;
use journal::Journal;
pub(crate) use progress::Progress;

/// The lines of its log that explain a failed run.
const LOG_TAIL: usize = 40;

/// What we ask every run to log, and which explains nothing.
const TIMING_LINES: [&str; 3] = ["Simulated time:", "The simulation took", "actual computation"];

#[derive(clap::Args)]
#[command(next_help_heading = "Running")]
pub(crate) struct RunOptions {
    /// How many runs go at once [default: this machine's cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// A command to put before each smpirun, such as "srun -n1"
    #[arg(long, value_name = "COMMAND")]
    launcher: Option<String>,
    /// Forget the runs that the output folder remembers
    #[arg(long)]
    fresh: bool,
}

#[derive(Default, Hash)]
pub(crate) struct Job {
    /// What follows `smpirun`.
    pub(crate) words: Vec<String>,
    /// The text of a platform to run on.
    pub(crate) platform: Option<String>,
    /// The values to pick from the program's output, which has a line `KEY NUMBER` for each.
    pub(crate) keys: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub(crate) simulated_time: f64,
    /// One for each of the job's keys.
    pub(crate) values: Vec<f64>,
    pub(crate) wall_time: f64,
}

/// What a run gave, or why it failed.
pub(crate) type Finished = Result<Outcome, String>;

pub(crate) struct Runner {
    launch: Launch,
    journal: Journal,
    pub(crate) workers: usize,
    /// How many runs were started, and not found in the journal.
    pub(crate) started: usize,
}

struct Launch {
    /// The launcher's words, then `smpirun`.
    prefix: Vec<PathBuf>,
    directory: PathBuf,
    output: PathBuf,
}

impl Runner {
    /// Runs start in `directory`, and are remembered in the folder `output`.
    pub(crate) fn new(options: &RunOptions, directory: &Path, output: &Path) -> Result<Self> {
        let launcher = split_words(options.launcher.as_deref().unwrap_or_default())?;
        let prefix = launcher.into_iter().map(PathBuf::from).chain([smpirun()]).collect();
        let output = fs::create_dir_all(output)
            .and_then(|()| fs::canonicalize(output))
            .map_err(|error| InputError::io("write", output, &error))?;
        let workers = options.jobs.or(thread::available_parallelism().ok());
        Ok(Self {
            journal: Journal::open(&output.join("runs.jsonl"), options.fresh)?,
            launch: Launch { prefix, directory: directory.to_owned(), output },
            workers: workers.map_or(1, usize::from),
            started: 0,
        })
    }

    /// The results in the order of `jobs`. `report` hears how many are done.
    pub(crate) fn run(
        &mut self,
        jobs: &[Job],
        mut report: impl FnMut(usize),
    ) -> Result<Vec<Finished>> {
        let names: Vec<_> = jobs.iter().map(|job| self.launch.name(job)).collect();
        let mut results = HashMap::new();
        let mut queue = Vec::new();
        for (name, job) in names.iter().zip(jobs) {
            let known = self.journal.get(name).cloned().ok_or_else(String::new);
            let unknown = known.is_err();
            if results.insert(name, known).is_none() && unknown {
                queue.push((name, job));
            }
        }
        self.started += queue.len();
        let next = AtomicUsize::new(0);
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for sender in std::iter::repeat_n(sender, self.workers.min(queue.len())) {
                let (launch, queue, next) = (&self.launch, &queue, &next);
                scope.spawn(move || {
                    while let Some(&(name, job)) = queue.get(next.fetch_add(1, Ordering::Relaxed))
                        && sender.send((name, launch.run(name, job))).is_ok()
                    {}
                });
            }
            for (done, (name, finished)) in (jobs.len() - queue.len() + 1..).zip(receiver) {
                let finished = finished?;
                if let Ok(outcome) = &finished {
                    self.journal.add(name, outcome)?;
                }
                results.insert(name, finished);
                report(done);
            }
            Ok(())
        })?;
        Ok(names.iter().map(|name| results[name].clone()).collect())
    }
}

impl Launch {
    /// Changes with the job, the simulator, and each file that the job names.
    fn name(&self, job: &Job) -> String {
        let mut hasher = DefaultHasher::new();
        job.hash(&mut hasher);
        let named = job.words.iter().map(|word| self.directory.join(word));
        let files = named.chain(self.prefix.last().cloned()).flat_map(fs::metadata);
        for file in files.filter(fs::Metadata::is_file) {
            (file.len(), file.modified().ok()).hash(&mut hasher);
        }
        format!("{:016x}", hasher.finish())
    }

    /// Fails only if nothing could be started.
    fn run(&self, name: &str, job: &Job) -> Result<Finished> {
        let mut command = Command::new(&self.prefix[0]);
        command.args(&self.prefix[1..]).arg("--cfg=smpi/display-timing:yes");
        // Not a temporary folder: a launcher's nodes must see the file.
        let platform = self.output.join(format!("trial-{name}.xml"));
        if let Some(text) = &job.platform {
            OutputFile::save(&platform, text.as_str())?;
            command.arg("-platform").arg(&platform);
        }
        let stdout = if job.keys.is_empty() { Stdio::null() } else { Stdio::piped() };
        command.args(&job.words).current_dir(&self.directory).stdin(Stdio::null()).stdout(stdout);
        let start = Instant::now();
        let output = children::output(command.stderr(Stdio::piped()));
        fs::remove_file(platform).ok();
        let output = output.map_err(|error| InputError::io("run", &self.prefix[0], &error))?;
        Ok(Outcome::read(&output, &job.keys, start.elapsed().as_secs_f64()))
    }
}

impl Outcome {
    fn read(output: &Output, keys: &[String], wall_time: f64) -> Finished {
        let log = String::from_utf8_lossy(&output.stderr);
        if !output.status.success() {
            let is_timing = |line: &str| TIMING_LINES.iter().any(|part| line.contains(part));
            let lines: Vec<_> =
                log.lines().filter(|line| !line.is_empty() && !is_timing(line)).collect();
            let tail = lines[lines.len().saturating_sub(LOG_TAIL)..].join("\n  ");
            return Err(format!("{}\n  {tail}", output.status).trim_end().to_owned());
        }
        let printed = String::from_utf8_lossy(&output.stdout);
        let value = |key: &String| {
            let value = printed.lines().rev().find_map(|line| number_after(line.trim(), key));
            value.ok_or_else(|| format!("the program printed no line \"{key} NUMBER\""))
        };
        let simulated_time = (log.rsplit_once("Simulated time"))
            .and_then(|(_, rest)| number_after(rest, ""))
            .ok_or("the log lacks the simulated time: leave its level and its destination alone")?;
        let values = keys.iter().map(value).collect::<Result<_, _>>()?;
        Ok(Self { simulated_time, values, wall_time })
    }
}

/// Reads `KEY 1.5`, `KEY: 1.5 s`, `KEY = 1.5` or `KEY,1.5`.
fn number_after(line: &str, key: &str) -> Option<f64> {
    let separator = |c: char| c.is_whitespace() || ":=,".contains(c);
    let rest = line.strip_prefix(key)?.strip_prefix(separator)?;
    let word = rest.split(separator).find(|word| !word.is_empty())?;
    word.parse().ok().filter(|number: &f64| number.is_finite())
}

/// Ours, which is installed beside this program.
fn smpirun() -> PathBuf {
    let sibling = env::current_exe().map(|program| program.with_file_name("smpirun"));
    sibling.ok().filter(|path| path.is_file()).unwrap_or_else(|| "smpirun".into())
}

/// Splits as a shell would, and expands nothing.
pub(crate) fn split_words(text: &str) -> Result<Vec<String>> {
    shlex::split(text).ok_or_else(|| InputError::new(format!("a quote is left open in: {text}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_must_be_a_whole_word() {
        assert_eq!(number_after("1024 3.5e2", "1024"), Some(350.0));
        assert_eq!(number_after("time = 2 s", "time"), Some(2.0));
        assert_eq!(number_after("10240 7", "1024"), None);
        assert_eq!(number_after("time nan", "time"), None);
    }
}
