//! The one table of `--cfg` keys.

use super::values::{
    Parsed, bandwidth, boolean, bytes, choice, non_negative, positive, seconds, seconds_or_never,
    speed,
};
use super::{Factor, Model, SettingError, Settings, SharedMalloc, TraceFormat};

/// The collectives whose algorithm `smpi/NAME` chooses.
pub const COLLECTIVES: [&str; 11] = [
    "barrier",
    "bcast",
    "gather",
    "scatter",
    "allgather",
    "allgatherv",
    "alltoall",
    "alltoallv",
    "reduce",
    "allreduce",
    "reduce_scatter",
];

#[derive(Clone, Copy)]
pub(super) struct Key {
    pub(super) name: &'static str,
    unit: &'static str,
    /// In parentheses where it is a description rather than a value.
    default: &'static str,
    help: &'static str,
    effect: Effect,
}

#[derive(Clone, Copy)]
enum Effect {
    Set(fn(&mut Settings, &str) -> Parsed<()>),
    Algorithm,
    /// Any other value than the default would change predictions, and is not implemented.
    DefaultOnly,
    Ignored,
}

impl Key {
    pub(super) fn apply(&self, settings: &mut Settings, value: &str) -> Parsed<()> {
        match self.effect {
            Effect::Set(set) => return set(settings, value),
            Effect::Algorithm => {
                let collective = self.name.trim_start_matches("smpi/");
                settings.collective_algorithms.insert(collective.to_owned(), value.to_owned());
            }
            Effect::DefaultOnly if value != self.default => {
                return Err(format!("only '{}' is implemented", self.default));
            }
            Effect::DefaultOnly | Effect::Ignored => {}
        }
        Ok(())
    }
}

const fn key(
    name: &'static str,
    unit: &'static str,
    default: &'static str,
    effect: Effect,
    help: &'static str,
) -> Key {
    Key { name, unit, default, help, effect }
}

const fn algorithm(name: &'static str) -> Key {
    key(name, "name", "(by selector)", Effect::Algorithm, "")
}

/// The effect of storing what `$read` makes of the value in a field of [`Settings`].
macro_rules! store {
    ($($field:ident).+, $read:expr) => {
        Effect::Set(|settings, text| $read(text).map(|value| settings.$($field).+ = value))
    };
}

