//! The rules of a guessing round, which looks for a model where the saturation leaves a choice.
//!
//! A guess starts from the critical node of its core and decides the open disjunctions. Its label is no longer
//! entailed, and a clash proves nothing. But if it comes out finished it is a model like any other finished node.
//! Older guesses choose first, and only then take what their successors have chosen, so that a choice reaches the
//! cores below it. Nothing is ever undone: a guess that clashes is replaced by one whose core *bans* the likely culprit.

use absorb_kb::{Concept, Role};
use absorb_program::Op;

use super::successors::adopt;
use crate::round::{Demand, DraftId, LoadedLabel, Round, Target};

/// The cost of a disjunct whose consequences are not known.
const UNKNOWN: usize = 16;
/// The cost of one that cannot hold unless the successors are arranged anew.
const UNLIKELY: usize = usize::MAX - 1;

/// Makes one choice at the loaded draft, or else takes in what the guesses below it send up.
pub(crate) fn advance_guess(round: &mut Round, label: &LoadedLabel) {
    let (program, id) = (round.program, label.draft());
    if let Some(&open) = round[id].open.iter().find(|&&open| !label.meets_by_default(program, open)) {
        return choose(round, label, open);
    }
    if std::mem::take(&mut round[id].has_unadopted_links) {
        for (roles, target) in round.links(Target::Draft(id)) {
            if round.is_guess(target) {
                adopt(round, label, &roles, target);
                // What the successor has gained so far may merge into this draft.
                if program.is_countable(roles[0]) {
                    round.outdate_counted_links(id);
                }
            }
        }
    }
}

/// Choice: `C1 ⊔ … ⊔ Cn` asks for some `Ci`. Takes the one that adds least.
fn choose(round: &mut Round, label: &LoadedLabel, open: Concept) {
    let (program, id) = (round.program, label.draft());
    let possible = program.disjuncts(open).iter().copied().filter(|&disjunct| !label.contains(!disjunct));
    let best = possible.min_by_key(|&disjunct| cost(round, label, disjunct).unwrap_or(usize::MAX));
    let best = best.expect("unit propagation leaves two disjuncts");
    round[id].choices.push(best);
    round[id].inbox.push(best);
}

/// About how many concepts a disjunct would add to the loaded label; `None` if it would clash.
fn cost(round: &Round, label: &LoadedLabel, disjunct: Concept) -> Option<usize> {
    let (program, graph) = (round.program, round.graph);
    let count = |sum: usize, concept: Concept| {
        let clashes = [concept].iter().chain(program.implied(concept)).any(|&it| label.contains(!it));
        (!clashes).then(|| sum + usize::from(!label.contains(concept)))
    };
    let node = |concept| graph.find(&[concept]).map(Target::Published);
    match (program.op(disjunct), node(disjunct)) {
        (_, Some(node)) if round.is_clashed(node) => None,
        (Op::AtMost(limit, role, qualifier), _) => {
            Some(if successors_with(round, label.draft(), role, qualifier) > limit.into() {
                UNLIKELY
            } else {
                0
            })
        }
        (Op::AtLeast(needed, role, filler), _) => match node(filler) {
            Some(node) if round.is_clashed(node) => None,
            _ if successors_with(round, label.draft(), role, filler) >= needed.into() => Some(0),
            _ if program.is_countable(role) => Some(UNKNOWN * needed as usize),
            Some(node) => round.sent_across(node, role.inverse()).try_fold(1, count),
            None => Some(UNKNOWN),
        },
        (Op::Forall(step), _) => {
            let this = Target::Draft(label.draft());
            let is_crossed = |roles: &[Role]| roles.iter().any(|&role| program.crosses(step, role));
            let mut crossed = round.links(this).into_iter().filter(|link| is_crossed(&link.0));
            crossed.try_fold(1, |sum, (_, target)| (!round.has(target, !step.filler)).then_some(sum + 1))
        }
        (Op::Nominal(_), _) => Some(UNLIKELY),
        (_, Some(node)) => round.label(node).try_fold(0, count),
        (_, None) => count(UNKNOWN, disjunct),
    }
}

/// How many of the counted successors of a draft have `concept`.
fn successors_with(round: &Round, id: DraftId, sup: Role, concept: Concept) -> u64 {
    let program = round.program;
    let links = round.counted_links(Target::Draft(id)).into_iter();
    let under = links.filter(|link| link.roles.iter().any(|&role| program.roles.is_sub_role(role, sup)));
    under.filter(|link| round.has(link.target, concept)).map(|link| u64::from(link.count)).sum()
}

