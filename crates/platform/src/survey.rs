//! Facts about a platform as a whole.

use crate::cluster::{Cluster, Shape};
use crate::routing::{Routing, ZoneId};
use crate::{HostId, LinkId, Platform, Route};

/// The routes that a survey may try.
const MOST_PAIRS: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ZoneSummary<'a> {
    pub name: &'a str,
    /// Its routing, or a cluster's topology, as a platform file spells it.
    pub kind: &'static str,
    /// 0 for a zone at the top.
    pub depth: u32,
    /// The zone that holds it, as an index into [`Platform::zones`].
    pub parent: Option<usize>,
    /// Those of the zones inside it included.
    pub hosts: u32,
    pub switches: u32,
}

/// The extremes among the routes between different hosts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Survey {
    pub most_links: Option<Extreme>,
    pub most_latency: Option<Extreme>,
    pub least_bandwidth: Option<Extreme>,
    /// Two hosts with no route from the first to the second.
    pub unjoined: Option<(HostId, HostId)>,
    /// Whether there were too many pairs of hosts to try them all.
    pub is_sampled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extreme {
    pub from: HostId,
    pub to: HostId,
    pub value: f64,
}

impl Platform {
    /// Each zone and cluster, after the zone that holds it.
    pub fn zones(&self) -> Vec<ZoneSummary<'_>> {
        let mut hosts = vec![0; self.zones.len()];
        for (ids, run) in self.hosts.iter() {
            hosts[run.seat.zone.0 as usize] += ids.len() as u32;
        }
        for (index, zone) in self.zones.iter().enumerate().skip(1).rev() {
            hosts[zone.seat.zone.0 as usize] += hosts[index];
        }
        let zones = self.zones.iter().zip(hosts).skip(1);
        zones
            .map(|(zone, hosts)| {
                let switches = match &zone.routing {
                    Routing::Cluster(cluster) => cluster.shape.node_count() - hosts,
                    _ => 0,
                };
                ZoneSummary {
                    name: &zone.name,
                    kind: zone.kind,
                    depth: zone.depth - 1,
                    parent: index_of(zone.seat.zone),
                    hosts,
                    switches,
                }
            })
            .collect()
    }

    /// The zone that declares a host, as an index into [`Self::zones`].
    pub fn zone_of_host(&self, host: HostId) -> Option<usize> {
        index_of(self.hosts.get(host.0).0.seat.zone)
    }

    /// Likewise. The global loopback has none.
    pub fn zone_of_link(&self, link: LinkId) -> Option<usize> {
        index_of(self.links.get(link.0).0.zone)
    }

    /// The latency of a route, in seconds.
    pub fn latency(&self, route: &Route) -> f64 {
        route.links.iter().fold(route.extra_latency, |sum, &link| sum + self.link(link).latency)
    }

    pub fn survey(&self) -> Survey {
        let hosts = self.distinctive_hosts();
        let sources = spread(&hosts, (MOST_PAIRS / hosts.len()).max(4));
        let targets = spread(&hosts, MOST_PAIRS / sources.len());
        let mut survey = Survey { is_sampled: sources.len() < hosts.len(), ..Survey::default() };
        let mut route = Route::default();
        for &from in &sources {
            for &to in targets.iter().filter(|&&to| to != from) {
                if !self.find_route(from, to, &mut route) {
                    survey.unjoined.get_or_insert((from, to));
                    continue;
                }
                let keep = |best: &mut Option<Extreme>, value, beats: fn(&f64, &f64) -> bool| {
                    if best.is_none_or(|best| beats(&value, &best.value)) {
                        *best = Some(Extreme { from, to, value });
                    }
                };
                keep(&mut survey.most_links, route.links.len() as f64, f64::gt);
                keep(&mut survey.most_latency, self.latency(&route), f64::gt);
                for &link in &route.links {
                    keep(&mut survey.least_bandwidth, self.link(link).bandwidth, f64::lt);
                }
            }
        }
        survey
    }

    /// All the hosts, but only three of each flat cluster, where only a gateway differs from the rest.
    fn distinctive_hosts(&self) -> Vec<HostId> {
        let kept = self.hosts.iter().flat_map(|(ids, run)| {
            let routing = &self.zone(run.seat.zone).routing;
            let is_flat =
                matches!(routing, Routing::Cluster(Cluster { shape: Shape::Flat(_), .. }));
            ids.take(if is_flat { 3 } else { usize::MAX })
        });
        kept.map(HostId).collect()
    }
}

/// The root is no zone of the file's.
fn index_of(zone: ZoneId) -> Option<usize> {
    (zone.0 as usize).checked_sub(1)
}

/// At most `count` of `hosts`, evenly spaced from the first to the last.
fn spread(hosts: &[HostId], count: usize) -> Vec<HostId> {
    if hosts.len() <= count {
        return hosts.to_vec();
    }
    (0..count).map(|index| hosts[index * (hosts.len() - 1) / (count - 1)]).collect()
}
