//! Weighted max-min sharing of links, processors and disks, kept up to date incrementally.
//!
//! A share of weight `w` at *level* `λ` has the rate `λ / w`. Rates are max-min fair when every
//! share is either at its own ceiling or *held* by a full resource on which no level is higher.
//! This file keeps the books; [`rebalance`] restores that condition after a change.

mod agenda;
mod rebalance;
#[cfg(test)]
mod tests;

use agenda::Agenda;

pub(crate) type ResourceId = u32;
pub(crate) type ShareId = u32;

/// Relative differences below this are rounding noise.
const TOLERANCE: f64 = 1e-10;
const NOT_HELD: ResourceId = ResourceId::MAX;

/// How much of a resource one unit of a share's rate takes.
#[derive(Clone, Copy)]
pub(crate) struct Usage {
    pub(crate) resource: ResourceId,
    /// Where the share stands among the resource's users.
    position: u32,
    pub(crate) amount: f64,
}

impl Usage {
    pub(crate) fn new(resource: ResourceId, amount: f64) -> Self {
        Self { resource, position: 0, amount }
    }
}

#[derive(Clone, Copy)]
struct User {
    share: ShareId,
    /// Where the resource stands among the share's usages.
    usage: u32,
    /// The load that one unit of level adds.
    slope: f64,
}

struct Resource {
    /// What one share may take.
    capacity: f64,
    /// The load above which the resource is overfull; infinite for a fat pipe.
    limit: f64,
    load: f64,
    /// The sum of the users' slopes.
    slope: f64,
    /// The level of the shares that it holds.
    level: f64,
    /// Its place in the agenda; infinite if it has none.
    due_at: f64,
    held: u32,
    touched: bool,
    users: Vec<User>,
}

#[derive(Default)]
struct Share {
    level: f64,
    ceiling: f64,
    inverse_weight: f64,
    holder: ResourceId,
    changed: bool,
    usages: Vec<Usage>,
}

#[derive(Default)]
pub(crate) struct Solver {
    resources: Vec<Resource>,
    shares: Vec<Share>,
    touched: Vec<ResourceId>,
    changed: Vec<ShareId>,
    agenda: Agenda,
    /// The ceiling and slope of each user of the resource being filled.
    candidates: Vec<(f64, f64)>,
}

impl Solver {
    /// A resource that is not `shared` limits each user apart.
    pub(crate) fn add_resource(&mut self, capacity: f64, shared: bool) -> ResourceId {
        self.resources.push(Resource {
            capacity,
            limit: if shared { capacity * (1.0 + TOLERANCE) } else { f64::INFINITY },
            load: 0.0,
            slope: 0.0,
            level: 0.0,
            due_at: f64::INFINITY,
            held: 0,
            touched: false,
            users: Vec::new(),
        });
        self.resources.len() as ResourceId - 1
    }

    /// The resource must have no user.
    pub(crate) fn set_capacity(&mut self, id: ResourceId, capacity: f64) {
        let resource = &mut self.resources[id as usize];
        debug_assert!(resource.users.is_empty());
        resource.capacity = capacity;
        if resource.limit.is_finite() {
            resource.limit = capacity * (1.0 + TOLERANCE);
        }
    }

    pub(crate) fn load(&self, id: ResourceId) -> f64 {
        self.resources[id as usize].load.max(0.0)
    }

    pub(crate) fn users(&self, id: ResourceId) -> impl Iterator<Item = ShareId> {
        self.resources[id as usize].users.iter().map(|user| user.share)
    }

    pub(crate) fn add_share(&mut self) -> ShareId {
        self.shares.push(Share::default());
        self.shares.len() as ShareId - 1
    }

    /// The share must be detached, and no resource may appear twice.
    #[inline]
    pub(crate) fn set_usages(&mut self, id: ShareId, usages: &[Usage]) {
        let own = &mut self.shares[id as usize].usages;
        own.clear();
        own.extend_from_slice(usages);
    }

    pub(crate) fn usages(&self, id: ShareId) -> &[Usage] {
        &self.shares[id as usize].usages
    }

    #[inline]
    pub(crate) fn rate(&self, id: ShareId) -> f64 {
        let share = &self.shares[id as usize];
        share.level * share.inverse_weight
    }

    /// The share enters at the rate it would have alone. Where that fits, nothing is solved.
    #[inline]
    pub(crate) fn attach(&mut self, id: ShareId, weight: f64, mut bound: f64) {
        let share = &mut self.shares[id as usize];
        for usage in &share.usages {
            let capacity = self.resources[usage.resource as usize].capacity;
            if usage.amount * bound > capacity {
                bound = capacity / usage.amount;
            }
        }
        share.inverse_weight = weight.recip();
        share.ceiling = bound * weight;
        share.level = share.ceiling;
        share.holder = NOT_HELD;
        for (index, usage) in share.usages.iter_mut().enumerate() {
            let resource = &mut self.resources[usage.resource as usize];
            let slope = usage.amount * share.inverse_weight;
            usage.position = resource.users.len() as u32;
            resource.users.push(User { share: id, usage: index as u32, slope });
            resource.slope += slope;
            resource.load += slope * share.level;
            if resource.load > resource.limit && !std::mem::replace(&mut resource.touched, true) {
                self.touched.push(usage.resource);
            }
        }
        if !std::mem::replace(&mut share.changed, true) {
            self.changed.push(id);
        }
    }

    #[inline]
    pub(crate) fn detach(&mut self, id: ShareId) {
        let share = &mut self.shares[id as usize];
        let (level, usages) = (share.level, std::mem::take(&mut share.usages));
        if let Some(holder) = self.resources.get_mut(share.holder as usize) {
            holder.held -= 1;
        }
        for usage in &usages {
            let resource = &mut self.resources[usage.resource as usize];
            let slope = resource.users.swap_remove(usage.position as usize).slope;
            if resource.users.is_empty() {
                (resource.load, resource.slope) = (0.0, 0.0);
                continue;
            }
            if let Some(moved) = resource.users.get(usage.position as usize) {
                let usages = &mut self.shares[moved.share as usize].usages;
                usages[moved.usage as usize].position = usage.position;
            }
            resource.slope -= slope;
            resource.load -= slope * level;
            if resource.held > 0 && !std::mem::replace(&mut resource.touched, true) {
                self.touched.push(usage.resource);
            }
        }
        self.shares[id as usize].usages = usages;
    }

    /// Makes the rates fair, and appends the shares whose rate may have changed.
    #[inline]
    pub(crate) fn solve(&mut self, changed: &mut Vec<ShareId>) {
        if !self.touched.is_empty() {
            self.rebalance();
        }
        for id in self.changed.drain(..) {
            self.shares[id as usize].changed = false;
            changed.push(id);
        }
    }
}
