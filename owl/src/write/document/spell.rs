//! Axioms with their annotations, as the trees of the structural specification.

use absorb_kb::syntax::{Entity, Facet, Vocabulary};
use absorb_kb::{IndividualId, LiteralId};

use super::item::Entry;
use super::order::RecordOrder;
use crate::entity::Spelling;
use crate::iri::facet_iri;
use crate::record::{Annotation, EntityKind, IriId, NonLogical, Record, Value};
use crate::structural::Keyword;
use crate::write::tree::{Notation, Tree, kind_of};

/// The constructor around a facet and its value, which functional syntax leaves out.
pub(super) const FACET: &str = "FacetRestriction";

/// Receives a tree in document order. Constructors have their names in the specification.
pub(super) trait Syntax<'a> {
    /// The name is empty for the bare parentheses of a key.
    fn open(&mut self, name: &str, attribute: Option<Attribute<'_>>);

    fn close(&mut self, name: &str);

    fn entity(&mut self, kind: EntityKind, iri: &'a str);

    /// The entity of a declaration.
    fn declared(&mut self, kind: EntityKind, iri: &'a str) {
        self.entity(kind, iri);
    }

    /// An IRI that stands for itself.
    fn iri(&mut self, iri: &'a str);

    fn variable(&mut self, iri: &str);

    fn anonymous(&mut self, number: u32);

    fn literal(&mut self, literal: Spelling<'a>);
}

/// The first operand of a constructor, where OWL/XML makes an attribute of it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Attribute<'a> {
    Cardinality(u32),
    Facet(&'a str),
    BuiltIn(&'a str),
}

/// What the ids of entries stand for.
#[derive(Clone, Copy)]
pub(super) struct Names<'a> {
    /// Of logical axioms. An anonymous individual is written with its id here.
    pub sorted: &'a Vocabulary,
    /// Of rules.
    pub original: &'a Vocabulary,
    pub record: &'a Record,
    pub order: &'a RecordOrder<'a>,
}

impl<'a> Names<'a> {
    pub fn iri(self, iri: IriId) -> &'a str {
        self.record.iris.name(iri)
    }

    pub fn anonymous(self, name: &str) -> IndividualId {
        self.sorted.individuals.get(name).expect("the sorted vocabulary has every anonymous individual")
    }

    pub fn spell(self, out: &mut impl Syntax<'a>, entry: &Entry<'a>, annotations: &[Annotation]) {
        let mut speller = Speller { out, names: self, vocabulary: self.sorted, waiting: annotations };
        match entry {
            Entry::Declaration(kind, iri) => {
                speller.node("Declaration", |inner| inner.out.declared(*kind, iri))
            }
            Entry::Logical(axiom) => axiom.spell(&mut speller),
            Entry::Other(statement) => speller.statement(statement),
        }
    }

    pub fn spell_annotation(self, out: &mut impl Syntax<'a>, annotation: &Annotation) {
        Speller { out, names: self, vocabulary: self.sorted, waiting: &[] }.annotation(annotation);
    }
}

struct Speller<'a, 'b, S> {
    out: &'b mut S,
    names: Names<'a>,
    vocabulary: &'a Vocabulary,
    /// The annotations that go into the next constructor.
    waiting: &'b [Annotation],
}

impl<'a, 'b, S: Syntax<'a>> Speller<'a, 'b, S> {
    fn start(&mut self, name: &str, attribute: Option<Attribute<'_>>) {
        self.out.open(name, attribute);
        let annotations = std::mem::take(&mut self.waiting);
        self.annotations(annotations);
    }

    fn node(&mut self, name: &str, operands: impl FnOnce(&mut Self)) {
        self.start(name, None);
        operands(self);
        self.out.close(name);
    }

    fn annotations(&mut self, annotations: &[Annotation]) {
        if !annotations.is_empty() {
            self.names
                .order
                .sorted(annotations)
                .into_iter()
                .for_each(|annotation| self.annotation(annotation));
        }
    }

    fn annotation(&mut self, annotation: &Annotation) {
        self.node("Annotation", |inner| {
            inner.annotations(&annotation.annotations);
            inner.property(annotation.property);
            inner.value(annotation.value);
        });
    }

    fn property(&mut self, iri: IriId) {
        self.out.entity(EntityKind::AnnotationProperty, self.names.iri(iri));
    }

    fn value(&mut self, value: Value) {
        match value {
            Value::Iri(iri) => self.out.iri(self.names.iri(iri)),
            Value::Anonymous(name) => self.out.anonymous(self.names.anonymous(self.names.iri(name)).0),
            Value::Literal(id) => self.out.literal(Spelling::of(&self.names.record.literals, id)),
        }
    }

    fn about_property(&mut self, name: &str, property: IriId, values: &[Value]) {
        self.node(name, |inner| {
            inner.property(property);
            values.iter().for_each(|&value| inner.value(value));
        });
    }

    fn statement(&mut self, statement: &NonLogical) {
        match *statement {
            NonLogical::Declaration(..) => unreachable!("a declaration has an entry of its own"),
            NonLogical::AnnotationAssertion { property, subject, value } => {
                self.about_property("AnnotationAssertion", property, &[subject, value]);
            }
            NonLogical::AnnotationPropertyDomain(property, domain) => {
                self.about_property("AnnotationPropertyDomain", property, &[Value::Iri(domain)]);
            }
            NonLogical::AnnotationPropertyRange(property, range) => {
                self.about_property("AnnotationPropertyRange", property, &[Value::Iri(range)]);
            }
            NonLogical::SubAnnotationPropertyOf(sub, sup) => {
                self.node("SubAnnotationPropertyOf", |inner| {
                    [sub, sup].into_iter().for_each(|it| inner.property(it))
                });
            }
            NonLogical::Rule(ref rule) => {
                self.vocabulary = self.names.original;
                rule.spell(self);
            }
        }
    }
}

impl<'a, S: Syntax<'a>> Notation for Speller<'a, '_, S> {
    fn open(&mut self, keyword: Keyword, cardinality: Option<u32>) {
        self.start(keyword.name(), cardinality.map(Attribute::Cardinality));
    }

    fn close(&mut self, keyword: Keyword) {
        self.out.close(keyword.name());
    }

    fn entity(&mut self, entity: Entity) {
        match (entity, self.vocabulary.iri(entity)) {
            (Entity::Individual(id), name) if self.vocabulary.is_anonymous(id) => {
                self.out.anonymous(self.names.anonymous(name).0);
            }
            (_, iri) => self.out.entity(kind_of(entity), iri),
        }
    }

    fn literal(&mut self, literal: LiteralId) {
        self.out.literal(Spelling::of(self.vocabulary, literal));
    }

    fn facet(&mut self, facet: Facet, value: LiteralId) {
        self.out.open(FACET, Some(Attribute::Facet(&facet_iri(facet))));
        self.literal(value);
        self.out.close(FACET);
    }

    fn open_built_in(&mut self, iri: &str) {
        self.start(Keyword::BuiltInAtom.name(), Some(Attribute::BuiltIn(iri)));
    }

    fn variable(&mut self, iri: &str) {
        self.out.variable(iri);
    }
}
