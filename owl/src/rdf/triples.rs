//! Takes the triples of one document from its parser.

use absorb_kb::syntax::{Interner, Location};
use rustc_hash::FxHashSet;

use super::graph::{Graph, Triple};
use super::term::{IMPORTS, ONTOLOGY, TYPE, Term, VERSION_IRI};
use crate::collector::{Collector, intern_literal};

pub(crate) struct Triples<'a> {
    graph: &'a mut Graph,
    collector: &'a mut Collector,
    /// The blank node labels of this document, and their nodes.
    labels: Interner<u32>,
    labelled: Vec<Term>,
    /// Where this document's triples start.
    start: usize,
}

impl<'a> Triples<'a> {
    pub fn new(graph: &'a mut Graph, collector: &'a mut Collector) -> Self {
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
        Term::iri(self.graph.iris.intern(iri))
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

    #[inline]
    pub(super) fn add(&mut self, subject: Term, predicate: Term, object: Term, line: u32) {
        if !predicate.is_built_in_annotation() {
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
        if !predicate.is_built_in_annotation() {
            let literal = intern_literal(&mut self.graph.literals, text, datatype, language);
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
        if let Some(ontology) = ontologies.find(|ontology| !imported.contains(ontology)) {
            header.iri = name(ontology);
            header.version = with(VERSION_IRI)
                .find(|triple| triple.subject == ontology)
                .and_then(|triple| name(triple.object));
        }
    }
}
