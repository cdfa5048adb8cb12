use std::fs;

use smpi_platform::{HostId, LinkId, Platform, Target};

use crate::{hosts, try_zone, zone};

fn with_profile(text: &str) -> String {
    format!(
        "<trace id='t' periodicity='-1'>{text}</trace>\
         <trace_connect trace='t' element='a' kind='SPEED'/>{}",
        hosts("a")
    )
}

fn first_changes(text: &str, count: usize) -> Vec<(f64, f64)> {
    let changes = zone("Full", &with_profile(text)).changes();
    changes.take(count).map(|change| (change.date, change.value)).collect()
}

#[test]
fn lists_end_or_repeat() {
    assert_eq!(first_changes("# note\n1 0.5\n\n3 2", 3), [(1.0, 0.5), (3.0, 2.0)]);
    assert_eq!(first_changes("1 0.5\nPERIODICITY 10\n3 2", 4)[2..], [(11.0, 0.5), (13.0, 2.0)]);
    assert_eq!(first_changes("LOOPAFTER 2\n1 0.5\n3 2", 4)[2..], [(6.0, 0.5), (8.0, 2.0)]);
}

#[test]
fn laws_draw_from_the_standard_mersenne_twister() {
    let outputs: [u32; 4] = [3_499_211_612, 581_869_302, 3_890_346_734, 3_586_334_585];
    let u = outputs.map(|bits| f64::from(bits) / f64::from(u32::MAX));
    let first = (1.0 + 2.0 * u[0], -u[1].ln() / 4.0);
    let second = (first.0 + (1.0 + 2.0 * u[2]), -u[3].ln() / 4.0);
    assert_eq!(first_changes("STOCHASTIC LOOP\nUNIF 1 3 EXP 4", 2), [first, second]);
    let normal = 10.0 + 2.0 * (-2.0 * u[0].ln()).sqrt() * (std::f64::consts::TAU * u[1]).cos();
    assert_eq!(first_changes("STOCHASTIC\nDET 2 NORM 10 2", 2), [(2.0, normal)]);
}

#[test]
fn files_beside_the_platform_merge_by_date_and_drive_both_ways_of_a_link() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("state"), "2 -1\r\n").unwrap();
    fs::write(folder.path().join("rate"), "\u{FEFF}1 5e6").unwrap();
    let text = "<platform version='4'><zone id='z' routing='Full'>\
        <host id='a' speed='1' state_file='state'/>\
        <link id='l' bandwidth='1' sharing_policy='SPLITDUPLEX' bandwidth_file='rate'/>\
        </zone></platform>";
    fs::write(folder.path().join("p.xml"), text).unwrap();
    let changes = Platform::load(folder.path().join("p.xml"), &[]).unwrap().changes();
    assert_eq!(
        changes.map(|change| (change.date, change.target, change.value)).collect::<Vec<_>>(),
        [
            (1.0, Target::LinkBandwidth(LinkId(1)), 5e6),
            (1.0, Target::LinkBandwidth(LinkId(2)), 5e6),
            (2.0, Target::HostState(HostId(0)), 0.0),
        ]
    );
}

#[test]
fn bad_profiles_are_refused_at_their_line() {
    for (text, line, cause) in [
        ("2 1\n1 1", 3, "is before 2"),
        ("\n\n1s 1", 4, "\"1s\""),
        ("5 1\nPERIODICITY 2", 3, "shorter than the last date"),
        ("0 1\nLOOPAFTER 0", 3, "without letting time pass"),
        ("STOCHASTIC LOOP\nNORM -5 1 DET 1", 2, "without letting time pass"),
        ("STOCHASTIC\nPOISSON 1 DET 1", 3, "two laws"),
        ("PERIODICITY 1\nLOOPAFTER 1", 3, "both"),
        ("1 -1", 2, "negative"),
    ] {
        let error = try_zone("Full", &with_profile(text)).unwrap_err();
        assert!(error.line() == Some(line) && error.cause().contains(cause), "{text}: {error}");
    }
}
