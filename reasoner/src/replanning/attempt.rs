//! One plan with its engines, and what plans are made from.

use std::sync::{Mutex, PoisonError};

use absorb_domains::{Blame, Plan, PlanSettings};
use absorb_kb::syntax::Vocabulary;
use absorb_kb::{Cause, Concept, Control, Interrupt, KnowledgeBase, Ledger, Watch};
use absorb_program::{Op, Program};

use crate::engines::Engines;
use crate::evidence::Audit;
use crate::lazy::Lazy;

/// All that it takes to plan again.
pub(super) struct Source {
    pub kb: KnowledgeBase,
    pub vocabulary: Vocabulary,
    pub audit: Option<Audit>,
}

impl Source {
    /// The steps that planning and compiling once more are worth.
    pub fn planning_steps(&self) -> u64 {
        const PER_AXIOM: usize = 50;
        const PER_ASSERTION: usize = 5;
        let kb = &self.kb;
        let axioms = kb.inclusions.len() + 2 * kb.equivalences.len() + kb.concepts.class_count();
        (PER_AXIOM * axioms + PER_ASSERTION * (kb.assertions.len() + kb.edges.len())) as u64
    }

    pub fn plan(&self, settings: PlanSettings, control: &Control) -> Result<Proposed, Interrupt> {
        let mut kb = self.kb.clone();
        Ok(Proposed { plan: absorb_domains::plan(&mut kb, &settings, control)?, kb, settings })
    }

    pub fn compile(&self, proposed: Proposed, control: &Control) -> Result<Attempt, Interrupt> {
        let Proposed { plan, kb, settings } = proposed;
        let first_compiled = kb.concepts.index_bound();
        let engines = Engines::new(
            kb,
            plan.rules.clone(),
            &self.vocabulary,
            settings.options,
            self.audit.as_ref(),
            control,
        )?;
        let attempt = Attempt::new(engines, settings, first_compiled);
        attempt.plan.get_or_try(|| Ok(plan))?;
        Ok(attempt)
    }
}

/// A plan that is not compiled yet.
pub(super) struct Proposed {
    pub plan: Plan,
    kb: KnowledgeBase,
    settings: PlanSettings,
}

/// A compiled plan, and the work done under it.
pub(crate) struct Attempt {
    pub engines: Engines,
    pub settings: PlanSettings,
    /// The concepts from this index on were made by the compiler, and are unknown to the plan.
    first_compiled: usize,
    plan: Lazy<Plan>,
    /// The work of all questions so far, as far as its causes were noted.
    ledger: Mutex<Ledger>,
}

impl Attempt {
    pub fn new(engines: Engines, settings: PlanSettings, first_compiled: usize) -> Self {
        Self { engines, settings, first_compiled, plan: Lazy::default(), ledger: Mutex::default() }
    }

    /// The account of the plan. That of the first plan is drawn up only if it is asked for.
    pub(super) fn plan(&self, source: &Source, control: &Control) -> Result<&Plan, Interrupt> {
        self.plan.get_or_try(|| Ok(source.plan(self.settings.clone(), control)?.plan))
    }

    /// Adds the work of a question that has ended.
    pub fn book(&self, watch: &Watch) {
        let (new, mut all) = (watch.ledger(), self.ledger.lock().unwrap_or_else(PoisonError::into_inner));
        new.steps.into_iter().for_each(|(cause, steps)| all.charge(cause, steps));
        (all.branches, all.clashes) = (all.branches + new.branches, all.clashes + new.clashes);
    }

    pub fn booked(&self) -> Ledger {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Who in `plan`, which is this attempt's, caused the steps of `ledger`.
    pub fn blame(&self, plan: &Plan, ledger: &Ledger) -> Blame {
        let (program, mut planned) = (&self.engines.program, Ledger::default());
        for (&cause, &steps) in &ledger.steps {
            let cause = match cause {
                Cause::Core(concept) => Cause::Core(self.delivered_by(program, concept)),
                other => other,
            };
            planned.charge(cause, steps);
        }
        Blame::new(plan, &program.concepts, &planned)
    }

    /// The planned concept that a state of a role automaton or a bundle of domains leads to.
    fn delivered_by(&self, program: &Program, compiled: Concept) -> Concept {
        let (mut reached, mut next) = (vec![compiled], 0);
        while let Some(&concept) = reached.get(next) {
            let crossing = if let Op::Forall(step) = program.op(concept) { Some(step.filler) } else { None };
            if concept.index() < self.first_compiled && (next == 0 || crossing.is_none()) {
                return concept;
            }
            next += 1;
            for onward in program.implied(concept).iter().copied().chain(crossing) {
                reached.extend((!reached.contains(&onward)).then_some(onward));
            }
        }
        compiled
    }
}
