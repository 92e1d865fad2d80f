//! Questions beyond the named classes, each reduced to the tasks of a [`Reasoner`].

mod disjointness;
mod entailment;
mod excerpt;
mod explanation;
pub(crate) mod expressions;
mod locality;
mod modules;
mod properties;
mod property_axioms;
mod query;
mod redundancy;
mod restrictions;
mod values;

use std::sync::{Arc, OnceLock};

use absorb_checker::PreModel;
use absorb_domains::Task;
use absorb_kb::syntax::{Axiom, Entity, Ontology, Vocabulary};
use absorb_kb::{AxiomId, DataPropertyId, Interrupt, Optimisation, properties_that_mix_dates};
pub use entailment::{Sketch, SketchedEdge, SketchedElement, Verdict};
pub(crate) use excerpt::Extend;
pub use explanation::RootCause;
pub use properties::PropertyKind;
pub use property_axioms::RoleHierarchy;
pub use query::{Depth, Query};
pub use values::Values;
pub(crate) use values::{Inclusions, possible_edges};

use crate::lazy::Lazy;
use crate::rules::{OfferedValues, binds_values};
use crate::{Reasoner, Settings};
use excerpt::Excerpt;
use locality::Extent;
use modules::Modules;
use values::Equality;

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
    /// Whether rules match known values. Any assertion or rule may make one known, so no module will do.
    binds_values: bool,
    modules: OnceLock<Modules>,
    mixed_dates: OnceLock<Vec<DataPropertyId>>,
    /// A model of the assertions, and who is who; `None` inside if the ontology is inconsistent.
    individuals: Lazy<Option<(PreModel, Equality)>>,
    values: Lazy<Values>,
}

impl Inquiry {
    /// Makes the reasoner. The axioms that it leaves out play no part in any answer.
    pub fn new(ontology: Arc<Ontology>, settings: Settings) -> Result<Self, Interrupt> {
        let reasoner = Reasoner::new(&ontology, &settings)?;
        let (modules, mixed_dates, individuals, values) = Default::default();
        let binds_values = binds_values(&ontology);
        let mut this =
            Self { ontology, reasoner, settings, binds_values, modules, mixed_dates, individuals, values };
        if binds_values && this.settings.offered_values.is_none() {
            let offered = OfferedValues::new(this.usable_axioms().map(|it| it.1), &this.ontology.vocabulary);
            this.settings.offered_values = Some(offered.into());
        }
        Ok(this)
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

    /// The axioms that are inside OWL 2 DL, as an ontology over `names` that can be extended.
    fn usable_copy(&self, names: &Vocabulary) -> Ontology {
        let mixed_dates = Some(self.mixed_dates().to_vec());
        let mut ontology = Ontology { vocabulary: names.clone(), mixed_dates, ..Ontology::default() };
        self.usable_axioms().for_each(|(_, axiom)| ontology.add(axiom.clone()));
        ontology
    }

    /// Neither a question nor a module may change which dates are interpreted.
    fn mixed_dates(&self) -> &[DataPropertyId] {
        self.mixed_dates.get_or_init(|| properties_that_mix_dates(&self.ontology))
    }

    /// An inquiry into another ontology, as one step of an answer.
    fn about(&self, ontology: Ontology) -> Result<Self, Interrupt> {
        Self::new(Arc::new(ontology), step_settings(&self.settings, Task::Consistency))
    }

    /// The ⊥-locality module of `signature`: axioms that entail all that is above its names.
    pub fn bottom_module(&self, signature: &[Entity]) -> Vec<AxiomId> {
        let (axioms, usable) =
            (&self.ontology.axioms, self.usable_axioms().map(|(id, _)| id).collect::<Vec<_>>());
        self.modules.get_or_init(|| Modules::new(axioms)).non_local(axioms, &usable, signature, Extent::Empty)
    }

    /// Axioms that entail as much about the names in `question` as the whole ontology does.
    fn module(&self, question: &[Axiom]) -> Vec<AxiomId> {
        let mut usable: Vec<_> = self.usable_axioms().map(|(id, _)| id).collect();
        if !self.settings.plan.options.uses(Optimisation::Modules) {
            return usable;
        }
        let signature: Vec<_> = question.iter().flat_map(Axiom::entities).collect();
        let axioms = &self.ontology.axioms;
        // These claims are refuted with fresh individuals.
        let brings_individuals = signature.iter().any(|entity| matches!(entity, Entity::Individual(_)))
            || question.iter().any(|claim| matches!(claim, Axiom::HasKey(..) | Axiom::Rule(_)));
        if self.reasoner.grounder().is_none() && !brings_individuals {
            usable.retain(|id| !matches!(axioms[id.index()], Axiom::Rule(_)));
        }
        if self.binds_values && (self.reasoner.grounder().is_some() || brings_individuals) {
            return usable;
        }
        self.modules.get_or_init(|| Modules::new(axioms)).extract(axioms, &usable, &signature)
    }

    /// The module for `question` as an ontology of its own. A checked model must be one of all axioms, so under
    /// verification it has them all, and the same ids.
    fn excerpt<'a>(&self, names: &'a Vocabulary, question: &[Axiom], settings: &Settings) -> Excerpt<'a> {
        let mut excerpt = match settings.verify {
            Some(_) => Excerpt::whole(names, &self.ontology, self.usable_axioms()),
            None => Excerpt::new(names, &self.ontology.axioms, &self.module(question)),
        };
        excerpt.settle_mixed_dates(self.mixed_dates());
        excerpt
    }
}

/// The settings for a reasoner that is one step of an answer.
fn step_settings(settings: &Settings, task: Task) -> Settings {
    let mut step = Settings { control: settings.control.silent(), ..settings.clone() };
    step.plan.task = task;
    step
}
