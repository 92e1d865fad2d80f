//! The nodes of the graph.

use absorb_kb::{Concept, Role};
use absorb_program::Forall;
use smallvec::SmallVec;

use super::fact::{FactId, NodeId};
use super::label::Label;

/// One end's view of an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub role: Role,
    pub to: u32,
    pub fact: FactId,
}

impl Edge {
    /// The node at the other end.
    #[inline]
    pub fn target(self) -> NodeId {
        self.to as NodeId
    }
}

/// An at-least or at-most restriction in a label.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Restriction {
    pub count: u32,
    pub role: Role,
    pub filler: Concept,
    pub fact: FactId,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Life {
    #[default]
    Alive,
    /// With the fact that they are equal.
    MergedInto(u32, FactId),
    Pruned,
}

/// How a node meets its large at-least restrictions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Counting {
    #[default]
    Undecided,
    Arithmetic,
    /// Arithmetic would not be complete here.
    OneByOne,
}

/// The part of a node that changes other than by facts; the trail keeps its earlier values.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct State {
    pub life: Life,
    /// The node stands for exactly one element, so it is never blocked or copied.
    pub is_root: bool,
    /// An individual that is still as the model of the assertions has it.
    pub is_dormant: bool,
    pub counting: Counting,
    /// How many of `downward` and `at_leasts` the successors were last chosen for.
    pub seen_downward: u32,
    pub seen_at_leasts: u32,
    /// The entry of the successor table that this node is offered for.
    pub offered_for: Option<u32>,
    /// How many neighbours a node of a [kind](Node::kind) stands for.
    pub copies: u32,
}

/// The lists are empty again when the trail has taken the node back, so their buffers are reused.
#[derive(Default)]
pub(crate) struct Node {
    pub state: State,
    pub parent: Option<NodeId>,
    /// The fact for which the node was made.
    pub origin: Option<FactId>,
    /// For a node that stands for all the neighbours of one kind, that kind.
    pub kind: Option<u32>,
    /// Tells this node from earlier ones at the same position.
    pub serial: u64,
    /// The oldest node that this one or a descendant has relied on as a stand-in.
    pub oldest_stand_in: NodeId,
    pub label: Label,
    pub foralls: Vec<(Forall, FactId)>,
    /// Those of `foralls` that can reach a successor.
    pub downward: Vec<(Forall, FactId)>,
    pub at_leasts: Vec<Restriction>,
    pub at_mosts: Vec<Restriction>,
    pub disjunctions: Vec<(Concept, FactId)>,
    pub data: Vec<(Concept, FactId)>,
    pub edges: Vec<Edge>,
    /// The groups of pairwise distinct nodes that this one is in.
    pub groups: Vec<(u32, FactId)>,
    pub tried: Vec<(Concept, FactId)>,
    pub lacked_kinds: Vec<(u32, FactId)>,
    /// The at-least restrictions elsewhere that this node stands in for.
    pub borrowers: Vec<FactId>,
}

impl Node {
    #[inline]
    pub fn is_alive(&self) -> bool {
        self.state.life == Life::Alive
    }

    /// Whether the rules that complete a label apply here.
    #[inline]
    pub fn is_active(&self) -> bool {
        self.is_alive() && !self.state.is_dormant
    }

    /// The fact that the node exists.
    #[inline]
    pub fn existence(&self) -> FactId {
        self.label.entries()[0].1
    }

    /// The nominal of the individual that the node was made for.
    pub fn own_nominal(&self) -> Concept {
        self.label.entries()[1].0
    }

    /// The roles of the edges to `other`, sorted.
    pub fn roles_to(&self, other: NodeId) -> SmallVec<[Role; 4]> {
        let edges = self.edges.iter().filter(|edge| edge.target() == other);
        let mut roles: SmallVec<_> = edges.map(|edge| edge.role).collect();
        roles.sort_unstable();
        roles
    }

    /// Whether this is a tree node directly below `parent`.
    #[inline]
    pub fn is_child_of(&self, parent: NodeId) -> bool {
        !self.state.is_root && self.parent == Some(parent)
    }
}
