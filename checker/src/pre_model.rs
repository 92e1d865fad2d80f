//! A finite description of a possibly infinite interpretation.

use absorb_datatypes::DataValue;
use absorb_kb::{ClassId, DataPropertyId, IndividualId, Role};
use smallvec::SmallVec;

/// A graph that stands for its *unravelling*: one element for each root and each start, and below every element
/// new elements for the children of its node.
///
/// One node may be the child of many, and of its own descendants. That covers blocking, the nodes of the
/// saturation, and all else that stands in for a successor.
#[derive(Clone, Debug, Default)]
pub struct PreModel {
    /// The nodes, which refer to each other by position.
    pub nodes: Vec<Node>,
}

/// Where the elements of a node come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Place {
    /// There is exactly one. A root is no node's child.
    Root,
    /// There is one without a parent, beside those that are children.
    Start,
    /// They are all children.
    #[default]
    Inner,
}

/// What some elements have in common.
#[derive(Clone, Debug, Default)]
pub struct Node {
    /// Where they come from.
    pub place: Place,
    /// Their classes, sorted, other than those that are read by a definition.
    pub classes: Vec<ClassId>,
    /// For a root, the individuals that denote it.
    pub individuals: Vec<IndividualId>,
    /// The roles that lead from each element to itself.
    pub loops: SmallVec<[Role; 2]>,
    /// The children of each element.
    pub children: Vec<Child>,
    /// The edges from each element to elements that exist anyway.
    pub references: Vec<Reference>,
    /// The data values of each element.
    pub values: Vec<(DataPropertyId, DataValue)>,
}

/// Edges to new elements.
#[derive(Clone, Debug)]
pub struct Child {
    /// The roles that lead to each of them.
    pub roles: SmallVec<[Role; 2]>,
    /// Their node.
    pub target: u32,
    /// How many there are.
    pub copies: u32,
}

/// An edge to the element of a root, or to any one element of another node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reference {
    /// That node.
    pub target: u32,
    /// The role of the edge.
    pub role: Role,
}
