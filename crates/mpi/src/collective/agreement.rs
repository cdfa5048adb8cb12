//! Holds each rank's call against that of the first rank to make it, in constant time.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use super::call::{Collective, Kind, Payload, Root};
use super::session::Form;
use super::team::{Misfit, Team};
use crate::{Buffer, Call, Comm, Datatype, Error, ErrorClass, Op, Result};

/// What the standard lets ranks differ in, but an algorithm needs one value of.
#[derive(Clone, Copy, Default)]
pub(crate) struct Terms {
    /// The size of an element.
    pub unit: usize,
    /// The bytes that the blocks of an allgatherv span, gaps included.
    pub reach: usize,
}

/// The calls on a communicator that some of its members have made, but not all.
#[derive(Default)]
pub(crate) struct Ledger {
    open: RefCell<VecDeque<OpenCall>>,
    closed: Cell<usize>,
}

struct OpenCall {
    first: Claim,
    terms: Terms,
    missing: usize,
}

/// What one rank passed.
struct Claim {
    world_rank: usize,
    call: Call,
    kind: Kind,
    form: Form,
    /// As it was given, and as a world rank.
    root: Option<(usize, usize)>,
    op: Option<Op>,
    /// Where every rank must give the same.
    amount: Option<Amount>,
    /// Where sizes may differ, but types may not: one block.
    sample: Option<Amount>,
}

struct Amount {
    count: usize,
    datatype: Datatype,
}

impl Ledger {
    /// Enters a rank's call with this `number` on the communicator.
    pub(crate) fn sign(
        &self,
        number: usize,
        comm: &Comm,
        call: &Collective,
        form: Form,
    ) -> Result<Terms> {
        let (claim, mut open) = (Claim::new(comm, call, form), self.open.borrow_mut());
        let index = number - self.closed.get();
        let agreed = match open.get(index) {
            Some(OpenCall { first, .. }) => {
                claim.check(first).or_else(|error| forgive(comm, call, error))
            }
            None => {
                let unit = claim.amount.as_ref().map_or(1, |amount| amount.datatype.size().max(1));
                let terms = Terms { unit, reach: reach(call) };
                open.push_back(OpenCall { first: claim, terms, missing: comm.members() });
                Ok(())
            }
        };
        let terms = open[index].terms;
        open[index].missing -= 1;
        if open[index].missing == 0 {
            open.pop_front();
            self.closed.set(number + 1);
        }
        check_own_block(comm, call).and(agreed).map(|()| terms)
    }
}

/// Data that is only moved may change its type on any real machine, so that is one warning.
#[cold]
fn forgive(comm: &Comm, call: &Collective, error: Error) -> Result<()> {
    if error.class() != ErrorClass::Type || call.op.is_some() {
        return Err(error);
    }
    comm.owner().warn(true, || error);
    Ok(())
}

fn reach(call: &Collective) -> usize {
    let blocks = if call.kind == Kind::Allgatherv { call.recv.buffers() } else { &[] };
    let extent = |block: &Buffer| block.datatype.extent().unsigned_abs().max(1);
    let filled = blocks.iter().filter(|block| block.count > 0);
    let start = filled.clone().map(Buffer::address).min().unwrap_or(0);
    let end = |block: &Buffer| {
        (block.address() - start) / extent(block) * block.datatype.size() + block.bytes()
    };
    filled.map(end).max().unwrap_or(0)
}

impl Claim {
    fn new(comm: &Comm, call: &Collective, form: Form) -> Self {
        let world_rank = comm.owner().id();
        let root = match call.root {
            Some(Root::Rank(root)) => Some((root, comm.peers().world_rank(root))),
            Some(Root::Here) => Some((comm.rank(), world_rank)),
            Some(Root::Beside) | None => None,
        };
        let side = match call.kind {
            _ if comm.is_inter() && call.root.is_none() || call.kind.is_among_neighbors() => {
                &Payload::Absent
            }
            Kind::Gatherv | Kind::Scatterv | Kind::Alltoallv | Kind::Alltoallw => &Payload::Absent,
            Kind::Allgatherv => &call.recv,
            _ if call.send.is_absent() => &call.recv,
            _ => &call.send,
        };
        let (kind, op, amount) = (call.kind, call.op.clone(), Amount::of(side.buffers()));
        let has_one_type = matches!(kind, Kind::Gatherv | Kind::Scatterv | Kind::Alltoallv);
        let blocks = call.recv.buffers().iter().chain(call.send.buffers());
        let sample = has_one_type.then(|| blocks.clone().find(|block| block.bytes() > 0)).flatten();
        let sample = sample.and_then(|block| Amount::of(std::slice::from_ref(block)));
        Self { world_rank, call: comm.owner().call(), kind, form, root, op, amount, sample }
    }

