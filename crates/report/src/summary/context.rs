//! What was run, on what, and how it ended.

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::path::Path;

use serde::Serialize;
use smpi_mpi::World;
use smpi_platform::LinkId;
use smpi_setup::Launch;

use super::Calls;
use crate::follower::Run;

const UNFINISHED_RANKS_NAMED: usize = 16;

/// The program and its arguments, or the traces that are replayed.
pub(super) fn command(launch: &Launch) -> Vec<String> {
    if !launch.replay.is_empty() {
        return launch.replay.iter().map(|job| job.trace.display().to_string()).collect();
    }
    let mut words = env::args_os();
    let program = words.next().and_then(|path| Some(Path::new(&path).file_name()?.to_owned()));
    program.into_iter().chain(words).map(|word| word.to_string_lossy().into_owned()).collect()
}

/// Those that were given, and a few that shape every prediction.
pub(super) fn settings(world: &World, launch: &Launch) -> BTreeMap<String, String> {
    let settings = world.settings();
    let of_platform = world.platform().config().iter().map(|it| (it.key.clone(), it.value.clone()));
    let mut all: BTreeMap<_, _> = of_platform.chain(launch.settings.iter().cloned()).collect();
    let is_computed = if settings.simulate_computation { "yes" } else { "no" };
    for (key, value) in [
        ("network/model", format!("{:?}", settings.network.model).to_uppercase()),
        ("smpi/coll-selector", settings.collective_selector.clone()),
        ("smpi/host-speed", format!("{}f", settings.host_speed)),
        ("smpi/simulate-computation", is_computed.to_owned()),
    ] {
        if !settings.is_given(key) {
            all.insert(key.to_owned(), value);
        }
    }
    all
}

#[derive(Serialize)]
pub(super) struct Platform {
    name: String,
    built_in: bool,
    hosts: usize,
    hosts_used: usize,
    links: usize,
    /// Each the least and the greatest, if there are any.
    cores: Option<[f64; 2]>,
    flops_per_second: Option<[f64; 2]>,
    bytes_per_second: Option<[f64; 2]>,
    latency_seconds: Option<[f64; 2]>,
}

fn range(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    values.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

impl Platform {
    pub(super) fn new(world: &World, launch: &Launch) -> Self {
        let platform = world.platform();
        let hosts = || platform.host_groups().map(|(_, host)| host);
        let real_links =
            || platform.link_groups().filter(|(ids, _)| ids.start != LinkId::LOOPBACK.0);
        let links = || real_links().map(|(_, link)| link);
        Platform {
            name: launch.platform.as_ref().map_or("gigabit".into(), |it| it.display().to_string()),
            built_in: launch.platform_file().is_none(),
            hosts: platform.host_count(),
            hosts_used: world.placement().iter().collect::<BTreeSet<_>>().len(),
            links: platform.link_count() - 1,
            cores: range(hosts().map(|host| f64::from(host.cores))),
            flops_per_second: range(hosts().map(|host| host.speed())),
            bytes_per_second: range(links().map(|link| link.bandwidth)),
            latency_seconds: range(links().map(|link| link.latency)),
        }
    }
}

#[derive(Serialize)]
pub(super) struct Failure {
    cause: String,
    unfinished: Vec<Unfinished>,
}

/// The ranks that stood at one place.
#[derive(Serialize)]
struct Unfinished {
    call: usize,
    after: bool,
    count: usize,
    first_ranks: Vec<usize>,
}

impl Failure {
    pub(super) fn of(run: &Run, world: &World, calls: &Calls) -> Option<Self> {
        if run.failure.is_none() && run.unfinished.is_empty() {
            return None;
        }
        let mut places = BTreeMap::new();
        for &(rank, site) in &run.unfinished {
            let (call, after) = (calls.position(site), site.is_after());
            let place = Unfinished { call, after, count: 0, first_ranks: Vec::new() };
            let place = places.entry((call, after)).or_insert(place);
            place.count += 1;
            place.first_ranks.extend((place.count <= UNFINISHED_RANKS_NAMED).then_some(rank));
        }
        let aborted = || match world.whereabouts() {
            Some((_, rank)) => format!("rank {rank} aborted the run"),
            None => "the run was aborted".to_owned(),
        };
        let cause = run.failure.clone().unwrap_or_else(aborted);
        Some(Failure { cause, unfinished: places.into_values().collect() })
    }
}
