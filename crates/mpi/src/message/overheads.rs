//! The time that sending and receiving take from a rank, apart from the transfer itself.

use rustc_hash::FxHashMap;
use smpi_kernel::Failure;
use smpi_platform::{HostId, Platform};
use smpi_setup::{Overhead, Settings};

use crate::request::{OperationId, Role};
use crate::world::State;

#[derive(Clone, Copy)]
pub(crate) enum Cost {
    Send,
    Isend,
    Receive,
}

/// The settings and host properties that give each [`Cost`].
const KEYS: [&str; 3] = ["smpi/os", "smpi/ois", "smpi/or"];

pub(crate) struct Overheads {
    all_free: bool,
    common: [Overhead; 3],
    by_host: FxHashMap<(HostId, usize), Overhead>,
    /// The arrival and overhead of each receive concluded since the last `settle`.
    owed: Vec<(f64, f64)>,
}

impl Overheads {
    pub(crate) fn new(
        platform: &Platform,
        settings: &Settings,
        placement: &[HostId],
    ) -> Result<Self, Failure> {
        let common =
            [&settings.send_overhead, &settings.isend_overhead, &settings.receive_overhead];
        let mut by_host = FxHashMap::default();
        for &host in placement {
            let properties = &platform.host(host).properties;
            for (cost, key) in KEYS.iter().enumerate() {
                let Some(text) = properties.get(key) else { continue };
                let overhead = text.parse().map_err(|cause| {
                    Failure::Property(format!(
                        "host {}: {key} is \"{text}\": {cause}",
                        platform.host_name(host)
                    ))
                })?;
                by_host.insert((host, cost), overhead);
            }
        }
        let all_free = by_host.is_empty() && common.iter().all(|overhead| overhead.is_free());
        Ok(Self { all_free, common: common.map(Overhead::clone), by_host, owed: Vec::new() })
    }

    /// How much longer than `now` the receives owed take, handled one by one from `began`.
    #[inline]
    pub(crate) fn settle(&mut self, began: f64, now: f64) -> f64 {
        if self.owed.is_empty() {
            return 0.0;
        }
        self.owed.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.owed
            .drain(..)
            .fold(began - now, |late, (arrival, cost)| late.max(arrival - now) + cost)
    }
}

impl State {
    #[inline]
    pub(crate) fn overhead(&self, rank: u32, cost: Cost, bytes: usize) -> f64 {
        let overheads = &self.overheads;
        if overheads.all_free {
            return 0.0;
        }
        let own = overheads.by_host.get(&(self.placement[rank as usize], cost as usize));
        own.unwrap_or(&overheads.common[cost as usize]).cost(bytes)
    }

    /// Only the receive of a detached send has one.
    #[inline]
    pub(crate) fn owe_receive_overhead(&mut self, id: OperationId) {
        let receive = &self.operations[id];
        if !self.overheads.all_free
            && receive.role == Role::Matched
            && receive.flags.detached
            && !receive.flags.passed
        {
            let cost = self.overhead(receive.receiver, Cost::Receive, receive.bytes);
            self.overheads.owed.push((receive.ended_at, cost));
        }
    }
}
