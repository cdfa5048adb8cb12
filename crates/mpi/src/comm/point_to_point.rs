//! The program's own sends, receives and probes.

use super::{ANY_SOURCE, ANY_TAG, Comm, PROC_NULL};
use crate::message::{Cost, Envelope, Posting, SendMode};
use crate::observer::{Endpoint, Event, Step};
use crate::request::{Kind, NONE, OperationId};
use crate::world::State;
use crate::{Buffer, Error, ErrorClass, Rank, Request, Result, Status};

/// A message that a probe has found.
pub struct Probed {
    pub status: Status,
    /// `None` from `MPI_PROC_NULL`.
    message: Option<(OperationId, Comm)>,
}

impl Probed {
    pub const NO_PEER: Probed = Probed { status: Status::NO_PEER, message: None };
}

/// The kind of call that posts a message.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Blocking,
    Immediate,
    Persistent,
    Exchange,
}

#[inline]
fn posting(state: &State, envelope: Envelope, buffer: &Buffer) -> Posting {
    Posting { envelope, data: state.memory.data(buffer), signature: buffer.datatype.signature() }
}

impl Comm {
    #[inline]
    fn envelope(&self, source: i32, tag: i32) -> Envelope {
        Envelope { context: self.id() * 2, source, tag }
    }

    #[inline]
    fn endpoint<'a>(&'a self, buffer: &'a Buffer, peer: i32, tag: i32) -> Endpoint<'a> {
        Endpoint { comm: self, buffer, peer, tag }
    }

    /// The world rank of a peer.
    #[inline]
    fn locate(&self, peer: i32, role: &str) -> Result<u32> {
        if (peer as usize) < self.peers().len() {
            return Ok(self.peers().world_rank(peer as usize) as u32);
        }
        Err(self.no_such_peer(peer, role))
    }

    #[cold]
    fn no_such_peer(&self, peer: i32, role: &str) -> Error {
        let last = self.peers().len() - 1;
        Error::new(
            ErrorClass::Rank,
            format!("invalid {role} rank {peer}: the communicator has ranks 0 to {last}"),
        )
    }

    #[inline]
    async fn post_send(
        &self,
        buffer: &Buffer,
        to: i32,
        tag: i32,
        mode: SendMode,
        form: Form,
    ) -> Result<Request> {
        if to == PROC_NULL {
            return Ok(Request(Kind::NoPeer));
        }
        let (owner, receiver) = (self.owner(), self.locate(to, "destination")?);
        if tag < 0 {
            return Err(negative_tag(tag));
        }
        let cost = match form {
            Form::Immediate | Form::Exchange => Cost::Isend,
            Form::Blocking | Form::Persistent => Cost::Send,
        };
        let overhead = owner.state().send_overhead(owner.id, cost, mode, buffer.bytes());
        if overhead > 0.0 {
            let (from, to, bytes) = (owner.id(), receiver as usize, buffer.bytes());
            owner.world().emit(|| Event::SendDelayed { from, to, bytes, tag });
            owner.idle(overhead).await;
        }
        let mut state = owner.state();
        let send = posting(&state, self.envelope(self.rank() as i32, tag), buffer);
        let waits = state.forbids_buffering() && mode == SendMode::Standard;
        let request = state.post_send(
            owner.id,
            receiver,
            if waits { SendMode::Synchronous } else { mode },
            send,
        );
        if form != Form::Exchange {
            state.tell(owner.id, || Step::Send {
                to: self.endpoint(buffer, to, tag),
                mode,
                request: (form != Form::Blocking).then_some(request),
                persistent: form == Form::Persistent,
            });
        }
        Ok(request)
    }

    #[inline]
    pub fn isend(
        &self,
        buffer: &Buffer,
        to: i32,
        tag: i32,
        mode: SendMode,
    ) -> impl Future<Output = Result<Request>> {
        self.post_send(buffer, to, tag, mode, Form::Immediate)
    }

    /// Starts a persistent send, which has the overhead of a blocking one.
    #[inline]
    pub fn start_send(
        &self,
        buffer: &Buffer,
        to: i32,
        tag: i32,
        mode: SendMode,
    ) -> impl Future<Output = Result<Request>> {
        self.post_send(buffer, to, tag, mode, Form::Persistent)
    }

    #[inline]
    pub async fn send(&self, buffer: &Buffer, to: i32, tag: i32, mode: SendMode) -> Result<()> {
        let request = self.post_send(buffer, to, tag, mode, Form::Blocking).await?;
        if request.operation().is_some() {
            self.owner().wait(request).await;
        }
        Ok(())
    }

    /// The world rank that a receive names, if any.
    #[inline]
    fn check_pattern(&self, from: i32, tag: i32) -> Result<u32> {
        if tag < 0 && tag != ANY_TAG {
            return Err(negative_tag(tag));
        }
        if from == ANY_SOURCE { Ok(NONE) } else { self.locate(from, "source") }
    }

    #[inline]
    pub fn irecv(&self, buffer: &Buffer, from: i32, tag: i32) -> Result<Request> {
        self.post_receive(buffer, from, tag, Form::Immediate)
    }

    #[inline]
    fn post_receive(&self, buffer: &Buffer, from: i32, tag: i32, form: Form) -> Result<Request> {
        if from == PROC_NULL {
            return Ok(Request(Kind::NoPeer));
        }
        let sender = self.check_pattern(from, tag)?;
        let mut state = self.owner().state();
        let receive = posting(&state, self.envelope(from, tag), buffer);
        let request = if state.must_hold(self.owner().id, receive.envelope, form != Form::Immediate)
        {
            state.hold(sender, self.owner().id, self.peers().len(), receive)
        } else {
            state.post_receive(sender, self.owner().id, receive)
        };
        if form != Form::Exchange {
            state.tell(self.owner().id, || Step::Receive {
                from: self.endpoint(buffer, from, tag),
                request: (form != Form::Blocking).then_some(request),
            });
        }
        Ok(request)
    }

