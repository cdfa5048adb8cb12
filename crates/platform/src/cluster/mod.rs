//! Regular networks, whose routes and names are computed.
//!
//! A shape numbers its *nodes* (the hosts, then the switches) and its *cables*, and walks a route
//! through them. A [`Cluster`] turns those numbers into links.

mod dragonfly;
mod fat_tree;
mod torus;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use self::dragonfly::Dragonfly;
pub(crate) use self::fat_tree::FatTree;
pub(crate) use self::torus::Torus;
use crate::platform::WAY_ENDINGS;
use crate::series::Series;
use crate::{LinkId, limits};

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    /// A star of so many hosts, and a router that is the member after them.
    Flat(u32),
    Torus(Torus),
    FatTree(FatTree),
    Dragonfly(Dragonfly),
}

impl Shape {
    pub(crate) fn host_count(&self) -> u32 {
        match self {
            Self::Flat(hosts) => *hosts,
            Self::Torus(torus) => torus.host_count(),
            Self::FatTree(tree) => tree.host_count(),
            Self::Dragonfly(dragonfly) => dragonfly.host_count(),
        }
    }

    pub(crate) fn node_count(&self) -> u32 {
        match self {
            Self::Flat(_) | Self::Torus(_) => self.host_count(),
            Self::FatTree(tree) => tree.node_count(),
            Self::Dragonfly(dragonfly) => dragonfly.node_count(),
        }
    }

    /// The cables in their order, as groups: how many, and the factor on their bandwidth.
    pub(crate) fn cable_groups(&self) -> Vec<(u32, u32)> {
        match self {
            Self::Flat(hosts) => vec![(*hosts, 1)],
            Self::Torus(torus) => vec![(torus.cable_count(), 1)],
            Self::FatTree(tree) => vec![(tree.cable_count(), 1)],
            Self::Dragonfly(dragonfly) => dragonfly.cable_groups().into(),
        }
    }

    pub(crate) fn cable_count(&self) -> u32 {
        self.cable_groups().iter().map(|&(count, _)| count).sum()
    }
}

/// Why a shape cannot be built.
#[derive(Debug)]
pub(crate) enum TooMany {
    Hosts,
    Links,
}

/// The product of `factors`, if it is within the limit of hosts.
fn count_hosts(factors: impl IntoIterator<Item = u32>) -> Result<u32, TooMany> {
    let product = factors.into_iter().try_fold(1, u32::checked_mul);
    product.filter(|&count| count <= limits::HOSTS).ok_or(TooMany::Hosts)
}

fn count_cables(count: u128) -> Result<u32, TooMany> {
    u32::try_from(count).ok().filter(|&count| count <= limits::LINKS).ok_or(TooMany::Links)
}

#[derive(Clone, Debug)]
pub(crate) struct Cluster {
    pub(crate) name: Arc<str>,
    pub(crate) hosts: Arc<Series>,
    pub(crate) shape: Shape,
    pub(crate) links: ClusterLinks,
    /// The cables of earlier clusters of this shape, which count in the names of this one's.
    pub(crate) earlier_cables: u32,
}

/// The first id of each kind of link. The kinds follow one another in this order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ClusterLinks {
    pub(crate) cables: u32,
    pub(crate) is_duplex: bool,
    pub(crate) limiters: Option<u32>,
    pub(crate) loopbacks: Option<u32>,
    pub(crate) backbone: Option<LinkId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    Up,
    Down,
}

impl ClusterLinks {
    #[inline]
    pub(crate) fn cable(&self, cable: u32, way: Way) -> LinkId {
        LinkId(self.cables + if self.is_duplex { 2 * cable + way as u32 } else { cable })
    }
}

/// Collects the links of the nodes and cables that a route goes through.
struct Walk<'a> {
    cluster: ClusterLinks,
    links: &'a mut Vec<LinkId>,
}

