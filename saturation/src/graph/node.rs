//! A published node.

use std::sync::OnceLock;

use absorb_kb::{Concept, Role};
use absorb_program::{Forall, Program};

use super::{Links, Status};

/// A node of the saturation graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SaturatedNodeId(pub(super) u32);

/// The role of an at-most restriction that leaves no room for a predecessor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FullRole {
    pub role: Role,
    /// Whether the saturation lets the predecessor be the one neighbour that the restriction allows.
    pub merges: bool,
}

/// The statuses that a node has from its successors, kept apart because its counted links may be replaced.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Inherited {
    pub plain: Status,
    pub counted: Status,
}

/// A saturated node. Its label is the label of its base plus one layer of its own.
#[derive(Default)]
pub struct SaturatedNode {
    pub(crate) base: Option<SaturatedNodeId>,
    /// The number of layers below this one.
    pub(crate) depth: u32,
    /// The core, if that is one class name.
    pub(crate) name: Option<Concept>,
    /// The number of class names in the whole label.
    pub class_total: u32,
    /// The layer: first the class names, then all other concepts.
    pub(crate) concepts: Box<[Concept]>,
    pub(crate) class_count: u32,
    /// The universal steps of the layer; first those that reach successors.
    pub(crate) foralls: Box<[Forall]>,
    pub(crate) downward_count: u32,
    /// The at-least, at-most, self and data restrictions of the layer.
    pub(crate) restrictions: Box<[Concept]>,
    /// The disjunctions of the whole label that no member of it satisfies.
    pub(crate) open: Box<[Concept]>,
    pub(crate) full_roles: Box<[FullRole]>,
    /// Set, if there are any, as soon as all nodes of the round have their ids.
    pub(crate) links: OnceLock<Box<Links>>,
    /// The concepts of the whole label that a universal can send down, sorted; listed on demand.
    pub(crate) sendable: OnceLock<Box<[Concept]>>,
    /// The size of the whole label, glue aside.
    pub(crate) size: u32,
    pub(crate) inherited: Inherited,
    /// Whether no data values meet the label and avoid all the data triggers that it lacks.
    pub(crate) has_undecided_data: bool,
    /// Whether the label may rest on choices.
    pub(crate) is_guess: bool,
    /// Whether the label has a nominal. Such a node is never a base.
    pub is_nominal: bool,
    /// Whether the core is unsatisfiable. The label then means nothing.
    pub is_clashed: bool,
    /// What is left to the tableau.
    pub status: Status,
}

impl SaturatedNode {
    /// Whether an at-most restriction keeps a new predecessor from reaching this node by `role`.
    pub fn is_full_for(&self, program: &Program, role: Role) -> bool {
        self.full_roles.iter().any(|full| program.roles.is_sub_role(role.inverse(), full.role))
    }

    pub(crate) fn classes(&self) -> &[Concept] {
        &self.concepts[..self.class_count as usize]
    }

    pub(crate) fn downward(&self) -> &[Forall] {
        &self.foralls[..self.downward_count as usize]
    }
}
