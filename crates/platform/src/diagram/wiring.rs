//! Finds the nodes and edges of a diagram.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;
use smpi_input::InputError;

use super::inference::Inference;
use super::{Diagram, Edge, MAX_NODES, Node, NodeKind};
use crate::cluster::{Cluster, Shape, Way};
use crate::platform::LinkNames;
use crate::routing::{Leg, Point, Routing, Seat, ZoneId};
use crate::{HostId, LinkId, Platform};

/// The hosts and cables of clusters that are drawn one by one. The largest clusters are folded first.
const DETAIL: u32 = 12_000;

/// A cluster whose nodes are drawn, in their order, from the node `first`.
pub(super) struct Drawn<'a> {
    pub(super) shape: &'a Shape,
    pub(super) first: usize,
}

struct Wiring<'a> {
    platform: &'a Platform,
    nodes: Vec<Node>,
    edges: BTreeMap<[usize; 2], Vec<LinkId>>,
    points: FxHashMap<Point, usize>,
    /// The node of each folded cluster, and the centre of each star.
    hubs: FxHashMap<ZoneId, usize>,
}

pub(super) fn wire(platform: &Platform) -> Result<(Diagram<'_>, Vec<Drawn<'_>>), InputError> {
    let mut wiring = Wiring {
        platform,
        nodes: Vec::new(),
        edges: BTreeMap::new(),
        points: FxHashMap::default(),
        hubs: FxHashMap::default(),
    };
    let clusters = wiring.clusters();
    wiring.points()?;
    wiring.stars();
    wiring.routes();
    let edges = wiring.edges.into_iter().map(|(ends, mut links)| {
        links.sort_unstable();
        links.dedup();
        Edge { ends, links, bend: None }
    });
    Ok((Diagram { platform, nodes: wiring.nodes, edges: edges.collect() }, clusters))
}

impl<'a> Wiring<'a> {
    fn add(&mut self, kind: NodeKind, name: impl Into<String>) -> usize {
        self.nodes.push(Node { kind, name: name.into(), position: [0.0; 2], links: Vec::new() });
        self.nodes.len() - 1
    }

    fn join(&mut self, a: usize, b: usize, links: impl IntoIterator<Item = LinkId>) {
        if a == b {
            self.nodes[a].links.extend(links);
        } else {
            self.edges.entry([a.min(b), a.max(b)]).or_default().extend(links);
        }
    }

    fn add_host(&mut self, host: HostId) {
        let node = self.add(NodeKind::Host(host), self.platform.host_name(host));
        self.points.insert(Point::Host(host), node);
    }

    fn node(&self, point: Point) -> usize {
        let hub = || self.hubs[&self.platform.seat(point).zone];
        self.points.get(&point).copied().unwrap_or_else(hub)
    }

