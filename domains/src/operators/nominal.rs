//! Nominal absorption: `{a} ⊑ C` is a rule, and `∃r.{a} ⊑ C` becomes `{a} ⊑ ∀r⁻.C`.

use absorb_kb::Shape;

use super::specification::{Claim, Selection, Specification, rewrite_directly};

pub(super) const OPERATOR: Specification = Specification {
    name: "nominal",
    description: "Trigger on an individual.",
    claims,
    precedence: 60,
    rewrite: rewrite_directly,
    ..Specification::PLAIN
};

fn claims(rule: &Selection<'_>) -> Claim {
    let is_nominal = |concept| matches!(rule.concepts.shape(concept), Shape::Nominal(_));
    let is_about_individuals = |shape: Shape<'_>| match shape {
        Shape::Some(_, filler) => is_nominal(filler),
        Shape::Or(cases) => cases.iter().copied().all(is_nominal),
        _ => matches!(shape, Shape::Nominal(_)),
    };
    rule.any(is_about_individuals).into()
}
