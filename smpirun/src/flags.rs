//! The one table of flags, and the help that it gives.

use smpi_input::{InputError, units};
use smpi_setup::{Job, MAX_RANKS};

use crate::mpiexec;
use crate::options::Options;
use crate::wrapper::Wrapper;
use Effect::{Answer, Pair, Switch, Value};

pub(crate) const USAGE: &str = "\
Usage: smpirun [FLAGS] PROGRAM [ARGUMENTS]

  smpirun -np 8 pi.c                                     compile and run on the built-in cluster
  smpirun -np 64 -platform cluster.xml ./app input.dat   run on a cluster of your own
  smpirun -np 64 -bandwidth 10Gbps -latency 5us ./app    try another network

smpirun --help lists the flags.";

pub(crate) struct Flag {
    /// One dash or two may come before each.
    names: &'static [&'static str],
    pub(crate) effect: Effect,
    /// Empty for flags that the help leaves out.
    help: &'static str,
}

#[derive(Clone, Copy)]
pub(crate) enum Effect {
    Switch(fn(&mut Options)),
    /// The value's placeholder in the help, and what to do with the value.
    Value(&'static str, fn(&mut Options, &str) -> Result<(), String>),
    /// Takes a name and a value.
    Pair(fn(&mut Options, &str, &str) -> Result<(), String>),
    Answer(fn() -> String),
}

const fn flag(names: &'static [&'static str], effect: Effect, help: &'static str) -> Flag {
    Flag { names, effect, help }
}

/// The effect of storing what `$read` makes of the value in an optional field of [`Options`].
macro_rules! store {
    ($placeholder:literal, $($field:ident).+, $read:expr) => {
        Value($placeholder, |options, text| {
            $read(text).map(|value| options.$($field).+ = Some(value))
        })
    };
}

