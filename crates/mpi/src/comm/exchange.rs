//! What the less common point-to-point calls need: exchanges that do not block, the channels of
//! partitioned requests, and the fate of messages that nobody waits for.

use std::cell::RefCell;
use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Comm, PROC_NULL};
use crate::memory::Data;
use crate::request::{Kind, NONE, Role};
use crate::world::State;
use crate::{Buffer, Datatype, Rank, Request, Result, Scratch, SendMode, Side, Span, Status};

/// A communicator, the world ranks of a sender and a receiver, and a tag.
type Route = (u32, usize, usize, i32);

/// The channels that only one side has opened yet, the oldest first.
#[derive(Default)]
struct HalfOpen(RefCell<FxHashMap<Route, VecDeque<(Side, u32)>>>);

impl Comm {
    /// Like [`Self::sendrecv`], with one request for both sides. Its status is the receive's.
    pub async fn isendrecv(
        &self,
        send: (&Buffer, i32, i32),
        receive: (&Buffer, i32, i32),
    ) -> Result<Request> {
        self.exchange_in_background(send, receive, None).await
    }

    pub async fn isendrecv_replace(
        &self,
        buffer: &Buffer,
        send: (i32, i32),
        receive: (i32, i32),
    ) -> Result<Request> {
        let (copy, outgoing) = self.packed_copy(buffer);
        self.exchange_in_background(
            (&outgoing, send.0, send.1),
            (buffer, receive.0, receive.1),
            Some(copy),
        )
        .await
    }

    /// A copy to send while the buffer itself receives, and the scratch that holds it.
    pub(super) fn packed_copy(&self, buffer: &Buffer) -> (Scratch, Buffer) {
        let owner = self.owner();
        let copy = match owner.span(buffer) {
            Some(span) => owner.scratch_like(span.len(), span),
            None => owner.scratch(buffer.bytes()),
        };
        owner.pack(buffer, copy.span());
        let packed = Buffer::in_span(copy.span(), buffer.bytes(), Datatype::PACKED);
        (copy, packed)
    }

    async fn exchange_in_background(
        &self,
        send: (&Buffer, i32, i32),
        receive: (&Buffer, i32, i32),
        copy: Option<Scratch>,
    ) -> Result<Request> {
        let sent = self.isend(send.0, send.1, send.2, SendMode::Standard).await?;
        let sides = [sent, self.irecv(receive.0, receive.1, receive.2)?];
        let (rank, promise) = (self.owner().clone(), self.owner().promise());
        self.owner().detach(async move {
            let mut received = Status::EMPTY;
            rank.wait_all(&sides, |_, status| received = status).await;
            drop(copy);
            rank.fulfil_as_receive(promise, received);
        });
        Ok(promise)
    }

    /// A duplicate of this communicator for one pair of partitioned requests. They pair up in the
    /// order in which each side opens its channels.
    pub fn channel(&self, side: Side, peer: i32, tag: i32) -> Comm {
        if peer == PROC_NULL {
            return self.clone();
        }
        let (owner, world) = (self.owner(), self.owner().world());
        let route = match (side, self.peers().world_rank(peer as usize)) {
            (Side::Send, receiver) => (self.id(), owner.id(), receiver, tag),
            (Side::Receive, sender) => (self.id(), sender, owner.id(), tag),
        };
        let half_open = world.attachments().get_or_insert_with(HalfOpen::default);
        let mut half_open = half_open.0.borrow_mut();
        let waiting = half_open.entry(route).or_default();
        let (_, id) = waiting.pop_front_if(|(other, _)| *other != side).unwrap_or_else(|| {
            let opened = (side, world.new_communicator_id());
            waiting.push_back(opened);
            opened
        });
        if waiting.is_empty() {
            half_open.remove(&route);
        }
        Comm::new(owner, id, self.rank(), self.group().clone(), self.remote_group().cloned())
    }
}

impl Rank {
    fn fulfil_as_receive(&self, promise: Request, status: Status) {
        if let Some(id) = promise.operation() {
            let operation = &mut self.state().operations[id];
            (operation.role, operation.room) = (Role::Matched, status.room);
            (operation.envelope.source, operation.envelope.tag) = (status.source, status.tag);
        }
        self.fulfil(promise, status.into_result().map(|status| status.bytes));
    }

    /// Cuts an unmatched send or receive loose from its buffer, which is about to go away. A send
    /// keeps a copy of its data, and a receive will discard what it gets.
    pub fn sever(&self, request: Request) {
        let Some(id) = request.operation() else { return };
        let State { operations, memory, .. } = &mut *self.state();
        match (operations[id].role, operations[id].partner) {
            (Role::Posted, _) => {
                operations[id].data = Data::Packed(Span::void(operations[id].data.bytes()));
            }
            (Role::Send, message) if message != NONE => {
                operations[message].data = Data::Packed(memory.capture(&operations[message].data));
            }
            _ => {}
        }
    }

    /// Whether a detached send has yet to meet its receive.
    pub fn awaits_receive(&self, send: Request) -> bool {
        let Kind::Sent { message, serial } = send.0 else { return false };
        let operation = &self.state().operations[message];
        operation.serial as u32 == serial
            && matches!(operation.role, Role::Unexpected | Role::Probed)
    }
}
