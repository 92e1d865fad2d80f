//! Domain absorption: `⊤ ⊑ ≤2 r` becomes `∃r.⊤ ⊑ ≤2 r`, and likewise for data properties.

use super::specification::Specification;

pub(super) const OPERATOR: Specification = Specification {
    name: "domain",
    description: "Trigger on having a value for a property.",
    claims: |rule| rule.is_about_properties().into(),
    precedence: 90,
    ..Specification::PLAIN
};