#[rustfmt::skip]
const SECTIONS: &[(&str, &[Flag])] = &[
    ("Cluster", &[
        flag(&["-np", "-n"], Value("N", ranks), "Number of ranks (default: one for each slot)"),
        flag(&["-platform"], store!("FILE", launch.platform, path),
            "A platform in SimGrid's XML, or the name of a built-in cluster"),
        flag(&["-hostfile", "-machinefile", "-f"], store!("FILE", launch.hostfile, path),
            "The slots that ranks take in turn, as lines HOST or HOST:COUNT"),
        flag(&["-ppn", "-npernode", "-N"], store!("N", launch.ranks_per_host, ranks_per_host),
            "Put N ranks on each host in turn"),
        flag(&["-bandwidth"], store!("RATE", launch.bandwidth, bandwidth),
            "Of the built-in cluster's links, such as 10Gbps"),
        flag(&["-latency"], store!("TIME", launch.latency, time), "Likewise, such as 5us"),
        flag(&["-map"], Switch(|options| options.launch.map = true), "Log the host of each rank"),
    ]),
    ("Reports", &[
        flag(&["--report"], store!("FILE", launch.report, path),
            "Write a page that shows where the time went, such as run.html"),
        flag(&["--summary"], store!("FILE", launch.summary, path), "Write its figures as JSON"),
    ]),
    ("Traces", &[
        flag(&["-trace"], Switch(|options| trace(options, "Paje", "smpi_simgrid.trace")),
            "Write a Paje trace, for ViTE or pj_dump"),
        flag(&["-trace-ti"], Switch(trace_time_independent), "Record a trace that can be replayed"),
        flag(&["-trace-file"], Value("FILE", trace_file), "Where the trace goes"),
        flag(&["-trace-grouped"], Switch(|it| refine(it, "-trace-grouped", "smpi/group", "yes")),
            "Paje: put each rank inside its host"),
        flag(&["-trace-resource"], Switch(|it| refine(it, "-trace-resource", "uncategorized", "yes")),
            "Paje: add the loads of hosts and links"),
        flag(&["-trace-comment"], Value("TEXT", trace_comment),
            "Paje: a comment (also -trace-comment-file FILE)"),
        flag(&["-trace-comment-file"], Value("FILE", trace_comment_file), ""),
        flag(&["--perfetto"], store!("FILE", launch.perfetto, path),
            "Write a trace for ui.perfetto.dev"),
        flag(&["-replay"], Value("TRACE", replay), "Replay a trace, in place of a program"),
        flag(&["-job"], Value("JOB", job),
            "Replay it beside others: TRACE[,hostfile=FILE][,start=TIME]"),
        flag(&["-launched"], Switch(|options| options.is_launched = true), ""),
    ]),
    ("Checking", &[
        flag(&["--check"], Switch(|options| options.check.is_on = true),
            "Look for mistakes in every order that messages can take"),
        flag(&["--check-time"], store!("TIME", check.seconds, time), "Stop the search then (default: 10s)"),
        flag(&["--check-runs"], store!("N", check.runs, runs), "Stop it after so many runs"),
        flag(&["--check-replay"], store!("RUN", check.replay, str::parse), "Make one of its runs again"),
    ]),
    ("Debugging", &[
        flag(&["-gdb"], Switch(|options| options.wrapper = Some(Wrapper::Gdb)),
            "Run under gdb (also -lldb, and -vgdb for valgrind's server)"),
        flag(&["-lldb"], Switch(|options| wrap(options, "lldb --")), ""),
        flag(&["-vgdb"], Switch(|options| wrap(options, "valgrind --vgdb=yes --vgdb-error=0")), ""),
        flag(&["-wrapper"], Value("COMMAND", wrapper), "Run under a command, such as \"perf record\""),
        flag(&["-analyze"], Switch(analyze), "Report what costs the most real time and memory"),
    ]),
    ("Settings and help", &[
        flag(&["--cfg"], Value("NAME:VALUE", configure), "Change a setting of the models"),
        flag(&["--log"], Value("RULE", log), "Tune the log, such as root.threshold:warning"),
        flag(&["-quiet"], Switch(|options| options.launch.quiet = true),
            "Leave out the closing line"),
        flag(&["--help-cfg"], Answer(smpi_setup::settings_help),
            "List the settings, with their units and defaults"),
        flag(&["--help-coll"], Answer(smpi_mpi::collective::help),
            "List the algorithms of the collectives"),
        flag(&["--help", "-h"], Answer(help), "Print this"),
        flag(&["--version", "-v", "-git-version"], Answer(|| smpicc::VERSION.to_owned()),
            "Print the version"),
        // SimGrid and Open MPI need these; here they have nothing to change.
        flag(&["-keep-temps", "-foreground", "-no-privatize", "-oversubscribe"], Switch(|_| ()), ""),
        flag(&["-tmpdir"], Value("FOLDER", |_, _| Ok(())), ""),
    ]),
    ("From other launchers", &[
        flag(&["-host", "-hosts", "-H"], Value("A,B:4", mpiexec::hosts), "The slots, without a hostfile"),
        flag(&["-map-by"], Value("POLICY", mpiexec::map_by), "slot, node or ppr:N:node"),
        flag(&["-wdir", "-wd"], Value("FOLDER", mpiexec::working_folder), "Start the ranks there"),
        flag(&["-x"], Value("NAME=VALUE", mpiexec::export), "Set a variable (also -env NAME VALUE)"),
        flag(&["-env", "-genv"], Pair(mpiexec::set_variable), ""),
        flag(&["-allow-run-as-root", "-use-hwthread-cpus", "-envall", "-genvall"], Switch(|_| ()), ""),
        flag(&["-bind-to"], Value("POLICY", |_, _| Ok(())), ""),
        flag(&["-mca"], Pair(|_, _, _| Ok(())), ""),
    ]),
];

fn all() -> impl Iterator<Item = &'static Flag> {
    SECTIONS.iter().flat_map(|(_, flags)| *flags)
}

pub(crate) fn find(word: &str) -> Result<&'static Flag, InputError> {
    let is_word = |name: &&str| name.trim_start_matches('-') == word.trim_start_matches('-');
    all().find(|flag| flag.names.iter().any(is_word)).ok_or_else(|| {
        InputError::new(format!("unknown flag '{word}'"))
            .with_hint("smpirun --help lists the flags; a program's own go after its name")
            .suggesting(word, all().flat_map(|flag| flag.names))
    })
}

fn help() -> String {
    let (usage, _) = USAGE.rsplit_once('\n').unwrap_or_default();
    let mut text = format!("Runs an MPI program on a simulated cluster.\n\n{usage}");
    for (title, flags) in SECTIONS {
        text += &format!("\n{title}\n");
        for Flag { names, effect, help } in flags.iter().filter(|flag| !flag.help.is_empty()) {
            let synopsis = match (names[0], effect) {
                (name @ ("--cfg" | "--log"), Value(value, _)) => format!("{name}={value}"),
                (name, Value(value, _)) => format!("{name} {value}"),
                (name, _) => name.to_owned(),
            };
            text += &format!("  {synopsis:<21}{help}\n");
        }
    }
    text
}

