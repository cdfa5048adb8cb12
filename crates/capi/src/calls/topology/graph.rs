//! Graphs, whole and distributed (MPI 4.0, sections 8.5.3 to 8.5.5).

use smpi_mpi::topology::{Adjacency, Edge, Graph, Topology};
use smpi_mpi::{Comm, ErrorClass, Result};

use crate::abi;
use crate::adapter::Arg;
use crate::calls::info::Info;
use crate::runtime::block_on;

fn with_graph<T>(comm: &Comm, look: impl FnOnce(&Graph) -> T) -> Result<T> {
    match comm.topology().as_deref() {
        Some(Topology::Graph(graph)) => Ok(look(graph)),
        _ => Err(super::lacks("graph", "MPI_Graph_create")),
    }
}

fn with_adjacency<T>(comm: &Comm, look: impl FnOnce(&Adjacency) -> Result<T>) -> Result<T> {
    match comm.topology().as_deref() {
        Some(Topology::Distributed(own)) => look(own),
        _ => Err(super::lacks("distributed graph", "MPI_Dist_graph_create")),
    }
}

fn read_graph(comm: &Comm, nodes: usize, index: Arg, edges: Arg) -> Result<Graph> {
    let index = index.array(nodes, Arg::int)?;
    let count = index.last().map_or(0, |&count| count.max(0) as usize);
    Graph::new(&index, &edges.array(count, Arg::int)?, comm.size())
}

pub(crate) fn graph_create(
    comm: &Comm,
    nodes: usize,
    index: Arg,
    edges: Arg,
    _reorder: bool,
) -> Result<Option<Comm>> {
    block_on(comm.create_graph(|| read_graph(comm, nodes, index, edges)))
}

pub(crate) fn graph_map(
    comm: &Comm,
    nodes: usize,
    index: Arg,
    edges: Arg,
) -> Result<Option<usize>> {
    read_graph(comm, nodes, index, edges).map(|_| super::mapped_rank(comm, nodes))
}

pub(crate) fn graphdims_get(comm: &Comm) -> Result<(usize, usize)> {
    with_graph(comm, |graph| (graph.index().len(), graph.edges().len()))
}

pub(crate) fn graph_get(comm: &Comm) -> Result<(Vec<i32>, Vec<i32>)> {
    with_graph(comm, |graph| (graph.index().to_vec(), graph.edges().to_vec()))
}

pub(crate) fn graph_neighbors_count(comm: &Comm, rank: usize) -> Result<usize> {
    with_graph(comm, |graph| graph.neighbors(rank).len())
}

pub(crate) fn graph_neighbors(comm: &Comm, rank: usize) -> Result<Vec<i32>> {
    with_graph(comm, |graph| graph.neighbors(rank).to_vec())
}

fn is_weighted(weights: Arg) -> bool {
    weights.raw_address() != abi::UNWEIGHTED.address()
}

fn read_edges(comm: &Comm, count: usize, peers: Arg, weights: Arg) -> Result<Vec<Edge>> {
    if count > 0 && weights.raw_address() == abi::WEIGHTS_EMPTY.address() {
        return Err(weights.error(ErrorClass::Arg, "MPI_WEIGHTS_EMPTY is for ranks without edges"));
    }
    let edge = |item| {
        let weight = if is_weighted(weights) { weights.item(item)?.natural()? as i32 } else { 1 };
        Ok(Edge { peer: peers.item(item)?.rank(comm)?, weight })
    };
    (0..count).map(edge).collect()
}

pub(crate) fn dist_graph_create(
    comm: &Comm,
    sources: Vec<usize>,
    degrees: Vec<usize>,
    destinations: Arg,
    weights: Arg,
    _: &Info,
    _reorder: bool,
) -> Result<Comm> {
    let edges = read_edges(comm, degrees.iter().sum(), destinations, weights)?;
    let sources = sources
        .into_iter()
        .zip(degrees)
        .flat_map(|(source, degree)| std::iter::repeat_n(source, degree));
    block_on(comm.create_distributed(sources.zip(edges).collect(), is_weighted(weights)))
}

#[expect(clippy::too_many_arguments, reason = "the standard's")]
pub(crate) fn dist_graph_create_adjacent(
    comm: &Comm,
    indegree: usize,
    sources: Arg,
    source_weights: Arg,
    outdegree: usize,
    destinations: Arg,
    destination_weights: Arg,
    _: &Info,
    _reorder: bool,
) -> Result<Comm> {
    block_on(comm.create_adjacent(Adjacency {
        incoming: read_edges(comm, indegree, sources, source_weights)?,
        outgoing: read_edges(comm, outdegree, destinations, destination_weights)?,
        weighted: is_weighted(source_weights) && is_weighted(destination_weights),
    }))
}

pub(crate) fn dist_graph_neighbors_count(comm: &Comm) -> Result<(usize, usize, bool)> {
    with_adjacency(comm, |own| Ok((own.incoming.len(), own.outgoing.len(), own.weighted)))
}

pub(crate) fn dist_graph_neighbors(
    comm: &Comm,
    max_indegree: usize,
    sources: Arg,
    source_weights: Arg,
    max_outdegree: usize,
    destinations: Arg,
    destination_weights: Arg,
) -> Result<()> {
    with_adjacency(comm, |own| {
        let store = |edges: &[Edge], room, peers: Arg, weights: Arg| {
            let edges = edges.iter().take(room);
            if own.weighted && is_weighted(weights) {
                weights.store_all(edges.clone().map(|edge| edge.weight))?;
            }
            peers.store_all(edges.map(|edge| edge.peer))
        };
        store(&own.incoming, max_indegree, sources, source_weights)?;
        store(&own.outgoing, max_outdegree, destinations, destination_weights)
    })
}
