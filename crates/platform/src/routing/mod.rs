//! Zones form a tree. A route climbs to the lowest zone that holds both of its ends, crosses that
//! zone by the zone's own rule, and joins the gateways of that crossing to its ends in the same way.

mod chains;
mod star;
mod table;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(crate) use self::chains::Ties;
pub(crate) use self::star::{Coordinates, Star};
pub(crate) use self::table::Table;
use crate::cluster::Cluster;
use crate::names::Named;
use crate::{HostId, LinkId, Platform};

/// The way from one host to another. Reuse one, and finding routes allocates nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Route {
    /// In the order they are crossed. A link may come more than once.
    pub links: Vec<LinkId>,
    /// Seconds beyond the links' latencies, from Vivaldi coordinates.
    pub extra_latency: f64,
}

/// The names of two hosts that the platform does not join.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NoRoute {
    pub from: String,
    pub to: String,
}

impl fmt::Display for NoRoute {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "the platform has no route from host \"{}\" to host \"{}\"", self.from, self.to)
    }
}

impl std::error::Error for NoRoute {}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ZoneId(pub(crate) u32);

impl ZoneId {
    pub(crate) const ROOT: Self = Self(0);
}

/// Where a route may start or end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Point {
    Host(HostId),
    Router(u32),
}

/// The zone that directly holds a host, a router or a zone, and its number among the members there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Seat {
    pub(crate) zone: ZoneId,
    pub(crate) member: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Router {
    pub(crate) name: Arc<str>,
    pub(crate) seat: Seat,
    pub(crate) coordinates: Option<Coordinates>,
}

/// A declared route: from a point or gateway to another, over a stretch of `Platform::route_links`.
#[derive(Clone, Debug)]
pub(crate) struct Leg {
    pub(crate) from: Point,
    pub(crate) to: Point,
    pub(crate) links: Range<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Zone {
    pub(crate) name: Arc<str>,
    /// The name of its routing or topology.
    pub(crate) kind: &'static str,
    pub(crate) seat: Seat,
    pub(crate) depth: u32,
    pub(crate) member_count: u32,
    pub(crate) routing: Routing,
    pub(crate) bypasses: FxHashMap<(Named, Named), Leg>,
}

#[derive(Clone, Debug)]
pub(crate) enum Routing {
    None,
    Table(Table),
    Star(Star),
    Wifi { link: Option<LinkId>, access_point: Option<Point> },
    Cluster(Cluster),
}

impl Zone {
    /// A zone with no members and no routes yet.
    pub(crate) fn new(name: Arc<str>, seat: Seat, depth: u32) -> Self {
        let (kind, routing, bypasses) = ("None", Routing::None, FxHashMap::default());
        Self { name, kind, seat, depth, member_count: 0, routing, bypasses }
    }

    pub(crate) fn root() -> Self {
        Self::new("".into(), Seat { zone: ZoneId::ROOT, member: 0 }, 0)
    }
}

impl Platform {
    /// Replaces `out` with the route from one host to another.
    #[inline]
    pub fn route(&self, from: HostId, to: HostId, out: &mut Route) -> Result<(), NoRoute> {
        if self.find_route(from, to, out) { Ok(()) } else { Err(self.no_route(from, to)) }
    }

    /// As [`Self::route`], for callers that expect some routes to be missing: `out` is then empty.
    #[inline]
    pub fn find_route(&self, from: HostId, to: HostId, out: &mut Route) -> bool {
        out.links.clear();
        out.extra_latency = 0.0;
        if self.connect(Point::Host(from), Point::Host(to), out).is_none() {
            out.links.clear();
            out.extra_latency = 0.0;
        }
        !out.links.is_empty() || out.extra_latency > 0.0
    }

    #[cold]
    fn no_route(&self, from: HostId, to: HostId) -> NoRoute {
        NoRoute { from: self.host_name(from).into(), to: self.host_name(to).into() }
    }

    pub(crate) fn zone(&self, id: ZoneId) -> &Zone {
        &self.zones[id.0 as usize]
    }

    #[inline]
    pub(crate) fn seat(&self, point: Point) -> Seat {
        match point {
            Point::Host(host) => {
                let (run, index) = self.hosts.get(host.0);
                Seat { member: run.seat.member + index, ..run.seat }
            }
            Point::Router(router) => self.routers[router as usize].seat,
        }
    }

