//! Multi-core hosts: computations share the cores, and none runs faster than one core.

use smpi_platform::{HostId, Platform};

use crate::activities::Terms;
use crate::solver::{ResourceId, Usage};
use crate::sparse::Sparse;
use crate::{Device, Engine, Token};

#[derive(Clone, Copy)]
pub(crate) struct Processor {
    resource: ResourceId,
    pub(crate) pstate: usize,
    /// One core's speed in this pstate.
    pub(crate) speed: f64,
    /// The factor of the speed profile.
    pub(crate) scale: f64,
    pub(crate) on: bool,
}

pub(crate) struct Processors(Sparse<Processor>);

impl Processors {
    pub(crate) fn new(platform: &Platform) -> Self {
        Self(Sparse::new(platform.host_count()))
    }

    pub(crate) fn pstate(&self, platform: &Platform, host: HostId) -> usize {
        self.0.get(host.0).map_or_else(|| platform.host(host).pstate, |cpu| cpu.pstate)
    }

    #[inline]
    pub(crate) fn get(&mut self, engine: &mut Engine, id: HostId) -> &mut Processor {
        self.0.get_or_insert_with(id.0, || {
            let host = engine.platform.host(id);
            let (pstate, speed) = (host.pstate, host.speeds[host.pstate]);
            let capacity = speed * f64::from(host.cores);
            let resource = engine.add_resource(Device::Host(id), capacity, true);
            Processor { resource, pstate, speed, scale: 1.0, on: true }
        })
    }

    #[inline]
    pub(crate) fn compute(
        &mut self,
        engine: &mut Engine,
        host: HostId,
        flops: f64,
        limit: f64,
        token: Token,
    ) {
        let cpu = *self.get(engine, host);
        let terms =
            Terms { bound: limit.min(cpu.speed * cpu.scale), fixed_bound: limit, ..Terms::EQUAL };
        engine.activities.start(0.0, flops, &[Usage::new(cpu.resource, 1.0)], terms, token);
    }

    /// Changes a host's pstate, scale or state, for running computations too.
    pub(crate) fn update(
        &mut self,
        engine: &mut Engine,
        id: HostId,
        change: impl FnOnce(&mut Processor),
    ) {
        let cpu = self.get(engine, id);
        change(cpu);
        let host = engine.platform.host(id);
        cpu.speed = host.speeds[cpu.pstate];
        let core = cpu.speed * cpu.scale;
        engine.activities.revise(cpu.resource, core * f64::from(host.cores), |terms| {
            terms.bound = terms.fixed_bound.min(core);
        });
    }
}
