//! From a knowledge base to a checked rule set.

use std::time::Instant;

use absorb_absorption::{
    Candidate, Candidates, Certificate, Operator, Rewrite, Rewriter, Terminology, check,
};
use absorb_kb::{Concepts, Control, Interrupt, KnowledgeBase, Optimisation, RuleSet};

use crate::choices::Choices;
use crate::cost::Model;
use crate::natural::Shapes;
use crate::rates::Rates;
use crate::readings::Readings;
use crate::torn::TornNames;
use crate::{Plan, PlanSettings, Strategy};

/// Absorbs the inclusions and equivalences of `kb`, adding fresh names to its concepts.
pub fn absorb(
    kb: &mut KnowledgeBase,
    settings: &PlanSettings,
    control: &Control,
) -> Result<RuleSet, Interrupt> {
    Ok(Decisions::new(kb, settings, control)?.carry_out(kb, settings)?.0)
}

/// Like [`absorb`], with an account of what was done and what it should cost.
pub fn plan(kb: &mut KnowledgeBase, settings: &PlanSettings, control: &Control) -> Result<Plan, Interrupt> {
    account(kb, settings, control, false)
}

/// Like [`plan`], and lists for each step the alternatives that lost.
pub fn plan_with_alternatives(
    kb: &mut KnowledgeBase,
    settings: &PlanSettings,
    control: &Control,
) -> Result<Plan, Interrupt> {
    account(kb, settings, control, true)
}

fn account(
    kb: &mut KnowledgeBase,
    settings: &PlanSettings,
    control: &Control,
    with_alternatives: bool,
) -> Result<Plan, Interrupt> {
    let start = Instant::now();
    let decisions = Decisions::new(kb, settings, control)?;
    let (rules, certificate) = decisions.carry_out(kb, settings)?;
    let rule_ranges = certificate.clause_rules.iter().map(|it| it.start as usize..it.end as usize).collect();
    let mut plan = Plan::new(rules, &decisions, start.elapsed());
    plan.add_steps(&decisions.model(kb, settings), &decisions, rule_ranges, with_alternatives, control)?;
    Ok(plan)
}

/// What the planner decided, before any rule is written.
#[derive(Default)]
pub(crate) struct Decisions {
    pub terminology: Terminology,
    candidates: Candidates,
    /// The positions of the clauses that have no natural rewrite.
    unsettled: Vec<u32>,
    torn: TornNames,
    pub choices: Choices,
}

impl Decisions {
    pub fn new(
        kb: &mut KnowledgeBase,
        settings: &PlanSettings,
        control: &Control,
    ) -> Result<Self, Interrupt> {
        control.check()?;
        let options = match settings.strategy {
            Strategy::None => {
                settings.options.without(Optimisation::Synonyms).without(Optimisation::ToldCycles)
            }
            _ => settings.options,
        };
        let mut this = Self { terminology: Terminology::new(kb, options), ..Self::default() };
        this.unsettled = this.find_unsettled(&kb.concepts, settings);
        if this.unsettled.is_empty() {
            return Ok(this);
        }
        if options.uses(Optimisation::TornNames)
            && matches!(settings.strategy, Strategy::Planned | Strategy::Greedy)
        {
            this.torn = TornNames::new(&kb.concepts, &this.terminology, &this.unsettled);
            if !this.torn.is_empty() {
                this.unsettled = this.find_unsettled(&kb.concepts, settings);
            }
        }
        if settings.strategy.operators().contains(Operator::Equivalence) {
            this.candidates = Candidates::new(&mut kb.concepts, &mut this.terminology, &this.unsettled);
        }
        this.choices = Choices::new(
            &this.model(kb, settings),
            &this.terminology.clauses,
            &this.unsettled,
            settings,
            control,
        )?;
        Ok(this)
    }

    fn find_unsettled(&self, concepts: &Concepts, settings: &PlanSettings) -> Vec<u32> {
        let (shapes, clauses) = (self.shapes(concepts, settings), (0..).zip(&self.terminology.clauses));
        clauses.filter(|(_, clause)| shapes.natural(clause).is_none()).map(|(position, _)| position).collect()
    }

    fn shapes<'a>(&'a self, concepts: &'a Concepts, settings: &'a PlanSettings) -> Shapes<'a> {
        let (operators, weights) = (settings.strategy.operators(), &settings.weights);
        Shapes { concepts, profiles: &self.terminology.profiles, torn: &self.torn, operators, weights }
    }

    pub fn model<'a>(&'a self, kb: &'a KnowledgeBase, settings: &'a PlanSettings) -> Model<'a> {
        let rates = Rates::new(kb, &self.terminology, settings.task);
        let mut model = Model::new(self.shapes(&kb.concepts, settings), rates, &self.candidates);
        model.resolvable = model.find_resolvable(&self.terminology.clauses, &self.unsettled);
        model
    }

    /// Writes the rules and checks them.
    fn carry_out(
        &self,
        kb: &mut KnowledgeBase,
        settings: &PlanSettings,
    ) -> Result<(RuleSet, Certificate), Interrupt> {
        let is_kept =
            |candidate: &Candidate| self.choices.readings[candidate.name.pair_index()] == Readings::DEFINED;
        let definitions: Vec<_> = self.candidates.ordered().iter().copied().filter(is_kept).collect();
        let operators = settings.strategy.operators();
        let [negative, resolved] =
            [Readings::NEGATIVE, Readings::RESOLVED].map(|one| self.choices.names(one).collect());
        let mut rewriter = Rewriter::new(&mut kb.concepts, operators, negative, resolved, &definitions);
        rewriter.reserve(self.terminology.clauses.len() * 5 / 4);
        let mut actions = self.choices.actions.iter().peekable();
        for (position, clause) in (0..).zip(&self.terminology.clauses) {
            let rewrite: Rewrite = match actions.next_if(|(at, _)| *at == position) {
                Some((_, action)) => action.rewrite,
                None => {
                    self.shapes(rewriter.concepts(), settings).natural(clause).expect("it would have a menu")
                }
            };
            rewriter.apply(clause, rewrite);
        }
        let (rules, certificate) = rewriter.finish(&self.terminology.synonyms);
        check(kb, &self.terminology.clauses, &rules, &certificate)
            .map_err(|flaw| Interrupt::Bug(format!("absorption is incomplete: {flaw}")))?;
        Ok((rules, certificate))
    }
}
