//! The sends and receives that have met nobody, for explaining a run that went wrong.

use crate::observer::Call;
use crate::request::{NONE, Role};
use crate::{ANY_TAG, World};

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

impl World {
    /// Oldest first.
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
        pending.collect()
    }
}
