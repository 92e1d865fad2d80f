//! From triples to annotations, for lossless reading.

use absorb_kb::LiteralId;

use super::expressions::{Fault, Mapped, Mapper, blank_name, required};
use super::graph::Triple;
use super::kinds::{IS_CLASS, IS_DATATYPE, IS_INDIVIDUAL, IS_SYNTAX};
use super::meaning::Meaning;
use super::term::*;
use crate::record::{Annotation, IriId, NonLogical, Value};

impl Mapper<'_> {
    pub(super) fn recorded_iri(&mut self, term: Term) -> Mapped<IriId> {
        Ok(self.collector.recorded_iri(required(self.graph.iri(term))?))
    }

    /// A blank node that spells a list or an expression is no value: OWL 2 has nowhere to keep it.
    fn value(&mut self, term: Term) -> Mapped<Value> {
        if term.is_literal() {
            return Ok(Value::Literal(LiteralId(term.number())));
        }
        if term.is_iri() {
            return self.recorded_iri(term).map(Value::Iri);
        }
        let is_structure =
            self.kinds.has(term, IS_CLASS | IS_DATATYPE) && !self.kinds.has(term, IS_INDIVIDUAL);
        required((!is_structure && self.graph.first(term, FIRST).is_none()).then_some(()))?;
        Ok(self.collector.recorded_name(&blank_name(term)))
    }

    /// Whether a node only spells an axiom, a rule or an annotation, which takes what is said about it.
    fn holds_own_annotations(&self, node: Term) -> bool {
        if self.kinds.has(node, IS_SYNTAX) {
            // A named axiom or rule loses its name.
            return !self.graph.has_type(node, ONTOLOGY);
        }
        let parts = [ANNOTATED_SOURCE, SOURCE_INDIVIDUAL, DISTINCT_MEMBERS];
        node.is_blank() && parts.into_iter().any(|part| self.graph.first(node, part).is_some())
    }

    /// Whether a triple annotates the ontology, an axiom or an annotation, and so is no axiom itself.
    pub(super) fn is_nested_annotation(&self, triple: &Triple, meaning: &Meaning) -> bool {
        matches!(meaning, Meaning::Annotation | Meaning::Doubtful(_))
            && (self.graph.ontologies.contains(&(triple.location.file, triple.subject))
                || self.holds_own_annotations(triple.subject))
    }

    /// What is said about a node that spells an axiom, a rule or an annotation.
    pub(super) fn annotations_of(&mut self, node: Term) -> Mapped<Vec<Annotation>> {
        self.inside(node, |mapper, node| {
            let mut annotations = Vec::new();
            for &(predicate, object) in mapper.graph.edges(node) {
                if predicate.is_built_in_annotation() || !predicate.is_built_in() {
                    match mapper.annotation([node, predicate, object]) {
                        // That triple is reported in its own turn, and the axiom stands.
                        Err(Fault::Malformed) => {}
                        annotation => annotations.push(annotation?),
                    }
                }
            }
            Ok(annotations)
        })
    }

    fn annotation(&mut self, terms @ [_, predicate, object]: [Term; 3]) -> Mapped<Annotation> {
        let mut annotations = Vec::new();
        for node in self.reifiers.get(&terms).cloned().unwrap_or_default() {
            annotations.extend(self.annotations_of(node)?);
        }
        Ok(Annotation {
            property: self.recorded_iri(predicate)?,
            value: self.value(object)?,
            annotations: annotations.into(),
        })
    }

    pub(super) fn record_annotation(&mut self, triple: &Triple, annotations: Vec<Annotation>) -> Mapped<()> {
        let Triple { subject, predicate, object, location } = *triple;
        let content = match predicate {
            SUB_PROPERTY_OF => {
                NonLogical::SubAnnotationPropertyOf(self.recorded_iri(subject)?, self.recorded_iri(object)?)
            }
            DOMAIN => {
                NonLogical::AnnotationPropertyDomain(self.recorded_iri(subject)?, self.recorded_iri(object)?)
            }
            RANGE => {
                NonLogical::AnnotationPropertyRange(self.recorded_iri(subject)?, self.recorded_iri(object)?)
            }
            _ if self.graph.ontologies.contains(&(location.file, subject)) => {
                let annotation = self.annotation(triple.terms())?;
                self.collector.annotate_ontology(annotation);
                return Ok(());
            }
            // Its node takes it, if it can be kept at all.
            _ if self.holds_own_annotations(subject) => return self.annotation(triple.terms()).map(drop),
            _ => NonLogical::AnnotationAssertion {
                property: self.recorded_iri(predicate)?,
                subject: self.value(subject)?,
                value: self.value(object)?,
            },
        };
        self.collector.state(content, annotations, location.line);
        Ok(())
    }
}
