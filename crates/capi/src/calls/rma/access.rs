//! Reading and writing windows (MPI 4.0, section 12.3).

use smpi_mpi::rma::{Target, Window};
use smpi_mpi::{Buffer, Datatype, Op, PredefinedOp, Request, Result, ensure};

use crate::adapter::{Arg, Data, Remote};
use crate::runtime::block_on;

fn locate(remote: Remote, window: &Window) -> Result<Target> {
    Ok(Target {
        rank: super::member(remote.rank.target()?, window)?,
        displacement: remote.displacement.signed()?,
        count: remote.count.count()?,
        datatype: remote.datatype.committed()?,
    })
}

fn locate_one(
    rank: Option<usize>,
    displacement: isize,
    datatype: &Datatype,
    window: &Window,
) -> Result<Target> {
    Ok(Target {
        rank: super::member(rank, window)?,
        displacement,
        count: 1,
        datatype: datatype.clone(),
    })
}

/// With `MPI_NO_OP`, the origin's arguments may be anything.
fn has_operand(op: &Op) -> bool {
    !matches!(op, Op::Predefined(PredefinedOp::NoOp))
}

pub(crate) fn put(origin: Buffer, target: Remote, window: &Window) -> Result<()> {
    block_on(window.put(&origin, &locate(target, window)?))
}

pub(crate) fn rput(origin: Buffer, target: Remote, window: &Window) -> Result<Request> {
    put(origin, target, window).map(|()| window.finished_request())
}

pub(crate) fn get(origin: Buffer, target: Remote, window: &Window) -> Result<()> {
    block_on(window.get(&origin, &locate(target, window)?))
}

pub(crate) fn rget(origin: Buffer, target: Remote, window: &Window) -> Result<Request> {
    block_on(window.get_with_request(&origin, &locate(target, window)?))
}

pub(crate) fn accumulate(origin: Buffer, target: Remote, op: &Op, window: &Window) -> Result<()> {
    block_on(window.accumulate(&origin, &locate(target, window)?, op))
}

pub(crate) fn raccumulate(
    origin: Buffer,
    target: Remote,
    op: &Op,
    window: &Window,
) -> Result<Request> {
    accumulate(origin, target, op, window).map(|()| window.finished_request())
}

pub(crate) fn get_accumulate(
    origin: Data,
    result: Buffer,
    target: Remote,
    op: &Op,
    window: &Window,
) -> Result<()> {
    let origin = has_operand(op).then(|| origin.get()).transpose()?;
    block_on(window.get_accumulate(origin.as_ref(), &result, &locate(target, window)?, op))
}

pub(crate) fn rget_accumulate(
    origin: Data,
    result: Buffer,
    target: Remote,
    op: &Op,
    window: &Window,
) -> Result<Request> {
    get_accumulate(origin, result, target, op, window).map(|()| window.finished_request())
}

pub(crate) fn fetch_and_op(
    origin: Arg,
    result: Arg,
    datatype: &Datatype,
    rank: Option<usize>,
    displacement: isize,
    op: &Op,
    window: &Window,
) -> Result<()> {
    let is_single = datatype.uniform().is_some_and(|element| element.size() == datatype.size());
    ensure!(is_single, Type, "the call takes one element of a predefined type, not {datatype}");
    let target = locate_one(rank, displacement, datatype, window)?;
    let origin = has_operand(op).then(|| element(origin, &target)).transpose()?;
    block_on(window.get_accumulate(origin.as_ref(), &element(result, &target)?, &target, op))
}

pub(crate) fn compare_and_swap(
    origin: Arg,
    expected: Arg,
    result: Arg,
    datatype: &Datatype,
    rank: Option<usize>,
    displacement: isize,
    window: &Window,
) -> Result<()> {
    let target = locate_one(rank, displacement, datatype, window)?;
    let [origin, expected, result] =
        [origin, expected, result].map(|buffer| element(buffer, &target));
    block_on(window.compare_and_swap(&origin?, &expected?, &result?, &target))
}

/// The buffer of an atomic call, which `MPI_PROC_NULL` does not need.
fn element(buffer: Arg, target: &Target) -> Result<Buffer> {
    buffer.buffer(target.rank.map_or(0, |_| 1), target.datatype.clone())
}
