//! The runs still to make. Those that stray least from the usual order come first, so a search
//! that is cut short has tried a change at many places rather than every change at the last.

use std::collections::{HashSet, VecDeque};

use smpi_setup::{CheckRun, Decision};

/// No budget would get through more.
const CAPACITY: usize = 1 << 20;

pub(super) struct Frontier {
    waiting: VecDeque<CheckRun>,
    /// Any run below a decision may ask for its further option.
    further: HashSet<CheckRun>,
    pub(super) has_overflowed: bool,
}

impl Frontier {
    pub(super) const MODES: usize = 2;

    pub(super) fn new() -> Self {
        let usual = [CheckRun::USUAL, CheckRun { is_buffered: false, ..CheckRun::USUAL }];
        Self { waiting: usual.into(), further: HashSet::new(), has_overflowed: false }
    }

    pub(super) fn len(&self) -> usize {
        self.waiting.len()
    }

    pub(super) fn pop(&mut self) -> Option<CheckRun> {
        self.waiting.pop_front()
    }

    /// Adds the runs that part from `run` at one of its decisions.
    pub(super) fn extend(&mut self, run: &CheckRun, decisions: &[Decision]) {
        // The options of the earlier ones were added by the run that first met them.
        let first_new = run.picks.last().map_or(0, |&(decision, _)| decision + 1);
        for (number, &Decision { options, has_further_option }) in decisions.iter().enumerate() {
            if self.waiting.len() >= CAPACITY {
                self.has_overflowed = true;
                return;
            }
            let parting = |option| {
                let before = run.picks.iter().copied().filter(|&(decision, _)| decision < number);
                CheckRun { picks: before.chain([(number, option)]).collect(), ..*run }
            };
            if number >= first_new {
                self.waiting.extend((1..options).map(parting));
            }
            if has_further_option && self.further.insert(parting(options)) {
                self.waiting.push_back(parting(options));
            }
        }
    }
}
