//! Which nodes of a finished graph need which others in order to be part of a model.

use absorb_kb::{Concept, Role};
use absorb_program::MultiMap;

use crate::Tableau;
use crate::blocking::Block;
use crate::fact::{FactId, NodeId};
use crate::node::{Counting, Edge};

/// A node that relies on more individuals than this is not cached.
const MAX_INDIVIDUALS: usize = 32;

/// Nodes of individuals.
pub(crate) type Individuals = smallvec::SmallVec<[NodeId; 2]>;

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

    /// For each node beyond the individuals, the dormant individuals that it relies on; `None` if they are many,
    /// or if it relies on any other node that stands for one particular element.
    pub(crate) fn reliance_on_individuals(&self) -> Vec<Option<Individuals>> {
        let first = self.base_count;
        let mut reliance = vec![Some(Individuals::new()); self.node_count - first];
        let is_particular = |&node: &NodeId| {
            node < first || self.nodes[node].state.is_root && self.nodes[node].parent.is_some()
        };
        let neighbours =
            (first..self.node_count).flat_map(|node| &self.nodes[node].edges).map(|edge| edge.to as NodeId);
        let lenders = self.loans.iter().map(|loan| loan.1);
        let mut sources: Vec<_> =
            neighbours.chain(lenders).chain(first..self.node_count).filter(is_particular).collect();
        if sources.is_empty() {
            return reliance;
        }
        sources.sort_unstable();
        sources.dedup();
        let dependents = self.dependents(first, |_| false);
        for source in sources {
            let is_dormant = self.nodes[source].state.is_dormant;
            let mut open = dependents.get(source).to_vec();
            open.extend((source >= first).then_some(source as u32));
            while let Some(node) = open.pop() {
                let Some(entry) = (node as NodeId).checked_sub(first).map(|position| &mut reliance[position])
                else {
                    continue;
                };
                match entry {
                    None => continue,
                    Some(individuals) if individuals.last() == Some(&source) => continue,
                    Some(individuals) if is_dormant && individuals.len() < MAX_INDIVIDUALS => {
                        individuals.push(source)
                    }
                    Some(_) => *entry = None,
                }
                open.extend_from_slice(dependents.get(node as NodeId));
            }
        }
        reliance
    }

    /// The tree nodes that can serve another predecessor as the successor that they were built as, each with the
    /// individuals that must be dormant for that.
    pub(crate) fn reusable_nodes(&self) -> Vec<(NodeId, Individuals)> {
        let is_reusable = |node: NodeId| {
            let this = &self.nodes[node];
            let (Some(parent), Some(origin), None) = (this.parent, this.origin, this.kind) else {
                return false;
            };
            this.is_alive() && self.blocking.block(node) == Block::Free && self.has_room(node, parent, origin)
        };
        let nodes = (self.base_count..).zip(self.reliance_on_individuals());
        nodes
            .filter_map(|(node, individuals)| Some((node, individuals?)))
            .filter(|entry| is_reusable(entry.0))
            .collect()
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
