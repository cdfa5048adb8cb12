//! Weighted max-min sharing of links, processors and disks, kept up to date incrementally.
//!
//! A share of weight `w` at *level* `λ` has the rate `λ / w`. Rates are max-min fair when every
//! share is either at its own ceiling or *held* by a full resource on which no level is higher.
//! This file keeps the books; [`rebalance`] restores that condition after a change.

mod agenda;
mod crowd;
mod rebalance;
#[cfg(test)]
mod tests;

use agenda::Agenda;
use crowd::Crowd;
pub(crate) use crowd::CrowdId;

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
    /// How many users are members of a crowd, and count here for their allowance.
    booked: u32,
    /// The users visited since crowds were last sought here.
    strain: u32,
    touched: bool,
    users: Vec<User>,
}

#[derive(Clone, Copy, Default)]
enum Role {
    #[default]
    Single,
    Member {
        crowd: CrowdId,
        position: u32,
    },
    Crowd(CrowdId),
}

#[derive(Default)]
struct Share {
    level: f64,
    ceiling: f64,
    inverse_weight: f64,
    holder: ResourceId,
    changed: bool,
    role: Role,
    usages: Vec<Usage>,
}

#[derive(Default)]
pub(crate) struct Solver {
    resources: Vec<Resource>,
    shares: Vec<Share>,
    free_shares: Vec<ShareId>,
    crowds: Vec<Crowd>,
    free_crowds: Vec<CrowdId>,
    /// Set where each change of each share's rate must be known.
    pub(crate) forbids_crowds: bool,
    /// The resources on which to seek crowds, and the crowds that may have reached an allowance.
    strained: Vec<ResourceId>,
    outgrown: Vec<ShareId>,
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
            booked: 0,
            strain: 0,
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
        let resource = &self.resources[id as usize];
        let unused = if resource.booked > 0 { self.unused_bookings(id) } else { 0.0 };
        (resource.load - unused).max(0.0)
    }

    /// Disbands the crowds on the resource, to list every share that uses it.
    pub(crate) fn users(&mut self, id: ResourceId) -> Vec<ShareId> {
        let list = |solver: &Self| {
            Vec::from_iter(solver.resources[id as usize].users.iter().map(|user| user.share))
        };
        for user in list(self) {
            self.as_crowd(user).into_iter().for_each(|crowd| self.disband(crowd));
        }
        list(self)
    }

    /// Shares are numbered densely from 0.
    #[inline]
    pub(crate) fn add_share(&mut self) -> ShareId {
        self.free_shares.pop().unwrap_or_else(|| {
            self.shares.push(Share::default());
            self.shares.len() as ShareId - 1
        })
    }

    /// The share must be detached.
    #[inline]
    pub(crate) fn remove_share(&mut self, id: ShareId) {
        self.free_shares.push(id);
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

    /// The rate of a share that is in no crowd.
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
        self.enter(id);
    }

    #[inline]
    fn enter(&mut self, id: ShareId) {
        let share = &mut self.shares[id as usize];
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
        self.note_change(id);
    }

    #[inline]
    fn note_change(&mut self, id: ShareId) {
        if !std::mem::replace(&mut self.shares[id as usize].changed, true) {
            self.changed.push(id);
        }
    }

    #[inline]
    pub(crate) fn detach(&mut self, id: ShareId) {
        let share = &self.shares[id as usize];
        if let Role::Member { crowd, position } = share.role {
            return self.leave(id, crowd, position);
        }
        if let Some(holder) = self.resources.get_mut(share.holder as usize) {
            holder.held -= 1;
        }
        let level = share.level;
        for index in 0..share.usages.len() {
            let usage = self.usages(id)[index];
            let slope = self.unlist(usage);
            self.unload(usage.resource, slope, level);
        }
    }

    /// Strikes a user off a resource's list, and returns its slope.
    #[inline(always)]
    fn unlist(&mut self, usage: Usage) -> f64 {
        let users = &mut self.resources[usage.resource as usize].users;
        let slope = users.swap_remove(usage.position as usize).slope;
        if let Some(moved) = users.get(usage.position as usize) {
            self.shares[moved.share as usize].usages[moved.usage as usize].position =
                usage.position;
        }
        slope
    }

    #[inline(always)]
    fn unload(&mut self, id: ResourceId, slope: f64, level: f64) {
        let resource = &mut self.resources[id as usize];
        if resource.users.is_empty() {
            (resource.load, resource.slope, resource.strain) = (0.0, 0.0, 0);
            return;
        }
        resource.slope -= slope;
        resource.load -= slope * level;
        if resource.held > 0 && !std::mem::replace(&mut resource.touched, true) {
            self.touched.push(id);
        }
    }

    /// Makes the rates fair, and appends the shares whose rate or crowd may have changed. Some of
    /// those may have been removed since.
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
