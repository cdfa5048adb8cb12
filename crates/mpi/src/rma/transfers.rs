//! The transfers in flight, and waiting for them.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use smallvec::SmallVec;

use super::Window;
use crate::{Condition, Request};

/// A sender, and a number that orders the transfers to one receiver.
type Key = (usize, u64);

/// One member's account.
#[derive(Default)]
pub(super) struct Ledger {
    incoming: RefCell<BTreeMap<Key, Transfer>>,
    serial: Cell<u64>,
    /// Notified when entries leave `incoming`.
    settled: Condition,
    /// The members whose accounts may hold transfers from this one.
    receivers: RefCell<BTreeSet<usize>>,
}

struct Transfer {
    /// Taken by the first rank that waits for it, since only one can.
    request: Option<Request>,
    is_get: bool,
}

/// The transfers that a call waits for. A peer of `None` is every peer.
#[derive(Clone, Copy)]
pub(super) enum Scope {
    Incoming,
    Gets(Option<usize>),
    BothWays(Option<usize>),
}

/// The transfers that one call has found, each with its receiver.
#[derive(Default)]
struct Found {
    requests: SmallVec<[Request; 4]>,
    claimed: SmallVec<[(usize, Key); 4]>,
    claimed_by_others: Vec<(usize, Key)>,
}

impl Window {
    /// Starts a transfer between two members. The request is its receiving side.
    pub(super) async fn transfer(&self, from: usize, to: usize, bytes: usize) -> Request {
        let group = self.comm().group();
        self.owner().transfer(group.world_rank(from), group.world_rank(to), bytes).await
    }

    /// Starts a transfer for a later synchronisation to wait for.
    pub(super) async fn record_transfer(&self, from: usize, to: usize, bytes: usize) {
        let request = Some(self.transfer(from, to, bytes).await);
        let (ledger, is_get) = (&self.member(to).ledger, from != self.comm().rank());
        let serial = ledger.serial.replace(ledger.serial.get() + 1);
        ledger.incoming.borrow_mut().insert((from, serial), Transfer { request, is_get });
        self.member(from).ledger.receivers.borrow_mut().insert(to);
    }

    pub(super) async fn drain(&self, scope: Scope) {
        let found = self.claim(scope);
        self.owner().wait_all(&found.requests, |_, _| {}).await;
        for (receiver, key) in found.claimed {
            let ledger = &self.member(receiver).ledger;
            ledger.incoming.borrow_mut().remove(&key);
            self.owner().notify_all(&ledger.settled);
        }
        for (receiver, key) in found.claimed_by_others {
            let ledger = &self.member(receiver).ledger;
            while ledger.incoming.borrow().contains_key(&key) {
                self.owner().wait_on(&ledger.settled).await;
            }
        }
    }

    fn claim(&self, scope: Scope) -> Found {
        let (own, mut found) = (self.comm().rank(), Found::default());
        let mut claim = |sender: Option<usize>, receiver: usize| {
            let mut incoming = self.member(receiver).ledger.incoming.borrow_mut();
            for (&key, transfer) in incoming.range_mut(keys_of(sender)) {
                if matches!(scope, Scope::Gets(_)) && !transfer.is_get {
                    continue;
                }
                if let Some(request) = transfer.request.take() {
                    found.requests.push(request);
                    found.claimed.push((receiver, key));
                } else {
                    found.claimed_by_others.push((receiver, key));
                }
            }
        };
        match scope {
            Scope::Incoming => claim(None, own),
            Scope::Gets(peer) => claim(peer, own),
            Scope::BothWays(Some(peer)) => {
                claim(Some(peer), own);
                if peer != own {
                    claim(Some(own), peer);
                }
            }
            Scope::BothWays(None) => {
                claim(None, own);
                let receivers = self.member(own).ledger.receivers.take();
                receivers
                    .into_iter()
                    .filter(|&peer| peer != own)
                    .for_each(|peer| claim(Some(own), peer));
            }
        }
        found
    }
}

fn keys_of(sender: Option<usize>) -> RangeInclusive<Key> {
    (sender.unwrap_or(0), 0)..=(sender.unwrap_or(usize::MAX), u64::MAX)
}
