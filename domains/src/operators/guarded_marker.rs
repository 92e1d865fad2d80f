//! A marker that is sent only where it is asked for, as in magic sets.
//!
//! `B ⊓ ∃r.A ⊑ C` becomes `B ⊑ ∀r.Q`, `Q ⊓ A ⊑ ∀r⁻.F` and `B ⊓ F ⊑ C`. A plain marker runs down from every `A`
//! into its `r⁻`-successors; here only the question runs down from every `B`. That pays where `B` is the rarer.

use absorb_absorption::{Clause, Rewriter};
use absorb_kb::{Concept, Shape};
use ordered_float::OrderedFloat;
use smallvec::SmallVec;

use super::specification::{Situation, Specification, add_rule, sides};
use crate::estimates::{Assumption, Estimate, Fit, Proposal, Split};

pub(super) const OPERATOR: Specification = Specification {
    name: "guarded-marker",
    description: "Send a marker back along a role only to the nodes that ask for it.",
    proposes,
    rewrite,
    ..Specification::PLAIN
};

fn proposes(&Situation { model, conditions, .. }: &Situation<'_>, propose: &mut dyn FnMut(Proposal)) {
    let is_existential =
        |&it: &Concept| matches!(model.concepts.shape(it), Shape::Some(_, filler) if filler != Concept::TOP);
    if !conditions.iter().any(is_existential) {
        return;
    }
    let exact =
        |&it: &Concept| model.trigger(it, Assumption::Positive).filter(|it| it.estimate.fit == Fit::Exact);
    let mut triggers: SmallVec<[_; 4]> = conditions.iter().map(exact).collect();
    let estimates =
        triggers.iter().enumerate().take(63).filter_map(|(at, it)| Some((at, it.as_ref()?.estimate)));
    let askers = estimates.filter(|(_, estimate)| estimate.markers == 0.0);
    let Some((asker, asking)) = askers.min_by_key(|(_, estimate)| OrderedFloat(estimate.nodes)) else {
        return;
    };
    let mut is_guarded = false;
    for (&condition, trigger) in conditions.iter().zip(&mut triggers).filter(|(it, _)| is_existential(it)) {
        let (Shape::Some(role, filler), Some(trigger)) = (model.concepts.shape(condition), trigger) else {
            continue;
        };
        let Some(inner) = model.trigger(filler, Assumption::Positive).map(|it| it.estimate) else { continue };
        // A node that asks has such a successor, or the clause would be idle.
        let asked = asking.nodes * model.frequencies.fan_out(role).max(1.0);
        let answers = asked.min(inner.nodes) / 2.0;
        // The plain marker is shared, and is saved only if all its users ask instead.
        let users = model.frequencies.users(condition);
        trigger.estimate = Estimate {
            markers: inner.markers + users * (asking.nodes + answers),
            cores: inner.cores + users * (asked + answers * model.frequencies.fan_out(role.inverse())),
            ..trigger.estimate
        };
        is_guarded = true;
    }
    let triggers: SmallVec<[_; 8]> = triggers.iter().map(Option::as_ref).collect();
    if let Some(mut proposal) = Proposal::rule(model, conditions, &triggers).filter(|_| is_guarded) {
        proposal.split.singled_out = Split::bit(asker);
        propose(proposal);
    }
}

/// `Q` is the marker of `∃r⁻.B`, so each `∃r.A` only has to become `∃r.(A ⊓ ∃r⁻.B)`.
fn rewrite(rewriter: &mut Rewriter<'_>, clause: &Clause, split: Split) {
    let asker = clause.conditions(rewriter.concepts)[split.singled_out.trailing_zeros() as usize];
    let (mut body, head) = sides(rewriter, clause, split);
    for condition in &mut body {
        let concepts = &mut *rewriter.concepts;
        if let Shape::Some(role, filler) = concepts.shape(*condition)
            && filler != Concept::TOP
        {
            let is_asked = concepts.some(role.inverse(), asker);
            let filler = concepts.and([filler, is_asked]);
            *condition = concepts.some(role, filler);
        }
    }
    add_rule(rewriter, &body, head);
}
