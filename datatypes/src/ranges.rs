//! Data ranges as one graph of Boolean operations over atoms. A part has a lower number than its whole.

use absorb_kb::DataRangeId;
use rustc_hash::FxHashMap;

use crate::map::Atom;
use crate::values::{ValueId, Values};

pub type NodeId = u32;

#[derive(Debug)]
pub enum Node {
    Atom(Box<Atom>),
    /// One value.
    Value(ValueId),
    /// Sorted values.
    Values(Box<[ValueId]>),
    /// An unknown datatype or facet, which may hold of any values.
    UnknownSet,
    /// A literal that is not interpreted, and may be any one value.
    UnknownValue(ValueId),
    Not(NodeId),
    And(Box<[NodeId]>),
    Or(Box<[NodeId]>),
}

impl Node {
    pub fn parts(&self) -> &[NodeId] {
        match self {
            Self::Not(part) => std::slice::from_ref(part),
            Self::And(parts) | Self::Or(parts) => parts,
            _ => &[],
        }
    }

    /// The values that the node lists.
    pub fn listed(&self) -> &[ValueId] {
        match self {
            Self::Value(value) => std::slice::from_ref(value),
            Self::Values(values) => values,
            _ => &[],
        }
    }

    fn is_unknown(&self) -> bool {
        matches!(self, Self::UnknownSet | Self::UnknownValue(_))
    }
}

#[derive(Clone, Copy, Debug)]
struct Summary {
    /// The size as a tree, which shared definitions can make huge; saturates.
    size: u8,
    has_unknown: bool,
}

/// Whether an unknown part occurs under an even and under an odd number of complements.
#[derive(Clone, Copy, Debug, Default)]
pub struct Polarity {
    pub positive: bool,
    pub negative: bool,
}

#[derive(Debug, Default)]
pub struct Ranges {
    pub values: Values,
    nodes: Vec<Node>,
    summaries: Vec<Summary>,
    /// The node of each [`DataRangeId`].
    pub roots: Vec<NodeId>,
}

impl Ranges {
    pub fn add(&mut self, node: Node) -> NodeId {
        let mut summary = Summary { size: 1, has_unknown: node.is_unknown() };
        for &part in node.parts() {
            summary.size = summary.size.saturating_add(self.summaries[part as usize].size);
            summary.has_unknown |= self.summaries[part as usize].has_unknown;
        }
        self.summaries.push(summary);
        self.nodes.push(node);
        self.nodes.len() as NodeId - 1
    }

    pub fn root(&self, range: DataRangeId) -> NodeId {
        self.roots[range.index()]
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.nodes.iter().filter_map(|node| if let Node::Atom(atom) = node { Some(&**atom) } else { None })
    }

    /// The number of nodes of a range as a tree, up to 255.
    pub fn size(&self, range: DataRangeId) -> usize {
        self.summaries[self.root(range) as usize].size.into()
    }

    pub fn single_value(&self, range: DataRangeId) -> Option<ValueId> {
        match *self.node(self.root(range)) {
            Node::Value(value) | Node::UnknownValue(value) => Some(value),
            _ => None,
        }
    }

    pub fn has_unknown(&self, range: DataRangeId) -> bool {
        self.summaries[self.root(range) as usize].has_unknown
    }

    /// Whether a value is in a range, if that is quick to say.
    ///
    /// Supposes that unknown sets hold everything, and that unknown values are distinct and outside the map.
    pub fn contains(&self, range: DataRangeId, value: ValueId) -> Option<bool> {
        let root = self.root(range);
        (self.summaries[root as usize].size < u8::MAX).then(|| self.holds(root, value))
    }

    fn holds(&self, id: NodeId, value: ValueId) -> bool {
        match self.node(id) {
            Node::Atom(atom) => match **atom {
                Atom::In(space) => self.values.space(value) == space,
                _ => atom.contains(&self.values.get(value)),
            },
            Node::Value(only) | Node::UnknownValue(only) => *only == value,
            Node::Values(values) => values.binary_search(&value).is_ok(),
            Node::UnknownSet => true,
            Node::Not(part) => !self.holds(*part, value),
            Node::And(parts) => parts.iter().all(|&part| self.holds(part, value)),
            Node::Or(parts) => parts.iter().any(|&part| self.holds(part, value)),
        }
    }

    /// The nodes at and below `roots` in ascending order, each with its polarity. A root is positive if
    /// its flag is set.
    pub fn below(&self, roots: impl IntoIterator<Item = (NodeId, bool)>) -> Vec<(NodeId, Polarity)> {
        let mut seen = FxHashMap::<NodeId, Polarity>::default();
        let mut open = Vec::from_iter(roots);
        while let Some((id, positive)) = open.pop() {
            let polarity = seen.entry(id).or_default();
            if !std::mem::replace(
                if positive { &mut polarity.positive } else { &mut polarity.negative },
                true,
            ) {
                let node = self.node(id);
                open.extend(
                    node.parts().iter().map(|&part| (part, positive != matches!(node, Node::Not(_)))),
                );
            }
        }
        let mut found = Vec::from_iter(seen);
        found.sort_unstable_by_key(|&(id, _)| id);
        found
    }
}