/// Replaces a guess that has clashed, if there is something to blame, and has the links to it made again.
pub(super) fn repair(round: &mut Round, id: DraftId) {
    let culprit = culprit(round, id).or(round[id].choices.last().copied());
    // A nominal that no rule names would make the guess rest on an individual whose changes go unnoticed.
    if let Some(culprit) = culprit.filter(|&it| !matches!(round.program.op(!it), Op::Nominal(_))) {
        let (is_choice, unbanned) = (round[id].choices.contains(&culprit), round[id].unbanned.unwrap_or(id));
        // What the successors were to avoid for the sake of a choice goes with that choice. So the guess without
        // those bans is replaced: a replacement must have the whole core of what it replaces.
        let replaced = if is_choice { unbanned } else { id };
        let core = round[replaced].core.clone();
        let replacement = round.guess_for(&core, &[!culprit], round[replaced].base);
        let replacement = replacement.filter(|&it| it != Target::Draft(replaced) && it != Target::Draft(id));
        if let Some(replacement) = replacement {
            round[replaced].replacement = Some(replacement);
            if let (Target::Draft(replacement), false) = (replacement, is_choice) {
                round[replacement].unbanned = Some(unbanned);
            }
        }
    }
    for predecessor in std::mem::take(&mut round[id].linked_from) {
        round.outdate_links_to(predecessor, id);
    }
}

/// How a concept has come up from a successor.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Receipt {
    concept: Concept,
    /// Whether the successor has its reason from a guess of its own.
    is_guessed: bool,
    restriction: Concept,
    role: Role,
}

/// All that the successors of a draft send it, sorted.
fn receipts(round: &Round, id: DraftId) -> Vec<Receipt> {
    let (program, draft, mut receipts) = (round.program, &round[id], Vec::new());
    let plain = draft.plain_links.iter().filter_map(|link| {
        Demand::of(program, link.restriction).map(|demand| (link.restriction, demand.role, link.target))
    });
    let counted = draft.counted_links.iter().flatten();
    let counted =
        counted.flat_map(|link| link.roles.iter().map(|&role| (link.restriction, role, link.target)));
    for (restriction, role, target) in plain.chain(counted) {
        let receipt = |concept, is_guessed| Receipt { concept, is_guessed, restriction, role };
        receipts.extend(round.is_clashed(round.replaced(target)).then(|| receipt(Concept::BOTTOM, false)));
        for (depth, steps) in round.foralls(target).enumerate() {
            let is_guessed = depth == 0 && round.is_guess(target);
            receipts.extend(program.fillers_across(steps, role.inverse()).map(|it| receipt(it, is_guessed)));
        }
    }
    receipts.sort_unstable();
    receipts
}

/// The newest concept of a label that is a choice or comes from one below, and is not banned yet. What a successor
/// sends for certain is blamed on what came before the link to it.
fn culprit(round: &Round, id: DraftId) -> Option<Concept> {
    let (program, draft, receipts) = (round.program, &round[id], receipts(round, id));
    let mut rest = &draft.layer.concepts[..];
    while let Some((&concept, earlier)) = rest.split_last() {
        rest = earlier;
        let receipt = receipts
            .get(receipts.partition_point(|it| it.concept < concept))
            .filter(|it| it.concept == concept);
        let is_guessed =
            draft.choices.contains(&concept) || receipt.is_some_and(|receipt| receipt.is_guessed);
        if is_guessed && !draft.core.iter().any(|it| it.unsigned() == concept.unsigned()) {
            return Some(concept);
        }
        if let Some(&Receipt { is_guessed: false, restriction, role, .. }) = receipt {
            let shapes_link =
                |&it: &Concept| matches!(program.op(it), Op::Forall(step) if program.crosses(step, role));
            let cause =
                rest.iter().position(|&it| it == restriction).or_else(|| rest.iter().rposition(shapes_link));
            rest = &rest[..cause.map_or(0, |position| position + 1)];
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::fixture::*;

    #[test]
    fn a_guess_decides_the_disjunctions_below_and_leaves_the_sound_nodes_alone() {
        let upward = sub(C, all(R.inverse(), E));
        let world = World::new([sub(A, some(R, B)), sub(B, and([some(R, A), or([C, D])])), upward]);
        let model = world.guess([name(A)]).unwrap();
        let successor = world.graph.successors(&world.program, model, &[])[0].target;
        assert!(world.has(successor, D) && !world.has(successor, C));
        assert!(!world.is_finished(A) && !world.derives(B, D));
    }

    #[test]
    fn a_clash_two_levels_above_a_choice_changes_it() {
        let up = |class| all(R.inverse(), all(R.inverse(), class));
        let below = [sub(A, some(R, some(R, or([B, C])))), sub(B, up(D)), sub(C, up(E))];
        let world = World::new(below);
        for (banned, other) in [(D, E), (E, D)] {
            assert!(world.has(world.guess([name(A), !name(banned)]).unwrap(), other));
        }
        assert_eq!(world.guess([name(A), !name(D), !name(E)]), None);
    }

    #[test]
    fn a_bound_that_the_successors_keep_is_the_cheapest_disjunct() {
        let choice = or([B, at_most(1, R, C), at_least(4, R, C)]);
        let world = World::new([sub(A, and([choice, some(R, C)])), sub(D, and([A, at_least(2, R, C)]))]);
        assert!(!world.has(world.guess([name(A)]).unwrap(), B));
        assert!(world.has(world.guess([name(D)]).unwrap(), B));
    }
}
