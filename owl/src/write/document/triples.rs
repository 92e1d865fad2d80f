//! The mapping from annotated axioms and rules to RDF, and the course of an RDF document.

use std::collections::BTreeSet;
use std::io;

use absorb_kb::syntax::{Axiom, DataRange, RDFS, Rule};
use rustc_hash::FxHashSet;

use super::fingerprint::{Fingerprint, fnv_hash};
use super::item::Entry;
use super::layout::{Frame, Layout, Placed, Section};
use super::order::sorted_imports;
use super::page::Page;
use super::spell::Names;
use crate::entity::Spelling;
use crate::iri::is_absolute;
use crate::record::{self, Annotation, EntityKind, Header, NonLogical};
use crate::write::resources::{Identity, Label, Mapping, Name, Resource, TYPE, Value};
use crate::write::rule_resources::{variable_declaration, variables};

/// A syntax that writes resources.
pub(super) trait RdfSyntax<'p> {
    fn page(&mut self) -> &mut Page<'p>;

    fn banner(&mut self, title: &str);

    /// The comment above the resources of an entity.
    fn heading(&mut self, iri: &str);

    fn resource(&mut self, resource: &Resource<'_>);
}

fn title(section: Section) -> &'static str {
    match section {
        Section::Entities(EntityKind::AnnotationProperty) => "Annotation properties",
        Section::Entities(EntityKind::Datatype) => "Datatypes",
        Section::Entities(EntityKind::ObjectProperty) => "Object Properties",
        Section::Entities(EntityKind::DataProperty) => "Data properties",
        Section::Entities(EntityKind::Class) => "Classes",
        Section::Entities(EntityKind::NamedIndividual) => "Individuals",
        Section::Annotations => "Annotations",
        Section::Rules => "Rules",
        Section::General | Section::Declarations => "General axioms",
    }
}

/// Writes the header and all axioms.
pub(super) fn write<'p>(out: &mut impl RdfSyntax<'p>, layout: &Layout<'_>) -> io::Result<()> {
    let mut triples = Triples {
        names: layout.names(),
        resources: Vec::new(),
        seed: Label(0),
        labels: FxHashSet::default(),
        variables: BTreeSet::new(),
    };
    triples.header(layout.header);
    triples.resources.drain(..).for_each(|resource| out.resource(&resource));
    let mut section = None;
    for frame in layout.frames() {
        if section.replace(frame.section) != Some(frame.section) {
            out.banner(title(frame.section));
        }
        if matches!(frame.section, Section::Entities(_)) && !frame.subject.starts_with("_:") {
            out.heading(frame.subject);
        }
        if triples.frame(&frame).is_none() {
            out.page().refuse("an axiom without members".to_owned());
        }
        for resource in triples.resources.drain(..) {
            out.resource(&resource);
            out.page().turn()?;
        }
    }
    Ok(())
}

struct Triples<'a> {
    names: Names<'a>,
    /// What is ready to be written.
    resources: Vec<Resource<'a>>,
    /// Labels are counted from a hash of their frame, so that a change elsewhere leaves them as they are.
    seed: Label,
    labels: FxHashSet<Label>,
    /// Those that have been declared.
    variables: BTreeSet<&'a str>,
}

fn named(iri: &str) -> Resource<'_> {
    Resource::named(("", iri))
}

