//! Individuals that stay as the model of the assertions has them.
//!
//! A test starts from what is certain about the individuals, and leaves them *dormant*: their open choices and
//! successors are taken to be as in the model. An individual wakes when the test gives it something that it does
//! not have in the model, or an edge that its choices there could affect. All that relied on it wakes with it.

use absorb_kb::{Concept, MultiMap, Role};
use absorb_program::Op;
use smallvec::SmallVec;

use super::CompletionGraph;
use super::agenda::Queue;
use super::fact::NodeId;
use super::trail::Undo;

/// What a graph must know of the model of the assertions to tell when an individual departs from it.
pub(crate) struct Baseline {
    /// By node of an individual, sorted: its concepts in the model beyond level 0.
    pub chosen: MultiMap<Concept>,
    /// By node of an individual: those of its concepts in the model that can act on a new neighbour.
    pub demanding: MultiMap<Concept>,
    /// By node of an individual: whether the model merged it with another beyond level 0.
    pub is_merged: Vec<bool>,
    /// By node of the model: the nodes that cannot do without it as it is.
    pub dependents: MultiMap<u32>,
    pub node_count: usize,
}

pub(super) struct Dormancy<'a> {
    baseline: &'a Baseline,
    /// By node of the model.
    is_invalid: Vec<bool>,
}

impl Dormancy<'_> {
    pub fn restore(&mut self, node: u32) {
        self.is_invalid[node as usize] = false;
    }
}

impl<'a> CompletionGraph<'a> {
    /// At level 0, sets aside all that waits on the individuals.
    pub fn fall_dormant(&mut self, baseline: &'a Baseline) {
        debug_assert!(self.levels().is_empty() && !self.has_new_facts());
        for queue in Queue::ALL {
            while let Some(fact) = self.front(queue) {
                self.dequeue(queue, fact);
            }
        }
        self.nodes[..self.base_count].iter_mut().for_each(|node| node.state.is_dormant = true);
        self.dormancy = Some(Dormancy { baseline, is_invalid: vec![false; baseline.node_count] });
    }

    fn baseline(&self) -> Option<&'a Baseline> {
        self.dormancy.as_ref().map(|dormancy| dormancy.baseline)
    }

    /// Whether the model chose `concept` for the individual at `node`.
    pub fn was_in_model(&self, node: NodeId, concept: Concept) -> bool {
        node < self.base_count
            && self.baseline().is_some_and(|model| model.chosen.get(node).binary_search(&concept).is_ok())
    }

    /// The nodes of the model of the assertions that this test has given up.
    pub fn invalidated(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.trail.undo.iter().filter_map(|undo| match *undo {
            Undo::Invalidation(node) => Some(node as NodeId),
            _ => None,
        })
    }

    #[inline]
    pub(super) fn is_upset_by_concept(&self, node: NodeId, concept: Concept) -> bool {
        self[node].state.is_dormant && !self.program.is_glue(concept) && !self.was_in_model(node, concept)
    }

    pub(super) fn is_upset_by_difference(&self, node: NodeId) -> bool {
        self[node].state.is_dormant && self.baseline().is_some_and(|model| model.is_merged[node])
    }

    #[inline]
    pub(super) fn is_upset_by_edge(&self, node: NodeId, role: Role) -> bool {
        let acts = |&concept: &Concept| match self.program.op(concept) {
            Op::Forall(forall) => self.program.crosses(forall, role),
            Op::AtMost(_, counted, _) => self.program.roles.is_sub_role(role, counted),
            _ => false,
        };
        self[node].state.is_dormant
            && self.baseline().is_some_and(|model| {
                self.program.has_disjoint(role)
                    || model.is_merged[node]
                    || model.demanding.get(node).iter().any(acts)
            })
    }

    /// Gives up a dormant individual's part of the model, and all that relies on it. Returns the individuals
    /// among those.
    pub(super) fn invalidate(&mut self, first: NodeId) -> SmallVec<[NodeId; 4]> {
        let mut individuals = SmallVec::new();
        let (Some(dormancy), true) = (&mut self.dormancy, self.nodes[first].state.is_dormant) else {
            return individuals;
        };
        let mut open = vec![first as u32];
        while let Some(next) = open.pop() {
            if !std::mem::replace(&mut dormancy.is_invalid[next as usize], true) {
                self.trail.undo.push(Undo::Invalidation(next));
                open.extend_from_slice(dormancy.baseline.dependents.get(next as usize));
                individuals.extend(Some(next as NodeId).filter(|&node| node < self.base_count));
            }
        }
        individuals
    }
}
