//! Functional syntax, one axiom a line, with full IRIs.

use std::fmt::Write;

use absorb_kb::LiteralId;
use absorb_kb::syntax::{Axiom, Entity, Facet, Vocabulary};

use super::Statements;
use super::tree::{Notation, Tree};
use crate::entity::{Spelling, kind};
use crate::escape::{push_escaped, push_quoted};
use crate::iri;
use crate::structural::Keyword;

pub(super) struct Functional<'a> {
    vocabulary: &'a Vocabulary,
    out: String,
}

impl<'a> Functional<'a> {
    pub fn new(vocabulary: &'a Vocabulary) -> Self {
        Self { vocabulary, out: String::new() }
    }

    #[inline]
    fn separate(&mut self) {
        if !matches!(self.out.as_bytes().last(), None | Some(b'(' | b'\n')) {
            self.out.push(' ');
        }
    }

    /// The syntax has no escapes in IRIs, so what would end one is percent-encoded.
    #[inline]
    fn iri(&mut self, iri: &str) {
        self.out.push('<');
        let is_special = |byte| (byte == b'<') | (byte == b'>') | (byte < b' ');
        push_escaped(&mut self.out, iri, is_special, |out, character| {
            _ = write!(out, "%{:02X}", character as u8)
        });
        self.out.push('>');
    }
}

impl Notation for Functional<'_> {
    #[inline]
    fn open(&mut self, keyword: Keyword, cardinality: Option<u32>) {
        self.separate();
        self.out.push_str(keyword.name());
        self.out.push('(');
        if let Some(number) = cardinality {
            let _ = write!(self.out, "{number}");
        }
    }

    #[inline]
    fn close(&mut self, _: Keyword) {
        self.out.push(')');
    }

    fn entity(&mut self, entity: Entity) {
        self.separate();
        match entity {
            Entity::Individual(id) if self.vocabulary.is_anonymous(id) => _ = write!(self.out, "_:a{}", id.0),
            _ => self.iri(self.vocabulary.iri(entity)),
        }
    }

    fn literal(&mut self, literal: LiteralId) {
        self.separate();
        let spelling = Spelling::of(self.vocabulary, literal);
        push_quoted(&mut self.out, spelling.text());
        match spelling {
            Spelling::Plain(_) => {}
            Spelling::Tagged(_, language) => self.out.extend(["@", language]),
            Spelling::Typed(_, datatype) => {
                self.out.push_str("^^");
                self.iri(datatype);
            }
        }
    }

    fn facet(&mut self, facet: Facet, value: LiteralId) {
        self.separate();
        self.iri(&iri::facet_iri(facet));
        self.literal(value);
    }

    fn open_built_in(&mut self, iri: &str) {
        self.open(Keyword::BuiltInAtom, None);
        self.iri(iri);
    }

    fn variable(&mut self, iri: &str) {
        self.open(Keyword::Variable, None);
        self.iri(iri);
        self.close(Keyword::Variable);
    }
}

impl Statements for Functional<'_> {
    fn buffer(&mut self) -> &mut String {
        &mut self.out
    }

    fn start(&mut self, iri: Option<&str>) {
        self.out.push_str("Ontology(");
        if let Some(iri) = iri {
            self.iri(iri);
        }
        self.out.push('\n');
    }

    fn declare(&mut self, entity: Entity, label: Option<&str>) {
        self.open(Keyword::Declaration, None);
        self.open(kind(entity), None);
        self.entity(entity);
        self.out.push_str("))\n");
        if let Some(label) = label {
            self.open(Keyword::AnnotationAssertion, None);
            self.iri(iri::LABEL);
            self.entity(entity);
            self.separate();
            push_quoted(&mut self.out, label);
            self.out.push_str(")\n");
        }
    }

    fn axiom(&mut self, axiom: &Axiom) {
        axiom.spell(self);
        self.out.push('\n');
    }

    fn end(&mut self) {
        self.out.push_str(")\n");
    }
}
