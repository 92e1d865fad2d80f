//! Names for the nodes around the individuals that outlast backtracking.
//!
//! A term is an individual, or the `i`-th successor that a term gets for an at-least restriction: a Skolem term.
//! What is derived about such a node holds of whichever witness is built for that restriction later.

use absorb_kb::Concept;
use absorb_program::Op;
use rustc_hash::FxHashMap;

use crate::graph::{CompletionGraph, NodeId};

/// Deeper nodes are rarely built twice in the same way, and cost more to look up.
const MAX_DEPTH: usize = 4;

/// An individual by its node, or else a position among the successor terms beyond those.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Term(u32);

/// A parent, its restriction, and which of the successors for that is meant.
type Successor = (Term, Concept, u32);

#[derive(Default)]
pub(super) struct Terms {
    successors: Vec<Successor>,
    numbers: FxHashMap<Successor, Term>,
}

impl Terms {
    /// The term of a node, which is added if it is new; `None` if it can have none.
    pub fn of(&mut self, graph: &CompletionGraph, node: NodeId) -> Option<Term> {
        self.at_depth(graph, node, 0)
    }

    fn at_depth(&mut self, graph: &CompletionGraph, node: NodeId, depth: usize) -> Option<Term> {
        if node < graph.base_count() {
            return Some(Term(node as u32));
        }
        let (parent, origin) = (graph[node].parent.filter(|_| depth < MAX_DEPTH)?, graph[node].origin?);
        let restriction = graph.concept_of(origin)?;
        let index = node.checked_sub(graph.first_successor(origin)?)? as u32;
        let Op::AtLeast(count, ..) = graph.program().op(restriction) else { return None };
        let successor =
            (self.at_depth(graph, parent, depth + 1).filter(|_| index < count)?, restriction, index);
        Some(*self.numbers.entry(successor).or_insert_with(|| {
            self.successors.push(successor);
            Term((graph.base_count() + self.successors.len() - 1) as u32)
        }))
    }

    /// The node that a term has in the graph now, which may have been merged since.
    pub fn node(&self, graph: &CompletionGraph, term: Term) -> Option<NodeId> {
        let Some(position) = (term.0 as usize).checked_sub(graph.base_count()) else {
            return Some(term.0 as NodeId);
        };
        let (parent, restriction, index) = self.successors[position];
        let origin = graph[self.node(graph, parent)?].label.get(restriction)?;
        let node = graph.first_successor(origin)? + index as usize;
        graph.get(node).is_some_and(|it| it.origin == Some(origin)).then_some(node)
    }
}
