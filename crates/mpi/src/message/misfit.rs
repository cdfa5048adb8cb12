//! A message that is too long for its receive, or of another type.

use crate::datatype::Signature;
use crate::request::{Operation, OperationId};
use crate::warning::Warning;
use crate::world::State;
use crate::{Call, Error, ErrorClass};

/// Notes the room of a receive that has met its message. Collectives check their own.
#[inline]
pub(super) fn may_misfit(
    receive: &mut Operation,
    room: usize,
    sent: Signature,
    expected: Signature,
) -> bool {
    receive.room = room;
    (receive.bytes > room || sent != expected) && !receive.envelope.is_internal()
}

impl State {
    /// Each side is a call and the signature of its datatype.
    #[cold]
    pub(super) fn note_misfit(
        &mut self,
        id: OperationId,
        send: (Call, Signature),
        receive: (Call, Signature),
    ) {
        let operation = &mut self.operations[id];
        let (sender, rank) = (operation.sender as usize, operation.receiver as usize);
        let (bytes, room, tag) = (operation.bytes, operation.room, operation.envelope.tag);
        if bytes > room {
            let (sent, held) = (send.1.amount(bytes), receive.1.amount(room));
            let cause = format!(
                "message truncated: rank {sender} sent {sent} with tag {tag}, \
                 but the buffer holds only {held}"
            );
            let error = Error::new(ErrorClass::Truncate, cause)
                .with_counterpart(rank, receive.0)
                .with_counterpart(sender, send.0)
                .with_hint(
                    "give the receive a larger count, \
                     or learn the size first with MPI_Probe and MPI_Get_count",
                );
            operation.bytes = room;
            operation.extras.get_or_insert_default().error = Some(error);
        } else if let Some(mismatch) = send.1.mismatch(receive.1).filter(|_| bytes > 0) {
            self.warn(receive.0, Some(send.0), || Warning {
                rank,
                call: receive.0,
                error: mismatch.error().with_counterpart(sender, send.0),
                breaks_the_standard: true,
            });
        }
    }
}
