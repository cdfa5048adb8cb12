//! SimGrid's platform format, versions 3 to 4.1, read in one pass.

mod clusters;
mod disks;
mod element;
mod hosts;
mod links;
mod numbers;
mod reader;
mod routes;
mod traces;
mod zones;

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use smpi_input::{InputError, Source};

use self::element::{Attribute, Element};
use self::reader::Reader;
use crate::names::Named;
use crate::routing::{Point, ZoneId};
use crate::{ConfigEntry, HostId, Platform, Properties};

type Result<T> = std::result::Result<T, InputError>;

const MOST_WARNINGS: usize = 20;

struct Loader<'a> {
    source: &'a Source,
    reader: Reader<'a>,
    search: Vec<PathBuf>,
    is_version_3: bool,
    platform: Platform,
    config_keys: FxHashSet<String>,
    /// The first host of each series, and the offset of the element that declares it.
    series_offsets: Vec<(HostId, usize)>,
    link_index: links::LinkIndex,
    earlier: clusters::Earlier,
    remote_disks: Vec<(HostId, Attribute<'a>)>,
    traces: traces::Traces<'a>,
    /// An offset and its line, from which the next line is counted.
    line_mark: (usize, usize),
}

/// The `id` and `value` of a `<prop>`.
struct Prop<'a> {
    key: Attribute<'a>,
    value: Attribute<'a>,
}

pub(crate) fn load(source: &Source, search: &[PathBuf]) -> Result<Platform> {
    let mut loader = Loader {
        source,
        reader: Reader::new(source),
        search: search.to_vec(),
        is_version_3: false,
        platform: Platform::empty(),
        config_keys: FxHashSet::default(),
        series_offsets: Vec::new(),
        link_index: links::LinkIndex::default(),
        earlier: clusters::Earlier::default(),
        remote_disks: Vec::new(),
        traces: traces::Traces::default(),
        line_mark: (0, 1),
    };
    loader.root()?;
    loader.check_series_names()?;
    loader.mount_remote_disks()?;
    loader.connect_traces()?;
    Ok(loader.platform)
}

impl<'a> Loader<'a> {
    fn root(&mut self) -> Result<()> {
        let root = self.reader.root()?;
        root.allow("version")?;
        self.version(root.required("version")?)?;
        while let Some(child) = self.child(&root)? {
            match child.name {
                "config" => self.config(&child)?,
                "zone" | "AS" => self.zone(&child, ZoneId::ROOT)?,
                "cluster" => self.cluster(&child, ZoneId::ROOT)?,
                "trace" => self.trace(&child)?,
                "trace_connect" => self.trace_connect(&child)?,
                _ => {
                    let known = ["config", "zone", "cluster", "trace", "trace_connect"];
                    return Err(root.cannot_hold(&child, &known));
                }
            }
        }
        if self.platform.host_count() == 0 {
            return Err(root.error("the platform has no hosts"));
        }
        self.reader.end_of_file()
    }

    fn version(&mut self, version: &Attribute) -> Result<()> {
        let number = version.value.trim().parse().ok().filter(|n| (3.0..=4.1).contains(n));
        let number: f64 = number.ok_or_else(|| version.expected("a version from 3 to 4.1"))?;
        self.is_version_3 = number < 4.0;
        if self.is_version_3 {
            let notice = "version 3 of the format is read here, but SimGrid now refuses it";
            self.warn(version.offset, notice);
        }
        Ok(())
    }

