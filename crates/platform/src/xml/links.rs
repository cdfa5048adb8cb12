use std::sync::Arc;

use rustc_hash::FxHashMap;
use smpi_input::units;

use super::element::{Attribute, Element};
use super::zones::Scope;
use super::{Loader, Result, numbers, properties};
use crate::cluster::Way;
use crate::platform::{LinkNames, LinkRun, WAY_ENDINGS};
use crate::routing::{Routing, ZoneId};
use crate::{Link, LinkId, Sharing, Target, limits};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Policy {
    Shared,
    FatPipe,
    SplitDuplex,
    Wifi,
}

const POLICIES: [(&str, Policy); 5] = [
    ("SHARED", Policy::Shared),
    ("FATPIPE", Policy::FatPipe),
    ("SPLITDUPLEX", Policy::SplitDuplex),
    ("FULLDUPLEX", Policy::SplitDuplex),
    ("WIFI", Policy::Wifi),
];

/// A link, or both ways of a split-duplex one.
#[derive(Clone, Copy)]
pub(super) struct Cable {
    first: LinkId,
    is_duplex: bool,
}

impl Cable {
    fn way(self, way: Way) -> LinkId {
        LinkId(self.first.0 + way as u32)
    }

    pub(super) fn links(self) -> impl Iterator<Item = LinkId> + Clone {
        (self.first.0..=self.first.0 + u32::from(self.is_duplex)).map(LinkId)
    }
}

#[derive(Default)]
pub(super) struct LinkIndex {
    declared: FxHashMap<Arc<str>, Cable>,
    /// The links of clusters and cabinets, listed only once a file names one that is not declared.
    generated: FxHashMap<String, LinkId>,
    listed: u32,
}

/// Listing more generated names than this would take too long to report a misspelling.
const MOST_LISTED: u32 = 1 << 22;

impl LinkIndex {
    fn find(&self, name: &str) -> Option<Cable> {
        let single = |first| Cable { first, is_duplex: false };
        let half = |way: Way| {
            let whole = self.declared.get(name.strip_suffix(WAY_ENDINGS[way as usize])?)?;
            whole.is_duplex.then(|| single(whole.way(way)))
        };
        self.declared.get(name).copied().or_else(|| half(Way::Up)).or_else(|| half(Way::Down))
    }

    fn find_generated(&self, name: &str) -> Option<Cable> {
        let cable =
            |name: &str, is_duplex| Some(Cable { first: *self.generated.get(name)?, is_duplex });
        cable(name, false).or_else(|| cable(&format!("{name}{}", WAY_ENDINGS[0]), true))
    }
}

impl<'a> Loader<'a> {
    pub(super) fn link(&mut self, element: &Element<'a>, scope: Scope) -> Result<()> {
        element
            .allow("id bandwidth latency sharing_policy bandwidth_file latency_file state_file")?;
        let policy = element.choice("sharing_policy", &POLICIES)?;
        let mut rate = element.required("bandwidth")?.clone();
        if policy == Policy::Wifi {
            rate.value = rate.value.split([',', ';']).next().unwrap_or_default().to_owned().into();
        }
        let link = Link {
            bandwidth: self.bandwidth(&rate)?,
            latency: element.quantity_or_zero("latency", units::time)?,
            sharing: if policy == Policy::FatPipe { Sharing::FatPipe } else { Sharing::Shared },
            properties: properties(&self.props(element)?),
        };
        let is_duplex = policy == Policy::SplitDuplex;
        let first = self.add_named_link(
            element,
            scope.id,
            &element.required("id")?.value,
            link,
            is_duplex,
        )?;
        let links = Cable { first, is_duplex }.links();
        self.profile_file(element, "bandwidth_file", links.clone().map(Target::LinkBandwidth))?;
        self.profile_file(element, "latency_file", links.clone().map(Target::LinkLatency))?;
        self.profile_file(element, "state_file", links.map(Target::LinkState))?;
        if let Routing::Wifi { link, .. } = &mut self.zone_mut(scope.id).routing
            && link.replace(first).is_some()
        {
            return Err(element.error("a Wifi zone holds one link only"));
        }
        Ok(())
    }

    pub(super) fn backbone(&mut self, element: &Element<'a>, scope: Scope) -> Result<()> {
        element.allow("id bandwidth latency")?;
        let bandwidth = self.bandwidth(element.required("bandwidth")?)?;
        let latency = element.required("latency")?.read(units::time)?;
        let link = Link::new(bandwidth, latency, Sharing::Shared);
        let link =
            self.add_named_link(element, scope.id, &element.required("id")?.value, link, false)?;
        if self.star(element, scope)?.backbone.replace(link).is_some() {
            return Err(element.error("the zone already has a backbone"));
        }
        self.reader.close(element)
    }

