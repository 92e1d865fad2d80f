//! From triples to SWRL rules.

use absorb_kb::syntax::{Argument, Atom, Rule};

use super::expressions::{Fault, Mapped, Mapper, required};
use super::term::*;
use crate::warning::WarningKind;

impl Mapper<'_> {
    /// Collects the rule at `node`, or reports it if it is malformed or not wanted.
    pub(super) fn rule(&mut self, node: Term, line: u32) -> Mapped<()> {
        match self.collector.wants_rules().then(|| self.collect_rule(node, line)) {
            None | Some(Err(Fault::Malformed)) => {
                let digest = self.digests.of_node(self.graph, node, 0);
                let cause =
                    (!self.collector.ignores_rules).then(|| "one whose triples are malformed".to_owned());
                self.collector.pass_over(WarningKind::Rules, digest, line, || cause);
                Ok(())
            }
            Some(outcome) => outcome,
        }
    }

    fn collect_rule(&mut self, node: Term, line: u32) -> Mapped<()> {
        let body = self.list(self.graph.first(node, BODY).unwrap_or(NIL), Self::atom)?;
        // An empty head is false, so a missing one must not pass for it.
        let head = self.list(required(self.graph.first(node, HEAD))?, Self::atom)?;
        let annotations = if self.collector.is_lossless() { self.annotations_of(node)? } else { Vec::new() };
        self.collector.push_rule(Rule { body, head }, annotations, line);
        Ok(())
    }

    fn atom(&mut self, node: Term) -> Mapped<Atom> {
        let graph = self.graph;
        let part = |predicate| required(graph.only(node, predicate));
        let kind = (CLASS_ATOM.number()..=BUILT_IN_ATOM.number())
            .map(Term::iri)
            .find(|&kind| graph.has_type(node, kind));
        if kind == Some(BUILT_IN_ATOM) {
            let built_in = required(graph.iri(part(BUILT_IN_PREDICATE)?))?.into();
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
            required(self.graph.iri(term)).map(|iri| Argument::Variable(iri.into()))
        } else {
            self.individual(term).map(Argument::Individual)
        }
    }
}