    /// The next child that means something, in today's spelling.
    fn child(&mut self, parent: &Element) -> Result<Option<Element<'a>>> {
        while let Some(mut child) = self.reader.child(parent)? {
            if matches!(child.name, "random" | "model_prop") {
                self.reader.close(&child)?;
                continue;
            }
            if self.is_version_3 {
                upgrade(&mut child)?;
            }
            if matches!(child.name, "host" | "peer") {
                child.rename("availability_file", "speed_file");
            }
            return Ok(Some(child));
        }
        Ok(None)
    }

    fn config(&mut self, config: &Element) -> Result<()> {
        config.allow("id")?;
        for Prop { key, value } in self.props(config)? {
            let (line, key, value) = (self.line_of(key.offset), key.value.trim(), value.value);
            if self.config_keys.insert(key.to_owned()) {
                if key == "path" {
                    self.search.push(value.as_ref().into());
                }
                let file = self.source.path().to_owned();
                let entry = ConfigEntry { key: key.to_owned(), value: value.into(), file, line };
                self.platform.config.push(entry);
            }
        }
        Ok(())
    }

    /// Offsets must be asked for in their order.
    fn line_of(&mut self, offset: usize) -> usize {
        let (mark, line) = self.line_mark;
        self.line_mark = (offset, line + self.source.text()[mark..offset].matches('\n').count());
        self.line_mark.1
    }

    fn prop(&mut self, prop: &Element<'a>) -> Result<Prop<'a>> {
        prop.allow("id value")?;
        self.reader.close(prop)?;
        Ok(Prop { key: prop.required("id")?.clone(), value: prop.required("value")?.clone() })
    }

    /// Reads to the end of an element that holds nothing but properties.
    fn props(&mut self, parent: &Element) -> Result<Vec<Prop<'a>>> {
        let mut props = Vec::new();
        while let Some(child) = self.child(parent)? {
            if child.name != "prop" {
                return Err(parent.cannot_hold(&child, &["prop"]));
            }
            props.push(self.prop(&child)?);
        }
        Ok(props)
    }

    fn declare(&mut self, id: &Attribute, name: &str, named: Named) -> Result<Arc<str>> {
        let name: Arc<str> = name.into();
        if !self.platform.names.declare(Arc::clone(&name), named) {
            return Err(id.error(name_taken(&name)));
        }
        Ok(name)
    }

    fn check_series_names(&self) -> Result<()> {
        let Some(host) = self.platform.names.clash() else { return Ok(()) };
        let series = self.series_offsets.partition_point(|&(first, _)| first <= host) - 1;
        let cause = name_taken(&self.platform.host_name(host));
        Err(self.source.error_at(self.series_offsets[series].1, cause))
    }

    /// The host, router or zone that an attribute names.
    fn named(&self, attribute: &Attribute) -> Result<Named> {
        let (key, name) = (attribute.key, &*attribute.value);
        self.platform.names.find(name).ok_or_else(|| {
            let mut known: Vec<&str> = self.platform.names.given().collect();
            known.sort_unstable();
            attribute
                .error(format!("{key}=\"{name}\" is no host, router or zone declared so far"))
                .suggesting(name, known)
        })
    }

    fn point(&self, attribute: &Attribute) -> Result<Point> {
        match self.named(attribute)? {
            Named::Point(point) => Ok(point),
            Named::Zone(_) => Err(attribute.expected("a host or a router, not a zone")),
        }
    }

    /// Reads the file that an attribute names.
    fn companion(&self, attribute: &Attribute) -> Result<Source> {
        let name = Path::new(attribute.value.trim());
        let beside = self.source.path().parent();
        let folders = self.search.iter().map(PathBuf::as_path).chain(beside);
        let mut paths = [name.to_owned()].into_iter().chain(folders.map(|f| f.join(name)));
        smpi_input::read_text(paths.find(|path| path.is_file()).ok_or_else(|| {
            attribute.error(format!("the file \"{}\" does not exist", name.display())).with_hint(
                "it is sought in the working directory, under --cfg=path and beside the platform",
            )
        })?)
    }

    fn warn(&mut self, offset: usize, cause: impl Display) {
        if self.platform.warnings.len() < MOST_WARNINGS {
            self.platform.warnings.push(self.source.error_at(offset, cause));
        }
    }
}

fn name_taken(name: &str) -> String {
    format!("the name \"{name}\" is declared twice among hosts, routers and zones")
}

fn properties(props: &[Prop]) -> Properties {
    let mut properties = Properties::default();
    for Prop { key, value } in props {
        properties.push(&key.value, &value.value);
    }
    properties
}

fn find_prop<'a, 'b>(props: &'b [Prop<'a>], key: &str) -> Option<&'b Attribute<'a>> {
    props.iter().find(|prop| prop.key.value == key).map(|prop| &prop.value)
}

/// Respells an element of version 3, whose withdrawn attributes must change nothing.
fn upgrade(element: &mut Element) -> Result<()> {
    element.rename("power", "speed");
    let withdrawn: &[&str] = match element.name {
        "host" => &["availability", "state"],
        "link" => &["state"],
        "cluster" => &["availability_file", "state_file"],
        _ => &[],
    };
    for attribute in withdrawn.iter().filter_map(|key| element.remove(key)) {
        let Attribute { key, value, .. } = &attribute;
        if !(matches!(value.trim(), "" | "ON") || value.trim().parse() == Ok(1.0)) {
            return Err(attribute
                .error(format!("{key}=\"{value}\" was withdrawn from the platform format"))
                .with_hint("give each host or link a speed_file or a state_file instead"));
        }
    }
    Ok(())
}
