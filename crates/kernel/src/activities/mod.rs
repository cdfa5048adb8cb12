//! Everything in progress: when each sleep ends, and how far each amount of work has got.

#[cfg(test)]
mod tests;

use crate::Token;
use crate::procession::Procession;
use crate::queue::EventQueue;
use crate::solver::{CrowdId, ResourceId, ShareId, Solver, Usage};

/// The terms on which an activity shares its resources.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    pub(crate) weight: f64,
    /// The highest rate now.
    pub(crate) bound: f64,
    /// The part of the bound that no profile moves.
    pub(crate) fixed_bound: f64,
    /// The work done by one unit of rate.
    pub(crate) efficiency: f64,
    pub(crate) latency: f64,
}

impl Terms {
    pub(crate) const EQUAL: Terms = Terms {
        weight: 1.0,
        bound: f64::INFINITY,
        fixed_bound: f64::INFINITY,
        efficiency: 1.0,
        latency: 0.0,
    };
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Free,
    Delayed,
    Running,
}

#[derive(Clone, Copy)]
struct Activity {
    token: Token,
    terms: Terms,
    /// The work left at `since`, from when it advances at `speed`: by the second, or in a
    /// crowd by the reading of its clock.
    remaining: f64,
    since: f64,
    speed: f64,
    /// A date; in a crowd, a reading of its clock.
    ends_at: f64,
    crowd: Option<CrowdId>,
    /// The date of its event, which is left in place when the end recedes.
    queued_at: f64,
    /// Outdates its earlier events.
    generation: u32,
    phase: Phase,
}

#[derive(Clone, Copy)]
enum Event {
    Wake(Token),
    Start(ShareId),
    End { id: ShareId, generation: u32 },
    FirstOfCrowd { crowd: CrowdId, generation: u32 },
}

pub(crate) struct Activities {
    pub(crate) now: f64,
    pub(crate) solver: Solver,
    /// If kept, the resources whose load may have moved.
    pub(crate) moved: Option<Vec<ResourceId>>,
    pub(crate) in_progress: usize,
    precision: f64,
    queue: EventQueue<Event>,
    slots: Vec<Activity>,
    processions: Vec<Procession>,
    stale_crowds: Vec<CrowdId>,
    changed: Vec<ShareId>,
}

impl Activities {
    pub(crate) fn new(precision: f64) -> Self {
        Self {
            now: 0.0,
            solver: Solver::default(),
            moved: None,
            in_progress: 0,
            precision,
            queue: EventQueue::new(),
            slots: Vec::new(),
            processions: Vec::new(),
            stale_crowds: Vec::new(),
            changed: Vec::new(),
        }
    }

    pub(crate) fn watch_loads(&mut self) {
        self.moved.get_or_insert_default();
    }

    #[inline]
    pub(crate) fn wake_after(&mut self, duration: f64, token: Token) {
        self.in_progress += 1;
        self.queue.push(self.now + duration, Event::Wake(token));
    }

    /// Equal sleeps end in the reverse of the order they began in, as in SimGrid. It shows in the
    /// cost of polls, which ranks count together.
    #[inline]
    pub(crate) fn sleep(&mut self, duration: f64, token: Token) {
        self.in_progress += 1;
        self.queue.push_ahead(self.now + duration, Event::Wake(token));
    }

    /// Starts `amount` of work, which first waits for `delay` and uses nothing meanwhile.
    #[inline]
    pub(crate) fn start(
        &mut self,
        delay: f64,
        amount: f64,
        usages: &[Usage],
        terms: Terms,
        token: Token,
    ) {
        let mut activity = Activity {
            token,
            terms,
            remaining: amount,
            since: self.now,
            speed: 0.0,
            ends_at: f64::INFINITY,
            crowd: None,
            queued_at: f64::INFINITY,
            generation: 0,
            phase: Phase::Delayed,
        };
        let id = self.solver.add_share();
        if id as usize >= self.slots.len() {
            self.slots.resize(id as usize + 1, Activity { phase: Phase::Free, ..activity });
        }
        activity.generation = self.slots[id as usize].generation;
        self.slots[id as usize] = activity;
        self.in_progress += 1;
        self.solver.set_usages(id, usages);
        if delay > 0.0 {
            self.queue.push(self.now + delay, Event::Start(id));
        } else {
            self.attach(id);
        }
    }

