//! Fat trees with parallel cables, in which the destination alone chooses the way up.

use super::{TooMany, Walk, Way, count_cables, count_hosts};

#[derive(Clone, Debug)]
pub(crate) struct FatTree {
    /// The levels of switches, from the one above the hosts.
    pub(crate) levels: Vec<Level>,
    /// The hosts of earlier fat trees, by which SimGrid shifts the choice of parents and cables.
    shift: u32,
    has_parallel_cables: bool,
}

/// A level of switches, and the cables down from it.
///
/// A *subtree* is all the nodes of a level that lie above the same hosts. They are numbered
/// together: node = first + subtree × width + place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    children: u32,
    /// How many switches of this level each node of the level below is joined to.
    parents: u32,
    parallel: u32,
    /// The nodes in a subtree of the level below.
    width_below: u32,
    pub(crate) first_below: u32,
    pub(crate) first: u32,
    pub(crate) count: u32,
    first_cable: u32,
}

impl Level {
    fn width(&self) -> u32 {
        self.width_below * self.parents
    }

    /// `child` counts from the start of the level below.
    fn cable(&self, child: u32, parent: u32, lane: u32) -> u32 {
        self.first_cable + (child * self.parents + parent) * self.parallel + lane
    }
}

impl FatTree {
    /// Each level is given as its children, parents and parallel cables.
    pub(crate) fn new(figures: &[[u32; 3]], shift: u32) -> Result<Self, TooMany> {
        let hosts = count_hosts(figures.iter().map(|level| level[0]))?;
        let mut levels = Vec::new();
        let mut width_below = 1;
        let (mut first_below, mut count_below, mut first_cable) = (0, hosts, 0);
        for &[children, parents, parallel] in figures {
            let cables = u128::from(count_below) * u128::from(parents) * u128::from(parallel);
            let next_cable = count_cables(u128::from(first_cable) + cables)?;
            let (first, count) = (first_below + count_below, count_below / children * parents);
            levels.push(Level {
                children,
                parents,
                parallel,
                width_below,
                first_below,
                first,
                count,
                first_cable,
            });
            width_below *= parents;
            (first_below, count_below, first_cable) = (first, count, next_cable);
        }
        let has_parallel_cables = levels.iter().any(|level| level.parallel > 1);
        Ok(Self { levels, shift, has_parallel_cables })
    }

    fn top(&self) -> &Level {
        &self.levels[self.levels.len() - 1]
    }

    pub(super) fn host_count(&self) -> u32 {
        self.levels[0].first
    }

    pub(super) fn node_count(&self) -> u32 {
        self.top().first + self.top().count
    }

    pub(super) fn cable_count(&self) -> u32 {
        self.top().cable(self.top().first - self.top().first_below, 0, 0)
    }

    pub(super) fn walk(&self, from: u32, to: u32, walk: &mut Walk) {
        walk.node(from);
        let start = Climb { source: from, target: to, place: 0, choices: to + self.shift };
        self.cross(&self.levels, start, from + self.shift, walk);
    }

    /// Goes up to the first of `levels`, further if need be, and down again. Returns the port that
    /// the way down left that level by.
    fn cross(&self, levels: &[Level], below: Climb, sender: u32, walk: &mut Walk) -> u32 {
        let level = &levels[0];
        let parent = below.choices % level.parents;
        let above = Climb {
            source: below.source / level.children,
            target: below.target / level.children,
            place: below.place + parent * level.width_below,
            choices: below.choices / level.parents,
        };
        let child = |subtree: u32| subtree * level.width_below + below.place;
        let lane = if self.has_parallel_cables { above.choices % level.parallel } else { 0 };
        walk.cable(level.cable(child(below.source), parent, lane), Way::Up);
        walk.node(level.first + above.source * level.width() + above.place);

        let is_top = above.source == above.target;
        let port_above = (!is_top).then(|| self.cross(&levels[1..], above, sender, walk));

        let branch = below.target - above.target * level.children;
        let lane =
            if self.has_parallel_cables { lane_down(level, branch, port_above, sender) } else { 0 };
        walk.cable(level.cable(child(below.target), parent, lane), Way::Down);
        walk.node(level.first_below + child(below.target));
        lane * level.children + branch
    }

    pub(super) fn cable_ends(&self, cable: u32) -> (u32, u32) {
        let level = &self.levels[self.levels.partition_point(|l| l.first_cable <= cable) - 1];
        let pair = (cable - level.first_cable) / level.parallel;
        let (child, parent) = (pair / level.parents, pair % level.parents);
        let subtree = child / level.width_below / level.children;
        let place = child % level.width_below + parent * level.width_below;
        (level.first_below + child, level.first + subtree * level.width() + place)
    }
}

/// Where a route stands on one level.
#[derive(Clone, Copy)]
struct Climb {
    /// The subtrees above the two ends.
    source: u32,
    target: u32,
    /// The node taken in each of them.
    place: u32,
    /// The digits of the destination that have not chosen a parent yet.
    choices: u32,
}

/// SimGrid takes the first cable whose port is above the one taken a level higher, if there is one.
fn lane_down(level: &Level, branch: u32, port_above: Option<u32>, sender: u32) -> u32 {
    port_above
        .map(|port| port.checked_sub(branch).map_or(0, |gap| gap / level.children + 1))
        .filter(|&lane| lane < level.parallel)
        .unwrap_or_else(|| sender % level.parallel)
}
