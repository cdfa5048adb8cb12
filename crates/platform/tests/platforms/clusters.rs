use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::vec;
use proptest::prelude::*;
use smpi_platform::{BUILT_IN, Design, HostId, LinkId, Platform};

use crate::{cluster, find_route, hosts, route, seeded, try_zone, zone};

fn shaped(topology: &str, parameters: &str, extras: &str) -> Platform {
    let attributes = format!("topology='{topology}' topo_parameters='{parameters}' {extras}");
    zone("Full", &cluster("0-9999", &attributes))
}

fn listed(figures: impl IntoIterator<Item = u32>) -> String {
    figures.into_iter().map(|figure| figure.to_string()).collect::<Vec<_>>().join(",")
}

/// Each route leaves its source, follows cables end to end and reaches its target.
fn assert_routes_are_walks(platform: &Platform) {
    let diagram = platform.diagram().unwrap();
    let ends: BTreeMap<LinkId, [usize; 2]> = (diagram.edges.iter())
        .flat_map(|edge| edge.links.iter().map(|&link| (link, edge.ends)))
        .collect();
    let count = platform.host_count();
    for (from, to) in (0..count * count).step_by(count / 3 + 1).map(|n| (n / count, n % count)) {
        let route = find_route(platform, &format!("n{from}"), &format!("n{to}")).unwrap();
        let reached = route.links.iter().fold(from, |here, link| match ends.get(link) {
            Some(&[a, b]) if here == a || here == b => a + b - here,
            None if diagram.nodes[here].links.contains(link) => here,
            _ => panic!("from {from} to {to}, {} is not at {here}", platform.link_name(*link)),
        });
        assert_eq!(reached, to);
    }
}

#[test]
fn a_flat_cluster_crosses_each_link_once() {
    let platform = zone("Full", &cluster("3,7", "bb_bw='1GBps' limiter_link='1GBps'"));
    assert_eq!(
        route(&platform, "n3", "n7"),
        "c_link_3_limiter c_link_3_UP c_backbone c_link_7_DOWN c_link_7_limiter"
    );
    assert_eq!(
        route(&platform, "n3", "n3"),
        "c_link_3_limiter c_link_3_UP c_backbone c_link_3_DOWN"
    );
    let shared = zone("Full", &cluster("0-1", "sharing_policy='SHARED'"));
    assert_eq!(route(&shared, "n1", "n1"), "c_link_1");
    let looped = zone("Full", &cluster("4-5", "loopback_bw='1GBps'"));
    assert_eq!(route(&looped, "n5", "n5"), "c_link_5_loopback");
}

#[test]
fn half_way_round_a_ring_goes_forward_except_to_zero() {
    let ring = shaped("TORUS", "4", "");
    assert_eq!(route(&ring, "n3", "n1"), "c_link_from_3_to_0_UP c_link_from_0_to_1_UP");
    assert_eq!(route(&ring, "n2", "n0"), "c_link_from_1_to_2_DOWN c_link_from_0_to_1_DOWN");
    assert_eq!(route(&ring, "n2", "n2"), "__loopback__");
}

#[test]
fn the_destination_picks_the_way_up_a_fat_tree() {
    let tree = shaped("FAT_TREE", "2;2,2;1,2;1,2", "");
    assert_eq!(
        route(&tree, "n0", "n3"),
        "link_from_0_7_0_UP link_from_7_4_7_UP link_from_6_4_10_DOWN link_from_3_6_3_DOWN"
    );
    assert_eq!(route(&tree, "n1", "n1"), "link_from_1_7_1_UP link_from_1_7_1_DOWN");
}

#[test]
fn a_dragonfly_goes_green_black_blue_green_black() {
    let dragonfly = shaped("DRAGONFLY", "2,4;2,3;2,2;1", "");
    let links = find_route(&dragonfly, "n2", "n7").unwrap().links;
    let widths: Vec<f64> = links.iter().map(|&link| dragonfly.link(link).bandwidth / 1e9).collect();
    assert_eq!(widths, [1.0, 2.0, 3.0, 4.0, 2.0, 3.0, 1.0]);
    assert_eq!(
        dragonfly.link_name(links[3]),
        "blue_link_between_group_0_and_1_routers_1_and_4_16_UP"
    );
}

