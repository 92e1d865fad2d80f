//! The stanzas of an OBO file. Those of one kind with one identifier are merged.

use std::ops::Range;

use absorb_kb::syntax::Interner;

use super::clause::Clause;
use super::tags::{self, Sort, StanzaKind};
use crate::error::{LoadError, Result, shorten};
use crate::input::Input;

pub(super) struct Stanza {
    pub kind: StanzaKind,
    pub line: u32,
    lines: Range<usize>,
}

struct Line {
    /// Where the tag, the rest and the next line start in [`File::text`].
    tag: usize,
    rest: usize,
    end: usize,
    number: u32,
    stanza: u32,
}

#[derive(Default)]
pub(super) struct File {
    /// The header comes first.
    pub stanzas: Vec<Stanza>,
    text: String,
    /// Sorted by stanza.
    lines: Vec<Line>,
    /// The kind and identifier of each stanza.
    keys: Interner<u32>,
}

impl File {
    /// Keeps the clauses that only annotate if `is_lossless`.
    pub fn read(input: &mut Input<'_>, is_lossless: bool) -> Result<Self> {
        let mut file = Self::default();
        let mut stanza = Stanza { kind: StanzaKind::Header, line: 1, lines: 0..0 };
        loop {
            input.mark = input.position;
            let length = input.length_until(|byte| matches!(byte, b'\n' | b'\r'))?;
            if input.rest().is_empty() {
                file.close(stanza, input.name())?;
                file.merge();
                return Ok(file);
            }
            let (line, start) = (input.line(), input.position);
            input.position += length.max(1);
            let whole = &input.text[start..input.position];
            let text = whole.trim();
            if text.starts_with('[') {
                let kind = match text.split_inclusive(']').next() {
                    Some("[Term]") => StanzaKind::Term,
                    Some("[Typedef]") => StanzaKind::Typedef,
                    Some("[Instance]") => StanzaKind::Instance,
                    _ => return Err(input.error("expected `[Term]`, `[Typedef]` or `[Instance]`")),
                };
                if text
                    .split_once(']')
                    .is_some_and(|(_, rest)| !rest.is_empty() && !rest.trim_start().starts_with('!'))
                {
                    return Err(input.error("the heading of a stanza must have its line to itself"));
                }
                let lines = file.lines.len()..file.lines.len();
                file.close(std::mem::replace(&mut stanza, Stanza { kind, line, lines }), input.name())?;
            } else if !text.is_empty() && !text.starts_with('!') {
                let Some((tag, rest)) = text.split_once(':').filter(|(tag, _)| !tag.trim_end().contains(' '))
                else {
                    return Err(input
                        .error("expected `tag: value`")
                        .hint("an OBO clause must stay on one line; write a line break as `\\n`"));
                };
                let tag = tags::current(tag.trim_end());
                let sort = tags::sort(stanza.kind, tag);
                if sort == Sort::Names || tag == "xref" && sort == Sort::Shown {
                    let names = whole.find(['!', '{', '"']).unwrap_or(whole.len());
                    input.check_name(start..start + names)?;
                }
                if tag == "owl-axioms" && !input.guesses.is_empty() {
                    for (open, _) in whole.match_indices('<') {
                        let length = whole[open + 1..].find(['>', '<', ' ']).unwrap_or(0);
                        input.check_name(start + open..start + open + 1 + length)?;
                    }
                }
                if is_lossless || sort != Sort::Remark {
                    file.push(tag, rest, line);
                    stanza.lines.end += 1;
                }
            }
        }
    }

    fn push(&mut self, tag: &str, rest: &str, number: u32) {
        let start = self.text.len();
        self.text.extend([tag, rest]);
        self.lines.push(Line {
            tag: start,
            rest: start + tag.len(),
            end: self.text.len(),
            number,
            stanza: 0,
        });
    }

    /// Adds a stanza, or assigns its lines to the earlier one with its identifier.
    fn close(&mut self, stanza: Stanza, file: &str) -> Result<()> {
        let id = if stanza.kind == StanzaKind::Header { "" } else { self.checked_id(&stanza, file)? };
        let key = format!("{}{id}", stanza.kind as u8);
        let number = self.keys.intern(&key);
        self.lines[stanza.lines.clone()].iter_mut().for_each(|line| line.stanza = number);
        if number as usize == self.stanzas.len() {
            self.stanzas.push(stanza);
        }
        Ok(())
    }

    fn checked_id(&self, stanza: &Stanza, file: &str) -> Result<&str> {
        let mut ids = self.tagged(stanza, "id");
        let id = ids.next().ok_or_else(|| LoadError::new(file, stanza.line, "this stanza has no `id`"))?;
        let refuse = |clause: Clause<'_>, fault, hint| {
            Err(LoadError::new(file, clause.line, format!("`id: {}` {fault}", shorten(clause.value)))
                .hint(hint))
        };
        match ids.find(|other| other.value != id.value) {
            Some(second) => {
                refuse(second, "is the second identifier of its stanza", "put `[Term]` before it")
            }
            None if id.words().count() != 1 => {
                refuse(id, "must have one identifier", "a comment starts with `!`")
            }
            None => Ok(id.value),
        }
    }

    fn merge(&mut self) {
        self.lines.sort_by_key(|line| line.stanza);
        let mut start = 0;
        for (number, stanza) in (0..).zip(&mut self.stanzas) {
            stanza.lines =
                start..start + self.lines[start..].iter().take_while(|line| line.stanza == number).count();
            start = stanza.lines.end;
        }
    }

    /// The identifier of any stanza but the header.
    pub fn id(&self, stanza: &Stanza) -> &str {
        self.tagged(stanza, "id").next().map_or("", |clause| clause.value)
    }

    fn clause(&self, line: &Line) -> Clause<'_> {
        Clause::new(&self.text[line.tag..line.rest], &self.text[line.rest..line.end], line.number)
    }

    pub fn clauses(&self, stanza: &Stanza) -> impl Iterator<Item = Clause<'_>> {
        self.lines[stanza.lines.clone()].iter().map(|line| self.clause(line))
    }

    pub fn tagged<'a>(
        &'a self,
        stanza: &Stanza,
        tag: &'static str,
    ) -> impl Iterator<Item = Clause<'a>> + use<'a> {
        let lines = self.lines[stanza.lines.clone()].iter();
        lines.filter(move |line| &self.text[line.tag..line.rest] == tag).map(|line| self.clause(line))
    }
}
