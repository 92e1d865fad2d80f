//! Range absorption: `⊤ ⊑ ∀r.C` becomes `∃r⁻.⊤ ⊑ C`.

use absorb_absorption::{Clause, Rewriter};
use absorb_kb::{Concept, Shape};

use super::specification::{Claim, Selection, Specification, add_rule, sides};
use crate::estimates::{Fit, Split};

pub(super) const OPERATOR: Specification = Specification {
    name: "range",
    description: "Trigger on being a value of a property.",
    claims,
    precedence: 100,
    rewrite,
    ..Specification::PLAIN
};

fn claims(rule: &Selection<'_>) -> Claim {
    match rule.only() {
        Some(Shape::Some(role, Concept::TOP)) => role.is_inverse().into(),
        Some(Shape::Some(..)) => (rule.taken[0].1 == Fit::Property && rule.width == 1).into(),
        _ => Claim::No,
    }
}

fn rewrite(rewriter: &mut Rewriter<'_>, clause: &Clause, split: Split) {
    let (body, head) = sides(rewriter, clause, split);
    match (&body[..], rewriter.concepts.shape(head)) {
        (&[guard], Shape::All(role, filler))
            if rewriter.concepts.shape(guard) == Shape::Some(role, Concept::TOP) =>
        {
            let is_value = rewriter.concepts.some(role.inverse(), Concept::TOP);
            add_rule(rewriter, &[is_value], filler);
        }
        _ => add_rule(rewriter, &body, head),
    }
}
