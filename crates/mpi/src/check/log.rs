//! The decisions of a run: those it was told to make, and those it met.

use std::collections::BTreeMap;

use smpi_setup::{CheckRun, Decision};

use super::waiter::{Offer, Waiter, Want};
use crate::Call;

pub struct Log {
    /// The options still to be picked, by the number of their decision. The others take the first.
    picks: BTreeMap<usize, usize>,
    pub decisions: Vec<Decision>,
    /// What came of those that could have gone another way, by their numbers.
    choices: BTreeMap<usize, Choice>,
    /// The calls that were told to wait for another outcome, and have not found one. A run that
    /// ends so has only repeated part of another.
    pub unanswered: usize,
    has_strayed: bool,
}

pub struct Choice {
    pub rank: usize,
    pub call: Call,
    pub outcome: Outcome,
    /// False if it is not what a run does when left alone.
    pub is_usual: bool,
}

/// `others` are the senders or indices that were open too.
pub enum Outcome {
    Message {
        sender: usize,
        others: Vec<usize>,
    },
    Requests {
        indices: Vec<usize>,
        others: Vec<usize>,
    },
    /// A test or probe failed that could have succeeded.
    NotYet,
}

impl Log {
    pub(super) fn new(run: &CheckRun) -> Self {
        let picks = run.picks.iter().copied().collect();
        Self {
            picks,
            decisions: Vec::new(),
            choices: BTreeMap::new(),
            unanswered: 0,
            has_strayed: false,
        }
    }

    /// In the order in which they were made.
    pub fn choices(&self) -> impl Iterator<Item = &Choice> {
        self.choices.values()
    }

    /// Whether the program has not met the decisions that it met before.
    pub fn has_diverged(&self) -> bool {
        self.has_strayed || !self.picks.is_empty()
    }

    /// Picks one of `options`. If there `may_be_more`, it may be `options` itself: the further one.
    /// Gives the number of the decision too.
    pub(super) fn decide(&mut self, options: usize, may_be_more: bool) -> (usize, usize) {
        let number = self.decisions.len();
        if options == 1 && !may_be_more {
            return (0, number);
        }
        self.decisions.push(Decision { options, has_further_option: false });
        let pick = self.picks.remove(&number).unwrap_or(0);
        let exists = pick < options + usize::from(may_be_more);
        self.has_strayed |= !exists;
        (if exists { pick } else { 0 }, number)
    }

    /// The run has shown that the further option of a decision is worth a run of its own.
    pub(super) fn ask_for_more(&mut self, decision: usize) {
        self.decisions[decision].has_further_option = true;
    }

    pub(super) fn note_choice(
        &mut self,
        decision: usize,
        waiter: &Waiter,
        offers: &[Offer],
        chosen: &[Offer],
    ) {
        let indices: Vec<_> = chosen.iter().map(|offer| offer.key).collect();
        let open = offers.iter().chain(&waiter.declined).map(|offer| offer.key);
        let others: Vec<_> = open.filter(|key| !indices.contains(key)).collect();
        if others.is_empty() {
            return;
        }
        let is_usual = indices[0] == offers[0].key
            && waiter.declined.is_empty()
            && !matches!(waiter.want, Want::Some(_));
        let outcome = match waiter.want {
            Want::Receive { .. } | Want::Probe { .. } => {
                Outcome::Message { sender: indices[0], others }
            }
            _ => Outcome::Requests { indices, others },
        };
        self.choices
            .insert(decision, Choice { rank: waiter.rank, call: waiter.call, outcome, is_usual });
    }

    pub(super) fn note_denial(&mut self, decision: usize, waiter: &Waiter) {
        let choice = Choice {
            rank: waiter.rank,
            call: waiter.call,
            outcome: Outcome::NotYet,
            is_usual: true,
        };
        self.choices.insert(decision, choice);
    }

    /// The rank has merely tried again, so nothing came of it.
    pub(super) fn withdraw_denial(&mut self, decision: usize) {
        self.choices.remove(&decision);
    }
}
