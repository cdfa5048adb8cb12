//! The slots that handles point into.

use super::{Handle, HandleKind};

/// Values by handle. A slot's generation changes whenever it is emptied, which exposes stale
/// handles, and starts differently on neighbouring ranks, which exposes those of other ranks.
pub(crate) struct Table<T> {
    slots: Vec<Slot<T>>,
    first_vacant: Option<u32>,
    /// The slots from here on are vacant too, and not chained. A table that has emptied starts
    /// over, so that the requests of each `MPI_Waitall` lie in order in memory.
    frontier: u32,
    occupied: u32,
}

struct Slot<T> {
    handle: Handle,
    content: Content<T>,
}

enum Content<T> {
    Occupied(T),
    Vacant { next: Option<u32> },
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { slots: Vec::new(), first_vacant: None, frontier: 0, occupied: 0 }
    }
}

impl<T> Table<T> {
    /// Returns `None` if the table is full.
    #[inline(always)]
    pub(crate) fn insert(&mut self, kind: HandleKind, rank: usize, value: T) -> Option<Handle> {
        let index = self.first_vacant.unwrap_or(self.frontier);
        if index as usize == self.slots.len() {
            self.grow(kind, rank)?;
        }
        let slot = &mut self.slots[index as usize];
        match slot.content {
            Content::Vacant { next } if index < self.frontier => self.first_vacant = next,
            _ => self.frontier += 1,
        }
        self.occupied += 1;
        slot.handle = Handle::new(kind, slot.handle.generation() + 1, index);
        slot.content = Content::Occupied(value);
        Some(slot.handle)
    }

    /// Adds a vacant slot.
    #[cold]
    fn grow(&mut self, kind: HandleKind, rank: usize) -> Option<()> {
        const SPREAD: u32 = 37;
        let index = Some(self.slots.len()).filter(|&index| index < Handle::CAPACITY)? as u32;
        let handle = Handle::new(kind, (rank as u32).wrapping_mul(SPREAD), index);
        self.slots.push(Slot { handle, content: Content::Vacant { next: None } });
        Some(())
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, handle: Handle) -> Option<&mut T> {
        match self.slots.get_mut(handle.index())? {
            Slot { handle: own, content: Content::Occupied(value) } if *own == handle => {
                Some(value)
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub(crate) fn remove(&mut self, handle: Handle) -> Option<T> {
        self.get_mut(handle)?;
        let next = self.first_vacant.replace(handle.index() as u32);
        self.occupied -= 1;
        if self.occupied == 0 {
            (self.first_vacant, self.frontier) = (None, 0);
        }
        match std::mem::replace(&mut self.slots[handle.index()].content, Content::Vacant { next }) {
            Content::Occupied(value) => Some(value),
            Content::Vacant { .. } => None,
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Handle, &T)> {
        self.slots.iter().filter_map(|slot| match &slot.content {
            Content::Occupied(value) => Some((slot.handle, value)),
            Content::Vacant { .. } => None,
        })
    }
}
