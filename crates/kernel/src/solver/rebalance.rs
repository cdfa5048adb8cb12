//! Progressive filling that visits only what a change reaches.
//!
//! A resource needs a visit when it is overfull, or when it holds shares and its load has moved.
//! A visit refills that resource alone, taking its users' other limits as given, and may call for
//! visits to the neighbours. Visits go by rising level, as in plain progressive filling, so all
//! below the current level is final and the result is the exact solution. A resource with spare
//! capacity is never visited, and so couples nothing.

use super::crowd::{PATIENCE, SMALLEST_CROWD};
use super::{NOT_HELD, Resource, ResourceId, Role, ShareId, Solver, TOLERANCE};

impl Resource {
    /// The lowest level at which a visit could change anything; infinite if none is needed.
    #[inline]
    fn earliest_visit(&self) -> f64 {
        let holds_at = if self.held > 0 { self.level } else { f64::INFINITY };
        if self.load > self.limit { holds_at.min(self.capacity / self.slope) } else { holds_at }
    }
}

impl Solver {
    pub(super) fn rebalance(&mut self) {
        while !self.touched.is_empty() {
            self.visit_touched();
            while let Some(id) = self.outgrown.pop() {
                if let Some(crowd) =
                    self.as_crowd(id).filter(|_| self.shares[id as usize].holder == NOT_HELD)
                {
                    self.disband(crowd);
                }
            }
        }
        while let Some(id) = self.strained.pop() {
            self.gather(id);
        }
    }

    fn visit_touched(&mut self) {
        self.agenda.start(self.touched.drain(..).filter_map(|id| {
            let resource = &mut self.resources[id as usize];
            resource.touched = false;
            resource.due_at = resource.earliest_visit();
            resource.due_at.is_finite().then_some((resource.due_at, id))
        }));
        while let Some((level, id)) = self.agenda.pop() {
            let resource = &mut self.resources[id as usize];
            if resource.due_at != level {
                continue;
            }
            resource.due_at = f64::INFINITY;
            match (resource.held > 0 || resource.load > resource.limit, resource.booked) {
                (false, _) => {}
                (true, 0) => self.refill(id),
                (true, _) => self.cancel_bookings(id),
            }
        }
    }

    fn refill(&mut self, id: ResourceId) {
        let level = self.filling_level(id);
        let users = std::mem::take(&mut self.resources[id as usize].users);
        let (mut load, mut slope, mut held) = (0.0, 0.0, 0);
        for user in &users {
            let share = &self.shares[user.share as usize];
            if share.holder == id || share.level > level * (1.0 + TOLERANCE) {
                let is_held = level < share.ceiling;
                held += u32::from(is_held);
                if !is_held && matches!(share.role, Role::Crowd(_)) {
                    self.outgrown.push(user.share);
                }
                self.move_share(user.share, level.min(share.ceiling), id);
                self.shares[user.share as usize].holder = if is_held { id } else { NOT_HELD };
            }
            load += user.slope * self.shares[user.share as usize].level;
            slope += user.slope;
        }
        let resource = &mut self.resources[id as usize];
        if held as usize >= SMALLEST_CROWD && !self.forbids_crowds {
            resource.strain += users.len() as u32;
            if resource.strain as usize >= PATIENCE * users.len() {
                resource.strain = 0;
                self.strained.push(id);
            }
        }
        (resource.users, resource.level, resource.held) = (users, level, held);
        (resource.load, resource.slope) = (load.min(resource.capacity), slope);
    }

    /// The level at which the resource fills, if the shares it holds are let go and the others
    /// stop where they are. Infinite if it never does.
    fn filling_level(&mut self, id: ResourceId) -> f64 {
        let resource = &self.resources[id as usize];
        self.candidates.clear();
        self.candidates.extend(resource.users.iter().map(|user| {
            let share = &self.shares[user.share as usize];
            (if share.holder == id { share.ceiling } else { share.level }, user.slope)
        }));
        let mut spare = resource.capacity;
        let mut slope: f64 = self.candidates.iter().map(|&(_, slope)| slope).sum();
        loop {
            let level = spare.max(0.0) / slope;
            let mut rising = 0;
            slope = 0.0;
            for index in 0..self.candidates.len() {
                let (stop, own_slope) = self.candidates[index];
                let rises = stop > level;
                self.candidates[rising] = (stop, own_slope);
                rising += usize::from(rises);
                slope += if rises { own_slope } else { 0.0 };
                spare -= if rises { 0.0 } else { own_slope * stop };
            }
            if rising == 0 {
                return f64::INFINITY;
            }
            if rising == self.candidates.len() {
                let unmoved = (level - resource.level).abs() <= level * TOLERANCE;
                return if unmoved && resource.held > 0 { resource.level } else { level };
            }
            self.candidates.truncate(rising);
        }
    }

    /// Gives a share a new level during a visit to `visited`, and books the visits that follow.
    #[inline]
    fn move_share(&mut self, id: ShareId, level: f64, visited: ResourceId) {
        let share = &mut self.shares[id as usize];
        let rise = level - std::mem::replace(&mut share.level, level);
        if rise == 0.0 {
            return;
        }
        if !std::mem::replace(&mut share.changed, true) {
            self.changed.push(id);
        }
        if let Some(holder) = self.resources.get_mut(share.holder as usize) {
            holder.held -= 1;
        }
        let rate_rise = rise * share.inverse_weight;
        for usage in &share.usages {
            let resource = &mut self.resources[usage.resource as usize];
            resource.load += usage.amount * rate_rise;
            let upset = resource.held > 0 || (rise > 0.0 && resource.load > resource.limit);
            if upset && usage.resource != visited {
                let due_at = if rise > 0.0 { resource.earliest_visit() } else { resource.level };
                if due_at < resource.due_at {
                    resource.due_at = due_at;
                    self.agenda.push(due_at, usage.resource);
                }
            }
        }
    }
}
