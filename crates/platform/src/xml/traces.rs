use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::element::{Attribute, Element};
use super::{Loader, Result};
use crate::profile::Profile;
use crate::{HostId, LinkId, Target};

#[derive(Clone, Copy)]
enum Kind {
    Host(fn(HostId) -> Target),
    Link(fn(LinkId) -> Target),
}

const KINDS: [(&str, Kind); 6] = [
    ("HOST_AVAIL", Kind::Host(Target::HostState)),
    ("SPEED", Kind::Host(Target::HostSpeed)),
    ("POWER", Kind::Host(Target::HostSpeed)),
    ("LINK_AVAIL", Kind::Link(Target::LinkState)),
    ("BANDWIDTH", Kind::Link(Target::LinkBandwidth)),
    ("LATENCY", Kind::Link(Target::LinkLatency)),
];

#[derive(Default)]
pub(super) struct Traces<'a> {
    /// In the order they are read, which is the order they draw random numbers in.
    profiles: Vec<Profile>,
    by_name: FxHashMap<String, usize>,
    /// Each `<trace_connect>` waits for the end of the file, as its element may come after it.
    connections: Vec<(usize, Kind, Attribute<'a>)>,
    driven: FxHashSet<Target>,
}

impl<'a> Loader<'a> {
    /// Reads the profile that the attribute `key` names, if it is given.
    pub(super) fn profile_file(
        &mut self,
        element: &Element,
        key: &str,
        targets: impl IntoIterator<Item = Target>,
    ) -> Result<()> {
        let Some(file) = element.optional(key) else { return Ok(()) };
        self.traces.profiles.push(self.read_profile(file)?);
        self.traces.drive(self.traces.profiles.len() - 1, targets, file)
    }

    fn read_profile(&self, file: &Attribute) -> Result<Profile> {
        let source = self.companion(file)?;
        Profile::parse(&source, &[(0, source.text())], None)
    }

    pub(super) fn trace(&mut self, element: &Element<'a>) -> Result<()> {
        element.allow("id file periodicity")?;
        let text = self.reader.text(element)?;
        let profile = match element.optional("file") {
            Some(file) => self.read_profile(file)?,
            None => {
                let period = element.optional("periodicity").map(periodicity).transpose()?;
                Profile::parse(self.source, &text, period)?
            }
        };
        let (id, index) = (element.required("id")?, self.traces.profiles.len());
        if self.traces.by_name.insert(id.value.to_string(), index).is_some() {
            return Err(id.error(format!("the trace \"{}\" is declared twice", id.value)));
        }
        self.traces.profiles.push(profile);
        Ok(())
    }

    pub(super) fn trace_connect(&mut self, element: &Element<'a>) -> Result<()> {
        element.allow("trace element kind")?;
        let (name, known) = (element.required("trace")?, &self.traces.by_name);
        let index = *known.get(&*name.value).ok_or_else(|| {
            name.error(format!("no trace \"{}\" is declared so far", name.value))
                .suggesting(&name.value, known.keys())
        })?;
        let kind = element.choice("kind", &KINDS)?;
        self.traces.connections.push((index, kind, element.required("element")?.clone()));
        self.reader.close(element)
    }

    pub(super) fn connect_traces(&mut self) -> Result<()> {
        for (index, kind, name) in std::mem::take(&mut self.traces.connections) {
            let targets = match kind {
                Kind::Host(target) => vec![target(name.read(|n| self.platform.require_host(n))?)],
                Kind::Link(target) => self.cable(&name)?.links().map(target).collect(),
            };
            self.traces.drive(index, targets, &name)?;
        }
        self.platform.profiles = Arc::new(std::mem::take(&mut self.traces.profiles));
        Ok(())
    }
}

impl Traces<'_> {
    fn drive(
        &mut self,
        index: usize,
        targets: impl IntoIterator<Item = Target>,
        blamed: &Attribute,
    ) -> Result<()> {
        let profile = &mut self.profiles[index];
        for target in targets {
            let is_state = matches!(target, Target::HostState(_) | Target::LinkState(_));
            if !is_state && profile.has_negative_value() {
                return Err(blamed.expected("a profile without negative values"));
            }
            if !self.driven.insert(target) {
                return Err(
                    blamed.error(format!("\"{}\" already has such a profile", blamed.value))
                );
            }
            profile.targets.push(target);
        }
        Ok(())
    }
}

fn periodicity(attribute: &Attribute) -> Result<f64> {
    let period = attribute.value.trim().parse().ok().filter(|period: &f64| period.is_finite());
    period.ok_or_else(|| attribute.expected("a number of seconds, without a unit"))
}
