//! Extended conjunctive absorption: both `A ⊓ B ⊑ C` and `¬A ⊑ D` are rules, with their resolvent `B ⊑ C ⊔ D`.
//!
//! `A` must be read as resolved, at the price that `enhanced` sets.

use super::specification::{Situation, Specification, rewrite_resolving};
use crate::estimates::{Proposal, resolving_rule};

pub(super) const OPERATOR: Specification = Specification {
    name: "extended",
    description: "Like `enhanced`, together with further triggers.",
    is_greedy: false,
    brings: |repertoire| repertoire.joint_resolution = true,
    proposes,
    rewrite: rewrite_resolving,
    ..Specification::PLAIN
};

fn proposes(situation: &Situation<'_>, propose: &mut dyn FnMut(Proposal)) {
    let model = situation.model;
    for literal in situation.resolvable.literals(model, situation.clause, situation.is_horn) {
        match resolving_rule(model, situation.conditions, literal) {
            Some((rule, is_alone)) if !(is_alone && model.repertoire.resolution) => propose(rule),
            _ => {}
        }
    }
}
