/// Hosts are numbered from 0 in the order of their declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HostId(pub u32);

/// Links are numbered from 0 in the order of their declaration, the global loopback first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LinkId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DiskId(pub u32);

impl LinkId {
    /// What a host uses to reach itself where its zone says nothing else.
    pub const LOOPBACK: Self = Self(0);
}

/// How flows divide a link's bandwidth. A split-duplex link is two shared ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    /// All flows together get the bandwidth.
    Shared,
    /// Each flow may get the whole bandwidth.
    FatPipe,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    /// Bytes per second.
    pub bandwidth: f64,
    /// Seconds.
    pub latency: f64,
    pub sharing: Sharing,
    pub properties: Properties,
}

impl Link {
    pub(crate) fn new(bandwidth: f64, latency: f64, sharing: Sharing) -> Self {
        Self { bandwidth, latency, sharing, properties: Properties::default() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Host {
    /// The operations per second of one core, for each pstate.
    pub speeds: Vec<f64>,
    /// The pstate in force at the start.
    pub pstate: usize,
    pub cores: u32,
    pub properties: Properties,
    /// The host's own disks in the order of their declaration, then its remote disk.
    pub mounts: Vec<Mount>,
}

impl Host {
    /// The speed of one core at the start.
    pub fn speed(&self) -> f64 {
        self.speeds[self.pstate]
    }
}

/// Where a host sees a disk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mount {
    pub path: String,
    pub disk: DiskId,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Disk {
    pub name: String,
    pub host: HostId,
    pub read_bandwidth: f64,
    pub write_bandwidth: f64,
    /// Bytes.
    pub capacity: f64,
    /// The path and size of each file that the disk holds at the start.
    pub content: Vec<(String, u64)>,
    pub properties: Properties,
}

/// The free text of `<prop>` elements.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Properties(Vec<(String, String)>);

impl Properties {
    /// The first value given for `key`.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.iter().find(|&(known, _)| known == key).map(|(_, value)| value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value.as_str()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn push(&mut self, key: &str, value: &str) {
        self.0.push((key.to_owned(), value.to_owned()));
    }
}
