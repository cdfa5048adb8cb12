//! One rank's seat in one collective call: messages that the program cannot see.

use std::cell::Cell;

use crate::datatype::Signature;
use crate::memory::Data;
use crate::message::{Cost, Envelope, Posting, SendMode};
use crate::request::NONE;
use crate::{ANY_SOURCE, Comm, Rank, Request, Span, Status};

const LANES: u32 = 4;

/// A message whose length is not that of its receive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Misfit {
    /// The world rank of the sender.
    pub sender: usize,
    pub sent: usize,
    pub room: usize,
}

/// Members are numbered as in the communicator; an intercommunicator's remote group comes after
/// the local one. Between two members, messages match in the order posted, so a team can serve
/// many rounds and many starts of a persistent call.
#[derive(Clone)]
pub struct Team {
    comm: Comm,
    tag: i32,
    misfit: Cell<Option<Misfit>>,
}

impl Team {
    /// Every member makes one for each collective call, in the order of the calls.
    #[inline]
    pub fn new(comm: &Comm) -> Self {
        let tag = (comm.next_collective().wrapping_mul(LANES) & i32::MAX as u32) as i32;
        Self { comm: comm.clone(), tag, misfit: Cell::new(None) }
    }

    /// The same seat, for messages that must not match those of the other three lanes.
    pub fn lane(&self, lane: u32) -> Self {
        let tag = (self.tag as u32 / LANES * LANES + lane % LANES) as i32;
        Self { comm: self.comm.clone(), tag, misfit: Cell::new(None) }
    }

    #[inline]
    pub fn comm(&self) -> &Comm {
        &self.comm
    }

    #[inline]
    pub fn owner(&self) -> &Rank {
        self.comm.owner()
    }

    #[inline]
    pub fn rank(&self) -> usize {
        self.comm.rank()
    }

    /// The size of the local group.
    #[inline]
    pub fn size(&self) -> usize {
        self.comm.size()
    }

    /// The first message concluded here whose length was wrong.
    pub fn misfit(&self) -> Option<Misfit> {
        self.misfit.get()
    }

    #[inline]
    pub fn world_rank(&self, member: usize) -> usize {
        match member.checked_sub(self.size()) {
            None => self.comm.group().world_rank(member),
            Some(remote) => self.comm.peers().world_rank(remote),
        }
    }

    /// `source` is a world rank.
    #[inline]
    fn envelope(&self, source: i32) -> Envelope {
        Envelope { context: self.comm.id() * 2 + 1, source, tag: self.tag }
    }

    #[inline]
    fn posting(&self, source: i32, span: Span) -> Posting {
        Posting {
            envelope: self.envelope(source),
            data: Data::Packed(span),
            signature: Signature::ANY,
        }
    }

    #[inline]
    async fn post_send(&self, to: usize, span: Span, cost: Cost) -> Request {
        let owner = self.owner();
        let overhead = owner.state().send_overhead(owner.id, cost, SendMode::Standard, span.len());
        owner.idle(overhead).await;
        let send = self.posting(owner.id as i32, span);
        owner.state().post_send(owner.id, self.world_rank(to) as u32, SendMode::Standard, send)
    }

    /// Awaiting it pays the overhead and posts the send.
    #[inline]
    pub fn isend(&self, to: usize, span: Span) -> impl Future<Output = Request> {
        self.post_send(to, span, Cost::Isend)
    }

    #[inline]
    pub fn irecv(&self, from: usize, span: Span) -> Request {
        let (owner, sender) = (self.owner(), self.world_rank(from));
        owner.state().post_receive(sender as u32, owner.id, self.posting(sender as i32, span))
    }

    pub fn irecv_from_any(&self, span: Span) -> Request {
        self.owner().state().post_receive(NONE, self.owner().id, self.posting(ANY_SOURCE, span))
    }

    /// One paid `Iprobe`.
    pub async fn iprobe(&self, from: usize) -> bool {
        self.owner().poll_mailbox(self.envelope(self.world_rank(from) as i32)).await.is_some()
    }

    #[inline]
    fn note(&self, status: &Status) {
        if status.bytes != status.room && self.misfit.get().is_none() {
            let (sender, sent, room) = (status.source as usize, status.bytes, status.room);
            self.misfit.set(Some(Misfit { sender, sent, room }));
        }
    }

    /// Checks the lengths of complete messages that the program will conclude.
    pub(super) fn inspect(&self, requests: &[Request]) {
        let statuses = requests.iter().filter_map(|&request| self.owner().peek(request));
        statuses.for_each(|status| self.note(&status));
    }

    #[inline]
    pub async fn wait(&self, request: Request) {
        self.note(&self.owner().wait(request).await);
    }

    #[inline]
    pub fn wait_all(&self, requests: &[Request]) -> impl Future<Output = ()> {
        self.owner().wait_all(requests, |_, status| self.note(&status))
    }

    #[inline]
    pub async fn send(&self, to: usize, span: Span) {
        let request = self.post_send(to, span, Cost::Send).await;
        if request.operation().is_some() {
            self.wait(request).await;
        }
    }

    #[inline]
    pub async fn recv(&self, from: usize, span: Span) {
        self.wait(self.irecv(from, span)).await;
    }

    /// Isend, irecv, and wait for both; with oneself, a copy.
    #[inline]
    pub async fn exchange(&self, to: usize, outgoing: Span, from: usize, incoming: Span) {
        if to == self.rank() && from == self.rank() {
            return self.owner().copy(outgoing, incoming);
        }
        let requests = [self.isend(to, outgoing).await, self.irecv(from, incoming)];
        self.wait_all(&requests).await;
    }
}
