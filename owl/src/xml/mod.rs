//! A pull parser for XML that copies only the text with references in it.
//!
//! OWL/XML, RDF/XML and catalogs share it, and so share their entities, limits and error positions.

mod entities;
mod markup;
mod scan;
mod scope;

use std::ops::Range;

use self::entities::{Entities, Place};
use self::scan::{blanks_end, name_end, value_length};
use self::scope::Scope;
use crate::error::{LoadError, Result, shorten};
use crate::input::{Input, MAX_TOKEN};

/// Elements may nest this deep. RDF/XML takes two for each cell of a list that is written out.
const MAX_DEPTH: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    Start,
    End,
}

struct Attribute {
    name: Range<usize>,
    value: Range<usize>,
    /// Whether `value` lies in [`Xml::decoded`] and not in the input.
    is_decoded: bool,
}

pub(crate) struct Xml<'a> {
    pub input: Input<'a>,
    pub scope: Scope,
    entities: Entities,
    name: Range<usize>,
    attributes: Vec<Attribute>,
    decoded: String,
    /// The names of the open elements, one after the other, and where each starts.
    open_names: Vec<u8>,
    open_starts: Vec<usize>,
    /// The latest tag was `<name/>`, and its end has not been reported.
    is_empty_element: bool,
}

fn skip_past(input: &mut Input<'_>, from: usize, end: &[u8], construct: &str) -> Result<()> {
    input.position += input.find(from, end)?.ok_or_else(|| input.truncated(construct))? + end.len();
    Ok(())
}

/// Splits `prefix:local`.
pub(crate) fn split_name(name: &str) -> (&str, &str) {
    name.bytes()
        .position(|byte| byte == b':')
        .map_or(("", name), |colon| (&name[..colon], &name[colon + 1..]))
}

/// What scanning a start tag found.
enum Scan {
    /// The offset after the tag, and whether an attribute needs decoding or changes the scope.
    Complete(usize, bool),
    Malformed(usize, &'static str),
}

impl<'a> Xml<'a> {
    /// Reads up to and with the start tag of the root element.
    pub fn open(input: Input<'a>, base: &str) -> Result<Self> {
        let mut xml = Self {
            input,
            scope: Scope::new(base),
            entities: Entities::default(),
            name: 0..0,
            attributes: Vec::new(),
            decoded: String::new(),
            open_names: Vec::new(),
            open_starts: Vec::new(),
            is_empty_element: false,
        };
        xml.next(None)?;
        Ok(xml)
    }

    /// Checks that nothing but comments follows the root element.
    pub fn close(&mut self) -> Result<()> {
        while self.pass_blanks()? {
            if !self.skip_aside(None)? {
                let error = self.input.error("text follows the end of the root element");
                return Err(error.hint("to merge documents, give them as separate files"));
            }
        }
        Ok(())
    }

    /// The name of the latest start tag.
    #[inline]
    pub fn name(&self) -> &str {
        &self.input.text[self.name.clone()]
    }

    /// The attributes of the latest start tag, without those that only change the scope.
    #[inline]
    pub fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.attributes
            .iter()
            .map(|attribute| (&self.input.text[attribute.name.clone()], self.value(attribute)))
    }

