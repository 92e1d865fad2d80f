//! Hands the meaning of each triple to the collector, and each annotated axiom once.

use absorb_kb::Control;
use absorb_kb::syntax::{Axiom, Location};
use rustc_hash::FxHashSet;

use super::expressions::{Fault, Mapped, Mapper, required};
use super::graph::{Graph, Triple};
use super::kinds::{IS_ANNOTATION_PROPERTY, IS_LOGICAL_PROPERTY, Kinds};
use super::meaning::Meaning;
use super::term::*;
use crate::collector::Collector;
use crate::error::{LoadError, Result};
use crate::record::Annotation;
use crate::warning::WarningKind;

/// Adds all that `graph` says to the collector.
pub(crate) fn map(mut graph: Graph, collector: &mut Collector, control: &Control) -> Result<()> {
    graph.index();
    graph.swap_literals(collector);
    control.check()?;
    let kinds = Kinds::new(&graph, &collector.ontology.vocabulary, collector.is_conclusion);
    let mut mapper = Mapper::new(&graph, kinds, collector);
    if mapper.collector.is_lossless() { mapper.map_losslessly(control) } else { mapper.map_logic(control) }?;
    graph.swap_literals(collector);
    Ok(())
}

impl Mapper<'_> {
    /// Each node that reifies a triple, with that triple. An `rdf:Statement` asserts nothing.
    fn reifications(&self) -> Vec<(Term, Triple)> {
        let graph = self.graph;
        let is_source = |triple: &&Triple| match triple.predicate {
            ANNOTATED_SOURCE => true,
            SUBJECT => graph.has_type(triple.subject, AXIOM) || graph.has_type(triple.subject, ANNOTATION),
            _ => false,
        };
        let sources = graph.triples.iter().filter(is_source);
        sources
            .filter_map(|source| Some((source.subject, graph.reified(source.subject, source.location)?)))
            .collect()
    }

    /// An annotated axiom should repeat a plain triple, but some writers leave that out, and some repeat a
    /// copy of its blank nodes.
    fn map_logic(&mut self, control: &Control) -> Result<()> {
        let (graph, start) = (self.graph, self.collector.ontology.axioms.len());
        for triple in &graph.triples {
            control.check()?;
            self.at(triple, |mapper| {
                let meaning = mapper.meaning(triple)?;
                mapper.collect(triple, meaning, Vec::new())
            })?;
        }
        let mut reified = self.reifications();
        reified.retain(|(_, triple)| {
            !self.kinds.has(triple.predicate, IS_ANNOTATION_PROPERTY)
                || self.kinds.has(triple.predicate, IS_LOGICAL_PROPERTY)
        });
        let mut unstated: FxHashSet<_> = reified.iter().map(|(_, triple)| triple.terms()).collect();
        for triple in if unstated.is_empty() { &[][..] } else { &graph.triples } {
            unstated.remove(&triple.terms());
        }
        let mut new = Vec::new();
        for (_, triple) in reified.iter().filter(|(_, triple)| unstated.remove(&triple.terms())) {
            self.at(triple, |mapper| match mapper.meaning(triple)? {
                Meaning::Axiom(axiom) => {
                    new.push((axiom, triple.location));
                    Ok(())
                }
                meaning => mapper.collect(triple, meaning, Vec::new()),
            })?;
        }
        let mut missing: FxHashSet<&Axiom> = new.iter().map(|(axiom, _)| axiom).collect();
        if !missing.is_empty() {
            self.collector.ontology.axioms[start..].iter().for_each(|axiom| _ = missing.remove(axiom));
        }
        for (axiom, location) in new.iter().filter(|(axiom, _)| missing.remove(axiom)) {
            self.collector.file = location.file;
            self.collector.push(axiom.clone(), Vec::new(), location.line);
        }
        Ok(())
    }

    /// Here the annotated form of an axiom counts, and the plain one in the same document does not.
    fn map_losslessly(&mut self, control: &Control) -> Result<()> {
        let reified = self.reifications();
        for (node, triple) in &reified {
            self.reifiers.entry(triple.terms()).or_default().push(*node);
        }
        let (mut annotated_triples, mut annotated_axioms) = (FxHashSet::default(), FxHashSet::default());
        for (node, triple) in &reified {
            control.check()?;
            self.at(triple, |mapper| {
                let meaning = mapper.meaning(triple)?;
                if mapper.is_nested_annotation(triple, &meaning) {
                    return Ok(());
                }
                if let Meaning::Axiom(axiom) = &meaning {
                    annotated_axioms.insert((triple.location.file, axiom.clone()));
                }
                annotated_triples.insert((triple.location.file, triple.terms()));
                let annotations = mapper.annotations_of(*node)?;
                mapper.collect(triple, meaning, annotations)
            })?;
        }
        for triple in &self.graph.triples {
            control.check()?;
            let file = triple.location.file;
            if annotated_triples.contains(&(file, triple.terms())) {
                continue;
            }
            self.at(triple, |mapper| match mapper.meaning(triple)? {
                Meaning::Axiom(axiom) => {
                    let has_own_node =
                        matches!(triple.predicate, MEMBERS | DISTINCT_MEMBERS | SOURCE_INDIVIDUAL | SUBJECT);
                    let annotations =
                        if has_own_node { mapper.annotations_of(triple.subject)? } else { Vec::new() };
                    let stated = (file, axiom);
                    if has_own_node || !annotated_axioms.contains(&stated) {
                        mapper.collector.push(stated.1, annotations, triple.location.line);
                    }
                    Ok(())
                }
                meaning => mapper.collect(triple, meaning, Vec::new()),
            })?;
        }
        Ok(())
    }

    /// Takes a step in the document of `triple`, and reports the triple if that fails.
    fn at(&mut self, triple: &Triple, step: impl FnOnce(&mut Self) -> Mapped<()>) -> Result<()> {
        let Location { file, line } = triple.location;
        self.collector.file = file;
        match step(self) {
            Ok(()) => {}
            Err(Fault::Malformed) => self.report(WarningKind::UnmappedTriples, triple),
            Err(Fault::Limit(message)) => {
                return Err(LoadError::new(&self.collector.ontology.files[file as usize], line, message));
            }
        }
        Ok(())
    }

    fn report(&mut self, kind: WarningKind, triple: &Triple) {
        let digest = self.digests.of(self.graph, triple);
        self.collector.pass_over(kind, digest, triple.location.line, || Some(self.graph.show(triple)));
    }

    fn collect(&mut self, triple: &Triple, meaning: Meaning, annotations: Vec<Annotation>) -> Mapped<()> {
        let (line, is_lossless) = (triple.location.line, self.collector.is_lossless());
        match meaning {
            Meaning::Axiom(axiom) => self.collector.push(axiom, annotations, line),
            Meaning::Declaration(kind) => {
                self.collector.declare(kind, required(self.graph.iri(triple.subject))?, annotations, line)
            }
            Meaning::Annotation if is_lossless => self.record_annotation(triple, annotations)?,
            Meaning::Doubtful(kind) => {
                // A triple that cannot be recorded either is reported by the caller.
                if is_lossless {
                    self.record_annotation(triple, annotations)?;
                }
                self.report(kind, triple);
            }
            Meaning::Rule => self.rule(triple.subject, line)?,
            Meaning::Annotation | Meaning::Nothing => {}
        }
        Ok(())
    }
}
