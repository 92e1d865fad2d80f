//! The account of a plan.

use std::ops::Range;
use std::time::Duration;

use absorb_absorption::{Clause, Operator, Operators, Rewrite};
use absorb_kb::{Concept, Control, Interrupt, Reading, RuleSet};
use absorb_planner::Cost;
use rustc_hash::FxHashMap;

use crate::actions::Action;
use crate::cost::{COST_UNIT, Model};
use crate::pipeline::Decisions;
use crate::readings::Readings;
use crate::ways::View;

/// A rule set, how it came about, and what it should cost. A cost of 1 is one concept added to one label.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The result.
    pub rules: RuleSet,
    /// One for each clause.
    pub steps: Vec<Step>,
    /// The names that are not positive.
    pub names: Vec<NameChoice>,
    /// Pairs of a class and the synonym that stands for it in the steps.
    pub synonyms: Vec<(Concept, Concept)>,
    /// The cost of all steps and names.
    pub cost: f64,
    /// No plan with the strategy's operators costs less.
    pub lower_bound: f64,
    /// Whether the cost is proved to be the least.
    pub optimal: bool,
    /// The number of separate searches.
    pub components: usize,
    /// The number of names whose reading was searched for.
    pub contested_names: usize,
    /// The states that the searches expanded.
    pub expanded_states: usize,
    /// The time that [`absorb`](crate::absorb) takes to make the rules.
    pub planning_time: Duration,
}

/// What was done with one clause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The clause.
    pub clause: Clause,
    /// The operator that took it.
    pub operator: Operator,
    /// The conditions that it is triggered on, wholly or in part.
    pub triggers: Vec<Concept>,
    /// The names whose reading it relies on.
    pub needs: Vec<Concept>,
    /// For [`Operator::Equivalence`], the position of the definition that covers it.
    pub definition: Option<usize>,
    /// The number of disjuncts left; above 1, the rule is a choice.
    pub disjuncts: usize,
    /// The estimated work.
    pub cost: f64,
    /// The positions of its rules. A shared marker's rules belong to the first step that needs them.
    pub rules: Range<usize>,
    /// Why it stayed general, if it did.
    pub obstacle: Option<Obstacle>,
    /// The best other action of each operator, cheapest first, if they were asked for.
    pub alternatives: Vec<Alternative>,
}

/// Why a clause stayed general.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// Nothing in it can trigger a rule.
    NoTrigger,
    /// The strategy lacks the operator that could absorb it.
    Strategy,
    /// These literals could trigger it, but other readings were chosen for their names.
    Readings(Vec<Concept>),
    /// By the weights given, absorbing it costs more.
    Cheapest,
}

/// An action that was not taken.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Alternative {
    /// Its operator.
    pub operator: Operator,
    /// The conditions that it would be triggered on.
    pub triggers: Vec<Concept>,
    /// What it would cost.
    pub cost: f64,
    /// The readings that it needs and the plan does not give. If there are none, it lost on cost.
    pub lacks: Vec<(Concept, Reading)>,
}

/// A name with a reading other than positive.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NameChoice {
    /// The name.
    pub name: Concept,
    /// Its reading.
    pub reading: Reading,
    /// The tests and unfoldings that the reading brings.
    pub cost: f64,
}

fn in_labels(cost: Cost) -> f64 {
    cost as f64 / f64::from(COST_UNIT)
}

fn first_reading(readings: Readings) -> Reading {
    match readings {
        Readings::NEGATIVE => Reading::Negative,
        Readings::DEFINED => Reading::Defined,
        Readings::RESOLVED => Reading::Resolved,
        _ => Reading::Positive,
    }
}

impl Plan {
    /// The number of rules that apply at every node: the general steps, and resolvents without a trigger.
    pub fn remaining(&self) -> usize {
        self.rules.rules.iter().filter(|rule| rule.triggers.is_empty()).count()
    }

    /// The steps that left their clause general.
    pub fn general_steps(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().filter(|step| step.operator == Operator::General)
    }

    pub(crate) fn new(rules: RuleSet, decisions: &Decisions, planning_time: Duration) -> Self {
        Self {
            rules,
            steps: Vec::new(),
            names: Vec::new(),
            synonyms: decisions.terminology.synonyms.clone(),
            cost: 0.0,
            lower_bound: 0.0,
            optimal: decisions.choices.gap == 0,
            components: decisions.choices.components,
            contested_names: decisions.choices.contested_names,
            expanded_states: decisions.choices.expanded,
            planning_time,
        }
    }

