//! The lines of an OBO file. Only the clauses that bear on logic or labels are kept.

use std::ops::Range;

use crate::error::Result;
use crate::input::Input;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StanzaKind {
    Header,
    Term,
    Typedef,
    Instance,
}

/// Tags that only annotate, and are common enough to be worth not keeping.
const ANNOTATIONS: [&str; 7] =
    ["def", "synonym", "namespace", "comment", "subset", "created_by", "creation_date"];

#[derive(Clone, Copy)]
pub(super) struct Clause<'a> {
    pub tag: &'a str,
    /// With its escapes, without qualifiers and comment.
    pub value: &'a str,
    /// What stands between the braces after the value.
    qualifiers: &'a str,
    pub line: u32,
}

impl<'a> Clause<'a> {
    pub fn words(self) -> impl Iterator<Item = &'a str> {
        self.value.split_whitespace()
    }

    pub fn qualifier(self, name: &str) -> Option<&'a str> {
        let mut rest = self.qualifiers;
        while !rest.is_empty() {
            let (pair, others) =
                rest.split_at(find_unquoted(rest, |byte, _| byte == b',').unwrap_or(rest.len()));
            match pair.split_once('=') {
                Some((key, value)) if key.trim() == name => return Some(value.trim().trim_matches('"')),
                _ => rest = others.get(1..).unwrap_or_default(),
            }
        }
        None
    }
}

/// The first byte outside quotes and escapes that `matches`, given the byte before it too.
fn find_unquoted(text: &str, matches: impl Fn(u8, u8) -> bool) -> Option<usize> {
    let (mut is_quoted, mut is_escaped, mut before) = (false, false, b' ');
    text.bytes().position(|byte| {
        let is_match = !is_quoted && !is_escaped && matches(byte, before);
        is_quoted ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        before = byte;
        is_match
    })
}

pub(super) fn unescape(value: &str) -> String {
    let mut characters = value.chars();
    std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next().map(|escaped| match escaped {
            'n' => '\n',
            't' => '\t',
            'W' => ' ',
            other => other,
        }),
        plain => Some(plain),
    })
    .collect()
}

pub(super) struct Stanza {
    pub kind: StanzaKind,
    pub line: u32,
    clauses: Range<usize>,
}

#[derive(Default)]
pub(super) struct File {
    /// The header comes first.
    pub stanzas: Vec<Stanza>,
    text: String,
    /// Where the line of each clause lies in `text`, and its number.
    lines: Vec<(Range<usize>, u32)>,
}

impl File {
    pub fn read(input: &mut Input<'_>) -> Result<Self> {
        let mut file = Self::default();
        let mut stanza = Stanza { kind: StanzaKind::Header, line: 1, clauses: 0..0 };
        loop {
            input.mark = input.position;
            let length = input.length_until(|byte| matches!(byte, b'\n' | b'\r'))?;
            if input.rest().is_empty() {
                file.stanzas.push(stanza);
                return Ok(file);
            }
            let line = input.line();
            let text = input.take(length.max(1)).trim();
            if text.starts_with('[') {
                let kind = match text.split_inclusive(']').next() {
                    Some("[Term]") => StanzaKind::Term,
                    Some("[Typedef]") => StanzaKind::Typedef,
                    Some("[Instance]") => StanzaKind::Instance,
                    _ => return Err(input.error("expected `[Term]`, `[Typedef]` or `[Instance]`")),
                };
                let clauses = file.lines.len()..file.lines.len();
                file.stanzas.push(std::mem::replace(&mut stanza, Stanza { kind, line, clauses }));
            } else if !text.is_empty() && !text.starts_with('!') {
                let Some((tag, _)) = text.split_once(':').filter(|(tag, _)| !tag.trim_end().contains(' '))
                else {
                    return Err(input
                        .error("expected `tag: value`")
                        .hint("an OBO clause must stay on one line; write a line break as `\\n`"));
                };
                if !ANNOTATIONS.contains(&tag) && (tag != "xref" || stanza.kind == StanzaKind::Typedef) {
                    file.lines.push((file.text.len()..file.text.len() + text.len(), line));
                    file.text.push_str(text);
                    stanza.clauses.end += 1;
                }
            }
        }
    }

    pub fn clauses(&self, stanza: &Stanza) -> impl Iterator<Item = Clause<'_>> {
        self.lines[stanza.clauses.clone()].iter().map(|(range, line)| {
            let (tag, mut value) = self.text[range.clone()].split_once(':').unwrap_or_default();
            let mut qualifiers = "";
            if tag != "owl-axioms" {
                value = value[..find_unquoted(value, |byte, before| {
                    byte == b'!' && (before == b' ' || tag != "name")
                })
                .unwrap_or(value.len())]
                    .trim_end();
                let brace = find_unquoted(value, |byte, _| byte == b'{')
                    .filter(|&brace| value.ends_with('}') && value[brace..].contains('='));
                if let Some(brace) = brace {
                    (value, qualifiers) = (&value[..brace], &value[brace + 1..value.len() - 1]);
                }
            }
            Clause { tag: tag.trim_end(), value: value.trim(), qualifiers, line: *line }
        })
    }
}
