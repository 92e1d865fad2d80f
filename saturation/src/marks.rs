//! The label of the one draft that is being worked on, as a dense set.

use absorb_kb::Concept;
use absorb_program::Forall;

use crate::{Graph, NodeId};

/// Drafts that follow each other share most of their bases' layers, and those stay in place.
pub(crate) struct Marks {
    is_member: Vec<bool>,
    /// The layers of the base, outermost last.
    layers: Vec<NodeId>,
    /// The downward steps of the base.
    pub base_downward: Vec<Forall>,
}

impl Marks {
    pub fn new(bound: usize) -> Self {
        Self { is_member: vec![false; bound], layers: Vec::new(), base_downward: Vec::new() }
    }

    #[inline]
    pub fn contains(&self, concept: Concept) -> bool {
        self.is_member[concept.index()]
    }

    /// Adds `concept`, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, concept: Concept) -> bool {
        !std::mem::replace(&mut self.is_member[concept.index()], true)
    }

    #[inline]
    pub fn set(&mut self, concepts: &[Concept], is_member: bool) {
        concepts.iter().for_each(|concept| self.is_member[concept.index()] = is_member);
    }

    /// Changes from the label of one base to that of another. No draft's own layer may be in the set.
    pub fn rebase(&mut self, graph: &Graph, base: Option<NodeId>) {
        let mut missing = smallvec::SmallVec::<[NodeId; 32]>::new();
        let (mut next, mut shared) = (base, 0);
        while let Some(id) = next {
            let layer = graph.node(id);
            if self.layers.get(layer.depth as usize) == Some(&id) {
                shared = layer.depth as usize + 1;
                break;
            }
            missing.push(id);
            next = layer.base;
        }
        while let Some(layer) =
            (self.layers.len() > shared).then(|| self.layers.pop()).flatten().map(|id| graph.node(id))
        {
            self.set(&layer.concepts, false);
            self.base_downward.truncate(self.base_downward.len() - layer.downward_count as usize);
        }
        for id in missing.into_iter().rev() {
            let layer = graph.node(id);
            self.set(&layer.concepts, true);
            self.base_downward.extend_from_slice(&layer.foralls[..layer.downward_count as usize]);
            self.layers.push(id);
        }
    }
}
