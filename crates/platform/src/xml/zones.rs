use super::element::{Attribute, Element};
use super::{Loader, Result, find_prop};
use crate::limits;
use crate::names::Named;
use crate::routing::{Coordinates, Point, Router, Routing, Seat, Star, Table, Ties, Zone, ZoneId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Full,
    Chained(Ties),
    Cluster,
    Vivaldi,
    Wifi,
    None,
}

const KINDS: [(&str, Kind); 8] = [
    ("Full", Kind::Full),
    ("Floyd", Kind::Chained(Ties::Floyd)),
    ("Dijkstra", Kind::Chained(Ties::Dijkstra)),
    ("DijkstraCache", Kind::Chained(Ties::Dijkstra)),
    ("Cluster", Kind::Cluster),
    ("Vivaldi", Kind::Vivaldi),
    ("Wifi", Kind::Wifi),
    ("None", Kind::None),
];

const CHILDREN: &str = "prop host router link zone cluster cabinet peer host_link backbone route \
                        zoneRoute bypassRoute bypassZoneRoute trace trace_connect";

/// The zone being read.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub(super) id: ZoneId,
    pub(super) kind: Kind,
}

impl<'a> Loader<'a> {
    pub(super) fn zone(&mut self, element: &Element<'a>, parent: ZoneId) -> Result<()> {
        element.allow("id routing")?;
        let (keyword, kind) =
            element.required("routing")?.choice(&KINDS.map(|kind| (kind.0, kind)))?;
        let routing = match kind {
            Kind::Full | Kind::Chained(_) => Routing::Table(Table::default()),
            Kind::Cluster | Kind::Vivaldi => Routing::Star(Star::default()),
            Kind::Wifi => Routing::Wifi { link: None, access_point: None },
            Kind::None => Routing::None,
        };
        let scope = Scope { id: self.add_zone(element, parent)?, kind };
        let zone = self.zone_mut(scope.id);
        (zone.kind, zone.routing) = (keyword, routing);
        let mut props = Vec::new();
        while let Some(child) = self.child(element)? {
            match child.name {
                "prop" => props.push(self.prop(&child)?),
                _ => self.zone_child(element, &child, scope)?,
            }
        }
        let access_point = find_prop(&props, "access_point").filter(|_| kind == Kind::Wifi);
        let point = access_point.map(|name| self.point(name)).transpose()?;
        let zone = self.zone_mut(scope.id);
        match (&mut zone.routing, kind) {
            (Routing::Table(table), Kind::Chained(ties)) => table.chain(zone.member_count, ties),
            (Routing::Wifi { access_point, .. }, _) => *access_point = point,
            _ => {}
        }
        Ok(())
    }

    fn zone_child(&mut self, zone: &Element, child: &Element<'a>, scope: Scope) -> Result<()> {
        let next_zone = ZoneId(self.platform.zones.len() as u32);
        match child.name {
            "host" => self.host(child, scope),
            "router" => self.router(child, scope),
            "link" => self.link(child, scope),
            "zone" | "AS" => {
                self.zone(child, scope.id).map(|()| self.settle(child, next_zone, scope))
            }
            "cluster" => {
                self.cluster(child, scope.id).map(|()| self.settle(child, next_zone, scope))
            }
            "cabinet" => self.cabinet(child, scope),
            "peer" => self.peer(child, scope),
            "host_link" => self.host_link(child, scope),
            "backbone" => self.backbone(child, scope),
            "route" => self.route(child, scope),
            "zoneRoute" | "ASroute" => self.zone_route(child, scope),
            "bypassRoute" => self.bypass_route(child, scope),
            "bypassZoneRoute" | "bypassASroute" => self.bypass_zone_route(child, scope),
            "trace" => self.trace(child),
            "trace_connect" => self.trace_connect(child),
            _ => Err(zone.cannot_hold(child, &CHILDREN.split(' ').collect::<Vec<_>>())),
        }
    }

