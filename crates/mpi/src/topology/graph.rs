//! Graphs of ranks (MPI 4.0, sections 8.5.3 and 8.5.4).

use crate::{Result, ensure};

/// A whole graph, as `MPI_Graph_create` takes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    /// Where each node's neighbours end in `edges`.
    index: Vec<i32>,
    edges: Vec<i32>,
}

impl Graph {
    /// A graph over at most `ranks` ranks.
    pub fn new(index: &[i32], edges: &[i32], ranks: usize) -> Result<Self> {
        let nodes = index.len();
        ensure!(
            nodes <= ranks,
            Arg,
            "the graph has {nodes} nodes, but the communicator {ranks} ranks"
        );
        let mut start = 0;
        for (node, &end) in index.iter().enumerate() {
            ensure!(end >= start, Arg, "index[{node}] is {end}, but a running total cannot fall");
            start = end;
        }
        ensure!(start as usize == edges.len(), Arg, "index counts {start} edges");
        for (edge, &peer) in edges.iter().enumerate() {
            let exists = usize::try_from(peer).is_ok_and(|peer| peer < nodes);
            ensure!(exists, Arg, "edges[{edge}] is {peer}, but the graph has {nodes} nodes");
        }
        Ok(Self { index: index.to_vec(), edges: edges.to_vec() })
    }

    pub fn index(&self) -> &[i32] {
        &self.index
    }

    pub fn edges(&self) -> &[i32] {
        &self.edges
    }

    pub fn neighbors(&self, node: usize) -> &[i32] {
        let start = node.checked_sub(1).map_or(0, |before| self.index[before]);
        &self.edges[start as usize..self.index[node] as usize]
    }
}

/// One rank's part of a distributed graph.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Adjacency {
    pub incoming: Vec<Edge>,
    pub outgoing: Vec<Edge>,
    pub weighted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub peer: usize,
    pub weight: i32,
}
