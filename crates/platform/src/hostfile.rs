use std::path::Path;

use rustc_hash::FxHashSet;
use smpi_input::{InputError, Source};

use crate::{HostId, Platform, limits};

/// The slots that ranks are placed on, in order: `name`, `name:count` or `name slots=count`.
#[derive(Clone, Debug)]
pub struct Hostfile {
    source: Source,
    slot_count: usize,
}

struct Entry<'a> {
    line: usize,
    name: &'a str,
    count: usize,
}

impl Hostfile {
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::parse(smpi_input::read_text(path)?)
    }

    pub fn parse(source: Source) -> Result<Self, InputError> {
        let mut slot_count: usize = 0;
        for entry in entries(&source) {
            let Entry { line, count, .. } = entry?;
            slot_count = slot_count.saturating_add(count);
            if slot_count > limits::SLOTS {
                let cause = format!("more slots than the limit of {}", limits::SLOTS);
                return Err(source.error_on_line(line, cause));
            }
        }
        if slot_count == 0 {
            return Err(source.error("the hostfile is empty: it gives no host a slot"));
        }
        Ok(Self { source, slot_count })
    }

    pub fn slot_count(&self) -> usize {
        self.slot_count
    }

    /// Each host once, in the order of first mention.
    pub fn names(&self) -> Vec<&str> {
        let mut seen = FxHashSet::default();
        let names = entries(&self.source).flatten().map(|entry| entry.name);
        names.filter(|&name| seen.insert(name)).collect()
    }

    /// The host of each slot. There is at least one.
    pub fn slots(&self, platform: &Platform) -> Result<Vec<HostId>, InputError> {
        let mut slots = Vec::with_capacity(self.slot_count);
        for Entry { line, name, count } in entries(&self.source).flatten() {
            let host = platform.require_host(name).map_err(|error| {
                error.in_file(self.source.path()).at_line(line).with_excerpt(name)
            })?;
            slots.resize(slots.len() + count, host);
        }
        Ok(slots)
    }
}

fn entries(source: &Source) -> impl Iterator<Item = Result<Entry<'_>, InputError>> {
    source.lines().filter_map(|(line, text)| {
        let text = text.split('#').next().unwrap_or_default().trim();
        let (name, count) = split_count(text);
        let entry = match count.trim().parse() {
            Ok(_) if name.is_empty() => Err("expected a host's name before the count".to_owned()),
            Ok(count) => Ok(Entry { line, name: name.trim(), count }),
            Err(_) => Err(format!("expected a whole number of slots, not \"{}\"", count.trim())),
        };
        match text {
            "" => None,
            _ => Some(entry.map_err(|cause| source.error_on_line(line, cause))),
        }
    })
}

/// Open MPI's `max_slots=`, which may follow `slots=`, has no meaning here.
fn split_count(text: &str) -> (&str, &str) {
    fn last_setting<'a>(text: &'a str, key: &str) -> Option<(&'a str, &'a str)> {
        let (before, value) = text.rsplit_once('=')?;
        let before = before.trim_end().strip_suffix(key)?;
        before.ends_with(char::is_whitespace).then_some((before, value))
    }
    let most = last_setting(text, "max_slots").or_else(|| last_setting(text, "max-slots"));
    last_setting(most.map_or(text, |(before, _)| before), "slots")
        .or(most)
        .or_else(|| text.rsplit_once(':'))
        .unwrap_or((text, "1"))
}
