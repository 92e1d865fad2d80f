//! From a knowledge base to a checked rule set.

use std::time::Instant;

use absorb_absorption::{Candidate, Candidates, Operator, Rewrite, Rewriter, Terminology, check};
use absorb_kb::{ClassId, Concept, Control, Interrupt, KnowledgeBase, Optimisation, RuleSet};
use absorb_planner::Cost;

use crate::actions::{Action, cheapest};
use crate::component::components;
use crate::contest::Contest;
use crate::cost::Model;
use crate::greedy::greedy_readings;
use crate::natural::Shapes;
use crate::rates::Rates;
use crate::readings::Readings;
use crate::search::solve;
use crate::{Plan, PlanSettings, Strategy};

/// Absorbs the inclusions and equivalences of `kb`, adding fresh names to its concepts.
pub fn absorb(
    kb: &mut KnowledgeBase,
    settings: &PlanSettings,
    control: &Control,
) -> Result<RuleSet, Interrupt> {
    Decisions::new(kb, settings, control)?.carry_out(kb, settings, |_| {})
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
    let mut rule_ranges = Vec::with_capacity(decisions.terminology.clauses.len());
    let rules = decisions.carry_out(kb, settings, |range| rule_ranges.push(range))?;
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
    /// By class; empty if all are positive.
    pub readings: Vec<Readings>,
    /// The clauses that had a menu, by position, with their actions. All others take their natural one.
    pub actions: Vec<(u32, Action)>,
    /// How much cheaper a plan could be at most.
    pub gap: Cost,
    pub components: usize,
    pub contested_names: usize,
    pub expanded: usize,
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
        let shapes = this.shapes(&kb.concepts, settings);
        let positions = (0..).zip(&this.terminology.clauses);
        let unsettled =
            positions.filter(|(_, clause)| shapes.natural(clause).is_none()).map(|(at, _)| at).collect();
        this.unsettled = unsettled;
        if this.unsettled.is_empty() {
            return Ok(this);
        }
        if settings.strategy.operators().contains(Operator::Equivalence) {
            this.candidates = Candidates::new(&mut kb.concepts, &mut this.terminology, &this.unsettled);
        }
        let searched =
            Self::search(&this.model(kb, settings), &this.terminology, &this.unsettled, settings, control)?;
        Ok(Self {
            terminology: this.terminology,
            candidates: this.candidates,
            unsettled: this.unsettled,
            ..searched
        })
    }

    fn search(
        model: &Model<'_>,
        terminology: &Terminology,
        unsettled: &[u32],
        settings: &PlanSettings,
        control: &Control,
    ) -> Result<Self, Interrupt> {
        let mut contest = Contest::new(model, &terminology.clauses, unsettled, control)?;
        let greedy = greedy_readings(model, &terminology.clauses);
        if settings.strategy == Strategy::Greedy {
            for (class, &reading) in (0..).zip(&greedy).filter(|(_, reading)| **reading != Readings::POSITIVE)
            {
                contest.unlock(class, reading);
            }
            return Ok(Self { readings: greedy, ..Self::default() }.with_actions(model, &contest, true));
        }
        contest.unlock_what_may_pay(control)?;
        let mut this = Self { readings: vec![Readings::POSITIVE; greedy.len()], ..Self::default() };
        let menus = contest.menus.iter().map(|(_, menu)| menu);
        for component in components(menus, &contest.open, |class, reading| model.reading_cost(class, reading))
        {
            control.check()?;
            let start = component.classes.iter().zip(&component.open).map(|(&class, &open)| {
                Some(greedy[class as usize])
                    .filter(|reading| reading.meets(open))
                    .unwrap_or(Readings::POSITIVE)
            });
            let solved = solve(&component, start.collect(), settings);
            for (&class, reading) in component.classes.iter().zip(solved.readings) {
                this.readings[class as usize] = reading;
            }
            this.gap += solved.gap;
            this.expanded += solved.expanded;
            this.components += 1;
            this.contested_names += component.classes.len();
        }
        Ok(this.with_actions(model, &contest, false))
    }

    /// Gives each clause with a menu its cheapest action. If nothing was searched, the gap is all that the
    /// readings cost, or keep from the clauses.
    fn with_actions(mut self, model: &Model<'_>, contest: &Contest<'_>, is_unsearched: bool) -> Self {
        for (position, menu) in &contest.menus {
            let action = cheapest(menu, &self.readings);
            self.gap += if is_unsearched { action.cost - menu[0].cost } else { 0 };
            self.actions.push((*position, action.clone()));
        }
        if is_unsearched {
            self.gap +=
                (0..).zip(&self.readings).map(|(class, &one)| model.reading_cost(class, one)).sum::<Cost>();
        }
        self.actions.sort_unstable_by_key(|&(position, _)| position);
        self
    }

    fn shapes<'a>(&'a self, concepts: &'a absorb_kb::Concepts, settings: &'a PlanSettings) -> Shapes<'a> {
        let (operators, weights) = (settings.strategy.operators(), &settings.weights);
        Shapes { concepts, profiles: &self.terminology.profiles, operators, weights }
    }

    pub fn model<'a>(&'a self, kb: &'a KnowledgeBase, settings: &'a PlanSettings) -> Model<'a> {
        let rates = Rates::new(kb, &self.terminology, settings.task);
        let mut model = Model::new(self.shapes(&kb.concepts, settings), rates, &self.candidates);
        model.resolvable = model.find_resolvable(&self.terminology.clauses, &self.unsettled);
        model
    }

    /// The classes with `reading`.
    pub fn names(&self, reading: Readings) -> impl Iterator<Item = Concept> {
        let classes = (0..).map(ClassId).zip(&self.readings);
        classes.filter(move |(_, chosen)| **chosen == reading).map(|(class, _)| Concept::class(class))
    }

    /// Writes the rules, and tells `written` the positions of those that each clause gave.
    fn carry_out(
        &self,
        kb: &mut KnowledgeBase,
        settings: &PlanSettings,
        mut written: impl FnMut(std::ops::Range<usize>),
    ) -> Result<RuleSet, Interrupt> {
        let is_kept = |candidate: &Candidate| self.readings[candidate.name.pair_index()] == Readings::DEFINED;
        let definitions: Vec<_> = self.candidates.ordered().iter().copied().filter(is_kept).collect();
        let operators = settings.strategy.operators();
        let [negative, resolved] =
            [Readings::NEGATIVE, Readings::RESOLVED].map(|one| self.names(one).collect());
        let mut rewriter = Rewriter::new(&mut kb.concepts, operators, negative, resolved, &definitions);
        rewriter.reserve(self.terminology.clauses.len() * 5 / 4);
        let mut actions = self.actions.iter().peekable();
        for (position, clause) in (0..).zip(&self.terminology.clauses) {
            let rewrite: Rewrite = match actions.next_if(|(at, _)| *at == position) {
                Some((_, action)) => action.rewrite,
                None => {
                    self.shapes(rewriter.concepts(), settings).natural(clause).expect("it would have a menu")
                }
            };
            let before = rewriter.rule_count();
            rewriter.apply(clause, rewrite);
            written(before..rewriter.rule_count());
        }
        let rules = rewriter.finish(&self.terminology.synonyms);
        check(kb, &rules)
            .map_err(|flaw| Interrupt::Limit(format!("internal error in absorption: {flaw}")))?;
        Ok(rules)
    }
}
