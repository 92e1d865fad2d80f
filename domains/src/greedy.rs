//! The readings of a reasoner that does not plan.

use absorb_absorption::{Clause, conjuncts};

use crate::cost::Model;
use crate::readings::Readings;
use crate::ways::{Fit, View};

/// By class: positive, but defined if the definition cannot be absorbed and nothing else is said of the class.
pub(crate) fn greedy_readings(model: &Model<'_>, clauses: &[Clause]) -> Vec<Readings> {
    let (concepts, candidates) = (model.concepts, model.candidates.ordered());
    let mut readings = vec![Readings::POSITIVE; concepts.class_count()];
    if candidates.is_empty() {
        return readings;
    }
    let mut has_other_rules = vec![false; candidates.len()];
    for clause in clauses {
        let left = conjuncts(concepts, &clause.sub);
        if left.iter().any(|&part| model.candidates.get(part).is_some()) {
            let covering = model.candidates.covering(concepts, clause);
            if covering.is_empty() && (left.len() == 1 || !clause.from_equivalence) {
                left.iter()
                    .filter_map(|&part| model.candidates.get(part))
                    .for_each(|at| has_other_rules[at] = true);
            }
        }
    }
    for (candidate, _) in candidates.iter().zip(has_other_rules).filter(|(_, has_rules)| !has_rules) {
        let is_absorbable = model.way(candidate.body, View::Positive).is_some_and(|way| {
            way.support.fit == Fit::Exact
                && way.needs.iter().all(|need| readings[need.name as usize] == Readings::POSITIVE)
        });
        if !is_absorbable {
            readings[candidate.name.pair_index()] = Readings::DEFINED;
        }
    }
    readings
}