    #[inline(always)]
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let text = self.input.text.as_bytes();
        let found = self.attributes.iter().find(|attribute| &text[attribute.name.clone()] == name.as_bytes());
        found.map(|attribute| self.value(attribute))
    }

    #[inline]
    fn value(&self, attribute: &Attribute) -> &str {
        &(if attribute.is_decoded { &self.decoded } else { &self.input.text })[attribute.value.clone()]
    }

    /// Reads the next tag, after character data that is an IRI.
    pub fn next_after_iri(&mut self, iri: &mut String) -> Result<Tag> {
        if !self.is_empty_element {
            let length = self.input.find(0, b"<")?.unwrap_or(0);
            self.input.check_name(self.input.position..self.input.position + length)?;
        }
        self.next(Some(iri))
    }

    /// Reads the next tag. Character data before it is appended to `text`; without that it must be blank.
    #[inline]
    pub fn next(&mut self, text: Option<&mut String>) -> Result<Tag> {
        if self.is_empty_element {
            self.is_empty_element = false;
            self.scope.leave(self.open_starts.len() + 1);
            return Ok(Tag::End);
        }
        self.read_tag(text)
    }

    fn read_tag(&mut self, mut text: Option<&mut String>) -> Result<Tag> {
        loop {
            match text.as_deref_mut() {
                Some(text) => self.read_text(text)?,
                None => _ = self.pass_blanks()?,
            }
            match self.input.rest() {
                [b'<', b'/', ..] => return self.read_end_tag(),
                [b'<', b'!' | b'?', ..] => {
                    if !self.skip_aside(text.as_deref_mut())? {
                        return Err(self.input.error("this markup is not allowed here"));
                    }
                }
                [b'<', _, ..] => return self.read_start_tag(),
                [] | [b'<'] => {
                    if !self.input.refill()? {
                        return Err(self.truncated());
                    }
                }
                _ => {
                    return Err(self
                        .input
                        .error("found text where an element must be")
                        .hint("look for a missing `<`"));
                }
            }
        }
    }

    /// Marks the first byte that is not blank. False at the end of the document.
    #[inline]
    fn pass_blanks(&mut self) -> Result<bool> {
        loop {
            let found = blanks_end(self.input.text.as_bytes(), self.input.position);
            self.input.position = found.unwrap_or(self.input.text.len());
            self.input.mark = self.input.position;
            if found.is_some() || !self.input.refill()? {
                return Ok(found.is_some());
            }
        }
    }

    fn read_text(&mut self, out: &mut String) -> Result<()> {
        self.input.mark = self.input.position;
        let length = self.input.find(0, b"<")?.ok_or_else(|| self.truncated())?;
        let size = self.input.size_so_far();
        let decoded = self.entities.decode(self.input.take(length), Place::Content, size, out);
        decoded.map_err(|message| self.input.error(message))?;
        if out.len() > MAX_TOKEN {
            return Err(self.input.too_long());
        }
        self.input.mark = self.input.position;
        Ok(())
    }

    /// Reads a comment, processing instruction, DOCTYPE or CDATA section, if one is next and is allowed.
    fn skip_aside(&mut self, text: Option<&mut String>) -> Result<bool> {
        let input = &mut self.input;
        input.demand(9)?;
        if input.rest().starts_with(b"<!--") {
            skip_past(input, 4, b"-->", "a comment")?;
        } else if input.rest().starts_with(b"<?") {
            skip_past(input, 2, b"?>", "a processing instruction")?;
        } else if input.rest().get(..9).is_some_and(|start| start.eq_ignore_ascii_case(b"<!DOCTYPE"))
            && self.name.is_empty()
        {
            self.entities.read_doctype(input)?;
        } else if let Some(text) = text.filter(|_| input.rest().starts_with(b"<![CDATA[")) {
            let length = input.find(9, b"]]>")?.ok_or_else(|| input.truncated("a CDATA section"))?;
            entities::push_lines(&input.take(length + 3)[9..length], text);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    #[inline]
    fn read_end_tag(&mut self) -> Result<Tag> {
        let start =
            *self.open_starts.last().ok_or_else(|| self.input.error("this end tag closes nothing"))?;
        let expected = &self.open_names[start..];
        let mut length = 2 + expected.len();
        if self.input.rest().get(length) != Some(&b'>') || &self.input.rest()[2..length] != expected {
            length = self.input.find(2, b">")?.ok_or_else(|| self.input.truncated("a tag"))?;
            if self.input.rest()[2..length].trim_ascii_end() != expected {
                let message =
                    format!("expected the end tag `</{}>`", shorten(&String::from_utf8_lossy(expected)));
                return Err(self
                    .input
                    .error(message)
                    .hint("an element before this one is not closed, or is closed twice"));
            }
        }
        self.input.position += length + 1;
        self.scope.leave(self.open_starts.len());
        self.open_starts.pop();
        self.open_names.truncate(start);
        Ok(Tag::End)
    }

    #[inline]
    fn read_start_tag(&mut self) -> Result<Tag> {
        let (end, is_special) = loop {
            match self.scan_start_tag() {
                Some(Scan::Complete(end, is_special)) => break (end, is_special),
                Some(Scan::Malformed(offset, message)) => return Err(self.input.error_at(offset, message)),
                None if self.input.refill()? => {}
                None => return Err(self.input.truncated("a tag")),
            }
        };
        self.input.position = end;
        if !self.input.guesses.is_empty() {
            self.check_names()?;
        }
        if is_special {
            self.interpret_attributes()?;
        }
        if !self.is_empty_element {
            if self.open_starts.len() == MAX_DEPTH {
                return Err(self
                    .input
                    .error(format!("elements are nested deeper than the limit of {MAX_DEPTH}")));
            }
            self.open_starts.push(self.open_names.len());
            self.open_names.extend_from_slice(&self.input.text.as_bytes()[self.name.clone()]);
        }
        Ok(Tag::Start)
    }

    /// Refuses a guessed character in the names of a start tag, and in the values that are IRIs.
    #[cold]
    fn check_names(&self) -> Result<()> {
        self.input.check_name(self.name.clone())?;
        self.attributes.iter().try_for_each(|Attribute { name, value, .. }| {
            let text = &self.input.text[name.clone()];
            let is_iri = text.starts_with("xml")
                || text.ends_with("IRI")
                || text.ends_with("URI")
                || matches!(split_name(text).1, "about" | "resource" | "ID" | "datatype" | "type");
            self.input.check_name(name.start..if is_iri { value.end } else { name.end })
        })
    }

    /// Whether the latest start tag has an `xml:lang` of its own.
    pub fn states_language(&self) -> bool {
        self.scope.sets_language(self.open_starts.len() + usize::from(self.is_empty_element))
    }

    /// None if the tag reaches past the window.
    #[inline]
    fn scan_start_tag(&mut self) -> Option<Scan> {
        let bytes = self.input.text.as_bytes();
        let start = self.input.position + 1;
        let mut at = name_end(bytes, start)?;
        if at == start {
            return Some(Scan::Malformed(
                at,
                "expected the name of an element; a bare `<` must be written `&lt;`",
            ));
        }
        self.name = start..at;
        self.attributes.clear();
        let mut is_special = false;
        loop {
            at = blanks_end(bytes, at)?;
            self.is_empty_element = bytes[at] == b'/' && *bytes.get(at + 1)? == b'>';
            if self.is_empty_element || bytes[at] == b'>' {
                let end = at + 1 + usize::from(self.is_empty_element);
                return Some(Scan::Complete(end, is_special || self.attributes.len() > 1));
            }
            let name = at..name_end(bytes, at)?;
            let equals = blanks_end(bytes, name.end)?;
            if name.is_empty() || bytes[equals] != b'=' {
                return Some(Scan::Malformed(at, "expected `name=\"value\"` or the end of the tag"));
            }
            at = blanks_end(bytes, equals + 1)?;
            if !matches!(bytes[at], b'"' | b'\'') {
                return Some(Scan::Malformed(at, "the value of an attribute must be in quotes"));
            }
            let (length, is_decoded) = value_length(&bytes[at + 1..], bytes[at])?;
            let value = at + 1..at + 1 + length;
            at = value.end + 1;
            is_special |= is_decoded || bytes[name.start] == b'x';
            self.attributes.push(Attribute { name, value, is_decoded });
        }
    }

    /// Decodes values, refuses duplicates, and moves `xml…` attributes into the scope.
    fn interpret_attributes(&mut self) -> Result<()> {
        let (input, depth) = (&self.input, self.open_starts.len() + 1);
        let name_of = |attribute: &Attribute| &input.text[attribute.name.clone()];
        self.attributes.sort_unstable_by_key(name_of);
        if let Some(pair) = self.attributes.windows(2).find(|pair| name_of(&pair[0]) == name_of(&pair[1])) {
            return Err(input.error_at(pair[1].name.start, "this attribute is given twice"));
        }
        self.decoded.clear();
        for attribute in &mut self.attributes {
            let (offset, start) = (attribute.value.start, self.decoded.len());
            let mut value = &input.text[attribute.value.clone()];
            if attribute.is_decoded {
                if value.contains('<') {
                    let error = input.error_at(offset, "the value of an attribute holds `<`");
                    return Err(error.hint("add the closing quote, or write `&lt;`"));
                }
                let decoded =
                    self.entities.decode(value, Place::Attribute, input.size_so_far(), &mut self.decoded);
                decoded.map_err(|message| input.error_at(offset, message))?;
                attribute.value = start..self.decoded.len();
                value = &self.decoded[start..];
            }
            if name_of(attribute).starts_with("xml") {
                self.scope.apply(depth, name_of(attribute), value);
            }
        }
        self.attributes.retain(|attribute| !name_of(attribute).starts_with("xml"));
        Ok(())
    }

    #[cold]
    fn truncated(&self) -> LoadError {
        match self.open_starts.last() {
            Some(&start) => self
                .input
                .truncated(&format!("`<{}>`", shorten(&String::from_utf8_lossy(&self.open_names[start..])))),
            None => self.input.error("this XML document has no root element"),
        }
    }
}
