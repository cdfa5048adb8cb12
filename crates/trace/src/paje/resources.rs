//! The platform in a Paje trace: zones, hosts and links, with their capacities and loads.

use std::iter::Peekable;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smpi_mpi::{Device, Load};
use smpi_platform::{Change, HostId, LinkId, Platform, Target};

use super::file::{Alias, Colour, Container, File, ROOT};

const CAPACITY: Colour = "1 1 1";
const LOAD: Colour = "0.5 0.5 0.5";

/// A type belongs to one parent type, so each depth of zones has its own.
struct Level {
    zone: Alias,
    host: Alias,
    link: Alias,
    speed: Alias,
    cores: Alias,
    bandwidth: Alias,
    latency: Alias,
    /// `speed_used` and `bandwidth_used`.
    loads: Option<(Alias, Alias)>,
}

impl Level {
    fn define(file: &mut File, parent: Alias, depth: usize, has_loads: bool) -> Level {
        let zone = file.container_type(parent, &format!("L{}", depth + 1));
        let (host, link) = (file.container_type(zone, "HOST"), file.container_type(zone, "LINK"));
        Level {
            zone,
            host,
            link,
            speed: file.variable_type(host, "speed", CAPACITY),
            cores: file.variable_type(host, "core_count", CAPACITY),
            bandwidth: file.variable_type(link, "bandwidth", CAPACITY),
            latency: file.variable_type(link, "latency", CAPACITY),
            loads: has_loads.then(|| {
                let speed = file.variable_type(host, "speed_used", LOAD);
                (speed, file.variable_type(link, "bandwidth_used", LOAD))
            }),
        }
    }
}

/// One core's speed is the product of these.
#[derive(Clone, Copy, PartialEq)]
struct Speed {
    of_pstate: f64,
    of_profile: f64,
}

pub(super) struct Resources {
    platform: Rc<Platform>,
    levels: Vec<Level>,
    /// Of each zone.
    depths: Vec<usize>,
    /// The containers are numbered from here on: zones, then hosts, then links.
    first_alias: Alias,
    changes: Peekable<Box<dyn Iterator<Item = Change>>>,
    speeds: FxHashMap<HostId, Speed>,
}

impl Resources {
    pub(super) fn open(
        file: &mut File,
        platform: Rc<Platform>,
        first_alias: Alias,
        has_loads: bool,
    ) -> Resources {
        let depths: Vec<_> = platform.zones().iter().map(|zone| zone.depth as usize).collect();
        let mut levels = Vec::<Level>::new();
        for depth in 0..=depths.iter().copied().max().unwrap_or_default() {
            let parent = levels.last().map_or(ROOT, |level| level.zone);
            levels.push(Level::define(file, parent, depth, has_loads));
        }
        let changes = (Box::new(platform.changes()) as Box<dyn Iterator<Item = Change>>).peekable();
        let speeds = FxHashMap::default();
        let resources = Resources { platform, levels, depths, first_alias, changes, speeds };
        resources.open_containers(file);
        resources
    }

    fn open_containers(&self, file: &mut File) {
        let platform = &self.platform;
        let holder = |zone: Option<usize>| zone.map_or(ROOT, |zone| self.zone(zone).alias);
        for (index, zone) in platform.zones().iter().enumerate() {
            file.open(self.zone(index), holder(zone.parent), zone.name);
        }
        for id in self.hosts() {
            let (container, level) = self.host_at_level(id);
            file.open(container, holder(platform.zone_of_host(id)), &platform.host_name(id));
            file.set(level.speed, container.alias, platform.host(id).speed());
            file.set(level.cores, container.alias, platform.host(id).cores.into());
            level.loads.inspect(|&(used, _)| file.set(used, container.alias, 0.0));
        }
        for id in self.links() {
            let Some((container, level)) = self.link_at_level(id) else { continue };
            file.open(container, holder(platform.zone_of_link(id)), &platform.link_name(id));
            file.set(level.bandwidth, container.alias, platform.link(id).bandwidth);
            file.set(level.latency, container.alias, platform.link(id).latency);
            level.loads.inspect(|&(_, used)| file.set(used, container.alias, 0.0));
        }
    }

