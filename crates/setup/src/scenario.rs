//! From a launch to what is simulated: the platform, the settings, and the host of each rank.

use std::collections::HashSet;
use std::iter;
use std::path::Path;

use smpi_input::InputError;
use smpi_platform::{Design, HostId, Hostfile, Platform};
use tracing::{info, warn};

use crate::{Adjustments, Launch, MAX_RANKS, Model, Settings, embedded};

#[derive(Clone)]
pub struct Scenario {
    pub platform: Platform,
    pub settings: Settings,
    /// The host of each rank.
    pub placement: Vec<HostId>,
}

impl Scenario {
    /// One rank on each host of the default cluster. `settings` are written as after `--cfg=`.
    pub fn built_in(ranks: usize, settings: &str) -> Result<Scenario, InputError> {
        let mut launch = Launch::with_ranks(ranks);
        launch.configure(settings).map_err(InputError::new)?;
        launch.scenario()
    }

    /// Adds the platform's own settings, and deals `ranks` ranks round the slots.
    pub fn new(
        mut platform: Platform,
        mut settings: Settings,
        slots: Vec<HostId>,
        ranks: Option<usize>,
    ) -> Result<Scenario, InputError> {
        embedded::apply(&platform, &mut settings)?;
        settings.validate().map_err(InputError::new)?;
        if let Some(path) = &settings.adjustment_file {
            settings.adjustments = Adjustments::read(path)?;
        }
        let network = &settings.network;
        if network.model == Model::Constant && platform.has_links() {
            return Err(InputError::new("network/model:Constant needs a platform without links"));
        }
        platform.set_loopback(network.loopback_bandwidth, network.loopback_latency);

        if slots.is_empty() {
            return Err(InputError::new("the platform has no hosts"));
        }
        let ranks = within_limit(ranks.unwrap_or(slots.len()))?;
        let placement = slots.iter().copied().cycle().take(ranks).collect();
        Ok(Scenario { platform, settings, placement })
    }

    pub fn log_placement(&self) {
        for (rank, &host) in self.placement.iter().enumerate() {
            info!(target: "smpi", "[rank {rank}] -> {}", self.platform.host_name(host));
        }
    }
}

impl Launch {
    /// Reads the platform and the hostfile, and logs what the user should know about them.
    pub fn scenario(&self) -> Result<Scenario, InputError> {
        let mut settings = self.given_settings().map_err(InputError::new)?;
        let hostfile = self.hostfile.as_ref().map(Hostfile::read).transpose()?;
        let (platform, mut slots) = match self.platform_file() {
            Some(path) => load(path, hostfile.as_ref(), &settings)?,
            None => self.build(hostfile.as_ref(), &mut settings)?,
        };
        if let Some(each) = self.ranks_per_host {
            if hostfile.is_none() {
                slots.sort_unstable();
            }
            slots = regroup(slots, each, self.ranks)?;
        }
        let scenario = Scenario::new(platform, settings, slots, self.ranks)?;

        if self.platform_file().is_some() && self.replay.is_empty() {
            explain_host_speed(&scenario);
        }
        if self.map {
            scenario.log_placement();
        }
        Ok(scenario)
    }

    /// The file that `-platform` names, unless it names a built-in cluster.
    pub fn platform_file(&self) -> Option<&Path> {
        self.platform.as_deref().filter(|path| path.is_file() || self.named_design().is_none())
    }

    fn named_design(&self) -> Option<Design> {
        Design::named(self.platform.as_ref()?.to_str()?)
    }

    /// A built-in cluster. Its hosts are as fast as this machine, unless the user gives both a
    /// cluster's name and this machine's speed.
    fn build(
        &self,
        hostfile: Option<&Hostfile>,
        settings: &mut Settings,
    ) -> Result<(Platform, Vec<HostId>), InputError> {
        let mut design = self.named_design().unwrap_or_default();
        design.bandwidth = self.bandwidth.unwrap_or(design.bandwidth);
        design.latency = self.latency.unwrap_or(design.latency);
        if !settings.is_given("smpi/host-speed") {
            settings.host_speed = design.speed;
        } else if self.platform.is_none() {
            design.speed = settings.host_speed;
        }
        match hostfile {
            Some(hostfile) => {
                let platform = design.build_named(&hostfile.names())?;
                let slots = hostfile.slots(&platform)?;
                Ok((platform, slots))
            }
            None => {
                let hosts = within_limit(self.ranks.unwrap_or(1))?;
                let hosts = hosts.div_ceil(self.ranks_per_host.unwrap_or(1).max(1));
                Ok((design.build(hosts)?, (0..hosts as u32).map(HostId).collect()))
            }
        }
    }
}

fn load(
    path: &Path,
    hostfile: Option<&Hostfile>,
    settings: &Settings,
) -> Result<(Platform, Vec<HostId>), InputError> {
    let platform = Platform::load(path, &settings.search_path)?;
    for warning in platform.warnings() {
        warn!(target: "smpi_platform", "{warning}");
    }
    let slots = match hostfile {
        Some(hostfile) => hostfile.slots(&platform)?,
        None => platform.default_slots(),
    };
    Ok((platform, slots))
}

/// `each` slots on every host, as far as the ranks reach.
fn regroup(
    mut hosts: Vec<HostId>,
    each: usize,
    ranks: Option<usize>,
) -> Result<Vec<HostId>, InputError> {
    let mut seen = HashSet::new();
    hosts.retain(|&host| seen.insert(host));
    let wanted = within_limit(ranks.unwrap_or(hosts.len().saturating_mul(each)))?;
    Ok(hosts.into_iter().flat_map(|host| iter::repeat_n(host, each)).take(wanted).collect())
}

fn within_limit(ranks: usize) -> Result<usize, InputError> {
    if (1..=MAX_RANKS).contains(&ranks) {
        return Ok(ranks);
    }
    Err(InputError::new(format!("a run has from 1 to {MAX_RANKS} ranks, not {ranks}")))
}

fn explain_host_speed(Scenario { settings, .. }: &Scenario) {
    if settings.simulate_computation && !settings.is_given("smpi/host-speed") {
        info!(
            target: "smpi_config",
            "Computation is almost free: a second of it here counts as {} flops. Give this \
             machine's speed with --cfg=smpi/host-speed:10Gf (or :auto), or leave computation out \
             with --cfg=smpi/simulate-computation:no.",
            settings.host_speed
        );
    }
}
