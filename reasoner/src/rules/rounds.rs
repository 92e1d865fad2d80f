//! Putting a question again and again, until the models behind its answer satisfy the rules.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use absorb_kb::syntax::Ontology;
use absorb_kb::{AxiomId, Interrupt, KnowledgeBase, Phase, Violation};

use super::{Grounder, applicable_rules};
use crate::Settings;
use crate::engines::Run;
use crate::evidence::Audit;
use crate::replanning::{History, Replanner, Setup};

/// The engines over an ontology with the instances of its rules so far.
pub(crate) struct Rounds {
    pub grounder: Arc<Grounder>,
    violations: Vec<Violation>,
    settings: Settings,
    is_profiled: bool,
    /// The lock is held for a whole question.
    round: Mutex<Round>,
}

#[derive(Default)]
struct Round {
    engines: Option<Replanner>,
    /// Whether `engines` have all instances that were added. An interrupt can come between the two.
    is_current: bool,
}

fn is_consistent(run: &Run) -> Result<bool, Interrupt> {
    Ok(run.changed_nominals()?.is_some())
}

impl Rounds {
    /// `None` if no rule can have an instance.
    pub fn new(
        ontology: &Ontology,
        violations: &[Violation],
        settings: &Settings,
        is_profiled: bool,
    ) -> Option<Self> {
        let is_usable =
            |id: &AxiomId| violations.binary_search_by_key(id, |violation| violation.axiom).is_err();
        let rules: Vec<_> = applicable_rules(ontology).filter(|(id, _)| is_usable(id)).collect();
        rules.first()?;
        let usable: Vec<_> =
            ontology.numbered_axioms().filter(|(id, _)| is_usable(id)).map(|it| it.1).collect();
        Some(Self {
            grounder: Arc::new(Grounder::new(ontology, &usable, &rules, settings)),
            violations: violations.to_vec(),
            settings: settings.clone(),
            is_profiled,
            round: Mutex::default(),
        })
    }

    fn round(&self) -> MutexGuard<'_, Round> {
        self.round.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The answer of the first engines whose models all satisfy the rules. `plain` are those without any instance.
    pub fn answer<T>(
        &self,
        plain: &Replanner,
        mut ask: impl FnMut(&Replanner) -> Result<T, Interrupt>,
    ) -> Result<T, Interrupt> {
        let mut round = self.round();
        if round.engines.is_none() && !plain.answer(is_consistent)? {
            return ask(plain);
        }
        loop {
            if !round.is_current || self.grounder.is_pending() {
                round.is_current = false;
                let last = round.engines.as_ref().unwrap_or(plain);
                let ontology = last.under_current_plan(|run| self.grounder.refine(run))?;
                *round = Round { engines: Some(self.start(ontology)?), is_current: true };
            }
            let engines = round.engines.as_ref().expect("a current round has engines");
            // The model of the assertions lies under all others, so it is put right first.
            engines.answer(is_consistent)?;
            if !self.grounder.is_pending() {
                let answer = ask(engines)?;
                if !self.grounder.is_pending() {
                    return Ok(answer);
                }
            }
        }
    }

    fn start(&self, ontology: Ontology) -> Result<Replanner, Interrupt> {
        let Settings { plan, threads, control, verify, .. } = &self.settings;
        control.enter(Phase::Normalising, 0);
        let (kb, ontology) = (KnowledgeBase::new(&ontology), Arc::new(ontology));
        debug_assert_eq!(kb.violations.len(), self.violations.len(), "instances stay inside OWL 2 DL");
        let audit =
            Audit::of_rules(Arc::clone(&ontology), &self.violations, *verify, Arc::clone(&self.grounder));
        let setup = Setup {
            threads: *threads,
            control: control.clone(),
            audit: Some(audit),
            is_profiled: self.is_profiled,
        };
        Replanner::new(kb, &ontology.vocabulary, plan, setup)
    }

    /// The history of the last round, or of `plain` if there was none.
    pub fn history(&self, plain: &Replanner) -> Result<Option<History>, Interrupt> {
        self.round().engines.as_ref().unwrap_or(plain).history()
    }
}
