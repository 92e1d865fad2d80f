//! Partial absorption: a condition that cannot trigger often implies one that can.
//!
//! `≥2 r.A ⊑ B` becomes `A ⊑ ∀r⁻.F` and `F ⊑ B ⊔ ≤1 r.A`: still a choice, but only where the guard holds.

use super::specification::Specification;
use crate::estimates::Fit;

pub(super) const OPERATOR: Specification = Specification {
    name: "partial",
    description: "Trigger on something weaker than a condition, and keep the condition as a choice.",
    claims: |rule| rule.taken.iter().any(|&(_, fit)| fit != Fit::Exact).into(),
    precedence: 80,
    ..Specification::PLAIN
};
