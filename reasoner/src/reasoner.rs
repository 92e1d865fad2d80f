//! The pipeline from an ontology to its engines, and the questions that they answer.

use std::sync::Arc;

use absorb_checker::{Model, PreModel};
use absorb_domains::PlanSettings;
use absorb_kb::syntax::{Ontology, Vocabulary};
use absorb_kb::{ClassId, Concept, Control, Interrupt, KnowledgeBase, Optimisation, Phase, Violation};

use crate::engines::Run;
use crate::evidence::{Audit, Phrasing};
use crate::lazy::Lazy;
use crate::realize::Realization;
use crate::replanning::{History, Replanner, Setup};
use crate::rules::{Grounder, OfferedValues, Rounds, RuleReport};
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
    /// For an ontology that is made to answer a question, the values that the author's offers to the rules. Neither a
    /// part that is left out nor the question may change which values are known.
    pub offered_values: Option<Arc<OfferedValues>>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            plan: PlanSettings::default(),
            threads: 1,
            control: Control::default(),
            verify: None,
            offered_values: None,
        }
    }
}

/// Answers questions about one ontology, and keeps what it has found out.
pub struct Reasoner {
    /// The engines without any instance of a SWRL rule.
    replanner: Replanner,
    /// The engines with them, if a rule can have one.
    rounds: Option<Rounds>,
    /// Whether `replanner` answers for the classes of a consistent ontology. Without nominals, a model of a class
    /// can stand beside any model of the individuals, and rules bind only those.
    are_classes_rule_free: bool,
    violations: Vec<Violation>,
    /// `None` inside if the ontology is inconsistent.
    taxonomy: Lazy<Option<Taxonomy>>,
    realization: Lazy<Option<Realization>>,
}

impl Reasoner {
    /// Normalises, plans and compiles. Axioms outside OWL 2 DL are left out; see [`Self::violations`].
    pub fn new(ontology: &Ontology, settings: &Settings) -> Result<Self, Interrupt> {
        settings.control.enter(Phase::Normalising, 0);
        Self::from_knowledge_base(KnowledgeBase::new(ontology), ontology, settings)
    }

    /// Like [`Self::new`], for a caller that has normalised the axioms. Unless they are to be verified against
    /// or have [rules that apply](crate::applicable_rules), `ontology` need have only its names.
    pub fn from_knowledge_base(
        kb: KnowledgeBase,
        ontology: &Ontology,
        settings: &Settings,
    ) -> Result<Self, Interrupt> {
        Self::make(kb, ontology, settings, false)
    }

    /// Like [`Self::from_knowledge_base`], and notes the cause of every step for [`Self::history`].
    pub fn profiled(kb: KnowledgeBase, ontology: &Ontology, settings: &Settings) -> Result<Self, Interrupt> {
        Self::make(kb, ontology, settings, true)
    }

    fn make(
        mut kb: KnowledgeBase,
        ontology: &Ontology,
        settings: &Settings,
        is_profiled: bool,
    ) -> Result<Self, Interrupt> {
        let violations = std::mem::take(&mut kb.violations);
        let audit = settings.verify.map(|phrasing| Audit::new(ontology, &violations, phrasing));
        let setup =
            Setup { threads: settings.threads, control: settings.control.clone(), audit, is_profiled };
        let replanner = Replanner::new(kb, &ontology.vocabulary, &settings.plan, setup)?;
        let rounds = Rounds::new(ontology, &violations, settings, is_profiled);
        let are_classes_rule_free = settings.plan.options.uses(Optimisation::RuleFreeClasses)
            && !replanner.first_engines().program.traits.rules_have_nominals
            && settings.verify.is_none()
            && !is_profiled;
        let (taxonomy, realization) = Default::default();
        Ok(Self { replanner, rounds, are_classes_rule_free, violations, taxonomy, realization })
    }

    /// What `ask` gets from engines whose models satisfy the rules.
    fn with_rules<T>(&self, mut ask: impl FnMut(&Replanner) -> Result<T, Interrupt>) -> Result<T, Interrupt> {
        match &self.rounds {
            Some(rounds) => rounds.answer(&self.replanner, ask),
            None => ask(&self.replanner),
        }
    }

    fn answer_on_classes<T: Send + 'static>(
        &self,
        question: impl Fn(&Run<'_>) -> Result<T, Interrupt> + Copy + Send + Sync + 'static,
    ) -> Result<T, Interrupt> {
        match self.rounds.is_some() && self.are_classes_rule_free && self.is_consistent()? {
            true => self.replanner.answer(question),
            false => self.with_rules(|engines| engines.answer(question)),
        }
    }

    /// What the SWRL rules have done so far.
    pub fn rule_report(&self) -> RuleReport {
        self.grounder().map(Grounder::report).unwrap_or_default()
    }

