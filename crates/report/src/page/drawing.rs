//! The hosts and links that the page names, and where it draws them.

use std::collections::BTreeMap;

use serde::Serialize;
use smpi_mpi::World;
use smpi_platform::diagram::{Edge, Node, NodeKind, Position};
use smpi_platform::{HostId, LinkId};

use crate::follower::Run;
use crate::history::{History, MOST_DETAILED_RANKS};

const MOST_LINKS: usize = 32_768;

/// The rows of hosts. Each is one host, unless there are very many.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Hosts {
    names: Vec<String>,
    ranks: Vec<usize>,
    /// Empty if there are too many ranks for any detail.
    row_of_rank: Vec<u32>,
}

impl Hosts {
    pub(super) fn new(history: &History, world: &World) -> Self {
        let name = |host: &HostId| world.platform().host_name(*host);
        let names = history.used_hosts.chunks(history.hosts_per_row).map(|hosts| match hosts {
            [first, .., last] => format!("{} to {}", name(first), name(last)),
            _ => name(&hosts[0]).into(),
        });
        let is_detailed = world.size() <= MOST_DETAILED_RANKS;
        Hosts {
            names: names.collect(),
            ranks: history.ranks_by_host_row(),
            row_of_rank: if is_detailed { history.host_row_of_rank.clone() } else { Vec::new() },
        }
    }
}

/// The busiest links, in the platform's order.
#[derive(Serialize)]
pub(super) struct Links {
    names: Vec<String>,
    bandwidths: Vec<f64>,
    /// How many carried traffic, named or not.
    used: usize,
    #[serde(skip)]
    pub(super) rows: Vec<usize>,
}

impl Links {
    pub(super) fn new(run: &Run, world: &World) -> Self {
        let mut rows = run.links.busiest(MOST_LINKS);
        rows.sort_by_key(|&row| run.links.used[row].id);
        let ids = || rows.iter().map(|&row| run.links.used[row].id);
        Links {
            names: ids().map(|id| world.platform().link_name(id).into()).collect(),
            bandwidths: ids().map(|id| world.platform().link(id).bandwidth).collect(),
            used: run.links.used.len(),
            rows,
        }
    }
}

#[derive(Serialize)]
pub(super) struct Drawing {
    nodes: Vec<DrawnNode>,
    edges: Vec<DrawnEdge>,
}

#[derive(Serialize)]
struct DrawnNode {
    kind: &'static str,
    name: String,
    at: [f32; 2],
    /// Positions in [`Links`].
    links: Vec<usize>,
}

#[derive(Serialize)]
struct DrawnEdge {
    ends: [usize; 2],
    bend: Option<[f32; 2]>,
    links: Vec<usize>,
}

impl Drawing {
    /// `None` if the platform is too large to draw.
    pub(super) fn new(run: &Run, history: &History, links: &Links, world: &World) -> Option<Self> {
        let diagram = world.platform().diagram().ok()?;
        let ids = links.rows.iter().map(|&row| run.links.used[row].id);
        let known: BTreeMap<LinkId, usize> = ids.zip(0..).collect();
        let positions = |ids: &[LinkId]| -> Vec<usize> {
            ids.iter().filter_map(|id| known.get(id).copied()).collect()
        };
        let rounded = |at: Position| at.map(|value| value as f32);
        let node = |node: &Node| {
            let mut links = positions(&node.links);
            let kind = match &node.kind {
                NodeKind::Host(id) if history.used_hosts.binary_search(id).is_ok() => "host",
                NodeKind::Host(_) => "spare",
                NodeKind::Switch => "switch",
                NodeKind::Junction => "junction",
                NodeKind::Folded { links: ids, .. } => {
                    links.extend(known.range(LinkId(ids.start)..LinkId(ids.end)).map(|(_, at)| at));
                    "cluster"
                }
            };
            DrawnNode { kind, name: node.name.clone(), at: rounded(node.position), links }
        };
        let edge = |edge: &Edge| DrawnEdge {
            ends: edge.ends,
            bend: edge.bend.map(rounded),
            links: positions(&edge.links),
        };
        Some(Drawing {
            nodes: diagram.nodes.iter().map(node).collect(),
            edges: diagram.edges.iter().map(edge).collect(),
        })
    }
}
