//! Ranks that disagree on a call are told what each passed.

use std::cell::RefCell;
use std::rc::Rc;

use smpi_mpi::collective::{Collective, Kind, Payload, Root};
use smpi_mpi::{Buffer, Datatype, ErrorClass, Op, PredefinedOp, World};
use smpi_setup::Scenario;

use crate::trial::Form;

/// The first error when each of two ranks makes its call.
fn error_of(calls: [(Form, Collective); 2]) -> Option<(ErrorClass, String)> {
    let errors = Rc::new(RefCell::new(Vec::new()));
    let world = World::new(Scenario::built_in(2, "").unwrap()).unwrap();
    let ending = world.run(|rank| {
        let ((form, call), errors) = (calls[rank.id()].clone(), errors.clone());
        async move {
            let outcome = form.make(&rank.world_comm(), call).await;
            errors.borrow_mut().extend(outcome.err());
        }
    });
    let error = errors.take().first().map(|error| (error.class(), error.to_string()));
    assert!(ending.is_ok() || error.is_some());
    error
}

fn assert_fails(calls: [Collective; 2], class: ErrorClass, message: &str) {
    for form in [Form::Blocking, Form::NonBlocking, Form::Persistent] {
        assert_eq!(
            error_of(calls.clone().map(|call| (form, call))),
            Some((class, message.to_owned()))
        );
    }
}

fn ints(count: usize) -> Buffer {
    Buffer::void(count, Datatype::INT)
}

fn bcast(rank: usize, buffer: Buffer, root: usize) -> Collective {
    Collective::bcast(buffer, Root::Rank(root), rank == root)
}

fn allreduce(buffer: Buffer, op: PredefinedOp) -> Collective {
    Collective::new(Kind::Allreduce, Payload::One(buffer.clone()), Payload::One(buffer))
        .reducing(Op::Predefined(op))
}

#[test]
fn calls_must_be_the_same() {
    let message = "collective mismatch: rank 1 calls barrier, but rank 0 calls bcast";
    assert_fails([bcast(0, ints(1), 0), Collective::barrier()], ErrorClass::Other, message);
    let forms = [Form::Blocking, Form::NonBlocking].map(|form| (form, Collective::barrier()));
    assert_eq!(error_of(forms).unwrap().0, ErrorClass::Other);
}

#[test]
fn roots_must_be_the_same() {
    let message = "root mismatch: rank 1 names root 1, but rank 0 names root 0";
    assert_fails([0, 1].map(|rank| bcast(rank, ints(1), rank)), ErrorClass::Root, message);
}

#[test]
fn reductions_must_be_the_same() {
    let sum = allreduce(ints(1), PredefinedOp::Sum);
    let message =
        "operation mismatch: rank 1 reduces with MPI_MAX, but rank 0 reduces with MPI_SUM";
    assert_fails([sum.clone(), allreduce(ints(1), PredefinedOp::Max)], ErrorClass::Op, message);
    let floats = allreduce(Buffer::void(1, Datatype::FLOAT), PredefinedOp::Sum);
    let message = "datatype mismatch: rank 1 passes 1 × MPI_FLOAT (4 bytes), but rank 0 passes 1 × MPI_INT (4 bytes)";
    assert_fails([sum, floats], ErrorClass::Type, message);
}

#[test]
fn sizes_must_be_the_same() {
    let message = "size mismatch: rank 1 passes 2 × MPI_INT (8 bytes), but rank 0 passes 3 × MPI_INT (12 bytes)";
    assert_fails([bcast(0, ints(3), 0), bcast(1, ints(2), 0)], ErrorClass::Truncate, message);

    let whole_buffer =
        Collective::new(Kind::Allgather, Payload::One(ints(1)), Payload::Each(ints(2)));
    let message = "size mismatch: rank 0 sends itself 1 × MPI_INT (4 bytes), but receives 2 × MPI_INT (8 bytes)";
    assert_fails([whole_buffer.clone(), whole_buffer], ErrorClass::Truncate, message);

    let gatherv = |count, all| {
        Collective::new(Kind::Gatherv, Payload::One(ints(count)), all).rooted(Root::Rank(0))
    };
    let calls = [gatherv(1, Payload::Varied(vec![ints(1), ints(5)])), gatherv(4, Payload::Absent)];
    assert_fails(
        calls,
        ErrorClass::Truncate,
        "size mismatch: rank 1 sends 16 bytes, but rank 0 expects 20",
    );
}

#[test]
fn bytes_stand_for_any_type() {
    let calls = [bcast(0, ints(3), 0), bcast(1, Buffer::void(12, Datatype::BYTE), 0)];
    assert_eq!(error_of(calls.map(|call| (Form::Blocking, call))), None);
}
