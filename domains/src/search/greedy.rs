//! The readings of a reasoner that does not plan.

use absorb_absorption::{Clause, conjuncts};

use crate::estimates::{Assumption, Fit, Model};
use crate::readings::Readings;

/// By class: positive, but defined if the definition cannot be absorbed and nothing else is said of the class.
pub(super) fn greedy_readings(model: &Model<'_>, clauses: &[Clause]) -> Vec<Readings> {
    let (concepts, definables) = (model.concepts, model.definables.ordered());
    let mut readings = vec![Readings::POSITIVE; concepts.class_count()];
    if definables.is_empty() {
        return readings;
    }
    let mut has_other_rules = vec![false; definables.len()];
    for clause in clauses {
        let left = conjuncts(concepts, &clause.sub);
        if left.iter().any(|&part| model.definables.get(part).is_some()) {
            let covering = model.definables.covering(concepts, clause);
            if covering.is_empty() && (left.len() == 1 || !clause.from_equivalence) {
                left.iter()
                    .filter_map(|&part| model.definables.get(part))
                    .for_each(|at| has_other_rules[at] = true);
            }
        }
    }
    for (definable, _) in definables.iter().zip(has_other_rules).filter(|(_, has_rules)| !has_rules) {
        let is_absorbable = model.trigger(definable.body, Assumption::Positive).is_some_and(|trigger| {
            trigger.estimate.fit == Fit::Exact
                && trigger.preconditions.iter().all(|it| readings[it.name as usize] == Readings::POSITIVE)
        });
        if !is_absorbable {
            readings[definable.name.pair_index()] = Readings::DEFINED;
        }
    }
    readings
}
