use std::borrow::Cow;
use std::fmt::{self, Display};

use quick_xml::events::attributes::{AttrError, Attributes};
use smpi_input::{InputError, Source};

use super::Result;

/// More attributes than any element takes.
const MOST_ATTRIBUTES: usize = 64;

/// A start tag. It displays as `<name>`.
pub(super) struct Element<'a> {
    pub(super) name: &'a str,
    /// Whether it is written `<name/>`.
    pub(super) is_empty: bool,
    pub(super) offset: usize,
    attributes: Vec<Attribute<'a>>,
    source: &'a Source,
}

#[derive(Clone)]
pub(super) struct Attribute<'a> {
    pub(super) key: &'a str,
    pub(super) value: Cow<'a, str>,
    pub(super) offset: usize,
    source: &'a Source,
}

impl<'a> Element<'a> {
    /// `tag` is the text of `source` between the `<` at `offset` and the closing bracket.
    pub(super) fn parse(
        source: &'a Source,
        offset: usize,
        tag: &'a str,
        name_length: usize,
        is_empty: bool,
    ) -> Result<Self> {
        let name = &tag[..name_length];
        let mut element = Self { name, is_empty, offset, attributes: Vec::new(), source };
        for attribute in Attributes::new(tag, name_length).take(MOST_ATTRIBUTES) {
            let attribute = attribute.map_err(|error| element.malformed(&error))?;
            let key = attribute.key.0;
            let offset = key.as_ptr().addr() - source.text().as_ptr().addr();
            let mut attribute = Attribute { key, value: attribute.value, offset, source };
            attribute.unescape()?;
            element.attributes.push(attribute);
        }
        Ok(element)
    }

    fn malformed(&self, error: &AttrError) -> InputError {
        let (position, cause) = match *error {
            AttrError::Duplicated(position, _) => (position, "an attribute is given twice"),
            AttrError::ExpectedEq(position)
            | AttrError::ExpectedValue(position)
            | AttrError::UnquotedValue(position)
            | AttrError::ExpectedQuote(position, _) => {
                (position, "expected name=\"value\", with straight quotes")
            }
        };
        self.source.error_at(self.offset + 1 + position, format!("in {self}, {cause}"))
    }

    /// Refuses any attribute but the `known` ones, which are separated by spaces.
    pub(super) fn allow(&self, known: &str) -> Result<()> {
        let known = || known.split(' ');
        match self.attributes.iter().find(|a| !known().any(|key| key == a.key)) {
            None => Ok(()),
            Some(Attribute { key, offset, .. }) => Err(self
                .source
                .error_at(*offset, format!("{self} has no attribute \"{key}\""))
                .with_hint(format!("it takes {}", known().collect::<Vec<_>>().join(", ")))
                .suggesting(key, known())),
        }
    }

    /// Lets an attribute go by its former name.
    pub(super) fn rename(&mut self, old: &str, new: &'a str) {
        if self.find(new).is_none()
            && let Some(attribute) = self.attributes.iter_mut().find(|a| a.key == old)
        {
            attribute.key = new;
        }
    }

    pub(super) fn remove(&mut self, key: &str) -> Option<Attribute<'a>> {
        let index = self.attributes.iter().position(|attribute| attribute.key == key)?;
        Some(self.attributes.remove(index))
    }

    fn find(&self, key: &str) -> Option<&Attribute<'a>> {
        self.attributes.iter().find(|attribute| attribute.key == key)
    }

    /// An attribute that may be left out, or left blank to the same effect.
    pub(super) fn optional(&self, key: &str) -> Option<&Attribute<'a>> {
        self.find(key).filter(|attribute| !attribute.value.trim().is_empty())
    }

    pub(super) fn required(&self, key: &str) -> Result<&Attribute<'a>> {
        self.find(key).ok_or_else(|| self.error(format!("{self} lacks the attribute \"{key}\"")))
    }

    /// A quantity that is 0 unless given.
    pub(super) fn quantity_or_zero(&self, key: &str, unit: fn(&str) -> Result<f64>) -> Result<f64> {
        self.optional(key).map_or(Ok(0.0), |attribute| attribute.read(unit))
    }

    /// One of several words, the first being the default.
    pub(super) fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Result<T> {
        self.optional(key).map_or(Ok(choices[0].1), |attribute| attribute.choice(choices))
    }

    pub(super) fn error(&self, cause: impl Display) -> InputError {
        self.source.error_at(self.offset, cause)
    }

    pub(super) fn cannot_hold(&self, child: &Element, known: &[&str]) -> InputError {
        let withdrawn = |hint| {
            child.error(format!("{child} was withdrawn from the platform format")).with_hint(hint)
        };
        let misplaced = || child.error(format!("{self} cannot hold {child}"));
        match child.name {
            "include" => withdrawn("paste the included file's contents here"),
            "storage_type" | "storage" | "mount" => withdrawn("give the <host> a <disk> instead"),
            "actor" | "process" | "argument" => child
                .error(format!("{child} has no meaning for an MPI program"))
                .with_hint("ranks are placed with -np and -hostfile"),
            _ if known.is_empty() => {
                misplaced().with_hint(format!("is the {self} before it closed with \"/>\"?"))
            }
            _ => misplaced()
                .with_hint(format!("it holds <{}>", known.join(">, <")))
                .suggesting(child.name, known),
        }
    }
}

impl Display for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "<{}>", self.name)
    }
}

impl Attribute<'_> {
    fn unescape(&mut self) -> Result<()> {
        if self.value.contains('&') {
            let text = quick_xml::escape::unescape(&self.value).map(Cow::into_owned);
            self.value = Cow::Owned(text.map_err(|_| {
                self.error(format!("{}=\"{}\" holds an unknown entity", self.key, self.value))
                    .with_hint("only XML's own are known, such as &amp; for \"&\"")
            })?);
        }
        Ok(())
    }

    pub(super) fn error(&self, cause: impl Display) -> InputError {
        self.source.error_at(self.offset, cause)
    }

    /// An error that quotes the attribute and says what it should be.
    pub(super) fn expected(&self, what: impl Display) -> InputError {
        self.error(format!("in {}=\"{}\", expected {what}", self.key, self.value))
    }

    pub(super) fn read<T>(&self, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        parse(&self.value).map_err(|error| self.source.locate(self.offset, error))
    }

    /// One of several words, in any letter case.
    pub(super) fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        let found = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(self.value.trim()));
        found.map(|choice| choice.1).ok_or_else(|| {
            let words: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
            self.expected(format!("one of {}", words.join(", "))).suggesting(&self.value, words)
        })
    }

    /// A whole number, which may be written `2.0`.
    pub(super) fn integer(&self, least: u32) -> Result<u32> {
        let number = self.value.trim().parse::<f64>().ok();
        let whole = number.filter(|&n| n == f64::from(n as u32)).map(|n| n as u32);
        whole
            .filter(|&n| n >= least)
            .ok_or_else(|| self.expected(format!("a whole number from {least} to {}", u32::MAX)))
    }
}
