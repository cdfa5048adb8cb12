use super::element::{Attribute, Element};
use super::zones::Scope;
use super::{Loader, Result};
use crate::LinkId;
use crate::names::Named;
use crate::routing::{Leg, Point, Routing, Seat, ZoneId};

/// One end of a route: what it names, and the point where its links start or stop.
#[derive(Clone, Copy)]
struct End {
    named: Named,
    seat: Seat,
    gateway: Point,
}

impl<'a> Loader<'a> {
    pub(super) fn route(&mut self, element: &Element<'a>, scope: Scope) -> Result<()> {
        element.allow("src dst symmetrical")?;
        self.declare_route(element, self.point_ends(element)?, scope)
    }

    pub(super) fn zone_route(&mut self, element: &Element<'a>, scope: Scope) -> Result<()> {
        element.allow("src dst gw_src gw_dst symmetrical")?;
        self.declare_route(element, self.zone_ends(element)?, scope)
    }

    pub(super) fn bypass_route(&mut self, element: &Element<'a>, scope: Scope) -> Result<()> {
        element.allow("src dst")?;
        let ends = self.point_ends(element)?;
        if ends.iter().any(|end| end.seat.zone != scope.id) {
            self.warn(element.offset, "this bypass is never taken: its ends are not in this zone");
        }
        self.declare_bypass(element, ends, scope)
    }

    pub(super) fn bypass_zone_route(&mut self, element: &Element<'a>, scope: Scope) -> Result<()> {
        element.allow("src dst gw_src gw_dst")?;
        self.declare_bypass(element, self.zone_ends(element)?, scope)
    }

    fn point_ends(&self, element: &Element) -> Result<[End; 2]> {
        let end = |key| -> Result<End> {
            let attribute = element.required(key)?;
            match self.named(attribute)? {
                named @ Named::Point(gateway) => {
                    Ok(End { named, seat: self.platform.seat(gateway), gateway })
                }
                Named::Zone(_) => Err(attribute
                    .expected("a host or a router, not a zone")
                    .with_hint("zones are joined by <zoneRoute>, with gw_src and gw_dst")),
            }
        };
        Ok([end("src")?, end("dst")?])
    }

    /// A host or router beside the zones may be an end too, as its own gateway.
    fn zone_ends(&self, element: &Element) -> Result<[End; 2]> {
        let end = |key, gateway_key| -> Result<End> {
            let (name, gateway_name) = (element.required(key)?, element.required(gateway_key)?);
            let (named, gateway) = (self.named(name)?, self.point(gateway_name)?);
            let is_inside = |zone: ZoneId| self.platform.zones_around(gateway).any(|z| z == zone);
            let seat = match named {
                Named::Zone(zone) if is_inside(zone) => self.platform.zone(zone).seat,
                Named::Point(point) if point == gateway => self.platform.seat(point),
                _ => Err(gateway_name.expected(format!("a host or router in \"{}\"", name.value)))?,
            };
            Ok(End { named, seat, gateway })
        };
        Ok([end("src", "gw_src")?, end("dst", "gw_dst")?])
    }

    /// The number of what `name` names, which must sit directly in the zone being read.
    pub(super) fn member(&self, name: &Attribute, seat: Seat, scope: Scope) -> Result<u32> {
        if seat.zone == scope.id {
            return Ok(seat.member);
        }
        let (here, there) =
            (&self.platform.zone(scope.id).name, &self.platform.zone(seat.zone).name);
        Err(name
            .expected(format!("a direct member of \"{here}\", not one of \"{there}\""))
            .with_hint("to reach into a zone, write a <zoneRoute> with gw_src and gw_dst"))
    }

    fn declare_route(&mut self, element: &Element<'a>, ends: [End; 2], scope: Scope) -> Result<()> {
        let (src, dst) = (element.required("src")?, element.required("dst")?);
        let [from, to] = ends;
        let (source, target) =
            (self.member(src, from.seat, scope)?, self.member(dst, to.seat, scope)?);
        let is_symmetrical = element.choice("symmetrical", &[("YES", true), ("NO", false)])?;
        let links = self.route_links(element)?;
        let twice = |from: &Attribute, to: &Attribute| {
            let (from, to) = (&from.value, &to.value);
            element
                .error(format!("the route from \"{from}\" to \"{to}\" is already declared"))
                .with_hint("a route also declares its way back, unless symmetrical=\"NO\"")
        };
        let out = self.leg(from, to, links.iter().map(|&[out, _]| out));
        if !self.add_route(element, scope, source, target, out)? {
            return Err(twice(src, dst));
        }
        if is_symmetrical && source != target {
            let back = self.leg(to, from, links.iter().rev().map(|&[_, back]| back));
            if !self.add_route(element, scope, target, source, back)? {
                return Err(twice(dst, src));
            }
        }
        Ok(())
    }

    /// Returns false if the pair already has a route.
    fn add_route(
        &mut self,
        element: &Element,
        scope: Scope,
        from: u32,
        to: u32,
        leg: Leg,
    ) -> Result<bool> {
        match &mut self.zone_mut(scope.id).routing {
            Routing::Table(table) => Ok(table.declare(from, to, leg)),
            Routing::Star(star) if from == to => Ok(star.declare_loop(from, leg)),
            _ => Err(element
                .error(format!("the routing of this zone takes no {element} between two members"))
                .with_hint("routing=\"Full\", \"Floyd\" and \"Dijkstra\" do")),
        }
    }

    fn declare_bypass(
        &mut self,
        element: &Element<'a>,
        ends: [End; 2],
        scope: Scope,
    ) -> Result<()> {
        let [from, to] = ends;
        let links = self.route_links(element)?;
        let leg = self.leg(from, to, links.iter().map(|&[out, _]| out));
        match self.zone_mut(scope.id).bypasses.insert((from.named, to.named), leg) {
            Some(_) => Err(element.error("a bypass between these ends is already declared")),
            None => Ok(()),
        }
    }

    /// Each link of a route, with the one that the way back takes in its place.
    fn route_links(&mut self, element: &Element<'a>) -> Result<Vec<[LinkId; 2]>> {
        let mut links = Vec::new();
        while let Some(child) = self.child(element)? {
            if child.name != "link_ctn" {
                return Err(element.cannot_hold(&child, &["link_ctn"]));
            }
            links.push(self.link_ctn(&child)?);
        }
        if links.is_empty() {
            return Err(element.error(format!("{element} needs at least one <link_ctn>")));
        }
        Ok(links)
    }

    fn leg(&mut self, from: End, to: End, links: impl Iterator<Item = LinkId>) -> Leg {
        let start = self.platform.route_links.len();
        self.platform.route_links.extend(links);
        Leg { from: from.gateway, to: to.gateway, links: start..self.platform.route_links.len() }
    }
}
