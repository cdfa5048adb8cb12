//! Waits and tests (MPI 4.0, sections 3.7.3 to 3.7.6).
//!
//! The futures here run while other ranks' globals are in place, so they touch only their own
//! variables. Handles and statuses are written once the rank runs again.

use smallvec::SmallVec;
use smpi_mpi::{AnyTested, Error, ErrorClass, Rank, Request as Operation, Result, Status};

use super::{Nature, Request, operation_of, retire, with_request};
use crate::abi;
use crate::adapter::{self, Arg, StatusSlot};
use crate::diagnostics::is_checked;
use crate::runtime::{self, block_on};

/// Enough for the halo of a three-dimensional grid.
type Few<T> = SmallVec<[T; 12]>;

/// The indices and statuses of requests that have been concluded.
type Outcomes = Few<(usize, Status)>;

#[inline]
pub(crate) fn wait(request: Arg, status: StatusSlot) -> Result<()> {
    let outcome = block_on(runtime::rank().wait(operation_of(request.pointee()?)?));
    retire(&request.handles(1)?[0], outcome, status)
}

/// Under `--check`, it is the checker that decides whether a test succeeds.
#[inline]
fn is_denied(operations: &[Operation]) -> bool {
    #[cold]
    fn ask(operations: &[Operation]) -> bool {
        !block_on(runtime::rank().choose_all(operations))
    }
    is_checked() && ask(operations)
}

#[inline]
pub(crate) fn test(request: Arg, flag: Arg, status: StatusSlot) -> Result<()> {
    flag.check_pointer()?;
    let operation = operation_of(request.pointee()?)?;
    if is_denied(&[operation]) {
        return flag.store(false);
    }
    let outcome = block_on(runtime::rank().test(operation));
    flag.store(outcome.is_some())?;
    outcome.map_or(Ok(()), |outcome| retire(&request.handles(1)?[0], outcome, status))
}

/// Tests without concluding.
pub(in crate::calls) fn has_completed(handle: Arg) -> Result<bool> {
    let mut operations = [operation_of(handle)?];
    if operations[0].is_null() {
        return Ok(true);
    }
    let is_done = !is_denied(&operations) && block_on(runtime::rank().test_all(&mut operations));
    with_request(handle, |request| request.operation = operations[0]).map(|()| is_done)
}

pub(crate) fn request_get_status(handle: Arg, status: StatusSlot) -> Result<bool> {
    if operation_of(handle)?.is_null() {
        status.set_empty();
        return Ok(true);
    }
    if !has_completed(handle)? {
        return Ok(false);
    }
    let request = Request::named_by(handle)?;
    match request.nature {
        Nature::Generalized(request) => request.query(status)?,
        _ => status.report(runtime::rank().peek(request.operation).unwrap_or(Status::EMPTY))?,
    }
    Ok(true)
}

#[inline]
fn operations(count: usize, requests: Arg) -> Result<Few<Operation>> {
    let mut operations = Few::with_capacity(count);
    for index in 0..count {
        operations.push(operation_of(requests.item(index)?)?);
    }
    Ok(operations)
}

/// Retires the request that a wait or a test for any chose, if there was an active one.
fn retire_chosen(
    requests: Arg,
    chosen: Option<(usize, Status)>,
    index: Arg,
    status: StatusSlot,
) -> Result<()> {
    index.store(chosen.as_ref().map(|&(chosen, _)| index.first_index() + chosen))?;
    let Some((index, outcome)) = chosen else {
        status.set_empty();
        return Ok(());
    };
    retire(&requests.handles(index + 1)?[index], outcome, status)
}

async fn conclude_any(operations: &[Operation], rank: &Rank) -> Option<(usize, Status)> {
    let index = match is_checked() {
        true => Box::pin(rank.choose_any(operations, false)).await.index()?,
        false => rank.wait_any(operations).await?,
    };
    Some((index, rank.wait(operations[index]).await))
}

pub(crate) fn waitany(count: usize, requests: Arg, index: Arg, status: StatusSlot) -> Result<()> {
    index.check_pointer()?;
    let chosen = block_on(conclude_any(&operations(count, requests)?, runtime::rank()));
    retire_chosen(requests, chosen, index, status)
}