    #[inline]
    fn attach(&mut self, id: ShareId) {
        let activity = &mut self.slots[id as usize];
        activity.phase = Phase::Running;
        self.solver.attach(id, activity.terms.weight, activity.terms.bound);
    }

    #[inline]
    fn note_moved_loads(&mut self, id: ShareId) {
        if let Some(moved) = &mut self.moved {
            moved.extend(self.solver.usages(id).iter().map(|usage| usage.resource));
        }
    }

    /// The activities that wait out their delay before using the resource.
    pub(crate) fn delayed_users(&self, resource: ResourceId) -> impl Iterator<Item = ShareId> {
        (0..self.slots.len() as ShareId).filter(move |&id| {
            self.slots[id as usize].phase == Phase::Delayed
                && self.solver.usages(id).iter().any(|usage| usage.resource == resource)
        })
    }

    pub(crate) fn terms_mut(&mut self, id: ShareId) -> &mut Terms {
        &mut self.slots[id as usize].terms
    }

    /// Gives a resource a new capacity, and new terms to the activities running on it.
    pub(crate) fn revise(
        &mut self,
        resource: ResourceId,
        capacity: f64,
        amend: impl Fn(&mut Terms),
    ) {
        let users = self.solver.users(resource);
        users.iter().for_each(|&id| self.solver.detach(id));
        self.solver.set_capacity(resource, capacity);
        for id in users {
            amend(self.terms_mut(id));
            self.attach(id);
        }
        self.moved.iter_mut().for_each(|moved| moved.push(resource));
    }

    /// Shares the resources anew, and moves the ends of the activities whose rate changed.
    #[inline]
    pub(crate) fn settle(&mut self) {
        self.solver.solve(&mut self.changed);
        for index in 0..self.changed.len() {
            let id = self.changed[index];
            if let Some(crowd) = self.solver.as_crowd(id) {
                self.note_moved_loads(id);
                self.mark_stale(crowd);
            } else if self
                .slots
                .get(id as usize)
                .is_some_and(|activity| activity.phase == Phase::Running)
            {
                self.note_moved_loads(id);
                self.catch_up(id);
                self.plan_end(id);
            }
        }
        self.changed.clear();
        while let Some(crowd) = self.stale_crowds.pop() {
            let procession = &mut self.processions[crowd as usize];
            procession.is_stale = false;
            procession.set_level(self.now, self.solver.crowd_level(crowd));
            if let Some(moved) = &mut self.moved
                && procession.has_drifted()
            {
                let usages =
                    self.solver.members(crowd).iter().flat_map(|&id| self.solver.usages(id));
                moved.extend(usages.map(|usage| usage.resource));
            }
            self.queue_first_of(crowd);
        }
    }

    /// Counts the work done up to now, and takes the activity out of its procession.
    #[inline]
    fn catch_up(&mut self, id: ShareId) {
        let activity = &mut self.slots[id as usize];
        let remaining = match activity.crowd.take() {
            None => activity.remaining - activity.speed * (self.now - activity.since),
            Some(crowd) => {
                let procession = &mut self.processions[crowd as usize];
                let remaining =
                    (activity.ends_at - procession.reading_at(self.now)) * activity.speed;
                procession.leave();
                activity.generation = activity.generation.wrapping_add(1);
                self.mark_stale(crowd);
                remaining
            }
        };
        let activity = &mut self.slots[id as usize];
        (activity.remaining, activity.since) = (remaining.max(0.0), self.now);
    }

    #[inline]
    fn plan_end(&mut self, id: ShareId) {
        if let Some(crowd) = self.solver.crowd_of(id) {
            return self.join_procession(id, crowd);
        }
        let activity = &mut self.slots[id as usize];
        activity.speed = self.solver.rate(id) * activity.terms.efficiency;
        let left = if activity.remaining > 0.0 { activity.remaining / activity.speed } else { 0.0 };
        activity.ends_at = self.now + left;
        if activity.ends_at < activity.queued_at {
            self.queue_end(id);
        }
    }

    fn join_procession(&mut self, id: ShareId, crowd: CrowdId) {
        self.mark_stale(crowd);
        let activity = &mut self.slots[id as usize];
        activity.speed = activity.terms.efficiency / activity.terms.weight;
        activity.generation = activity.generation.wrapping_add(1);
        let (distance, ticket) = (activity.remaining / activity.speed, (id, activity.generation));
        activity.ends_at = self.processions[crowd as usize].join(self.now, distance, ticket);
        (activity.crowd, activity.queued_at) = (Some(crowd), f64::INFINITY);
    }

