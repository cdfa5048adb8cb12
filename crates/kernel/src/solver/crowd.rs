//! Many shares held by one resource, solved as one.
//!
//! With a hundred thousand flows on a full backbone, each start or end moves every rate. But all
//! those shares have one level, so they can enter the solution as a single share, a *crowd*, on
//! the resources that they have in common: its *trunk*. On each of its other resources a member
//! books a fixed allowance, well above its level. As long as those resources have room for the
//! bookings and the level stays below them, they limit nobody, and the solution is exact. When
//! either ceases to hold, the members concerned become ordinary shares again.

use super::{NOT_HELD, ResourceId, Role, ShareId, Solver, Usage};

pub(crate) type CrowdId = u32;

/// Fewer shares are quicker solved one by one.
pub(super) const SMALLEST_CROWD: usize = if cfg!(test) { 2 } else { 16 };
/// How many times over a resource's users are visited before a crowd is worth forming.
pub(super) const PATIENCE: usize = if cfg!(test) { 1 } else { 8 };
/// A member's allowance, over its level when it joins.
const HEADROOM: f64 = 4.0;
/// The position of a member's usage of the trunk, where the crowd stands in for it.
const UNLISTED: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Crowd {
    /// Has weight 1, and uses the trunk by the sum of the members' slopes.
    pub(super) share: ShareId,
    members: Vec<ShareId>,
}

impl Solver {
    /// Gathers what a resource holds into crowds. The rates must be fair, and stay as they are.
    pub(super) fn gather(&mut self, holder: ResourceId) {
        let (mut crowds, mut singles) = (Vec::new(), Vec::new());
        for user in &self.resources[holder as usize].users {
            let share = &self.shares[user.share as usize];
            match share.role {
                Role::Crowd(crowd) if share.holder == holder => crowds.push(crowd),
                Role::Single if share.holder == holder => singles.push(user.share),
                _ => {}
            }
        }
        singles.retain(|&single| !crowds.iter().any(|&crowd| self.try_join(single, crowd)));
        if singles.len() < SMALLEST_CROWD {
            return;
        }
        let uses =
            |id: ShareId, resource| self.usages(id).iter().any(|usage| usage.resource == resource);
        let mut trunk: Vec<_> =
            self.usages(singles[0]).iter().map(|usage| Usage::new(usage.resource, 0.0)).collect();
        trunk.retain(|usage| singles.iter().all(|&single| uses(single, usage.resource)));
        singles.retain(|&single| self.allowance(single, &trunk).is_some());
        if singles.len() >= SMALLEST_CROWD {
            let crowd = self.found_crowd(holder, &trunk);
            for single in singles {
                self.try_join(single, crowd);
            }
        }
    }

    fn found_crowd(&mut self, holder: ResourceId, trunk: &[Usage]) -> CrowdId {
        let id = self.add_share();
        let crowd = self.free_crowds.pop().unwrap_or_else(|| {
            self.crowds.push(Crowd::default());
            self.crowds.len() as CrowdId - 1
        });
        self.crowds[crowd as usize].share = id;
        self.set_usages(id, trunk);
        let share = &mut self.shares[id as usize];
        (share.inverse_weight, share.ceiling) = (1.0, self.resources[holder as usize].level);
        self.enter(id);
        let share = &mut self.shares[id as usize];
        (share.role, share.holder, share.ceiling) = (Role::Crowd(crowd), holder, f64::INFINITY);
        self.resources[holder as usize].held += 1;
        crowd
    }

    /// What a share could book outside the trunk, if it uses all of that and has room elsewhere.
    fn allowance(&self, id: ShareId, trunk: &[Usage]) -> Option<f64> {
        let share = &self.shares[id as usize];
        let allowance = share.level * HEADROOM;
        let rate_rise = (allowance - share.level) * share.inverse_weight;
        let mut in_trunk = 0;
        let fits = share.usages.iter().all(|usage| {
            let resource = &self.resources[usage.resource as usize];
            let is_trunk = trunk.iter().any(|common| common.resource == usage.resource);
            in_trunk += usize::from(is_trunk);
            is_trunk
                || (resource.held == 0 && resource.load + usage.amount * rate_rise < resource.limit)
        });
        (fits && in_trunk == trunk.len() && 0.0 < allowance && allowance <= share.ceiling)
            .then_some(allowance)
    }

