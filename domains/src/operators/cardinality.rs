//! A guarded name for a cardinality, which all clauses with that condition share.
//!
//! `B ⊓ =2 r.A ⊑ C` becomes `∃r.A ⊑ F ⊔ ≤1 r.A ⊔ ≥3 r.A` and `B ⊓ F ⊑ C`. The counting is then decided once for a
//! node, where its guard holds, and the clauses themselves are Horn.

use absorb_absorption::{Clause, Conditions, Rewriter, conjuncts};
use absorb_kb::{Concept, Concepts, Role, Shape};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::specification::{Situation, Specification, add_rule};
use crate::estimates::{Assumption, Estimate, Factor, Fit, Proposal, Split, Trigger};

pub(super) const OPERATOR: Specification = Specification {
    name: "cardinality",
    description: "Decide a cardinality once, under its guard, and trigger on a name for it.",
    proposes,
    rewrite,
    ..Specification::PLAIN
};

/// A lower bound among the conditions of a clause, with the upper bound on the same neighbours if there is one.
type Bounds = SmallVec<[Concept; 2]>;

/// The conditions in groups: the bounds that count, which are flagged, and each other condition alone.
fn groups(concepts: &Concepts, conditions: &[Concept]) -> Vec<(Bounds, bool)> {
    let counted = |condition| match concepts.shape(condition) {
        Shape::AtMost(_, role, filler) => Some(((role, filler), condition)),
        _ => None,
    };
    let mut upper: FxHashMap<(Role, Concept), Concept> =
        conditions.iter().copied().filter_map(counted).collect();
    let mut groups = Vec::new();
    for &condition in conditions {
        let (bound, counts) = match concepts.shape(condition) {
            Shape::Some(role, filler) => (upper.remove(&(role, filler)), false),
            Shape::AtLeast(_, role, filler) => (upper.remove(&(role, filler)), true),
            _ => (None, false),
        };
        groups.push(([condition].into_iter().chain(bound).collect::<Bounds>(), counts || bound.is_some()));
    }
    let paired: rustc_hash::FxHashSet<_> =
        groups.iter().filter_map(|group| group.0.get(1).copied()).collect();
    groups.retain(|group| !paired.contains(&group.0[0]));
    groups
}

fn proposes(&Situation { model, conditions, .. }: &Situation<'_>, propose: &mut dyn FnMut(Proposal)) {
    if !conditions
        .iter()
        .any(|&it| matches!(model.concepts.shape(it), Shape::AtLeast(..) | Shape::AtMost(..)))
    {
        return;
    }
    let groups = groups(model.concepts, conditions);
    let (mut triggers, mut choices) = (Vec::new(), 0.0);
    for (bounds, counts) in &groups {
        let mut trigger = model.trigger(bounds[0], Assumption::Positive);
        if let (Some(Trigger { estimate, .. }), true) = (&mut trigger, counts) {
            let users = model.frequencies.users(bounds[bounds.len() - 1]);
            // The name is one more disjunct, and one more entry in the label.
            let disjuncts: Conditions = bounds.iter().map(|&bound| !bound).chain([Concept::TOP]).collect();
            choices +=
                (estimate.nodes + 1.0) * (model.head_work(&disjuncts) + model.factors[Factor::Label]) / users;
            *estimate = Estimate { fit: Fit::Exact, nodes: estimate.nodes / 2.0, ..*estimate };
        }
        triggers.push(trigger);
    }
    let firsts: Conditions = groups.iter().map(|group| group.0[0]).collect();
    let triggers: Vec<_> = triggers.iter().map(Option::as_ref).collect();
    if let Some(rule) =
        Proposal::rule(model, &firsts, &triggers).filter(|_| groups.iter().any(|group| group.1))
    {
        // Every condition is taken as far as the readings allow, and the names are choices although the rule is none.
        let split = Split { taken: u64::MAX, ..Split::default() };
        propose(Proposal {
            split,
            work: rule.work + choices,
            disjuncts: rule.disjuncts.max(2),
            is_choice: true,
            ..rule
        });
    }
}

fn rewrite(rewriter: &mut Rewriter<'_>, clause: &Clause, split: Split) {
    let mut conditions = Conditions::new();
    for (bounds, counts) in groups(rewriter.concepts, &clause.conditions(rewriter.concepts)) {
        conditions.push(if counts { name(rewriter, bounds) } else { bounds[0] });
    }
    let (body, head) = split.sides(rewriter, &conditions, Rewriter::relax);
    add_rule(rewriter, &body, head);
}

/// A name that is derived wherever the `bounds` hold.
fn name(rewriter: &mut Rewriter<'_>, bounds: Bounds) -> Concept {
    let (guard, cardinality) = (rewriter.relax(bounds[0]), rewriter.concepts.and(bounds.iter().copied()));
    rewriter.marker_by(cardinality, |rewriter, name| {
        let broken = bounds.iter().filter(|&&bound| bound != guard).map(|&bound| !bound);
        let head = rewriter.concepts.or(broken.chain([name]));
        let body = Conditions::from_slice(conjuncts(rewriter.concepts, &guard));
        add_rule(rewriter, &body, head);
    })
}
