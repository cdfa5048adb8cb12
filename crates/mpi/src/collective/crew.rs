//! What an algorithm works with: some ranks of a team, numbered from 0, and scratch space.

use smpi_platform::HostId;

use super::blocks::{Blocks, split_at};
use super::choices::Choices;
use super::hosts::Layout;
use super::session::Session;
use super::team::Team;
use crate::{Datatype, Op, Rank, Request, Scratch, Span};

#[derive(Clone)]
pub(crate) struct Reduction {
    pub op: Op,
    pub datatype: Datatype,
}

impl Reduction {
    /// The bytes of an element, which is never cut.
    pub(crate) fn unit(&self) -> usize {
        self.datatype.size().max(1)
    }

    pub(crate) fn is_commutative(&self) -> bool {
        self.op.is_commutative()
    }
}

/// Rank r is the team's member `seats[first + (r + shift) % size * stride]`.
#[derive(Clone, Copy)]
pub(crate) struct Crew<'a> {
    session: &'a Session,
    team: &'a Team,
    /// None for the team's own order.
    seats: Option<&'a [u32]>,
    /// None unless this is a whole communicator or one of its levels.
    layout: Option<&'a Layout>,
    first: u32,
    stride: u32,
    shift: u32,
    size: u32,
    rank: u32,
}

/// Other crews, and arithmetic on ranks.
impl<'a> Crew<'a> {
    pub(crate) fn new(session: &'a Session) -> Self {
        let (team, layout) = (session.team(), Some(session.layout()));
        let (size, rank) = (team.size() as u32, team.rank() as u32);
        Self { session, team, seats: None, layout, first: 0, stride: 1, shift: 0, size, rank }
    }

    /// The other group of an intercommunicator, in which this rank has no place.
    pub(crate) fn remote(&self) -> Self {
        let size = self.team.comm().peers().len() as u32;
        Self { layout: None, first: self.size, size, rank: u32::MAX, ..*self }
    }

    /// The same ranks, counted from `root`.
    pub(crate) fn rooted_at(&self, root: usize) -> Self {
        let shift = self.wrap(self.shift as usize + root) as u32;
        Self { layout: None, shift, rank: self.behind(root) as u32, ..*self }
    }

    /// Evenly spaced ranks, this one among them.
    pub(crate) fn part(&self, first: usize, stride: usize, size: usize) -> Self {
        debug_assert_eq!(self.shift, 0);
        let (size, rank) = (size as u32, ((self.rank() - first) / stride) as u32);
        let (first, stride) =
            (self.first + first as u32 * self.stride, stride as u32 * self.stride);
        Self { layout: None, first, stride, size, rank, ..*self }
    }

    /// What [`Self::among`] needs to make a crew of these ranks.
    pub(crate) fn seats(&self, ranks: impl Iterator<Item = usize>) -> Vec<u32> {
        ranks.map(|rank| self.seat(rank) as u32).collect()
    }

    pub(crate) fn among(&self, seats: &'a [u32], rank: usize) -> Self {
        let (size, rank) = (seats.len() as u32, rank as u32);
        Self {
            seats: Some(seats),
            layout: None,
            first: 0,
            stride: 1,
            shift: 0,
            size,
            rank,
            ..*self
        }
    }

    pub(crate) fn with_layout(self, layout: &'a Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// The same ranks, for messages that must not match the others.
    pub(crate) fn aside(&self) -> Self {
        Self { team: self.session.aside(), ..*self }
    }

    pub(crate) fn layout(&self) -> &'a Layout {
        self.layout.expect("only a communicator and its levels discover hosts")
    }

    pub(crate) fn choices(&self) -> &'a Choices {
        self.session.choices()
    }

    pub(crate) fn owner(&self) -> &'a Rank {
        self.team.owner()
    }

    pub(crate) fn host_id(&self, rank: usize) -> HostId {
        self.owner().world().placement()[self.team.world_rank(self.seat(rank))]
    }

    pub(crate) fn rank(&self) -> usize {
        self.rank as usize
    }

    pub(crate) fn size(&self) -> usize {
        self.size as usize
    }

    /// The rank this far on round the ring, which is at most one turn.
    pub(crate) fn ahead(&self, distance: usize) -> usize {
        self.wrap(self.rank() + distance)
    }

    pub(crate) fn behind(&self, distance: usize) -> usize {
        self.wrap(self.rank() + self.size() - distance)
    }

    /// In rank order.
    pub(crate) fn others(&self) -> impl Iterator<Item = usize> + use<> {
        let rank = self.rank();
        (0..self.size()).filter(move |&other| other != rank)
    }

    /// From the next rank on, round the ring.
    pub(crate) fn others_ahead(&self) -> impl DoubleEndedIterator<Item = usize> + use<> {
        (self.rank() + 1..self.size()).chain(0..self.rank())
    }

    fn wrap(&self, rank: usize) -> usize {
        rank.checked_sub(self.size()).unwrap_or(rank)
    }

    #[inline]
    fn seat(&self, rank: usize) -> usize {
        let index =
            self.first as usize + self.wrap(rank + self.shift as usize) * self.stride as usize;
        self.seats.map_or(index, |seats| seats[index] as usize)
    }
}

