//! The user's choice of algorithms, and what runs when a precondition fails.

use std::cell::Cell;
use std::rc::Rc;

use smpi_setup::Settings;

use super::catalogue::{UnknownAlgorithm, menus};
use super::prelude::*;
use crate::World;

/// The algorithm that the settings name for each collective.
#[derive(Default)]
pub struct Choices([Choice; Kind::COUNT]);

#[derive(Default)]
struct Choice {
    /// Its place in the collective's table.
    row: usize,
    fallback: Cell<Option<Need>>,
    has_warned: Cell<bool>,
}

impl Choices {
    pub fn new(settings: &Settings) -> Result<Self, UnknownAlgorithm> {
        let mut choices = Self::default();
        for menu in menus() {
            let name = settings.collective_algorithms.get(menu.kind.name());
            choices.0[menu.kind as usize].row =
                menu.position(name.unwrap_or(&settings.collective_selector))?;
        }
        Ok(choices)
    }

    pub fn of(world: &World) -> Rc<Self> {
        world.attachments().get().expect("a world has its choices until it finishes")
    }

    pub(crate) fn is_default(&self, kind: Kind) -> bool {
        self.0[kind as usize].row == 0
    }

    /// The precondition for which the chosen algorithm gave way to the default, if it has since last asked.
    pub fn take_fallback(&self, kind: Kind) -> Option<Need> {
        self.0[kind as usize].fallback.take()
    }

    #[cold]
    fn fall_back(&self, kind: Kind, name: &str, need: Need) {
        let choice = &self.0[kind as usize];
        choice.fallback.set(Some(need));
        if !choice.has_warned.replace(true) {
            let (collective, need) = (kind.name(), need.description());
            tracing::warn!(
                target: "smpi_coll",
                "the {collective} algorithm {name} needs {need}, so it falls back to the default"
            );
        }
    }
}

impl<'a> Crew<'a> {
    /// Runs the algorithm that the user chose for this collective.
    pub(crate) fn configured<C: Selectable>(&'a self, call: &'a C) -> Task<'a> {
        let row = self.choices().0[C::KIND as usize].row;
        let Algorithm { entry, run, .. } = &C::ALGORITHMS[row];
        if row > 0 && call.bytes() == Some(0) {
            return Box::pin(async {});
        }
        if entry.needs.is_empty() {
            return run(self, call);
        }
        Box::pin(async move {
            let Some(need) = entry.unmet(self, call).await else { return run(self, call).await };
            self.choices().fall_back(C::KIND, entry.name, need);
            (C::ALGORITHMS[0].run)(self, call).await;
        })
    }

    /// Runs an algorithm that a rule picked, or without a word its substitute.
    pub(crate) fn run<C: Selectable>(
        &'a self,
        algorithm: &'a Algorithm<C>,
        call: &'a C,
    ) -> Task<'a> {
        if algorithm.entry.needs.is_empty() {
            return (algorithm.run)(self, call);
        }
        Box::pin(async move {
            match algorithm.entry.unmet(self, call).await {
                None => (algorithm.run)(self, call).await,
                Some(_) => self.run(algorithm.substitute.unwrap_or(&C::ALGORITHMS[0]), call).await,
            }
        })
    }
}