    /// The zones around `point`, innermost first, without the root.
    pub(crate) fn zones_around(&self, point: Point) -> impl Iterator<Item = ZoneId> {
        std::iter::successors(Some(self.seat(point).zone), |&zone| Some(self.zone(zone).seat.zone))
            .take_while(|&zone| zone != ZoneId::ROOT)
    }

    fn connect(&self, from: Point, to: Point, out: &mut Route) -> Option<()> {
        let (mut source, mut target) = (self.seat(from), self.seat(to));
        let side_by_side = source.zone == target.zone;
        while source.zone != target.zone {
            let (around_source, around_target) = (self.zone(source.zone), self.zone(target.zone));
            if around_source.depth >= around_target.depth {
                source = around_source.seat;
            } else {
                target = around_target.seat;
            }
        }
        let zone = self.zone(source.zone);
        if !zone.bypasses.is_empty()
            && let Some(bypass) = self.bypass(source.zone, from, to)
        {
            return self.follow(from, bypass, to, out);
        }
        let (source, target) = (source.member, target.member);
        match &zone.routing {
            Routing::Cluster(cluster) => cluster.route(source, target, &mut out.links),
            Routing::Table(table) => match table.declared(source, target) {
                Some(leg) if from == to || !table.is_chained() => {
                    self.follow(from, leg, to, out)?
                }
                None if from == to => out.links.push(LinkId::LOOPBACK),
                _ if table.is_chained() => self.chain(table, (from, source), (to, target), out)?,
                // As in SimGrid, an undeclared way to or from a gateway costs nothing.
                _ => side_by_side.then_some(())?,
            },
            Routing::Star(star) => match star.loop_of(source) {
                Some(leg) if from == to => self.follow(from, leg, to, out)?,
                _ if side_by_side => star.route(source, target, out),
                _ => {
                    self.join(from, star.gateway(source)?, out)?;
                    star.route(source, target, out);
                    self.join(star.gateway(target)?, to, out)?;
                }
            },
            Routing::Wifi { link, access_point } if side_by_side => {
                let stations = [from, to].into_iter().filter(|&end| Some(end) != *access_point);
                out.links.extend(stations.filter_map(|_| *link));
            }
            Routing::None if from == to => out.links.push(LinkId::LOOPBACK),
            Routing::None | Routing::Wifi { .. } => side_by_side.then_some(())?,
        }
        Some(())
    }

    /// A part of a longer route, which is empty if its ends are one point.
    fn join(&self, from: Point, to: Point, out: &mut Route) -> Option<()> {
        if from == to { Some(()) } else { self.connect(from, to, out) }
    }

    fn follow(&self, from: Point, leg: &Leg, to: Point, out: &mut Route) -> Option<()> {
        self.join(from, leg.from, out)?;
        out.links.extend_from_slice(&self.route_links[leg.links.clone()]);
        self.join(leg.to, to, out)
    }

    /// The legs come last first, so the route is written backwards and then turned around.
    fn chain(
        &self,
        table: &Table,
        (from, source): (Point, u32),
        (mut to, target): (Point, u32),
        out: &mut Route,
    ) -> Option<()> {
        let start = out.links.len();
        let mut prepend = |part: &dyn Fn(&mut Route) -> Option<()>| {
            let end = out.links.len();
            part(out).map(|()| out.links[end..].reverse())
        };
        table.walk_back(source, target, |leg| {
            prepend(&|out| self.follow(leg.from, leg, to, out))?;
            to = leg.from;
            Some(())
        })?;
        prepend(&|out| self.join(from, to, out))?;
        out.links[start..].reverse();
        Some(())
    }

    /// The bypass of `zone` between the two points, or else between the closest zones around them.
    fn bypass(&self, zone: ZoneId, from: Point, to: Point) -> Option<&Leg> {
        let bypasses = &self.zone(zone).bypasses;
        let around = |point| self.zones_around(point).take_while(move |&z| z != zone).enumerate();
        if self.seat(from).zone == self.seat(to).zone {
            return bypasses.get(&(Named::Point(from), Named::Point(to)));
        }
        around(from)
            .flat_map(|source| around(to).map(move |target| (source, target)))
            .filter_map(|((i, source), (j, target))| {
                let leg = bypasses.get(&(Named::Zone(source), Named::Zone(target)))?;
                Some(((i.max(j), i.min(j), i), leg))
            })
            .min_by_key(|&(distance, _)| distance)
            .map(|(_, leg)| leg)
    }
}
