//! Communicators that carry a topology.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Adjacency, Cartesian, Edge, Graph, Topology};
use crate::{Comm, Result, ensure};

impl Comm {
    pub fn topology(&self) -> Option<Rc<Topology>> {
        self.attachments().get()
    }

    pub(crate) fn with_topology(self, topology: Rc<Topology>) -> Self {
        self.attachments().insert(topology);
        self
    }

    /// Collective. The ranks past the end of the grid get nothing.
    pub async fn create_cartesian(&self, grid: Cartesian) -> Result<Option<Self>> {
        self.agree_on_call()?;
        let first = self.meet(|| grid.clone());
        ensure!(*first == grid, Dims, "the ranks disagree on the grid: {first} or {grid}");
        self.create_first(grid.size(), Rc::new(Topology::Cartesian(grid))).await
    }

    /// Collective. Only the first rank to come builds the graph, which all then share.
    pub async fn create_graph(
        &self,
        graph: impl FnOnce() -> Result<Graph>,
    ) -> Result<Option<Self>> {
        self.agree_on_call()?;
        let built = self
            .meet(|| graph().map(|graph| (graph.index().len(), Rc::new(Topology::Graph(graph)))));
        let (nodes, topology) = (*built).clone()?;
        self.create_first(nodes, topology).await
    }

    /// Collective. Each rank knows its own edges.
    pub async fn create_adjacent(&self, own: Adjacency) -> Result<Self> {
        self.check_intra()?;
        self.agree_on_call()?;
        let comm = self.dup().await;
        Ok(comm.with_topology(Rc::new(Topology::Distributed(own))))
    }

    /// Collective. Any rank may name any edge, as a source and the edge that leaves it.
    pub async fn create_distributed(
        &self,
        edges: Vec<(usize, Edge)>,
        weighted: bool,
    ) -> Result<Self> {
        let parts = self.meet(|| RefCell::new(vec![Adjacency::default(); self.size()]));
        for (source, edge) in edges {
            let mut parts = parts.borrow_mut();
            parts[source].outgoing.push(edge);
            parts[edge.peer].incoming.push(Edge { peer: source, ..edge });
        }
        self.barrier().await?;
        let own = std::mem::take(&mut parts.borrow_mut()[self.rank()]);
        self.create_adjacent(Adjacency { weighted, ..own }).await
    }

    /// Collective. Splits this communicator's grid into copies of the dimensions to keep.
    /// As in MPICH, keeping none leaves a grid of one point, which is rank 0.
    pub async fn split_grid(&self, grid: &Cartesian, keep: &[bool]) -> Option<Self> {
        let (subgrid, copy) = grid.subgrid(self.rank(), keep);
        let is_member = copy == 0 || keep.contains(&true);
        let comm = self.split(is_member.then_some(copy as i64), 0).await?;
        Some(comm.with_topology(Rc::new(Topology::Cartesian(subgrid))))
    }

    async fn create_first(&self, ranks: usize, topology: Rc<Topology>) -> Result<Option<Self>> {
        self.check_intra()?;
        let comm = self.create(&self.group().first(ranks)).await?;
        Ok(comm.map(|comm| comm.with_topology(topology)))
    }

    fn check_intra(&self) -> Result<()> {
        ensure!(!self.is_inter(), Comm, "an intercommunicator cannot have a topology");
        Ok(())
    }
}
