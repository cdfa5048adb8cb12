//! The one name space of hosts, routers and zones. The hosts of a series are found by their number,
//! without a string for each.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::HostId;
use crate::routing::{Point, ZoneId};
use crate::series::Series;

/// The most digits in a host's number.
pub(crate) const NUMBER_DIGITS: usize = 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Named {
    Point(Point),
    Zone(ZoneId),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    given: FxHashMap<Arc<str>, Named>,
    /// By prefix, then by suffix.
    numbered: BTreeMap<String, BTreeMap<String, Numbers>>,
}

/// From the first number of each range to its end and its first host.
#[derive(Clone, Debug, Default)]
struct Numbers(BTreeMap<u64, (u64, HostId)>);

impl Numbers {
    fn host(&self, number: u64) -> Option<HostId> {
        let (start, (end, first)) = self.0.range(..=number).next_back()?;
        (number < *end).then(|| HostId(first.0 + (number - start) as u32))
    }
}

impl Names {
    pub(crate) fn find(&self, name: &str) -> Option<Named> {
        let numbered = || self.numbered_hosts(name).next().map(Point::Host).map(Named::Point);
        self.given.get(name).copied().or_else(numbered)
    }

    /// Tries each stretch of digits as the number, since a prefix or a suffix may hold digits too.
    fn numbered_hosts(&self, name: &str) -> impl Iterator<Item = HostId> {
        let starts = name.match_indices(|c: char| c.is_ascii_digit()).map(|(start, _)| start);
        starts
            .filter_map(|start| Some((&name[start..], self.numbered.get(&name[..start])?)))
            .flat_map(|(rest, suffixes)| {
                let most = if rest.starts_with('0') { 1 } else { NUMBER_DIGITS };
                let digits = rest.bytes().take(most).take_while(u8::is_ascii_digit).count();
                (1..=digits).rev().filter_map(move |length| {
                    suffixes.get(&rest[length..])?.host(rest[..length].parse().ok()?)
                })
            })
    }

    /// Returns false if the name is taken.
    pub(crate) fn declare(&mut self, name: Arc<str>, named: Named) -> bool {
        let is_numbered = self.numbered_hosts(&name).next().is_some();
        match self.given.entry(name) {
            Entry::Vacant(free) if !is_numbered => free.insert(named),
            _ => return false,
        };
        true
    }

    /// Gives a host another name, which hides any earlier use of it.
    pub(crate) fn alias(&mut self, name: Arc<str>, host: HostId) {
        self.given.insert(name, Named::Point(Point::Host(host)));
    }

    /// Fails with a name that a series of the same prefix and suffix already has. Other clashes are
    /// left to [`Self::clash`].
    pub(crate) fn declare_series(&mut self, series: &Series, first: HostId) -> Result<(), String> {
        let suffixes = self.numbered.entry(series.prefix.clone()).or_default();
        let Numbers(numbers) = suffixes.entry(series.suffix.clone()).or_default();
        for (index, range) in series.ranges() {
            if let Some((&start, &(end, _))) = numbers.range(..range.end).next_back()
                && end > range.start
            {
                return Err(series.name_of_number(start.max(range.start)));
            }
            numbers.insert(range.start, (range.end, HostId(first.0 + index)));
        }
        Ok(())
    }

    /// A host of a series whose name is also that of something else.
    pub(crate) fn clash(&self) -> Option<HostId> {
        let with_given = self.given.keys().filter_map(|name| self.numbered_hosts(name).next());
        with_given.min().or_else(|| {
            self.numbered.iter().find_map(|(prefix, suffixes)| {
                let mut suspects =
                    suffixes.iter().filter(|(suffix, _)| self.is_ambiguous(prefix, suffix));
                suspects.find_map(|(suffix, Numbers(numbers))| {
                    numbers.iter().flat_map(|(&start, &(end, _))| start..end).find_map(|number| {
                        self.numbered_hosts(&format!("{prefix}{number}{suffix}")).nth(1)
                    })
                })
            })
        })
    }

    /// Whether another series could take digits of this prefix, or of this suffix, for its number.
    fn is_ambiguous(&self, prefix: &str, suffix: &str) -> bool {
        let is_digit = |c: char| c.is_ascii_digit();
        suffix.starts_with(is_digit)
            || prefix
                .match_indices(is_digit)
                .any(|(at, _)| self.numbered.contains_key(&prefix[..at]))
    }

    pub(crate) fn given(&self) -> impl Iterator<Item = &str> {
        self.given.keys().map(AsRef::as_ref)
    }
}
