//! What keeps a draft from being a model, whatever the status of its successors.

use absorb_kb::{Concept, Interrupt};
use absorb_program::Op;

use super::{ClosedRound, counting};
use crate::graph::{SaturatedNode, Status};
use crate::round::{DraftId, LoadedLabel, Round, Target};

/// Sets the own status and the full roles of a draft's node. Says whether it relies on its links, which all
/// but the plain copies of an individual do.
pub(super) fn assess(
    closed: ClosedRound,
    label: &mut LoadedLabel,
    id: DraftId,
    nodes: &mut [SaturatedNode],
) -> Result<bool, Interrupt> {
    let (round, draft) = (closed.round, &closed.round[id]);
    let has_undecided_data = has_undecided_data(round, label, id)?;
    nodes[id.index()].has_undecided_data = has_undecided_data;
    let mut is_critical =
        has_undecided_data || has_open_disjunction(round, label, id) || has_disjoint_edges(closed, id);
    if draft.counted_links.is_some() || !draft.layer.nominals.is_empty() || round.program.traits.has_loops {
        let (is_exceeded, full_roles) = counting::count_neighbours(closed, id, nodes);
        let node = &mut nodes[id.index()];
        node.full_roles = full_roles.into();
        if draft.counted_links.is_some() {
            node.inherited.counted = Status::critical_if(is_exceeded);
        }
        is_critical |= is_exceeded;
    } else if let Some(base) = draft.base {
        nodes[id.index()].full_roles = round.graph.node(base).full_roles.clone();
    }
    let (status, is_copy) = match status_as_copy(closed, id, nodes) {
        Some(status) => (status, !status.is_critical),
        None => (Status::critical_if(is_critical), false),
    };
    nodes[id.index()].status = status;
    Ok(!is_copy)
}

fn has_open_disjunction(round: &Round, label: &mut LoadedLabel, id: DraftId) -> bool {
    if round[id].open.is_empty() {
        return false;
    }
    label.load(round, id);
    !round[id].open.iter().all(|&open| label.meets_by_default(round.program, open))
}

fn has_undecided_data(round: &Round, label: &mut LoadedLabel, id: DraftId) -> Result<bool, Interrupt> {
    let (program, draft) = (round.program, &round[id]);
    let has_own_data = || draft.layer.restrictions.iter().any(|&it| program.op(it) == Op::Data);
    if program.data_triggers.is_empty() || !has_own_data() {
        return Ok(draft.base.is_some_and(|base| round.graph.node(base).has_undecided_data));
    }
    label.load(round, id);
    let is_decided = |trigger: Concept| label.contains(trigger) || label.contains(!trigger);
    Ok(program.data_triggers.undecided(&program.data, &round.data_constraints(id), is_decided)?.is_some())
}

fn has_disjoint_edges(closed: ClosedRound, id: DraftId) -> bool {
    let program = closed.round.program;
    if program.roles.disjoint.is_empty() {
        return false;
    }
    let loops = closed
        .round
        .loops(Target::Draft(id))
        .filter(|&role| program.has_disjoint(role))
        .map(|role| (role, id));
    let mut suspects: Vec<_> = closed.edges(id, |role| program.has_disjoint(role)).chain(loops).collect();
    suspects.sort_unstable_by_key(|&(role, to)| (to, role));
    suspects.dedup();
    let mut parallel = suspects.chunk_by(|a, b| a.1 == b.1);
    parallel.any(|edges| edges.iter().any(|a| edges.iter().any(|b| program.are_disjoint(a.0, b.0))))
}

/// The status of a draft that has the nominal of an individual other than its own. It is finished only as a
/// plain copy of that individual.
fn status_as_copy(closed: ClosedRound, id: DraftId, nodes: &[SaturatedNode]) -> Option<Status> {
    let nominals = &closed.round[id].layer.nominals;
    let mut originals =
        nominals.iter().map(|&it| closed.individual(it)).filter(|&it| it != Target::Draft(id));
    let original = originals.next()?;
    let is_plain = closed.round[id].individual.is_none()
        && originals.all(|other| other == original)
        && nodes[id.index()].size == closed.node(original, nodes).size;
    let mut status = Status::critical_if(!is_plain);
    nominals.iter().for_each(|&individual| status.nominals.insert(individual));
    Some(status)
}

#[cfg(test)]
mod tests {
    use absorb_kb::syntax::Axiom;

    use crate::fixture::*;

    #[test]
    fn a_disjunction_is_met_by_the_complement_of_an_absent_name() {
        let world = World::new([sub(A, or([B, C])), sub(D, or([not(B), C, E]))]);
        assert!(!world.is_finished(A));
        assert!(world.is_finished(D));
    }

    #[test]
    fn open_values_avoid_the_data_triggers_if_they_can() {
        let triggers = [sub(between(P, 0, 4), C), sub(between(P, 5, 7), D), sub(between(P, 1, 9), E)];
        let demands = [sub(A, between(P, 6, 8)), sub(B, between(P, 3, 6)), sub(F, value(P, 4))];
        let world = World::new(triggers.into_iter().chain(demands));
        assert!(world.derives(A, E) && !world.derives(A, D) && world.is_finished(A));
        assert!(!world.is_finished(B));
        assert!(world.derives(F, C) && world.derives(F, E) && world.is_finished(F));
    }

    #[test]
    fn a_merge_can_put_disjoint_roles_side_by_side() {
        let apart = [Axiom::AsymmetricObjectProperty(R), edge(I, R, J), edge(K, R, I)];
        assert!(World::new(apart.clone()).has_finished_individuals());
        assert!(!World::new(apart.into_iter().chain([same(J, K)])).has_finished_individuals());
    }

    #[test]
    fn a_successor_may_be_an_individual_but_not_add_to_it() {
        let world = World::new([sub(A, some(R, one(I))), sub(B, and([A, all(R, C)]))]);
        assert!(world.is_finished(A));
        assert!(!world.is_finished(B));
    }
}
