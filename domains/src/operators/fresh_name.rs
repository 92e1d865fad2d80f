//! Names for unions: `(A ⊔ B) ⊓ C ⊑ D` becomes `A ⊑ F`, `B ⊑ F` and `F ⊓ C ⊑ D`.
//!
//! In the head of any rule, `∀r.(¬B ⊔ C)` becomes `∀r.F` with `F ⊓ B ⊑ C`.

use absorb_kb::Shape;

use super::specification::Specification;

pub(super) const OPERATOR: Specification = Specification {
    name: "fresh-name",
    description: "Name a nested union, so that it can be absorbed in its turn.",
    brings: |repertoire| repertoire.nested_unions = true,
    claims: |rule| rule.any(|shape| matches!(shape, Shape::Or(_))).into(),
    precedence: 40,
    ..Specification::PLAIN
};
