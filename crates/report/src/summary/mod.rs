//! The figures of a run, in the format that docs/reports.md describes.

mod calls;
mod context;

use std::collections::BTreeMap;

use serde::Serialize;
use smpi_kernel::Meter;
use smpi_mpi::World;
use smpi_mpi::observer::Locate;
use smpi_setup::Launch;

use crate::activity::{Activity, Span, Times};
use crate::follower::Run;
use crate::path::Step;
use crate::tally::Traffic;
pub(crate) use calls::Calls;

/// Changes when a field goes or changes its meaning, not when one is added.
const VERSION: u32 = 1;
const MOST_LINKS: usize = 100;
const MOST_STEPS: usize = 1000;
const MOST_RANKS: usize = 65_536;

#[derive(Serialize)]
pub(crate) struct Summary {
    format: &'static str,
    version: u32,
    command: Vec<String>,
    replay: bool,
    ranks: usize,
    simulated_seconds: f64,
    failure: Option<context::Failure>,
    time: Times,
    balance: Balance,
    energy: Energy,
    platform: context::Platform,
    settings: BTreeMap<String, String>,
    messages: Messages,
    pub(crate) calls: Calls,
    critical_path: CriticalPath,
    links: Option<Vec<Link>>,
    pub(crate) by_rank: Option<Vec<Rank>>,
}

impl Summary {
    pub(crate) fn new(run: &Run, world: &World, launch: &Launch, locate: Locate) -> Self {
        let calls = Calls::new(run, locate);
        let mut time = Times::default();
        run.tally.ranks.iter().for_each(|&times| time += times);
        let rank = |(&host, &time)| Rank { host: world.platform().host_name(host).into(), time };
        let ranks = world.placement().iter().zip(&run.tally.ranks).map(rank);
        Summary {
            format: "smpi-summary",
            version: VERSION,
            command: context::command(launch),
            replay: !launch.replay.is_empty(),
            ranks: world.size(),
            simulated_seconds: run.duration,
            failure: context::Failure::of(run, world, &calls),
            time,
            balance: Balance::new(run, time),
            energy: Energy::new(world),
            platform: context::Platform::new(world, launch),
            settings: context::settings(world, launch),
            messages: Messages::new(run),
            critical_path: CriticalPath::new(&run.critical_path, &calls),
            calls,
            links: world.settings().report_link_loads.then(|| Link::busiest(run, world)),
            by_rank: (world.size() <= MOST_RANKS).then(|| ranks.collect()),
        }
    }
}

fn ratio(part: f64, whole: f64) -> Option<f64> {
    (whole > 0.0).then(|| part / whole)
}

#[derive(Serialize)]
pub(crate) struct Rank {
    host: String,
    time: Times,
}

/// Of the ranks' computation.
#[derive(Serialize)]
struct Balance {
    least_seconds: f64,
    mean_seconds: f64,
    most_seconds: f64,
    busiest_rank: usize,
    imbalance: Option<f64>,
    efficiency: Option<f64>,
}

impl Balance {
    fn new(run: &Run, total: Times) -> Self {
        let computed = || run.tally.ranks.iter().map(|times| times[Activity::Computation]);
        let most_seconds = computed().fold(0.0, f64::max);
        let mean_seconds = total[Activity::Computation] / run.tally.ranks.len() as f64;
        Balance {
            least_seconds: computed().fold(most_seconds, f64::min),
            mean_seconds,
            most_seconds,
            busiest_rank: computed().position(|seconds| seconds == most_seconds).unwrap_or(0),
            imbalance: ratio((most_seconds - mean_seconds).max(0.0), mean_seconds),
            efficiency: ratio(mean_seconds, run.duration),
        }
    }
}

#[derive(Serialize)]
struct Energy {
    hosts_joules: Option<f64>,
    links_joules: Option<f64>,
}

impl Energy {
    fn new(world: &World) -> Self {
        let kernel = world.kernel();
        let joules = |meters: &[Meter]| {
            meters.iter().map(|meter| meter.joules_at(kernel.now())).reduce(|a, b| a + b)
        };
        let energy = kernel.energy();
        Energy { hosts_joules: joules(&energy.hosts), links_joules: joules(&energy.links) }
    }
}

#[derive(Serialize)]
struct Messages {
    #[serde(flatten)]
    total: Traffic,
    sizes: Vec<Size>,
}

#[derive(Serialize)]
struct Size {
    least_bytes: u64,
    point_to_point: Traffic,
    internal: Traffic,
}

impl Messages {
    fn new(run: &Run) -> Self {
        let (mut total, mut sizes) = (Traffic::default(), Vec::new());
        for (bits, &[point_to_point, internal]) in run.tally.sizes.iter().enumerate() {
            if point_to_point.count + internal.count > 0 {
                total += point_to_point;
                total += internal;
                let least_bytes = bits.checked_sub(1).map_or(0, |power| 1 << power);
                sizes.push(Size { least_bytes, point_to_point, internal });
            }
        }
        Messages { total, sizes }
    }
}

#[derive(Serialize)]
struct CriticalPath {
    time: Times,
    steps: Option<Vec<CriticalStep>>,
}

#[derive(Serialize)]
struct CriticalStep {
    rank: u32,
    start: f64,
    end: f64,
    activity: Activity,
    call: usize,
    after: bool,
}

impl CriticalPath {
    fn new(steps: &[Step], calls: &Calls) -> Self {
        let mut time = Times::default();
        steps.iter().flat_map(Step::shares).for_each(|share| time[share.activity] += share.seconds);
        let describe = |step: &Step| {
            let Span { rank, start, end, activity, site } = step.span;
            let (call, after) = (calls.position(site), site.is_after());
            CriticalStep { rank, start, end, activity, call, after }
        };
        let is_listed = steps.len() <= MOST_STEPS && !steps.iter().any(Step::is_folded);
        CriticalPath { time, steps: is_listed.then(|| steps.iter().map(describe).collect()) }
    }
}

#[derive(Serialize)]
struct Link {
    name: String,
    bytes_per_second: f64,
    mean_load: f64,
    peak_load: f64,
    saturated_seconds: f64,
}

impl Link {
    fn busiest(run: &Run, world: &World) -> Vec<Self> {
        let describe = |row: usize| {
            let link = run.links.used[row];
            Link {
                name: world.platform().link_name(link.id).into(),
                bytes_per_second: world.platform().link(link.id).bandwidth,
                mean_load: ratio(link.busy_seconds, run.duration).unwrap_or(0.0),
                peak_load: link.peak,
                saturated_seconds: link.saturated_seconds,
            }
        };
        run.links.busiest(MOST_LINKS).into_iter().map(describe).collect()
    }
}
