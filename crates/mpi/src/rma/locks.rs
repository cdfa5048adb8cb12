//! Who holds the locks of a window, and who is next.
//!
//! Each target serves its requests in order. A lock on all targets is one counter, so it costs the
//! same for any number of ranks.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LockKind {
    Shared,
    Exclusive,
}

/// `Ticket` stands for a request. Each method hands `grant` the tickets whose turn has come.
pub(super) struct Locks<Ticket> {
    targets: FxHashMap<usize, Target<Ticket>>,
    exclusive_holders: usize,
    all_holders: usize,
    waiting_for_all: Vec<Ticket>,
    /// The targets whose queues wait for the locks on all targets to go.
    held_up: Vec<usize>,
}

struct Target<Ticket> {
    holders: usize,
    kind: LockKind,
    queue: VecDeque<(LockKind, Ticket)>,
}

impl<Ticket> Default for Locks<Ticket> {
    fn default() -> Self {
        Self {
            targets: FxHashMap::default(),
            exclusive_holders: 0,
            all_holders: 0,
            waiting_for_all: Vec::new(),
            held_up: Vec::new(),
        }
    }
}

impl<Ticket> Locks<Ticket> {
    pub(super) fn lock(
        &mut self,
        target: usize,
        kind: LockKind,
        ticket: Ticket,
        mut grant: impl FnMut(Ticket),
    ) {
        let unlocked = || Target { holders: 0, kind, queue: VecDeque::new() };
        self.targets.entry(target).or_insert_with(unlocked).queue.push_back((kind, ticket));
        self.serve(target, &mut grant);
    }

    pub(super) fn unlock(&mut self, target: usize, mut grant: impl FnMut(Ticket)) {
        let lock = self.targets.get_mut(&target).expect("the target is locked");
        lock.holders -= 1;
        self.exclusive_holders -= usize::from(lock.kind == LockKind::Exclusive);
        self.serve_all(&mut grant);
        self.serve(target, &mut grant);
    }

    pub(super) fn lock_all(&mut self, ticket: Ticket, mut grant: impl FnMut(Ticket)) {
        self.waiting_for_all.push(ticket);
        self.serve_all(&mut grant);
    }

    pub(super) fn unlock_all(&mut self, mut grant: impl FnMut(Ticket)) {
        self.all_holders -= 1;
        if self.all_holders == 0 {
            for target in std::mem::take(&mut self.held_up) {
                self.serve(target, &mut grant);
            }
            self.serve_all(&mut grant);
        }
    }

    fn serve(&mut self, target: usize, grant: &mut impl FnMut(Ticket)) {
        let lock = self.targets.get_mut(&target).expect("the target has a queue");
        while let Some(&(kind, _)) = lock.queue.front() {
            let exclusive = kind == LockKind::Exclusive;
            if lock.holders > 0 && (exclusive || lock.kind == LockKind::Exclusive) {
                return;
            }
            if exclusive && self.all_holders > 0 {
                return self.held_up.push(target);
            }
            (lock.holders, lock.kind) = (lock.holders + 1, kind);
            self.exclusive_holders += usize::from(exclusive);
            lock.queue.pop_front().into_iter().for_each(|(_, ticket)| grant(ticket));
        }
    }

    fn serve_all(&mut self, grant: &mut impl FnMut(Ticket)) {
        if self.exclusive_holders == 0 && self.held_up.is_empty() {
            self.all_holders += self.waiting_for_all.len();
            self.waiting_for_all.drain(..).for_each(grant);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// A target, or `None` for all, and the kind of lock.
    type Claim = (Option<usize>, LockKind);

    fn claims() -> impl Strategy<Value = Claim> {
        let one = |kind| (0..3_usize).prop_map(move |target| (Some(target), kind));
        prop_oneof![one(LockKind::Shared), one(LockKind::Exclusive), Just((None, LockKind::Shared))]
    }

    fn conflict((a, a_kind): Claim, (b, b_kind): Claim) -> bool {
        (a.is_none() || b.is_none() || a == b) && [a_kind, b_kind].contains(&LockKind::Exclusive)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn holders_never_conflict_and_all_get_their_turn(
            steps in proptest::collection::vec((proptest::option::of(claims()), 0..8_usize), 0..40),
        ) {
            let (mut locks, mut held, mut waiting) = (Locks::default(), Vec::<Claim>::new(), 0);
            let releases = std::iter::repeat_n((None, 0), steps.len());
            for (claim, pick) in steps.into_iter().chain(releases) {
                let released = (claim.is_none() && !held.is_empty()).then(|| held.remove(pick % held.len()));
                waiting += usize::from(claim.is_some());
                let grant = |claim| {
                    assert!(!held.iter().any(|&other| conflict(claim, other)));
                    held.push(claim);
                    waiting -= 1;
                };
                match (claim, released) {
                    (Some(claim @ (Some(target), kind)), _) => locks.lock(target, kind, claim, grant),
                    (Some(claim), _) => locks.lock_all(claim, grant),
                    (_, Some((Some(target), _))) => locks.unlock(target, grant),
                    (_, Some(_)) => locks.unlock_all(grant),
                    (None, None) => {}
                }
            }
            assert_eq!((waiting, held.len()), (0, 0));
        }
    }
}
