//! Anywhere blocking, which ends the search where no stand-in does.
//!
//! A node is blocked by an earlier one if a copy of that one's subtree could take its place. Equal labels, equal
//! parents' labels and equal roles between them always suffice, which ensures termination; usually far less
//! does. While labels still grow, a hash guesses at this and the node's successors are deferred. Once nothing
//! else is left to do, every guess is checked exactly.
use absorb_kb::{Concept, Counter, Optimisation, Role};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Tableau;
use crate::fact::{FactId, NodeId, mark};
use crate::label::scramble;
use crate::node::{Counting, Restriction};
use crate::trail::Undo;

/// So many earlier nodes are tried as a replacement for one node.
const MAX_REPLACEMENTS: usize = 200;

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
        let signature = match self.uses(Optimisation::WeakBlocking) {
            true => self.nodes[node].label.hash(),
            false => self.signature(node, parent),
        };
        let own = (node, self.nodes[node].serial);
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
        let mut is_waiting = vec![false; self.node_count];
        for &restriction in self.blocking.deferred.iter().filter(|&&it| !self.is_marked(it, mark::FORCED)) {
            is_waiting[self.node_of(restriction)] = self.uses(Optimisation::WeakBlocking);
        }
        let mut by_signature = FxHashMap::<u64, SmallVec<[(NodeId, NodeId); 1]>>::default();
        let mut by_origin = FxHashMap::<Option<Concept>, Vec<(NodeId, NodeId)>>::default();
        for node in (self.base_count..self.node_count).filter(|&node| self.nodes[node].is_alive()) {
            let this = &self.nodes[node];
            let Some(parent) = self.blockable_parent(node) else { continue };
            if blocks[parent] != Block::Free {
                blocks[node] = Block::Hidden;
                continue;
            }
            let filler =
                this.origin.filter(|_| this.kind.is_none()).map(|origin| self.restriction(origin).filler);
            let similar = by_origin.entry(filler).or_default();
            let equals = by_signature.entry(self.signature(node, parent)).or_default();
            // Those that borrow a node or count its kind rely on more than its parent does.
            let may_replace = is_waiting[node] && this.borrowers.is_empty() && this.kind.is_none();
            let mut replacements = similar.iter().take(if may_replace { MAX_REPLACEMENTS } else { 0 });
            let blocker = (equals.iter().find(|&&other| self.are_alike((node, parent), other)))
                .or_else(|| replacements.find(|&&other| self.can_replace((node, parent), other)));
            if let Some(blocker) = blocker {
                blocks[node] = Block::By(blocker.0);
                continue;
            }
            equals.push((node, parent));
            similar.push((node, parent));
        }
        self.blocking.blocks = blocks;
    }

    /// Pairwise blocking, for two nodes with their parents.
    fn are_alike(&self, first: (NodeId, NodeId), second: (NodeId, NodeId)) -> bool {
        let alike = |a: NodeId, b: NodeId| self.nodes[a].label.has_same_concepts(&self.nodes[b].label);
        alike(first.0, second.0)
            && alike(first.1, second.1)
            && self.roles_to(first.0, first.1) == self.roles_to(second.0, second.1)
    }

    /// Whether a copy of `blocker` would give `parent` all that `node` does, and get from it all that it got
    /// from its own parent.
    fn can_replace(&self, (node, parent): (NodeId, NodeId), (blocker, its_parent): (NodeId, NodeId)) -> bool {
        let upward = self.roles_to(node, parent);
        let downward: SmallVec<[Role; 4]> = upward.iter().map(|role| role.inverse()).collect();
        self.nodes[parent].state.counting != Counting::Arithmetic
            && self.nodes[blocker].state.counting != Counting::Arithmetic
            && self.accepts(parent, (node, &downward), (blocker, &downward))
            && self.accepts(blocker, (its_parent, &self.roles_to(blocker, its_parent)), (parent, &upward))
    }

    /// Whether the restrictions of `node` still hold if its neighbour `old` gives way to `new`, each with the
    /// roles of the edges to it.
    fn accepts(&self, node: NodeId, old: (NodeId, &[Role]), new: (NodeId, &[Role])) -> bool {
        let (program, this) = (self.program, &self.nodes[node]);
        let is_under = |roles: &[Role], it: &Restriction| {
            roles.iter().any(|&role| program.roles.is_sub_role(role, it.role))
        };
        let counts = |(other, roles): (NodeId, &[Role]), it: &Restriction| {
            is_under(roles, it) && self.nodes[other].label.contains(it.filler)
        };
        let may_count = |(other, roles): (NodeId, &[Role]), it: &Restriction| {
            let label = &self.nodes[other].label;
            let is_undecided = !program.is_false_unless_listed(it.filler) && !label.contains(!it.filler);
            is_under(roles, it) && (is_undecided || label.contains(it.filler))
        };
        let mut crossing =
            this.foralls.iter().filter(|step| new.1.iter().any(|&role| program.crosses(step.0, role)));
        this.at_leasts.iter().all(|it| !counts(old, it) || counts(new, it))
            && this.at_mosts.iter().all(|it| may_count(old, it) || !may_count(new, it))
            && crossing.all(|step| self.nodes[new.0].label.contains(step.0.filler))
    }
}
