//! Hands out a file's elements one at a time. The DOCTYPE is skipped and its entities stay unknown.

use quick_xml::errors::{Error, IllFormedError};
use quick_xml::events::Event;
use smpi_input::{InputError, Source};

use super::Result;
use super::element::Element;

pub(super) struct Reader<'a> {
    source: &'a Source,
    xml: quick_xml::Reader<&'a [u8]>,
}

enum Item<'a> {
    Start(Element<'a>),
    /// Text after its offset.
    Text(usize, &'a str),
    End,
    EndOfFile,
}

impl<'a> Reader<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        let mut xml = quick_xml::Reader::from_str(source.text());
        xml.config_mut().allow_dangling_amp = true;
        Self { source, xml }
    }

    pub(super) fn root(&mut self) -> Result<Element<'a>> {
        match self.significant()? {
            Item::Start(root) if root.name == "platform" => Ok(root),
            Item::Start(root) => Err(root.error(format!("expected <platform>, not {root}"))),
            Item::Text(offset, text) => {
                let hint = if text.starts_with("This XML file") {
                    "a web browser added this line to the page it showed: delete it"
                } else {
                    "a platform is an XML file; `smpi platform new` writes one"
                };
                Err(self.source.error_at(offset, "expected <platform>, not text").with_hint(hint))
            }
            Item::End | Item::EndOfFile => Err(self.source.error("the file holds no <platform>")),
        }
    }

    pub(super) fn end_of_file(&mut self) -> Result<()> {
        match self.significant()? {
            Item::Start(extra) => Err(extra.error(format!("{extra} comes after </platform>"))),
            Item::Text(offset, _) => Err(self.source.error_at(offset, "text after </platform>")),
            Item::End | Item::EndOfFile => Ok(()),
        }
    }

    /// The next child of `parent`, whose earlier children must have been read to their end.
    pub(super) fn child(&mut self, parent: &Element) -> Result<Option<Element<'a>>> {
        if parent.is_empty {
            return Ok(None);
        }
        match self.significant()? {
            Item::Start(child) => Ok(Some(child)),
            Item::End => Ok(None),
            Item::Text(offset, _) => Err(self
                .source
                .error_at(offset, format!("{parent} holds text, where an element is expected"))
                .with_hint("a comment is written <!-- so -->")),
            Item::EndOfFile => Err(self.unclosed(parent)),
        }
    }

    /// Reads to the end of an element that has no children.
    pub(super) fn close(&mut self, element: &Element) -> Result<()> {
        self.child(element)?.map_or(Ok(()), |child| Err(element.cannot_hold(&child, &[])))
    }

    /// The pieces of text in `parent`, each after its offset.
    pub(super) fn text(&mut self, parent: &Element) -> Result<Vec<(usize, &'a str)>> {
        let mut pieces = Vec::new();
        if parent.is_empty {
            return Ok(pieces);
        }
        loop {
            match self.next()? {
                Item::Text(offset, text) => pieces.push((offset, text)),
                Item::End => return Ok(pieces),
                Item::Start(child) => return Err(parent.cannot_hold(&child, &[])),
                Item::EndOfFile => return Err(self.unclosed(parent)),
            }
        }
    }

    fn unclosed(&self, element: &Element) -> InputError {
        let cause = format!("the file ends before </{}>", element.name);
        self.source.error_at(self.source.text().trim_end().len(), cause)
    }

    /// The next item that is not blank.
    fn significant(&mut self) -> Result<Item<'a>> {
        loop {
            match self.next()? {
                Item::Text(offset, text) => {
                    if let Some(start) = text.find(|c: char| !c.is_whitespace()) {
                        return Ok(Item::Text(offset + start, &text[start..]));
                    }
                }
                item => return Ok(item),
            }
        }
    }

    fn next(&mut self) -> Result<Item<'a>> {
        const CDATA: &str = "<![CDATA[";
        loop {
            let start = self.xml.buffer_position() as usize;
            let event = self.xml.read_event().map_err(|error| self.malformed(start, error))?;
            let text = |offset: usize, length: usize| &self.source.text()[offset..][..length];
            return Ok(match &event {
                Event::Start(tag) | Event::Empty(tag) => {
                    let is_empty = matches!(event, Event::Empty(_));
                    let (tag, name) = (text(start + 1, tag.len()), tag.name().0.len());
                    Item::Start(Element::parse(self.source, start, tag, name, is_empty)?)
                }
                Event::Text(_) | Event::GeneralRef(_) => {
                    Item::Text(start, text(start, self.xml.buffer_position() as usize - start))
                }
                Event::CData(data) => {
                    Item::Text(start + CDATA.len(), text(start + CDATA.len(), data.len()))
                }
                Event::End(_) => Item::End,
                Event::Eof => Item::EndOfFile,
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) => continue,
            });
        }
    }

    fn malformed(&self, offset: usize, error: Error) -> InputError {
        let cause = match error {
            Error::IllFormed(IllFormedError::MismatchedEndTag { expected, found }) => {
                format!("expected </{expected}>, not </{found}>")
            }
            Error::Syntax(error) => format!("this is not well-formed XML: {error}"),
            error => error.to_string(),
        };
        self.source.error_at(offset, cause)
    }
}
