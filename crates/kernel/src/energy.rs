//! The energy drawn by hosts and links: power is linear in load, and constant between changes.

use smpi_platform::{HostId, LinkId, Platform, Properties};

use crate::Failure;

/// Watts when idle, at the least load and at full load.
#[derive(Clone, Copy, Default, Debug, PartialEq)]
struct Wattage {
    idle: f64,
    low: f64,
    full: f64,
}

impl Wattage {
    fn parse(text: &str) -> Option<Self> {
        match *text.split(':').map(watts).collect::<Option<Vec<f64>>>()? {
            [idle, full] => Some(Self { idle, low: idle, full }),
            [idle, low, full] => Some(Self { idle, low, full }),
            _ => None,
        }
    }

    fn at(self, load: f64) -> f64 {
        if load > 0.0 { self.low + load.min(1.0) * (self.full - self.low) } else { self.idle }
    }
}

fn watts(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|watts: &f64| watts.is_finite() && *watts >= 0.0)
}

/// The energy of one host or link.
#[derive(Clone, Default)]
pub struct Meter {
    /// By pstate; empty if the platform gives no figures.
    wattages: Vec<Wattage>,
    watts_off: f64,
    watts: f64,
    joules: f64,
    since: f64,
    used: bool,
}

impl Meter {
    /// `keys` are the property's name and its older one.
    fn new(
        properties: &Properties,
        keys: [&str; 2],
        pstates: usize,
        pstate: usize,
    ) -> Result<Self, String> {
        let mut meter = Meter::default();
        if let Some(text) = keys.iter().find_map(|key| properties.get(key)) {
            let wattages = text.split(',').map(Wattage::parse).collect::<Option<Vec<_>>>();
            meter.wattages = wattages.filter(|list| list.len() == pstates).ok_or_else(|| {
                format!(
                    "{} is \"{text}\"; expected {pstates} of idle:full or idle:low:full, in watts",
                    keys[0]
                )
            })?;
        }
        if let Some(text) = ["wattage_off", "watt_off"].iter().find_map(|key| properties.get(key)) {
            meter.watts_off =
                watts(text).ok_or_else(|| format!("wattage_off is \"{text}\"; expected watts"))?;
        }
        meter.record(0.0, true, pstate, 0.0);
        Ok(meter)
    }

    /// `load` is the fraction of the capacity in use from `date` on.
    pub(crate) fn record(&mut self, date: f64, on: bool, pstate: usize, load: f64) {
        (self.joules, self.since) = (self.joules_at(date), date);
        let wattage = self.wattages.get(pstate).copied().unwrap_or_default();
        self.watts = if on { wattage.at(load) } else { self.watts_off };
        self.used |= load > 0.0;
    }

    pub fn joules_at(&self, date: f64) -> f64 {
        self.joules + self.watts * (date - self.since)
    }

    /// Whether its load was ever above 0.
    pub fn was_used(&self) -> bool {
        self.used
    }
}

/// A meter for each host and each link, by number; none for a kind that is not measured.
#[derive(Default)]
pub struct Energy {
    pub hosts: Vec<Meter>,
    pub links: Vec<Meter>,
}

impl Energy {
    pub(crate) fn new(
        platform: &Platform,
        of_hosts: bool,
        of_links: bool,
    ) -> Result<Self, Failure> {
        let host_meter = |id| {
            let host = platform.host(id);
            Meter::new(
                &host.properties,
                ["wattage_per_state", "watt_per_state"],
                host.speeds.len(),
                host.pstate,
            )
            .map_err(|cause| Failure::Property(format!("host {}: {cause}", platform.host_name(id))))
        };
        let link_meter = |id| {
            Meter::new(&platform.link(id).properties, ["wattage_range", "watt_range"], 1, 0)
                .map_err(|cause| {
                    Failure::Property(format!("link {}: {cause}", platform.link_name(id)))
                })
        };
        let ids = |wanted: bool, count: usize| 0..if wanted { count as u32 } else { 0 };
        let energy = Self {
            hosts: ids(of_hosts, platform.host_count())
                .map(HostId)
                .map(host_meter)
                .collect::<Result<_, _>>()?,
            links: ids(of_links, platform.link_count())
                .map(LinkId)
                .map(link_meter)
                .collect::<Result<_, _>>()?,
        };
        let mut unrated = (0..).zip(&energy.hosts).filter(|(_, meter)| meter.wattages.is_empty());
        if let Some((first, _)) = unrated.next() {
            let (name, count) = (platform.host_name(HostId(first)), unrated.count() + 1);
            tracing::warn!(target: "host_energy", "Hosts without wattage_per_state draw no power: {count}, such as {name}.");
        }
        Ok(energy)
    }

    /// Logs the totals, then each host and link, in SimGrid's words.
    pub(crate) fn log(&self, platform: &Platform, date: f64) {
        let total = |meters: &[Meter], used: bool| {
            let meters = meters.iter().filter(|meter| meter.used == used);
            meters.fold(0.0, |sum, meter| sum + meter.joules_at(date))
        };
        if !self.hosts.is_empty() {
            let (used, unused) = (total(&self.hosts, true), total(&self.hosts, false));
            tracing::info!(target: "host_energy",
                "Total energy consumption: {:.6} Joules (used hosts: {used:.6} Joules; unused/idle hosts: {unused:.6})",
                used + unused);
        }
        for (id, meter) in (0..).zip(&self.hosts) {
            let (name, joules) = (platform.host_name(HostId(id)), meter.joules_at(date));
            tracing::info!(target: "host_energy", "Energy consumption of host {name}: {joules:.6} Joules");
        }
        if !self.links.is_empty() {
            let joules = total(&self.links, true) + total(&self.links, false);
            tracing::info!(target: "link_energy", "Total energy over all links: {joules:.6}");
        }
        for (id, meter) in (0..).zip(&self.links).filter(|(_, meter)| !meter.wattages.is_empty()) {
            let (name, joules) = (platform.link_name(LinkId(id)), meter.joules_at(date));
            tracing::info!(target: "link_energy", "Energy consumption of link '{name}': {joules:.6} Joules");
        }
    }
}
