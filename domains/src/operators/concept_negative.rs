//! Concept absorption on a complement: `⊤ ⊑ A ⊔ C` becomes `¬A ⊑ C`.
//!
//! `A` must be read as negative. It then holds wherever nothing refutes it, so every class is tested for it.

use absorb_kb::Shape;

use super::specification::Specification;
use crate::readings::Readings;

pub(super) const OPERATOR: Specification = Specification {
    name: "concept-negative",
    description: "Move the complement of one name to the left.",
    is_greedy: false,
    brings: |repertoire| repertoire.negative_names = true,
    claims: |rule| (rule.only() == Some(Shape::NotName)).into(),
    precedence: 20,
    reading: Some((Readings::NEGATIVE, |model, _, _| Some(model.unmarked_work()))),
    ..Specification::PLAIN
};
