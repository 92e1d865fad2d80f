//! Equality between nodes.

use absorb_kb::{Counter, IndividualId};

use crate::Tableau;
use crate::fact::{Claim, FactId, NodeId, Reason};
use crate::node::Life;
use crate::tableau::Step;

impl Tableau<'_> {
    /// The live node that `node` has been merged into, or `node` itself.
    pub(crate) fn survivor(&self, mut node: NodeId) -> NodeId {
        while let Life::MergedInto(next, _) = self.nodes[node].state.life {
            node = next as NodeId;
        }
        node
    }

    /// Whether the graph has a node for an individual.
    pub(crate) fn is_loaded(&self, individual: IndividualId) -> bool {
        self.individual_nodes.get(individual.index()).is_some_and(Option::is_some)
    }

    /// The node that stands for an individual, and the fact that it does.
    pub(crate) fn representative(&self, individual: IndividualId) -> (NodeId, FactId) {
        let own = self.individual_nodes[individual.index()]
            .expect("a nominal implies that all individuals are loaded");
        let node = self.survivor(own);
        let identity = self.nodes[node].label.get(self.program.individuals.nominal(individual));
        (node, identity.expect("merging carries the nominal along"))
    }

    /// The facts by which two nodes are distinct, if they are.
    pub(crate) fn distinctness(&self, first: NodeId, second: NodeId) -> Option<[FactId; 2]> {
        let theirs = &self.nodes[second].groups;
        self.nodes[first]
            .groups
            .iter()
            .find_map(|ours| Some([ours.1, theirs.iter().find(|it| it.0 == ours.0)?.1]))
    }

    /// Makes two nodes one. A root outlives a tree node, and otherwise the older node survives. The other
    /// node's subtree is pruned; the survivor builds what it needs again.
    pub(crate) fn merge(&mut self, first: NodeId, second: NodeId, reason: Reason) -> Step {
        self.counts.add(Counter::Merges, 1);
        let same = self.push_fact(first, Claim::Same(second as u32), reason);
        if let Some([one, other]) = self.distinctness(first, second) {
            return self.clash([same, one, other]);
        }
        let rank = |node: NodeId| (!self.nodes[node].state.is_root, node);
        let (kept, gone) = if rank(first) < rank(second) { (first, second) } else { (second, first) };
        if self.nodes[gone].state.is_root {
            self.wake(gone);
            self.wake(kept);
        }
        self.remove(gone, Life::MergedInto(kept as u32, same));
        if let Some(parent) = self.nodes[gone].parent {
            self.reconsider_at_leasts(parent, |restriction| restriction.count > 1);
        }
        for position in 0..self.nodes[gone].label.entries().len() {
            let (concept, fact) = self.nodes[gone].label.entries()[position];
            self.add(kept, concept, Reason::two(fact, same))?;
        }
        for position in 0..self.nodes[gone].groups.len() {
            let (group, fact) = self.nodes[gone].groups[position];
            self.join_group(kept, group, Reason::two(fact, same));
        }
        for position in 0..self.nodes[gone].edges.len() {
            let edge = self.nodes[gone].edges[position];
            let to = if edge.to as NodeId == gone { kept } else { edge.to as NodeId };
            if self.nodes[to].is_alive() {
                self.add_edge(kept, edge.role, to, Reason::two(edge.fact, same));
            }
        }
        Ok(())
    }

    /// Takes a node out of the graph, and prunes the tree below it.
    pub(crate) fn remove(&mut self, top: NodeId, life: Life) {
        let mut open = vec![(top, life)];
        while let Some((node, life)) = open.pop() {
            if self.nodes[node].is_alive() {
                self.state_mut(node).life = life;
                self.reconsider_borrowers(node);
                let neighbours = self.nodes[node].edges.iter().map(|edge| edge.to as NodeId);
                open.extend(
                    neighbours
                        .filter(|&other| self.nodes[other].is_child_of(node))
                        .map(|child| (child, Life::Pruned)),
                );
            }
        }
    }
}
