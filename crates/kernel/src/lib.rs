//! The clock, and the models that decide how long a transfer, computation or disk access takes.
//!
//! The caller starts activities, each with a [`Token`], and [`Kernel::advance`] moves the clock
//! until some end and hands their tokens back. Units are seconds, bytes and flops.
#![forbid(unsafe_code)]

mod activities;
mod disks;
mod energy;
mod network;
mod paths;
mod procession;
mod processors;
mod queue;
mod solver;
mod sparse;

use std::iter::Peekable;
use std::rc::Rc;

use smpi_platform::{Change, DiskId, HostId, LinkId, Platform, Target};
use smpi_setup::Settings;

use activities::Activities;
pub use disks::Access;
use disks::Disks;
pub use energy::{Energy, Meter};
use network::Network;
use processors::Processors;
use solver::ResourceId;

/// The caller's name for an activity.
pub type Token = u64;

/// Why a simulation cannot go on.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    NoRoute(String),
    #[error("host {host}, which runs rank {rank}, goes off at {date} s")]
    HostOff { host: String, rank: usize, date: f64 },
    #[error("a message meets link {link}, which is off, at {date} s")]
    LinkOff { link: String, date: f64 },
    #[error("{0}")]
    Property(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    Host(HostId),
    Link(LinkId),
    Disk(DiskId),
}

/// From `date` on, a host or link delivers `rate` flops or bytes a second.
#[derive(Clone, Copy, Debug)]
pub struct Load {
    pub date: f64,
    pub device: Device,
    pub rate: f64,
    pub capacity: f64,
}

/// What all the models work on.
struct Engine {
    platform: Rc<Platform>,
    activities: Activities,
    /// By resource.
    devices: Vec<Device>,
}

impl Engine {
    fn add_resource(&mut self, device: Device, capacity: f64, shared: bool) -> ResourceId {
        self.devices.push(device);
        self.activities.solver.add_resource(capacity, shared)
    }
}

pub struct Kernel {
    engine: Engine,
    network: Network,
    processors: Processors,
    disks: Disks,
    energy: Energy,
    placement: Rc<[HostId]>,
    changes: Peekable<Box<dyn Iterator<Item = Change>>>,
    precision: f64,
    loads: Option<Vec<Load>>,
}

impl Kernel {
    /// `placement` gives the host of each rank.
    pub fn new(
        platform: Rc<Platform>,
        settings: &Settings,
        placement: Rc<[HostId]>,
    ) -> Result<Self, Failure> {
        let mut activities = Activities::new(settings.precision);
        if settings.host_energy || settings.link_energy {
            activities.watch_loads();
        }
        activities.solver.forbids_crowds = settings.link_energy;
        let mut kernel = Self {
            network: Network::new(&platform, settings.network.clone(), placement.len()),
            processors: Processors::new(&platform),
            disks: Disks::default(),
            energy: Energy::new(&platform, settings.host_energy, settings.link_energy)?,
            placement,
            changes: (Box::new(platform.changes()) as Box<dyn Iterator<Item = Change>>).peekable(),
            precision: settings.precision,
            loads: None,
            engine: Engine { platform, activities, devices: Vec::new() },
        };
        kernel.apply_due_changes()?;
        Ok(kernel)
    }

    #[inline]
    pub fn now(&self) -> f64 {
        self.engine.activities.now
    }

    /// The number of activities that have not ended.
    pub fn in_progress(&self) -> usize {
        self.engine.activities.in_progress
    }

    /// Lasts at least the clock's precision.
    #[inline]
    pub fn sleep(&mut self, duration: f64, token: Token) {
        self.engine.activities.sleep(duration.max(self.precision), token);
    }

    /// Does at once what a [`Self::sleep`] and an [`Self::advance`] would, if nothing else
    /// happens in that time. Tells whether it did.
    #[inline]
    pub fn try_skip(&mut self, duration: f64) -> bool {
        self.settle();
        let (date, horizon) = (self.now() + duration.max(self.precision), self.horizon());
        self.engine.activities.skip_to(date, horizon)
    }

    /// The date of the next change that a profile makes.
    #[inline]
    fn horizon(&mut self) -> f64 {
        self.changes.peek().map_or(f64::INFINITY, |change| change.date)
    }

    /// Computes at no more than `limit` flops a second.
    #[inline]
    pub fn compute(&mut self, host: HostId, flops: f64, limit: f64, token: Token) {
        self.processors.compute(&mut self.engine, host, flops, limit, token);
    }

