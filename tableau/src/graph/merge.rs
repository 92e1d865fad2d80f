//! Equality between nodes, and taking nodes out of the graph.

use std::collections::BTreeSet;

use absorb_kb::{Counter, IndividualId};

use super::CompletionGraph;
use super::fact::{Claim, FactId, NodeId, Reason};
use super::node::Life;
use super::schedule::Change;
use crate::stop::Applied;

impl CompletionGraph<'_> {
    /// The live node that `node` has been merged into, or `node` itself.
    pub fn survivor(&self, mut node: NodeId) -> NodeId {
        while let Life::MergedInto(next, _) = self[node].state.life {
            node = next as NodeId;
        }
        node
    }

    /// The node that stands for an individual, and the fact that it does; `None` if it is not loaded.
    pub fn representative(&self, individual: IndividualId) -> Option<(NodeId, FactId)> {
        let node = self.survivor(self.individual_node(individual)?);
        let identity = self[node].label.get(self.program.individuals.nominal(individual));
        Some((node, identity.expect("merging carries the nominal along")))
    }

    /// The facts by which two nodes are distinct, if they are.
    pub fn distinctness(&self, first: NodeId, second: NodeId) -> Option<[FactId; 2]> {
        let (ours, theirs) = (&self[first].groups, &self[second].groups);
        ours.iter().find_map(|ours| Some([ours.1, theirs.iter().find(|it| it.0 == ours.0)?.1]))
    }

    /// The facts by which all `nodes` are distinct, if they are.
    pub fn pairwise_distinctness(&self, nodes: &[NodeId]) -> Option<Vec<FactId>> {
        let mut facts = BTreeSet::new();
        for (position, &first) in nodes.iter().enumerate() {
            for &second in &nodes[..position] {
                facts.extend(self.distinctness(first, second)?);
            }
        }
        Some(facts.into_iter().collect())
    }

    /// Chooses that two nodes are one.
    pub fn choose_merge(&mut self, first: NodeId, second: NodeId) -> Applied {
        self.open_level(Some(first));
        self.merge(first, second, Reason::GIVEN)
    }

    /// Makes two nodes one. The subtree of the one that goes is pruned; the survivor builds what it needs again.
    pub fn merge(&mut self, first: NodeId, second: NodeId, reason: Reason) -> Applied {
        debug_assert!(first != second && self[first].is_alive() && self[second].is_alive());
        self.counts.add(Counter::Merges, 1);
        let same = self.push_fact(first, Claim::Same(second as u32), reason);
        if let Some([one, other]) = self.distinctness(first, second) {
            return self.clash([same, one, other]);
        }
        let (kept, gone) = if self.outlives(first, second) { (first, second) } else { (second, first) };
        self.schedule(Change::Merging { kept, gone });
        self.remove(gone, Life::MergedInto(kept as u32, same));
        for position in 0..self[gone].label.entries().len() {
            let (concept, fact) = self[gone].label.entries()[position];
            self.add(kept, concept, Reason::two(fact, same))?;
        }
        for position in 0..self[gone].groups.len() {
            let (group, fact) = self[gone].groups[position];
            self.join_group(kept, group, Reason::two(fact, same));
        }
        for position in 0..self[gone].edges.len() {
            let edge = self[gone].edges[position];
            let to = if edge.target() == gone { kept } else { edge.target() };
            if self[to].is_alive() {
                self.add_edge(kept, edge.role, to, Reason::two(edge.fact, same));
            }
        }
        Ok(())
    }

    /// A root outlives a tree node, and otherwise the older node survives. Of two individuals the larger one
    /// does, so that a fact is copied only a logarithmic number of times.
    fn outlives(&self, first: NodeId, second: NodeId) -> bool {
        let rank = |id: NodeId| {
            let node = &self[id];
            let size = if id < self.base_count { node.label.entries().len() + node.edges.len() } else { 0 };
            (node.state.is_root, size, std::cmp::Reverse(id))
        };
        rank(first) > rank(second)
    }

    /// Makes a tree node stand for exactly one element.
    pub fn promote(&mut self, node: NodeId) {
        debug_assert!(!self[node].state.is_root);
        self.state_mut(node).is_root = true;
        self.schedule(Change::Promoted(node));
    }

    /// Takes a tree node out of the graph, with all below it.
    pub fn prune(&mut self, node: NodeId) {
        debug_assert!(!self[node].state.is_root, "a root stands for a particular element");
        self.remove(node, Life::Pruned);
    }

    fn remove(&mut self, top: NodeId, life: Life) {
        let mut open = vec![(top, life)];
        while let Some((node, life)) = open.pop() {
            if self[node].is_alive() {
                self.state_mut(node).life = life;
                self.schedule(Change::Removed(node));
                let neighbours = self[node].edges.iter().map(|edge| edge.target());
                let children = neighbours.filter(|&other| self[other].is_child_of(node));
                open.extend(children.map(|child| (child, Life::Pruned)));
            }
        }
    }
}
