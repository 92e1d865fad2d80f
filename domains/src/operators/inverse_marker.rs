//! Inverse-role absorption by a marker: `B ⊓ ∃r.A ⊑ C` becomes `A ⊑ ∀r⁻.F` and `B ⊓ F ⊑ C`.
//!
//! There is one fresh `F` for each distinct condition, at any depth.

use absorb_kb::{Concept, Shape};

use super::specification::Specification;

pub(super) const OPERATOR: Specification = Specification {
    name: "inverse-marker",
    description: "Send a shared marker back along a role, and trigger on it.",
    claims: |rule| rule.any(|shape| matches!(shape, Shape::Some(_, filler) if filler != Concept::TOP)).into(),
    precedence: 50,
    ..Specification::PLAIN
};
