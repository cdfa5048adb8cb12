use rustc_hash::FxHashMap;

use super::{Leg, Point, Route};
use crate::LinkId;

/// A `Cluster` or `Vivaldi` zone: each member has a way up to the centre and a way down from it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Star {
    pub(crate) backbone: Option<LinkId>,
    /// Up and down, by member. Members past the end have none.
    ways: Vec<Option<[LinkId; 2]>>,
    loops: FxHashMap<u32, Leg>,
    /// Where the members of a Vivaldi zone stand, and the point that stands for each.
    sites: FxHashMap<u32, (Coordinates, Point)>,
}

/// In milliseconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Coordinates {
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) height: f64,
}

impl Star {
    /// Returns false if the member already has its ways.
    pub(crate) fn attach(&mut self, member: u32, ways: [LinkId; 2]) -> bool {
        self.ways.resize(self.ways.len().max(member as usize + 1), None);
        self.ways[member as usize].replace(ways).is_none()
    }

    /// Returns false if the member already has a route to itself.
    pub(crate) fn declare_loop(&mut self, member: u32, leg: Leg) -> bool {
        self.loops.insert(member, leg).is_none()
    }

    pub(crate) fn place(&mut self, member: u32, coordinates: Coordinates, gateway: Point) {
        self.sites.insert(member, (coordinates, gateway));
    }

    pub(crate) fn ways(&self, member: u32) -> Option<[LinkId; 2]> {
        *self.ways.get(member as usize)?
    }

    pub(crate) fn loop_of(&self, member: u32) -> Option<&Leg> {
        self.loops.get(&member)
    }

    pub(crate) fn gateway(&self, member: u32) -> Option<Point> {
        self.sites.get(&member).map(|&(_, gateway)| gateway)
    }

    pub(super) fn route(&self, from: u32, to: u32, out: &mut Route) {
        let start = out.links.len();
        let up = self.ways(from).map(|[up, _]| [Some(up), self.backbone]);
        let down = self.ways(to).map(|[_, down]| [self.backbone, Some(down)]);
        for link in [up, down].into_iter().flatten().flatten().flatten() {
            if !out.links[start..].contains(&link) {
                out.links.push(link);
            }
        }
        if let (Some((a, _)), Some((b, _))) = (self.sites.get(&from), self.sites.get(&to)) {
            let distance = ((a.x - b.x).powi(2) + (a.y - b.y).powi(2)).sqrt();
            out.extra_latency += (distance + a.height.abs() + b.height.abs()) / 1000.0;
        }
    }
}
