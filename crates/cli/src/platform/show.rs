use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use anyhow::Result;
use smpi_input::units::{format_bandwidth, format_speed, format_time};
use smpi_platform::{Extreme, Host, HostId, Hostfile, Link, LinkId, Platform, Sharing};

use super::{Choice, counted};
use crate::output;
use crate::output::table;

/// The lines of a section, unless `--all` is given.
const MOST_ROWS: usize = 12;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    choice: Choice,
    /// Check this hostfile against the platform too
    #[arg(long, value_name = "FILE")]
    hostfile: Option<PathBuf>,
    /// List every zone and every kind of host and link, however many there are
    #[arg(long)]
    all: bool,
}

type Rows = Vec<Vec<String>>;

pub(super) fn run(args: Args) -> Result<()> {
    let (platform, _) = args.choice.load()?;
    let mut sections = vec![
        ("Zones", zones(&platform)),
        ("Hosts", hosts(&platform)),
        ("Links", links(&platform)),
        ("Routes", routes(&platform)),
        ("Settings", settings(&platform)),
    ];
    if let Some(path) = &args.hostfile {
        let hostfile = Hostfile::read(path)?;
        let slots = counted(hostfile.slots(&platform)?.len(), "slot");
        let hosts = counted(hostfile.names().len(), "host");
        sections.push(("Hostfile", vec![vec![format!("{slots} on {hosts}")]]));
    }
    let mut text = totals(&platform) + "\n";
    for (title, mut rows) in sections.into_iter().filter(|(_, rows)| !rows.is_empty()) {
        if rows.len() > MOST_ROWS + 1 && !args.all {
            let more = rows.split_off(MOST_ROWS).len();
            rows.push(vec![format!("and {more} more, which --all lists")]);
        }
        text += &format!("\n{title}\n{}", table(&rows));
    }
    output::print(&text)
}

fn totals(platform: &Platform) -> String {
    let sum = |of: fn(&Host) -> f64| -> f64 {
        let groups = platform.host_groups();
        groups.map(|(ids, host)| ids.len() as f64 * f64::from(host.cores) * of(host)).sum()
    };
    let mut parts = vec![
        counted(platform.host_count(), "host"),
        counted(sum(|_| 1.0) as usize, "core"),
        format!("{} in all", format_speed(sum(Host::speed))),
    ];
    let others = [
        (platform.link_count() - 1, "link"),
        (platform.router_count(), "router"),
        (platform.zones().iter().map(|zone| zone.switches as usize).sum(), "switch"),
        (platform.disk_count(), "disk"),
        (platform.profile_count(), "profile"),
    ];
    parts.extend(
        others.iter().filter(|other| other.0 > 0).map(|&(count, noun)| counted(count, noun)),
    );
    parts.join(", ")
}

fn zones(platform: &Platform) -> Rows {
    let zones = platform.zones().into_iter();
    zones
        .map(|zone| {
            let name = "  ".repeat(zone.depth as usize) + zone.name;
            vec![name, zone.kind.to_owned(), counted(zone.hosts as usize, "host")]
        })
        .collect()
}

fn hosts(platform: &Platform) -> Rows {
    let describe = |host: &Host| {
        let speed =
            format!("{} of {}", counted(host.cores as usize, "core"), format_speed(host.speed()));
        match host.speeds.len() {
            1 => vec![speed],
            pstates => vec![format!("{speed}, in pstate {} of 0 to {}", host.pstate, pstates - 1)],
        }
    };
    let groups = platform.host_groups().map(|(ids, host)| (ids, describe(host)));
    kinds(groups, |id| platform.host_name(HostId(id)).into())
}

pub(super) fn link_figures(link: &Link) -> Vec<String> {
    let sharing = match link.sharing {
        Sharing::Shared => "shared",
        Sharing::FatPipe => "fat pipe",
    };
    vec![format_bandwidth(link.bandwidth), format_time(link.latency), sharing.to_owned()]
}

fn links(platform: &Platform) -> Rows {
    let declared = platform.link_groups().filter(|(ids, _)| ids.start != LinkId::LOOPBACK.0);
    let groups = declared.map(|(ids, link)| (ids, link_figures(link)));
    kinds(groups, |id| platform.link_name(LinkId(id)).into())
}

/// A row for each description, the commonest first: how many have it, and the first and last of them.
fn kinds(
    groups: impl Iterator<Item = (Range<u32>, Vec<String>)>,
    name: impl Fn(u32) -> String,
) -> Rows {
    let mut kinds = BTreeMap::new();
    for (ids, description) in groups {
        let (count, _, last) = kinds.entry(description).or_insert((0, ids.start, 0));
        (*count, *last) = (*count + ids.len(), ids.end - 1);
    }
    let mut kinds: Vec<_> = kinds.into_iter().collect();
    kinds.sort_by_key(|&(_, (count, first, _))| (Reverse(count), first));
    let row = |(description, (count, first, last))| {
        let names = match count {
            1 => name(first),
            2 => format!("{}, {}", name(first), name(last)),
            _ => format!("{} … {}", name(first), name(last)),
        };
        [vec![format!("{count} ×")], description, vec![names]].concat()
    };
    kinds.into_iter().map(row).collect()
}

fn routes(platform: &Platform) -> Rows {
    let survey = platform.survey();
    let pair = |from, to| format!("{} to {}", platform.host_name(from), platform.host_name(to));
    let row = |title: &str, extreme: Option<Extreme>, format: fn(f64) -> String| {
        extreme.map(|Extreme { from, to, value }| vec![title.into(), format(value), pair(from, to)])
    };
    let rows = [
        row("diameter", survey.most_links, |links| counted(links as usize, "link")),
        row("most latency", survey.most_latency, format_time),
        row("least bandwidth", survey.least_bandwidth, format_bandwidth),
        survey.unjoined.map(|(from, to)| vec!["no route".into(), String::new(), pair(from, to)]),
        survey.is_sampled.then(|| vec!["among a sample of a million pairs of hosts".into()]),
    ];
    rows.into_iter().flatten().collect()
}

fn settings(platform: &Platform) -> Rows {
    platform.config().iter().map(|entry| vec![entry.key.clone(), entry.value.clone()]).collect()
}
