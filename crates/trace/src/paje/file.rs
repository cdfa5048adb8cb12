//! The syntax of a Paje file.

use std::fmt::{self, Display, Write as _};
use std::io;

use smpi_input::InputError;
use smpi_setup::Tracing;

use crate::lines::SourceLine;
use crate::sink::Sink;

/// The number that stands for a type, a value or a container.
pub(super) type Alias = u64;

/// Both the root container and its type.
pub(super) const ROOT: Alias = 0;

#[derive(Clone, Copy)]
pub(super) struct Container {
    pub(super) kind: Alias,
    pub(super) alias: Alias,
}

/// Red, green and blue, from 0 to 1.
pub(super) type Colour = &'static str;

#[derive(Clone, Copy)]
pub(super) enum Size {
    Unknown,
    Elements(usize),
    /// Flops, seconds or requests.
    Amount(f64),
}

const PUSH_STATE: u8 = 12;
const START_LINK: u8 = 15;

/// The events, under SimGrid's numbers. A field is a string unless it says otherwise.
const EVENTS: [(u8, &str, &[&str]); 14] = [
    (0, "DefineContainerType", &["Alias", "Type", "Name"]),
    (1, "DefineVariableType", &["Alias", "Type", "Name", "Color color"]),
    (2, "DefineStateType", &["Alias", "Type", "Name"]),
    (4, "DefineLinkType", &["Alias", "Type", "StartContainerType", "EndContainerType", "Name"]),
    (5, "DefineEntityValue", &["Alias", "Type", "Name", "Color color"]),
    (6, "CreateContainer", &["Time date", "Alias", "Type", "Container", "Name"]),
    (7, "DestroyContainer", &["Time date", "Type", "Name"]),
    (8, "SetVariable", &["Time date", "Type", "Container", "Value double"]),
    (9, "AddVariable", &["Time date", "Type", "Container", "Value double"]),
    (10, "SubVariable", &["Time date", "Type", "Container", "Value double"]),
    (PUSH_STATE, "PushState", &["Time date", "Type", "Container", "Value"]),
    (13, "PopState", &["Time date", "Type", "Container"]),
    (
        START_LINK,
        "StartLink",
        &["Time date", "Type", "Container", "Value", "StartContainer", "Key"],
    ),
    (16, "EndLink", &["Time date", "Type", "Container", "Value", "EndContainer", "Key"]),
];

pub(super) struct File {
    sink: Sink,
    has_sizes: bool,
    has_locations: bool,
    decimals: usize,
    /// The date of the events being written, and its text.
    date: f64,
    stamp: String,
    last_alias: Alias,
}

impl File {
    /// Writes the comments and the header.
    pub(super) fn create(options: &Tracing) -> Result<File, InputError> {
        let more = options.comment_file.as_ref().map(smpi_input::read_text).transpose()?;
        let mut file = File {
            sink: Sink::create(options.path())?,
            has_sizes: options.sizes,
            has_locations: options.locations,
            decimals: options.decimals,
            date: f64::NEG_INFINITY,
            stamp: String::new(),
            last_alias: ROOT,
        };
        file.move_to(0.0);
        let origin = concat!("Written by smpi-rs ", env!("CARGO_PKG_VERSION"));
        let comments = [origin, &options.comment, more.as_ref().map_or("", |more| more.text())];
        for line in comments.into_iter().flat_map(str::lines) {
            writeln!(file.sink, "# {}", line.replace(|c: char| c.is_control() && c != '\t', " "));
        }
        EVENTS.into_iter().for_each(|(number, name, fields)| file.declare(number, name, fields));
        Ok(file)
    }

    fn declare(&mut self, number: u8, name: &str, fields: &[&str]) {
        let size = match number {
            PUSH_STATE => Some("Size"),
            START_LINK => Some("Size int"),
            _ => None,
        };
        let is_located = self.has_locations && number == PUSH_STATE;
        let location = ["Fname", "Lnumber int"].into_iter().filter(|_| is_located);
        writeln!(self.sink, "%EventDef Paje{name} {number}");
        for field in fields.iter().copied().chain(size.filter(|_| self.has_sizes)).chain(location) {
            let (name, kind) = field.split_once(' ').unwrap_or((field, "string"));
            writeln!(self.sink, "%       {name} {kind}");
        }
        writeln!(self.sink, "%EndEventDef");
    }

