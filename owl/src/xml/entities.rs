//! The document type declaration, and the references that it gives a meaning.

use rustc_hash::FxHashMap;

use crate::error::{Result, shorten};
use crate::input::{Input, MAX_TOKEN};

/// Entities may expand to this many bytes in all, whatever the size of the document.
const FREE_EXPANSION: usize = 8 << 20;
/// Beyond [`FREE_EXPANSION`], they may expand to this multiple of the text read so far.
const MAX_EXPANSION_RATIO: usize = 10;
const MAX_ENTITY_DEPTH: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Attribute,
    Content,
}

#[derive(Default)]
pub(super) struct Entities {
    /// Replacement texts; none for an external entity.
    declared: FxHashMap<String, Option<String>>,
    expanded: usize,
}

impl Entities {
    /// Reads `<!DOCTYPE … >`. Nothing outside the document is ever opened.
    pub fn read_doctype(&mut self, input: &mut Input<'_>) -> Result<()> {
        let length = declaration_length(input, b"[>")?;
        if input.take(length).ends_with('>') {
            return Ok(());
        }
        loop {
            input.position += input.length_until(|byte| matches!(byte, b'<' | b']'))?;
            input.demand(4)?;
            input.mark = input.position;
            match input.rest() {
                [] => return Err(input.truncated("the DOCTYPE")),
                [b']', ..] => return super::skip_past(input, 0, b">", "the DOCTYPE"),
                [_, b'!', b'-', b'-', ..] => super::skip_past(input, 4, b"-->", "a comment")?,
                [_, b'?', ..] => super::skip_past(input, 2, b"?>", "a processing instruction")?,
                _ => {
                    let length = declaration_length(input, b">")?;
                    // Entities abbreviate IRIs.
                    input.check_name(input.position..input.position + length)?;
                    self.declare(input.take(length)).map_err(|message| input.error(message))?;
                }
            }
        }
    }

    fn declare(&mut self, declaration: &str) -> std::result::Result<(), &'static str> {
        if declaration.starts_with("<!ATTLIST") && declaration.contains(['"', '\'']) {
            return Err("default values for attributes are not supported; write the attributes out");
        }
        let Some(entity) = declaration.strip_prefix("<!ENTITY") else { return Ok(()) };
        let (name, definition) =
            entity.trim_start().split_once(char::is_whitespace).ok_or("this entity has no value")?;
        let definition = definition.trim_start();
        let quote = definition.chars().next().filter(|quote| matches!(quote, '"' | '\''));
        let value = quote.and_then(|quote| definition.split(quote).nth(1));
        self.declared.entry(name.to_owned()).or_insert_with(|| value.map(replace_character_references));
        Ok(())
    }

    /// Appends `raw` with its references replaced and its line ends normalised.
    pub fn decode(
        &mut self,
        raw: &str,
        place: Place,
        document_size: usize,
        out: &mut String,
    ) -> std::result::Result<(), String> {
        let limit = FREE_EXPANSION.max(document_size.saturating_mul(MAX_EXPANSION_RATIO));
        Expansion { declared: &self.declared, expanded: &mut self.expanded, limit, place, out }.append(raw, 0)
    }
}

/// The length up to and with the first of `stops` that is outside quotes.
fn declaration_length(input: &mut Input<'_>, stops: &[u8]) -> Result<usize> {
    loop {
        let mut quote = None;
        for (index, &byte) in input.rest().iter().enumerate() {
            match quote {
                Some(open) if open == byte => quote = None,
                None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
                None if stops.contains(&byte) => return Ok(index + 1),
                _ => {}
            }
        }
        if !input.refill()? {
            return Err(input.truncated("the DOCTYPE"));
        }
    }
}

/// The character that `&#…;` stands for, given what follows the `#`.
fn numbered_character(number: &str) -> Option<char> {
    let code = number.strip_prefix('x').map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16));
    char::from_u32(code.ok()?)
}

/// XML replaces these when an entity is declared, and other references when it is used.
fn replace_character_references(value: &str) -> String {
    let mut pieces = value.split("&#");
    let mut replaced = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once(';').and_then(|(number, rest)| Some((numbered_character(number)?, rest))) {
            Some((character, rest)) => {
                replaced.push(character);
                replaced.push_str(rest);
            }
            None => replaced.extend(["&#", piece]),
        }
    }
    replaced
}

/// Appends `text` with each line end as one line feed.
pub(super) fn push_lines(mut text: &str, out: &mut String) {
    while let Some(stop) = memchr::memchr(b'\r', text.as_bytes()) {
        out.push_str(&text[..stop]);
        text = &text[stop + 1..];
        if !text.starts_with('\n') {
            out.push('\n');
        }
    }
    out.push_str(text);
}

struct Expansion<'a> {
    declared: &'a FxHashMap<String, Option<String>>,
    expanded: &'a mut usize,
    limit: usize,
    place: Place,
    out: &'a mut String,
}

impl Expansion<'_> {
    fn append(&mut self, mut raw: &str, depth: usize) -> std::result::Result<(), String> {
        while let Some(ampersand) = memchr::memchr(b'&', raw.as_bytes()) {
            self.append_plain(&raw[..ampersand]);
            let reference =
                raw[ampersand + 1..].split_once(';').filter(|(name, _)| !name.contains([' ', '&']));
            let (name, rest) = reference.ok_or("a bare `&` must be written `&amp;`")?;
            match name {
                "amp" => self.out.push('&'),
                "lt" => self.out.push('<'),
                "gt" => self.out.push('>'),
                "quot" => self.out.push('"'),
                "apos" => self.out.push('\''),
                _ => self.append_reference(name, depth)?,
            }
            raw = rest;
        }
        self.append_plain(raw);
        Ok(())
    }

    fn append_plain(&mut self, text: &str) {
        if self.place == Place::Content {
            push_lines(text, self.out);
        } else if memchr::memchr3(b'\t', b'\n', b'\r', text.as_bytes()).is_some() {
            self.out.push_str(&text.replace("\r\n", " ").replace(['\t', '\n', '\r'], " "));
        } else {
            self.out.push_str(text);
        }
    }

    fn append_reference(&mut self, name: &str, depth: usize) -> std::result::Result<(), String> {
        let fault = |what: &str| format!("the entity `&{};` {what}", shorten(name));
        if let Some(number) = name.strip_prefix('#') {
            self.out.push(numbered_character(number).ok_or_else(|| fault("is not a character"))?);
            return Ok(());
        }
        let value = self.declared.get(name).ok_or_else(|| fault("is not declared in the DOCTYPE"))?;
        let value =
            value.as_deref().ok_or_else(|| fault("is external, and absorb never opens external entities"))?;
        *self.expanded += value.len() + 1;
        if *self.expanded > self.limit || self.out.len() > MAX_TOKEN {
            return Err(format!(
                "entities expand beyond the limit of {} MiB or {MAX_EXPANSION_RATIO} times the file",
                FREE_EXPANSION >> 20
            ));
        }
        if depth == MAX_ENTITY_DEPTH {
            return Err(fault(&format!(
                "refers to itself, or passes the limit of {MAX_ENTITY_DEPTH} nested entities"
            )));
        }
        if self.place == Place::Content && value.contains('<') {
            return Err(fault("holds markup, which is not supported; write it out"));
        }
        self.append(value, depth + 1)
    }
}