/// Messages.
impl Crew<'_> {
    pub(crate) fn isend(&self, to: usize, data: Span) -> impl Future<Output = Request> {
        self.team.isend(self.seat(to), data)
    }

    pub(crate) fn irecv(&self, from: usize, room: Span) -> Request {
        self.team.irecv(self.seat(from), room)
    }

    pub(crate) fn send(&self, to: usize, data: Span) -> impl Future<Output = ()> {
        self.team.send(self.seat(to), data)
    }

    pub(crate) fn recv(&self, from: usize, room: Span) -> impl Future<Output = ()> {
        self.team.recv(self.seat(from), room)
    }

    /// The message may be shorter than its room.
    pub(crate) async fn recv_any(&self, room: Span) {
        self.owner().wait(self.team.irecv_from_any(room)).await;
    }

    pub(crate) fn exchange(
        &self,
        to: usize,
        data: Span,
        from: usize,
        room: Span,
    ) -> impl Future<Output = ()> {
        self.team.exchange(self.seat(to), data, self.seat(from), room)
    }

    /// Moves the `data` of one rank to the `room` of another. It is nothing to the rest.
    pub(crate) async fn hand_over(&self, from: usize, data: Span, to: usize, room: Span) {
        match (self.rank() == from, self.rank() == to) {
            (true, true) => self.copy(data, room),
            (true, false) => self.send(to, data).await,
            (false, true) => self.recv(from, room).await,
            (false, false) => {}
        }
    }

    pub(crate) fn iprobe(&self, from: usize) -> impl Future<Output = bool> {
        self.team.iprobe(self.seat(from))
    }

    pub(crate) fn wait(&self, request: Request) -> impl Future<Output = ()> {
        self.team.wait(request)
    }

    /// Here a non-blocking call returns to the program, and goes on in the background.
    pub(crate) async fn wait_for_burst(&self, requests: &[Request]) {
        if self.session.leave_to_program(requests) {
            crate::scheduler::suspend().await;
            self.team.inspect(requests);
        } else {
            self.team.wait_all(requests).await;
        }
    }
}

/// Memory and arithmetic, which take no simulated time.
impl Crew<'_> {
    /// Holds data only if `model` does.
    pub(crate) fn scratch(&self, len: usize, model: Span) -> Scratch {
        self.owner().scratch_like(len, model)
    }

    pub(crate) fn scratch_if(&self, wanted: bool, len: usize, model: Span) -> Scratch {
        self.scratch(len, if wanted { model } else { Span::EMPTY })
    }

    pub(crate) fn scratch_with(&self, bytes: &[u8]) -> Scratch {
        let scratch = self.owner().scratch(bytes.len());
        self.owner().write(scratch.span(), |room| room.copy_from_slice(bytes));
        scratch
    }

    pub(crate) fn read(&self, data: Span, bytes: &mut [u8]) {
        self.owner().read(data, |data| bytes.copy_from_slice(data));
    }

    pub(crate) fn duplicate(&self, data: Span) -> Scratch {
        self.padded(data, data.len())
    }

    /// A longer copy. The data is repeated, so that a user's operation only sees valid elements.
    pub(crate) fn padded(&self, data: Span, len: usize) -> Scratch {
        let copy = self.scratch(len, data);
        self.copy(data, copy.span());
        let mut filled = data.len();
        while 0 < filled && filled < len {
            let (done, rest) = split_at(copy.span(), filled);
            self.copy(done, rest);
            filled *= 2;
        }
        copy
    }

    pub(crate) fn copy(&self, from: Span, to: Span) {
        if from != to {
            self.owner().copy(from, to);
        }
    }

    /// Copies the bytes from `start` on, then those before.
    pub(crate) fn copy_rotated(&self, from: Span, start: usize, to: Span) {
        let (before, after) = split_at(from, start);
        self.concatenate([after, before].into_iter(), to);
    }

    /// Copies the parts one after another, and gives the room that they fill.
    pub(crate) fn concatenate(&self, parts: impl Iterator<Item = Span>, room: Span) -> Span {
        let end = parts.fold(0, |start, part| {
            self.copy(part, room.slice(start, part.len()));
            start + part.len()
        });
        room.slice(0, end)
    }

    /// The reverse of [`Self::concatenate`].
    pub(crate) fn distribute(&self, data: Span, parts: impl Iterator<Item = Span>) {
        let mut start = 0;
        for part in parts {
            self.copy(data.slice(start, part.len()), part);
            start += part.len();
        }
    }

    /// `total = term op total`
    pub(crate) fn reduce(&self, reduction: &Reduction, term: Span, total: Span) {
        self.owner().reduce(&reduction.op, &reduction.datatype, term, total);
    }

    /// Reduces into `ours` what came `from` another rank, in the order of ranks. Spoils `theirs`.
    pub(crate) fn merge(&self, reduction: &Reduction, ours: Span, theirs: Span, from: usize) {
        if from < self.rank() || reduction.is_commutative() {
            self.reduce(reduction, theirs, ours);
        } else {
            self.reduce(reduction, ours, theirs);
            self.copy(theirs, ours);
        }
    }

    /// Reduces the blocks, in their order, into `total`.
    pub(crate) fn reduce_blocks(&self, reduction: &Reduction, terms: &Blocks, total: Span) {
        if terms.data().is_void() {
            return;
        }
        self.copy(terms.get(terms.count() - 1), total);
        for index in (0..terms.count() - 1).rev() {
            self.reduce(reduction, terms.get(index), total);
        }
    }
}
