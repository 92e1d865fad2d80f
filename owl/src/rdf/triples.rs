//! Takes the triples of one document from its parser.

use absorb_kb::syntax::{Interner, Location};
use oxrdf::{NamedOrBlankNode, Quad};
use rustc_hash::FxHashSet;

use super::drafts::successor;
use super::graph::{Graph, Triple};
use super::term::*;
use crate::collector::{Collector, intern_literal};

const TRUE: [&str; 3] = ["true", "http://www.w3.org/2001/XMLSchema#boolean", ""];

pub(crate) struct Triples<'a> {
    graph: &'a mut Graph,
    pub(super) collector: &'a mut Collector,
    /// The blank node labels of this document, and their nodes.
    labels: Interner<u32>,
    labelled: Vec<Term>,
    /// Where this document's triples start.
    start: usize,
}

impl<'a> Triples<'a> {
    pub fn new(graph: &'a mut Graph, collector: &'a mut Collector) -> Self {
        graph.swap_literals(collector);
        Self {
            start: graph.triples.len(),
            graph,
            collector,
            labels: Interner::default(),
            labelled: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn iri(&mut self, iri: &str) -> Term {
        let number = self.graph.iris.intern(iri);
        if number as usize == self.graph.terms.len() {
            self.graph.terms.push(Term::iri(number));
            if let Some(successor) = successor(iri) {
                self.graph.terms[number as usize] = self.iri(&successor);
            }
        }
        self.graph.terms[number as usize]
    }

    pub(super) fn fresh_blank(&mut self) -> Term {
        self.graph.blank_count += 1;
        Term::blank(self.graph.blank_count - 1)
    }

    pub(super) fn blank(&mut self, label: &str) -> Term {
        let position = self.labels.intern(label) as usize;
        if position == self.labelled.len() {
            let node = self.fresh_blank();
            self.labelled.push(node);
        }
        self.labelled[position]
    }

    pub(super) fn prefix(&mut self, name: &str, namespace: &str) {
        self.collector.prefix(name, namespace);
    }

    pub(super) fn add_prefixes<'p>(&mut self, prefixes: impl Iterator<Item = (&'p str, &'p str)>) {
        let mut prefixes: Vec<_> = prefixes.collect();
        prefixes.sort_unstable();
        for (name, namespace) in prefixes {
            self.prefix(name, namespace);
        }
    }

    #[inline]
    fn keeps(&self, predicate: Term) -> bool {
        !predicate.is_built_in_annotation() || self.collector.is_lossless()
    }

    /// Adds the triple of a quad, whatever its graph.
    pub(super) fn add_quad(&mut self, quad: &Quad, line: u32) {
        let subject = match &quad.subject {
            NamedOrBlankNode::NamedNode(node) => self.iri(node.as_str()),
            NamedOrBlankNode::BlankNode(node) => self.blank(node.as_str()),
        };
        let predicate = self.iri(quad.predicate.as_str());
        let object = match &quad.object {
            oxrdf::Term::NamedNode(node) => self.iri(node.as_str()),
            oxrdf::Term::BlankNode(node) => self.blank(node.as_str()),
            oxrdf::Term::Literal(literal) => {
                let parts =
                    [literal.value(), literal.datatype().as_str(), literal.language().unwrap_or_default()];
                return self.add_literal(subject, predicate, parts, line);
            }
        };
        self.add(subject, predicate, object, line);
    }

    #[inline]
    pub(super) fn add(&mut self, subject: Term, predicate: Term, object: Term, line: u32) {
        // OWL 1 and the drafts of OWL 2 had types for what are now properties.
        match (predicate, object) {
            (TYPE, SELF_RESTRICTION) => self.add_literal(subject, HAS_SELF, TRUE, line),
            (TYPE, DEPRECATED_CLASS | DEPRECATED_PROPERTY) => {
                self.add_literal(subject, DEPRECATED, TRUE, line)
            }
            _ => {}
        }
        if self.keeps(predicate) {
            let location = Location { file: self.collector.file, line };
            self.graph.triples.push(Triple { subject, predicate, object, location });
        }
    }

    /// Adds a triple whose object is given as text, datatype and language.
    pub(super) fn add_literal(
        &mut self,
        subject: Term,
        predicate: Term,
        [text, datatype, language]: [&str; 3],
        line: u32,
    ) {
        if let (Some(subject), Some(property)) = (self.graph.iri(subject), self.graph.iri(predicate)) {
            self.collector.annotate(subject, property, text, language);
        }
        if self.keeps(predicate) {
            let literal = intern_literal(
                &mut self.graph.literals,
                [text, datatype, language],
                self.collector.is_lossless(),
            );
            self.add(subject, predicate, Term::literal(literal.0), line);
        }
    }

    /// Gives the collector the document's header.
    pub fn finish(self) {
        let (graph, header) = (&*self.graph, &mut self.collector.header);
        let with = |predicate| {
            graph.triples[self.start..].iter().filter(move |triple| triple.predicate == predicate)
        };
        let name =
            |term| graph.iri(term).or(graph.literal(term).map(|literal| literal.lexical)).map(str::to_owned);
        header.imports =
            with(IMPORTS).filter_map(|triple| Some((name(triple.object)?, triple.location.line))).collect();
        // OWL 1 documents also type the ontologies that they import.
        let imported: FxHashSet<Term> = with(IMPORTS)
            .filter(|triple| triple.subject != triple.object)
            .map(|triple| triple.object)
            .collect();
        let mut ontologies =
            with(TYPE).filter(|triple| triple.object == ONTOLOGY).map(|triple| triple.subject);
        let ontology = ontologies.find(|ontology| !imported.contains(ontology));
        if let Some(ontology) = ontology {
            header.iri = name(ontology);
            header.version = with(VERSION_IRI)
                .find(|triple| triple.subject == ontology)
                .and_then(|triple| name(triple.object));
        }
        self.graph.ontologies.extend(ontology.map(|ontology| (self.collector.file, ontology)));
        self.graph.swap_literals(self.collector);
    }
}
