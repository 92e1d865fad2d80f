//! The rules that work inside one label.

use absorb_kb::{Concept, Interrupt};
use absorb_program::{Forall, Op, Program, Watch};

use crate::round::{Draft, DraftId, Lengths, LoadedLabel, Round, Target};

/// A binary search costs about as much as so many looks into a label.
const LOOKUPS_PER_SEARCH: usize = 16;

/// Empties the inbox into the label.
///
/// Unfolding: `T1, …, Tn` and the rule `T1 ⊓ … ⊓ Tn ⊑ D` give `D`.
///
/// Clash: `C` and `¬C` give `⊥`.
pub(super) fn unfold(round: &mut Round, label: &mut LoadedLabel) {
    let (program, graph) = (round.program, round.graph);
    let draft = &mut round[label.draft()];
    let base_size = draft.base.map_or(0, |base| graph.node(base).size as usize);
    while let Some(concept) = draft.inbox.pop() {
        if !label.insert(concept) {
            continue;
        }
        draft.layer.concepts.push(concept);
        if concept == Concept::BOTTOM || label.contains(!concept) {
            draft.is_clashed = true;
            return;
        }
        draft.inbox.extend(program.implied(concept).iter().filter(|&&implied| !label.contains(implied)));
        let watches = program.watches(concept);
        let fires =
            |watch: &&Watch| program.further_triggers(watch).iter().all(|&other| label.contains(other));
        if Program::is_popular(watches, base_size + draft.layer.concepts.len()) {
            let shared = graph.layers(draft.base).flat_map(|layer| &layer.concepts);
            for &partner in shared.chain(&draft.layer.concepts) {
                let matched = Program::watches_with(watches, partner).iter().filter(fires);
                draft.inbox.extend(matched.map(|watch| watch.head));
            }
        } else {
            let matched = watches.iter().filter(|watch| label.contains(watch.partner)).filter(fires);
            draft.inbox.extend(matched.map(|watch| watch.head));
        }
        file(program, draft, concept);
    }
}

/// Puts a new concept on the list of its kind.
#[inline]
fn file(program: &Program, draft: &mut Draft, concept: Concept) {
    match program.op(concept) {
        Op::Inert => {}
        Op::Or => draft.open.push(concept),
        Op::Forall(forall) => {
            draft.layer.foralls.push(forall);
            if program.reaches_successors(forall) {
                draft.layer.downward.push(forall);
                draft.counted_links_are_stale |= program.crosses_countable(forall);
            }
        }
        Op::Nominal(individual) => draft.layer.nominals.push(individual),
        Op::AtLeast(..) | Op::AtMost(..) | Op::Loop(_) | Op::Data => draft.layer.restrictions.push(concept),
    }
}

/// Unit propagation: `C1 ⊔ … ⊔ Cn` and all but one `¬Ci` give the remaining `Ci`.
pub(super) fn propagate_units(round: &mut Round, label: &LoadedLabel) {
    let (program, graph) = (round.program, round.graph);
    let Draft { open, inbox, layer, base, .. } = &mut round[label.draft()];
    let size = layer.concepts.len() + base.map_or(0, |base| graph.node(base).size as usize);
    open.retain(|&disjunction| {
        let disjuncts = program.disjuncts(disjunction);
        debug_assert!(disjuncts.is_sorted());
        // Each member of a wide union has the union in its label, so going through the union would be quadratic.
        let is_met = if disjuncts.len() > LOOKUPS_PER_SEARCH * size {
            let mut members = layer.concepts.iter().chain(graph.layers(*base).flat_map(|it| &it.concepts));
            members.any(|member| disjuncts.binary_search(member).is_ok())
        } else {
            disjuncts.iter().any(|&disjunct| label.contains(disjunct))
        };
        if is_met {
            return false;
        }
        let mut possible = disjuncts.iter().filter(|&&disjunct| !label.contains(!disjunct));
        let (first, second) = (possible.next(), possible.next());
        if second.is_none() {
            inbox.push(first.copied().unwrap_or(Concept::BOTTOM));
        }
        second.is_some()
    });
}

/// Loops: `∃r.Self` and `∀r.C` or `∀r⁻.C` give `C`.
pub(super) fn reflect(round: &mut Round, label: &LoadedLabel, since: Lengths) {
    let (program, id) = (round.program, label.draft());
    if !program.traits.has_loops {
        return;
    }
    let (this, layer) = (Target::Draft(id), &round[id].layer);
    let mut fillers = Vec::new();
    for concept in round.restrictions(this) {
        let Op::Loop(role) = program.op(concept) else { continue };
        let crosses =
            |step: &&Forall| program.crosses(**step, role) || program.crosses(**step, role.inverse());
        if layer.restrictions[since.restrictions..].contains(&concept) {
            fillers.extend(round.foralls(this).flatten().filter(crosses).map(|step| step.filler));
        } else {
            fillers.extend(layer.foralls[since.foralls..].iter().filter(crosses).map(|step| step.filler));
        }
    }
    round[id].inbox.extend(fillers.into_iter().filter(|&filler| !label.contains(filler)));
}

/// Data: restrictions that no data values meet give `⊥`.
pub(super) fn has_data_values(round: &Round, id: DraftId) -> Result<bool, Interrupt> {
    round.program.data.is_satisfiable(&round.data_constraints(id))
}

#[cfg(test)]
mod tests {
    use absorb_kb::syntax::ClassExpr;

    use crate::fixture::*;

    #[test]
    fn a_rule_fires_only_with_all_its_triggers() {
        let world = World::new([sub(and([B, C, D]), E), sub(A, and([B, C])), sub(F, and([A, D]))]);
        assert!(!world.derives(A, E));
        assert!(world.derives(F, E));
    }

    #[test]
    fn the_last_disjunct_is_derived_and_none_is_a_clash() {
        let world = World::new([sub(A, or([B, C])), sub(D, and([A, not(B)])), sub(E, and([D, not(C)]))]);
        assert!(!world.derives(A, C));
        assert!(world.derives(D, C));
        assert!(world.is_clashed(E));
    }

    #[test]
    fn a_loop_meets_universals_in_both_directions() {
        let world = World::new([sub(A, ClassExpr::HasSelf(R)), sub(B, and([A, all(R.inverse(), C)]))]);
        assert!(world.derives(B, C));
    }

    #[test]
    fn two_values_for_a_functional_data_property_clash() {
        let world = World::new([functional_data(P), sub(A, value(P, 1)), sub(B, and([A, value(P, 2)]))]);
        assert!(!world.is_clashed(A));
        assert!(world.is_clashed(B));
    }
}
