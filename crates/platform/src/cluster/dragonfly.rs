//! Groups of chassis of routers. Green cables join the routers of a chassis, black ones the routers
//! in the same position of a group's chassis, and blue ones the groups.

use super::{TooMany, Walk, Way, count_cables, count_hosts};

#[derive(Clone, Debug)]
pub(crate) struct Dragonfly {
    pub(crate) groups: u32,
    pub(crate) chassis: u32,
    pub(crate) routers: u32,
    pub(crate) hosts_per_router: u32,
    /// The factors on the bandwidth of green, black and blue cables.
    widths: [u32; 3],
    /// Each host's own cable comes first, then the green, black and blue ones.
    first_green: u32,
    first_black: u32,
    first_blue: u32,
}

#[derive(Clone, Copy)]
struct Position {
    group: u32,
    chassis: u32,
    router: u32,
}

enum Cable {
    Local { host: u32 },
    Green(Position, Position),
    Black(Position, Position),
    Blue(Position, Position),
}

fn pairs(count: u32) -> u64 {
    u64::from(count) * u64::from(count.saturating_sub(1)) / 2
}

/// The place of {a, b} among the sorted pairs below `count`, and the way from a to b.
fn pair(a: u32, b: u32, count: u32) -> (u32, Way) {
    let (low, high) = (a.min(b), a.max(b));
    let index = (pairs(count) - pairs(count - low)) as u32 + (high - low - 1);
    (index, if a < b { Way::Up } else { Way::Down })
}

fn nth_pair(mut index: u32, count: u32) -> (u32, u32) {
    let mut low = 0;
    while index >= count - low - 1 {
        index -= count - low - 1;
        low += 1;
    }
    (low, low + 1 + index)
}

impl Dragonfly {
    /// `sizes` are the groups, chassis, routers and hosts, with no more groups than routers.
    pub(crate) fn new(sizes: [u32; 4], widths: [u32; 3]) -> Result<Self, TooMany> {
        let [groups, chassis, routers, hosts_per_router] = sizes;
        let after = |first: u32, sets: u32, size: u32| {
            count_cables(u128::from(first) + u128::from(sets) * u128::from(pairs(size)))
        };
        let first_green = count_hosts(sizes)?;
        let first_black = after(first_green, groups * chassis, routers)?;
        let first_blue = after(first_black, groups * routers, chassis)?;
        after(first_blue, 1, groups)?;
        Ok(Self {
            groups,
            chassis,
            routers,
            hosts_per_router,
            widths,
            first_green,
            first_black,
            first_blue,
        })
    }

    pub(super) fn host_count(&self) -> u32 {
        self.first_green
    }

    pub(super) fn node_count(&self) -> u32 {
        self.host_count() + self.groups * self.chassis * self.routers
    }

    pub(super) fn cable_groups(&self) -> [(u32, u32); 4] {
        let [green, black, blue] = self.widths;
        [
            (self.first_green, 1),
            (self.first_black - self.first_green, green),
            (self.first_blue - self.first_black, black),
            (pairs(self.groups) as u32, blue),
        ]
    }

    fn position(&self, switch: u32) -> Position {
        let (chassis, router) = (switch / self.routers, switch % self.routers);
        Position { group: chassis / self.chassis, chassis: chassis % self.chassis, router }
    }

    fn switch(&self, at: Position) -> u32 {
        (at.group * self.chassis + at.chassis) * self.routers + at.router
    }

    fn node(&self, at: Position) -> u32 {
        self.host_count() + self.switch(at)
    }

    pub(super) fn walk(&self, from: u32, to: u32, walk: &mut Walk) {
        let mut here = self.position(from / self.hosts_per_router);
        let goal = self.position(to / self.hosts_per_router);
        walk.node(from);
        walk.cable(from, Way::Up);
        if here.group != goal.group {
            self.green(&mut here, goal.group, walk);
            self.black(&mut here, 0, walk);
            let (cable, way) = pair(here.group, goal.group, self.groups);
            walk.node(self.node(here));
            walk.cable(self.first_blue + cable, way);
            here = Position { group: goal.group, chassis: 0, router: here.group };
        }
        if here.router != goal.router {
            self.green(&mut here, goal.router, walk);
            // SimGrid loses track of the chassis here, and its predictions depend on that.
            here.chassis = 0;
        }
        self.black(&mut here, goal.chassis, walk);
        walk.node(self.node(goal));
        walk.cable(to, Way::Down);
        walk.node(to);
    }

    #[inline]
    fn green(&self, here: &mut Position, router: u32, walk: &mut Walk) {
        if here.router != router {
            let (cable, way) = pair(here.router, router, self.routers);
            let before = (here.group * self.chassis + here.chassis) * pairs(self.routers) as u32;
            walk.node(self.node(*here));
            walk.cable(self.first_green + before + cable, way);
            here.router = router;
        }
    }

    #[inline]
    fn black(&self, here: &mut Position, chassis: u32, walk: &mut Walk) {
        if here.chassis != chassis {
            let (bundle, way) = pair(here.chassis, chassis, self.chassis);
            let bundle = here.group * pairs(self.chassis) as u32 + bundle;
            walk.node(self.node(*here));
            walk.cable(self.first_black + bundle * self.routers + here.router, way);
            here.chassis = chassis;
        }
    }

    fn cable(&self, cable: u32) -> Cable {
        if let Some(index) = cable.checked_sub(self.first_blue) {
            let (a, b) = nth_pair(index, self.groups);
            let end = |group, router| Position { group, chassis: 0, router };
            Cable::Blue(end(a, b), end(b, a))
        } else if let Some(index) = cable.checked_sub(self.first_black) {
            let (bundle, router) = (index / self.routers, index % self.routers);
            let per_group = pairs(self.chassis) as u32;
            let (a, b) = nth_pair(bundle % per_group, self.chassis);
            let end = |chassis| Position { group: bundle / per_group, chassis, router };
            Cable::Black(end(a), end(b))
        } else if let Some(index) = cable.checked_sub(self.first_green) {
            let per_chassis = pairs(self.routers) as u32;
            let (a, b) = nth_pair(index % per_chassis, self.routers);
            let end = |router| self.position(index / per_chassis * self.routers + router);
            Cable::Green(end(a), end(b))
        } else {
            Cable::Local { host: cable }
        }
    }

    pub(super) fn cable_ends(&self, cable: u32) -> (u32, u32) {
        match self.cable(cable) {
            Cable::Local { host } => (host, self.host_count() + host / self.hosts_per_router),
            Cable::Green(a, b) | Cable::Black(a, b) | Cable::Blue(a, b) => {
                (self.node(a), self.node(b))
            }
        }
    }

    pub(super) fn cable_name(&self, cable: u32) -> String {
        match self.cable(cable) {
            Cable::Local { host } => format!(
                "local_link_from_router_{}_to_node_{}",
                host / self.hosts_per_router,
                host % self.hosts_per_router
            ),
            Cable::Green(a, b) => format!(
                "green_link_in_chassis_{}_between_routers_{}_and_{}",
                a.chassis, a.router, b.router
            ),
            Cable::Black(a, b) => format!(
                "black_link_in_group_{}_between_chassis_{}_and_{}_blade_{}",
                a.group, a.chassis, b.chassis, a.router
            ),
            Cable::Blue(a, b) => format!(
                "blue_link_between_group_{}_and_{}_routers_{}_and_{}",
                a.group,
                b.group,
                self.switch(a),
                self.switch(b)
            ),
        }
    }
}
