//! The table of sends, receives and other operations in progress.

use std::ops::{Index, IndexMut};

use super::{Kind, Request, Status};
use crate::Error;
use crate::datatype::Signature;
use crate::memory::{Data, Span, prefetch};
use crate::message::Envelope;
use crate::observer::Call;
use crate::scheduler::TaskId;
use crate::world::State;

pub(crate) type OperationId = u32;

/// No operation, or no task.
pub(crate) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Free,
    /// The sender's side of a rendezvous.
    Send,
    /// A receive that waits in its mailbox.
    Posted,
    /// A message that waits in its receiver's mailbox.
    Unexpected,
    /// A message taken out by a matched probe.
    Probed,
    /// A message and its receive, become one.
    Matched,
    /// Completed by a background task or by hand.
    Promise,
}

/// What few operations need.
#[derive(Default)]
pub(crate) struct Extras {
    pub(crate) error: Option<Error>,
    /// The messages of a non-blocking collective, which its completion concludes too.
    pub(crate) parts: Vec<Request>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Flags {
    pub(crate) done: bool,
    /// Nobody will conclude it.
    pub(crate) abandoned: bool,
    pub(crate) cancelled: bool,
    /// A test has seen it done, and paid its overhead.
    pub(crate) passed: bool,
    /// Its send returned without waiting for it.
    pub(crate) detached: bool,
    /// Its flow started without a receive.
    pub(crate) eager: bool,
}

pub(crate) struct Operation {
    pub(crate) role: Role,
    pub(crate) flags: Flags,
    /// The world ranks of the two sides; a posted receive may not know its sender.
    pub(crate) sender: u32,
    pub(crate) receiver: u32,
    pub(crate) waiter: TaskId,
    /// The other half of a rendezvous that is not matched yet.
    pub(crate) partner: OperationId,
    /// Its neighbours in a mailbox; `next` also chains the free slots.
    pub(crate) previous: OperationId,
    pub(crate) next: OperationId,
    pub(crate) envelope: Envelope,
    /// Orders the operations, and tells those that have used the same slot apart.
    pub(crate) serial: u64,
    /// The size sent.
    pub(crate) bytes: usize,
    /// The size of the receive's buffer, once matched.
    pub(crate) room: usize,
    pub(crate) ended_at: f64,
    /// Until it is matched: the buffer, or the copy of a detached send's.
    pub(crate) data: Data,
    pub(crate) signature: Signature,
    /// The call that made it.
    pub(crate) call: Call,
    pub(crate) extras: Option<Box<Extras>>,
}

impl Operation {
    #[inline]
    pub(crate) fn new(
        role: Role,
        sender: u32,
        receiver: u32,
        envelope: Envelope,
        call: Call,
    ) -> Self {
        Self {
            role,
            flags: Flags::default(),
            sender,
            receiver,
            waiter: NONE,
            partner: NONE,
            previous: NONE,
            next: NONE,
            envelope,
            serial: 0,
            bytes: 0,
            room: 0,
            ended_at: 0.0,
            data: Data::Packed(Span::EMPTY),
            signature: Signature::ANY,
            call,
            extras: None,
        }
    }

    #[inline]
    pub(crate) fn status(&self) -> Status {
        let error = self.extras.as_ref().and_then(|extras| extras.error.clone());
        let (bytes, cancelled) = (self.bytes, self.flags.cancelled);
        match self.role {
            Role::Matched | Role::Unexpected | Role::Probed => Status {
                source: self.envelope.source,
                tag: self.envelope.tag,
                bytes,
                room: self.room,
                cancelled,
                error,
            },
            _ => Status { bytes, room: bytes, cancelled, error, ..Status::EMPTY },
        }
    }
}

pub(crate) struct Operations {
    slots: Vec<Operation>,
    free: OperationId,
    /// How many have ever been made.
    pub(crate) serial: u64,
}

impl Default for Operations {
    fn default() -> Self {
        Self { slots: Vec::new(), free: NONE, serial: 0 }
    }
}

impl Operations {
    #[inline(always)]
    pub(crate) fn insert(&mut self, mut operation: Operation) -> OperationId {
        self.serial += 1;
        operation.serial = self.serial;
        let id = self.free;
        let Some(slot) = self.slots.get_mut(id as usize) else {
            self.slots.push(operation);
            return self.slots.len() as OperationId - 1;
        };
        self.free = slot.next;
        *slot = operation;
        if self.free != NONE {
            self.prefetch(self.free);
        }
        id
    }

    /// Among thousands in progress, the next to be used has left the cache.
    #[inline]
    pub(crate) fn prefetch(&self, id: OperationId) {
        const LINES: usize = size_of::<Operation>().div_ceil(64) + 1;
        prefetch::<LINES>(self.slots.as_ptr().wrapping_add(id as usize).addr());
    }

    #[inline]
    pub(crate) fn remove(&mut self, id: OperationId) {
        let slot = &mut self.slots[id as usize];
        if std::mem::replace(&mut slot.role, Role::Free) != Role::Free {
            slot.next = std::mem::replace(&mut self.free, id);
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Operation> {
        self.slots.iter().filter(|operation| operation.role != Role::Free)
    }
}

impl Index<OperationId> for Operations {
    type Output = Operation;

    #[inline]
    fn index(&self, id: OperationId) -> &Operation {
        &self.slots[id as usize]
    }
}

impl IndexMut<OperationId> for Operations {
    #[inline]
    fn index_mut(&mut self, id: OperationId) -> &mut Operation {
        &mut self.slots[id as usize]
    }
}

impl State {
    #[inline]
    pub(crate) fn complete(&mut self, id: OperationId) {
        let operation = &mut self.operations[id];
        operation.flags.done = true;
        operation.ended_at = self.kernel.now();
        if operation.waiter != NONE {
            self.scheduler.signal(std::mem::replace(&mut operation.waiter, NONE));
        } else if operation.flags.abandoned {
            self.discard(id);
        }
    }

    /// Frees a complete operation that nobody concludes.
    pub(crate) fn discard(&mut self, id: OperationId) {
        self.tell_receipt(Request(Kind::Active(id)));
        let parts = self.operations[id].extras.take().into_iter().flat_map(|extras| extras.parts);
        parts.filter_map(Request::operation).for_each(|part| self.operations.remove(part));
        self.operations.remove(id);
    }
}
