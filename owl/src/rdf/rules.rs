//! From triples to SWRL rules, for lossless reading.

use super::expressions::{Fault, Mapped, Mapper, required};
use super::term::*;
use crate::record::{Argument, Atom, NonLogical, Rule};

impl Mapper<'_> {
    pub(super) fn record_rule(&mut self, node: Term, line: u32) -> Mapped<()> {
        let mut atoms = |part| self.list(self.graph.first(node, part).unwrap_or(NIL), Self::atom);
        let rule = Rule { body: atoms(BODY)?, head: atoms(HEAD)? };
        let annotations = self.annotations_of(node)?;
        self.collector.state(NonLogical::Rule(Box::new(rule)), annotations, line);
        Ok(())
    }

    fn atom(&mut self, node: Term) -> Mapped<Atom> {
        let graph = self.graph;
        let part = |predicate| required(graph.only(node, predicate));
        let kind = (CLASS_ATOM.number()..=BUILT_IN_ATOM.number())
            .map(Term::iri)
            .find(|&kind| graph.has_type(node, kind));
        if kind == Some(BUILT_IN_ATOM) {
            let built_in = self.recorded_iri(part(BUILT_IN_PREDICATE)?)?;
            return Ok(Atom::BuiltIn(built_in, self.list(part(ARGUMENTS)?, Self::argument)?));
        }
        let first = self.argument(part(FIRST_ARGUMENT)?)?;
        let second = part(SECOND_ARGUMENT).and_then(|term| self.argument(term));
        Ok(match required(kind)? {
            CLASS_ATOM => Atom::Class(self.class_expr(part(CLASS_PREDICATE)?)?, first),
            DATA_RANGE_ATOM => Atom::DataRange(self.data_range(part(RANGE_PREDICATE)?)?, first),
            OBJECT_PROPERTY_ATOM => {
                Atom::ObjectProperty(self.role(part(PROPERTY_PREDICATE)?)?, first, second?)
            }
            DATA_PROPERTY_ATOM => {
                Atom::DataProperty(self.data_property(part(PROPERTY_PREDICATE)?)?, first, second?)
            }
            SAME_ATOM => Atom::SameIndividual(first, second?),
            DIFFERENT_ATOM => Atom::DifferentIndividuals(first, second?),
            _ => return Err(Fault::Malformed),
        })
    }

    fn argument(&mut self, term: Term) -> Mapped<Argument> {
        if term.is_literal() {
            self.literal(term).map(Argument::Literal)
        } else if self.graph.has_type(term, VARIABLE) {
            self.recorded_iri(term).map(Argument::Variable)
        } else {
            self.individual(term).map(Argument::Individual)
        }
    }
}
