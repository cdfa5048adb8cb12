//! `--perfetto`: what the packets of a trace say.

use std::collections::HashMap;
use std::fs;

use smpi_tests::Sandbox;

const SMPIRUN: &str =
    "smpirun -platform \"$REPO\"/tests/programs/traced.xml --cfg=network/model:CM02";

/// The fields of a protocol buffer, as numbers or as bytes.
struct Message<'a>(Vec<(u64, Result<u64, &'a [u8]>)>);

impl<'a> Message<'a> {
    fn parse(mut bytes: &'a [u8]) -> Self {
        fn varint(bytes: &mut &[u8]) -> u64 {
            let length = 1 + bytes.iter().position(|byte| byte & 0x80 == 0).unwrap();
            let digits = bytes.split_off(..length).unwrap().iter().rev();
            digits.fold(0, |value, digit| value << 7 | u64::from(digit & 0x7f))
        }
        let mut fields = Vec::new();
        while !bytes.is_empty() {
            let key = varint(&mut bytes);
            let value = match key & 7 {
                0 => Ok(varint(&mut bytes)),
                1 => Ok(u64::from_le_bytes(bytes.split_off(..8).unwrap().try_into().unwrap())),
                2 => {
                    let length = varint(&mut bytes) as usize;
                    Err(bytes.split_off(..length).unwrap())
                }
                other => panic!("wire type {other}"),
            };
            fields.push((key >> 3, value));
        }
        Message(fields)
    }

    fn number(&self, field: u64) -> Option<u64> {
        self.0.iter().find(|it| it.0 == field)?.1.ok()
    }

    fn text(&self, field: u64) -> &'a str {
        str::from_utf8(self.0.iter().find(|it| it.0 == field).unwrap().1.unwrap_err()).unwrap()
    }

    fn all(&self, field: u64) -> Vec<Message<'a>> {
        self.0.iter().filter(|it| it.0 == field).map(|it| Self::parse(it.1.unwrap_err())).collect()
    }
}

/// The events of each track, a line each, dated in microseconds.
fn read_tracks(sandbox: &Sandbox) -> HashMap<String, Vec<String>> {
    let bytes = fs::read(sandbox.path("t")).unwrap();
    let (mut names, mut interned) = (HashMap::new(), HashMap::new());
    let mut tracks = HashMap::<String, Vec<String>>::new();
    for packet in Message::parse(&bytes).all(1) {
        for track in packet.all(60) {
            assert!(track.number(5).is_none_or(|parent| names.contains_key(&parent)));
            assert!(names.insert(track.number(1).unwrap(), track.text(2)).is_none());
        }
        for (data, table) in packet.all(12).iter().flat_map(|it| [(it, 2), (it, 3), (it, 4)]) {
            for entry in data.all(table) {
                let line = entry.number(4).map_or(String::new(), |line| format!(":{line}"));
                let text = entry.text(2).rsplit('/').next().unwrap();
                interned.insert((table, entry.number(1).unwrap()), format!("{text}{line}"));
            }
        }
        for event in packet.all(11) {
            let mut words = vec![(packet.number(8).unwrap() / 1000).to_string()];
            words.extend((event.number(9) == Some(2)).then(|| "end".to_owned()));
            words.extend(event.number(10).map(|name| interned[&(2, name)].clone()));
            words.extend(event.all(4).iter().map(|note| {
                let integer = note.number(4).map(|value| value as i64 as f64);
                let value = integer.or(note.number(5).map(f64::from_bits)).unwrap();
                format!("{}={value}", interned[&(3, note.number(1).unwrap())])
            }));
            words.extend(event.number(34).map(|line| interned[&(4, line)].clone()));
            words.extend(event.number(44).map(|load| format!("{}%", f64::from_bits(load))));
            words.extend(event.number(47).map(|flow| format!("starts {flow}")));
            words.extend(event.number(48).map(|flow| format!("ends {flow}")));
            let track = names[&event.number(11).unwrap()];
            tracks.entry(track.to_owned()).or_default().push(words.join(" "));
        }
    }
    tracks
}

#[test]
fn ranks_have_slices_and_flows_and_links_have_loads() {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/traced.c");
    sandbox.run(&format!("{SMPIRUN} --perfetto t ./traced simple")).succeeds();
    let tracks = read_tracks(&sandbox);
    let first_phase = [
        "0 first \"phase\"",
        "0 sleeping seconds=0.001",
        "1000 end",
        "1000 MPI_Send count=249996 traced.c:20",
        "1000 sent to=1 tag=7 bytes=999984 starts 1",
        "1000 end",
        "2000 end",
        "2000 end",
    ];
    assert_eq!(tracks["rank 0 on ant"][2..10], first_phase);
    assert_eq!(tracks["rank 1 on bee"][4], "2000 received from=0 tag=7 bytes=999984 ends 1");
    assert!(tracks["rank 1 on bee"].contains(&"2000 computing flops=2000000".to_owned()));
    assert_eq!(tracks["wire_UP"], ["1000 100%", "2001 0%", "4000 100%", "4100 0%"]);
    assert_eq!(tracks["wire_DOWN"], ["2000 100%", "2001 0%"]);
}

#[test]
fn every_slice_and_flow_ends_however_the_run_does() {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/traced.c");
    for (kind, cancelled, lost) in [("awkward", 1, 1), ("deadlock", 0, 2)] {
        sandbox.run(&format!(
            "{SMPIRUN} --perfetto t --cfg=tracing/smpi/internals:yes ./traced {kind}"
        ));
        let ranks = read_tracks(&sandbox).into_iter().filter(|(name, _)| name.starts_with("rank"));
        let events: Vec<_> = ranks.flat_map(|(_, events)| events).collect();
        let flows = |side: &str| {
            let mut flows: Vec<_> =
                events.iter().filter_map(|it| Some(it.split_once(side)?.1)).collect();
            flows.sort_unstable();
            flows
        };
        assert_eq!(flows(" starts "), flows(" ends "));
        let count = |text: &str| events.iter().filter(|event| event.contains(text)).count();
        assert_eq!((count("cancelled"), count("never received")), (cancelled, lost));
        let ends = events.iter().filter(|event| event.ends_with(" end")).count();
        assert_eq!(events.len(), 2 * ends);
    }
}

#[test]
fn a_replay_gives_the_same_bytes_each_time() {
    let sandbox = Sandbox::new();
    sandbox.write("trace", "0 sleep 0.001\n0 send 1 7 999984\n1 recv 0 7 999984");
    let replay = format!("{SMPIRUN} -replay trace --perfetto");
    sandbox.run(&format!("{replay} t && {replay} u && cmp t u")).succeeds();
    let events = [
        "0 recv count=999984",
        "2000 received from=0 tag=7 bytes=999984 ends 1",
        "2000 end",
        "2000 end",
    ];
    assert_eq!(read_tracks(&sandbox)["rank 1 on bee"], events);
}
