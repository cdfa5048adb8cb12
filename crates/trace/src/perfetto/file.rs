//! The packets of a Perfetto trace: tracks, and the events on them.

use std::io;
use std::path::Path;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smpi_input::InputError;

use super::wire::Message;
use crate::lines::SourceLine;
use crate::sink::Sink;

/// The numbers of fields and values in `perfetto_trace.proto`, by message.
mod trace {
    pub(super) const PACKET: u64 = 1;
}
mod packet {
    pub(super) const TIMESTAMP: u64 = 8;
    pub(super) const SEQUENCE_ID: u64 = 10;
    pub(super) const TRACK_EVENT: u64 = 11;
    pub(super) const INTERNED_DATA: u64 = 12;
    pub(super) const SEQUENCE_FLAGS: u64 = 13;
    pub(super) const TRACK_DESCRIPTOR: u64 = 60;
    pub(super) const STATE_CLEARED: u64 = 1;
    pub(super) const NEEDS_STATE: u64 = 2;
}
mod track {
    pub(super) const UUID: u64 = 1;
    pub(super) const NAME: u64 = 2;
    pub(super) const PARENT: u64 = 5;
    pub(super) const COUNTER: u64 = 8;
    pub(super) const CHILD_ORDERING: u64 = 11;
    pub(super) const SIBLING_ORDER: u64 = 12;
    pub(super) const EXPLICIT: u64 = 3;
}
mod counter {
    pub(super) const UNIT_NAME: u64 = 6;
    pub(super) const SHARED_AXIS: u64 = 7;
}
mod event {
    pub(super) const ANNOTATION: u64 = 4;
    pub(super) const TYPE: u64 = 9;
    pub(super) const NAME: u64 = 10;
    pub(super) const TRACK: u64 = 11;
    pub(super) const SOURCE_LOCATION: u64 = 34;
    pub(super) const COUNTER_VALUE: u64 = 44;
    pub(super) const FLOW: u64 = 47;
    pub(super) const TERMINATING_FLOW: u64 = 48;
    pub(super) const SLICE_BEGIN: u64 = 1;
    pub(super) const SLICE_END: u64 = 2;
    pub(super) const COUNTER: u64 = 4;
}
mod annotation {
    pub(super) const NAME: u64 = 1;
    pub(super) const INTEGER: u64 = 4;
    pub(super) const DOUBLE: u64 = 5;
}
mod interned {
    pub(super) const EVENT_NAMES: u64 = 2;
    pub(super) const ANNOTATION_NAMES: u64 = 3;
    pub(super) const SOURCE_LOCATIONS: u64 = 4;
    pub(super) const ID: u64 = 1;
    pub(super) const TEXT: u64 = 2;
    pub(super) const LINE: u64 = 4;
}

pub(super) type Track = u64;

pub(super) enum Holds {
    Tracks,
    Slices,
    Percentages,
}