    fn clusters(&mut self) -> Vec<Drawn<'a>> {
        let platform = self.platform;
        let size = |cluster: &Cluster| cluster.shape.node_count() + cluster.shape.cable_count();
        let mut clusters: Vec<_> = (platform.hosts.iter())
            .filter_map(|(hosts, run)| match &platform.zone(run.seat.zone).routing {
                Routing::Cluster(cluster) => Some((run.seat.zone, hosts, cluster)),
                _ => None,
            })
            .collect();
        clusters.sort_by_key(|&(_, _, cluster)| size(cluster));
        let (mut detail, mut drawn) = (0, Vec::new());
        for (zone, hosts, cluster) in clusters {
            detail += size(cluster);
            if detail <= DETAIL {
                drawn.push(Drawn { shape: &cluster.shape, first: self.nodes.len() });
                self.cluster(zone, hosts, cluster);
            } else {
                let folded = NodeKind::Folded { hosts, links: cluster.link_ids() };
                let node = self.add(folded, &*cluster.name);
                self.hubs.insert(zone, node);
            }
        }
        drawn
    }

    fn cluster(&mut self, zone: ZoneId, hosts: Range<u32>, cluster: &Cluster) {
        let Cluster { name, shape, links, .. } = cluster;
        let first = self.nodes.len();
        hosts.for_each(|host| self.add_host(HostId(host)));
        for switch in 0..shape.node_count() - shape.host_count() {
            self.add(NodeKind::Switch, format!("switch {switch}"));
        }
        if let Shape::Flat(_) = shape {
            let centre = self.add(NodeKind::Switch, &**name);
            self.nodes[centre].links.extend(links.backbone);
            self.hubs.insert(zone, centre);
        }
        for (start, count) in
            [(links.limiters, shape.node_count()), (links.loopbacks, shape.host_count())]
        {
            let ids = start.into_iter().flat_map(|start| start..start + count);
            self.nodes[first..]
                .iter_mut()
                .zip(ids)
                .for_each(|(node, id)| node.links.push(LinkId(id)));
        }
        for cable in 0..shape.cable_count() {
            let (a, b) = cluster.cable_ends(cable);
            let ways = [Way::Up, Way::Down].map(|way| links.cable(cable, way));
            self.join(first + a as usize, first + b as usize, ways);
        }
    }

    /// The hosts and routers outside clusters.
    fn points(&mut self) -> Result<(), InputError> {
        let platform = self.platform;
        let is_loose =
            |seat: Seat| !matches!(platform.zone(seat.zone).routing, Routing::Cluster(_));
        let hosts =
            || platform.hosts.iter().filter(|(_, run)| is_loose(run.seat)).flat_map(|run| run.0);
        if hosts().count() + platform.routers.len() > MAX_NODES {
            let cause =
                format!("over {MAX_NODES} hosts and routers outside clusters are too many to draw");
            return Err(InputError::new(cause));
        }
        hosts().for_each(|host| self.add_host(HostId(host)));
        for (index, router) in (0..).zip(&platform.routers) {
            if !self.hubs.contains_key(&router.seat.zone) {
                let node = self.add(NodeKind::Switch, &*router.name);
                self.points.insert(Point::Router(index), node);
            }
        }
        Ok(())
    }

    /// Gives each star and Wi-Fi zone a centre, and joins its members to that.
    fn stars(&mut self) {
        let platform = self.platform;
        let mut members: Vec<_> =
            self.points.iter().map(|(&p, &node)| (node, platform.seat(p))).collect();
        for zone in &platform.zones[1..] {
            if let Routing::Star(star) = &platform.zone(zone.seat.zone).routing {
                members.extend(
                    star.gateway(zone.seat.member).map(|point| (self.node(point), zone.seat)),
                );
            }
        }
        members.sort_unstable_by_key(|&(node, seat)| (node, seat.zone.0));
        for (node, Seat { zone, member }) in members {
            let (shared, ways, own_loop) = match &platform.zone(zone).routing {
                Routing::Star(star) => (star.backbone, star.ways(member), star.loop_of(member)),
                Routing::Wifi { link, .. } => (*link, None, None),
                _ => continue,
            };
            if !self.hubs.contains_key(&zone) {
                let centre = self.add(NodeKind::Switch, &*platform.zone(zone).name);
                self.nodes[centre].links.extend(shared);
                self.hubs.insert(zone, centre);
            }
            self.join(node, self.hubs[&zone], ways.into_iter().flatten());
            if let Some(leg) = own_loop {
                self.nodes[node].links.extend(&platform.route_links[leg.links.clone()]);
            }
        }
    }

    /// Places the links that only declared routes mention.
    fn routes(&mut self) {
        let platform = self.platform;
        let mut legs: Vec<&Leg> = Vec::new();
        for zone in &platform.zones {
            if let Routing::Table(table) = &zone.routing {
                legs.extend(table.legs());
            }
            legs.extend(zone.bypasses.values());
        }
        // A route to oneself says the least about where its links are.
        legs.sort_by_key(|leg| (leg.from == leg.to, leg.links.start));
        let mut inference = Inference::new(self.nodes.len());
        for leg in legs {
            let cables =
                platform.route_links[leg.links.clone()].iter().filter_map(|&id| self.cable(id));
            inference.follow(self.node(leg.from), cables, self.node(leg.to));
        }
        let (node_count, cables) = inference.finish();
        while self.nodes.len() < node_count {
            self.add(NodeKind::Junction, "");
        }
        for ([a, b], links) in cables {
            self.join(a, b, links.map(LinkId));
        }
    }

    /// The ids of both ways of a link, unless a cluster or a cabinet has placed it.
    fn cable(&self, link: LinkId) -> Option<Range<u32>> {
        let (run, way) = self.platform.links.get(link.0);
        match run.names {
            LinkNames::One(_) => Some(link.0..link.0 + 1),
            LinkNames::Duplex(_) => Some(link.0 - way..link.0 - way + 2),
            LinkNames::Cabinet(_) | LinkNames::Cluster(_) => None,
        }
    }
}
