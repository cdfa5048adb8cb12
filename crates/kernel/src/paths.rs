//! Routes digested for the solver, and a cache of them.

use smpi_platform::{HostId, Sharing};

use crate::activities::Terms;
use crate::solver::{ResourceId, Usage};

const MOST_SLOTS_PER_HOST: usize = 32;
const FEWEST_SLOTS_PER_HOST: usize = 2;
const USUAL_SLOTS: usize = 1 << 18;
const MOST_PATHS: usize = 1 << 17;
/// Only one in so many newcomers evicts a path. An all-to-all would else evict each before its
/// next use, and drag the whole cache through the processor's.
const EVICTION_PERIOD: u32 = 16;
/// The path that serves one message only; a slot that names it is empty.
const PASSING: u32 = 0;

pub(crate) struct Path {
    pub(crate) terms: Terms,
    pub(crate) usages: Vec<Usage>,
}

impl Path {
    const EMPTY: Path = Path { terms: Terms::EQUAL, usages: Vec::new() };

    #[inline]
    pub(crate) fn add(&mut self, resource: ResourceId, amount: f64, sharing: Sharing) {
        match (self.usages.iter_mut().find(|usage| usage.resource == resource), sharing) {
            (None, _) => self.usages.push(Usage::new(resource, amount)),
            (Some(usage), Sharing::Shared) => usage.amount += amount,
            (Some(usage), Sharing::FatPipe) => usage.amount = usage.amount.max(amount),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Slot {
    ends: (u32, u32),
    path: u32,
}

/// Each sender has a row of slots, and paths lie in the order of their first use. So ranks that
/// take turns walk through memory in order.
pub(crate) struct Paths {
    /// Both its length and `row_length` are powers of two.
    slots: Vec<Slot>,
    row_length: usize,
    paths: Vec<Path>,
    clashes: u32,
}

impl Paths {
    pub(crate) fn new(hosts: usize) -> Self {
        let rows = hosts.next_power_of_two();
        let row_length = (USUAL_SLOTS / rows).clamp(FEWEST_SLOTS_PER_HOST, MOST_SLOTS_PER_HOST);
        let slots = vec![Slot::default(); rows * row_length];
        Self { slots, row_length, paths: vec![Path::EMPTY], clashes: 0 }
    }

    pub(crate) fn clear(&mut self) {
        if self.paths.len() > 1 {
            self.slots.fill(Slot::default());
            self.paths.truncate(1);
        }
    }

    /// The path between two hosts, which `trace` fills in if it is not known.
    #[inline]
    pub(crate) fn get<E>(
        &mut self,
        (from, to): (HostId, HostId),
        trace: impl FnOnce(&mut Path) -> Result<(), E>,
    ) -> Result<&Path, E> {
        let ends = (from.0, to.0);
        let scattered = (to.0.wrapping_sub(from.0).wrapping_mul(0x9E37_79B9) >> 27) as usize;
        let index = (from.0 as usize * self.row_length + scattered) & (self.slots.len() - 1);
        let mut slot = self.slots[index];
        if slot.ends != ends || slot.path == PASSING {
            slot = Slot { ends, path: self.make_room(index) };
            trace(&mut self.paths[slot.path as usize])?;
            if slot.path != PASSING {
                self.slots[index] = slot;
            }
        }
        Ok(&self.paths[slot.path as usize])
    }

    fn make_room(&mut self, index: usize) -> u32 {
        let slot = &mut self.slots[index];
        if slot.path != PASSING {
            self.clashes = self.clashes.wrapping_add(1);
            let evicts = self.clashes.is_multiple_of(EVICTION_PERIOD);
            return if evicts { std::mem::take(slot).path } else { PASSING };
        }
        if self.paths.len() == MOST_PATHS {
            return PASSING;
        }
        self.paths.push(Path::EMPTY);
        self.paths.len() as u32 - 1
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(16))]
        #[test]
        fn a_pair_always_gets_its_own_path(pairs in prop::collection::vec((0..9u32, 0..99u32), 2000)) {
            let (mut paths, mut traced) = (Paths::new(4), 0);
            for &(from, to) in &pairs {
                let latency = f64::from(100 * from + to);
                let trace = |path: &mut Path| {
                    (path.terms.latency, traced) = (latency, traced + 1);
                    Ok::<(), ()>(())
                };
                let path = paths.get((HostId(from), HostId(to)), trace).unwrap();
                prop_assert_eq!(path.terms.latency, latency);
            }
            prop_assert!(traced < pairs.len());
        }
    }
}