    /// A message that does not fit gives a status with an error.
    #[inline]
    pub async fn recv(&self, buffer: &Buffer, from: i32, tag: i32) -> Result<Status> {
        Ok(self.owner().wait(self.post_receive(buffer, from, tag, Form::Blocking)?).await)
    }

    /// Each side is a buffer, a peer and a tag.
    pub async fn sendrecv(
        &self,
        send: (&Buffer, i32, i32),
        receive: (&Buffer, i32, i32),
    ) -> Result<Status> {
        let ((outgoing, to, send_tag), (incoming, from, receive_tag)) = (send, receive);
        if from != PROC_NULL {
            self.check_pattern(from, receive_tag)?;
        }
        if to == from && self.is_plain_copy(send, receive) {
            self.owner().copy_buffer(outgoing, incoming);
            return Ok(Status {
                source: from,
                tag: send_tag,
                bytes: outgoing.bytes(),
                ..Status::EMPTY
            });
        }
        let form =
            if to == PROC_NULL || from == PROC_NULL { Form::Blocking } else { Form::Exchange };
        let sent = self.post_send(outgoing, to, send_tag, SendMode::Standard, form).await?;
        if form == Form::Exchange {
            self.owner().tell(|| Step::Exchange {
                to: self.endpoint(outgoing, to, send_tag),
                from: self.endpoint(incoming, from, receive_tag),
            });
        }
        let (requests, mut last) =
            ([sent, self.post_receive(incoming, from, receive_tag, form)?], Status::EMPTY);
        self.owner().wait_all(&requests, |_, status| last = status).await;
        Ok(last)
    }

    /// Whether an exchange is with oneself, and can involve no other message.
    fn is_plain_copy(&self, send: (&Buffer, i32, i32), receive: (&Buffer, i32, i32)) -> bool {
        let own = self.rank() as i32;
        if send.1 != own || self.is_inter() || self.owner().world().is_checked() {
            return false;
        }
        let (message, pattern) = (self.envelope(own, send.2), self.envelope(own, receive.2));
        let State { ranks, operations, .. } = &mut *self.owner().state();
        let mailbox = &mut ranks[self.owner().id()].mailbox;
        send.2 >= 0
            && pattern.accepts(message)
            && send.0.bytes() <= receive.0.bytes()
            && mailbox.unexpected.oldest_accepted_by(operations, pattern).is_none()
            && mailbox.posted.oldest_accepting(operations, message).is_none()
    }

    /// Each side is a peer and a tag.
    pub async fn sendrecv_replace(
        &self,
        buffer: &Buffer,
        send: (i32, i32),
        receive: (i32, i32),
    ) -> Result<Status> {
        let (_copy, outgoing) = self.packed_copy(buffer);
        self.sendrecv((&outgoing, send.0, send.1), (buffer, receive.0, receive.1)).await
    }

    fn found(&self, id: OperationId) -> Probed {
        Probed {
            status: self.owner().state().operations[id].status(),
            message: Some((id, self.clone())),
        }
    }

    async fn choose_message(&self, from: i32, tag: i32, is_poll: bool) -> Option<OperationId> {
        let pattern = self.envelope(from, tag);
        Box::pin(self.owner().choose_message(pattern, self.peers().len(), is_poll)).await
    }

    pub async fn iprobe(&self, from: i32, tag: i32) -> Result<Option<Probed>> {
        if from == PROC_NULL {
            return Ok(Some(Probed::NO_PEER));
        }
        self.check_pattern(from, tag)?;
        if self.owner().world().is_checked() {
            return Ok(self.choose_message(from, tag, true).await.map(|id| self.found(id)));
        }
        Ok(self.owner().poll_mailbox(self.envelope(from, tag)).await.map(|id| self.found(id)))
    }

    pub async fn probe(&self, from: i32, tag: i32) -> Result<Probed> {
        if from == PROC_NULL {
            return Ok(Probed::NO_PEER);
        }
        self.check_pattern(from, tag)?;
        let message = async {
            if self.owner().world().is_checked()
                && let Some(id) = self.choose_message(from, tag, false).await
            {
                return id;
            }
            self.owner().await_message(self.envelope(from, tag)).await
        };
        Ok(self.found(self.listing_probe(from, tag, message).await))
    }
}

#[cold]
fn negative_tag(tag: i32) -> Error {
    Error::new(ErrorClass::Tag, format!("invalid tag {tag}: a tag cannot be negative"))
}

impl Rank {
    /// Makes a probe that has just returned a matched one: no other receive can take the message.
    pub fn claim(&self, probed: &Probed) {
        probed.message.iter().for_each(|&(id, _)| self.state().set_aside(id));
    }

    /// Starts receiving a claimed message.
    pub fn receive_claimed(&self, probed: Probed, buffer: &Buffer) -> Request {
        let Some((id, comm)) = probed.message else { return Request(Kind::NoPeer) };
        let mut state = self.state();
        let receive = posting(&state, Envelope::default(), buffer);
        let request = state.accept(id, receive);
        let from = comm.endpoint(buffer, probed.status.source, probed.status.tag);
        state.tell(self.id, || Step::Receive { from, request: Some(request) });
        request
    }
}