    pub(super) fn add_zone(&mut self, element: &Element, parent: ZoneId) -> Result<ZoneId> {
        let depth = self.platform.zone(parent).depth + 1;
        if depth > limits::ZONE_DEPTH {
            let limit = limits::ZONE_DEPTH;
            return Err(element.error(format!("zones nest deeper than the limit of {limit}")));
        }
        let (id, name) = (ZoneId(self.platform.zones.len() as u32), element.required("id")?);
        let name = self.declare(name, &name.value, Named::Zone(id))?;
        let seat = self.take_seats(parent, 1);
        self.platform.zones.push(Zone::new(name, seat, depth));
        Ok(id)
    }

    pub(super) fn zone_mut(&mut self, id: ZoneId) -> &mut Zone {
        &mut self.platform.zones[id.0 as usize]
    }

    /// Makes room for `count` members, and returns the seat of the first.
    pub(super) fn take_seats(&mut self, zone: ZoneId, count: u32) -> Seat {
        let members = &mut self.zone_mut(zone).member_count;
        *members += count;
        Seat { zone, member: *members - count }
    }

    /// The star of the zone that holds `element`, which belongs in no other kind of zone.
    pub(super) fn star(&mut self, element: &Element, scope: Scope) -> Result<&mut Star> {
        match &mut self.zone_mut(scope.id).routing {
            Routing::Star(star) => Ok(star),
            _ => Err(element
                .error(format!("{element} belongs in a zone whose routing is Cluster or Vivaldi"))),
        }
    }

    fn router(&mut self, element: &Element<'a>, scope: Scope) -> Result<()> {
        element.allow("id coordinates")?;
        let id = element.required("id")?;
        let router = self.add_router(id, &id.value, scope.id)?;
        self.locate(element, router, scope)?;
        self.reader.close(element)
    }

    pub(super) fn add_router(&mut self, id: &Attribute, name: &str, zone: ZoneId) -> Result<Point> {
        let point = Point::Router(self.platform.routers.len() as u32);
        let name = self.declare(id, name, Named::Point(point))?;
        let seat = self.take_seats(zone, 1);
        self.platform.routers.push(Router { name, seat, coordinates: None });
        Ok(point)
    }

    /// Reads the `coordinates` of a host or a router.
    pub(super) fn locate(&mut self, element: &Element, point: Point, scope: Scope) -> Result<()> {
        if let (Point::Router(router), Some(given)) = (point, element.optional("coordinates")) {
            self.platform.routers[router as usize].coordinates = Some(coordinates(given)?);
        }
        if scope.kind == Kind::Vivaldi {
            let site = coordinates(element.required("coordinates")?)?;
            let member = self.platform.seat(point).member;
            self.star(element, scope)?.place(member, site, point);
        }
        Ok(())
    }

    /// In a Vivaldi zone, a child zone C stands where its router `router_C` does.
    fn settle(&mut self, element: &Element, child: ZoneId, scope: Scope) {
        if scope.kind != Kind::Vivaldi {
            return;
        }
        let Zone { name, seat, .. } = self.platform.zone(child);
        let (name, member) = (format!("router_{name}"), seat.member);
        if let Some(Named::Point(gateway @ Point::Router(router))) = self.platform.names.find(&name)
            && self.platform.zones_around(gateway).any(|zone| zone == child)
            && let Some(site) = self.platform.routers[router as usize].coordinates
            && let Ok(star) = self.star(element, scope)
        {
            star.place(member, site, gateway);
        } else {
            let cause = format!("no route leaves this zone: it has no \"{name}\" with coordinates");
            self.warn(element.offset, cause);
        }
    }
}

fn coordinates(attribute: &Attribute) -> Result<Coordinates> {
    let number = |word: &str| word.parse().ok().filter(|number: &f64| number.is_finite());
    match attribute.value.split_whitespace().map(number).collect::<Vec<_>>()[..] {
        [Some(x), Some(y), Some(height)] => Ok(Coordinates { x, y, height }),
        _ => Err(attribute.expected("three numbers: x, y and a height, in milliseconds")),
    }
}
