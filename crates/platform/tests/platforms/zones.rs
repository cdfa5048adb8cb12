use smpi_platform::{DiskId, HostId, Mount};

use crate::{EVERYTHING, find_route, hosts, links, parse, route, through, zone};

#[test]
fn each_kind_of_zone_routes_by_its_own_rule() {
    let platform = parse(EVERYTHING).unwrap();
    for (from, to, links) in [
        ("file server", "zoé", "rack desk_DOWN"),
        ("zoé", "file server", "rack"),
        ("zoé", "zoé", "__loopback__"),
        ("l1", "l2", "link_l1_UP spine link_l2_DOWN"),
        ("front", "front", "patch spine"),
        ("home", "away", "link_home_UP link_away_DOWN"),
        ("laptop", "phone", "air air"),
        ("laptop", "zoé", "air wan desk_DOWN"),
        ("r1", "t0", "ring_link_from_0_to_1_DOWN flat_backbone"),
        ("t0", "r1", "none"),
        ("home", "zoé", "none"),
    ] {
        assert_eq!(route(&platform, from, to), links, "from {from} to {to}");
    }
    assert_eq!(find_route(&platform, "home", "away").unwrap().extra_latency, 8e-3);
}

#[test]
fn a_chain_of_zones_crosses_each_from_gateway_to_gateway() {
    assert_eq!(
        route(&parse(EVERYTHING).unwrap(), "zoé", "f9.org"),
        "desk_UP wan spine patch wan flat_backbone flat_link_9_DOWN flat_link_9_limiter"
    );
}

#[test]
fn full_zones_chain_nothing_and_honour_one_way_routes() {
    let platform = zone(
        "full",
        &(hosts("a b c")
            + &links("x y z")
            + &through("route", "src='a' dst='b'", "x y")
            + &through("route", "src='b' dst='c' symmetrical='no'", "z")
            + &through("route", "src='c' dst='c'", "y")),
    );
    let pairs = [("b", "a"), ("b", "c"), ("c", "b"), ("a", "c"), ("c", "c"), ("a", "a")];
    let routes = pairs.map(|(from, to)| route(&platform, from, to));
    assert_eq!(routes, ["y x", "z", "none", "none", "y", "__loopback__"]);
}

#[test]
fn the_bypass_between_the_innermost_zones_wins() {
    let side = |s: &str| {
        let host = hosts(s);
        format!("<AS id='{s}1' routing='Full'><AS id='{s}0' routing='None'>{host}</AS></AS>")
    };
    let mut contents = side("a") + &side("b") + &links("plain a1b1 a1b0 a0b1 a0b0");
    contents += &through("zoneRoute", "src='a1' dst='b1' gw_src='a' gw_dst='b'", "plain");
    for link in ["a1b1", "a1b0", "a0b1", "a0b0"] {
        let ends = format!("src='{}' dst='{}' gw_src='a' gw_dst='b'", &link[..2], &link[2..]);
        contents += &through("bypassZoneRoute", &ends, link);
        let platform = zone("Full", &contents);
        assert_eq!([route(&platform, "a", "b"), route(&platform, "b", "a")], [link, "plain"]);
    }
}

#[test]
fn vivaldi_joins_child_zones_through_their_routers() {
    let site = |name: &str, place: &str| {
        format!(
            "<zone id='Z{name}' routing='Full'>{}{}<router id='router_Z{name}' coordinates='{place}'/>{}</zone>",
            hosts(name),
            links(name),
            through("route", &format!("src='{name}' dst='router_Z{name}'"), name)
        )
    };
    let platform = zone("Vivaldi", &(site("a", "0 0 0") + &site("b", "6 8 -1")));
    assert_eq!(route(&platform, "a", "b"), "a b");
    assert_eq!(find_route(&platform, "a", "b").unwrap().extra_latency, 11e-3);
}

#[test]
fn hosts_keep_their_figures_properties_and_disks() {
    let platform = parse(EVERYTHING).unwrap();
    let host = platform.host(HostId(0));
    assert_eq!((&host.speeds[..], host.speed(), host.cores), (&[2e9, 1e9][..], 1e9, 4));
    assert_eq!(host.properties.get("owner"), Some("R&D"));
    assert_eq!(host.mounts, [Mount { path: "/shared".into(), disk: DiskId(0) }]);
    assert_eq!(platform.host(HostId(1)).mounts[0].path, "/data");
    let disk = platform.disk(DiskId(0));
    assert_eq!((disk.host, disk.write_bandwidth, disk.capacity), (HostId(1), 80e6, 2e12));
    let [entry] = platform.config() else { panic!("the first of two equal keys wins") };
    assert_eq!((&*entry.value, entry.error("").line()), ("0", Some(5)));
}

#[test]
fn version_3_is_read_with_a_notice() {
    let text = "<platform version='3'><AS id='z' routing='Full'>\
                <host id='a' power='1e9' availability='1.0' state='ON'/></AS></platform>";
    let platform = parse(text).unwrap();
    assert_eq!((platform.host(HostId(0)).speed(), platform.warnings().len()), (1e9, 1));
    assert!(parse(&text.replace("ON", "OFF")).unwrap_err().cause().contains("withdrawn"));
}