    /// Dates the events that follow.
    pub(super) fn move_to(&mut self, date: f64) {
        if date > self.date {
            self.date = date;
            self.stamp.clear();
            write!(self.stamp, "{date:.0$}", self.decimals).ok();
        }
    }

    fn define(&mut self, event: u8, fields: fmt::Arguments) -> Alias {
        self.last_alias += 1;
        writeln!(self.sink, "{event} {} {fields}", self.last_alias);
        self.last_alias
    }

    pub(super) fn container_type(&mut self, parent: Alias, name: &str) -> Alias {
        self.define(0, format_args!("{parent} {name}"))
    }

    pub(super) fn variable_type(&mut self, owner: Alias, name: &str, colour: Colour) -> Alias {
        self.define(1, format_args!("{owner} {name} \"{colour}\""))
    }

    pub(super) fn state_type(&mut self, owner: Alias, name: &str) -> Alias {
        self.define(2, format_args!("{owner} {name}"))
    }

    /// The root holds all links.
    pub(super) fn link_type(&mut self, from: Alias, to: Alias, name: &str) -> Alias {
        self.define(4, format_args!("{ROOT} {from} {to} {name}"))
    }

    pub(super) fn value(&mut self, kind: Alias, name: &str, colour: Colour) -> Alias {
        self.define(5, format_args!("{kind} {} \"{colour}\"", Word(name)))
    }

    pub(super) fn open(&mut self, Container { kind, alias }: Container, parent: Alias, name: &str) {
        writeln!(self.sink, "6 {} {alias} {kind} {parent} {}", self.stamp, Quoted(name));
    }

    pub(super) fn close(&mut self, Container { kind, alias }: Container) {
        writeln!(self.sink, "7 {} {kind} {alias}", self.stamp);
    }

    pub(super) fn set(&mut self, variable: Alias, container: Alias, value: f64) {
        writeln!(self.sink, "8 {} {variable} {container} {value}", self.stamp);
    }

    pub(super) fn push(
        &mut self,
        kind: Alias,
        container: Alias,
        value: Alias,
        size: Size,
        line: Option<&SourceLine>,
    ) {
        write!(self.sink, "{PUSH_STATE} {} {kind} {container} {value}", self.stamp);
        match size {
            _ if !self.has_sizes => {}
            Size::Unknown => write!(self.sink, " NA"),
            Size::Elements(count) => write!(self.sink, " {count}"),
            Size::Amount(amount) => write!(self.sink, " {amount:.6}"),
        }
        match line {
            _ if !self.has_locations => writeln!(self.sink),
            Some(line) => writeln!(self.sink, " {} {}", Quoted(&line.file), line.number),
            None => writeln!(self.sink, " NA 0"),
        }
    }

    pub(super) fn pop(&mut self, kind: Alias, container: Alias) {
        writeln!(self.sink, "13 {} {kind} {container}", self.stamp);
    }

    pub(super) fn start_link(&mut self, kind: Alias, from: Alias, key: impl Display, bytes: usize) {
        write!(self.sink, "{START_LINK} {} {kind} {ROOT} PTP {from} {key}", self.stamp);
        if self.has_sizes { writeln!(self.sink, " {bytes}") } else { writeln!(self.sink) }
    }

    pub(super) fn end_link(&mut self, kind: Alias, to: Alias, key: impl Display) {
        writeln!(self.sink, "16 {} {kind} {ROOT} PTP {to} {key}", self.stamp);
    }

    pub(super) fn commit(&mut self) -> io::Result<()> {
        self.sink.commit()
    }
}

/// Any text as one field. The format has no escapes, and no empty string.
struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text = if self.0.is_empty() { " " } else { self.0 };
        let text = text.replace('"', "'").replace(char::is_control, " ");
        write!(f, "\"{text}\"")
    }
}

/// The same, in quotes only if it needs them.
struct Word<'a>(&'a str);

impl Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let is_plain =
            !self.0.is_empty() && self.0.chars().all(|c| c.is_alphanumeric() || c == '_');
        if is_plain { f.write_str(self.0) } else { Quoted(self.0).fmt(f) }
    }
}
