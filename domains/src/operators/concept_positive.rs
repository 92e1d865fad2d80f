//! Concept absorption: `⊤ ⊑ ¬A ⊔ C` becomes `A ⊑ C`.

use absorb_kb::Shape;

use super::specification::Specification;

pub(super) const OPERATOR: Specification = Specification {
    name: "concept-positive",
    description: "Move one name to the left.",
    claims: |rule| (rule.only() == Some(Shape::Name)).into(),
    precedence: 20,
    ..Specification::PLAIN
};
