//! The published, immutable nodes.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use absorb_kb::{Concept, IndividualId, Optimisation, Role};
use absorb_program::{Forall, Program};
use rustc_hash::{FxBuildHasher, FxHashMap};

use smallvec::SmallVec;

use crate::Status;

const SHARDS: usize = 16;
const ABSENT: u32 = 0;

type Shard = FxHashMap<Box<[Concept]>, NodeId>;

/// A published node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(u32);

/// A saturated node. Its label is the label of its base plus one layer of its own.
#[derive(Default)]
pub struct Node {
    pub(crate) base: Option<NodeId>,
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
    /// The at-least, at-most, self and data restrictions and the nominals of the layer.
    pub(crate) restrictions: Box<[Concept]>,
    /// The disjunctions of the whole label that no member of it satisfies.
    pub(crate) open: Box<[Concept]>,
    /// The roles of the at-most restrictions that leave no room for a predecessor, each with whether the
    /// saturation merges the predecessor in.
    pub(crate) full_roles: Box<[(Role, bool)]>,
    /// The concepts of the whole label that a universal can send down, sorted; listed on demand.
    pub(crate) sendable: OnceLock<Box<[Concept]>>,
    /// The size of the whole label, glue aside.
    pub(crate) size: u32,
    /// The status of the successors across roles that nothing counts, and of the others.
    pub(crate) inherited: [Status; 2],
    /// Whether the label has a nominal.
    pub is_nominal: bool,
    /// Whether the core is unsatisfiable. The label then means nothing.
    pub is_clashed: bool,
    /// What is left to the tableau.
    pub status: Status,
}

impl Node {
    /// Whether an at-most restriction keeps a new predecessor from reaching this node by `role`.
    pub fn is_full_for(&self, program: &Program, role: Role) -> bool {
        self.full_roles.iter().any(|full| program.roles.is_sub_role(role.inverse(), full.0))
    }
}

/// The nodes saturated so far, shared by all threads.
pub struct Graph {
    nodes: boxcar::Vec<Node>,
    /// For a core of one concept, its node's number plus one.
    singles: Vec<AtomicU32>,
    cores: [Mutex<Shard>; SHARDS],
    pub(crate) individuals: OnceLock<Vec<NodeId>>,
}

impl Graph {
    /// An empty graph for `program`.
    pub fn new(program: &Program) -> Self {
        Self {
            nodes: boxcar::Vec::new(),
            singles: (0..program.concepts.index_bound()).map(|_| AtomicU32::new(ABSENT)).collect(),
            cores: Default::default(),
            individuals: OnceLock::new(),
        }
    }

    /// The node behind `id`.
    #[inline]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    /// The node of a sorted core, if it is saturated already.
    pub fn find(&self, core: &[Concept]) -> Option<NodeId> {
        match core {
            [single] => self.singles[single.index()].load(Ordering::Acquire).checked_sub(1).map(NodeId),
            _ => self.shard(core).get(core).copied(),
        }
    }

    /// Drops from a sorted core what is already known to follow from `filler`, which is part of it. Markers that
    /// run back and forth would otherwise give one successor many cores.
    pub fn reduce_core<const N: usize>(
        &self,
        program: &Program,
        filler: Concept,
        core: &mut SmallVec<[Concept; N]>,
    ) {
        let is_wanted = core.len() > 2 && program.options.uses(Optimisation::CoreReduction);
        let Some(id) = is_wanted.then(|| self.find(&[filler])).flatten() else { return };
        let implied = self.node(id).sendable.get_or_init(|| {
            let mut sendable: Box<[_]> =
                self.label(id).filter(|&concept| program.is_sendable(concept)).collect();
            sendable.sort_unstable();
            sendable
        });
        core.retain(|concept| *concept == filler || implied.binary_search(concept).is_err());
    }

    /// The node of an individual, once the individuals are saturated.
    pub fn individual(&self, individual: IndividualId) -> Option<NodeId> {
        self.individuals.get().map(|nodes| nodes[individual.index()])
    }

    /// The label of a node.
    pub fn label(&self, id: NodeId) -> impl Iterator<Item = Concept> + '_ {
        self.layers(Some(id)).flat_map(|layer| &layer.concepts).copied()
    }

    /// The class names in the label of a node.
    pub fn classes(&self, id: NodeId) -> impl Iterator<Item = Concept> + '_ {
        self.layers(Some(id)).flat_map(|layer| &layer.concepts[..layer.class_count as usize]).copied()
    }

    /// Some of the class names in the label of a node, whose own nodes have all the others.
    pub fn nearest_classes(&self, id: NodeId, mut found: impl FnMut(Concept)) {
        // The base is a node of the same class if another thread published that just before.
        let own = self.node(id).name;
        for layer in self.layers(Some(id)) {
            match layer.name {
                Some(name) if layer.name != own => return found(name),
                _ => layer.concepts[..layer.class_count as usize].iter().copied().for_each(&mut found),
            }
        }
    }

    /// The universal steps in the label of a node.
    pub fn foralls(&self, id: NodeId) -> impl Iterator<Item = Forall> + '_ {
        self.layers(Some(id)).flat_map(|layer| &layer.foralls).copied()
    }

    pub(crate) fn layers(&self, top: Option<NodeId>) -> impl Iterator<Item = &Node> + Clone {
        std::iter::successors(top.map(|id| self.node(id)), |layer| layer.base.map(|id| self.node(id)))
    }

    pub(crate) fn push(&self, node: Node) -> NodeId {
        NodeId(self.nodes.push(node) as u32)
    }

    /// Two threads may saturate one core; their labels are equal, so either may win.
    pub(crate) fn register(&self, core: &[Concept], id: NodeId) {
        match core {
            [single] => self.singles[single.index()].store(id.0 + 1, Ordering::Release),
            _ => drop(self.shard(core).insert(core.into(), id)),
        }
    }

    fn shard(&self, core: &[Concept]) -> MutexGuard<'_, Shard> {
        let shard = (FxBuildHasher.hash_one(core) >> 32) as usize % SHARDS;
        self.cores[shard].lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nearest_classes_look_past_a_second_node_of_the_same_class() {
        let graph = Graph {
            nodes: boxcar::Vec::new(),
            singles: Vec::new(),
            cores: Default::default(),
            individuals: OnceLock::new(),
        };
        let layer = |base, name, concepts: &[Concept]| {
            graph.push(Node {
                base,
                name: Some(name),
                concepts: concepts.into(),
                class_count: concepts.len() as u32,
                ..Node::default()
            })
        };
        let (grandparent, parent, class) = (Concept(4), Concept(6), Concept(8));
        let first = layer(Some(layer(None, parent, &[parent, grandparent])), class, &[class]);
        let mut nearest = Vec::new();
        graph.nearest_classes(layer(Some(first), class, &[]), |found| nearest.push(found));
        assert_eq!(nearest, [class, parent]);
    }
}
