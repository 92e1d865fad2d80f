//! The label of the one draft that is being worked on, as a dense set.

use absorb_kb::Concept;
use absorb_program::{Forall, Program};

use super::{DraftId, Round, Target};
use crate::graph::{Graph, SaturatedNodeId};

/// Drafts that follow each other share most of their bases' layers, and those stay in place.
pub(crate) struct LoadedLabel {
    is_member: Vec<bool>,
    draft: Option<DraftId>,
    /// The layers of the base, outermost last.
    layers: Vec<SaturatedNodeId>,
    base_downward: Vec<Forall>,
}

impl LoadedLabel {
    /// An empty label for the concepts below `bound`.
    pub fn new(bound: usize) -> Self {
        Self { is_member: vec![false; bound], draft: None, layers: Vec::new(), base_downward: Vec::new() }
    }

    /// The draft whose label this is.
    #[inline]
    pub fn draft(&self) -> DraftId {
        self.draft.expect("rules run on a loaded draft")
    }

    #[inline]
    pub fn contains(&self, concept: Concept) -> bool {
        self.is_member[concept.index()]
    }

    /// Adds `concept`, and says whether it is new. The caller adds a new one to the draft's layer.
    #[inline]
    pub fn insert(&mut self, concept: Concept) -> bool {
        !std::mem::replace(&mut self.is_member[concept.index()], true)
    }

    /// Whether a disjunct is true for want of its complement, so that an open disjunction does no harm.
    pub fn meets_by_default(&self, program: &Program, disjunction: Concept) -> bool {
        let is_true =
            |&disjunct: &Concept| program.is_false_unless_listed(!disjunct) && !self.contains(!disjunct);
        program.disjuncts(disjunction).iter().any(is_true)
    }

    /// The steps of the base that reach successors.
    pub fn base_downward(&self) -> &[Forall] {
        &self.base_downward
    }

    pub fn load(&mut self, round: &Round, id: DraftId) {
        if self.draft != Some(id) {
            self.unload(round);
            self.rebase(round.graph, round[id].base);
            debug_assert!(
                round[id].layer.concepts.iter().all(|&it| !self.contains(it)),
                "layers are disjoint"
            );
            self.set(&round[id].layer.concepts, true);
            self.draft = Some(id);
        }
    }

    /// Loads a label for reading.
    pub fn load_target(&mut self, round: &Round, target: Target) {
        match target {
            Target::Draft(id) => self.load(round, id),
            Target::Published(node) => {
                self.unload(round);
                self.rebase(round.graph, Some(node));
            }
        }
    }

    /// Takes the draft's own layer out. This must happen before its round ends.
    pub fn unload(&mut self, round: &Round) {
        if let Some(id) = self.draft.take() {
            self.set(&round[id].layer.concepts, false);
        }
    }

    #[inline]
    fn set(&mut self, concepts: &[Concept], is_member: bool) {
        concepts.iter().for_each(|concept| self.is_member[concept.index()] = is_member);
    }

    /// Changes from the label of one base to that of another.
    fn rebase(&mut self, graph: &Graph, base: Option<SaturatedNodeId>) {
        debug_assert!(self.draft.is_none());
        let mut missing = smallvec::SmallVec::<[SaturatedNodeId; 32]>::new();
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
        while self.layers.len() > shared
            && let Some(layer) = self.layers.pop().map(|id| graph.node(id))
        {
            self.set(&layer.concepts, false);
            self.base_downward.truncate(self.base_downward.len() - layer.downward().len());
        }
        for id in missing.into_iter().rev() {
            let layer = graph.node(id);
            self.set(&layer.concepts, true);
            self.base_downward.extend_from_slice(layer.downward());
            self.layers.push(id);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::*;

    #[test]
    fn loading_a_sibling_keeps_the_parent_and_drops_the_rest() {
        let world = World::new([sub(B, A), sub(C, A), sub(D, B), sub(E, C)]);
        let _ = [B, C].map(|class| world.node(class));
        let mut round = Round::new(&world.program, &world.graph);
        let mut label = LoadedLabel::new(world.program.concepts.index_bound());
        let members = |label: &LoadedLabel| [A, B, C].map(|class| label.contains(name(class)));
        let [below_b, below_c] = [D, E].map(|class| round.start(&[name(class)], None));
        label.load(&round, below_b);
        assert_eq!(members(&label), [true, true, false]);
        label.load(&round, below_c);
        assert_eq!(members(&label), [true, false, true]);
    }
}
