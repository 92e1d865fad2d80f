//! Axioms as JSON trees, one a line. Every node is an object with a `type`.

use std::fmt::Write;

use absorb_kb::LiteralId;
use absorb_kb::syntax::{Axiom, Entity, Facet, Vocabulary};

use super::Statements;
use super::tree::{Notation, Tree};
use crate::entity::{Spelling, kind};
use crate::escape::push_json_string;
use crate::iri;
use crate::structural::Keyword;

pub(super) struct Json<'a> {
    vocabulary: &'a Vocabulary,
    out: String,
    /// Whether the next item is the first of its array.
    is_first: bool,
}

impl<'a> Json<'a> {
    pub fn new(vocabulary: &'a Vocabulary) -> Self {
        Self { vocabulary, out: String::new(), is_first: true }
    }

    fn object(&mut self, keyword: Keyword) {
        let separator = if std::mem::replace(&mut self.is_first, false) { "" } else { ", " };
        self.out.extend([separator, "{\"type\": \"", keyword.name(), "\""]);
    }

    fn member(&mut self, name: &str, value: &str) {
        self.out.extend([", \"", name, "\": "]);
        push_json_string(&mut self.out, value);
    }

    fn operands(&mut self) {
        self.out.push_str(", \"operands\": [");
        self.is_first = true;
    }

    fn new_line(&mut self) {
        self.out.push_str(if std::mem::replace(&mut self.is_first, true) { "\n  " } else { ",\n  " });
    }
}

impl Notation for Json<'_> {
    fn open(&mut self, keyword: Keyword, cardinality: Option<u32>) {
        if keyword != Keyword::Group {
            self.object(keyword);
            if let Some(number) = cardinality {
                let _ = write!(self.out, ", \"cardinality\": {number}");
            }
            self.operands();
        }
    }

    fn close(&mut self, keyword: Keyword) {
        if keyword != Keyword::Group {
            self.out.push_str("]}");
            self.is_first = false;
        }
    }

    fn entity(&mut self, entity: Entity) {
        let iri = self.vocabulary.iri(entity);
        match entity {
            Entity::Individual(id) if self.vocabulary.is_anonymous(id) => {
                self.object(Keyword::AnonymousIndividual);
                self.member("id", &format!("a{}", id.0));
            }
            _ => {
                self.object(kind(entity));
                self.member("iri", iri);
            }
        }
        if let Some(label) = self.vocabulary.label(iri) {
            self.member("label", label);
        }
        self.out.push('}');
    }

    fn literal(&mut self, literal: LiteralId) {
        let spelling = Spelling::of(self.vocabulary, literal);
        self.object(Keyword::Literal);
        self.member("value", spelling.text());
        match spelling {
            Spelling::Plain(_) => {}
            Spelling::Tagged(_, language) => self.member("language", language),
            Spelling::Typed(_, datatype) => self.member("datatype", datatype),
        }
        self.out.push('}');
    }

    fn facet(&mut self, facet: Facet, value: LiteralId) {
        self.object(Keyword::FacetRestriction);
        self.member("facet", &iri::facet_iri(facet));
        self.operands();
        self.literal(value);
        self.close(Keyword::FacetRestriction);
    }

    fn open_built_in(&mut self, iri: &str) {
        self.object(Keyword::BuiltInAtom);
        self.member("iri", iri);
        self.operands();
    }

    fn variable(&mut self, iri: &str) {
        self.object(Keyword::Variable);
        self.member("iri", iri);
        self.out.push('}');
    }
}

impl Statements for Json<'_> {
    fn buffer(&mut self) -> &mut String {
        &mut self.out
    }

    fn start(&mut self, iri: Option<&str>) {
        self.object(Keyword::Ontology);
        if let Some(iri) = iri {
            self.member("iri", iri);
        }
        self.out.push_str(", \"axioms\": [");
        self.is_first = true;
    }

    /// An entity carries its label wherever it stands.
    fn declare(&mut self, entity: Entity, _: Option<&str>) {
        self.new_line();
        self.open(Keyword::Declaration, None);
        self.entity(entity);
        self.close(Keyword::Declaration);
    }

    fn axiom(&mut self, axiom: &Axiom) {
        self.new_line();
        axiom.spell(self);
    }

    fn end(&mut self) {
        self.out.push_str("\n]}\n");
    }
}
