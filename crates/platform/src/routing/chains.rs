//! Shortest chains of declared routes, for `Floyd` and `Dijkstra` zones.
//!
//! Most members are leaves: hosts with one neighbour, which every chain of theirs goes through. Only
//! the other members, the hubs, are searched, each once and when first needed. So memory grows with
//! the square of the switches, not of the hosts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

/// How to choose among chains of equally many links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ties {
    /// The chain whose last-declared stop was declared earliest, and so on for its other stops.
    Floyd,
    /// Before each stop, the one nearest to the source, then the one that routes mention first.
    Dijkstra,
}

/// A declared route between two members.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) length: u64,
}

const UNREACHED: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(super) struct Chains {
    ties: Ties,
    places: Vec<Place>,
    hubs: Vec<Hub>,
}

/// The hub that a member is or hangs from, and for a leaf its steps to and from that hub.
#[derive(Clone, Copy, Debug)]
struct Place {
    hub: usize,
    is_leaf: bool,
    out: Option<u32>,
    back: Option<u32>,
}

#[derive(Clone, Debug, Default)]
struct Hub {
    /// The steps to other hubs.
    steps: Vec<u32>,
    /// For each hub, the last step of the chain from this one.
    arrivals: OnceLock<Box<[u32]>>,
}

impl Chains {
    pub(super) fn new(steps: &[Step], member_count: u32, ties: Ties) -> Self {
        let anchors = anchors(steps, member_count);
        let unset = Place { hub: usize::MAX, is_leaf: false, out: None, back: None };
        let mut places = vec![unset; member_count as usize];
        let mut hubs = Vec::new();
        // Hubs are numbered in the order that breaks ties.
        let mentions = steps.iter().flat_map(|step| [step.from, step.to]);
        for member in mentions.filter(|_| ties == Ties::Dijkstra).chain(0..member_count) {
            let place = &mut places[member as usize];
            if anchors[member as usize].is_none() && place.hub == unset.hub {
                place.hub = hubs.len();
                hubs.push(Hub::default());
            }
        }
        for (member, anchor) in anchors.iter().enumerate() {
            if let Some(anchor) = anchor {
                places[member] = Place { is_leaf: true, ..places[*anchor as usize] };
            }
        }
        for (index, step) in (0..).zip(steps).filter(|(_, step)| step.from != step.to) {
            let (from, to) = (step.from as usize, step.to as usize);
            match (places[from].is_leaf, places[to].is_leaf) {
                (true, _) => places[from].out = Some(index),
                (_, true) => places[to].back = Some(index),
                _ => hubs[places[from].hub].steps.push(index),
            }
        }
        Self { ties, places, hubs }
    }

    pub(super) fn walk_back(
        &self,
        steps: &[Step],
        from: u32,
        to: u32,
        mut visit: impl FnMut(usize) -> Option<()>,
    ) -> Option<()> {
        let (source, target) = (self.places[from as usize], self.places[to as usize]);
        if target.is_leaf {
            visit(target.back? as usize)?;
        }
        let mut hub = target.hub;
        while hub != source.hub {
            let arrivals =
                self.hubs[source.hub].arrivals.get_or_init(|| self.search(steps, source.hub));
            let step = steps.get(arrivals[hub] as usize)?;
            visit(arrivals[hub] as usize)?;
            hub = self.places[step.from as usize].hub;
        }
        if source.is_leaf {
            visit(source.out? as usize)?;
        }
        Some(())
    }

    fn search(&self, steps: &[Step], source: usize) -> Box<[u32]> {
        let mut arrivals = vec![UNREACHED; self.hubs.len()];
        let mut reached = vec![Reached { distance: u64::MAX, before: source }; self.hubs.len()];
        reached[source].distance = 0;
        let mut queue = BinaryHeap::from([Reverse((0, source))]);
        while let Some(Reverse((distance, hub))) = queue.pop() {
            if distance > reached[hub].distance {
                continue;
            }
            for &index in &self.hubs[hub].steps {
                let step = steps[index as usize];
                let (next, distance) = (self.places[step.to as usize].hub, distance + step.length);
                let known = reached[next];
                if distance < known.distance {
                    queue.push(Reverse((distance, next)));
                } else if distance > known.distance
                    || self.ties == Ties::Dijkstra
                    || !has_lower_stops(&reached, hub, known.before)
                {
                    continue;
                }
                reached[next] = Reached { distance, before: hub };
                arrivals[next] = index;
            }
        }
        arrivals.into()
    }
}

#[derive(Clone, Copy)]
struct Reached {
    distance: u64,
    before: usize,
}

/// Whether, of the hubs that only one of the chains to `a` and to `b` has, the highest is `b`'s.
fn has_lower_stops(reached: &[Reached], mut a: usize, mut b: usize) -> bool {
    let (mut highest_of_a, mut highest_of_b) = (None, None);
    while a != b {
        if reached[a].distance >= reached[b].distance {
            highest_of_a = highest_of_a.max(Some(a));
            a = reached[a].before;
        } else {
            highest_of_b = highest_of_b.max(Some(b));
            b = reached[b].before;
        }
    }
    highest_of_a < highest_of_b
}

/// For each leaf, its only neighbour. That neighbour is never a leaf itself.
fn anchors(steps: &[Step], member_count: u32) -> Vec<Option<u32>> {
    let mut neighbour = vec![None; member_count as usize];
    let mut has_several = vec![false; member_count as usize];
    for step in steps.iter().filter(|step| step.from != step.to) {
        for (member, other) in [(step.from, step.to), (step.to, step.from)] {
            has_several[member as usize] |=
                *neighbour[member as usize].get_or_insert(other) != other;
        }
    }
    let anchor = |member: usize| {
        neighbour[member].filter(|&other| !has_several[member] && has_several[other as usize])
    };
    (0..neighbour.len()).map(anchor).collect()
}
