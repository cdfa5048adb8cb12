//! What every algorithm and selector uses.

pub(crate) use super::algorithm::allgather::v::{self as allgatherv, Allgatherv};
pub(crate) use super::algorithm::allgather::{self, Allgather};
pub(crate) use super::algorithm::allreduce::{self, Allreduce};
pub(crate) use super::algorithm::alltoall::v::{self as alltoallv, Alltoallv};
pub(crate) use super::algorithm::alltoall::{self, Alltoall};
pub(crate) use super::algorithm::barrier::{self, Barrier};
pub(crate) use super::algorithm::bcast::{self, Bcast};
pub(crate) use super::algorithm::gather::{self, Gather};
pub(crate) use super::algorithm::reduce::{self, Reduce};
pub(crate) use super::algorithm::reduce_scatter::{self, ReduceScatter};
pub(crate) use super::algorithm::scatter::{self, Scatter};
pub(crate) use super::blocks::{Blocks, split_at};
pub(crate) use super::call::Kind;
pub(crate) use super::catalogue::{Algorithm, Entry, Need, Operands, Selectable, Task, algorithms};
pub(crate) use super::crew::{Crew, Reduction};
pub(crate) use super::hosts::{Hosts, Levels};
pub(crate) use super::pattern::burst::{self, Burst};
pub(crate) use super::selector;
pub(crate) use crate::{Scratch, Span};

pub(crate) const KIB: usize = 1024;
