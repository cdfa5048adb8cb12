//! The life of a message: posted, matched, copied and carried.
//!
//! Data moves when the two sides meet, by one copy; the flow only decides when they complete.

mod mailbox;
mod misfit;
mod overheads;
mod pending;

pub(crate) use mailbox::{Envelope, Mailbox};
use misfit::may_misfit;
pub(crate) use overheads::{Cost, Overheads};
pub use pending::{Pending, Side};

use crate::datatype::Signature;
use crate::memory::Data;
use crate::observer::{Event, Step};
use crate::request::{Kind, NONE, Operation, OperationId, Role};
use crate::world::{Outcome, State};
use crate::{ANY_SOURCE, Rank, Request};

/// What the envelope adds to each message on the wire.
const ENVELOPE_BYTES: usize = 16;

/// Ready sends are standard ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SendMode {
    Standard,
    Buffered,
    Synchronous,
}

/// What either side brings to a message.
pub(crate) struct Posting {
    pub(crate) envelope: Envelope,
    pub(crate) data: Data,
    pub(crate) signature: Signature,
}

impl State {
    #[inline]
    fn detaches(&self, mode: SendMode, bytes: usize) -> bool {
        match mode {
            SendMode::Standard => bytes < self.detached_threshold,
            SendMode::Buffered => true,
            SendMode::Synchronous => false,
        }
    }

    /// What a send pays before it is posted.
    #[inline]
    pub(crate) fn send_overhead(&self, rank: u32, cost: Cost, mode: SendMode, bytes: usize) -> f64 {
        let is_free =
            matches!(cost, Cost::Send) && mode == SendMode::Standard && !self.detaches(mode, bytes);
        if is_free { 0.0 } else { self.overhead(rank, cost, bytes) }
    }

    pub(crate) fn post_send(
        &mut self,
        sender: u32,
        receiver: u32,
        mode: SendMode,
        send: Posting,
    ) -> Request {
        let (envelope, bytes) = (send.envelope, send.data.bytes());
        let (detached, call) = (self.detaches(mode, bytes), self.ranks[sender as usize].call);
        let mut own = NONE;
        if !detached {
            own = self.operations.insert(Operation::new(
                Role::Send,
                sender,
                receiver,
                envelope,
                call,
            ));
        }
        let mailbox = &mut self.ranks[receiver as usize].mailbox;
        let (id, starts) = if let Some(id) =
            mailbox.posted.oldest_accepting(&self.operations, envelope)
        {
            mailbox.posted.remove(&mut self.operations, id);
            let receive = &mut self.operations[id];
            self.memory.transfer(&send.data, &receive.data);
            (receive.role, receive.sender, receive.envelope) = (Role::Matched, sender, envelope);
            (receive.bytes, receive.flags.detached) = (bytes, detached);
            let (room, expected) = (receive.data.bytes(), receive.signature);
            if may_misfit(receive, room, send.signature, expected) {
                let receive = (receive.call, expected);
                self.note_misfit(id, (call, send.signature), receive);
            }
            (id, true)
        } else {
            let mut message = Operation::new(Role::Unexpected, sender, receiver, envelope, call);
            let eager = detached && bytes < self.eager_threshold;
            message.data =
                if detached { Data::Packed(self.memory.capture(&send.data)) } else { send.data };
            (message.bytes, message.signature, message.partner) = (bytes, send.signature, own);
            (message.flags.detached, message.flags.eager) = (detached, eager);
            let id = self.operations.insert(message);
            mailbox.unexpected.push(&mut self.operations, id);
            if !detached {
                self.operations[own].partner = id;
            }
            (id, eager)
        };
        self.announce(id);
        if starts {
            self.start_flow(id, own);
        }
        let serial = self.operations[id].serial as u32;
        Request(if detached { Kind::Sent { message: id, serial } } else { Kind::Active(own) })
    }

    /// `sender` is the world rank of the source, or `NONE`.
    pub(crate) fn post_receive(&mut self, sender: u32, receiver: u32, receive: Posting) -> Request {
        if let Some(id) = self.find_message(receiver, receive.envelope) {
            self.ranks[receiver as usize].mailbox.unexpected.remove(&mut self.operations, id);
            return self.accept(id, receive);
        }
        let rank = &mut self.ranks[receiver as usize];
        let mut posted =
            Operation::new(Role::Posted, sender, receiver, receive.envelope, rank.call);
        (posted.data, posted.signature) = (receive.data, receive.signature);
        let id = self.operations.insert(posted);
        rank.mailbox.posted.push(&mut self.operations, id);
        Request(Kind::Active(id))
    }

    /// The message that a receive would take now.
    #[inline]
    pub(crate) fn find_message(&mut self, receiver: u32, pattern: Envelope) -> Option<OperationId> {
        let queue = &mut self.ranks[receiver as usize].mailbox.unexpected;
        let oldest = queue.oldest_accepted_by(&self.operations, pattern)?;
        if self.eager_threshold == 0 || pattern.source != ANY_SOURCE {
            return Some(oldest);
        }
        // An eager send comes first, unless that would pass an earlier one of the same rank.
        let operations = &self.operations;
        let eager = queue.iter(operations).find(|&id| {
            let message = &operations[id];
            let from_its_sender = Envelope { source: message.envelope.source, ..pattern };
            message.flags.eager
                && pattern.accepts(message.envelope)
                && queue.oldest_accepted_by(operations, from_its_sender) == Some(id)
        });
        eager.or(Some(oldest))
    }

