use std::ops::Range;
use std::sync::Arc;

use smpi_input::{InputError, units};

use super::element::Element;
use super::zones::Scope;
use super::{Loader, Result, find_prop, name_taken, numbers, properties};
use crate::names::Named;
use crate::platform::{HostNames, HostRun, LinkNames};
use crate::routing::{Point, Seat, ZoneId};
use crate::series::Series;
use crate::{Host, HostId, Link, LinkId, Properties, Sharing, Target, limits};

impl<'a> Loader<'a> {
    pub(super) fn host(&mut self, element: &Element<'a>, scope: Scope) -> Result<()> {
        element.allow("id speed core pstate speed_file state_file coordinates")?;
        let id = self.single_host(element, scope)?;
        let mut props = Vec::new();
        while let Some(child) = self.child(element)? {
            match child.name {
                "prop" => props.push(self.prop(&child)?),
                "disk" => self.disk(&child, id)?,
                _ => return Err(element.cannot_hold(&child, &["prop", "disk"])),
            }
        }
        self.remote_disks.extend(find_prop(&props, "remote_disk").map(|value| (id, value.clone())));
        self.platform.hosts.get_mut(id.0).host.properties = properties(&props);
        Ok(())
    }

    pub(super) fn peer(&mut self, element: &Element<'a>, scope: Scope) -> Result<()> {
        element.allow("id speed bw_in bw_out lat coordinates speed_file state_file")?;
        let host = self.single_host(element, scope)?;
        let mut way = |key, ending| {
            let link = Link::new(self.bandwidth(element.required(key)?)?, 0.0, Sharing::Shared);
            let name = format!("link_{}_{ending}", element.required("id")?.value);
            self.add_named_link(element, scope.id, &name, link, false)
        };
        let ways = [way("bw_out", "UP")?, way("bw_in", "DOWN")?];
        let member = self.platform.seat(Point::Host(host)).member;
        self.star(element, scope)?.attach(member, ways);
        self.reader.close(element)
    }

    pub(super) fn cabinet(&mut self, element: &Element<'a>, scope: Scope) -> Result<()> {
        element.allow("id prefix suffix radical speed bw lat")?;
        let (ranges, count) = self.radical(element.required("radical")?)?;
        let (series, seat) =
            self.add_series(element, scope.id, &ranges, count, host_of(element)?)?;
        let bandwidth = self.bandwidth(element.required("bw")?)?;
        let link =
            Link::new(bandwidth, element.required("lat")?.read(units::time)?, Sharing::Shared);
        let first =
            self.add_links(element, scope.id, 2 * count, link, LinkNames::Cabinet(series))?;
        let star = self.star(element, scope)?;
        for index in 0..count {
            star.attach(seat.member + index, [0, 1].map(|way| LinkId(first.0 + 2 * index + way)));
        }
        self.reader.close(element)
    }

    fn single_host(&mut self, element: &Element, scope: Scope) -> Result<HostId> {
        let (id, name) = (HostId(self.platform.hosts.len()), element.required("id")?);
        let name = self.declare(name, &name.value, Named::Point(Point::Host(id)))?;
        self.add_hosts(element, scope.id, 1, host_of(element)?, HostNames::One(name))?;
        self.locate(element, Point::Host(id), scope)?;
        self.profile_file(element, "speed_file", [Target::HostSpeed(id)])?;
        self.profile_file(element, "state_file", [Target::HostState(id)])?;
        Ok(id)
    }

    /// Adds the hosts of the first `count` numbers of `ranges`, and gives the seat of the first.
    pub(super) fn add_series(
        &mut self,
        element: &Element,
        zone: ZoneId,
        ranges: &[Range<u64>],
        count: u32,
        host: Host,
    ) -> Result<(Arc<Series>, Seat)> {
        let (prefix, suffix) = (element.required("prefix")?, element.required("suffix")?);
        let series = Arc::new(Series::new(&prefix.value, &suffix.value, ranges, count));
        let first = HostId(self.platform.hosts.len());
        let names = HostNames::Series(Arc::clone(&series));
        let seat = self.add_hosts(element, zone, count, host, names)?;
        let declared = self.platform.names.declare_series(&series, first);
        declared.map_err(|name| element.error(name_taken(&name)))?;
        self.series_offsets.push((first, element.offset));
        Ok((series, seat))
    }

    fn add_hosts(
        &mut self,
        element: &Element,
        zone: ZoneId,
        count: u32,
        host: Host,
        names: HostNames,
    ) -> Result<Seat> {
        if count > limits::HOSTS - self.platform.hosts.len() {
            return Err(element.error(numbers::too_many_hosts()));
        }
        let seat = self.take_seats(zone, count);
        self.platform.hosts.push(count, HostRun { seat, host, names });
        Ok(seat)
    }
}

/// Reads `speed`, `core` and `pstate`.
pub(super) fn host_of(element: &Element) -> Result<Host> {
    let list = |text: &str| text.split(',').map(units::speed).collect::<Result<Vec<_>>>();
    let speeds = element.required("speed")?.read(list)?;
    let cores = element.optional("core").map_or(Ok(1), |core| core.integer(1))?;
    let pstate = element.optional("pstate").map_or(Ok::<_, InputError>(0), |attribute| {
        let pstate = Some(attribute.integer(0)? as usize).filter(|&pstate| pstate < speeds.len());
        let last = speeds.len() - 1;
        pstate.ok_or_else(|| attribute.expected(format!("one of the speeds, from 0 to {last}")))
    })?;
    Ok(Host { speeds, pstate, cores, properties: Properties::default(), mounts: Vec::new() })
}
