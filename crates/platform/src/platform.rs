use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use smpi_input::{InputError, Source};

use crate::names::{Named, Names};
use crate::profile::{Change, Changes, Profile};
use crate::routing::{Point, Router, Routing, Seat, Zone, ZoneId};
use crate::runs::Runs;
use crate::series::Series;
use crate::{Disk, DiskId, Host, HostId, Link, LinkId, Sharing, xml};

/// A simulated machine. It does not change as time passes: see [`Self::changes`].
#[derive(Clone, Debug)]
pub struct Platform {
    pub(crate) hosts: Runs<HostRun>,
    pub(crate) links: Runs<LinkRun>,
    pub(crate) disks: Vec<Disk>,
    pub(crate) routers: Vec<Router>,
    pub(crate) zones: Vec<Zone>,
    pub(crate) names: Names,
    /// The links of all declared routes, end to end.
    pub(crate) route_links: Vec<LinkId>,
    pub(crate) profiles: Arc<Vec<Profile>>,
    pub(crate) config: Vec<ConfigEntry>,
    pub(crate) warnings: Vec<InputError>,
    /// Names that replace those of the first hosts.
    pub(crate) aliases: Vec<Arc<str>>,
    pub(crate) is_built_in: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct HostRun {
    /// The seat of the first host; the others follow it.
    pub(crate) seat: Seat,
    pub(crate) host: Host,
    pub(crate) names: HostNames,
}

#[derive(Clone, Debug)]
pub(crate) enum HostNames {
    One(Arc<str>),
    Series(Arc<Series>),
}

#[derive(Clone, Debug)]
pub(crate) struct LinkRun {
    pub(crate) zone: ZoneId,
    pub(crate) link: Link,
    pub(crate) names: LinkNames,
}

#[derive(Clone, Debug)]
pub(crate) enum LinkNames {
    One(Arc<str>),
    /// The two ways of a split-duplex link.
    Duplex(Arc<str>),
    /// The two ways of each host of a cabinet.
    Cabinet(Arc<Series>),
    Cluster(ZoneId),
}

/// The endings of the names of a split-duplex link's two ways, in the order of their ids.
pub(crate) const WAY_ENDINGS: [&str; 2] = ["_UP", "_DOWN"];

/// An option that a platform file sets, spelled as the file spells it.
#[derive(Clone, Debug)]
pub struct ConfigEntry {
    pub key: String,
    pub value: String,
    pub(crate) file: PathBuf,
    pub(crate) line: usize,
}

impl ConfigEntry {
    /// An error, or a notice, that points at this entry.
    pub fn error(&self, cause: impl Display) -> InputError {
        InputError::new(cause).in_file(&self.file).at_line(self.line)
    }
}

impl Platform {
    /// Reads a platform file. The files that it names are sought in the working directory, then in
    /// the folders of `search`, then beside it.
    pub fn load(path: impl AsRef<Path>, search: &[PathBuf]) -> Result<Self, InputError> {
        Self::parse(&smpi_input::read_text(path)?, search)
    }

    /// As [`Self::load`], from text in memory.
    pub fn parse(source: &Source, search: &[PathBuf]) -> Result<Self, InputError> {
        xml::load(source, search)
    }

    pub(crate) fn empty() -> Self {
        let mut links = Runs::new();
        let link = Link::new(1e10, 0.0, Sharing::FatPipe);
        links.push(
            1,
            LinkRun { zone: ZoneId::ROOT, link, names: LinkNames::One("__loopback__".into()) },
        );
        Self {
            hosts: Runs::new(),
            links,
            disks: Vec::new(),
            routers: Vec::new(),
            zones: vec![Zone::root()],
            names: Names::default(),
            route_links: Vec::new(),
            profiles: Arc::default(),
            config: Vec::new(),
            warnings: Vec::new(),
            aliases: Vec::new(),
            is_built_in: false,
        }
    }

    pub fn host_count(&self) -> usize {
        self.hosts.len() as usize
    }

    #[inline]
    pub fn host(&self, id: HostId) -> &Host {
        &self.hosts.get(id.0).0.host
    }

    /// All the hosts, as ranges of ids that share one description.
    pub fn host_groups(&self) -> impl Iterator<Item = (Range<u32>, &Host)> {
        self.hosts.iter().map(|(ids, run)| (ids, &run.host))
    }