#[rustfmt::skip]
const SECTIONS: &[(&str, &[Key])] = &[
    ("Computation", &[
        key("smpi/simulate-computation", "yes|no", "yes", store!(simulate_computation, boolean),
            "Time the code between MPI calls on this machine, and charge it to the rank's host."),
        key("smpi/host-speed", "flop/s|auto", "20000f", store!(host_speed, speed),
            "The speed of this machine: a second of real computation counts as that many flops."),
        key("smpi/cpu-threshold", "seconds", "1e-6", store!(cpu_threshold, seconds_or_never),
            "Shorter bursts of computation are free. A negative value makes all of them free."),
        key("smpi/comp-adjustment-file", "path", "(none)", store!(adjustment_file, optional_path),
            "A table of speed-ups for the computation between given calls."),
    ]),
    ("Network", &[
        key("network/model", "SMPI|LV08|CM02|raw|IB|Constant", "SMPI", Effect::Set(model),
            "Gives the next five keys their defaults."),
        key("network/latency-factor", "number|SIZE:FACTOR;...", "(by model)",
            store!(network.latency_factor, str::parse),
            "Multiplies a route's latency. A row applies to messages above SIZE bytes."),
        key("network/bandwidth-factor", "number|SIZE:FACTOR;...", "(by model)",
            store!(network.bandwidth_factor, positive_factor),
            "Multiplies the rate that a message gets."),
        key("network/weight-S", "bytes", "8775", store!(network.weight_s, non_negative),
            "Each link adds this over its bandwidth to a flow's latency when flows compete."),
        key("network/TCP-gamma", "bytes", "4194304", store!(network.tcp_gamma, non_negative),
            "The TCP window: a flow's rate is at most this over its round trip. 0 lifts the bound."),
        key("network/crosstraffic", "yes|no", "yes", store!(network.crosstraffic, boolean),
            "Acknowledgements take 5% of a flow's rate on the way back."),
        key("network/loopback-bw", "bytes/s", "1e10", store!(network.loopback_bandwidth, bandwidth),
            "Bandwidth within a host, in zones that give it no route to itself."),
        key("network/loopback-lat", "seconds", "0", store!(network.loopback_latency, seconds),
            "Latency within such a host."),
    ]),
    ("Messages", &[
        key("smpi/send-is-detached-thresh", "bytes", "65536", store!(detached_threshold, bytes),
            "A smaller send returns at once; a larger one waits for the end of its transfer."),
        key("smpi/async-small-thresh", "bytes", "0", store!(eager_threshold, bytes),
            "A smaller message travels before its receive is posted."),
        key("smpi/os", "seconds|SIZE:A:B;...", "(none)", store!(send_overhead, str::parse),
            "Overhead of a blocking send: A + B x bytes seconds above SIZE bytes."),
        key("smpi/ois", "seconds|SIZE:A:B;...", "(none)", store!(isend_overhead, str::parse),
            "Overhead of a non-blocking send."),
        key("smpi/or", "seconds|SIZE:A:B;...", "(none)", store!(receive_overhead, str::parse),
            "Overhead of receiving a detached message."),
    ]),
    ("Polling and clocks", &[
        key("smpi/test", "seconds", "1e-4", store!(test_time, seconds), "The cost of MPI_Test."),
        key("smpi/iprobe", "seconds", "1e-4", store!(iprobe_time, seconds),
            "The cost of MPI_Iprobe."),
        key("smpi/iprobe-cpu-usage", "fraction", "1", store!(iprobe_cpu_usage, positive),
            "The share of a core that probing takes."),
        key("smpi/grow-injected-times", "yes|no", "yes", store!(grow_injected_times, boolean),
            "Each failed test or probe makes the next one dearer."),
        key("smpi/wtime", "seconds", "1e-8", store!(wtime_time, seconds),
            "The cost of reading a clock."),
        key("smpi/init", "seconds", "0", store!(init_time, seconds), "The cost of MPI_Init."),
        key("precision/timing", "seconds", "1e-9", store!(precision, positive),
            "Events closer than this happen together."),
    ]),
    ("Collectives", &[
        key("smpi/barrier-collectives", "yes|no", "no", store!(barrier_collectives, boolean),
            "Hold ranks at the entry of a collective until all are there."),
        key("smpi/barrier-finalization", "yes|no", "no", store!(barrier_finalization, boolean),
            "MPI_Finalize includes a barrier."),
        key("smpi/coll-selector", "default|mpich|ompi|mvapich2|impi|automatic", "default",
            store!(collective_selector, selector),
            "Choose algorithms as that library does. The keys below override it; \
             `smpi collectives` lists their values."),
        algorithm("smpi/barrier"),
        algorithm("smpi/bcast"),
        algorithm("smpi/gather"),
        algorithm("smpi/scatter"),
        algorithm("smpi/allgather"),
        algorithm("smpi/allgatherv"),
        algorithm("smpi/alltoall"),
        algorithm("smpi/alltoallv"),
        algorithm("smpi/reduce"),
        algorithm("smpi/allreduce"),
        algorithm("smpi/reduce_scatter"),
    ]),
    ("Memory", &[
        key("contexts/stack-size", "KiB", "(8192, less for very many ranks)",
            store!(stack_size, stack_size), "The stack of each rank."),
        key("smpi/shared-malloc", "global|local|no", "global", store!(shared_malloc, folding),
            "SMPI_SHARED_MALLOC folds onto one block, onto one for each source line, or not at all."),
        key("smpi/auto-shared-malloc-thresh", "bytes", "0",
            store!(auto_shared_malloc_threshold, bytes),
            "Fold every allocation of at least this size. 0 folds none."),
        key("smpi/memory-limit", "bytes", "(what the machine has)",
            store!(memory_limit, some_bytes), "Stop a run that takes more real memory."),
    ]),
    ("Traces", &[
        key("tracing", "yes|no", "no", store!(tracing.enabled, boolean), "Write a trace."),
        key("tracing/filename", "path", "(simgrid.trace)", store!(tracing.file, some_path),
            "Where the trace goes."),
        key("tracing/smpi/format", "Paje|TI", "Paje", store!(tracing.format, trace_format),
            "TI is the time-independent format that -replay reads."),
        key("tracing/smpi/computing", "yes|no", "no", store!(tracing.computing, boolean),
            "Record computation."),
        key("tracing/smpi/sleeping", "yes|no", "no", store!(tracing.sleeping, boolean),
            "Record sleeps."),
        key("tracing/smpi/format/ti-one-file", "yes|no", "no", store!(tracing.one_file, boolean),
            "Put all ranks of a time-independent trace in one file."),
        key("tracing/smpi/format/ti-extended", "yes|no", "no", store!(tracing.extended, boolean),
            "Also record communicators and non-blocking collectives, which SimGrid cannot replay."),
        key("smpi/trace-call-location", "yes|no", "no", store!(tracing.locations, boolean),
            "Record the file and line of each call, for a program compiled with -g."),
        key("tracing/smpi/internals", "yes|no", "no", store!(tracing.internals, boolean),
            "Paje and Perfetto: also show the messages of collectives and one-sided calls."),
        key("tracing/smpi", "yes|no", "yes", store!(tracing.ranks, boolean),
            "Paje: show the ranks, their calls and their messages."),
        key("tracing/smpi/display-sizes", "yes|no", "no", store!(tracing.sizes, boolean),
            "Paje: give the size of each call and message."),
        key("tracing/smpi/group", "yes|no", "no", store!(tracing.grouped, boolean),
            "Paje: put each rank inside its host."),
        key("tracing/categorized", "yes|no", "no", store!(tracing.categories, boolean),
            "Paje: show the names that a program gives to TRACE_smpi_set_category."),
        key("tracing/platform", "yes|no", "no", store!(tracing.platform, boolean),
            "Paje: show the hosts and links, with their capacities."),
        key("tracing/uncategorized", "yes|no", "no", store!(tracing.loads, boolean),
            "Paje: show the hosts and links, with their loads too."),
        key("tracing/precision", "decimals", "6", store!(tracing.decimals, decimals),
            "Paje: the decimals of dates."),
        key("tracing/comment", "text", "(none)", store!(tracing.comment, any_text),
            "Paje: a comment for the top of the file."),
        key("tracing/comment-file", "path", "(none)", store!(tracing.comment_file, some_path),
            "Paje: likewise, from a file."),
    ]),
    ("Other", &[
        key("plugin", "host_energy|link_energy", "(none)", Effect::Set(plugin),
            "Account for energy. May be given twice."),
        key("report/link-loads", "yes|no", "yes", store!(report_link_loads, boolean),
            "With no, --report and --summary leave out the links, and a congested run stays fast."),
        key("smpi/display-timing", "yes|no", "no", store!(display_timing, boolean),
            "End the log with the simulated time, the real time and the share of computation."),
        key("smpi/errors-are-fatal", "yes|no", "yes", store!(errors_are_fatal, boolean),
            "With no, the default error handler is MPI_ERRORS_RETURN."),
        key("model-check", "yes|no", "no", store!(model_check, boolean),
            "The same as --check. It counts only on the command line."),
        key("path", "folder", "(the platform's folder)", Effect::Set(search_path),
            "One more place to look for the files that a platform names."),
    ]),
];

