use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::{EVERYTHING, cluster, hosts, parse, seeded, try_zone};

#[test]
fn a_mistake_is_shown_with_its_line_and_its_words() {
    for (right, wrong, line, words) in [
        ("version=\"4.1\"", "version=\"5\"", 3, "from 3 to 4.1"),
        ("\"Dijkstra\"", "\"Dijsktra\"", 9, "did you mean \"Dijkstra\""),
        ("pstate=\"1.0\"", "pstate=\"2\"", 10, "from 0 to 1"),
        ("core=\"4\"", "core=\"0\"", 10, "core=\"0\""),
        ("core=\"4\"", "core=4", 10, "straight quotes"),
        ("R&amp;D", "&secret;", 11, "unknown entity"),
        (":big:", ":small:", 12, "no disk \"small\""),
        ("</host>", "</hots>", 13, "expected </host>"),
        (
            "<host id=\"file server\" speed=\"1Gf\">",
            "<host id=\"x\">",
            14,
            "lacks the attribute \"speed\"",
        ),
        ("<router id=\"door\"/>", "<ruoter id=\"door\"/>", 20, "did you mean \"router\""),
        ("<router id=\"door\"/>", "<router id=\"lab\"/>", 20, "\"lab\" is declared twice"),
        ("<router id=\"door\"/>", "<include file=\"more.xml\"/>", 20, "withdrawn"),
        ("latency=\"10us\"", "latence=\"10us\"", 21, "did you mean \"latency\""),
        ("\"10Gbps\"", "\"10Gb/s\"", 22, "\"10Gb/s\""),
        ("<link id=\"rack\"", "<link id=\"desk_UP\"", 22, "declared twice"),
        (" direction=\"UP\"", "", 23, "needs a direction"),
        ("<link_ctn id=\"rack\"", "<link_ctn id=\"racks\"", 24, "did you mean \"rack\""),
        ("src=\"file server\" dst=\"door\"", "src=\"door\" dst=\"zoé\"", 24, "already declared"),
        ("\"Cluster\"", "\"Full\"", 33, "routing is Cluster"),
        ("bb_bw=\"2Gbps\"", "bb_lat=\"1us\"", 52, "without a bb_bw"),
        ("\"0-5\"", "\"0-4\"", 53, "6 hosts, but the radical only 5"),
        ("2;2,2;1,2;1,2", "2;2,2;1,2", 56, "such as"),
        ("2,3;2,2;2,1;1", "3,3;1,2;2,1;1", 58, "no more groups"),
        ("gw_dst=\"hatch\"", "gw_dst=\"box\"", 60, "a host or router in \"room\""),
    ] {
        let error = parse(&EVERYTHING.replacen(right, wrong, 1)).unwrap_err();
        assert!(
            error.line() == Some(line) && error.to_string().contains(words),
            "{wrong}: {error}"
        );
    }
}

#[test]
fn sizes_past_the_limits_are_refused_at_once() {
    let shaped = |topology, shape| {
        cluster("0-3", &format!("topology='{topology}' topo_parameters='{shape}'"))
    };
    let nested: String = (0..100_000).map(|n| format!("<zone id='{n}' routing='Full'>")).collect();
    for contents in [
        cluster("0-99999999999", ""),
        cluster("1-16777216", "") + &hosts("more"),
        shaped("TORUS", "65536,65536,65536"),
        shaped("FAT_TREE", "2;2,2;4000000000,4000000000;4000000000,1"),
        shaped("DRAGONFLY", "1,1;1,1;16000000,1;1"),
        nested,
    ] {
        assert!(try_zone("Full", &contents).unwrap_err().cause().contains("than the limit of"));
    }
}

#[test]
fn entities_of_the_doctype_are_never_expanded() {
    let declared = EVERYTHING.replace("simgrid.dtd\">", "simgrid.dtd\" [<!ENTITY fast \"9Gf\">]>");
    assert!(parse(&declared).is_ok());
    let error = parse(&declared.replace("1Gf", "&fast;")).unwrap_err();
    assert!(error.cause().contains("unknown entity"), "{error}");
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let ends = (0..EVERYTHING.trim_end().len()).step_by(7);
    assert!(ends.filter_map(|end| EVERYTHING.get(..end)).all(|text| parse(text).is_err()));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_damaged_file_gives_a_platform_or_a_located_error(
        edits in vec((any::<Index>(), any::<Index>(), select(&[
            None, None, None, Some(""), Some("0"), Some("-1"), Some("1e400"), Some("4294967296"),
            Some("é<"), Some("5-1"), Some("1;1;1;1"), Some("None"),
        ][..])), 1..3),
    ) {
        // The odd pieces are the attributes' values.
        let mut pieces: Vec<&str> = EVERYTHING.split('"').collect();
        let value = |index: Index, count: usize| index.index(count / 2) * 2 + 1;
        for (victim, donor, text) in edits {
            let count = pieces.len();
            pieces[value(victim, count)] = text.unwrap_or(pieces[value(donor, count)]);
        }
        match parse(&pieces.join("\"")) {
            Err(error) => prop_assert!(error.line().is_some(), "{}", error),
            Ok(platform) => {
                prop_assert!(platform.survey().most_links.is_some());
                prop_assert!(platform.changes().take(20).map(|change| change.date).is_sorted());
                prop_assert!(!platform.diagram().unwrap().to_svg(|_| None).contains("NaN"));
            }
        }
    }
}