#[derive(Clone, Copy)]
pub(super) enum Detail {
    Integer(&'static str, i64),
    Real(&'static str, f64),
}

pub(super) enum Flow {
    Starts(u64),
    Ends(u64),
}

pub(super) struct File {
    sink: Sink,
    packet: Message,
    nanoseconds: u64,
    /// Each text is written once, and then named by its number.
    event_names: FxHashMap<Box<str>, u64>,
    detail_names: FxHashMap<&'static str, u64>,
    locations: FxHashMap<usize, u64>,
}

impl File {
    pub(super) fn create(path: &Path) -> Result<File, InputError> {
        let mut file = File {
            sink: Sink::create(path)?,
            packet: Message::default(),
            nanoseconds: 0,
            event_names: FxHashMap::default(),
            detail_names: FxHashMap::default(),
            locations: FxHashMap::default(),
        };
        file.write(packet::STATE_CLEARED, |_| {});
        Ok(file)
    }

    /// Dates the events that follow. The format's dates end after 292 years.
    pub(super) fn move_to(&mut self, date: f64) {
        self.nanoseconds = (date * 1e9).round() as i64 as u64;
    }

    fn write(&mut self, flags: u64, fill: impl FnOnce(&mut Message)) {
        self.packet.0.clear();
        self.packet.nested(trace::PACKET, |packet| {
            packet.integer(packet::SEQUENCE_ID, 1);
            packet.integer(packet::SEQUENCE_FLAGS, flags);
            fill(packet);
        });
        self.sink.write(&self.packet.0);
    }

    /// Tracks with one parent are shown by rising `order`.
    pub(super) fn declare(
        &mut self,
        id: Track,
        parent: Option<(Track, u64)>,
        name: &str,
        holds: Holds,
    ) {
        let describe = |track: &mut Message| {
            track.integer(track::UUID, id);
            track.text(track::NAME, name);
            if let Some((parent, order)) = parent {
                track.integer(track::PARENT, parent);
                track.integer(track::SIBLING_ORDER, order);
            }
            match holds {
                Holds::Tracks => track.integer(track::CHILD_ORDERING, track::EXPLICIT),
                Holds::Slices => {}
                Holds::Percentages => track.nested(track::COUNTER, |counter| {
                    counter.text(counter::UNIT_NAME, "%");
                    counter.text(counter::SHARED_AXIS, "%");
                }),
            }
        };
        self.write(0, |packet| packet.nested(packet::TRACK_DESCRIPTOR, describe));
    }

    fn intern(&mut self, table: u64, id: usize, text: &str, line: Option<u32>) -> u64 {
        let describe = |entry: &mut Message| {
            entry.integer(interned::ID, id as u64);
            entry.text(interned::TEXT, text);
            line.inspect(|&line| entry.integer(interned::LINE, line.into()));
        };
        self.write(packet::NEEDS_STATE, |packet| {
            packet.nested(packet::INTERNED_DATA, |data| data.nested(table, describe));
        });
        id as u64
    }

    fn event_name(&mut self, name: &str) -> u64 {
        self.event_names.get(name).copied().unwrap_or_else(|| {
            let id = self.intern(interned::EVENT_NAMES, self.event_names.len() + 1, name, None);
            *self.event_names.entry(name.into()).or_insert(id)
        })
    }

    fn detail_name(&mut self, name: &'static str) -> u64 {
        self.detail_names.get(name).copied().unwrap_or_else(|| {
            let id =
                self.intern(interned::ANNOTATION_NAMES, self.detail_names.len() + 1, name, None);
            *self.detail_names.entry(name).or_insert(id)
        })
    }

    fn location(&mut self, site: usize, line: &SourceLine) -> u64 {
        self.locations.get(&site).copied().unwrap_or_else(|| {
            let (table, id) = (interned::SOURCE_LOCATIONS, self.locations.len() + 1);
            let id = self.intern(table, id, &line.file, Some(line.number));
            *self.locations.entry(site).or_insert(id)
        })
    }

    fn event(&mut self, kind: u64, track: Track, fill: impl FnOnce(&mut Message)) {
        let date = self.nanoseconds;
        self.write(packet::NEEDS_STATE, |packet| {
            packet.integer(packet::TIMESTAMP, date);
            packet.nested(packet::TRACK_EVENT, |event| {
                event.integer(event::TYPE, kind);
                event.integer(event::TRACK, track);
                fill(event);
            });
        });
    }

    fn begin_with(
        &mut self,
        track: Track,
        name: &str,
        details: &[Detail],
        fill: impl FnOnce(&mut Message),
    ) {
        let name = self.event_name(name);
        let labels: SmallVec<[u64; 4]> = (details.iter())
            .map(|&(Detail::Integer(name, _) | Detail::Real(name, _))| self.detail_name(name))
            .collect();
        self.event(event::SLICE_BEGIN, track, |event| {
            event.integer(event::NAME, name);
            for (label, detail) in labels.into_iter().zip(details) {
                event.nested(event::ANNOTATION, |note| {
                    note.integer(annotation::NAME, label);
                    match *detail {
                        Detail::Integer(_, value) => {
                            note.integer(annotation::INTEGER, value as u64)
                        }
                        Detail::Real(_, value) => note.fixed(annotation::DOUBLE, value.to_bits()),
                    }
                });
            }
            fill(event);
        });
    }

    /// `source` is a call's site, and the line of that site.
    pub(super) fn begin(
        &mut self,
        track: Track,
        name: &str,
        detail: Option<Detail>,
        source: Option<(usize, &SourceLine)>,
    ) {
        let location = source.map(|(site, line)| self.location(site, line));
        self.begin_with(track, name, detail.as_slice(), |event| {
            location.inspect(|&id| event.integer(event::SOURCE_LOCATION, id));
        });
    }

    /// Ends the innermost slice.
    pub(super) fn end(&mut self, track: Track) {
        self.event(event::SLICE_END, track, |_| {});
    }

    /// An empty slice. The format's own instants would nest, one row each, where they coincide.
    pub(super) fn instant(&mut self, track: Track, name: &str, details: &[Detail], flow: Flow) {
        self.begin_with(track, name, details, |event| match flow {
            Flow::Starts(id) => event.fixed(event::FLOW, id),
            Flow::Ends(id) => event.fixed(event::TERMINATING_FLOW, id),
        });
        self.end(track);
    }

    pub(super) fn count(&mut self, track: Track, value: f64) {
        self.event(event::COUNTER, track, |it| it.fixed(event::COUNTER_VALUE, value.to_bits()));
    }

    pub(super) fn commit(&mut self) -> io::Result<()> {
        self.sink.commit()
    }
}