    pub(crate) fn grounder(&self) -> Option<&Grounder> {
        self.rounds.as_ref().map(|rounds| &*rounds.grounder)
    }

    /// The plans so far with the work measured under them, also after an interrupt. It is `None` only if this
    /// is not [profiled](Self::profiled) and has no other plan to try.
    pub fn history(&self) -> Result<Option<History>, Interrupt> {
        match &self.rounds {
            Some(rounds) => rounds.history(&self.replanner),
            None => self.replanner.history(),
        }
    }

    /// The axioms that were left out because they are outside OWL 2 DL.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// The datatypes, literals and facets that are not interpreted.
    pub fn data_warnings(&self) -> &[absorb_datatypes::Warning] {
        self.replanner.first_engines().program.data.warnings()
    }

    /// Whether the ontology has a model.
    pub fn is_consistent(&self) -> Result<bool, Interrupt> {
        self.with_rules(|engines| engines.answer(|run| Ok(run.changed_nominals()?.is_some())))
    }

    /// Whether `class` can have a member.
    pub fn is_satisfiable(&self, class: ClassId) -> Result<bool, Interrupt> {
        self.answer_on_classes(move |run| run.are_compatible([Concept::TOP, Concept::class(class)]))
    }

    /// Whether two classes can share a member.
    pub fn are_compatible(&self, first: ClassId, second: ClassId) -> Result<bool, Interrupt> {
        self.answer_on_classes(move |run| run.are_compatible([first, second].map(Concept::class)))
    }

    /// Like [`Self::are_compatible`], but `None` if that takes more than so many steps.
    pub(crate) fn are_compatible_within(
        &self,
        classes: [ClassId; 2],
        steps: u64,
    ) -> Result<Option<bool>, Interrupt> {
        self.answer_on_classes(move |run| {
            run.changed_nominals()?;
            run.nominal_model()?;
            let limited = Run { control: run.control.with_budget(steps), ..*run };
            match limited.are_compatible(classes.map(Concept::class)) {
                // The steps of a caller may have run out as well.
                Err(Interrupt::OutOfSteps) => run.control.check().map(|()| None),
                answer => answer.map(Some),
            }
        })
    }

    /// Whether every member of `sub` is a member of `sup`.
    pub fn is_subclass(&self, sub: ClassId, sup: ClassId) -> Result<bool, Interrupt> {
        match self.taxonomy.get() {
            Some(Some(taxonomy)) => Ok(taxonomy.is_subclass(sub, sup)),
            _ => self.answer_on_classes(move |run| {
                Ok(!run.are_compatible([Concept::class(sub), !Concept::class(sup)])?)
            }),
        }
    }

    /// Under verification, what `read` makes of a checked model and its node that has both `concepts`.
    pub(crate) fn read_element<T>(
        &self,
        concepts: [Concept; 2],
        read: impl Fn(&mut Model, &PreModel, u32) -> T,
    ) -> Result<Option<T>, Interrupt> {
        Ok(self
            .with_rules(|engines| engines.under_current_plan(|run| run.find_element(concepts, &read)))?
            .flatten())
    }

    /// The class hierarchy; `None` if the ontology is inconsistent.
    pub fn classify(&self) -> Result<Option<&Taxonomy>, Interrupt> {
        let classify =
            |run: &Run<'_>| run.changed_nominals()?.map(|changed| run.build_taxonomy(changed)).transpose();
        self.taxonomy.get_or_try(|| self.answer_on_classes(classify)).map(Option::as_ref)
    }

    /// The classes of every individual; `None` if the ontology is inconsistent.
    pub fn realize(&self) -> Result<Option<&Realization>, Interrupt> {
        self.realization.get_or_try(|| self.realize_from(ClassId::THING)).map(Option::as_ref)
    }

    /// Like [`Self::realize`], but the classes before `first` may be missing. The engines then know too little for any
    /// other question, so they are given up.
    pub(crate) fn into_realization_from(self, first: ClassId) -> Result<Option<Realization>, Interrupt> {
        self.realize_from(first)
    }

    fn realize_from(&self, first: ClassId) -> Result<Option<Realization>, Interrupt> {
        let realize =
            move |run: &Run<'_>| run.changed_nominals()?.map(|_| run.build_realization(first)).transpose();
        self.with_rules(|engines| engines.answer(realize))
    }

    /// The edges and values of a model of the assertions; `None` if the ontology is inconsistent.
    pub(crate) fn model_of_assertions(&self, names: &Vocabulary) -> Result<Option<PreModel>, Interrupt> {
        self.with_rules(|engines| engines.answer(|run| run.check_consistency(true)))?;
        self.with_rules(|engines| engines.under_current_plan(|run| run.model_of_assertions(names)))
    }
}
