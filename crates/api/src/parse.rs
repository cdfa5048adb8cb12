//! Reads the three files of the description.

use std::fmt;

use crate::{
    Chapter, Class, Constant, Constants, Delivery, Direction, Function, Kind, Parameter, Service,
    Shape,
};

/// A fault in the description.
#[derive(Debug)]
pub struct SyntaxError {
    entry: &'static str,
    cause: String,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}, in `{}`", self.cause, self.entry)
    }
}

impl std::error::Error for SyntaxError {}

type Text = &'static str;

/// A heading, split at its colon, and the entries under it.
struct Section {
    heading: (Text, Text),
    entries: Vec<Text>,
}

impl Section {
    fn parse<T>(&self, parse: impl Fn(Text) -> Result<T, String>) -> Result<Vec<T>, SyntaxError> {
        let located = |&entry| parse(entry).map_err(|cause| SyntaxError { entry, cause });
        self.entries.iter().map(located).collect()
    }
}

fn sections(text: Text) -> impl Iterator<Item = Section> {
    text.split("\n== ").skip(1).map(|section| {
        let (heading, body) = section.split_once('\n').unwrap_or((section, ""));
        let heading = heading.split_once(": ").unwrap_or((heading, ""));
        Section { heading, entries: entries(body) }
    })
}

/// The lines that are neither blank nor comments, each with the indented lines after it.
fn entries(mut text: Text) -> Vec<Text> {
    let mut entries = Vec::new();
    while !text.is_empty() {
        let mut line_ends = text.match_indices('\n').map(|(at, _)| at + 1);
        let end = line_ends.find(|&at| !text[at..].starts_with(' ')).unwrap_or(text.len());
        entries.push(text[..end].trim());
        text = &text[end..];
    }
    entries.retain(|entry| !entry.is_empty() && !entry.starts_with('#'));
    entries
}

pub(crate) fn kinds(text: Text) -> Result<Vec<Kind>, SyntaxError> {
    let tables = sections(text).map(|section| section.parse(kind));
    Ok(tables.collect::<Result<Vec<_>, _>>()?.concat())
}

fn kind(entry: Text) -> Result<Kind, String> {
    let columns: Vec<_> = entry.split('|').map(str::trim).collect();
    let [name, c_type, large, conversion, meaning] = columns[..] else {
        return Err("a kind has five columns".into());
    };
    let large_c_type = (!large.is_empty()).then_some(large);
    Ok(Kind { name, c_type, large_c_type, conversion, meaning })
}

pub(crate) fn constants(text: Text) -> Result<Vec<Constants>, SyntaxError> {
    let group = |section: Section| {
        let (title, c_type) = section.heading;
        Ok(Constants { title, c_type, members: section.parse(constant)? })
    };
    sections(text).map(group).collect()
}

fn constant(entry: Text) -> Result<Constant, String> {
    let (name, literal) = entry.split_once(' ').ok_or("the value is missing")?;
    let literal = literal.trim();
    let value = match literal.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16).map(u32::cast_signed),
        None => literal.parse(),
    };
    Ok(Constant { name, value: value.map_err(|error| error.to_string())?, literal })
}

pub(crate) fn chapters(text: Text, kinds: &[Kind]) -> Result<Vec<Chapter>, SyntaxError> {
    let chapter = |section: Section| {
        let (module, title) = section.heading;
        let functions = section.parse(|entry| functions(entry, kinds))?.concat();
        Ok(Chapter { module, title, functions })
    };
    sections(text).map(chapter).collect()
}

/// The function of an entry, or the three forms of a collective.
fn functions(entry: Text, kinds: &[Kind]) -> Result<Vec<Function>, String> {
    let (class, rest) = entry.split_once(' ').ok_or("the class is missing")?;
    let (name, rest) = rest.trim().split_once('(').ok_or("`(` is missing")?;
    let (list, tail) = rest.rsplit_once(')').ok_or("`)` is missing")?;
    let class = match class {
        "timed" => Class::Timed,
        "local" => Class::Local,
        "opening" => Class::Opening,
        "always" => Class::Always,
        "collective" => return collective_forms(name, parameters(list, kinds)?, kinds),
        other => return Err(format!("`{other}` is not a class")),
    };
    let own_service = Service::Direct(name.to_lowercase());
    let (returns, service) = match tail.split_whitespace().collect::<Vec<_>>()[..] {
        [] => (None, own_service),
        ["->", kind] => (Some(find_kind(kind, kinds)?), own_service),
        ["=", function] => (None, Service::Direct(function.into())),
        ["!", function] => (None, Service::Refusal(function)),
        _ => return Err(format!("`{tail}` cannot follow the parameters")),
    };
    let parameters = parameters(list, kinds)?;
    Ok(vec![Function { name: name.into(), class, parameters, returns, service }])
}

