//! Conjunctive absorption: `A ⊓ B ⊓ C ⊑ D` is one rule, which the engines match by watched triggers.

use super::specification::Specification;

pub(super) const OPERATOR: Specification = Specification {
    name: "conjunctive",
    description: "Trigger on any number of names at once.",
    claims: |rule| (rule.taken.len() >= 2).into(),
    precedence: 10,
    ..Specification::PLAIN
};
