//! Process topologies (MPI 4.0, chapter 8).

pub(crate) mod cartesian;
pub(crate) mod graph;

use smpi_mpi::topology::Topology;
use smpi_mpi::{Comm, Error, ErrorClass, Result};

use crate::abi;

pub(crate) fn topo_test(comm: &Comm) -> Result<i32> {
    Ok(match comm.topology().as_deref() {
        Some(Topology::Cartesian(_)) => abi::CART,
        Some(Topology::Graph(_)) => abi::GRAPH,
        Some(Topology::Distributed(_)) => abi::DIST_GRAPH,
        None => abi::UNDEFINED,
    })
}

/// The error for a communicator that `constructor` did not make.
fn lacks(topology: &str, constructor: &str) -> Error {
    Error::new(ErrorClass::Topology, format!("the communicator has no {topology} topology"))
        .with_hint(format!("pass the new communicator that {constructor} returned"))
}

/// A rank keeps its number in a topology of `size` nodes, or has none.
fn mapped_rank(comm: &Comm, size: usize) -> Option<usize> {
    Some(comm.rank()).filter(|&rank| rank < size)
}
