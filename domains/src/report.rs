//! Draws up the account of a plan.

use std::time::Instant;

use absorb_absorption::Clause;
use absorb_kb::{Concept, Control, Interrupt, KnowledgeBase, Reading, Shape};
use rustc_hash::FxHashMap;

use crate::actions::{Action, Problem, as_work};
use crate::estimates::{Assumption, Split};
use crate::operators::Operator;
use crate::pipeline::Decisions;
use crate::plan::{Alternative, Burden, ClausePlan, NameChoice, Obstacle, Plan};
use crate::readings::Readings;
use crate::settings::{PlanSettings, Strategy};

/// Like [`absorb`](crate::absorb), with an account of what was done and what it should cost.
pub fn plan(kb: &mut KnowledgeBase, settings: &PlanSettings, control: &Control) -> Result<Plan, Interrupt> {
    account(kb, settings, control, false)
}

/// Like [`plan`], and lists for each clause the alternatives that lost.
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
    let planning_time = start.elapsed();
    let (problem, solution) = (decisions.problem(kb, settings), &decisions.solution);
    let reporter = Reporter { problem: &problem, readings: &solution.readings };
    let definitions: FxHashMap<_, _> = rules.definitions.iter().map(|it| it.name).zip(0..).collect();
    let (mut clauses, mut total) = (Vec::with_capacity(decisions.terminology.clauses.len()), 0);
    let mut priced = solution.actions.iter().peekable();
    for ((position, clause), rules) in (0..).zip(&decisions.terminology.clauses).zip(certificate.clause_rules)
    {
        control.check()?;
        let action = match priced.next_if(|(at, _)| *at == position) {
            Some((_, action)) => action.clone(),
            None => problem.horn_action(clause).expect("it would have been priced"),
        };
        total += action.cost;
        let operator = action.rewrite.operator;
        let needs: Vec<_> = action.preconditions.iter().map(|it| Concept(it.name << 1)).collect();
        clauses.push(ClausePlan {
            clause: *clause,
            operator,
            triggers: reporter.triggers(clause, &action),
            definition: needs
                .first()
                .filter(|_| operator == Operator::Equivalence)
                .map(|name| definitions[name]),
            needs,
            disjuncts: action.disjuncts as usize,
            markers: action.markers.into(),
            cores: action.cores.into(),
            is_choice: action.is_choice,
            cost: as_work(action.cost),
            rules: rules.start as usize..rules.end as usize,
            burden: reporter.burden(clause, &action),
            obstacle: (operator == Operator::General).then(|| reporter.obstacle(clause)),
            alternatives: if with_alternatives { reporter.alternatives(clause, &action) } else { Vec::new() },
        });
    }
    let mut names = Vec::new();
    for (name, readings) in solution.names() {
        let cost = problem.reading_cost(name.pair_index() as u32, readings).expect("the name has it");
        total += cost;
        names.push(NameChoice { name, reading: readings.reading(), cost: as_work(cost) });
    }
    let is_searched = settings.strategy != Strategy::Greedy;
    let lower_bound = if is_searched { total - solution.gap } else { decisions.floor(kb, settings) };
    Ok(Plan {
        rules,
        clauses,
        names,
        synonyms: decisions.terminology.synonyms.clone(),
        cost: as_work(total),
        lower_bound: as_work(lower_bound),
        optimal: lower_bound == total,
        saved_by_incumbents: as_work(solution.savings[0]),
        saved_by_search: as_work(solution.savings[1]),
        components: solution.components,
        contested_names: solution.contested_names,
        expanded_states: solution.expanded,
        planning_time,
    })
}

struct Reporter<'a> {
    problem: &'a Problem<'a>,
    readings: &'a [Readings],
}

impl Reporter<'_> {
    fn triggers(&self, clause: &Clause, action: &Action) -> Vec<Concept> {
        if action.rewrite.operator == Operator::Equivalence {
            return action.preconditions.iter().map(|it| Concept(it.name << 1)).collect();
        }
        let conditions = clause.conditions(self.problem.model.concepts).into_iter().enumerate();
        conditions
            .filter(|&(at, _)| action.rewrite.split.taken & Split::bit(at) != 0)
            .map(|(_, it)| it)
            .collect()
    }

    fn burden(&self, clause: &Clause, action: &Action) -> Option<Burden> {
        let (model, shapes) = (&self.problem.model, &self.problem.shapes);
        if !action.is_choice && shapes.natural(clause).is_some() {
            return None;
        }
        Some(match (model.concepts.shape(clause.sub), model.concepts.shape(clause.sup)) {
            _ if !model.features[clause.sub].is_exact => Burden::OpenCondition,
            (Shape::Top, _) => Burden::Unconditional,
            _ if model.features[clause.sup].choices == 0 => return None,
            (Shape::Some(_, Concept::TOP) | Shape::DataAtLeast(..), _) => Burden::PropertyUnion,
            (_, Shape::Or(_)) => Burden::Union,
            _ => Burden::NestedUnion,
        })
    }

    fn lacks(&self, action: &Action) -> Vec<(Concept, Reading)> {
        let given = |class: u32| self.readings.get(class as usize).copied().unwrap_or(Readings::POSITIVE);
        let unmet = action.preconditions.iter().filter(|it| !given(it.name).meets(it.readings));
        unmet.map(|it| (Concept(it.name << 1), it.readings.reading())).collect()
    }

    fn obstacle(&self, clause: &Clause) -> Obstacle {
        let actions = self.problem.actions(clause);
        let absorbing = actions.iter().filter(|action| action.rewrite.split.taken != 0);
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
            let is_negated_class = self.problem.model.concepts.as_class(!condition).is_some();
            is_negated_class || self.problem.model.trigger(condition, Assumption::Free).is_some()
        };
        if !literals.is_empty() {
            Obstacle::Readings(literals)
        } else if self.problem.shapes.operators != Strategy::Planned.operators()
            && clause.conditions(self.problem.model.concepts).iter().any(can_trigger)
        {
            Obstacle::Strategy
        } else {
            Obstacle::NoTrigger
        }
    }

    fn alternatives(&self, clause: &Clause, chosen: &Action) -> Vec<Alternative> {
        let mut alternatives = Vec::<Alternative>::new();
        for action in self.problem.actions(clause).iter().filter(|action| action.rewrite != chosen.rewrite) {
            let operator = action.rewrite.operator;
            if alternatives.iter().all(|other| other.operator != operator) {
                let (triggers, lacks) = (self.triggers(clause, action), self.lacks(action));
                alternatives.push(Alternative { operator, triggers, cost: as_work(action.cost), lacks });
            }
        }
        alternatives
    }
}