    fn mark_stale(&mut self, crowd: CrowdId) {
        if crowd as usize >= self.processions.len() {
            self.processions.resize_with(crowd as usize + 1, Procession::default);
        }
        if !std::mem::replace(&mut self.processions[crowd as usize].is_stale, true) {
            self.stale_crowds.push(crowd);
        }
    }

    fn first_of(&mut self, crowd: CrowdId) -> Option<(ShareId, f64)> {
        self.processions[crowd as usize]
            .first(|(id, generation)| self.slots[id as usize].generation == generation)
    }

    fn queue_first_of(&mut self, crowd: CrowdId) {
        let generation = self.processions[crowd as usize].generation.wrapping_add(1);
        self.processions[crowd as usize].generation = generation;
        if let Some((_, date)) = self.first_of(crowd).filter(|(_, date)| date.is_finite()) {
            self.queue.push(date, Event::FirstOfCrowd { crowd, generation });
        }
    }

    #[inline]
    fn queue_end(&mut self, id: ShareId) {
        let activity = &mut self.slots[id as usize];
        activity.queued_at = activity.ends_at;
        activity.generation = activity.generation.wrapping_add(1);
        if activity.ends_at.is_finite() {
            self.queue.push(activity.ends_at, Event::End { id, generation: activity.generation });
        }
    }

    /// Moves the clock to `date`, unless an event or the horizon would be due by then.
    #[inline]
    pub(crate) fn skip_to(&mut self, date: f64, horizon: f64) -> bool {
        let is_clear = self.queue.first_date().min(horizon) > date + self.precision;
        if is_clear {
            self.now = date;
        }
        is_clear
    }

    /// Whether a date falls within the clock's precision of now.
    #[inline]
    pub(crate) fn is_due(&self, date: f64) -> bool {
        date <= self.now || date < self.now + self.precision
    }

    /// Jumps to the earliest event, or to `horizon` if that comes first, and fires all that is
    /// due. The clock stays if neither ever comes.
    #[inline]
    pub(crate) fn fire_next(&mut self, horizon: f64, ended: &mut Vec<Token>) -> bool {
        let mut jumped = false;
        loop {
            let (now, precision) = (self.now, self.precision);
            let wanted =
                |date| if jumped { date <= now || date < now + precision } else { date <= horizon };
            let Some((date, mut due)) = self.queue.pop_if(wanted) else {
                if jumped || horizon.is_infinite() {
                    return jumped;
                }
                (self.now, jumped) = (horizon.max(now), true);
                continue;
            };
            while let Some(event) = self.queue.take(&mut due) {
                if self.fire(event, date, ended) && !jumped {
                    (self.now, jumped) = (date, true);
                }
            }
        }
    }

    /// Returns false for an event that no longer stands.
    #[inline]
    fn fire(&mut self, event: Event, date: f64, ended: &mut Vec<Token>) -> bool {
        match event {
            Event::Wake(token) => {
                self.in_progress -= 1;
                ended.push(token);
            }
            Event::Start(id) => self.attach(id),
            Event::End { id, generation } => {
                let activity = &self.slots[id as usize];
                if activity.generation != generation {
                    return false;
                }
                if activity.ends_at > date {
                    self.queue_end(id);
                    return false;
                }
                self.end(id, ended);
            }
            Event::FirstOfCrowd { crowd, generation } => {
                if self.processions[crowd as usize].generation != generation {
                    return false;
                }
                while let Some((id, _)) =
                    self.first_of(crowd).filter(|&(_, ends_at)| ends_at <= date)
                {
                    self.processions[crowd as usize].leave();
                    self.slots[id as usize].generation =
                        self.slots[id as usize].generation.wrapping_add(1);
                    self.end(id, ended);
                }
                self.queue_first_of(crowd);
            }
        }
        true
    }

    #[inline(always)]
    fn end(&mut self, id: ShareId, ended: &mut Vec<Token>) {
        let activity = &mut self.slots[id as usize];
        activity.phase = Phase::Free;
        ended.push(activity.token);
        self.in_progress -= 1;
        self.solver.detach(id);
        self.note_moved_loads(id);
        self.solver.remove_share(id);
    }
}