    pub(super) fn host_link(&mut self, element: &Element<'a>, scope: Scope) -> Result<()> {
        element.allow("id up down")?;
        let host = element.required("id")?;
        let member = self.member(host, self.platform.seat(self.point(host)?), scope)?;
        let mut way = |key, way| -> Result<LinkId> {
            let cable = self.cable(element.required(key)?)?;
            Ok(if cable.is_duplex { cable.way(way) } else { cable.first })
        };
        let ways = [way("up", Way::Up)?, way("down", Way::Down)?];
        if !self.star(element, scope)?.attach(member, ways) {
            return Err(host.error(format!("the host \"{}\" already has its links", host.value)));
        }
        self.reader.close(element)
    }

    /// The link that a `<link_ctn>` names, and the one that the way back takes in its place.
    pub(super) fn link_ctn(&mut self, element: &Element<'a>) -> Result<[LinkId; 2]> {
        const DIRECTIONS: [(&str, Option<[Way; 2]>); 3] = [
            ("NONE", None),
            ("UP", Some([Way::Up, Way::Down])),
            ("DOWN", Some([Way::Down, Way::Up])),
        ];
        element.allow("id direction")?;
        self.reader.close(element)?;
        let id = element.required("id")?;
        let (cable, name) = (self.cable(id)?, &id.value);
        match (element.choice("direction", &DIRECTIONS)?, cable.is_duplex) {
            (None, false) => Ok([cable.first; 2]),
            (Some(ways), true) => Ok(ways.map(|way| cable.way(way))),
            (None, true) => Err(id
                .error(format!("the link \"{name}\" is split-duplex, so it needs a direction"))
                .with_hint("add direction=\"UP\" or direction=\"DOWN\"")),
            (Some(_), false) => Err(id
                .error(format!("the link \"{name}\" is not split-duplex, so it has no direction"))),
        }
    }

    pub(super) fn cable(&mut self, attribute: &Attribute) -> Result<Cable> {
        let (index, name) = (&mut self.link_index, &*attribute.value);
        if let Some(cable) = index.find(name) {
            return Ok(cable);
        }
        let count = self.platform.links.len().min(MOST_LISTED);
        for id in (index.listed..count).map(LinkId) {
            if !matches!(self.platform.links.get(id.0).0.names, LinkNames::Duplex(_)) {
                index.generated.entry(self.platform.link_name(id).into()).or_insert(id);
            }
        }
        index.listed = count;
        index.find_generated(name).ok_or_else(|| {
            let mut known: Vec<_> = index.declared.keys().collect();
            known.sort_unstable();
            attribute
                .error(format!("no link \"{name}\" is declared so far"))
                .suggesting(name, known)
        })
    }

    pub(super) fn bandwidth(&mut self, attribute: &Attribute) -> Result<f64> {
        let bandwidth = attribute.read(units::bandwidth)?;
        if bandwidth == 0.0 {
            self.warn(
                attribute.offset,
                format!("{} is 0: nothing will get through", attribute.key),
            );
        }
        Ok(bandwidth)
    }

    pub(super) fn add_named_link(
        &mut self,
        element: &Element,
        zone: ZoneId,
        name: &str,
        link: Link,
        is_duplex: bool,
    ) -> Result<LinkId> {
        let is_taken = |name: &str| self.link_index.find(name).is_some();
        let mut halves = WAY_ENDINGS.iter().filter(|_| is_duplex);
        if is_taken(name) || halves.any(|ending| is_taken(&format!("{name}{ending}"))) {
            return Err(element.error(format!("the link \"{name}\" is declared twice")));
        }
        let name: Arc<str> = name.into();
        let names = if is_duplex { LinkNames::Duplex } else { LinkNames::One }(Arc::clone(&name));
        let first = self.add_links(element, zone, 1 + u32::from(is_duplex), link, names)?;
        self.link_index.declared.insert(name, Cable { first, is_duplex });
        Ok(first)
    }

    pub(super) fn add_links(
        &mut self,
        element: &Element,
        zone: ZoneId,
        count: u32,
        link: Link,
        names: LinkNames,
    ) -> Result<LinkId> {
        if count > limits::LINKS - self.platform.links.len() {
            return Err(element.error(numbers::too_many_links()));
        }
        Ok(LinkId(self.platform.links.push(count, LinkRun { zone, link, names })))
    }
}
