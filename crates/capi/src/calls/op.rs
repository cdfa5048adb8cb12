//! Reduction operations (MPI 4.0, sections 6.9.5 and 6.9.7).

use std::cell::Cell;
use std::rc::Rc;

use smpi_mpi::{Buffer, Datatype, Op, Result, UserOp};

use crate::adapter::Callback;
use crate::handles::{self, Handle, HandleKind};
use crate::runtime;

/// A reduction written by the program.
struct UserFunction {
    callback: Callback,
    /// The handle last passed, which spares a search.
    last_datatype: Cell<Handle>,
}

impl UserFunction {
    fn apply(&self, input: usize, inout: usize, count: usize, datatype: &Datatype) {
        let handle = self.hold(datatype);
        let longest = if self.callback.large { usize::MAX } else { i32::MAX as usize };
        for done in (0..count).step_by(longest) {
            let skip =
                |address: usize| address.wrapping_add_signed(done as isize * datatype.extent());
            // On a little-endian machine, the length reads the same as an `int`.
            let (mut len, mut passed) = (longest.min(count - done), handle);
            let (len, passed) =
                ((&raw mut len).expose_provenance(), (&raw mut passed).expose_provenance());
            self.callback.call([skip(input), skip(inout), len, passed]);
        }
        handles::release(handle);
    }

    /// The program's handle for a datatype, or a new one if it has freed its own meanwhile.
    fn hold(&self, datatype: &Datatype) -> Handle {
        let last = Some(self.last_datatype.get())
            .filter(|&last| handles::get(last).as_ref() == Some(datatype));
        let handle = match last.or_else(|| handles::find(datatype)) {
            Some(known) => handles::retain(known),
            None => handles::register(datatype.clone()).unwrap_or(HandleKind::Datatype.null()),
        };
        self.last_datatype.set(handle);
        handle
    }
}

pub(crate) fn op_create(callback: Callback, commutative: bool) -> Result<Op> {
    let user = UserFunction { callback, last_datatype: Cell::new(HandleKind::Datatype.null()) };
    let function = Box::new(move |input, inout, count, datatype: &_| {
        user.apply(input, inout, count, datatype)
    });
    Ok(Op::User(Rc::new(UserOp { commutative, function })))
}

pub(crate) fn op_free(_: &Op) -> Result<()> {
    Ok(())
}

pub(crate) fn op_commutative(op: &Op) -> Result<bool> {
    Ok(op.is_commutative())
}

pub(crate) fn reduce_local(input: Buffer, inout: Buffer, op: &Op) -> Result<()> {
    op.check(&inout.datatype)?;
    runtime::rank().reduce_buffer(op, &input, &inout);
    Ok(())
}
