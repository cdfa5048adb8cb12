use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Leg;
use super::chains::{Chains, Step, Ties};

/// The routes that a zone declares between its members.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    legs: Vec<Leg>,
    /// The ends and length of each leg.
    steps: Vec<Step>,
    by_ends: FxHashMap<(u32, u32), usize>,
    chains: Option<Chains>,
}

impl Table {
    /// Returns false if the pair already has a route.
    pub(crate) fn declare(&mut self, from: u32, to: u32, leg: Leg) -> bool {
        let Entry::Vacant(free) = self.by_ends.entry((from, to)) else { return false };
        free.insert(self.legs.len());
        self.steps.push(Step { from, to, length: leg.links.len() as u64 });
        self.legs.push(leg);
        true
    }

    /// Lets routes go through other members from now on.
    pub(crate) fn chain(&mut self, member_count: u32, ties: Ties) {
        self.chains = Some(Chains::new(&self.steps, member_count, ties));
    }

    pub(crate) fn is_chained(&self) -> bool {
        self.chains.is_some()
    }

    pub(crate) fn legs(&self) -> &[Leg] {
        &self.legs
    }

    pub(crate) fn declared(&self, from: u32, to: u32) -> Option<&Leg> {
        self.by_ends.get(&(from, to)).map(|&index| &self.legs[index])
    }

    /// Visits the legs of the shortest chain between two different members, last first.
    pub(crate) fn walk_back(
        &self,
        from: u32,
        to: u32,
        mut visit: impl FnMut(&Leg) -> Option<()>,
    ) -> Option<()> {
        self.chains.as_ref()?.walk_back(&self.steps, from, to, |step| visit(&self.legs[step]))
    }
}
