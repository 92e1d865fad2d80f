//! Lazy unfolding: `A ⊑ C` is a rule as it stands.

use absorb_kb::Shape;
use smallvec::smallvec;

use super::specification::Specification;

pub(super) const OPERATOR: Specification = Specification {
    name: "unfold",
    description: "Keep an axiom that already has a single name on its left.",
    claims: |rule| (rule.only() == Some(Shape::Name) && rule.taken[0].0 == rule.clause.sub).into(),
    precedence: 30,
    rewrite: |rewriter, clause, _| {
        let head = rewriter.name_nested_unions(clause.sup);
        rewriter.add(smallvec![clause.sub], head);
    },
    ..Specification::PLAIN
};