    #[inline]
    pub fn transfer(
        &mut self,
        from: HostId,
        to: HostId,
        bytes: f64,
        token: Token,
    ) -> Result<(), Failure> {
        self.network.start_flow(&mut self.engine, (from, to), bytes, token)
    }

    pub fn access_disk(&mut self, disk: DiskId, access: Access, bytes: f64, token: Token) {
        self.disks.access(&mut self.engine, disk, access, bytes, token);
    }

    pub fn pstate(&self, host: HostId) -> usize {
        self.processors.pstate(&self.engine.platform, host)
    }

    /// `pstate` must be one of the host's.
    pub fn set_pstate(&mut self, host: HostId, pstate: usize) {
        self.processors.update(&mut self.engine, host, |cpu| cpu.pstate = pstate);
    }

    /// One core's speed in the current pstate, whatever the speed profile says.
    pub fn speed(&self, host: HostId) -> f64 {
        self.engine.platform.host(host).speeds[self.pstate(host)]
    }

    pub fn energy(&self) -> &Energy {
        &self.energy
    }

    pub fn log_energy(&self) {
        self.energy.log(&self.engine.platform, self.now());
    }

    /// From now on, keeps changes of load for [`Self::drain_loads`].
    pub fn watch_loads(&mut self) {
        self.engine.activities.watch_loads();
        self.loads.get_or_insert_default();
    }

    pub fn drain_loads(&mut self) -> impl Iterator<Item = Load> {
        self.loads.iter_mut().flat_map(|loads| loads.drain(..))
    }

    /// Moves the clock until activities end, and appends their tokens. Appends none if nothing in
    /// progress can ever end.
    pub fn advance(&mut self, ended: &mut Vec<Token>) -> Result<(), Failure> {
        while ended.is_empty() && self.in_progress() > 0 {
            self.settle();
            let horizon = self.horizon();
            if !self.engine.activities.fire_next(horizon, ended) {
                break;
            }
            if self.engine.activities.is_due(horizon) {
                self.apply_due_changes()?;
            }
        }
        Ok(())
    }

    /// Brings rates, loads and meters up to date with what started and ended at this instant.
    #[inline]
    pub fn settle(&mut self) {
        self.engine.activities.settle();
        if self.engine.activities.moved.is_some() {
            self.record_loads();
        }
    }

    fn record_loads(&mut self) {
        let date = self.now();
        let mut moved = self.engine.activities.moved.take().unwrap_or_default();
        moved.sort_unstable();
        moved.dedup();
        for resource in moved.drain(..) {
            let rate = self.engine.activities.solver.load(resource);
            let device = self.engine.devices[resource as usize];
            let (meter, on, pstate, capacity) = match device {
                Device::Host(id) => {
                    let cpu = *self.processors.get(&mut self.engine, id);
                    let capacity = cpu.speed * f64::from(self.engine.platform.host(id).cores);
                    (self.energy.hosts.get_mut(id.0 as usize), cpu.on, cpu.pstate, capacity)
                }
                Device::Link(id) => {
                    let link = *self.network.link(&mut self.engine, id);
                    (self.energy.links.get_mut(id.0 as usize), link.on, 0, link.bandwidth)
                }
                Device::Disk(_) => continue,
            };
            meter.into_iter().for_each(|meter| meter.record(date, on, pstate, rate / capacity));
            self.loads
                .iter_mut()
                .for_each(|loads| loads.push(Load { date, device, rate, capacity }));
        }
        self.engine.activities.moved = Some(moved);
    }

    fn apply_due_changes(&mut self) -> Result<(), Failure> {
        while let Some(change) =
            self.changes.next_if(|change| self.engine.activities.is_due(change.date))
        {
            self.apply(change)?;
        }
        Ok(())
    }

    fn apply(&mut self, Change { date, target, value }: Change) -> Result<(), Failure> {
        let (engine, on) = (&mut self.engine, value > 0.0);
        match target {
            Target::HostSpeed(id) => self.processors.update(engine, id, |cpu| cpu.scale = value),
            Target::HostState(id) => {
                if !on && let Some(rank) = self.placement.iter().position(|&host| host == id) {
                    return Err(Failure::HostOff {
                        host: engine.platform.host_name(id).into(),
                        rank,
                        date,
                    });
                }
                self.processors.update(engine, id, |cpu| cpu.on = on);
            }
            Target::LinkBandwidth(id) => self.network.set_bandwidth(engine, id, value),
            Target::LinkLatency(id) => self.network.set_latency(engine, id, value),
            Target::LinkState(id) => self.network.set_state(engine, id, on)?,
        }
        Ok(())
    }
}

#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