fn ranks(options: &mut Options, text: &str) -> Result<(), String> {
    let ranks = text.parse().ok().filter(|&ranks| ranks <= MAX_RANKS);
    let ranks = ranks.ok_or_else(|| format!("expected a whole number up to {MAX_RANKS}"))?;
    options.launch.ranks = (ranks > 0).then_some(ranks);
    Ok(())
}

pub(crate) fn ranks_per_host(text: &str) -> Result<usize, String> {
    let ranks = text.parse().ok().filter(|ranks| (1..=MAX_RANKS).contains(ranks));
    ranks.ok_or_else(|| format!("expected a whole number from 1 to {MAX_RANKS}"))
}

fn runs(text: &str) -> Result<usize, String> {
    text.parse()
        .ok()
        .filter(|&runs| runs > 0)
        .ok_or_else(|| "expected a whole number above 0".to_owned())
}

fn path(text: &str) -> Result<std::path::PathBuf, String> {
    if text.is_empty() { Err("expected a file's name".to_owned()) } else { Ok(text.into()) }
}

fn bandwidth(text: &str) -> Result<f64, String> {
    let rate = units::bandwidth(text).map_err(|error| error.to_string())?;
    if rate > 0.0 { Ok(rate) } else { Err("expected a bandwidth above 0".to_owned()) }
}

fn time(text: &str) -> Result<f64, String> {
    units::time(text).map_err(|error| error.to_string())
}

fn trace(options: &mut Options, format: &str, default_file: &str) {
    let launch = &mut options.launch;
    // The default goes first, so that any name that the user gives wins.
    launch.settings.insert(0, ("tracing/filename".to_owned(), default_file.to_owned()));
    launch.set("tracing", "yes");
    launch.set("tracing/smpi/format", format);
}

fn trace_time_independent(options: &mut Options) {
    trace(options, "TI", "smpi_simgrid.txt");
    options.launch.set("tracing/smpi/computing", "yes");
}

/// Sets `tracing/KEY` for a flag that needs a trace.
fn refine(options: &mut Options, flag: &'static str, key: &str, value: &str) {
    options.needs_trace = Some(flag);
    options.launch.set(&format!("tracing/{key}"), value);
}

fn trace_file(options: &mut Options, name: &str) -> Result<(), String> {
    path(name).map(|_| refine(options, "-trace-file", "filename", name))
}

fn trace_comment(options: &mut Options, text: &str) -> Result<(), String> {
    refine(options, "-trace-comment", "comment", text);
    Ok(())
}

fn trace_comment_file(options: &mut Options, name: &str) -> Result<(), String> {
    path(name).map(|_| refine(options, "-trace-comment-file", "comment-file", name))
}

fn replay(options: &mut Options, trace: &str) -> Result<(), String> {
    options.launch.replay.push(Job { trace: path(trace)?, ..Job::default() });
    Ok(())
}

fn job(options: &mut Options, text: &str) -> Result<(), String> {
    let mut parts = text.split(',');
    let mut job = Job { trace: path(parts.next().unwrap_or_default())?, ..Job::default() };
    for part in parts {
        match part.split_once('=') {
            Some(("hostfile", name)) => job.hostfile = Some(path(name)?),
            Some(("start", date)) => job.start = time(date)?,
            _ => return Err(format!("expected hostfile=FILE or start=TIME, not '{part}'")),
        }
    }
    options.launch.replay.push(job);
    Ok(())
}

fn wrap(options: &mut Options, command: &str) {
    options.wrapper = Wrapper::parse(command);
}

fn wrapper(options: &mut Options, command: &str) -> Result<(), String> {
    wrap(options, command);
    Ok(())
}

fn analyze(options: &mut Options) {
    options.launch.analyze = true;
    options.launch.set("smpi/display-timing", "yes");
    options.launch.set("smpi/barrier-collectives", "yes");
}

fn configure(options: &mut Options, pairs: &str) -> Result<(), String> {
    options.launch.configure(pairs).map_err(|error| error.to_string())
}

fn log(options: &mut Options, rules: &str) -> Result<(), String> {
    options.launch.log.push(rules.to_owned());
    Ok(())
}
