//! Enhanced concept absorption: both `A ⊑ C` and `¬A ⊑ D` are rules, with their resolvent `⊤ ⊑ C ⊔ D`.
//!
//! `A` must be read as resolved, and every class is tested for it.

use super::specification::{Situation, Specification, rewrite_resolving};
use crate::estimates::{Proposal, resolving_rule};
use crate::readings::Readings;

pub(super) const OPERATOR: Specification = Specification {
    name: "enhanced",
    description: "Trigger on a name whose complement triggers too, and add the resolvents.",
    is_greedy: false,
    brings: |repertoire| repertoire.resolution = true,
    proposes,
    reading: Some((Readings::RESOLVED, |model, resolvable, class| {
        Some(resolvable.work(class)? + model.unmarked_work())
    })),
    rewrite: rewrite_resolving,
    ..Specification::PLAIN
};

fn proposes(
    &Situation { model, resolvable, clause, conditions, is_horn }: &Situation<'_>,
    propose: &mut dyn FnMut(Proposal),
) {
    let literals = resolvable.literals(model, clause, is_horn).into_iter();
    let rules = literals.filter_map(|literal| resolving_rule(model, conditions, literal));
    rules.filter(|&(_, is_alone)| is_alone).for_each(|(rule, _)| propose(rule));
}