#[test]
fn default_slots_follow_the_bytes_of_names() {
    let platform = zone("Full", &cluster("10,0-2", ""));
    let names: Vec<_> = platform.default_slots().iter().map(|&id| platform.host_name(id)).collect();
    assert_eq!(names, ["n0", "n1", "n10", "n2"]);
    assert_eq!(
        ["n10", "n01", "n3"].map(|name| platform.find_host(name)),
        [Some(HostId(0)), None, None]
    );
}

#[test]
fn a_typographic_minus_ends_a_number_with_a_warning() {
    let platform = zone("Full", &cluster("0−255", ""));
    assert_eq!(platform.host_count(), 1);
    assert!(platform.warnings()[0].cause().contains("U+2212"));
}

#[test]
fn built_in_platforms_have_room_but_not_twice_as_much() {
    for design in BUILT_IN.map(|name| Design::named(name).unwrap()) {
        for wanted in (1..70).chain([1000, 1025, 65_537]) {
            let hosts = design.build(wanted).unwrap().host_count();
            assert!((wanted..2 * wanted).contains(&hosts), "{hosts} for {wanted}: {design:?}");
        }
        assert_eq!(design.build(1 << 20).unwrap().host_count(), 1 << 20);
    }
}

#[test]
fn a_built_in_platform_takes_the_names_it_is_given() {
    let platform = Design::default().build_named(&["host1", "alice"]).unwrap();
    assert_eq!(["host1", "alice"].map(|name| platform.find_host(name).unwrap().0), [0, 1]);
    assert_eq!(platform.host_name(HostId(1)), "alice");
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn torus_routes_are_shortest_walks(sizes in vec(1..6u32, 1..4), from in 0..999u32, to in 0..999u32) {
        let platform = shaped("TORUS", &listed(sizes.clone()), "limiter_link='1GBps'");
        assert_routes_are_walks(&platform);
        let count = platform.host_count() as u32;
        let (mut from, mut to, mut hops) = (from % count, to % count, 0);
        let links = find_route(&platform, &format!("n{from}"), &format!("n{to}")).unwrap().links;
        for size in sizes {
            let apart = (from % size).abs_diff(to % size);
            (from, to, hops) = (from / size, to / size, hops + apart.min(size - apart));
        }
        prop_assert_eq!(links.len() as u32, 2 * hops + 1);
    }

    #[test]
    fn fat_tree_routes_are_walks(levels in vec([1..4u32, 1..4u32, 1..4u32], 1..4)) {
        let lists = [0, 1, 2].map(|figure| listed(levels.iter().map(|level| level[figure])));
        let parameters = format!("{};{}", levels.len(), lists.join(";"));
        assert_routes_are_walks(&shaped("FAT_TREE", &parameters, "limiter_link='1GBps'"));
    }

    /// With a second chassis, SimGrid's routes are not all physical paths.
    #[test]
    fn dragonfly_routes_are_walks(groups in 1..5u32, spare in 0..3u32, hosts in 1..3u32) {
        let parameters = format!("{groups},1;1,1;{},1;{hosts}", groups + spare);
        assert_routes_are_walks(&shaped("DRAGONFLY", &parameters, "limiter_link='1GBps'"));
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn names_clash_exactly_when_two_are_spelled_alike(
        series in vec((0..4usize, 0..3usize, 0..25u32, 0..8u32), 2..4),
        lone in 0..130u32,
    ) {
        let mut names = vec![format!("n{lone}")];
        let mut contents = hosts(&names[0]);
        for (prefix, suffix, first, more) in series {
            let (prefix, suffix) = (["n", "n1", "n2", "n1x"][prefix], ["", "1", "x1"][suffix]);
            names.extend((first..=first + more).map(|number| format!("{prefix}{number}{suffix}")));
            contents += &format!(
                "<cabinet id='c' prefix='{prefix}' suffix='{suffix}' radical='{first}-{}' \
                 speed='1' bw='1' lat='0'/>",
                first + more
            );
        }
        let loaded = try_zone("Cluster", &contents);
        prop_assert_eq!(loaded.is_ok(), names.iter().collect::<BTreeSet<_>>().len() == names.len());
        for (id, name) in (0..).zip(&names) {
            prop_assert!(loaded.iter().all(|platform| platform.find_host(name) == Some(HostId(id))));
        }
    }
}
