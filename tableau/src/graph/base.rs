//! Level 0: the nodes of the individuals, which one graph can leave to the next.

use std::mem::swap;

use absorb_kb::{Concept, IndividualId};
use rustc_hash::FxHashMap;

use super::CompletionGraph;
use super::agenda::Agenda;
use super::fact::{FactId, NodeId, Reason};
use super::node::Node;
use super::trail::Trail;
use crate::stop::Applied;

/// Level 0 of a graph.
#[derive(Default)]
pub(crate) struct Base {
    nodes: Vec<Node>,
    count: usize,
    individual_nodes: Vec<Option<NodeId>>,
    trail: Trail,
    agenda: Agenda,
    domains: FxHashMap<u32, Vec<(FactId, Concept)>>,
}

impl CompletionGraph<'_> {
    /// Makes the node of an individual. These come before all other nodes.
    pub fn create_individual(&mut self, individual: IndividualId) -> Applied<NodeId> {
        debug_assert!(self.levels().is_empty() && self.node_count == self.base_count);
        let (node, individuals) = (self.create_root(), &self.program.individuals);
        self.base_count += 1;
        self.individual_nodes.resize(individuals.count(), None);
        self.individual_nodes[individual.index()] = Some(node);
        self.add(node, individuals.nominal(individual), Reason::GIVEN).map(|()| node)
    }

    /// Lets an individual share the node of one that it is known to equal. The node must get its nominal.
    pub fn share_node(&mut self, individual: IndividualId, equal: IndividualId) {
        debug_assert!(self.levels().is_empty() && self.individual_node(individual).is_none());
        if let Some(node) = self.individual_node(equal) {
            self.individual_nodes[individual.index()] = Some(node);
        }
    }

    /// Takes back all levels, and exchanges level 0 for `base`.
    pub fn swap_base(&mut self, base: &mut Base) {
        self.backtrack(0);
        debug_assert!(self.loans.is_empty() && self.deferred.is_empty());
        self.trail.undo.clear();
        swap(&mut self.nodes, &mut base.nodes);
        swap(&mut self.base_count, &mut base.count);
        swap(&mut self.individual_nodes, &mut base.individual_nodes);
        swap(&mut self.trail, &mut base.trail);
        swap(&mut self.agenda, &mut base.agenda);
        swap(&mut self.domains, &mut base.domains);
        self.node_count = self.base_count;
    }
}
