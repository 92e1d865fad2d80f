//! Anywhere blocking, which ends the search where no stand-in does.
//!
//! A node is blocked by an earlier one if a copy of that one's subtree could take its place. Equal labels, equal
//! parents' labels and equal roles between them always suffice, which ensures termination; usually far less
//! does. While labels still grow, a hash guesses at this and the node's successors are deferred. Once nothing
//! else is left to do, every guess is checked exactly.

use absorb_kb::{Concept, Optimisation, Role};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::graph::{CompletionGraph, Counting, FactId, Mark, NodeId, Restriction, scramble};

/// So many earlier nodes are tried as a replacement for one node.
const MAX_REPLACEMENTS: usize = 200;

/// A tree node and its parent.
type Pair = (NodeId, NodeId);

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
    /// For each signature, the node and serial that had it when it built a successor.
    builders: FxHashMap<u64, (NodeId, u64)>,
    /// By node, as of the last exact check; empty if nothing was deferred.
    blocks: Vec<Block>,
}

impl Blocking {
    /// Forgets the nodes of the last test.
    pub fn reset(&mut self) {
        self.builders.clear();
        self.blocks.clear();
    }

    /// How a node of a finished graph is blocked.
    pub fn block(&self, node: NodeId) -> Block {
        self.blocks.get(node).copied().unwrap_or_default()
    }

    /// Whether another node looked like this one when it built a successor. If not, this one is about to.
    pub fn seems_blocked(&mut self, graph: &CompletionGraph, node: NodeId) -> bool {
        let Some(parent) = blockable_parent(graph, node) else { return false };
        let signature = match graph.uses(Optimisation::WeakBlocking) {
            true => graph[node].label.hash(),
            false => signature(graph, (node, parent)),
        };
        let own = (node, graph[node].serial);
        let builder = self.builders.entry(signature).or_insert(own);
        let is_there =
            graph.get(builder.0).is_some_and(|earlier| earlier.serial == builder.1 && earlier.is_alive());
        if !is_there {
            *builder = own;
        }
        *builder != own
    }

    /// Forces the successors of unblocked nodes that were deferred, or borrowed from outside the model. Says
    /// whether there were any.
    pub fn revise(&mut self, graph: &mut CompletionGraph) -> bool {
        self.blocks.clear();
        if graph.deferred().is_empty() {
            return false;
        }
        self.blocks = find_blocks(graph);
        let unsound_loans = graph.loans().iter().filter(|loan| self.block(loan.1) == Block::Hidden);
        let is_due = |&restriction: &FactId| {
            let node = graph.node_of(restriction);
            graph[node].is_alive()
                && self.block(node) == Block::Free
                && !graph.is_marked(restriction, Mark::Forced)
        };
        let waiting = graph.deferred().iter().copied().chain(unsound_loans.map(|loan| loan.0));
        let due: Vec<_> = waiting.filter(is_due).collect();
        due.iter().for_each(|&restriction| graph.force(restriction));
        !due.is_empty()
    }
}

fn blockable_parent(graph: &CompletionGraph, node: NodeId) -> Option<NodeId> {
    graph[node].parent.filter(|&parent| !graph[node].state.is_root && !graph[parent].state.is_root)
}

fn signature(graph: &CompletionGraph, (node, parent): Pair) -> u64 {
    let labels = graph[node].label.hash() ^ scramble(graph[parent].label.hash());
    graph[node].roles_to(parent).iter().fold(labels, |hash, role| scramble(hash ^ u64::from(role.0)))
}

