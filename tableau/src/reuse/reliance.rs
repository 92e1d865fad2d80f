//! Which nodes of a finished graph need which others in order to be part of a model.

use absorb_kb::{Concept, MultiMap, Role};

use super::blocking::{Block, Blocking};
use crate::graph::{CompletionGraph, Counting, Edge, FactId, NodeId};

/// A node that relies on more individuals than this is not cached.
const MAX_INDIVIDUALS: usize = 32;

/// Nodes of individuals.
pub(crate) type Individuals = smallvec::SmallVec<[NodeId; 2]>;

/// For each node, the nodes from `first` on that cannot do without it as it is.
///
/// An edge that no assertion states can be dropped unless an at-least restriction uses it. An asserted edge
/// stays, so whatever was chosen across it matters too.
pub(super) fn dependents(
    graph: &CompletionGraph,
    blocking: &Blocking,
    first: NodeId,
    is_merged: impl Fn(NodeId) -> bool,
) -> Vec<(u32, u32)> {
    let mut pairs = Vec::new();
    for node in (first..graph.node_count()).filter(|&node| graph[node].is_alive()) {
        match blocking.block(node) {
            Block::Hidden => {}
            Block::By(blocker) => {
                pairs.extend(
                    graph[node].parent.into_iter().chain([blocker]).map(|it| (it as u32, node as u32)),
                );
            }
            Block::Free => {
                let edges = graph[node].edges.iter().filter(|edge| graph[edge.target()].is_alive());
                let needed = edges.filter(|edge| {
                    let has_moved =
                        edge.target() < graph.base_count() && (is_merged(node) || is_merged(edge.target()));
                    has_moved || needs(graph, node, edge)
                });
                pairs.extend(needed.map(|edge| (edge.to, node as u32)));
            }
        }
    }
    pairs.extend(graph.loans().iter().map(|loan| (loan.1 as u32, graph.node_of(loan.0) as u32)));
    pairs
}

/// Whether a restriction of `node` may fail if what is at the other end of `edge` changes.
pub(super) fn needs(graph: &CompletionGraph, node: NodeId, edge: &Edge) -> bool {
    let (program, this, other) = (graph.program(), &graph[node], &graph[edge.target()]);
    let under = |role: Role| program.roles.is_sub_role(edge.role, role);
    let is_asserted = |fact: FactId| graph.level_of(fact) == 0;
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
                .any(|step| program.crosses(step.0, edge.role) && !is_given(step.0.filler))
                || this
                    .at_mosts
                    .iter()
                    .any(|it| under(it.role) && !is_given(it.filler) && !is_given(!it.filler)))
}

/// For each node beyond the individuals, the dormant individuals that it relies on; `None` if they are many,
/// or if it relies on any other node that stands for one particular element.
pub(crate) fn reliance_on_individuals(
    graph: &CompletionGraph,
    blocking: &Blocking,
) -> Vec<Option<Individuals>> {
    let (first, end) = (graph.base_count(), graph.node_count());
    let mut reliance = vec![Some(Individuals::new()); end - first];
    let is_particular =
        |&node: &NodeId| node < first || graph[node].state.is_root && graph[node].parent.is_some();
    let neighbours = (first..end).flat_map(|node| &graph[node].edges).map(|edge| edge.target());
    let lenders = graph.loans().iter().map(|loan| loan.1);
    let mut sources: Vec<_> = neighbours.chain(lenders).chain(first..end).filter(is_particular).collect();
    if sources.is_empty() {
        return reliance;
    }
    sources.sort_unstable();
    sources.dedup();
    let dependents = MultiMap::new(end, &dependents(graph, blocking, first, |_| false));
    for source in sources {
        let is_dormant = graph[source].state.is_dormant;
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
pub(super) fn reusable_nodes(graph: &CompletionGraph, blocking: &Blocking) -> Vec<(NodeId, Individuals)> {
    let is_reusable = |node: NodeId| {
        let this = &graph[node];
        let (Some(parent), Some(origin), None) = (this.parent, this.origin, this.kind) else { return false };
        this.is_alive() && blocking.block(node) == Block::Free && has_room(graph, node, parent, origin)
    };
    let nodes = (graph.base_count()..).zip(reliance_on_individuals(graph, blocking));
    nodes
        .filter_map(|(node, individuals)| Some((node, individuals?)))
        .filter(|entry| is_reusable(entry.0))
        .collect()
}

/// Whether the at-most restrictions of a node allow a new predecessor, beside its parent if it needs that.
fn has_room(graph: &CompletionGraph, node: NodeId, parent: NodeId, origin: FactId) -> bool {
    let (this, roles) = (&graph[node], &graph.program().roles);
    let incoming = graph.restriction(origin).role.inverse();
    let needs_parent = || this.edges.iter().any(|edge| edge.target() == parent && needs(graph, node, edge));
    this.at_mosts.iter().filter(|at_most| roles.is_sub_role(incoming, at_most.role)).all(|at_most| {
        let counted = this.edges.iter().filter(|edge| roles.is_sub_role(edge.role, at_most.role));
        let others = counted.filter(|edge| edge.target() != parent).count() + usize::from(needs_parent());
        this.state.counting != Counting::Arithmetic && others < at_most.count as usize
    })
}
