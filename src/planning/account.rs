//! A plan in the ontology's own words. Every format is written from this.

use std::collections::{BTreeMap, BTreeSet};

use absorb_domains::{Alternative, ClausePlan, Exporter, Obstacle, Operator, Plan, PlanSettings};
use absorb_kb::syntax::{Axiom, ClassExpr, Ontology};
use absorb_kb::{AxiomId, Concept, Expressivity, Reading, Violation};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::applicable_rules;

use super::charges::{Charge, charges, reading_name};
use super::words::brief;

/// A plan with all that it takes to show it.
pub struct Account<'a> {
    pub title: &'a str,
    pub plan: &'a Plan,
    pub settings: &'a PlanSettings,
    pub expressivity: Expressivity,
    pub ontology: &'a Ontology,
    pub violations: &'a [Violation],
    pub exporter: Exporter<'a>,
    /// It knows the fresh names.
    pub renderer: Renderer<'a>,
    /// The number of classes before the fresh names came, without `owl:Thing` and `owl:Nothing`.
    pub classes: usize,
    pub verbose: bool,
}

/// What one operator did.
pub struct OperatorShare {
    pub operator: Operator,
    pub clauses: usize,
    pub cost: f64,
    /// With the number of clauses on each, the most used first.
    pub triggers: Vec<(Concept, usize)>,
}

impl<'a> Account<'a> {
    pub fn concept(&self, concept: Concept) -> String {
        self.renderer.class_expr(&self.exporter.class_expr(concept))
    }

    pub fn concepts(&self, concepts: &[Concept]) -> Vec<String> {
        concepts.iter().map(|&concept| self.concept(concept)).collect()
    }

    /// An axiom as its author wrote it.
    pub fn axiom(&self, axiom: AxiomId) -> String {
        self.renderer.axiom(&self.ontology.axioms[axiom.index()])
    }

    /// Each SWRL rule, and whether it is applied.
    pub fn swrl_rules(&self) -> Vec<(AxiomId, bool)> {
        let mut applied: BTreeSet<_> = applicable_rules(self.ontology).map(|(id, _)| id).collect();
        self.violations.iter().for_each(|violation| _ = applied.remove(&violation.axiom));
        self.ontology.rules().map(|(id, _)| (id, applied.contains(&id))).collect()
    }

    /// The file of an axiom, and its line if that is known.
    pub fn source(&self, axiom: AxiomId) -> (&str, Option<u32>) {
        let location = self.ontology.locations[axiom.index()];
        let file = self.ontology.files.get(location.file as usize).map_or("", String::as_str);
        (file, Some(location.line).filter(|&line| line > 0))
    }

    /// `file:line`.
    pub fn place(&self, axiom: AxiomId) -> String {
        match self.source(axiom) {
            (file, Some(line)) => format!("{file}:{line}"),
            (file, None) => file.to_owned(),
        }
    }

    /// The clause of `step`.
    pub fn before(&self, step: &ClausePlan) -> String {
        self.renderer.axiom(&self.exporter.inclusion(step.clause.sub, step.clause.sup))
    }

    /// The rules that `step` gave, or the definition that covers it.
    pub fn after(&self, step: &ClausePlan) -> Vec<String> {
        if step.operator == Operator::Equivalence {
            let kept = step.definition.map(|position| &self.plan.rules.definitions[position]);
            return kept
                .map(|kept| self.renderer.axiom(&self.exporter.definition(kept)))
                .into_iter()
                .collect();
        }
        self.rules(step.rules.clone())
    }

    /// The rules at `positions`, with their triggers on the left.
    pub fn rules(&self, positions: impl Iterator<Item = usize>) -> Vec<String> {
        let shown = positions.map(|position| {
            let rule = &self.plan.rules.rules[position];
            let mut triggers: Vec<_> = rule.triggers.iter().map(|&it| self.exporter.class_expr(it)).collect();
            let left = match triggers.len() {
                0 => ClassExpr::THING,
                1 => triggers.remove(0),
                _ => ClassExpr::IntersectionOf(triggers.into()),
            };
            self.renderer.axiom(&Axiom::SubClassOf(left, self.exporter.class_expr(rule.head)))
        });
        shown.collect()
    }

