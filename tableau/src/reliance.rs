//! Which nodes of a finished graph need which others in order to be part of a model.

use absorb_kb::{Concept, Role};
use absorb_program::MultiMap;

use crate::Tableau;
use crate::blocking::Block;
use crate::fact::{FactId, NodeId};
use crate::node::{Counting, Edge};

impl Tableau<'_> {
    /// For each node, the nodes from `first` on that cannot do without it as it is.
    ///
    /// An edge that no assertion states can be dropped unless an at-least restriction uses it. An asserted edge
    /// stays, so whatever was chosen across it matters too.
    pub(crate) fn dependents(&self, first: NodeId, is_merged: impl Fn(NodeId) -> bool) -> MultiMap<u32> {
        let mut pairs = Vec::new();
        for node in (first..self.node_count).filter(|&node| self.nodes[node].is_alive()) {
            match self.blocking.block(node) {
                Block::Hidden => {}
                Block::By(blocker) => {
                    pairs.extend(
                        self.nodes[node]
                            .parent
                            .into_iter()
                            .chain([blocker])
                            .map(|it| (it as u32, node as u32)),
                    );
                }
                Block::Free => {
                    let edges =
                        self.nodes[node].edges.iter().filter(|edge| self.nodes[edge.to as usize].is_alive());
                    let needed = edges.filter(|edge| {
                        let has_moved = edge.to < self.base_count as u32
                            && (is_merged(node) || is_merged(edge.to as NodeId));
                        has_moved || self.needs(node, edge)
                    });
                    pairs.extend(needed.map(|edge| (edge.to, node as u32)));
                }
            }
        }
        pairs.extend(self.loans.iter().map(|loan| (loan.1 as u32, self.node_of(loan.0) as u32)));
        MultiMap::new(self.node_count, &pairs)
    }

    fn needs(&self, node: NodeId, edge: &Edge) -> bool {
        let (this, other) = (&self.nodes[node], &self.nodes[edge.to as usize]);
        let under = |role: Role| self.program.roles.is_sub_role(edge.role, role);
        let is_asserted = |fact: FactId| self.level_of(fact) == 0;
        let is_given = |concept: Concept| other.label.get(concept).is_some_and(is_asserted);
        let is_witness = this.at_leasts.iter().any(|at_least| {
            under(at_least.role)
                && other.label.contains(at_least.filler)
                && !(at_least.count == 1 && is_asserted(edge.fact) && is_given(at_least.filler))
        });
        is_witness
            || is_asserted(edge.fact)
                && (this
                    .foralls
                    .iter()
                    .any(|step| self.program.crosses(step.0, edge.role) && !is_given(step.0.filler))
                    || this
                        .at_mosts
                        .iter()
                        .any(|it| under(it.role) && !is_given(it.filler) && !is_given(!it.filler)))
    }

    /// For each node, whether it relies on a node that stands for one particular element.
    pub(crate) fn reliance_on_individuals(&self) -> Vec<bool> {
        let mut relies = vec![false; self.node_count];
        let is_particular = |&node: &NodeId| {
            node < self.base_count || self.nodes[node].state.is_root && self.nodes[node].parent.is_some()
        };
        let neighbours = (self.base_count..self.node_count)
            .flat_map(|node| &self.nodes[node].edges)
            .map(|edge| edge.to as NodeId);
        let mut open: Vec<_> =
            neighbours.chain(self.base_count..self.node_count).filter(is_particular).collect();
        if !open.is_empty() {
            let dependents = self.dependents(self.base_count, |_| false);
            while let Some(node) = open.pop() {
                if !std::mem::replace(&mut relies[node], true) {
                    open.extend(dependents.get(node).iter().map(|&dependent| dependent as NodeId));
                }
            }
        }
        relies
    }

    /// The tree nodes that can serve another predecessor as the successor that they were built as.
    pub(crate) fn reusable_nodes(&self) -> Vec<NodeId> {
        let relies = self.reliance_on_individuals();
        let is_reusable = |&node: &NodeId| {
            let this = &self.nodes[node];
            let (Some(parent), Some(origin), None) = (this.parent, this.origin, this.kind) else {
                return false;
            };
            this.is_alive()
                && !relies[node]
                && self.blocking.block(node) == Block::Free
                && self.has_room(node, parent, origin)
        };
        (self.base_count..self.node_count).filter(is_reusable).collect()
    }

    /// Whether the at-most restrictions of a node allow a new predecessor, beside its parent if it needs that.
    fn has_room(&self, node: NodeId, parent: NodeId, origin: FactId) -> bool {
        let (this, roles) = (&self.nodes[node], &self.program.roles);
        let incoming = self.restriction(origin).role.inverse();
        let needs_parent =
            || this.edges.iter().any(|edge| edge.to as NodeId == parent && self.needs(node, edge));
        this.at_mosts.iter().filter(|at_most| roles.is_sub_role(incoming, at_most.role)).all(|at_most| {
            let counted = this.edges.iter().filter(|edge| roles.is_sub_role(edge.role, at_most.role));
            let others =
                counted.filter(|edge| edge.to as NodeId != parent).count() + usize::from(needs_parent());
            this.state.counting != Counting::Arithmetic && others < at_most.count as usize
        })
    }
}