    fn try_join(&mut self, id: ShareId, crowd: CrowdId) -> bool {
        let leader = self.crowds[crowd as usize].share;
        let Some(allowance) = self.allowance(id, self.usages(leader)) else { return false };
        let share = &mut self.shares[id as usize];
        let (level, inverse_weight) =
            (std::mem::replace(&mut share.level, allowance), share.inverse_weight);
        self.resources[std::mem::replace(&mut share.holder, NOT_HELD) as usize].held -= 1;
        let members = &mut self.crowds[crowd as usize].members;
        share.role = Role::Member { crowd, position: members.len() as u32 };
        members.push(id);
        for index in 0..share.usages.len() {
            let usage = self.usages(id)[index];
            let slope = usage.amount * inverse_weight;
            if self.widen_trunk(leader, usage.resource, slope) {
                self.unlist(usage);
                self.shares[id as usize].usages[index].position = UNLISTED;
            } else {
                let resource = &mut self.resources[usage.resource as usize];
                resource.load += slope * (allowance - level);
                resource.booked += 1;
            }
        }
        let ceiling = &mut self.shares[leader as usize].ceiling;
        *ceiling = ceiling.min(allowance);
        self.note_change(id);
        true
    }

    /// Adds to a crowd's use of a resource, unless that is outside its trunk.
    fn widen_trunk(&mut self, leader: ShareId, resource: ResourceId, slope: f64) -> bool {
        let mut usages = self.shares[leader as usize].usages.iter_mut();
        let Some(usage) = usages.find(|usage| usage.resource == resource) else { return false };
        usage.amount += slope;
        self.resources[resource as usize].users[usage.position as usize].slope = usage.amount;
        true
    }

    /// Detaches a member.
    pub(super) fn leave(&mut self, id: ShareId, crowd: CrowdId, position: u32) {
        let Crowd { share: leader, members } = &mut self.crowds[crowd as usize];
        members.swap_remove(position as usize);
        if let Some(&moved) = members.get(position as usize) {
            self.shares[moved as usize].role = Role::Member { crowd, position };
        }
        let (leader, is_last) = (*leader, members.is_empty());
        let share = &mut self.shares[id as usize];
        share.role = Role::Single;
        let (allowance, inverse_weight) = (share.level, share.inverse_weight);
        for index in 0..share.usages.len() {
            let usage = self.usages(id)[index];
            let slope = usage.amount * inverse_weight;
            let level = if usage.position == UNLISTED {
                self.widen_trunk(leader, usage.resource, -slope);
                self.shares[leader as usize].level
            } else {
                self.unlist(usage);
                self.resources[usage.resource as usize].booked -= 1;
                allowance
            };
            self.unload(usage.resource, slope, level);
        }
        if is_last {
            self.shares[leader as usize].role = Role::Single;
            self.detach(leader);
            self.remove_share(leader);
            self.free_crowds.push(crowd);
        }
    }

    fn expel(&mut self, id: ShareId) {
        self.detach(id);
        self.enter(id);
    }

    pub(super) fn disband(&mut self, crowd: CrowdId) {
        while let Some(&member) = self.crowds[crowd as usize].members.last() {
            self.expel(member);
        }
    }

    /// Makes ordinary shares of the members that have booked the resource.
    pub(super) fn cancel_bookings(&mut self, id: ResourceId) {
        let users = self.resources[id as usize].users.iter().map(|user| user.share);
        let members: Vec<_> = users.filter(|&user| self.crowd_of(user).is_some()).collect();
        members.into_iter().for_each(|member| self.expel(member));
    }

    /// The load that members have booked on a resource, beyond what they take.
    pub(super) fn unused_bookings(&self, id: ResourceId) -> f64 {
        let unused = self.resources[id as usize].users.iter().filter_map(|user| {
            let level = self.crowd_level(self.crowd_of(user.share)?);
            Some(user.slope * (self.shares[user.share as usize].level - level))
        });
        unused.sum()
    }

    pub(crate) fn members(&self, crowd: CrowdId) -> &[ShareId] {
        &self.crowds[crowd as usize].members
    }

    /// The crowd of which a share is a member.
    #[inline]
    pub(crate) fn crowd_of(&self, id: ShareId) -> Option<CrowdId> {
        if let Role::Member { crowd, .. } = self.shares[id as usize].role {
            Some(crowd)
        } else {
            None
        }
    }

    /// The crowd for which a share stands.
    #[inline]
    pub(crate) fn as_crowd(&self, id: ShareId) -> Option<CrowdId> {
        if let Role::Crowd(crowd) = self.shares[id as usize].role { Some(crowd) } else { None }
    }

    /// A member's rate is this over its weight.
    pub(crate) fn crowd_level(&self, crowd: CrowdId) -> f64 {
        self.shares[self.crowds[crowd as usize].share as usize].level
    }
}
