//! Text with `{{name}}` where a value goes.

use std::collections::BTreeMap;

use smpi_input::{InputError, Source};

use crate::Result;

pub(crate) type Values = BTreeMap<String, String>;

/// Each placeholder's bytes and name.
fn placeholders(text: &str) -> impl Iterator<Item = (std::ops::Range<usize>, &str)> {
    let mut done = 0;
    std::iter::from_fn(move || {
        let start = done + text[done..].find("{{")?;
        done = start + text[start..].find("}}")? + 2;
        Some((start..done, text[start + 2..done - 2].trim()))
    })
}

pub(crate) fn names(text: &str) -> impl Iterator<Item = &str> {
    placeholders(text).map(|(_, name)| name)
}

/// Leaves a name without a value as it stands.
pub(crate) fn fill(text: &str, values: &Values, escape: fn(&str) -> String) -> String {
    let (mut filled, mut done) = (String::new(), 0);
    for (bytes, name) in placeholders(text) {
        if let Some(value) = values.get(name) {
            filled += &text[done..bytes.start];
            filled += &escape(value);
            done = bytes.end;
        }
    }
    filled + &text[done..]
}

pub(crate) fn escape_xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;").replace('\'', "&apos;")
}

/// Refuses a name that has no value. `text` stands at the byte `offset` of `source`.
pub(crate) fn check(text: &str, values: &Values, source: &Source, offset: usize) -> Result<()> {
    let Some((bytes, name)) = placeholders(text).find(|(_, name)| !values.contains_key(*name))
    else {
        return Ok(());
    };
    let error = InputError::new(format!("\"{name}\" is neither a parameter nor a variable"))
        .with_hint(format!("give it a range in the study, or pass --set {name}=VALUE"))
        .suggesting(name, values.keys());
    Err(source.locate(offset + bytes.start, error))
}
