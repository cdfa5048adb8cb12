//! Hostfiles, and files as people save them.

use std::fs;

use smpi_input::{InputError, Source};
use smpi_platform::{HostId, Hostfile, Platform};

use crate::{EVERYTHING, parse};

fn slots(text: &str) -> Result<Vec<u32>, InputError> {
    let slots = Hostfile::parse(Source::new("hosts", text))?.slots(&parse(EVERYTHING).unwrap())?;
    Ok(slots.iter().map(|host| host.0).collect())
}

#[test]
fn every_form_of_line_gives_its_slots() {
    let text = "zoé\n\n  file server : 2 # twice\nl1:0\nl2 slots=2 max_slots=8\n# none\nzoé\t\n";
    assert_eq!(slots(text).unwrap(), [0, 1, 1, 3, 3, 0]);
}

#[test]
fn bad_hostfiles_are_refused_at_their_line() {
    for (text, line, words) in [
        ("l1\nfornt", Some(2), "did you mean \"front\""),
        ("door", Some(1), "no host \"door\""),
        ("l1:two", Some(1), "\"two\""),
        ("l1 slots=-1", Some(1), "\"-1\""),
        ("\nl1:99999999999", Some(2), "limit"),
        ("l1:0\n# nothing", None, "empty"),
    ] {
        let error = slots(text).unwrap_err();
        assert!(error.line() == line && error.to_string().contains(words), "{text}: {error}");
    }
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let ways: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.trim_end().into(),
    ];
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, EVERYTHING).unwrap();
    let clean = format!("{:?}", Platform::load(&file, &[]).unwrap());
    for save in ways {
        fs::write(&file, save(EVERYTHING)).unwrap();
        let platform = Platform::load(&file, &[]).unwrap();
        assert_eq!(format!("{platform:?}"), clean);
        fs::write(&file, save("zoé:2\nfile server\n")).unwrap();
        let slots = Hostfile::read(&file).unwrap().slots(&platform).unwrap();
        assert_eq!(slots, [0, 0, 1].map(HostId));
    }
}
