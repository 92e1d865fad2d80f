//! No absorption: the clause becomes `⊤ ⊑ …`, and applies at every node.

use super::specification::Specification;

pub(super) const OPERATOR: Specification = Specification {
    name: "general",
    description: "Leave the axiom to be applied at every node.",
    weight: 8.0,
    claims: |rule| rule.taken.is_empty().into(),
    ..Specification::PLAIN
};
