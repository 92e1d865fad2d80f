//! Anywhere pairwise blocking, which ends the search where no stand-in does.
//!
//! A node is blocked by an earlier one with the same label, the same parent's label and the same roles between
//! them; the model repeats that one's subtree. While labels still grow, a hash guesses at this and the node's
//! successors are deferred. Once nothing else is left to do, every guess is checked exactly.

use absorb_kb::{Counter, Role};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Tableau;
use crate::fact::{FactId, NodeId, mark};
use crate::label::scramble;
use crate::trail::Undo;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Block {
    #[default]
    Free,
    By(NodeId),
    /// An ancestor is blocked, so the node is not part of the model.
    Hidden,
}

#[derive(Default)]
pub(crate) struct Blocking {
    pub deferred: Vec<FactId>,
    /// For each signature, the node and serial that had it when it built a successor.
    pub builders: FxHashMap<u64, (NodeId, u64)>,
    /// By node, as of the last exact check; empty if nothing was deferred.
    blocks: Vec<Block>,
}

impl Blocking {
    pub fn block(&self, node: NodeId) -> Block {
        self.blocks.get(node).copied().unwrap_or_default()
    }
}

impl Tableau<'_> {
    fn blockable_parent(&self, node: NodeId) -> Option<NodeId> {
        self.nodes[node]
            .parent
            .filter(|&parent| !self.nodes[node].state.is_root && !self.nodes[parent].state.is_root)
    }

    fn roles_to(&self, node: NodeId, parent: NodeId) -> SmallVec<[Role; 4]> {
        let edges = self.nodes[node].edges.iter().filter(|edge| edge.to as NodeId == parent);
        let mut roles: SmallVec<_> = edges.map(|edge| edge.role).collect();
        roles.sort_unstable();
        roles
    }

    fn signature(&self, node: NodeId, parent: NodeId) -> u64 {
        let labels = self.nodes[node].label.hash() ^ scramble(self.nodes[parent].label.hash());
        self.roles_to(node, parent).iter().fold(labels, |hash, role| scramble(hash ^ u64::from(role.0)))
    }

    /// Defers a restriction if another node looked like this one when it built a successor.
    pub(crate) fn defer_if_blocked(&mut self, node: NodeId, restriction: FactId) -> bool {
        let Some(parent) = self.blockable_parent(node) else { return false };
        let (signature, own) = (self.signature(node, parent), (node, self.nodes[node].serial));
        let builder = self.blocking.builders.entry(signature).or_insert(own);
        let earlier = self.nodes[..self.node_count].get(builder.0);
        if *builder == own
            || !earlier.is_some_and(|earlier| earlier.serial == builder.1 && earlier.is_alive())
        {
            *builder = own;
            return false;
        }
        if !self.is_marked(restriction, mark::DEFERRED) {
            self.counts.add(Counter::BlockedSuccessors, 1);
            self.set_mark(restriction, mark::DEFERRED, true);
            self.blocking.deferred.push(restriction);
            self.undo.push(Undo::Deferral);
        }
        self.note_reliance(node, 0);
        true
    }

    /// Forces the successors of unblocked nodes that were deferred, or borrowed from outside the model.
    pub(crate) fn revise_blocking(&mut self) -> bool {
        self.blocking.blocks.clear();
        if self.blocking.deferred.is_empty() {
            return false;
        }
        self.find_blocks();
        let unsound_loans = self.loans.iter().filter(|loan| self.blocking.block(loan.1) == Block::Hidden);
        let is_due = |&restriction: &FactId| {
            let node = self.node_of(restriction);
            self.nodes[node].is_alive()
                && self.blocking.block(node) == Block::Free
                && !self.is_marked(restriction, mark::FORCED)
        };
        let due: Vec<_> = self
            .blocking
            .deferred
            .iter()
            .copied()
            .chain(unsound_loans.map(|loan| loan.0))
            .filter(is_due)
            .collect();
        for &restriction in &due {
            self.set_mark(restriction, mark::FORCED, true);
            self.schedule_generation(restriction);
        }
        !due.is_empty()
    }

    fn find_blocks(&mut self) {
        let mut blocks = vec![Block::Free; self.node_count];
        let mut blockers = FxHashMap::<u64, SmallVec<[(NodeId, NodeId); 1]>>::default();
        for node in (self.base_count..self.node_count).filter(|&node| self.nodes[node].is_alive()) {
            let Some(parent) = self.blockable_parent(node) else { continue };
            if blocks[parent] != Block::Free {
                blocks[node] = Block::Hidden;
                continue;
            }
            let alike = |a: NodeId, b: NodeId| self.nodes[a].label.has_same_concepts(&self.nodes[b].label);
            let candidates = blockers.entry(self.signature(node, parent)).or_default();
            let blocker = candidates.iter().find(|&&(other, its_parent)| {
                alike(node, other)
                    && alike(parent, its_parent)
                    && self.roles_to(node, parent) == self.roles_to(other, its_parent)
            });
            match blocker {
                Some(blocker) => blocks[node] = Block::By(blocker.0),
                None => candidates.push((node, parent)),
            }
        }
        self.blocking.blocks = blocks;
    }
}
