//! Clusters described by a few figures and sized on demand. A design becomes a platform by way of
//! its XML, so a built-in platform and the file that `smpi platform new` writes cannot differ.

use std::fmt::Write;
use std::sync::Arc;

use smpi_input::{InputError, Source};

use crate::{HostId, Platform, limits};

/// The names that [`Design::named`] knows.
pub const BUILT_IN: [&str; 5] = ["gigabit", "infiniband", "fattree", "torus", "dragonfly"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topology {
    Flat,
    FatTree,
    Torus,
    Dragonfly,
}

/// Which corrections suit the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transport {
    /// The default factors, which were measured on TCP over gigabit Ethernet.
    Tcp,
    /// No window and no acknowledgements; a handshake before each large message.
    Rdma,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Design {
    pub topology: Topology,
    /// The `topo_parameters`, where they should not follow from the number of hosts.
    pub shape: Option<String>,
    pub transport: Transport,
    /// Of one core. It stands for the speed of the machine that runs the simulation.
    pub speed: f64,
    pub cores: u32,
    /// Of one cable, each way.
    pub bandwidth: f64,
    pub latency: f64,
    /// The bandwidth that all the messages of a flat cluster share, if its switch has a limit.
    pub backbone: Option<f64>,
}

impl Default for Design {
    fn default() -> Self {
        Self {
            topology: Topology::Flat,
            shape: None,
            transport: Transport::Tcp,
            speed: 1e9,
            cores: 1,
            bandwidth: 125e6,
            latency: 25e-6,
            backbone: None,
        }
    }
}

const RDMA_OPTIONS: &str = r#"    <!-- From 64 KiB up, a request and its answer go before the data: three trips in all. -->
    <prop id="smpi/lat-factor" value="0:1;65551:3"/>
    <!-- Packet headers take 3% of the bandwidth. -->
    <prop id="smpi/bw-factor" value="0:0.97"/>
    <!-- This network is not TCP: it has no window and no acknowledgements. -->
    <prop id="network/TCP-gamma" value="0"/>
    <prop id="network/weight-S" value="0"/>
    <prop id="network/crosstraffic" value="no"/>
"#;

impl Design {
    pub fn named(name: &str) -> Option<Self> {
        let infiniband = |topology| Self {
            topology,
            transport: Transport::Rdma,
            bandwidth: 12.5e9,
            latency: 500e-9,
            ..Self::default()
        };
        Some(match name {
            "gigabit" => Self::default(),
            "infiniband" => infiniband(Topology::Flat),
            "fattree" => infiniband(Topology::FatTree),
            "torus" => infiniband(Topology::Torus),
            "dragonfly" => infiniband(Topology::Dragonfly),
            _ => return None,
        })
    }

    /// A platform of at least so many hosts, named `host0`, `host1` and so on.
    pub fn build(&self, hosts: usize) -> Result<Platform, InputError> {
        let source = Source::new("built-in platform", self.to_xml(hosts)?);
        let platform = Platform::parse(&source, &[]).map_err(|e| InputError::new(e.cause()))?;
        Ok(Platform { is_built_in: true, ..platform })
    }

    /// A platform whose first hosts have these names, which must differ.
    pub fn build_named(&self, names: &[impl AsRef<str>]) -> Result<Platform, InputError> {
        let mut platform = self.build(names.len())?;
        platform.aliases = names.iter().map(|name| name.as_ref().into()).collect();
        for (id, name) in (0..).zip(&platform.aliases) {
            platform.names.alias(Arc::clone(name), HostId(id));
        }
        Ok(platform)
    }

    /// A commented platform file of at least so many hosts, which SimGrid reads too.
    pub fn to_xml(&self, hosts: usize) -> Result<String, InputError> {
        let too_many =
            || InputError::new(format!("more hosts than the limit of {}", limits::HOSTS));
        let hosts = u32::try_from(hosts.max(1)).ok().filter(|&hosts| hosts <= limits::HOSTS);
        let hosts = hosts.ok_or_else(too_many)?;
        let shape = self.shape.clone().unwrap_or_else(|| self.topology.fit(hosts));
        let hosts = self.topology.host_count(&shape).unwrap_or(hosts.into());
        let speed = with_unit(self.speed, &[(1e9, "Gf"), (1e6, "Mf"), (1.0, "f")]);
        Ok(format!(
            include_str!("design.xml"),
            speed = speed,
            options = if self.transport == Transport::Rdma { RDMA_OPTIONS } else { "" },
            wiring = self.topology.explanation(),
            last = hosts.saturating_sub(1),
            cores = self.cores,
            bandwidth = bandwidth(self.bandwidth),
            latency = with_unit(self.latency, &[(1e-3, "ms"), (1e-6, "us"), (1e-9, "ns")]),
            network = self.network_attributes(&shape),
        ))
    }

    fn network_attributes(&self, shape: &str) -> String {
        let mut text = format!("topology=\"{}\"", self.topology.keyword());
        let extra = match self.topology {
            Topology::Flat => self.backbone.map(|limit| ("bb_bw", bandwidth(limit))),
            _ => Some(("topo_parameters", quick_xml::escape::escape(shape).into())),
        };
        if let Some((key, value)) = extra {
            write!(text, " {key}=\"{value}\"").ok();
        }
        text
    }
}

fn bandwidth(value: f64) -> String {
    with_unit(value, &[(1e9, "GBps"), (1e6, "MBps"), (1.0, "Bps")])
}

/// In the first unit that is not larger than `value`, or else the last, to twelve digits.
fn with_unit(value: f64, units: &[(f64, &str); 3]) -> String {
    let (scale, unit) = units.iter().find(|(scale, _)| value >= *scale).unwrap_or(&units[2]);
    format!("{}{unit}", format!("{:.11e}", value / scale).parse().unwrap_or(f64::NAN))
}

impl Topology {
    pub(crate) const ALL: [Self; 4] = [Self::Flat, Self::FatTree, Self::Torus, Self::Dragonfly];

    /// Its name in a platform file.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Flat => "FLAT",
            Self::FatTree => "FAT_TREE",
            Self::Torus => "TORUS",
            Self::Dragonfly => "DRAGONFLY",
        }
    }

    fn explanation(self) -> &'static str {
        match self {
            Self::Flat => "one switch; bb_bw, if given, is what all messages through it share",
            Self::FatTree => {
                "levels; children of a switch; parents of a node; parallel cables (by level)"
            }
            Self::Torus => "the size of each dimension; the first varies fastest",
            Self::Dragonfly => {
                "groups,cables; chassis,cables; routers,cables; hosts (each within the one before)"
            }
        }
    }

    /// The `topo_parameters` of a balanced network with room for `hosts`.
    fn fit(self, hosts: u32) -> String {
        match self {
            Self::Flat => String::new(),
            Self::FatTree => fit_fat_tree(hosts),
            Self::Torus => fit_torus(hosts),
            Self::Dragonfly => fit_dragonfly(hosts),
        }
    }

    /// The hosts that `shape` wires, if it can be read. The loader reports one that cannot.
    fn host_count(self, shape: &str) -> Option<u64> {
        let sizes: Vec<&str> = match self {
            Self::Flat => return None,
            Self::FatTree => shape.split(';').nth(1)?.split(',').collect(),
            Self::Torus => shape.split(',').collect(),
            Self::Dragonfly => shape.split(';').filter_map(|part| part.split(',').next()).collect(),
        };
        sizes.iter().try_fold(1, |hosts: u64, size| hosts.checked_mul(size.trim().parse().ok()?))
    }
}

