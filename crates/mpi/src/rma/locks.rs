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
