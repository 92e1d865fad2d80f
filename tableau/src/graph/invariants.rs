//! What must hold of a graph to which no rule applies. A missed scheduling shows here first.

use absorb_program::Op;

use super::CompletionGraph;
use super::agenda::Queue;
use super::fact::NodeId;

impl CompletionGraph<'_> {
    /// In a debug build, panics unless every rule that needs no new node is satisfied.
    pub fn debug_assert_complete(&self) {
        if !cfg!(debug_assertions) {
            return;
        }
        assert!(!self.has_new_facts() && self.top_job().is_none(), "work is left");
        assert!(Queue::ALL.into_iter().all(|queue| self.front(queue).is_none()), "a queue is not empty");
        for node in (0..self.node_count).filter(|&node| self[node].is_active()) {
            self.assert_label_complete(node);
            self.assert_edges_complete(node);
        }
    }

    fn assert_label_complete(&self, node: NodeId) {
        let (program, this) = (self.program, &self[node]);
        let has = |concept: &_| this.label.contains(*concept);
        for &(concept, _) in this.label.entries() {
            assert!(program.implied(concept).iter().all(has), "{concept:?} is not unfolded at {node}");
            match program.op(concept) {
                Op::Or => {
                    assert!(program.disjuncts(concept).iter().any(has), "{concept:?} is open at {node}")
                }
                Op::Nominal(individual) if program.traits.has_nominals => {
                    let named = self.representative(individual);
                    assert!(named.is_none_or(|named| named.0 == node), "{individual:?} is also at {node}");
                }
                _ => {}
            }
        }
    }

    fn assert_edges_complete(&self, node: NodeId) {
        let (program, this) = (self.program, &self[node]);
        let edges = || this.edges.iter().filter(|edge| self[edge.target()].is_alive());
        for edge in edges() {
            let mut crossing = this.foralls.iter().filter(|step| program.crosses(step.0, edge.role));
            let other = &self[edge.target()].label;
            assert!(
                crossing.all(|step| other.contains(step.0.filler)),
                "a universal misses {edge:?} of {node}"
            );
            assert!(this.label.contains(program.domain(edge.role)), "{node} lacks the domain of {edge:?}");
        }
        for at_most in &this.at_mosts {
            let mut counted: Vec<_> = edges()
                .filter(|edge| program.roles.is_sub_role(edge.role, at_most.role))
                .map(|edge| edge.target())
                .filter(|&other| self[other].label.contains(at_most.filler))
                .collect();
            counted.sort_unstable();
            counted.dedup();
            assert!(counted.len() <= at_most.count as usize, "{at_most:?} is exceeded at {node}");
            let is_single = |&other: &NodeId| self[other].state.is_root || self[other].is_child_of(node);
            assert!(!this.state.is_root || counted.iter().all(is_single), "root {node} counts a tree node");
        }
    }
}