pub(crate) fn testany(
    count: usize,
    requests: Arg,
    index: Arg,
    flag: Arg,
    status: StatusSlot,
) -> Result<()> {
    index.check_pointer().and(flag.check_pointer())?;
    let (operations, rank) = (operations(count, requests)?, runtime::rank());
    let tested = match is_checked() {
        true => block_on(rank.choose_any(&operations, true)),
        false => block_on(rank.test_any(&operations)),
    };
    flag.store(tested != AnyTested::NotYet)?;
    match tested {
        AnyTested::NotYet => index.store(abi::UNDEFINED),
        AnyTested::AllNull => retire_chosen(requests, None, index, status),
        AnyTested::Done(done) => {
            let outcome = block_on(rank.wait(operations[done]));
            retire_chosen(requests, Some((done, outcome)), index, status)
        }
    }
}

/// Retires requests, with their statuses in the order given. A failure is that of the first.
#[inline]
fn retire_many(count: usize, requests: Arg, outcomes: Outcomes, statuses: Arg) -> Result<()> {
    let (handles, mut failure) = (requests.handles(count)?, None);
    for (place, (index, outcome)) in outcomes.into_iter().enumerate() {
        let status = statuses.status_at(place)?;
        match retire(&handles[index], outcome, status) {
            Ok(()) => status.set_error(abi::SUCCESS),
            Err(error) => {
                status.set_error(adapter::take_code(&error));
                failure.get_or_insert((index, error));
            }
        }
    }
    failure.map_or(Ok(()), |(index, error)| Err(in_status(requests.first_index() + index, &error)))
}

#[cold]
fn in_status(index: usize, error: &Error) -> Error {
    let message = format!("request {index} failed with {}: {error}", error.class().name());
    error.clone().restated(ErrorClass::InStatus, message)
}

#[inline]
fn conclude_all(operations: &[Operation], requests: Arg, statuses: Arg) -> Result<()> {
    let mut outcomes = Outcomes::with_capacity(operations.len());
    block_on(
        runtime::rank().wait_all(operations, |index, outcome| outcomes.push((index, outcome))),
    );
    retire_many(operations.len(), requests, outcomes, statuses)
}

#[inline]
pub(crate) fn waitall(count: usize, requests: Arg, statuses: Arg) -> Result<()> {
    conclude_all(&operations(count, requests)?, requests, statuses)
}

pub(crate) fn testall(count: usize, requests: Arg, flag: Arg, statuses: Arg) -> Result<()> {
    let mut operations = operations(count, requests)?;
    let are_done = !is_denied(&operations) && block_on(runtime::rank().test_all(&mut operations));
    flag.store(are_done)?;
    if are_done {
        return conclude_all(&operations, requests, statuses);
    }
    for (index, &operation) in operations.iter().enumerate().filter(|(_, each)| !each.is_null()) {
        with_request(requests.item(index)?, |request| request.operation = operation)?;
    }
    Ok(())
}

pub(crate) fn waitsome(
    count: usize,
    requests: Arg,
    done: Arg,
    indices: Arg,
    statuses: Arg,
) -> Result<()> {
    conclude_some(count, [requests, done, indices, statuses], true)
}

pub(crate) fn testsome(
    count: usize,
    requests: Arg,
    done: Arg,
    indices: Arg,
    statuses: Arg,
) -> Result<()> {
    conclude_some(count, [requests, done, indices, statuses], false)
}

/// Tests each active request, after waiting for one of them if `blocks`.
fn conclude_some(count: usize, arguments: [Arg; 4], blocks: bool) -> Result<()> {
    let [requests, done, indices, statuses] = arguments;
    done.check_pointer().and(indices.check_array(count))?;
    let (mut operations, rank) = (operations(count, requests)?, runtime::rank());
    if operations.iter().all(|operation| operation.is_null()) {
        return done.store(abi::UNDEFINED);
    }
    let mut outcomes = Outcomes::new();
    block_on(async {
        if is_checked() {
            for index in rank.choose_some(&operations, !blocks).await {
                outcomes.push((index, rank.wait(operations[index]).await));
            }
            return;
        }
        if blocks && let Some((index, outcome)) = conclude_any(&operations, rank).await {
            operations[index] = Operation::NULL;
            outcomes.push((index, outcome));
        }
        for (index, &operation) in operations.iter().enumerate().filter(|(_, each)| !each.is_null())
        {
            outcomes.extend(rank.test(operation).await.map(|outcome| (index, outcome)));
        }
    });
    outcomes.sort_unstable_by_key(|&(index, _)| index);
    done.store(outcomes.len())?;
    indices.store_all(outcomes.iter().map(|&(index, _)| indices.first_index() + index))?;
    retire_many(count, requests, outcomes, statuses)
}
