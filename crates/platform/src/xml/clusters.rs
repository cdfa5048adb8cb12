use std::sync::Arc;

use smpi_input::units;

use super::element::Element;
use super::hosts::host_of;
use super::links::Policy;
use super::{Loader, Result, properties};
use crate::cluster::{Cluster, ClusterLinks, Shape};
use crate::platform::LinkNames;
use crate::routing::{Routing, ZoneId};
use crate::{Host, Link, Sharing, Topology};

const ATTRIBUTES: &str = "id prefix suffix radical speed core bw lat sharing_policy topology \
    topo_parameters bb_bw bb_lat bb_sharing_policy router_id limiter_link loopback_bw loopback_lat";

const POLICIES: [(&str, Policy); 4] = [
    ("SPLITDUPLEX", Policy::SplitDuplex),
    ("FULLDUPLEX", Policy::SplitDuplex),
    ("SHARED", Policy::Shared),
    ("FATPIPE", Policy::FatPipe),
];

/// What SimGrid counts across all the clusters of a file.
#[derive(Default)]
pub(super) struct Earlier {
    fat_tree_hosts: u32,
    fat_tree_cables: u32,
    dragonfly_cables: u32,
}

impl Earlier {
    /// Counts `shape` in, and returns the cables of its kind that came before.
    fn add(&mut self, shape: &Shape) -> u32 {
        let cables = match shape {
            Shape::Flat(_) | Shape::Torus(_) => return 0,
            Shape::Dragonfly(_) => &mut self.dragonfly_cables,
            Shape::FatTree(_) => {
                self.fat_tree_hosts += shape.host_count();
                &mut self.fat_tree_cables
            }
        };
        std::mem::replace(cables, *cables + shape.cable_count())
    }
}

impl<'a> Loader<'a> {
    pub(super) fn cluster(&mut self, element: &Element<'a>, parent: ZoneId) -> Result<()> {
        element.allow(ATTRIBUTES)?;
        let zone = self.add_zone(element, parent)?;
        let radical = element.required("radical")?;
        let (ranges, numbers) = self.radical(radical)?;
        let topology = element.choice("topology", &Topology::ALL.map(|t| (t.keyword(), t)))?;
        let shape = self.shape(element, topology, numbers)?;
        let count = shape.host_count();
        if numbers < count {
            let cause = format!("the topology has {count} hosts, but the radical only {numbers}");
            return Err(radical.error(cause));
        }
        let host = Host { properties: properties(&self.props(element)?), ..host_of(element)? };
        let (hosts, _) = self.add_series(element, zone, &ranges, count, host)?;
        let name = Arc::clone(&self.platform.zone(zone).name);
        if let Shape::Flat(_) = shape {
            match element.optional("router_id") {
                Some(id) => self.add_router(id, &id.value, zone)?,
                None => {
                    let router = format!("{}{name}_router{}", hosts.prefix, hosts.suffix);
                    self.add_router(element.required("id")?, &router, zone)?
                }
            };
        }
        let links = self.cluster_links(element, zone, &shape)?;
        let earlier_cables = self.earlier.add(&shape);
        let cluster = Cluster { name, hosts, shape, links, earlier_cables };
        let zone = self.zone_mut(zone);
        (zone.kind, zone.routing) = (topology.keyword(), Routing::Cluster(cluster));
        Ok(())
    }

    fn shape(&mut self, element: &Element, topology: Topology, numbers: u32) -> Result<Shape> {
        let parameters = || element.required("topo_parameters");
        match topology {
            Topology::Flat => Ok(Shape::Flat(numbers)),
            Topology::Torus => self.torus(parameters()?),
            Topology::FatTree => self.fat_tree(parameters()?, self.earlier.fat_tree_hosts),
            Topology::Dragonfly => self.dragonfly(parameters()?),
        }
    }

    fn cluster_links(
        &mut self,
        element: &Element,
        zone: ZoneId,
        shape: &Shape,
    ) -> Result<ClusterLinks> {
        let bandwidth = self.bandwidth(element.required("bw")?)?;
        let latency = element.required("lat")?.read(units::time)?;
        let policy = element.choice("sharing_policy", &POLICIES)?;
        if policy == Policy::FatPipe {
            let cause = "a cluster's FATPIPE cables act as SHARED ones, as they do in SimGrid";
            self.warn(element.required("sharing_policy")?.offset, cause);
        }
        let is_duplex = policy == Policy::SplitDuplex;
        let cables = self.platform.links.len();
        let mut add =
            |count, link| self.add_links(element, zone, count, link, LinkNames::Cluster(zone));
        for (count, width) in shape.cable_groups() {
            let link = Link::new(bandwidth * f64::from(width), latency, Sharing::Shared);
            add(count << u32::from(is_duplex), link)?;
        }
        let mut add_extra =
            |count, link: Option<Link>| link.map(|link| add(count, link)).transpose();
        let limit = element.quantity_or_zero("limiter_link", units::bandwidth)?;
        let limiter = (limit > 0.0).then(|| Link::new(limit, 0.0, Sharing::Shared));
        let limiters = add_extra(shape.node_count(), limiter)?.map(|first| first.0);
        let loopback = extra_link(element, "loopback_bw", "loopback_lat", Sharing::FatPipe)?;
        let loopbacks = add_extra(shape.host_count(), loopback)?.map(|first| first.0);
        let backbone = add_extra(1, backbone(element, shape)?)?;
        Ok(ClusterLinks { cables, is_duplex, limiters, loopbacks, backbone })
    }
}

fn backbone(element: &Element, shape: &Shape) -> Result<Option<Link>> {
    let policies = [("SHARED", Sharing::Shared), ("FATPIPE", Sharing::FatPipe)];
    match shape {
        Shape::Flat(_) => {
            extra_link(element, "bb_bw", "bb_lat", element.choice("bb_sharing_policy", &policies)?)
        }
        _ => Ok(None),
    }
}

/// A link that exists if it is given a bandwidth.
fn extra_link(
    element: &Element,
    bandwidth_key: &str,
    latency_key: &str,
    sharing: Sharing,
) -> Result<Option<Link>> {
    let bandwidth = element.quantity_or_zero(bandwidth_key, units::bandwidth)?;
    let latency = element.quantity_or_zero(latency_key, units::time)?;
    if bandwidth == 0.0 && latency > 0.0 {
        let cause = format!("{latency_key} is given without a {bandwidth_key} above 0");
        return Err(element.required(latency_key)?.error(cause));
    }
    Ok((bandwidth > 0.0).then(|| Link::new(bandwidth, latency, sharing)))
}
