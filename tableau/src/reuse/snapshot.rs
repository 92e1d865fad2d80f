//! A finished graph as plain data, with every shortcut written out.
//!
//! Blocked nodes have given way to their blockers, each child says how many elements it stands for, and each
//! successor that was not built names its stand-in. Dormant individuals are left out.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use absorb_kb::{Concept, IndividualId, Role};
use absorb_program::Op;
use absorb_saturation::SaturatedNodeId;
use smallvec::SmallVec;

use super::blocking::{Block, Blocking};
use super::reliance::needs;
use crate::graph::{CompletionGraph, NodeId, StandIn};

/// The unblocked nodes of a finished graph, or of a finished subtree.
#[derive(Debug, Default)]
pub struct Snapshot {
    /// By their positions in the graph.
    pub nodes: BTreeMap<usize, Node>,
    /// The positions, in the snapshot of the assertions, of the nodes that this test has given up; sorted.
    pub invalidated: Vec<usize>,
}

/// A node of a [`Snapshot`].
#[derive(Debug)]
pub struct Node {
    /// Its concepts.
    pub label: Box<[Concept]>,
    /// Whether it stands for exactly one element.
    pub is_root: bool,
    /// The individuals that it stands for.
    pub individuals: Vec<IndividualId>,
    /// Its edges, by the node at their other end.
    pub neighbours: Vec<Neighbour>,
    /// The successors that were not built.
    pub borrowed: Vec<Borrowed>,
}

/// All edges from one node to another.
#[derive(Debug)]
pub struct Neighbour {
    /// The position of the other node.
    pub position: usize,
    /// What the other node is to this one.
    pub relation: Relation,
    /// Whether this is a tree node and the other its parent.
    pub is_parent: bool,
    /// The roles of the edges.
    pub roles: SmallVec<[Role; 4]>,
    /// Whether a restriction of this node relies on the other.
    pub is_needed: bool,
}

/// What one node is to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// The same node.
    Itself,
    /// A child.
    Child {
        /// The position of the node that takes its place: its blocker, or else itself.
        shown_by: usize,
        /// How many elements it stands for.
        copies: u32,
    },
    /// Its parent, or a root, other than an individual.
    Anonymous,
    /// An individual.
    Individual(IndividualId),
}

/// An at-least restriction that is met without a neighbour in the graph.
#[derive(Debug)]
pub struct Borrowed {
    /// Its role.
    pub role: Role,
    /// Its cardinality.
    pub count: u32,
    /// What serves as the successor.
    pub source: Source,
}

/// Where a stand-in comes from.
#[derive(Debug)]
pub enum Source {
    /// Copies of a finished saturation node.
    Saturated(SaturatedNodeId),
    /// Copies of the node at this position in an earlier model.
    Cached(Arc<Snapshot>, usize),
    /// Copies of the node at this position.
    Copied(usize),
    /// An element that the node at this position stands for anyway.
    Shared(usize),
}

impl Source {
    pub(super) fn lender(graph: &CompletionGraph, blocking: &Blocking, lender: NodeId) -> Self {
        let position = shown_by(blocking, lender);
        if graph.program().traits.is_top_down { Self::Copied(position) } else { Self::Shared(position) }
    }
}

fn shown_by(blocking: &Blocking, node: NodeId) -> NodeId {
    match blocking.block(node) {
        Block::By(blocker) => blocker,
        _ => node,
    }
}

impl Snapshot {
    /// The snapshot of `positions`; `None` unless the graph keeps evidence.
    pub(super) fn take(
        graph: &CompletionGraph,
        blocking: &Blocking,
        positions: Range<NodeId>,
        source: impl Fn(StandIn) -> Source,
    ) -> Option<Self> {
        let notes = graph.stand_ins()?;
        let first_fact = graph.get(positions.start).map(|node| node.existence());
        let is_shown = |&node: &NodeId| graph[node].is_active() && blocking.block(node) == Block::Free;
        let mut nodes: BTreeMap<_, _> =
            positions.clone().filter(is_shown).map(|node| (node, freeze(graph, blocking, node))).collect();
        // The notes of a subtree come after all others.
        let own = notes.iter().rev().take_while(|note| Some(note.0) >= first_fact);
        let mut newest = BTreeMap::new();
        own.for_each(|note| _ = newest.entry(note.0).or_insert(note.1));
        for (fact, stand_in) in newest {
            if let (Some(node), Some(stand_in)) = (nodes.get_mut(&graph.node_of(fact)), stand_in) {
                let restriction = graph.restriction(fact);
                node.borrowed.push(Borrowed {
                    role: restriction.role,
                    count: restriction.count,
                    source: source(stand_in),
                });
            }
        }
        let mut invalidated = if positions.start == 0 { graph.invalidated().collect() } else { Vec::new() };
        invalidated.sort_unstable();
        Some(Self { nodes, invalidated })
    }
}

fn freeze(graph: &CompletionGraph, blocking: &Blocking, node: NodeId) -> Node {
    let (program, this) = (graph.program(), &graph[node]);
    let label: Box<[_]> = this.label.entries().iter().map(|entry| entry.0).collect();
    let individual = |concept: Concept| match program.op(concept) {
        Op::Nominal(individual) => Some(individual),
        _ => None,
    };
    let is_here =
        |&it: &IndividualId| graph.individual_node(it).is_some_and(|own| graph.survivor(own) == node);
    let individuals = label.iter().copied().filter_map(individual).filter(is_here).collect();
    let mut edges: Vec<_> = this.edges.iter().filter(|edge| graph[edge.target()].is_alive()).collect();
    edges.sort_by_key(|edge| edge.to);
    let neighbours = edges.chunk_by(|a, b| a.to == b.to).filter_map(|edges| {
        let (position, other) = (edges[0].target(), &graph[edges[0].target()]);
        let roles: SmallVec<[Role; 4]> = edges.iter().map(|edge| edge.role).collect();
        let is_parent = this.is_child_of(position);
        let relation = if position == node {
            Relation::Itself
        } else if position < graph.base_count() {
            Relation::Individual(individual(other.own_nominal())?)
        } else if other.is_child_of(node) {
            Relation::Child {
                shown_by: shown_by(blocking, position),
                copies: copies(graph, node, position, &roles),
            }
        } else if is_parent || other.state.is_root {
            Relation::Anonymous
        } else {
            // A tree node that points at this root lists the edge itself.
            return None;
        };
        let looks_up = !(program.traits.is_top_down && is_parent);
        let is_needed = looks_up && edges.iter().any(|edge| needs(graph, node, edge));
        Some(Neighbour { position, relation, is_parent, roles, is_needed })
    });
    Node {
        neighbours: neighbours.collect(),
        label,
        is_root: this.state.is_root,
        individuals,
        borrowed: Vec::new(),
    }
}

/// How many elements a child stands for.
fn copies(graph: &CompletionGraph, parent: NodeId, child: NodeId, roles: &[Role]) -> u32 {
    if graph[child].kind.is_some() {
        return graph[child].state.copies;
    }
    let met = graph[parent].at_leasts.iter().filter(|it| {
        it.count > 1
            && roles.iter().any(|&role| graph.program().roles.is_sub_role(role, it.role))
            && graph[child].label.contains(it.filler)
    });
    met.map(|it| it.count).max().filter(|_| graph.can_be_copied(child, parent)).unwrap_or(1)
}
