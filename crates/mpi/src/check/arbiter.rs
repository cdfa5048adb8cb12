//! Answers the waiters, when no rank can go on without an answer.
//!
//! 1. All that can end in only one way.
//! 2. Failing that, the oldest that has a choice. This is a decision: each offer is an option. If
//!    another rank can still go on, the further option is to decline them all for a later one.
//! 3. Failing that, all polls fail.
//!
//! Without buffering, a poll that could succeed first fails once. Succeeding at once is the further
//! option, of interest only if the rank does something else before it tries again.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use super::log::Log;
use super::waiter::{Offer, Waiter, Want};
use crate::Call;
use crate::request::OperationId;
use crate::world::State;

/// After so many rounds of nothing but failed polls, a later offer is not expected any more.
const FRUITLESS_ROUNDS: u64 = 1000;

#[derive(Default)]
pub(super) struct Arbiter {
    /// Oldest first.
    waiters: Vec<Waiter>,
    answers: FxHashMap<usize, Vec<Offer>>,
    round: u64,
    /// Rounds in a row in which polls failed and nothing else happened.
    fruitless_rounds: u64,
    /// How many had been started by the last round.
    operations: u64,
    /// The activities that have ended since the last round.
    ticks: usize,
    /// A rank that spins on a window or on the clock keeps the run from ever coming to rest. So a
    /// round begins anyway after this many ticks, and nobody waits for more than this many rounds.
    most_ticks: usize,
    most_rounds: u64,
    /// The operations on which a poll has been failed or answered.
    polled: FxHashSet<u64>,
    /// By rank, the decisions to fail a poll since it last did anything else, with their subjects.
    denials: FxHashMap<usize, Vec<(usize, u64)>>,
}

impl Arbiter {
    pub(super) fn new(ranks: usize) -> Self {
        Self {
            most_ticks: 10_000 + 100 * ranks,
            most_rounds: 100 + 4 * ranks as u64,
            ..Self::default()
        }
    }

    pub(super) fn enlist(&mut self, rank: usize, call: Call, want: Want, is_poll: bool) {
        self.waiters.push(Waiter {
            rank,
            call,
            want,
            is_poll,
            declined: Vec::new(),
            since: self.round,
        });
    }

    pub(super) fn dismiss(&mut self, receive: OperationId) {
        self.waiters
            .retain(|waiter| !matches!(waiter.want, Want::Receive { id, .. } if id == receive));
    }

    /// Also gives the number of polls in a row that have failed.
    pub(super) fn take_answer(&mut self, rank: usize) -> (Vec<Offer>, u64) {
        (self.answers.remove(&rank).unwrap_or_default(), self.fruitless_rounds.max(1))
    }

    /// The rank does something, which is to complete `subjects` if there are any.
    pub(super) fn moves_on(&mut self, rank: usize, subjects: &[u64], log: &mut Log) {
        for (decision, subject) in self.denials.remove(&rank).unwrap_or_default() {
            if subjects.contains(&subject) {
                log.withdraw_denial(decision);
            } else {
                log.ask_for_more(decision);
            }
        }
    }

    fn is_overdue(&self, waiter: &Waiter) -> bool {
        self.round - waiter.since > self.most_rounds
    }
}

impl State {
    /// Nothing is in progress. Tells whether the checker has let a rank go on.
    pub(crate) fn arbitrate(&mut self) -> bool {
        self.with_checker(|checker, state| checker.arbitrate(state, true)) == Some(true)
    }
}

impl Checker {
    pub(super) fn tick(&mut self, state: &mut State) {
        self.arbiter.ticks += 1;
        if self.arbiter.ticks > self.arbiter.most_ticks {
            self.arbitrate(state, false);
        }
    }

    fn arbitrate(&mut self, state: &mut State, is_at_rest: bool) -> bool {
        (self.arbiter.round, self.arbiter.ticks) = (self.arbiter.round + 1, 0);
        let mut waiters = std::mem::take(&mut self.arbiter.waiters);
        let before = waiters.len();
        waiters.retain_mut(|waiter| !self.answer_plainly(state, waiter));
        let has_answered = waiters.len() < before;
        let has_chosen = self.choose_for_oldest(state, &mut waiters, is_at_rest, has_answered);
        let is_fruitless = !has_answered && !has_chosen;
        let arbiter = &mut self.arbiter;
        let is_quiet = std::mem::replace(&mut arbiter.operations, state.operations.serial)
            == state.operations.serial;
        arbiter.fruitless_rounds =
            if is_fruitless && is_quiet { arbiter.fruitless_rounds + 1 } else { 0 };
        let is_hopeless =
            arbiter.fruitless_rounds > FRUITLESS_ROUNDS && self.log.borrow().unanswered > 0;
        waiters.retain(|waiter| {
            let fails =
                waiter.is_poll && !is_hopeless && (is_fruitless || arbiter.is_overdue(waiter));
            if fails {
                state.scheduler.signal(waiter.rank as u32);
            }
            !fails
        });
        arbiter.waiters = waiters;
        arbiter.waiters.len() < before
    }

