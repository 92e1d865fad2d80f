//! The pipeline from an ontology to its engines, and the questions that one test answers.

use std::sync::{Mutex, OnceLock, PoisonError};

use absorb_domains::PlanSettings;
use absorb_kb::syntax::{Ontology, Vocabulary};
use absorb_kb::{ClassId, Concept, Control, Interrupt, KnowledgeBase, Optimisation, Phase, Violation};
use absorb_program::Program;
use absorb_saturation::{Graph, NominalMask, Saturator};
use absorb_tableau::{AboxModel, Context, ModelCache, Subject, Tableau};

use crate::{Realization, Taxonomy};

/// How to reason.
#[derive(Clone, Debug)]
pub struct Settings {
    /// How to absorb. Its options govern the engines too.
    pub plan: PlanSettings,
    /// The most threads to use.
    pub threads: usize,
    /// Cancellation, progress and counters.
    pub control: Control,
}

impl Default for Settings {
    fn default() -> Self {
        Self { plan: PlanSettings::default(), threads: 1, control: Control::default() }
    }
}

/// A value that one thread computes while the others wait. An interrupted attempt leaves it unset.
pub(crate) struct Lazy<T> {
    value: OnceLock<T>,
    turn: Mutex<()>,
}

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), turn: Mutex::new(()) }
    }
}

impl<T> Lazy<T> {
    fn get_or_try(&self, compute: impl FnOnce() -> Result<T, Interrupt>) -> Result<&T, Interrupt> {
        let _turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
        match self.value.get() {
            Some(value) => Ok(value),
            None => compute().map(|value| self.value.get_or_init(|| value)),
        }
    }
}

/// Answers questions about one ontology, and keeps what it has found out.
pub struct Reasoner {
    pub(crate) program: Program,
    pub(crate) saturation: Option<Graph>,
    pub(crate) threads: usize,
    pub(crate) control: Control,
    cache: ModelCache,
    violations: Vec<Violation>,
    /// For a consistent ontology, the nominals at which the saturation is not a model.
    consistency: Lazy<Option<NominalMask>>,
    abox_model: Lazy<Option<AboxModel>>,
    taxonomy: Lazy<Taxonomy>,
    realization: Lazy<Realization>,
}

impl Reasoner {
    /// Normalises, plans and compiles. Axioms outside OWL 2 DL are left out; see [`Self::violations`].
    pub fn new(ontology: &Ontology, settings: &Settings) -> Result<Self, Interrupt> {
        settings.control.enter(Phase::Normalising, 0);
        Self::from_knowledge_base(KnowledgeBase::new(ontology), &ontology.vocabulary, settings)
    }

    /// Like [`Self::new`], for a caller that has normalised the axioms and may free them.
    pub fn from_knowledge_base(
        mut kb: KnowledgeBase,
        vocabulary: &Vocabulary,
        settings: &Settings,
    ) -> Result<Self, Interrupt> {
        let (control, options) = (&settings.control, settings.plan.options);
        let violations = std::mem::take(&mut kb.violations);
        control.enter(Phase::Planning, 0);
        let rules = absorb_domains::absorb(&mut kb, &settings.plan, control)?;
        control.enter(Phase::Compiling, 0);
        (kb.inclusions, kb.equivalences) = Default::default();
        let program = Program::new(kb, rules, vocabulary, options, control)?;
        Ok(Self {
            saturation: options.uses(Optimisation::Saturation).then(|| Graph::new(&program)),
            program,
            threads: settings.threads,
            control: control.clone(),
            cache: ModelCache::default(),
            violations,
            consistency: Lazy::default(),
            abox_model: Lazy::default(),
            taxonomy: Lazy::default(),
            realization: Lazy::default(),
        })
    }

    /// The axioms that were left out because they are outside OWL 2 DL.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// The datatypes, literals and facets that are not interpreted.
    pub fn data_warnings(&self) -> &[absorb_datatypes::Warning] {
        self.program.data.warnings()
    }

    /// Whether the ontology has a model.
    pub fn is_consistent(&self) -> Result<bool, Interrupt> {
        Ok(self.changed_nominals()?.is_some())
    }

    /// Whether `class` can have a member.
    pub fn is_satisfiable(&self, class: ClassId) -> Result<bool, Interrupt> {
        self.are_compatible([Concept::TOP, Concept::class(class)])
    }

