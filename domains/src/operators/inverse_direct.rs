//! Inverse-role absorption: `∃r.A ⊑ C` becomes `A ⊑ ∀r⁻.C`.

use absorb_kb::{Concept, Shape};

use super::specification::{Specification, rewrite_directly};

pub(super) const OPERATOR: Specification = Specification {
    name: "inverse-direct",
    description: "Send the conclusion back along a role.",
    claims: |rule| matches!(rule.only(), Some(Shape::Some(_, filler)) if filler != Concept::TOP).into(),
    precedence: 50,
    rewrite: rewrite_directly,
    ..Specification::PLAIN
};
