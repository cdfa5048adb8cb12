//! A picture of any platform: what each link joins, and where to draw it.

mod inference;
mod layout;
mod render;
mod shapes;
mod stress;
mod wiring;

use std::ops::Range;

use smpi_input::InputError;

pub use self::render::Paint;
use crate::{HostId, LinkId, Platform};

/// The most hosts and routers that a diagram holds, once large clusters are folded.
pub const MAX_NODES: usize = 20_000;

/// A place in a diagram. Neighbouring hosts are about 1 apart, and y grows downwards.
pub type Position = [f64; 2];

#[derive(Clone, Debug)]
pub struct Diagram<'a> {
    platform: &'a Platform,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub kind: NodeKind,
    /// Empty for a junction.
    pub name: String,
    pub position: Position,
    /// The links that lie within the node: a backbone, a limiter, a loopback.
    pub links: Vec<LinkId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Host(HostId),
    /// A router, or a switch of a cluster.
    Switch,
    /// Where declared routes go from one link to the next.
    Junction,
    /// A cluster too large to draw, with the ids of what it holds.
    Folded {
        hosts: Range<u32>,
        links: Range<u32>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    /// Indices of nodes, the lower first.
    pub ends: [usize; 2],
    /// Both ways of every cable between the two. None if crossing costs nothing.
    pub links: Vec<LinkId>,
    /// The control point of its quadratic curve, unless it is straight.
    pub bend: Option<Position>,
}

impl Platform {
    /// Fails if the platform has too many hosts outside clusters to be drawn.
    pub fn diagram(&self) -> Result<Diagram<'_>, InputError> {
        let (mut diagram, clusters) = wiring::wire(self)?;
        layout::arrange(&mut diagram, &clusters);
        Ok(diagram)
    }
}
