//! Bounding the subsumers of a critical class by models that the saturation guesses.

use absorb_kb::{Concept, Interrupt};
use absorb_saturation::{Graph, NominalMask, SaturatedNodeId, Saturator, normalise_core};
use absorb_tableau::Subject;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::engines::Run;

/// Where one guess cannot avoid all possible subsumers, at most so many get a guess of their own.
const MAX_SINGLE_GUESSES: usize = 16;

/// One thread's guesses.
pub(crate) struct Guesser<'a> {
    pub run: &'a Run<'a>,
    pub graph: &'a Graph,
    pub saturator: Saturator<'a>,
    pub changed: NominalMask,
}

impl Guesser<'_> {
    /// A model of `class` that lacks the classes `avoided`.
    pub fn model(
        &mut self,
        class: Concept,
        avoided: &[Concept],
    ) -> Result<Option<SaturatedNodeId>, Interrupt> {
        let mut core: SmallVec<[_; 8]> = avoided.iter().map(|&it| !it).chain([class]).collect();
        normalise_core(&mut core);
        let is_model =
            |&id: &_| !self.graph.node(id).is_nominal && self.graph.node(id).status.is_finished(self.changed);
        let model = self.saturator.guess(&core)?.filter(is_model);
        if let (Some(model), Some(verifier)) = (model, self.run.verifier()) {
            verifier.note_guess(Subject::Element([class, Concept::TOP]), model);
        }
        Ok(model)
    }

    /// The classes that may hold in a model, other than those in the label of `sound`.
    pub fn classes_beyond(&self, model: SaturatedNodeId, sound: SaturatedNodeId) -> Vec<Concept> {
        let mut possible = self.run.unlisted_candidates(self.graph, model);
        if self.graph.node(model).class_total > self.graph.node(sound).class_total {
            let known: FxHashSet<_> = self.graph.classes(sound).collect();
            possible.extend(self.graph.classes(model).filter(|class| !known.contains(class)));
        }
        possible
    }

    /// Drops from `possible` the classes that some guessed model of `class` lacks.
    pub fn refute(&mut self, class: Concept, possible: &mut Vec<Concept>) -> Result<(), Interrupt> {
        if !possible.is_empty() && self.model(class, possible)?.is_some() {
            possible.clear();
        }
        let singles =
            if (2..=MAX_SINGLE_GUESSES).contains(&possible.len()) { possible.clone() } else { Vec::new() };
        for other in singles {
            if possible.contains(&other)
                && let Some(model) = self.model(class, &[other])?
            {
                let unlisted = self.run.unlisted_candidates(self.graph, model);
                let held: FxHashSet<_> = self.graph.classes(model).chain(unlisted).collect();
                possible.retain(|class| held.contains(class));
            }
        }
        Ok(())
    }
}
