//! From a knowledge base to a checked rule set.

use absorb_absorption::{Certificate, Definables, Rewriter, Terminology, check};
use absorb_kb::{Concepts, Control, Interrupt, KnowledgeBase, Optimisation, RuleSet};

use crate::actions::Problem;
use crate::estimates::{Descent, Estimator, Frequencies, Model, Resolvable};
use crate::natural::{Rewrite, Shapes};
use crate::operators::Operator;
use crate::readings::Readings;
use crate::search::Solution;
use crate::settings::{PlanSettings, Strategy};

/// Absorbs the inclusions and equivalences of `kb`, adding fresh names to its concepts.
pub fn absorb(
    kb: &mut KnowledgeBase,
    settings: &PlanSettings,
    control: &Control,
) -> Result<RuleSet, Interrupt> {
    Ok(Decisions::new(kb, settings, control)?.carry_out(kb, settings)?.0)
}

/// Like [`absorb`]. If other weights could give another plan, this also returns `kb` without the fresh names.
/// Planning that with the same `settings` gives the same rules again.
pub fn absorb_revisably(
    kb: &mut KnowledgeBase,
    settings: &PlanSettings,
    control: &Control,
) -> Result<(RuleSet, Option<KnowledgeBase>), Interrupt> {
    let decisions = Decisions::new(kb, settings, control)?;
    let is_revisable = settings.strategy == Strategy::Planned
        && settings.options.uses(Optimisation::Replanning)
        && !decisions.solution.actions.is_empty();
    let unabsorbed = is_revisable.then(|| kb.clone());
    Ok((decisions.carry_out(kb, settings)?.0, unabsorbed))
}

/// What the planner decided, before any rule is written.
#[derive(Default)]
pub(crate) struct Decisions {
    pub terminology: Terminology,
    definables: Definables,
    /// The positions of the clauses that have no natural rewrite.
    open: Vec<u32>,
    /// Present if Horn clauses may be priced.
    descent: Option<Descent>,
    pub solution: Solution,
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
        let operators = settings.strategy.operators();
        let terminology = Terminology::new(kb, options, operators.repertoire());
        let descent = options.uses(Optimisation::HornPricing).then(|| Descent::possible(kb));
        let mut this = Self { terminology, descent, ..Self::default() };
        let (mut open, mut rivalled) = (Vec::new(), Vec::new());
        let (shapes, descent) = (this.shapes(&kb.concepts, settings), this.descent_for(settings));
        for (position, clause) in (0..).zip(&this.terminology.clauses) {
            match (shapes.natural(clause), descent) {
                (None, _) => open.push(position),
                (Some(natural), Some(descent)) if shapes.has_rivals(clause, natural, descent) => {
                    rivalled.push(position)
                }
                _ => {}
            }
        }
        if open.is_empty() && rivalled.is_empty() {
            return Ok(this);
        }
        if operators.contains(Operator::Equivalence) && !open.is_empty() {
            this.definables = Definables::new(&mut kb.concepts, &mut this.terminology, &open);
        }
        this.open = open;
        let (problem, clauses) = (this.problem(kb, settings), &this.terminology.clauses);
        this.solution = Solution::new(&problem, clauses, [&this.open, &rivalled], settings, control)?;
        Ok(this)
    }

    /// The greedy strategy takes the natural rewrite wherever there is one.
    fn descent_for(&self, settings: &PlanSettings) -> Option<&Descent> {
        self.descent.as_ref().filter(|_| settings.strategy != Strategy::Greedy)
    }

    fn shapes<'a>(&'a self, concepts: &'a Concepts, settings: &'a PlanSettings) -> Shapes<'a> {
        let (operators, weights) = (settings.strategy.operators(), &settings.weights);
        Shapes { concepts, features: &self.terminology.features, operators, weights }
    }

    pub fn problem<'a>(&'a self, kb: &'a KnowledgeBase, settings: &'a PlanSettings) -> Problem<'a> {
        let (shapes, weights) = (self.shapes(&kb.concepts, settings), &settings.weights);
        let frequencies = Frequencies::new(kb, &self.terminology, settings.task);
        let estimator = Estimator::new(
            &kb.concepts,
            shapes.features,
            shapes.operators.repertoire(),
            frequencies,
            &self.definables,
        );
        let model = Model { estimator, factors: weights.factors };
        let resolvable = Resolvable::new(
            &model,
            &self.terminology.clauses,
            &self.open,
            weights.operator(Operator::General),
        );
        Problem { shapes, model, resolvable, descent: self.descent_for(settings) }
    }

    /// The sum of the cheapest Horn actions, which no plan can undercut.
    pub fn floor(&self, kb: &KnowledgeBase, settings: &PlanSettings) -> absorb_planner::Cost {
        let problem = Problem { descent: self.descent.as_ref(), ..self.problem(kb, settings) };
        self.terminology
            .clauses
            .iter()
            .filter_map(|clause| problem.horn_action(clause))
            .map(|it| it.cost)
            .sum()
    }

    /// Writes the rules and checks them.
    pub fn carry_out(
        &self,
        kb: &mut KnowledgeBase,
        settings: &PlanSettings,
    ) -> Result<(RuleSet, Certificate), Interrupt> {
        let (operators, clauses) = (settings.strategy.operators(), &self.terminology.clauses);
        let names: Vec<_> =
            self.solution.names().map(|(name, readings)| (name, readings.reading())).collect();
        let mut rewriter = Rewriter::new(&mut kb.concepts, operators.repertoire(), &names);
        rewriter.reserve(clauses.len() * 5 / 4);
        for definable in self.definables.ordered() {
            if self.solution.readings[definable.name.pair_index()] == Readings::DEFINED {
                rewriter.define(definable.name, definable.body);
            }
        }
        let mut priced = self.solution.actions.iter().peekable();
        for (position, clause) in (0..).zip(clauses) {
            let shapes = Shapes {
                concepts: rewriter.concepts,
                features: &self.terminology.features,
                operators,
                weights: &settings.weights,
            };
            let Rewrite { operator, split } = match priced.next_if(|(at, _)| *at == position) {
                Some((_, action)) => action.rewrite,
                None => shapes.natural(clause).expect("it would have been priced"),
            };
            rewriter.clause(|rewriter| (operator.specification().rewrite)(rewriter, clause, split));
        }
        let (rules, certificate) = rewriter.finish(&self.terminology.synonyms);
        check(kb, clauses, &rules, &certificate)
            .map_err(|flaw| Interrupt::Bug(format!("absorption is incomplete: {flaw}")))?;
        Ok((rules, certificate))
    }
}
