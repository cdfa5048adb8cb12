use smpi_platform::diagram::NodeKind;
use smpi_platform::{Design, LinkId};

use crate::{EVERYTHING, hosts, links, parse, through, zone};

#[test]
fn every_link_in_use_has_a_place_and_nodes_stand_apart() {
    let platform = parse(EVERYTHING).unwrap();
    let diagram = platform.diagram().unwrap();
    let in_nodes = diagram.nodes.iter().flat_map(|node| &node.links);
    let mut placed: Vec<_> =
        diagram.edges.iter().flat_map(|edge| &edge.links).chain(in_nodes).collect();
    placed.sort_unstable();
    assert!(placed.into_iter().copied().eq((1..platform.link_count() as u32).map(LinkId)));
    for (index, node) in diagram.nodes.iter().enumerate() {
        let [x, y] = node.position;
        let mut others = diagram.nodes[..index].iter().map(|other| other.position);
        assert!(others.all(|[a, b]| (x - a).hypot(y - b) > 0.5), "{}", node.name);
    }
}

#[test]
fn routes_between_all_pairs_reveal_their_switch_and_its_backbone() {
    let mut contents = hosts("a b c d") + &links("a b c d core");
    for (from, to) in [("a", "b"), ("c", "d"), ("a", "c"), ("a", "d"), ("b", "c"), ("b", "d")] {
        contents +=
            &through("route", &format!("src='{from}' dst='{to}'"), &format!("{from} core {to}"));
    }
    let platform = zone("Full", &contents);
    let diagram = platform.diagram().unwrap();
    let [.., switch] = &diagram.nodes[..] else { panic!("there are nodes") };
    assert_eq!((&switch.kind, &switch.links[..]), (&NodeKind::Junction, &[LinkId(5)][..]));
    assert!(diagram.edges.iter().map(|edge| edge.ends).eq((0..4).map(|host| [host, 4])));
}

#[test]
fn a_huge_cluster_is_one_node() {
    let platform = Design::named("dragonfly").unwrap().build(1 << 20).unwrap();
    let diagram = platform.diagram().unwrap();
    let folded = NodeKind::Folded { hosts: 0..1 << 20, links: 1..platform.link_count() as u32 };
    assert!(diagram.nodes.iter().map(|node| &node.kind).eq([&folded]));
}

#[test]
fn names_stay_text() {
    let platform = zone("Full", &hosts("&lt;script&gt;&quot;\\"));
    let diagram = platform.diagram().unwrap();
    assert!(!diagram.to_svg(|_| None).contains("<script"));
    assert!(diagram.to_dot(|_| None).contains(r#"label="<script>\"\\"]"#));
}
