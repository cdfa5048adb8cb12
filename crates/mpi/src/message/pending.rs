//! The sends and receives that have met nobody, for explaining a run that went wrong.

use std::cell::RefCell;
use std::collections::BTreeMap;

use crate::observer::Call;
use crate::request::{NONE, Role};
use crate::{ANY_SOURCE, ANY_TAG, Comm, World};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Send,
    Receive,
}

/// Ranks are those of the world.
#[derive(Clone, Debug)]
pub struct Pending {
    pub side: Side,
    pub rank: usize,
    /// `None` for any source.
    pub peer: Option<usize>,
    /// `None` for any tag.
    pub tag: Option<i32>,
    /// The size of a message, or the room of a receive.
    pub bytes: usize,
    /// Equal for the members of one communicator.
    pub communicator: u32,
    /// Part of a collective.
    pub internal: bool,
    /// Its rank is blocked on it.
    pub awaited: bool,
    pub call: Call,
}

/// The blocking probes in progress, by rank.
#[derive(Default)]
struct Probes(RefCell<BTreeMap<usize, Pending>>);

impl Comm {
    /// Has a probe listed among the receives for as long as it lasts.
    pub(crate) async fn listing_probe<T>(
        &self,
        from: i32,
        tag: i32,
        probe: impl Future<Output = T>,
    ) -> T {
        let (owner, rank) = (self.owner(), self.owner().id());
        let probes = owner.world().attachments().get_or_insert_with(Probes::default);
        let pending = Pending {
            side: Side::Receive,
            rank,
            peer: (from != ANY_SOURCE).then(|| self.peers().world_rank(from as usize)),
            tag: Some(tag).filter(|&tag| tag != ANY_TAG),
            bytes: 0,
            communicator: self.id(),
            internal: false,
            awaited: true,
            call: owner.call(),
        };
        probes.0.borrow_mut().insert(rank, pending);
        let found = probe.await;
        probes.0.borrow_mut().remove(&rank);
        found
    }
}

impl World {
    /// Grows with every send, receive and other operation that is started.
    pub fn operations_started(&self) -> u64 {
        self.state().operations.serial
    }

    /// Whether any message is on its way. It searches all operations.
    pub fn has_transfers(&self) -> bool {
        self.state().operations.iter().any(|each| each.role == Role::Matched && !each.flags.done)
    }

    /// Oldest first, and then the probes.
    pub fn pending(&self) -> Vec<Pending> {
        let state = self.state();
        let mut waiting: Vec<_> = state
            .operations
            .iter()
            .filter(|operation| matches!(operation.role, Role::Posted | Role::Unexpected))
            .collect();
        waiting.sort_by_key(|operation| operation.serial);
        let pending = waiting.into_iter().map(|operation| {
            let (side, rank, peer, own) = match operation.role {
                Role::Posted => {
                    (Side::Receive, operation.receiver, operation.sender, Some(operation))
                }
                _ => {
                    let send =
                        (operation.partner != NONE).then(|| &state.operations[operation.partner]);
                    (Side::Send, operation.sender, operation.receiver, send)
                }
            };
            Pending {
                side,
                rank: rank as usize,
                peer: (peer != NONE).then_some(peer as usize),
                tag: Some(operation.envelope.tag).filter(|&tag| tag != ANY_TAG),
                bytes: operation.data.bytes(),
                communicator: operation.envelope.context / 2,
                internal: operation.envelope.is_internal(),
                awaited: own.is_some_and(|own| own.waiter != NONE),
                call: operation.call,
            }
        });
        let probes = self.attachments().get::<Probes>();
        let probes = probes.iter().flat_map(|probes| probes.0.borrow().clone().into_values());
        pending.chain(probes).collect()
    }
}