    fn name(&self) -> &'static str {
        if self.call.name.is_empty() { self.kind.name() } else { self.call.name }
    }

    fn check(&self, first: &Self) -> Result<()> {
        let name = |claim: &Self| claim.name().trim_end_matches("_c");
        if (self.kind, self.form) != (first.kind, first.form)
            || self.form == Form::Other && name(self) != name(first)
        {
            let hint = "all ranks of a communicator must make the same collective calls, in the same order";
            let says = |claim: &Self| format!("calls {}", claim.name());
            return Err(self.against(first, ErrorClass::Other, "collective", says).with_hint(hint));
        }
        if let (Some(ours), Some(theirs)) = (self.root, first.root)
            && ours.1 != theirs.1
        {
            let says = |claim: &Self| format!("names root {}", claim.root.unwrap_or_default().0);
            let hint = "all ranks must name the same root";
            return Err(self.against(first, ErrorClass::Root, "root", says).with_hint(hint));
        }
        if let (Some(ours), Some(theirs)) = (&self.op, &first.op)
            && (ours.name(), ours.is_commutative()) != (theirs.name(), theirs.is_commutative())
        {
            let says =
                |claim: &Self| format!("reduces with {}", claim.op.as_ref().map_or("", Op::name));
            let hint = "all ranks must give the same operation";
            return Err(self.against(first, ErrorClass::Op, "operation", says).with_hint(hint));
        }
        if let (Some(ours), Some(theirs)) = (&self.sample, &first.sample)
            && ours.is_retyped_as(theirs)
            && theirs.is_retyped_as(ours)
        {
            let says = |claim: &Self| {
                claim
                    .sample
                    .as_ref()
                    .map_or(String::new(), |block| format!("passes {}", block.datatype))
            };
            return Err(self
                .against(first, ErrorClass::Type, "datatype", says)
                .with_hint(SAME_AMOUNTS));
        }
        let (Some(ours), Some(theirs)) = (&self.amount, &first.amount) else { return Ok(()) };
        let says = |claim: &Self| {
            claim.amount.as_ref().map_or(String::new(), |amount| format!("passes {amount}"))
        };
        if ours.bytes() != theirs.bytes() {
            return Err(self
                .against(first, ErrorClass::Truncate, "size", says)
                .with_hint(SAME_AMOUNTS));
        }
        let is_recut = self.op.is_some() && ours.count != theirs.count;
        if ours.bytes() > 0 && (is_recut || ours.is_retyped_as(theirs)) {
            return Err(self
                .against(first, ErrorClass::Type, "datatype", says)
                .with_hint(SAME_AMOUNTS));
        }
        Ok(())
    }

    #[cold]
    fn against(
        &self,
        first: &Self,
        class: ErrorClass,
        subject: &str,
        says: impl Fn(&Self) -> String,
    ) -> Error {
        let [ours, theirs] =
            [self, first].map(|claim| format!("rank {} {}", claim.world_rank, says(claim)));
        let error = Error::new(class, format!("{subject} mismatch: {ours}, but {theirs}"));
        error.with_counterpart(first.world_rank, first.call)
    }
}

const SAME_AMOUNTS: &str = "in a collective call, each block must be received with exactly the amount and types it is sent with";

impl Amount {
    fn of(blocks: &[Buffer]) -> Option<Self> {
        let datatype = blocks.first()?.datatype.clone();
        Some(Self { count: blocks.iter().map(|block| block.count).sum(), datatype })
    }

    fn bytes(&self) -> usize {
        self.count * self.datatype.size()
    }

    fn is_retyped_as(&self, other: &Self) -> bool {
        self.datatype.signature().mismatch(other.datatype.signature()).is_some()
    }
}

impl std::fmt::Display for Amount {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} × {} ({} bytes)", self.count, self.datatype, self.bytes())
    }
}

/// The block that a rank sends to itself is copied, so no message would show that it does not fit.
fn check_own_block(comm: &Comm, call: &Collective) -> Result<()> {
    let own = |payload: &Payload| {
        let index = if matches!(payload, Payload::Varied(_)) { comm.rank() } else { 0 };
        Amount::of(payload.buffers().get(index..=index)?)
    };
    if comm.is_inter() || call.kind.is_among_neighbors() || call.op.is_some() {
        return Ok(());
    }
    match (own(&call.send), own(&call.recv)) {
        (Some(sent), Some(room)) if sent.bytes() != room.bytes() => {
            let rank = comm.owner().id();
            let message =
                format!("size mismatch: rank {rank} sends itself {sent}, but receives {room}");
            let hint = "a count is that of one rank's block, not of the whole buffer";
            Err(Error::new(ErrorClass::Truncate, message).with_hint(hint))
        }
        (Some(sent), Some(room)) if sent.bytes() > 0 && sent.is_retyped_as(&room) => {
            let rank = comm.owner().id();
            let message =
                format!("datatype mismatch: rank {rank} sends itself {sent}, but receives {room}");
            forgive(comm, call, Error::new(ErrorClass::Type, message).with_hint(SAME_AMOUNTS))
        }
        _ => Ok(()),
    }
}

/// Where sizes differ from rank to rank, only the messages show a mismatch.
pub(crate) fn check_lengths(team: &Team) -> Result<()> {
    let Some(Misfit { sender, sent, room }) = team.misfit() else { return Ok(()) };
    let rank = team.owner().id();
    let message =
        format!("size mismatch: rank {sender} sends {sent} bytes, but rank {rank} expects {room}");
    Err(Error::new(ErrorClass::Truncate, message).with_hint(SAME_AMOUNTS))
}