    /// The rules that belong to no step: candidate markers, resolvents, and the ties between synonyms.
    pub fn other_rules(&self) -> Vec<String> {
        let count = self.plan.rules.rules.len();
        let start = self.plan.clauses.first().map_or(count, |step| step.rules.start);
        let end = self.plan.clauses.last().map_or(count, |step| step.rules.end);
        self.rules((0..start).chain(end..count))
    }

    /// Why `step` stayed general, if it did.
    pub fn reason(&self, step: &ClausePlan) -> Option<String> {
        Some(match step.obstacle.as_ref()? {
            Obstacle::Readings(literals) => {
                let literals = self.concepts(literals).join(", ");
                format!("it could trigger on {literals}, but the plan needs another reading")
            }
            Obstacle::Strategy => format!("the strategy `{}` has no operator for it", self.settings.strategy),
            Obstacle::Cheapest => "by the weights given, absorbing it costs more".to_owned(),
            _ => "nothing in it can trigger a rule".to_owned(),
        })
    }

    /// An operator and what it triggers on.
    pub fn action(&self, operator: Operator, triggers: &[Concept]) -> String {
        let on = if triggers.is_empty() { "" } else { " on " };
        format!("{}{on}{}", operator.name(), self.concepts(triggers).join(", "))
    }

    /// Why `alternative` was not taken in place of `step`.
    pub fn loss(&self, step: &ClausePlan, alternative: &Alternative) -> String {
        let lack = |&(name, reading): &(Concept, Reading)| {
            format!("{} {}", self.concept(name), reading_name(reading))
        };
        match &alternative.lacks[..] {
            [] if alternative.cost > step.cost => "dearer".to_owned(),
            [] => "no cheaper".to_owned(),
            lacks => format!("needs {}", lacks.iter().map(lack).collect::<Vec<_>>().join(", ")),
        }
    }

    /// The cost, and how far from the best it may be.
    pub fn verdict(&self) -> String {
        let cost = brief(self.plan.cost);
        if self.plan.optimal {
            format!("{cost}, proved optimal")
        } else {
            format!("{cost}, not proved optimal; no plan costs less than {}", brief(self.plan.lower_bound))
        }
    }

    /// The operators that took a clause, the busiest first.
    pub fn operators(&self) -> Vec<OperatorShare> {
        let mut totals = BTreeMap::<Operator, (usize, f64, BTreeMap<Concept, usize>)>::new();
        for step in &self.plan.clauses {
            let (clauses, cost, triggers) = totals.entry(step.operator).or_default();
            (*clauses, *cost) = (*clauses + 1, *cost + step.cost);
            step.triggers.iter().for_each(|&trigger| *triggers.entry(trigger).or_default() += 1);
        }
        let mut shares = Vec::new();
        for (operator, (clauses, cost, triggers)) in totals {
            let mut triggers: Vec<_> = triggers.into_iter().collect();
            triggers.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
            shares.push(OperatorShare { operator, clauses, cost, triggers });
        }
        shares.sort_by_key(|share| std::cmp::Reverse(share.clauses));
        shares
    }

    /// The cost of all readings other than positive.
    pub fn readings_cost(&self) -> f64 {
        self.plan.names.iter().fold(0.0, |sum, name| sum + name.cost)
    }

    /// The number of equivalence axioms that were split into inclusions.
    pub fn split_definitions(&self) -> usize {
        let is_split =
            |step: &&ClausePlan| step.clause.from_equivalence && step.operator != Operator::Equivalence;
        self.plan
            .clauses
            .iter()
            .filter(is_split)
            .map(|step| step.clause.origin)
            .collect::<BTreeSet<_>>()
            .len()
    }

    /// The `count` axioms that should cost the most, of those that make the reasoner search. The work of the
    /// others is the price of what they say, and no author can act on it.
    pub fn costliest(&self, count: usize) -> Vec<(Charge<'a>, &'static str)> {
        let Plan { clauses, names, .. } = self.plan;
        let searched = |clause: &ClausePlan| if clause.burden.is_some() { clause.cost } else { 0.0 };
        let all = charges(self.plan, |it| searched(&clauses[it]), |it| names[it].cost);
        all.into_iter()
            .filter_map(|charge| charge.advice().map(|advice| (charge, advice)))
            .take(count)
            .collect()
    }

    /// What makes `axiom` dear.
    pub fn why(&self, axiom: &Charge<'_>) -> String {
        axiom.why(|name| self.concept(name))
    }
}
