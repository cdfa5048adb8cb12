//! Disks: reads share one limit, writes another, and all together the larger of the two.

use rustc_hash::FxHashMap;
use smpi_platform::DiskId;

use crate::activities::Terms;
use crate::solver::{ResourceId, Usage};
use crate::{Device, Engine, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
}

#[derive(Default)]
pub(crate) struct Disks(FxHashMap<DiskId, [ResourceId; 3]>);

impl Disks {
    pub(crate) fn access(
        &mut self,
        engine: &mut Engine,
        id: DiskId,
        access: Access,
        bytes: f64,
        token: Token,
    ) {
        let [reads, writes, both] = *self.0.entry(id).or_insert_with(|| {
            let disk = engine.platform.disk(id);
            let (read, write) = (disk.read_bandwidth, disk.write_bandwidth);
            [read, write, read.max(write)]
                .map(|limit| engine.add_resource(Device::Disk(id), limit, true))
        });
        let direction = if access == Access::Read { reads } else { writes };
        let usages = [Usage::new(direction, 1.0), Usage::new(both, 1.0)];
        engine.activities.start(0.0, bytes, &usages, Terms::EQUAL, token);
    }
}
