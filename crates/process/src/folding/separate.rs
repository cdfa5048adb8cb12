//! Shared allocations with addresses of their own: the partly folded, and those of a source line.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::PURPOSE;
use super::backing::{Backing, SMALLEST_BLOCK};
use crate::memory::{self, MAPPING_LIMIT, PAGE, page_ceil, page_floor};
use crate::{Error, ranks};

/// Leaves room to round sizes up.
const LARGEST: usize = usize::MAX / 4;

struct Allocation {
    size: usize,
    folded: Vec<Range<usize>>,
    /// For a view of a site's memory, which all ranks reuse: those that hold it now.
    holders: Option<FxHashSet<usize>>,
}

struct Site {
    backing: Backing,
    views: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Separate {
    by_address: BTreeMap<usize, Allocation>,
    sites: FxHashMap<Vec<u8>, Site>,
    /// What is behind the folded pages of all partial allocations.
    backing: Option<Backing>,
}

impl Separate {
    pub(super) fn partial(
        &mut self,
        size: usize,
        folded: Vec<Range<usize>>,
    ) -> Result<usize, Error> {
        let address = memory::reserve(mapped_size(size), PURPOSE)?;
        let backing = match &mut self.backing {
            Some(backing) => backing,
            none => none.insert(Backing::new()?),
        };
        // Larger blocks take more memory and fewer mappings. Leave enough for several such
        // allocations in each rank.
        let mappings = (*MAPPING_LIMIT / 8 / ranks::count()).clamp(1, 256);
        let block = (size / mappings).next_power_of_two().max(SMALLEST_BLOCK);
        for range in &folded {
            let pages = address + page_ceil(range.start)..address + page_floor(range.end);
            // SAFETY: whole pages of the new allocation, inside a folded range.
            unsafe { backing.cover(pages, block) }?;
        }
        self.by_address.insert(address, Allocation { size, folded, holders: None });
        Ok(address)
    }

    /// Finds or makes a view of the site's memory that the active rank does not hold already.
    pub(super) fn view(&mut self, site: &[u8], size: usize) -> Result<usize, Error> {
        let site = match self.sites.entry(site.to_vec()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                entry.insert(Site { backing: Backing::new()?, views: Vec::new() })
            }
        };
        let rank = ranks::active();
        for address in &site.views {
            let view = self.by_address.get_mut(address).expect("views are never removed");
            if view.size >= size && view.holders.get_or_insert_default().insert(rank) {
                return Ok(*address);
            }
        }
        let size = mapped_size(size).next_power_of_two();
        let address = memory::reserve_inaccessible(size, PURPOSE)?;
        // SAFETY: the pages are new.
        unsafe { site.backing.cover(address..address + size, size) }?;
        site.views.push(address);
        let holders = Some([rank].into_iter().collect());
        self.by_address.insert(address, Allocation { size, folded: vec![0..size; 1], holders });
        Ok(address)
    }

    pub(super) fn starts_at(&self, address: usize) -> bool {
        self.by_address.contains_key(&address)
    }

    pub(super) fn release(&mut self, address: usize) {
        let Some(allocation) = self.by_address.get_mut(&address) else { return };
        if let Some(holders) = &mut allocation.holders {
            holders.remove(&ranks::active());
        } else {
            // SAFETY: the program has freed these pages.
            unsafe { memory::release(address..address + mapped_size(allocation.size)) };
            self.by_address.remove(&address);
        }
    }

    pub(super) fn folded_ranges(&self, address: usize, len: usize) -> SmallVec<[Range<usize>; 1]> {
        let Some((start, allocation)) = self.by_address.range(..=address).next_back() else {
            return SmallVec::new();
        };
        let (from, to) = (address - start, (address - start).saturating_add(len));
        let first = allocation.folded.partition_point(|range| range.end <= from);
        let overlapping = allocation.folded[first..].iter().take_while(|range| range.start < to);
        overlapping.map(|range| range.start.max(from) - from..range.end.min(to) - from).collect()
    }
}

fn mapped_size(size: usize) -> usize {
    page_ceil(size.min(LARGEST)).max(PAGE)
}
