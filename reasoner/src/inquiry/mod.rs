//! Questions beyond the named classes, each reduced to the tasks of a [`Reasoner`].

mod entailment;
mod excerpt;
mod explanation;
mod expressions;
mod locality;
mod modules;
mod properties;
mod query;

use std::sync::{Arc, OnceLock};

use absorb_domains::Task;
use absorb_kb::syntax::{Axiom, Ontology, Vocabulary};
use absorb_kb::{AxiomId, Interrupt, Optimisation};
pub use entailment::{Sketch, SketchedEdge, SketchedElement, Verdict};
pub use explanation::RootCause;
pub use properties::PropertyKind;
pub use query::{Depth, Query};

use crate::{Reasoner, Settings};
use excerpt::Excerpt;
use modules::Modules;

/// Why a question has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum InquiryError {
    /// The work was stopped.
    #[error(transparent)]
    Interrupted(#[from] Interrupt),
    /// The question itself is outside OWL 2 DL.
    #[error("{reason}")]
    OutsideDl {
        /// The position of the offending axiom among those that were asked about.
        position: usize,
        /// What is wrong with it.
        reason: &'static str,
    },
}

/// An ontology together with its reasoner.
///
/// A question comes with the `names` that it is written in: the ontology's vocabulary or an extension of it.
pub struct Inquiry {
    ontology: Arc<Ontology>,
    reasoner: Reasoner,
    settings: Settings,
    modules: OnceLock<Modules>,
}

impl Inquiry {
    /// Makes the reasoner. The axioms that it leaves out play no part in any answer.
    pub fn new(ontology: Arc<Ontology>, settings: Settings) -> Result<Self, Interrupt> {
        let reasoner = Reasoner::new(&ontology, &settings)?;
        Ok(Self { ontology, reasoner, settings, modules: OnceLock::new() })
    }

    /// The ontology.
    pub fn ontology(&self) -> &Ontology {
        &self.ontology
    }

    /// The reasoner for the ontology as it stands.
    pub fn reasoner(&self) -> &Reasoner {
        &self.reasoner
    }

    /// The axioms that are inside OWL 2 DL.
    fn usable_axioms(&self) -> impl Iterator<Item = (AxiomId, &Axiom)> {
        let left_out = self.reasoner.violations();
        let usable = |id: &AxiomId| left_out.binary_search_by_key(id, |violation| violation.axiom).is_err();
        self.ontology.numbered_axioms().filter(move |(id, _)| usable(id))
    }

    /// Axioms that entail as much about the names in `question` as the whole ontology does.
    fn module(&self, question: &[Axiom]) -> Vec<AxiomId> {
        let usable: Vec<_> = self.usable_axioms().map(|(id, _)| id).collect();
        if !self.settings.plan.options.uses(Optimisation::Modules) {
            return usable;
        }
        let signature: Vec<_> = question.iter().flat_map(Axiom::entities).collect();
        let axioms = &self.ontology.axioms;
        self.modules.get_or_init(|| Modules::new(axioms)).extract(axioms, &usable, &signature)
    }

    /// The module for `question` as an ontology of its own. A checked model must be one of all axioms, so under
    /// verification it has them all, and the same ids.
    fn excerpt<'a>(&self, names: &'a Vocabulary, question: &[Axiom], settings: &Settings) -> Excerpt<'a> {
        match settings.verify {
            Some(_) => Excerpt::whole(names, &self.ontology, self.usable_axioms()),
            None => Excerpt::new(names, &self.ontology.axioms, &self.module(question)),
        }
    }
}

/// The settings for a reasoner that is one step of an answer.
fn step_settings(settings: &Settings, task: Task) -> Settings {
    let mut step = Settings { control: settings.control.silent(), ..settings.clone() };
    step.plan.task = task;
    step
}