fn find_blocks(graph: &CompletionGraph) -> Vec<Block> {
    let mut blocks = vec![Block::Free; graph.node_count()];
    let mut is_waiting = vec![false; graph.node_count()];
    for &restriction in graph.deferred().iter().filter(|&&it| !graph.is_marked(it, Mark::Forced)) {
        is_waiting[graph.node_of(restriction)] = graph.uses(Optimisation::WeakBlocking);
    }
    let mut by_signature = FxHashMap::<u64, SmallVec<[Pair; 1]>>::default();
    let mut by_origin = FxHashMap::<Option<Concept>, Vec<Pair>>::default();
    for node in (graph.base_count()..graph.node_count()).filter(|&node| graph[node].is_alive()) {
        let this = &graph[node];
        let Some(parent) = blockable_parent(graph, node) else { continue };
        if blocks[parent] != Block::Free {
            blocks[node] = Block::Hidden;
            continue;
        }
        let pair = (node, parent);
        let filler =
            this.origin.filter(|_| this.kind.is_none()).map(|origin| graph.restriction(origin).filler);
        let similar = by_origin.entry(filler).or_default();
        let equals = by_signature.entry(signature(graph, pair)).or_default();
        // Those that borrow a node or count its kind rely on more than its parent does.
        let may_replace = is_waiting[node] && this.borrowers.is_empty() && this.kind.is_none();
        let mut replacements = similar.iter().take(if may_replace { MAX_REPLACEMENTS } else { 0 });
        let blocker = (equals.iter().find(|&&other| are_alike(graph, pair, other)))
            .or_else(|| replacements.find(|&&other| can_replace(graph, pair, other)));
        if let Some(blocker) = blocker {
            blocks[node] = Block::By(blocker.0);
            continue;
        }
        equals.push(pair);
        similar.push(pair);
    }
    blocks
}

/// Pairwise blocking.
fn are_alike(graph: &CompletionGraph, first: Pair, second: Pair) -> bool {
    let alike = |a: NodeId, b: NodeId| graph[a].label.has_same_concepts(&graph[b].label);
    alike(first.0, second.0)
        && alike(first.1, second.1)
        && graph[first.0].roles_to(first.1) == graph[second.0].roles_to(second.1)
}

/// Whether a copy of `blocker` would give `parent` all that `node` does, and get from it all that it got
/// from its own parent.
pub(super) fn can_replace(
    graph: &CompletionGraph,
    (node, parent): Pair,
    (blocker, its_parent): Pair,
) -> bool {
    let upward = graph[node].roles_to(parent);
    let downward: SmallVec<[Role; 4]> = upward.iter().map(|role| role.inverse()).collect();
    graph[parent].state.counting != Counting::Arithmetic
        && graph[blocker].state.counting != Counting::Arithmetic
        && accepts(graph, parent, (node, &downward), (blocker, &downward))
        && accepts(graph, blocker, (its_parent, &graph[blocker].roles_to(its_parent)), (parent, &upward))
}

/// Whether no rule applies at `node` if its neighbour `old` gives way to `new`, each with the roles of the edges
/// to it. The rules that read an edge are those for domains, universals and cardinalities.
fn accepts(graph: &CompletionGraph, node: NodeId, old: (NodeId, &[Role]), new: (NodeId, &[Role])) -> bool {
    let (program, this) = (graph.program(), &graph[node]);
    let is_under =
        |roles: &[Role], it: &Restriction| roles.iter().any(|&role| program.roles.is_sub_role(role, it.role));
    let counts = |(other, roles): (NodeId, &[Role]), it: &Restriction| {
        is_under(roles, it) && graph[other].label.contains(it.filler)
    };
    let may_count = |(other, roles): (NodeId, &[Role]), it: &Restriction| {
        let label = &graph[other].label;
        let is_undecided = !program.is_false_unless_listed(it.filler) && !label.contains(!it.filler);
        is_under(roles, it) && (is_undecided || label.contains(it.filler))
    };
    let mut crossing =
        this.foralls.iter().filter(|step| new.1.iter().any(|&role| program.crosses(step.0, role)));
    new.1.iter().all(|&role| this.label.contains(program.domain(role)))
        && this.at_leasts.iter().all(|it| !counts(old, it) || counts(new, it))
        && this.at_mosts.iter().all(|it| may_count(old, it) || !may_count(new, it))
        && crossing.all(|step| graph[new.0].label.contains(step.0.filler))
}
