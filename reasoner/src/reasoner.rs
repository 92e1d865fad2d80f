//! The pipeline from an ontology to its engines, and the questions that they answer.

use absorb_checker::{Model, PreModel};
use absorb_domains::PlanSettings;
use absorb_kb::syntax::Ontology;
use absorb_kb::{ClassId, Concept, Control, Interrupt, KnowledgeBase, Phase, Violation};

use crate::engines::{Engines, Known, Run};
use crate::evidence::{Audit, Phrasing};
use crate::lazy::Lazy;
use crate::realize::Realization;
use crate::taxonomy::Taxonomy;

/// How to reason.
#[derive(Clone, Debug)]
pub struct Settings {
    /// How to absorb. Its options govern the engines too.
    pub plan: PlanSettings,
    /// The most threads to use.
    pub threads: usize,
    /// Cancellation, progress and counters.
    pub control: Control,
    /// If set, an answer stands only once the checker has accepted the models behind it. A rejection is an
    /// [`Interrupt::Bug`], which names the axiom in this phrasing.
    pub verify: Option<Phrasing>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { plan: PlanSettings::default(), threads: 1, control: Control::default(), verify: None }
    }
}

/// Answers questions about one ontology, and keeps what it has found out.
pub struct Reasoner {
    engines: Engines,
    known: Known,
    threads: usize,
    control: Control,
    violations: Vec<Violation>,
    taxonomy: Lazy<Taxonomy>,
    realization: Lazy<Realization>,
}

impl Reasoner {
    /// Normalises, plans and compiles. Axioms outside OWL 2 DL are left out; see [`Self::violations`].
    pub fn new(ontology: &Ontology, settings: &Settings) -> Result<Self, Interrupt> {
        settings.control.enter(Phase::Normalising, 0);
        Self::from_knowledge_base(KnowledgeBase::new(ontology), ontology, settings)
    }

    /// Like [`Self::new`], for a caller that has normalised the axioms. Unless they are to be verified against,
    /// `ontology` need have only its names.
    pub fn from_knowledge_base(
        mut kb: KnowledgeBase,
        ontology: &Ontology,
        settings: &Settings,
    ) -> Result<Self, Interrupt> {
        let (control, options) = (&settings.control, settings.plan.options);
        let violations = std::mem::take(&mut kb.violations);
        let audit = settings.verify.map(|phrasing| Audit::new(ontology, &violations, phrasing));
        control.enter(Phase::Planning, 0);
        let rules = absorb_domains::absorb(&mut kb, &settings.plan, control)?;
        control.enter(Phase::Compiling, 0);
        Ok(Self {
            engines: Engines::new(kb, rules, &ontology.vocabulary, options, audit.as_ref(), control)?,
            known: Known::default(),
            threads: settings.threads,
            control: control.clone(),
            violations,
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
        self.engines.program.data.warnings()
    }

    /// Whether the ontology has a model.
    pub fn is_consistent(&self) -> Result<bool, Interrupt> {
        Ok(self.run().changed_nominals()?.is_some())
    }

    /// Whether `class` can have a member.
    pub fn is_satisfiable(&self, class: ClassId) -> Result<bool, Interrupt> {
        self.run().are_compatible([Concept::TOP, Concept::class(class)])
    }

    /// Whether every member of `sub` is a member of `sup`.
    pub fn is_subclass(&self, sub: ClassId, sup: ClassId) -> Result<bool, Interrupt> {
        match self.taxonomy.get() {
            Some(taxonomy) => Ok(taxonomy.is_subclass(sub, sup)),
            None => Ok(!self.run().are_compatible([Concept::class(sub), !Concept::class(sup)])?),
        }
    }

    /// Under verification, what `read` makes of a checked model and its node that has both `concepts`.
    pub(crate) fn read_element<T>(
        &self,
        concepts: [Concept; 2],
        read: impl FnOnce(&mut Model, &PreModel, u32) -> T,
    ) -> Result<Option<T>, Interrupt> {
        Ok(self.run().find_element(concepts, read)?.flatten())
    }

    /// The class hierarchy; `None` if the ontology is inconsistent.
    pub fn classify(&self) -> Result<Option<&Taxonomy>, Interrupt> {
        self.run()
            .changed_nominals()?
            .map(|changed| self.taxonomy.get_or_try(|| self.run().build_taxonomy(changed)))
            .transpose()
    }

    /// The classes of every individual; `None` if the ontology is inconsistent.
    pub fn realize(&self) -> Result<Option<&Realization>, Interrupt> {
        self.run()
            .changed_nominals()?
            .map(|_| self.realization.get_or_try(|| self.run().build_realization()))
            .transpose()
    }

    fn run(&self) -> Run<'_> {
        Run {
            engines: &self.engines,
            known: &self.known,
            threads: self.threads,
            control: self.control.clone(),
        }
    }
}