/// Full bisection bandwidth, in two levels up to 1024 hosts and three above.
fn fit_fat_tree(hosts: u32) -> String {
    let bits = hosts.next_power_of_two().ilog2();
    if hosts <= 1024 {
        let width = 1 << bits.div_ceil(2);
        format!("2;{width},{};1,{width};1,1", hosts.div_ceil(width))
    } else {
        let width = 1 << bits.div_ceil(3);
        format!("3;{width},{width},{};1,{width},{width};1,1,1", hosts.div_ceil(width * width))
    }
}

/// The smallest box whose longest side is at most twice its shortest.
fn fit_torus(hosts: u32) -> String {
    let (_, x, y, z) = (1..=f64::from(hosts).cbrt() as u32 + 1)
        .flat_map(|z| (z..=2 * z).map(move |y| (hosts.div_ceil(y * z).max(y), y, z)))
        .filter(|&(x, _, z)| x <= 2 * z)
        .map(|(x, y, z)| (x * y * z, x, y, z))
        .min()
        .unwrap_or((hosts, hosts, 1, 1));
    let further = [y, z].into_iter().filter(|&size| size > 1);
    further.fold(x.to_string(), |text, size| format!("{text},{size}"))
}

/// All four sizes about equal. The cables out of a group carry about as much as its hosts' do.
fn fit_dragonfly(hosts: u32) -> String {
    let bits = hosts.next_power_of_two().ilog2();
    let [routers, _, per_router, chassis] = [3, 2, 1, 0].map(|extra| 1 << ((bits + extra) / 4));
    let per_group: u32 = chassis * routers * per_router;
    let groups = hosts.div_ceil(per_group);
    format!("{groups},{};{chassis},{per_router};{routers},1;{per_router}", per_group / groups)
}