    pub(super) fn close(&self, file: &mut File) {
        let links = self.links().filter_map(|id| Some(self.link_at_level(id)?.0));
        let zones = (0..self.depths.len()).rev().map(|index| self.zone(index));
        self.hosts()
            .map(|id| self.host(id))
            .chain(links)
            .chain(zones)
            .for_each(|it| file.close(it));
    }

    fn hosts(&self) -> impl Iterator<Item = HostId> {
        (0..self.platform.host_count() as u32).map(HostId)
    }

    fn links(&self) -> impl Iterator<Item = LinkId> {
        (0..self.platform.link_count() as u32).map(LinkId)
    }

    fn zone(&self, index: usize) -> Container {
        let kind = self.levels[self.depths[index]].zone;
        Container { kind, alias: self.first_alias + index as Alias }
    }

    pub(super) fn host(&self, id: HostId) -> Container {
        self.host_at_level(id).0
    }

    fn host_at_level(&self, id: HostId) -> (Container, &Level) {
        let depth = self.platform.zone_of_host(id).map_or(0, |zone| self.depths[zone]);
        let alias = self.first_alias + self.depths.len() as Alias + Alias::from(id.0);
        (Container { kind: self.levels[depth].host, alias }, &self.levels[depth])
    }

    /// The global loopback is no part of the platform's file, and has no container.
    fn link_at_level(&self, id: LinkId) -> Option<(Container, &Level)> {
        let level = &self.levels[self.depths[self.platform.zone_of_link(id)?]];
        let before = (self.depths.len() + self.platform.host_count()) as Alias;
        let alias = self.first_alias + before + Alias::from(id.0);
        Some((Container { kind: level.link, alias }, level))
    }

    /// Writes what the profiles change until `date`.
    pub(super) fn catch_up(&mut self, file: &mut File, date: f64) {
        while let Some(Change { date, target, value }) = self.changes.next_if(|it| it.date <= date)
        {
            file.move_to(date);
            match target {
                Target::HostSpeed(id) => self.change_speed(file, id, |it| it.of_profile = value),
                Target::LinkBandwidth(id) => self.set(file, id, value, |it| Some(it.bandwidth)),
                Target::LinkLatency(id) => self.set(file, id, value, |it| Some(it.latency)),
                Target::HostState(_) | Target::LinkState(_) => {}
            }
        }
    }

    pub(super) fn load(&mut self, file: &mut File, Load { device, rate, capacity, .. }: Load) {
        match device {
            Device::Host(id) => {
                let cores = f64::from(self.platform.host(id).cores);
                self.change_speed(file, id, |speed| {
                    if speed.of_pstate * cores != capacity {
                        speed.of_pstate = capacity / cores;
                    }
                });
                let (container, level) = self.host_at_level(id);
                level.loads.inspect(|&(used, _)| file.set(used, container.alias, rate));
            }
            Device::Link(id) => self.set(file, id, rate, |level| Some(level.loads?.1)),
            Device::Disk(_) => {}
        }
    }

    fn set(&self, file: &mut File, id: LinkId, value: f64, variable: fn(&Level) -> Option<Alias>) {
        if let Some((container, level)) = self.link_at_level(id)
            && let Some(variable) = variable(level)
        {
            file.set(variable, container.alias, value);
        }
    }

    fn change_speed(&mut self, file: &mut File, id: HostId, change: impl FnOnce(&mut Speed)) {
        let initial = Speed { of_pstate: self.platform.host(id).speed(), of_profile: 1.0 };
        let before = self.speeds.get(&id).copied().unwrap_or(initial);
        let mut speed = before;
        change(&mut speed);
        if speed != before {
            self.speeds.insert(id, speed);
            let (container, level) = self.host_at_level(id);
            file.set(level.speed, container.alias, speed.of_pstate * speed.of_profile);
        }
    }
}
