//! The rules that pass what a draft has gained to its predecessors and its copies.

use absorb_kb::Concept;
use absorb_program::Op;
use smallvec::SmallVec;

use crate::round::{DraftId, Lengths, LoadedLabel, Round, Target};

/// Clashes go up: `⊥` at a successor gives `⊥` at its predecessor, and `⊥` at `a` gives `⊥` wherever `{a}` is.
pub(super) fn pass_on_clash(round: &mut Round, id: DraftId) {
    let predecessors = std::mem::take(&mut round[id].predecessors).into_iter().map(|entry| entry.0);
    for other in predecessors.chain(std::mem::take(&mut round[id].copies)) {
        round.send(other, &[Concept::BOTTOM]);
    }
}

/// Universals go up: `∀r⁻.C` at an `r`-successor gives `C` at its predecessor.
pub(super) fn pass_to_predecessors(round: &mut Round, id: DraftId, since: Lengths) {
    let (program, layer) = (round.program, &round[id].layer);
    let has_upward = layer.foralls[since.foralls..].iter().any(|&step| program.reaches_predecessors(step));
    let affects_merging = layer.restrictions[since.restrictions..].iter().any(|&it| match program.op(it) {
        Op::AtLeast(_, role, _) => program.is_countable(role),
        op => matches!(op, Op::AtMost(..)),
    });
    if !has_upward && !affects_merging {
        return;
    }
    let mut predecessors = std::mem::take(&mut round[id].predecessors);
    // What a guess sends is not true of a predecessor that has moved on to another.
    if round.is_guessing() {
        predecessors.sort_unstable();
        predecessors.dedup();
        predecessors.retain(|entry| round[entry.0].has_link_to(Target::Draft(id)));
    }
    predecessors.sort_by_key(|entry| entry.1);
    for by_role in predecessors.chunk_by(|a, b| a.1 == b.1) {
        let (role, steps) = (by_role[0].1, &round[id].layer.foralls[since.foralls..]);
        let fillers: SmallVec<[_; 32]> = program.fillers_across(steps, role.inverse()).collect();
        for &(predecessor, _) in by_role {
            round.send(predecessor, &fillers);
            if affects_merging && program.is_countable(role) {
                round.outdate_counted_links(predecessor);
            }
        }
    }
    round[id].predecessors = predecessors;
}

/// Nominals: `{a}` gives all that is known of `a`, whose node is `original`.
pub(super) fn copy_individual(round: &mut Round, label: &LoadedLabel, original: Target) {
    let id = label.draft();
    if original == Target::Draft(id) || round[id].original.replace(original) == Some(original) {
        return;
    }
    if let Target::Draft(original) = original {
        round[original].copies.push(id);
    }
    let mut known: Vec<_> = round.label(original).filter(|&concept| !label.contains(concept)).collect();
    known.extend(round.is_clashed(original).then_some(Concept::BOTTOM));
    round[id].inbox.extend(known);
}

/// Keeps the copies of an individual up to date.
pub(super) fn pass_to_copies(round: &mut Round, id: DraftId, since: Lengths) {
    if !round[id].copies.is_empty() {
        let known = round[id].layer.concepts[since.concepts..].to_vec();
        (0..round[id].copies.len()).for_each(|position| round.send(round[id].copies[position], &known));
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::*;

    #[test]
    fn universals_and_clashes_go_up_a_cycle() {
        let cycle = [sub(A, some(R, B)), sub(B, some(S, A)), sub(B, all(R.inverse(), C))];
        assert!(World::new(cycle.clone()).derives(A, C));
        assert!(World::new(cycle.into_iter().chain([sub(C, NOTHING)])).is_clashed(B));
    }

    #[test]
    fn a_nominal_brings_the_label_of_its_individual() {
        let world = World::new([sub(A, some(R, one(I))), member(I, all(R.inverse(), B))]);
        assert!(world.derives(A, B));
    }
}