impl Walk<'_> {
    #[inline]
    fn node(&mut self, node: u32) {
        if let Some(first) = self.cluster.limiters {
            self.links.push(LinkId(first + node));
        }
    }

    #[inline]
    fn cable(&mut self, cable: u32, way: Way) {
        self.links.push(self.cluster.cable(cable, way));
    }

    /// Crosses a star, each link once only.
    #[inline]
    fn star(&mut self, hosts: u32, from: u32, to: u32) {
        if from < hosts {
            self.node(from);
            self.cable(from, Way::Up);
        }
        if let Some(backbone) = self.cluster.backbone {
            self.links.push(backbone);
        }
        if to < hosts && (to != from || self.cluster.is_duplex) {
            self.cable(to, Way::Down);
        }
        if to < hosts && to != from {
            self.node(to);
        }
    }
}

impl Cluster {
    #[inline]
    pub(crate) fn route(&self, from: u32, to: u32, links: &mut Vec<LinkId>) {
        let mut walk = Walk { cluster: self.links, links };
        match (&self.shape, self.links.loopbacks) {
            (_, Some(first)) if from == to => links.push(LinkId(first + from)),
            (Shape::Flat(hosts), _) => walk.star(*hosts, from, to),
            (Shape::Torus(_), _) if from == to && self.links.limiters.is_none() => {
                links.push(LinkId::LOOPBACK);
            }
            (Shape::Torus(torus), _) => torus.walk(from, to, &mut walk),
            (Shape::FatTree(tree), _) => tree.walk(from, to, &mut walk),
            (Shape::Dragonfly(dragonfly), _) => dragonfly.walk(from, to, &mut walk),
        }
    }

    pub(crate) fn link_ids(&self) -> Range<u32> {
        let ClusterLinks { cables, is_duplex, limiters, loopbacks, backbone } = self.links;
        let count = (self.shape.cable_count() << u32::from(is_duplex))
            + limiters.map_or(0, |_| self.shape.node_count())
            + loopbacks.map_or(0, |_| self.shape.host_count())
            + backbone.map_or(0, |_| 1);
        cables..cables + count
    }

    pub(crate) fn link_name(&self, link: LinkId) -> String {
        let ClusterLinks { cables, is_duplex, limiters, loopbacks, backbone } = self.links;
        let index_from = |first: Option<u32>| link.0.checked_sub(first?);
        if Some(link) == backbone {
            format!("{}_backbone", self.name)
        } else if let Some(host) = index_from(loopbacks) {
            format!("{}_link_{}_loopback", self.name, self.hosts.number(host))
        } else if let Some(node) = index_from(limiters) {
            format!("{}_link_{}_limiter", self.name, self.label(node))
        } else if is_duplex {
            let index = link.0 - cables;
            self.cable_name(index / 2) + WAY_ENDINGS[index as usize % 2]
        } else {
            self.cable_name(link.0 - cables)
        }
    }

    /// The number by which links' names refer to a node.
    fn label(&self, node: u32) -> i64 {
        let hosts = self.hosts.len();
        match node.checked_sub(hosts) {
            Some(switch) => 2 * i64::from(hosts) - 1 - i64::from(switch),
            None if matches!(self.shape, Shape::Flat(_)) => self.hosts.number(node) as i64,
            None => node.into(),
        }
    }

    fn cable_name(&self, cable: u32) -> String {
        let serial = self.earlier_cables + cable;
        let (lower, upper) = self.cable_ends(cable);
        match &self.shape {
            Shape::Flat(_) => format!("{}_link_{}", self.name, self.label(lower)),
            Shape::Torus(_) => format!("{}_link_from_{lower}_to_{upper}", self.name),
            Shape::FatTree(_) => {
                format!("link_from_{}_{}_{serial}", self.label(lower), self.label(upper))
            }
            Shape::Dragonfly(dragonfly) => format!("{}_{serial}", dragonfly.cable_name(cable)),
        }
    }

    /// The nodes that a cable's way up leaves and reaches.
    pub(crate) fn cable_ends(&self, cable: u32) -> (u32, u32) {
        match &self.shape {
            Shape::Flat(hosts) => (cable, *hosts),
            Shape::Torus(torus) => torus.cable_ends(cable),
            Shape::FatTree(tree) => tree.cable_ends(cable),
            Shape::Dragonfly(dragonfly) => dragonfly.cable_ends(cable),
        }
    }
}