const ALIASES: &[(&str, &str)] = &[
    ("smpi/lat-factor", "network/latency-factor"),
    ("smpi/bw-factor", "network/bandwidth-factor"),
    ("smpi/running-power", "smpi/host-speed"),
    ("smpi/finalization-barrier", "smpi/barrier-finalization"),
    ("surf/precision", "precision/timing"),
];

/// SimGrid's other models and features, with the one value that we implement.
const DEFAULT_ONLY: &[(&str, &str)] = &[
    ("cpu/model", "Cas01"),
    ("host/model", "default"),
    ("disk/model", "S19"),
    ("cpu/solver", "maxmin"),
    ("disk/solver", "maxmin"),
    ("network/solver", "maxmin"),
    ("maxmin/concurrency-limit", "-1"),
    ("smpi/papi-events", ""),
];

/// Keys that tune SimGrid's own machinery, and change no correct prediction. `*` ends a prefix.
const IGNORED: &[&str] = &[
    "bmf/*",
    "contexts/*",
    "cpu/maxmin-selective-update",
    "cpu/optim",
    "debug/*",
    "exception/cutpath",
    "host/solver",
    "maxmin/precision",
    "model-check/*",
    "network/maxmin-selective-update",
    "network/optim",
    "precision/work-amount",
    "smpi/IB-penalty-factors",
    "smpi/buffering",
    "smpi/display-allocs",
    "smpi/keep-temps",
    "smpi/list-leaks",
    "smpi/pedantic",
    "smpi/privatization",
    "smpi/privatize-libs",
    "smpi/shared-malloc-blocksize",
    "smpi/shared-malloc-hugepage",
    "smpi/tmpdir",
    "smpi/trace-call-use-absolute-path",
    "storage/max_file_descriptors",
    "tracing/actor",
    "tracing/basic",
    "tracing/disable-destroy",
    "tracing/disable_link",
    "tracing/disable_power",
    "tracing/platform/topology",
    "tracing/vm",
];

fn model(settings: &mut Settings, text: &str) -> Parsed<()> {
    let models = [
        ("SMPI", Model::Smpi),
        ("LV08", Model::Lv08),
        ("CM02", Model::Cm02),
        ("raw", Model::Raw),
        ("IB", Model::Ib),
        ("Constant", Model::Constant),
    ];
    choice(text, &models).map(|model| settings.choose_model(model))
}

fn positive_factor(text: &str) -> Parsed<Factor> {
    let factor: Factor = text.parse()?;
    if factor.is_positive() { Ok(factor) } else { Err("expected factors above 0".to_owned()) }
}