    /// Whether every member of `sub` is a member of `sup`.
    pub fn is_subclass(&self, sub: ClassId, sup: ClassId) -> Result<bool, Interrupt> {
        match self.taxonomy.value.get() {
            Some(taxonomy) => Ok(taxonomy.is_subclass(sub, sup)),
            None => Ok(!self.are_compatible([Concept::class(sub), !Concept::class(sup)])?),
        }
    }

    /// The class hierarchy; `None` if the ontology is inconsistent.
    pub fn classify(&self) -> Result<Option<&Taxonomy>, Interrupt> {
        self.changed_nominals()?
            .map(|changed| self.taxonomy.get_or_try(|| self.build_taxonomy(changed)))
            .transpose()
    }

    /// The classes of every individual; `None` if the ontology is inconsistent.
    pub fn realize(&self) -> Result<Option<&Realization>, Interrupt> {
        self.changed_nominals()?.map(|_| self.realization.get_or_try(|| self.build_realization())).transpose()
    }

    fn are_compatible(&self, concepts: [Concept; 2]) -> Result<bool, Interrupt> {
        let Some(changed) = self.changed_nominals()? else { return Ok(false) };
        self.control.enter(Phase::Classifying, 0);
        if let Some(graph) = &self.saturation {
            let mut core = smallvec::SmallVec::from_buf(concepts);
            self.program.normalise_core(&mut core);
            let node = graph.node(self.saturator(graph).saturate(&core)?);
            if node.is_clashed || node.status.is_finished(changed) && !node.is_nominal {
                return Ok(!node.is_clashed);
            }
        }
        Ok(self.class_tableau()?.test(Subject::Element(concepts))?.is_some())
    }

    pub(crate) fn saturator<'a>(&'a self, graph: &'a Graph) -> Saturator<'a> {
        Saturator::new(&self.program, graph, &self.control)
    }

    pub(crate) fn context(&self) -> Context<'_> {
        Context {
            program: &self.program,
            saturation: self.saturation.as_ref(),
            cache: &self.cache,
            control: &self.control,
        }
    }

    /// Checks consistency, by the saturation alone if that finishes every individual.
    fn changed_nominals(&self) -> Result<Option<NominalMask>, Interrupt> {
        let check = || {
            self.control.enter(Phase::Consistency, 0);
            if let Some(graph) = &self.saturation {
                let mut saturator = self.saturator(graph);
                saturator.saturate_individuals()?;
                let anything = (self.program.individuals.count() == 0)
                    .then(|| saturator.saturate(&[Concept::TOP]))
                    .transpose()?;
                let individuals =
                    self.program.individuals.ids().filter_map(|individual| graph.individual(individual));
                let nodes: Vec<_> = individuals.chain(anything).map(|node| graph.node(node)).collect();
                if nodes.iter().any(|node| node.is_clashed) {
                    return Ok(None);
                }
                if nodes.iter().all(|node| !node.status.is_critical) {
                    let patches = self.program.options.uses(Optimisation::Patching);
                    return Ok(Some(if patches { NominalMask::default() } else { NominalMask::ALL }));
                }
            }
            Ok(self.abox_model()?.map(AboxModel::changed_nominals))
        };
        self.consistency.get_or_try(check).copied()
    }

    pub(crate) fn abox_model(&self) -> Result<Option<&AboxModel>, Interrupt> {
        self.abox_model.get_or_try(|| Tableau::find_abox_model(self.context())).map(Option::as_ref)
    }

    /// The model that tests of classes start from. Without nominals they can ignore the individuals.
    pub(crate) fn nominal_model(&self) -> Result<Option<&AboxModel>, Interrupt> {
        if self.program.traits.rules_have_nominals { self.abox_model() } else { Ok(None) }
    }

    /// Each further thread must load the individuals, which pays only for enough tests.
    pub(crate) fn test_threads(&self, tests: usize, model: Option<&AboxModel>) -> usize {
        self.threads.min(1 + tests / model.map_or(1, |model| model.load_cost().max(1)))
    }

    /// A tableau for the classes of a consistent ontology.
    pub(crate) fn class_tableau(&self) -> Result<Tableau<'_>, Interrupt> {
        match self.nominal_model()? {
            Some(model) => Tableau::with_individuals(self.context(), model),
            None => Ok(Tableau::new(self.context())),
        }
    }
}