    pub(crate) fn add_steps(
        &mut self,
        model: &Model<'_>,
        decisions: &Decisions,
        rule_ranges: Vec<Range<usize>>,
        with_alternatives: bool,
        control: &Control,
    ) -> Result<(), Interrupt> {
        let reporter = Reporter { model, readings: &decisions.choices.readings };
        let definitions: FxHashMap<_, _> = self.rules.definitions.iter().map(|it| it.name).zip(0..).collect();
        let mut total = 0;
        let mut chosen = decisions.choices.actions.iter().peekable();
        for ((position, clause), rules) in (0..).zip(&decisions.terminology.clauses).zip(rule_ranges) {
            control.check()?;
            let action = match chosen.next_if(|(at, _)| *at == position) {
                Some((_, action)) => action.clone(),
                None => model.natural_action(clause).expect("it would have a menu"),
            };
            total += action.cost;
            let operator = action.rewrite.operator;
            let needs: Vec<_> = action.needs.iter().map(|need| Concept(need.name << 1)).collect();
            self.steps.push(Step {
                clause: *clause,
                operator,
                triggers: reporter.triggers(clause, &action),
                definition: needs
                    .first()
                    .filter(|_| operator == Operator::Equivalence)
                    .map(|name| definitions[name]),
                needs,
                disjuncts: action.disjuncts as usize,
                cost: in_labels(action.cost),
                rules,
                obstacle: (operator == Operator::General).then(|| reporter.obstacle(clause)),
                alternatives: if with_alternatives {
                    reporter.alternatives(clause, &action)
                } else {
                    Vec::new()
                },
            });
        }
        for readings in Readings::ANY.without(Readings::POSITIVE).each() {
            for name in decisions.choices.names(readings) {
                let cost = model.reading_cost(name.pair_index() as u32, readings);
                total += cost;
                self.names.push(NameChoice { name, reading: first_reading(readings), cost: in_labels(cost) });
            }
        }
        (self.cost, self.lower_bound) = (in_labels(total), in_labels(total - decisions.choices.gap));
        Ok(())
    }
}

struct Reporter<'a> {
    model: &'a Model<'a>,
    readings: &'a [Readings],
}

impl Reporter<'_> {
    fn triggers(&self, clause: &Clause, action: &Action) -> Vec<Concept> {
        if action.rewrite.operator == Operator::Equivalence {
            return action.needs.iter().map(|need| Concept(need.name << 1)).collect();
        }
        let conditions = clause.conditions(self.model.concepts).into_iter().enumerate();
        conditions.filter(|&(at, _)| action.rewrite.taken & Rewrite::bit(at) != 0).map(|(_, it)| it).collect()
    }

    fn lacks(&self, action: &Action) -> Vec<(Concept, Reading)> {
        let given = |class: u32| self.readings.get(class as usize).copied().unwrap_or(Readings::POSITIVE);
        let unmet = action.needs.iter().filter(|need| !given(need.name).meets(need.readings));
        unmet.map(|need| (Concept(need.name << 1), first_reading(need.readings))).collect()
    }

    fn obstacle(&self, clause: &Clause) -> Obstacle {
        let actions = self.model.actions(clause);
        let absorbing = actions.iter().filter(|action| action.rewrite.taken != 0);
        let lacks: Vec<_> = absorbing.map(|action| self.lacks(action)).collect();
        if lacks.iter().any(Vec::is_empty) {
            return Obstacle::Cheapest;
        }
        let literal =
            |&(name, reading): &(Concept, Reading)| if reading == Reading::Negative { !name } else { name };
        let mut literals: Vec<_> = lacks.iter().flatten().map(literal).collect();
        literals.sort_unstable();
        literals.dedup();
        let can_trigger = |&condition: &Concept| {
            let is_negated_class = self.model.concepts.as_class(!condition).is_some();
            is_negated_class || self.model.way(condition, View::Free).is_some()
        };
        if !literals.is_empty() {
            Obstacle::Readings(literals)
        } else if self.model.operators != Operators::ALL
            && clause.conditions(self.model.concepts).iter().any(can_trigger)
        {
            Obstacle::Strategy
        } else {
            Obstacle::NoTrigger
        }
    }

    fn alternatives(&self, clause: &Clause, chosen: &Action) -> Vec<Alternative> {
        let mut alternatives = Vec::<Alternative>::new();
        for action in self.model.actions(clause).iter().filter(|action| action.rewrite != chosen.rewrite) {
            let operator = action.rewrite.operator;
            if alternatives.iter().all(|other| other.operator != operator) {
                let (triggers, lacks) = (self.triggers(clause, action), self.lacks(action));
                alternatives.push(Alternative { operator, triggers, cost: in_labels(action.cost), lacks });
            }
        }
        alternatives
    }
}
