//! Binary absorption: `A ⊓ B ⊓ C ⊑ D` becomes `A ⊓ B ⊑ F` and `F ⊓ C ⊑ D`, with one fresh `F` for each pair.

use absorb_absorption::{Clause, Rewriter};
use smallvec::smallvec;

use super::specification::{Claim, Specification, sides};
use crate::estimates::Split;

pub(super) const OPERATOR: Specification = Specification {
    name: "binary",
    description: "Trigger on two names at a time, joined by fresh names.",
    claims: |rule| if rule.taken.len() > 2 { Claim::AsSecondChoice } else { (rule.taken.len() == 2).into() },
    precedence: 10,
    rewrite,
    ..Specification::PLAIN
};

fn rewrite(rewriter: &mut Rewriter<'_>, clause: &Clause, split: Split) {
    let (body, head) = sides(rewriter, clause, split);
    let triggers = rewriter.triggers(&body);
    let [first, ref middle @ .., last] = triggers[..] else { return rewriter.add(triggers, head) };
    let joint = middle.iter().fold(first, |joint, &next| {
        let both = rewriter.concepts.and([joint, next]);
        rewriter.marker_by(both, |rewriter, fresh| rewriter.add(smallvec![joint, next], fresh))
    });
    rewriter.add(smallvec![joint, last], head);
}