    /// Takes a message out of its mailbox, for a later [`Self::accept`].
    pub(crate) fn set_aside(&mut self, id: OperationId) {
        let receiver = self.operations[id].receiver as usize;
        self.ranks[receiver].mailbox.unexpected.remove(&mut self.operations, id);
        self.operations[id].role = Role::Probed;
    }

    /// Receives a message that has left its mailbox.
    pub(crate) fn accept(&mut self, id: OperationId, receive: Posting) -> Request {
        let message = &mut self.operations[id];
        self.memory.transfer(&message.data, &receive.data);
        if let (true, Data::Packed(copy)) = (message.flags.detached, &message.data) {
            self.memory.release(*copy);
        }
        message.role = Role::Matched;
        let call = self.ranks[message.receiver as usize].call;
        if may_misfit(message, receive.data.bytes(), message.signature, receive.signature) {
            let send = (message.call, message.signature);
            self.note_misfit(id, send, (call, receive.signature));
        }
        let message = &mut self.operations[id];
        message.call = call;
        let send = std::mem::replace(&mut message.partner, NONE);
        if !message.flags.eager {
            self.start_flow(id, send);
        }
        if send != NONE {
            self.operations[send].partner = NONE;
        }
        Request(Kind::Active(id))
    }

    #[inline]
    fn announce(&mut self, id: OperationId) {
        let Operation { sender, receiver, bytes, envelope, .. } = self.operations[id];
        let (from, to) = (sender as usize, receiver as usize);
        self.emit(|| Event::MessageSent {
            id,
            from,
            to,
            bytes,
            tag: envelope.tag,
            internal: envelope.is_internal(),
        });
    }

    #[inline]
    fn start_flow(&mut self, receive: OperationId, send: OperationId) {
        self.tell_transfer(receive);
        let message = &self.operations[receive];
        let (from, to) =
            (self.placement[message.sender as usize], self.placement[message.receiver as usize]);
        let (bytes, token) =
            ((message.bytes + ENVELOPE_BYTES) as f64, Outcome::Arrival { receive, send }.token());
        if let Err(failure) = self.kernel.transfer(from, to, bytes, token) {
            self.failure.get_or_insert(failure.into());
        }
    }

    /// Takes back a message that nobody has matched.
    fn withdraw(&mut self, id: OperationId) -> bool {
        if self.operations[id].role != Role::Unexpected {
            return false;
        }
        self.set_aside(id);
        self.emit(|| Event::MessageWithdrawn { id });
        let message = &mut self.operations[id];
        if let (true, Data::Packed(copy)) = (message.flags.detached, &message.data) {
            self.memory.release(*copy);
        }
        (message.role, message.flags.abandoned) = (Role::Promise, true);
        if !message.flags.eager || message.flags.done {
            self.operations.remove(id);
        }
        true
    }
}

impl Rank {
    /// Cancels a send or receive that is not matched yet. It must still be concluded.
    pub fn cancel(&self, request: &mut Request) {
        let mut state = self.state();
        let id = match request.0 {
            Kind::Sent { message, serial } if state.operations[message].serial as u32 == serial => {
                if !state.withdraw(message) {
                    return;
                }
                let call = state.ranks[self.id()].call;
                state.operations.insert(Operation::new(
                    Role::Promise,
                    NONE,
                    self.id,
                    Envelope::default(),
                    call,
                ))
            }
            Kind::Active(id) => match (state.operations[id].role, state.operations[id].partner) {
                (Role::Posted, _) => {
                    if !state.unhold(self.id, id) {
                        let State { ranks, operations, .. } = &mut *state;
                        ranks[self.id()].mailbox.posted.remove(operations, id);
                    }
                    id
                }
                (Role::Send, message) if message != NONE && state.withdraw(message) => id,
                _ => return,
            },
            _ => return,
        };
        (state.operations[id].role, state.operations[id].flags.cancelled) = (Role::Promise, true);
        state.complete(id);
        let cancelled = Request(Kind::Active(id));
        state.tell(self.id, || Step::Cancel { request: *request, cancelled });
        *request = cancelled;
    }

    /// A one-sided transfer between two world ranks: a detached message with no data, whose two
    /// sides this rank posts at once. The request is the receiving side.
    pub async fn transfer(&self, from: usize, to: usize, bytes: usize) -> Request {
        let overhead = self.state().overhead(self.id, Cost::Isend, bytes);
        self.idle(overhead).await;
        let mut state = self.state();
        let envelope = Envelope { context: 1, source: from as i32, tag: 0 };
        let mut message = Operation::new(
            Role::Matched,
            from as u32,
            to as u32,
            envelope,
            state.ranks[self.id()].call,
        );
        (message.bytes, message.room, message.flags.detached) = (bytes, bytes, true);
        let id = state.operations.insert(message);
        state.announce(id);
        state.start_flow(id, NONE);
        Request(Kind::Active(id))
    }

    /// What this rank pays for receiving a detached message.
    pub fn receive_overhead(&self, bytes: usize) -> f64 {
        self.state().overhead(self.id, Cost::Receive, bytes)
    }
}
