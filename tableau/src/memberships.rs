//! What a finished graph says about the classes of an element.

use absorb_kb::Concept;

use crate::graph::{CompletionGraph, FactId, Life, NodeId, Reason, Truth};

/// The class names of an element in one model. It is not entailed to have any other.
#[derive(Clone, Debug, Default)]
pub struct Memberships {
    /// Those that depend on no choice, sorted.
    pub known: Vec<Concept>,
    /// Those that another model may lack, sorted.
    pub possible: Vec<Concept>,
}

impl Memberships {
    /// Takes in what another model says of the same element; says whether that settled a possible class.
    pub fn narrow(&mut self, other: &Self) -> bool {
        let before = self.possible.len();
        self.known.extend(self.possible.iter().filter(|class| other.known.binary_search(class).is_ok()));
        self.known.sort_unstable();
        self.possible.retain(|class| other.possible.binary_search(class).is_ok());
        self.possible.len() < before
    }
}

/// Which facts of a graph depend on no choice.
pub(crate) struct Certainty<'g, 'a> {
    graph: &'g CompletionGraph<'a>,
    /// The facts before this one are of level 0 or 1.
    first: usize,
    is_certain: Vec<bool>,
}

impl<'g, 'a> Certainty<'g, 'a> {
    pub fn new(graph: &'g CompletionGraph<'a>) -> Self {
        let end = graph.facts().len();
        let first = graph.levels().get(1).map_or(end, |level| level.first_fact().index());
        let mut certainty = Self { graph, first, is_certain: Vec::with_capacity(end - first) };
        for fact in (first as u32..end as u32).map(FactId) {
            let holds = graph.fact(fact).reason != Reason::GIVEN
                && graph.causes(fact).iter().all(|&cause| certainty.holds(cause));
            certainty.is_certain.push(holds);
        }
        certainty
    }

    fn holds(&self, fact: FactId) -> bool {
        fact.index() < self.first || self.is_certain[fact.index() - self.first]
    }

    /// `node`, and each node that it was merged into without a choice.
    pub fn equals(&self, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(Some(node), |&node| match self.graph[node].state.life {
            Life::MergedInto(next, same) if self.holds(same) => Some(next as NodeId),
            _ => None,
        })
    }

    /// The classes of the one element that all of `equals` are certain to stand for.
    ///
    /// A class is known if it is certain at any of those nodes. The survivor of a merge may have had it by a
    /// choice before, and then keeps that reason.
    pub fn memberships(&self, equals: impl IntoIterator<Item = NodeId>) -> Memberships {
        let (graph, program) = (self.graph, self.graph.program());
        let classes = |node: NodeId| {
            graph[node].label.entries().iter().filter(|entry| program.concepts.as_class(entry.0).is_some())
        };
        let (mut known, mut last) = (Vec::new(), None);
        for node in equals {
            known.extend(classes(node).filter(|entry| self.holds(entry.1)).map(|entry| entry.0));
            last = Some(node);
        }
        known.sort_unstable();
        known.dedup();
        let survivor = graph.survivor(last.expect("an element has a node"));
        let label = &graph[survivor].label;
        let unlisted = program.unlisted_classes.iter().filter(|(class, marker)| {
            label.truth(*class) == Truth::Open && marker.is_none_or(|marker| label.contains(marker))
        });
        let chosen =
            classes(survivor).map(|entry| entry.0).filter(|class| known.binary_search(class).is_err());
        let mut possible: Vec<_> = chosen.chain(unlisted.map(|entry| entry.0)).collect();
        possible.sort_unstable();
        Memberships { known, possible }
    }
}
