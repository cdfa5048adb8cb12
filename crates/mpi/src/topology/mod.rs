//! Process topologies (MPI 4.0, chapter 8). Ranks are never reordered.

mod cartesian;
mod create;
mod dims;
mod graph;

pub use cartesian::{Cartesian, Dimension};
pub use dims::balance_dims;
pub use graph::{Adjacency, Edge, Graph};

#[derive(Debug)]
pub enum Topology {
    Cartesian(Cartesian),
    Graph(Graph),
    /// The edges of one rank only.
    Distributed(Adjacency),
}

/// The peers of a neighbourhood collective, in the order of its buffers. `None` is `MPI_PROC_NULL`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Neighbors {
    pub sources: Vec<Option<usize>>,
    pub destinations: Vec<Option<usize>>,
}

impl Topology {
    /// On a grid these come in pairs, one for each dimension: the rank before, then the one after.
    pub fn neighbors(&self, rank: usize) -> Neighbors {
        let both_ways = |peers: Vec<_>| Neighbors { sources: peers.clone(), destinations: peers };
        let peers = |edges: &[Edge]| edges.iter().map(|edge| Some(edge.peer)).collect();
        match self {
            Self::Cartesian(grid) => both_ways(grid.neighbors(rank).collect()),
            Self::Graph(graph) => {
                both_ways(graph.neighbors(rank).iter().map(|&peer| Some(peer as usize)).collect())
            }
            Self::Distributed(own) => {
                Neighbors { sources: peers(&own.incoming), destinations: peers(&own.outgoing) }
            }
        }
    }
}
