//! Grids (MPI 4.0, sections 8.5.1, 8.5.2 and 8.5.5 to 8.5.8).

use smpi_mpi::topology::{Cartesian, Dimension, Topology, balance_dims};
use smpi_mpi::{Comm, Error, ErrorClass, Result};

use crate::abi;
use crate::adapter::Arg;
use crate::runtime::block_on;

fn with_grid<T>(comm: &Comm, look: impl FnOnce(&Cartesian) -> Result<T>) -> Result<T> {
    match comm.topology().as_deref() {
        Some(Topology::Cartesian(grid)) => look(grid),
        _ => Err(super::lacks("Cartesian", "MPI_Cart_create")),
    }
}

fn sizes(dims: Vec<i32>) -> Result<Vec<usize>> {
    let size = |(axis, size): (usize, i32)| {
        let negative = || format!("dims[{axis}] is {size}, but it cannot be negative");
        usize::try_from(size).map_err(|_| Error::new(ErrorClass::Dims, negative()))
    };
    dims.into_iter().enumerate().map(size).collect()
}

fn new_grid(comm: &Comm, dims: Vec<i32>, periods: Vec<bool>) -> Result<Cartesian> {
    let dimensions = sizes(dims)?.into_iter().zip(periods);
    Cartesian::new(
        dimensions.map(|(len, periodic)| Dimension { len, periodic }).collect(),
        comm.size(),
    )
}

pub(crate) fn dims_create(nodes: usize, dims: Vec<i32>) -> Result<Vec<usize>> {
    let mut dims = sizes(dims)?;
    balance_dims(nodes, &mut dims).map(|()| dims)
}

pub(crate) fn cart_create(
    comm: &Comm,
    dims: Vec<i32>,
    periods: Vec<bool>,
    _reorder: bool,
) -> Result<Option<Comm>> {
    block_on(comm.create_cartesian(new_grid(comm, dims, periods)?))
}

pub(crate) fn cart_map(comm: &Comm, dims: Vec<i32>, periods: Vec<bool>) -> Result<Option<usize>> {
    Ok(super::mapped_rank(comm, new_grid(comm, dims, periods)?.size()))
}

pub(crate) fn cart_sub(comm: &Comm, keep: Arg) -> Result<Option<Comm>> {
    with_grid(comm, |grid| {
        let keep = keep.array(grid.dimensions().len(), Arg::flag)?;
        comm.agree_on_call()?;
        Ok(block_on(comm.split_grid(grid, &keep)))
    })
}

pub(crate) fn cartdim_get(comm: &Comm) -> Result<usize> {
    with_grid(comm, |grid| Ok(grid.dimensions().len()))
}

pub(crate) fn cart_get(comm: &Comm) -> Result<(Vec<usize>, Vec<bool>, Vec<usize>)> {
    with_grid(comm, |grid| {
        let (dims, periods) =
            grid.dimensions().iter().map(|axis| (axis.len, axis.periodic)).unzip();
        Ok((dims, periods, grid.coordinates(comm.rank()).collect()))
    })
}

pub(crate) fn cart_rank(comm: &Comm, coordinates: Arg) -> Result<usize> {
    with_grid(comm, |grid| grid.rank_at(&coordinates.array(grid.dimensions().len(), Arg::int)?))
}

pub(crate) fn cart_coords(comm: &Comm, rank: usize) -> Result<Vec<usize>> {
    with_grid(comm, |grid| Ok(grid.coordinates(rank).collect()))
}

pub(crate) fn cart_shift(comm: &Comm, axis: usize, distance: i32) -> Result<(i32, i32)> {
    let peers = with_grid(comm, |grid| grid.shift(comm.rank(), axis, distance as isize))?;
    Ok(peers.map(|peer| peer.map_or(abi::PROC_NULL, |rank| rank as i32)).into())
}