fn collective_forms(
    name: Text,
    common: Vec<Parameter>,
    kinds: &[Kind],
) -> Result<Vec<Function>, String> {
    let operation = name.to_lowercase();
    let forms = [
        (name.to_owned(), "blocking", ""),
        (format!("I{operation}"), "nonblocking", "out request"),
        (format!("{name}_init"), "persistent", "info: hints, out request"),
    ];
    let function = |(name, form, added)| {
        let added = parameters(added, kinds)?;
        let service =
            Service::Collective { operation: operation.clone(), form, added: added.len() };
        let parameters = [&common[..], &added].concat();
        Ok(Function { name, class: Class::Timed, parameters, returns: None, service })
    };
    forms.into_iter().map(function).collect()
}

fn parameters(list: Text, kinds: &[Kind]) -> Result<Vec<Parameter>, String> {
    let mut parameters = Vec::new();
    let mut nested = false;
    let outer_comma = |character| {
        nested = character == '(' || nested && character != ')';
        character == ',' && !nested
    };
    for text in list.split_terminator(outer_comma) {
        let (own, parts) = text.trim().split_once('(').unwrap_or((text.trim(), ""));
        let parameter = parameter(own, &mut parameters, kinds)?;
        parameters.push(parameter);
        if let Some(names) = parts.strip_suffix(')') {
            parameters.extend(buffer_parts(parameter.kind, names, kinds)?);
        }
    }
    Ok(parameters)
}

/// Reads `[name:] [direction] kind[[length]][?]`. A length becomes implied by its array.
fn parameter(text: Text, earlier: &mut [Parameter], kinds: &[Kind]) -> Result<Parameter, String> {
    let (name, text) =
        text.split_once(": ").map_or((None, text), |(name, rest)| (Some(name), rest));
    let (modifier, text) = text.split_once(' ').unwrap_or(("", text));
    let (direction, mut delivery) = match modifier {
        "" => (Direction::In, Delivery::Checked),
        "handle" => (Direction::In, Delivery::Handle),
        "ref" => (Direction::Ref, Delivery::Checked),
        "out" => (Direction::Out, Delivery::Checked),
        "inout" => (Direction::InOut, Delivery::Checked),
        "free" => (Direction::Free, Delivery::Checked),
        other => return Err(format!("`{other}` is not a direction")),
    };
    if text.ends_with('?') || text.ends_with("[]") {
        delivery = Delivery::Unchecked;
    }
    let (kind, shape) = match text.trim_end_matches(['?', ']']).split_once('[') {
        None => (text.trim_end_matches('?'), Shape::Scalar),
        Some((kind, "")) => (kind, Shape::Array { length: None }),
        Some((kind, length)) => {
            let index = earlier.iter().position(|parameter| parameter.name == length);
            let index = index.ok_or(format!("no earlier parameter is called `{length}`"))?;
            earlier[index].delivery = Delivery::Implied;
            (kind, Shape::Array { length: Some(index) })
        }
    };
    let kind = find_kind(kind, kinds)?;
    Ok(Parameter { name: name.unwrap_or(kind.name), kind, direction, shape, delivery })
}

/// The parameters that follow a buffer and describe it.
fn buffer_parts(buffer: Kind, names: Text, kinds: &[Kind]) -> Result<Vec<Parameter>, String> {
    const ONE: Shape = Shape::Scalar;
    const MANY: Shape = Shape::Array { length: None };
    let parts: &[_] = match buffer.name {
        "data" => &[("count", ONE), ("committed", ONE)],
        "blocks" => &[("count", MANY), ("displacement", MANY), ("committed", ONE)],
        "typed_blocks" => &[("count", MANY), ("displacement", MANY), ("committed", MANY)],
        "far_blocks" => &[("count", MANY), ("aint", MANY), ("committed", MANY)],
        "remote" => &[("aint", ONE), ("count", ONE), ("committed", ONE)],
        _ => &[],
    };
    if parts.len() != names.split(',').count() {
        return Err(format!("`{}` has {} parts", buffer.name, parts.len()));
    }
    let part = |(name, &(kind, shape)): (Text, &(&str, Shape))| {
        let (kind, direction, delivery) =
            (find_kind(kind, kinds)?, Direction::In, Delivery::Implied);
        Ok(Parameter { name: name.trim(), kind, direction, shape, delivery })
    };
    names.split(',').zip(parts).map(part).collect()
}

fn find_kind(name: &str, kinds: &[Kind]) -> Result<Kind, String> {
    let kind = kinds.iter().find(|kind| kind.name == name);
    kind.copied().ok_or_else(|| format!("`{name}` is not a kind"))
}
