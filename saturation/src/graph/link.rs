//! The ways from a node to the nodes of its successors.

use absorb_kb::{Concept, Role};
use smallvec::SmallVec;

use super::SaturatedNodeId;

pub(crate) type Roles = SmallVec<[Role; 4]>;

/// The successors for one at-least restriction on a role that nothing counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PlainLink<T> {
    pub restriction: Concept,
    pub target: T,
    /// Whether the target's core is all that the predecessor forces.
    pub is_exact: bool,
}

/// `count` successors that share one node, across roles that an at-most restriction can count.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CountedLink<T> {
    /// The restriction that asks for them; of several, the first.
    pub restriction: Concept,
    /// Whether they meet other restrictions as well.
    pub is_shared: bool,
    pub roles: Roles,
    /// How many of `roles` the link had before its target merged anything into the predecessor.
    pub demanded: u32,
    pub count: u32,
    pub target: T,
    /// Whether the target's core is all that the predecessor forces.
    pub is_exact: bool,
}

impl<T> PlainLink<T> {
    pub fn with_target<U>(&self, target: U) -> PlainLink<U> {
        PlainLink { restriction: self.restriction, target, is_exact: self.is_exact }
    }
}

impl<T> CountedLink<T> {
    pub fn with_target<U>(&self, target: U) -> CountedLink<U> {
        let &Self { restriction, is_shared, demanded, count, is_exact, .. } = self;
        CountedLink { restriction, is_shared, roles: self.roles.clone(), demanded, count, target, is_exact }
    }
}

/// The links that a node adds to those of its base.
#[derive(Default)]
pub(crate) struct Links {
    /// Sorted by restriction. Each replaces the base's link for its restriction.
    pub plain: Box<[PlainLink<SaturatedNodeId>]>,
    /// Those of the whole label; `None` where those of the base stand.
    pub counted: Option<Box<[CountedLink<SaturatedNodeId>]>>,
    /// Whether the base's plain links are left out altogether.
    pub hides_base: bool,
}

/// Distinct successors of an element that are all alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Successor {
    /// The roles of the edge to each.
    pub roles: SmallVec<[Role; 4]>,
    /// How many there are.
    pub count: u32,
    /// The node that they are elements of.
    pub target: SaturatedNodeId,
}
