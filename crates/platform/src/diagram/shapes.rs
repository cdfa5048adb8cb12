//! The customary pictures of regular networks.

use std::f64::consts::{PI, TAU};

use super::Position;
use crate::cluster::{Dragonfly, FatTree, Shape, Torus};

/// The position of each node of a shape. A flat cluster has none: it is drawn as any other star.
pub(super) fn positions(shape: &Shape) -> Option<Vec<Position>> {
    match shape {
        Shape::Flat(_) => None,
        Shape::Torus(torus) => Some(grid(torus, shape.host_count())),
        Shape::FatTree(tree) => Some(layers(tree, shape.host_count())),
        Shape::Dragonfly(dragonfly) => Some(circle(dragonfly)),
    }
}

/// Curves the cables that would otherwise run over others. `centre` is that of the shape.
pub(super) fn bend(
    shape: &Shape,
    nodes: [u32; 2],
    [a, b]: [Position; 2],
    centre: Position,
) -> Option<Position> {
    let middle = [a[0].midpoint(b[0]), a[1].midpoint(b[1])];
    let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
    match shape {
        Shape::Torus(torus) => {
            let mut strides = torus
                .sizes
                .iter()
                .scan(1, |next, size| Some(std::mem::replace(next, *next * size)));
            let wraps = !strides.any(|stride| stride == nodes[0].abs_diff(nodes[1]));
            let bulge = 1.0 / dx.hypot(dy);
            wraps.then(|| [middle[0] + dy * bulge, middle[1] - dx * bulge])
        }
        Shape::Dragonfly(_) if nodes[0] >= shape.host_count() => {
            let pull = (0.8 * dx.hypot(dy) / (a[0] - centre[0]).hypot(a[1] - centre[1])).min(0.8);
            Some([0, 1].map(|axis| middle[axis] + (centre[axis] - middle[axis]) * pull))
        }
        _ => None,
    }
}

pub(super) fn polar(radius: f64, angle: f64) -> Position {
    [radius * angle.sin(), -radius * angle.cos()]
}

/// Room for `count` leaves around a centre: one ring, or for many a sunflower.
pub(super) fn leaves(count: usize) -> Vec<Position> {
    const ONE_RING: usize = 32;
    let golden_angle = PI * (3.0 - 5f64.sqrt());
    let total = count as f64;
    let place = |index: f64| match count {
        ..=ONE_RING => polar((total / TAU).max(1.6), TAU * index / total),
        _ => polar(0.6 * (index + 6.0).sqrt(), golden_angle * index),
    };
    (0..count).map(|index| place(index as f64)).collect()
}

/// The first two dimensions across and down, and the others slanting into depth.
fn grid(torus: &Torus, hosts: u32) -> Vec<Position> {
    let (columns, rows) = (torus.sizes[0], torus.sizes.get(1).copied().unwrap_or(1));
    if hosts == columns && hosts > 2 {
        let radius = (f64::from(hosts) * 1.5 / TAU).max(1.2);
        return (0..hosts)
            .map(|host| polar(radius, TAU * f64::from(host) / f64::from(hosts)))
            .collect();
    }
    let cell = 1.2 + 0.8 * f64::from(hosts / columns / rows);
    let place = |host: u32| {
        let depth = f64::from(host / columns / rows);
        [
            f64::from(host % columns) * cell + 0.8 * depth,
            f64::from(host / columns % rows) * cell + 0.6 * depth,
        ]
    };
    (0..hosts).map(place).collect()
}

/// The hosts along the bottom, and each level of switches spread above them.
fn layers(tree: &FatTree, hosts: u32) -> Vec<Position> {
    let counts: Vec<u32> =
        [hosts].into_iter().chain(tree.levels.iter().map(|level| level.count)).collect();
    let width = f64::from(counts.iter().copied().max().unwrap_or(hosts));
    let rise = (width / 8.0).max(2.0);
    let layer = |(level, count): (u32, u32)| {
        (0..count).map(move |index| {
            [(f64::from(index) + 0.5) * width / f64::from(count), -rise * f64::from(level)]
        })
    };
    (0..).zip(counts).flat_map(layer).collect()
}

/// The routers on a circle with gaps between chassis and groups, and their hosts around it.
fn circle(dragonfly: &Dragonfly) -> Vec<Position> {
    let &Dragonfly { groups, chassis, routers, hosts_per_router, .. } = dragonfly;
    let switches = groups * chassis * routers;
    let slot = |switch: u32| {
        f64::from(switch)
            + 0.5 * f64::from(switch / routers)
            + f64::from(switch / routers / chassis)
    };
    let width = f64::from(hosts_per_router);
    let (outer, step) = ((slot(switches) * width / TAU).max(3.0), TAU / slot(switches));
    let hosts = (0..switches * hosts_per_router).map(|host| {
        let aside = (f64::from(host % hosts_per_router) + 0.5) / width - 0.5;
        polar(outer, (slot(host / hosts_per_router) + aside) * step)
    });
    let inner = outer - (outer / 8.0).max(1.3);
    hosts.chain((0..switches).map(|switch| polar(inner, slot(switch) * step))).collect()
}
