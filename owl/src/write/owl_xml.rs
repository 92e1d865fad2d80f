//! OWL/XML, one axiom a line.

use std::fmt::Write;
use std::io;

use absorb_kb::LiteralId;
use absorb_kb::syntax::{Axiom, Entity, Facet, OWL, Vocabulary};

use super::Statements;
use super::tree::{Notation, Tree};
use crate::entity::{Spelling, kind};
use crate::escape::{check_xml, push_xml_attribute, push_xml_text};
use crate::iri;
use crate::structural::Keyword;

pub(super) struct OwlXml<'a> {
    pub vocabulary: &'a Vocabulary,
    pub out: String,
}

impl OwlXml<'_> {
    fn spelt_literal(&mut self, spelling: Spelling<'_>) {
        self.out.push_str("<Literal");
        match spelling {
            Spelling::Plain(_) => {}
            Spelling::Tagged(_, language) => push_xml_attribute(&mut self.out, "xml:lang", language),
            Spelling::Typed(_, datatype) => push_xml_attribute(&mut self.out, "datatypeIRI", datatype),
        }
        self.out.push('>');
        push_xml_text(&mut self.out, spelling.text());
        self.out.push_str("</Literal>");
    }
}

impl Notation for OwlXml<'_> {
    fn open(&mut self, keyword: Keyword, cardinality: Option<u32>) {
        match cardinality {
            _ if keyword == Keyword::Group => {}
            Some(number) => _ = write!(self.out, "<{} cardinality=\"{number}\">", keyword.name()),
            None => self.out.extend(["<", keyword.name(), ">"]),
        }
    }

    fn close(&mut self, keyword: Keyword) {
        if keyword != Keyword::Group {
            self.out.extend(["</", keyword.name(), ">"]);
        }
    }

    fn entity(&mut self, entity: Entity) {
        match entity {
            Entity::Individual(id) if self.vocabulary.is_anonymous(id) => {
                _ = write!(self.out, "<AnonymousIndividual nodeID=\"a{}\"", id.0)
            }
            _ => {
                self.out.extend(["<", kind(entity).name()]);
                push_xml_attribute(&mut self.out, "IRI", self.vocabulary.iri(entity));
            }
        }
        self.out.push_str("/>");
    }

    fn literal(&mut self, literal: LiteralId) {
        self.spelt_literal(Spelling::of(self.vocabulary, literal));
    }

    fn facet(&mut self, facet: Facet, value: LiteralId) {
        self.out.extend(["<FacetRestriction facet=\"", &iri::facet_iri(facet), "\">"]);
        self.literal(value);
        self.close(Keyword::FacetRestriction);
    }

    fn open_built_in(&mut self, iri: &str) {
        self.out.push_str("<BuiltInAtom");
        push_xml_attribute(&mut self.out, "IRI", iri);
        self.out.push('>');
    }

    fn variable(&mut self, iri: &str) {
        self.out.push_str("<Variable");
        push_xml_attribute(&mut self.out, "IRI", iri);
        self.out.push_str("/>");
    }
}

impl Statements for OwlXml<'_> {
    fn buffer(&mut self) -> &mut String {
        &mut self.out
    }

    fn check(&self) -> io::Result<()> {
        check_xml(&self.out)
    }

    fn start(&mut self, iri: Option<&str>) {
        self.out.extend(["<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Ontology xmlns=\"", OWL, "\""]);
        if let Some(iri) = iri {
            push_xml_attribute(&mut self.out, "ontologyIRI", iri);
        }
        self.out.push_str(">\n");
    }

    fn declare(&mut self, entity: Entity, label: Option<&str>) {
        self.out.push_str("  <Declaration>");
        self.entity(entity);
        self.out.push_str("</Declaration>\n");
        if let Some(label) = label {
            self.out.extend(["  <AnnotationAssertion><AnnotationProperty IRI=\"", iri::LABEL, "\"/><IRI>"]);
            push_xml_text(&mut self.out, self.vocabulary.iri(entity));
            self.out.push_str("</IRI>");
            self.spelt_literal(Spelling::Plain(label));
            self.out.push_str("</AnnotationAssertion>\n");
        }
    }

    fn axiom(&mut self, axiom: &Axiom) {
        self.out.push_str("  ");
        axiom.spell(self);
        self.out.push('\n');
    }

    fn end(&mut self) {
        self.out.push_str("</Ontology>\n");
    }
}
