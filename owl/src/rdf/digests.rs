//! Digests of triples, by which a conclusion knows those that its premise has too.

use rustc_hash::FxHashMap;

use super::graph::{Graph, Triple};
use super::term::Term;
use crate::collector::digest;

/// Longer chains of blank nodes get no digest.
const MAX_DEPTH: usize = 500;

#[derive(Default)]
pub(super) struct Digests {
    blanks: FxHashMap<Term, Option<u64>>,
}

impl Digests {
    /// A blank node counts by all that hangs on it. A cycle of them has no digest.
    pub fn of(&mut self, graph: &Graph, triple: &Triple) -> Option<u64> {
        let [subject, predicate, object] = triple.terms().map(|term| self.term(graph, term, 0));
        Some(digest([subject?, predicate?, object?]))
    }

    /// A rule counts by all that hangs on it, whether it has a name or not.
    pub fn of_node(&mut self, graph: &Graph, node: Term, depth: usize) -> Option<u64> {
        graph.edges(node).iter().try_fold(0_u64, |sum, &(predicate, object)| {
            Some(sum.wrapping_add(digest((graph.iri(predicate), self.term(graph, object, depth + 1)?))))
        })
    }

    fn term(&mut self, graph: &Graph, term: Term, depth: usize) -> Option<u64> {
        if let Some(literal) = graph.literal(term) {
            return Some(digest((literal.lexical, graph.literals.datatypes.name(literal.datatype))));
        }
        if let Some(iri) = graph.iri(term) {
            return Some(digest(iri));
        }
        if let Some(&known) = self.blanks.get(&term) {
            return known;
        }
        // A cycle finds this.
        self.blanks.insert(term, None);
        let sum = (depth < MAX_DEPTH).then(|| self.of_node(graph, term, depth)).flatten();
        self.blanks.insert(term, sum);
        sum
    }
}