fn reference(identity: Identity<'_>) -> Resource<'_> {
    Resource { identity, properties: Vec::new() }
}

/// Whether RDF has a node for `axiom` in place of a main triple.
fn has_node(axiom: &Axiom) -> bool {
    match axiom {
        Axiom::DisjointClasses(members) => members.len() != 2,
        Axiom::DisjointObjectProperties(members) => members.len() != 2,
        Axiom::DisjointDataProperties(members) => members.len() != 2,
        Axiom::DifferentIndividuals(members) => members.len() != 2,
        Axiom::NegativeObjectPropertyAssertion(..) | Axiom::NegativeDataPropertyAssertion(..) => true,
        _ => false,
    }
}

impl<'a> Triples<'a> {
    fn header(&mut self, header: &'a Header) {
        let mut ontology = header.iri.as_deref().map_or_else(Resource::blank, named).typed("Ontology");
        ontology =
            header.version.iter().fold(ontology, |ontology, iri| ontology.owl("versionIRI", named(iri)));
        ontology = sorted_imports(header)
            .into_iter()
            .fold(ontology, |ontology, iri| ontology.owl("imports", named(iri)));
        self.push_annotated(ontology, &header.annotations);
    }

    /// Maps the axioms of `frame`, with the triples about its subject in the first resource. Fails if one of
    /// them has no triples.
    fn frame(&mut self, frame: &Frame<'a, '_>) -> Option<()> {
        self.seed = Label(match is_absolute(frame.subject) {
            true => fnv_hash(frame.subject),
            false => fnv_hash(&Fingerprint::of(self.names, &frame.axioms[0].entry).text),
        });
        self.resources.push(Resource::blank());
        let mut previous = None;
        for Placed { entry, annotations, .. } in frame.axioms {
            let is_repeat = previous.replace(entry) == Some(entry);
            match entry {
                Entry::Logical(axiom) if has_node(axiom) => {
                    self.push_annotated(Mapping(self.names.sorted).axiom(axiom).pop()?, annotations);
                }
                Entry::Logical(axiom) if self.describe_datatype(axiom, frame) => {}
                Entry::Logical(axiom) => {
                    self.main_triple(Mapping(self.names.sorted).axiom(axiom).pop()?, annotations, is_repeat);
                }
                Entry::Other(NonLogical::Rule(rule)) => self.rule(rule, annotations),
                Entry::Other(statement) => {
                    self.main_triple(self.statement(statement), annotations, is_repeat)
                }
                Entry::Declaration(kind, iri) => {
                    self.main_triple(named(iri).declared(*kind), annotations, is_repeat)
                }
            }
        }
        if self.resources[0].properties.is_empty() {
            self.resources.remove(0);
        }
        Some(())
    }

    /// Puts the facets of a datatype on its own name if the input did, and says whether that covers `axiom`.
    fn describe_datatype(&mut self, axiom: &Axiom, frame: &Frame<'a, '_>) -> bool {
        let Axiom::DatatypeDefinition(_, range @ DataRange::Restriction(..)) = axiom else { return false };
        let mut definitions = frame.axioms.iter().filter(|placed| matches!(placed.entry, Entry::Logical(_)));
        let is_plain =
            definitions.next().is_some_and(|it| it.annotations.is_empty()) && definitions.next().is_none();
        let is_described = is_plain && self.names.record.described_datatypes.contains(frame.subject);
        if is_described {
            let description = Mapping(self.names.sorted).data_range(range).properties;
            self.resources[0].identity = named(frame.subject).identity;
            self.resources[0]
                .properties
                .extend(description.into_iter().filter(|(predicate, _)| *predicate != TYPE));
        }
        is_described
    }

    /// Adds an axiom whose main triple is the last of `subject`. The same axiom with other annotations has the
    /// same triple, unless that has a blank node.
    fn main_triple(&mut self, mut subject: Resource<'a>, annotations: &[Annotation], is_repeat: bool) {
        let (predicate, mut object) = subject.properties.pop().expect("an axiom has a triple");
        let is_new = !is_repeat || matches!(&object, Value::Resource(it) if it.identity == Identity::Blank);
        if !annotations.is_empty() {
            self.share(&mut subject);
            if let Value::Resource(expression @ Resource { identity: Identity::Blank, .. }) = &mut object {
                self.share(expression);
                self.resources.push(std::mem::replace(expression, reference(expression.identity)));
            }
            self.reify("Axiom", (subject.identity, predicate, object.clone()), annotations);
        }
        match subject.identity {
            Identity::Blank | Identity::Shared(_) => self.resources[0] = subject.with(predicate, object),
            identity if is_new => {
                self.resources[0].identity = identity;
                self.resources[0].properties.push((predicate, object));
            }
            _ => {}
        }
    }

    fn share(&mut self, resource: &mut Resource<'a>) {
        if resource.identity == Identity::Blank {
            while !self.labels.insert(self.seed) {
                self.seed.0 = self.seed.0.wrapping_add(1);
            }
            resource.identity = Identity::Shared(self.seed);
        }
    }

    fn reify(
        &mut self,
        class: &'a str,
        triple: (Identity<'a>, Name<'a>, Value<'a>),
        annotations: &[Annotation],
    ) {
        let node = (Resource::blank().typed(class))
            .owl("annotatedSource", reference(triple.0))
            .owl("annotatedProperty", Resource::named(triple.1))
            .owl("annotatedTarget", triple.2);
        self.push_annotated(node, annotations);
    }

    fn push_annotated(&mut self, mut node: Resource<'a>, annotations: &[Annotation]) {
        let annotations = self.names.order.sorted(annotations);
        if annotations.iter().any(|annotation| !annotation.annotations.is_empty()) {
            self.share(&mut node);
        }
        let (identity, names) = (node.identity, self.names);
        let predicate = |annotation: &Annotation| ("", names.iri(annotation.property));
        for same in annotations
            .chunk_by(|first, second| (first.property, first.value) == (second.property, second.value))
        {
            node.properties.push((predicate(same[0]), self.value(same[0].value)));
        }
        self.resources.push(node);
        for annotation in annotations.into_iter().filter(|annotation| !annotation.annotations.is_empty()) {
            let triple = (identity, predicate(annotation), self.value(annotation.value));
            self.reify("Annotation", triple, &annotation.annotations);
        }
    }

    fn node(&self, name: &'a str) -> Resource<'a> {
        if name.starts_with("_:") {
            reference(Identity::Anonymous(self.names.anonymous(name)))
        } else {
            named(name)
        }
    }

    fn value(&self, value: record::Value) -> Value<'a> {
        match value {
            record::Value::Iri(name) | record::Value::Anonymous(name) => {
                self.node(self.names.iri(name)).into()
            }
            record::Value::Literal(id) => Value::Literal(Spelling::of(&self.names.record.literals, id)),
        }
    }

    fn statement(&self, statement: &NonLogical) -> Resource<'a> {
        let between = |subject, predicate, object| {
            named(self.names.iri(subject)).with((RDFS, predicate), named(self.names.iri(object)))
        };
        match *statement {
            NonLogical::AnnotationAssertion {
                property,
                subject: record::Value::Iri(subject) | record::Value::Anonymous(subject),
                value,
            } => self.node(self.names.iri(subject)).with(("", self.names.iri(property)), self.value(value)),
            NonLogical::SubAnnotationPropertyOf(sub, sup) => between(sub, "subPropertyOf", sup),
            NonLogical::AnnotationPropertyDomain(property, domain) => between(property, "domain", domain),
            NonLogical::AnnotationPropertyRange(property, range) => between(property, "range", range),
            _ => unreachable!("declarations and rules are mapped on their own, and a literal is no subject"),
        }
    }

    fn rule(&mut self, rule: &'a Rule, annotations: &[Annotation]) {
        let new = variables(rule).into_iter().filter(|iri| self.variables.insert(iri));
        self.resources.extend(new.map(variable_declaration));
        let names = self.names.original;
        let resource = Mapping(names).rule(rule, &|&id| self.node(names.individuals.name(id)));
        self.push_annotated(resource, annotations);
    }
}