fn selector(text: &str) -> Parsed<String> {
    let names = ["default", "mpich", "ompi", "mvapich2", "impi", "automatic"];
    choice(text, &names.map(|name| (name, name))).map(str::to_owned)
}

fn stack_size(text: &str) -> Parsed<Option<usize>> {
    positive(text).map(|kibibytes| Some((kibibytes * 1024.0) as usize))
}

fn folding(text: &str) -> Parsed<SharedMalloc> {
    use SharedMalloc::{Global, Local, Off};
    match boolean(text) {
        Ok(folds) => Ok(if folds { Global } else { Off }),
        Err(_) => choice(text, &[("global", Global), ("local", Local), ("no", Off)]),
    }
}

fn some_bytes(text: &str) -> Parsed<Option<usize>> {
    bytes(text).map(Some)
}

fn some_path(text: &str) -> Parsed<Option<std::path::PathBuf>> {
    if text.is_empty() { Err("expected a path".to_owned()) } else { Ok(Some(text.into())) }
}

fn optional_path(text: &str) -> Parsed<Option<std::path::PathBuf>> {
    Ok(some_path(text).unwrap_or_default())
}

fn any_text(text: &str) -> Parsed<String> {
    Ok(text.to_owned())
}

fn decimals(text: &str) -> Parsed<usize> {
    const MOST: usize = 20;
    let decimals = text.parse().ok().filter(|&decimals| decimals <= MOST);
    decimals.ok_or_else(|| format!("expected a whole number from 0 to {MOST}"))
}

fn trace_format(text: &str) -> Parsed<TraceFormat> {
    choice(text, &[("Paje", TraceFormat::Paje), ("TI", TraceFormat::TimeIndependent)])
}

fn plugin(settings: &mut Settings, text: &str) -> Parsed<()> {
    match text {
        "host_energy" => settings.host_energy = true,
        "link_energy" => settings.link_energy = true,
        _ => return Err("expected host_energy or link_energy".to_owned()),
    }
    Ok(())
}

fn search_path(settings: &mut Settings, text: &str) -> Parsed<()> {
    settings.search_path.extend(some_path(text)?);
    Ok(())
}

fn documented() -> impl Iterator<Item = &'static Key> {
    SECTIONS.iter().flat_map(|(_, keys)| *keys)
}

pub(super) fn find(name: &str) -> Result<Key, SettingError> {
    let name = ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, main)| main);
    if let Some(found) = documented().find(|key| key.name == name) {
        return Ok(*found);
    }
    if let Some((name, only)) = DEFAULT_ONLY.iter().find(|(known, _)| *known == name) {
        return Ok(key(name, "", only, Effect::DefaultOnly, ""));
    }
    let covers = |pattern: &str| match pattern.strip_suffix('*') {
        Some(prefix) => name.starts_with(prefix),
        None => name == pattern,
    };
    if let Some(pattern) = IGNORED.iter().find(|pattern| covers(pattern)) {
        return Ok(key(pattern, "", "", Effect::Ignored, ""));
    }
    let names = documented().map(|key| key.name).chain(ALIASES.iter().map(|(alias, _)| *alias));
    let nearest = smpi_input::nearest(name, names).map(|name| name.to_string());
    Err(SettingError::Unknown { key: name.to_owned(), nearest })
}

/// The text of `smpirun --help-cfg`.
pub fn help() -> String {
    let mut text =
        "Settings are given as --cfg=NAME:VALUE. Each is shown with its default.\n".to_owned();
    for (title, keys) in SECTIONS {
        text += &format!("\n{title}\n");
        for key in *keys {
            text += &format!("  {:<44} [{}]\n", format!("{}:{}", key.name, key.default), key.unit);
            if !key.help.is_empty() {
                text += &format!("      {}\n", key.help);
            }
        }
    }
    text += "\nOther names\n";
    text.extend(ALIASES.iter().map(|(alias, main)| format!("  {alias:<28} {main}\n")));
    text += "\nAccepted, and without effect\n";
    text.extend(IGNORED.chunks(3).map(|names| format!("  {}\n", names.join("  "))));
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn documented_defaults_are_the_real_ones() {
        for key in documented().filter(|key| !key.default.starts_with('(')) {
            let mut settings = Settings::default();
            key.apply(&mut settings, key.default).unwrap();
            assert_eq!(settings, Settings::default(), "{}", key.name);
        }
    }

    #[test]
    fn every_collective_has_its_key() {
        let mut settings = Settings::default();
        for collective in COLLECTIVES {
            settings.set(&format!("smpi/{collective}"), "ring").unwrap();
            assert_eq!(settings.collective_algorithms[collective], "ring");
        }
    }
}