    /// Tells whether the waiter has had an answer that leaves nothing to choose.
    fn answer_plainly(&mut self, state: &mut State, waiter: &mut Waiter) -> bool {
        let may_be_denied = waiter.is_poll && !self.is_buffered;
        if waiter.has_choice() && !may_be_denied {
            return false;
        }
        let (offers, _) = waiter.offers(state, &self.holding);
        if may_be_denied && self.denies(waiter, &offers) {
            state.scheduler.signal(waiter.rank as u32);
            return true;
        }
        let is_plain = !offers.is_empty() && !waiter.has_choice();
        if is_plain {
            self.answer(state, waiter, &offers, offers.clone());
        }
        is_plain
    }

    fn denies(&mut self, waiter: &mut Waiter, offers: &[Offer]) -> bool {
        let subjects = || offers.iter().filter_map(|offer| offer.subject);
        let (arbiter, log) = (&mut self.arbiter, &mut *self.log.borrow_mut());
        let is_new = !subjects().any(|subject| arbiter.polled.contains(&subject));
        let Some(subject) = subjects().next().filter(|_| is_new) else { return false };
        arbiter.polled.extend(subjects());
        let (pick, decision) = log.decide(1, true);
        if pick == 0 {
            arbiter.denials.entry(waiter.rank).or_default().push((decision, subject));
            log.note_denial(decision, waiter);
        }
        waiter.is_poll = pick == 0;
        pick == 0
    }

    /// While other ranks have just been answered, only a waiter that is overdue gets its turn.
    fn choose_for_oldest(
        &mut self,
        state: &mut State,
        waiters: &mut Vec<Waiter>,
        is_at_rest: bool,
        has_answered: bool,
    ) -> bool {
        for index in 0..waiters.len() {
            let waiter = &waiters[index];
            if !waiter.has_choice() || has_answered && !self.arbiter.is_overdue(waiter) {
                continue;
            }
            let (offers, is_any_hidden) = waiter.offers(state, &self.holding);
            if offers.is_empty() {
                continue;
            }
            let mut others = waiters[..index].iter().chain(&waiters[index + 1..]);
            let may_be_more = !is_at_rest
                || has_answered
                || is_any_hidden
                || !waiter.declined.is_empty()
                || others
                    .any(|other| other.is_poll || !other.offers(state, &self.holding).0.is_empty());
            let (pick, decision) = self.log.borrow_mut().decide(offers.len(), may_be_more);
            if pick == offers.len() {
                self.decline(&mut waiters[index], offers);
                continue;
            }
            let waiter = waiters.remove(index);
            let chosen = self.gather(&waiter, &offers, pick);
            if is_any_hidden {
                self.log.borrow_mut().ask_for_more(decision);
            } else if may_be_more {
                self.causality.watch(state, &waiter, &offers, decision);
            }
            self.log.borrow_mut().note_choice(decision, &waiter, &offers, &chosen);
            self.answer(state, &waiter, &offers, chosen);
            return true;
        }
        false
    }

    fn decline(&mut self, waiter: &mut Waiter, offers: Vec<Offer>) {
        self.log.borrow_mut().unanswered += usize::from(waiter.declined.is_empty());
        waiter.is_poll = false;
        waiter.declined.extend(offers);
    }

    /// The offer picked. A wait for some takes any of the later and the declined ones with it, so
    /// that each subset comes about in one way.
    fn gather(&mut self, waiter: &Waiter, offers: &[Offer], pick: usize) -> Vec<Offer> {
        let mut chosen = vec![offers[pick]];
        if let Want::Some(_) = waiter.want {
            let rest = offers[pick + 1..].iter().chain(&waiter.declined);
            chosen.extend(rest.filter(|_| self.log.borrow_mut().decide(2, false).0 == 0));
        }
        chosen
    }

    fn answer(&mut self, state: &mut State, waiter: &Waiter, offers: &[Offer], chosen: Vec<Offer>) {
        let (rank, message) = (waiter.rank, chosen[0].message);
        self.log.borrow_mut().unanswered -= usize::from(!waiter.declined.is_empty());
        if let Want::Receive { id, ref knowledge, .. } = waiter.want {
            self.causality.forward(state, message, id, knowledge);
            self.signatures.forward(message, id);
            self.holding.release(state, id, message);
            return self.loans.filled(state, rank, id);
        }
        if let Want::Probe { .. } = waiter.want {
            self.causality.learn_of(state, rank, message);
        }
        let subjects: Vec<_> = offers.iter().filter_map(|offer| offer.subject).collect();
        self.arbiter.moves_on(rank, &subjects, &mut self.log.borrow_mut());
        if !self.is_buffered {
            self.arbiter.polled.extend(chosen.iter().filter_map(|offer| offer.subject));
        }
        self.arbiter.answers.insert(rank, chosen);
        state.scheduler.signal(rank as u32);
    }
}
