//! Whether the two sides of a one-sided call agree, and the warnings for what merely works here.

use super::Window;
use crate::{Buffer, Comm, Error, ErrorClass, Op, PredefinedOp, Result};

impl Window {
    #[inline]
    pub(super) fn check_fit(&self, from: &Buffer, to: &Buffer) -> Result<()> {
        if from.bytes() > to.bytes() {
            return Err(truncated(from, to));
        }
        if let Some(mismatch) = from.datatype.mismatch(&to.datatype, from.bytes()) {
            self.owner().warn(true, || mismatch.error());
        }
        Ok(())
    }

    pub(super) fn check_accumulate(&self, origin: &Buffer, remote: &Buffer, op: &Op) -> Result<()> {
        match op {
            Op::User(_) => {
                return Err(Error::new(
                    ErrorClass::Op,
                    "one-sided calls take only predefined operations",
                ));
            }
            Op::Predefined(PredefinedOp::Replace | PredefinedOp::NoOp) => {}
            Op::Predefined(op) => op.check(&remote.datatype)?,
        }
        self.check_fit(origin, remote)
    }
}

#[cold]
fn truncated(from: &Buffer, to: &Buffer) -> Error {
    let [from, to] = [from, to]
        .map(|side| format!("{} × {} ({} bytes)", side.count, side.datatype, side.bytes()));
    Error::new(ErrorClass::Truncate, format!("data truncated: {from} does not fit in {to}"))
        .with_hint("the counts and datatypes of the two sides must describe the same data")
}

/// A real cluster would refuse, but a program written on one machine can still be run.
pub(super) fn warn_if_apart(comm: &Comm) {
    let (owner, placement) = (comm.owner(), comm.owner().world().placement());
    if let Some(other) = comm.group().iter().find(|&rank| placement[rank] != owner.host()) {
        owner.warn(false, || {
            let message = format!(
                "rank {other} is on another host, so a real cluster could not share this memory"
            );
            Error::new(ErrorClass::RmaShared, message)
                .with_hint("group the ranks of each host with MPI_Comm_split_type")
        });
    }
}