    pub fn host_name(&self, id: HostId) -> Cow<'_, str> {
        let (run, index) = self.hosts.get(id.0);
        match (self.aliases.get(id.0 as usize), &run.names) {
            (Some(name), _) | (None, HostNames::One(name)) => Cow::Borrowed(name),
            (None, HostNames::Series(series)) => series.name(index).into(),
        }
    }

    pub fn find_host(&self, name: &str) -> Option<HostId> {
        match self.names.find(name)? {
            Named::Point(Point::Host(host)) => Some(host),
            _ => None,
        }
    }

    /// As [`Self::find_host`], with an error that suggests what was meant.
    pub fn require_host(&self, name: &str) -> Result<HostId, InputError> {
        const NAMES_COMPARED: u32 = 50_000;
        self.find_host(name).ok_or_else(|| {
            let name_of = |id| self.host_name(HostId(id));
            let last = self.hosts.len() - 1;
            InputError::new(format!("the platform has no host \"{name}\""))
                .with_hint(format!("its hosts go from \"{}\" to \"{}\"", name_of(0), name_of(last)))
                .suggesting(name, (0..=last.min(NAMES_COMPARED)).rev().map(name_of))
        })
    }

    /// The slots where no hostfile is given: each host once, sorted by name as SimGrid sorts them
    /// (`n0 n1 n10 n2`). A built-in platform keeps its hosts in their natural order.
    pub fn default_slots(&self) -> Vec<HostId> {
        let mut slots: Vec<HostId> = (0..self.hosts.len()).map(HostId).collect();
        if !self.is_built_in {
            let mut text = String::new();
            let mut bounds = vec![0];
            for &host in &slots {
                text.push_str(&self.host_name(host));
                bounds.push(text.len());
            }
            slots.sort_by_key(|host| &text[bounds[host.0 as usize]..bounds[host.0 as usize + 1]]);
        }
        slots
    }

    /// The number of links, the global loopback included.
    pub fn link_count(&self) -> usize {
        self.links.len() as usize
    }

    /// Whether there is any link but the global loopback.
    pub fn has_links(&self) -> bool {
        self.links.len() > 1
    }

    #[inline]
    pub fn link(&self, id: LinkId) -> &Link {
        &self.links.get(id.0).0.link
    }

    /// All the links, as ranges of ids that share one description.
    pub fn link_groups(&self) -> impl Iterator<Item = (Range<u32>, &Link)> {
        self.links.iter().map(|(ids, run)| (ids, &run.link))
    }

    pub fn link_name(&self, id: LinkId) -> Cow<'_, str> {
        let (run, index) = self.links.get(id.0);
        let way = WAY_ENDINGS[index as usize % 2];
        match &run.names {
            LinkNames::One(name) => Cow::Borrowed(name),
            LinkNames::Duplex(name) => format!("{name}{way}").into(),
            LinkNames::Cabinet(hosts) => format!("link_{}{way}", hosts.name(index / 2)).into(),
            LinkNames::Cluster(zone) => match &self.zone(*zone).routing {
                Routing::Cluster(cluster) => cluster.link_name(id).into(),
                _ => unreachable!("a cluster's links belong to its zone"),
            },
        }
    }

    /// Sets the figures of [`LinkId::LOOPBACK`].
    pub fn set_loopback(&mut self, bandwidth: f64, latency: f64) {
        self.links.get_mut(LinkId::LOOPBACK.0).link =
            Link::new(bandwidth, latency, Sharing::FatPipe);
    }

    pub fn disk_count(&self) -> usize {
        self.disks.len()
    }

    pub fn disk(&self, id: DiskId) -> &Disk {
        &self.disks[id.0 as usize]
    }

    pub fn router_count(&self) -> usize {
        self.routers.len()
    }

    /// The number of profiles that act on a host or a link.
    pub fn profile_count(&self) -> usize {
        self.profiles.iter().filter(|profile| !profile.targets.is_empty()).count()
    }

    /// The changes of all profiles in the order of their dates. They may never end.
    pub fn changes(&self) -> impl Iterator<Item = Change> + use<> {
        Changes::new(Arc::clone(&self.profiles))
    }

    /// The options of the file's `<config>`, each key once.
    pub fn config(&self) -> &[ConfigEntry] {
        &self.config
    }

    /// What was accepted but is probably not what its author meant.
    pub fn warnings(&self) -> &[InputError] {
        &self.warnings
    }
}
