//! Holding the neighbours of a draft against its at-most restrictions.

use absorb_kb::{Concept, Role};
use absorb_program::Op;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ClosedRound;
use crate::graph::{FullRole, SaturatedNode};
use crate::round::{DraftId, Round, Target, gather};

/// Some neighbours, counted by the qualifiers and the complements of qualifiers in their labels.
#[derive(Default)]
struct Census {
    total: u64,
    having: FxHashMap<Concept, u64>,
}

impl Census {
    fn add(&mut self, round: &Round, target: Target, count: u32, is_qualified: bool) {
        self.total += u64::from(count);
        if is_qualified {
            let program = round.program;
            for concept in
                round.label(target).filter(|&it| program.is_qualifier(it) || program.is_qualifier(!it))
            {
                *self.having.entry(concept).or_default() += u64::from(count);
            }
        }
    }

    fn with(&self, concept: Concept) -> u64 {
        self.having.get(&concept).copied().unwrap_or(0)
    }

    fn without_complement_of(&self, concept: Concept) -> u64 {
        self.total - self.with(!concept)
    }
}

/// Whether an at-most restriction of a draft may be exceeded, and the roles of those that are full.
pub(super) fn count_neighbours(
    closed: ClosedRound,
    id: DraftId,
    nodes: &[SaturatedNode],
) -> (bool, Vec<FullRole>) {
    let (round, program, draft) = (closed.round, closed.round.program, &closed.round[id]);
    let limits = round.restrictions(Target::Draft(id)).filter_map(|concept| match program.op(concept) {
        Op::AtMost(limit, sup, qualifier) => Some((sup, qualifier, u64::from(limit))),
        _ => None,
    });
    let mut limits: SmallVec<[_; 8]> = gather(limits);
    limits.sort_unstable_by_key(|limit| limit.0);
    let links = if limits.is_empty() { Vec::new() } else { round.counted_links(Target::Draft(id)) };
    let is_nominal = !draft.layer.nominals.is_empty();
    let (mut is_exceeded, mut full_roles) = (false, Vec::new());
    for limits in limits.chunk_by(|a, b| a.0 == b.0) {
        let under = |role: Role| program.roles.is_sub_role(role, limits[0].0);
        let is_qualified = limits.iter().any(|limit| limit.1 != Concept::TOP);
        let has_loop = round.loops(Target::Draft(id)).any(under);
        // The label of an individual that a link leads to may still grow in the model of the assertions.
        let (mut settled, mut growing) = (Census::default(), Census::default());
        for link in links.iter().filter(|link| link.roles.iter().any(|&role| under(role))) {
            let census = if closed.node(link.target, nodes).is_nominal { &mut growing } else { &mut settled };
            census.add(round, link.target, link.count, is_qualified);
        }
        for neighbour in closed.neighbours(id, under).into_iter().filter(|&it| !(has_loop && it == id)) {
            settled.add(round, Target::Draft(neighbour), 1, is_qualified);
        }
        // A successor that came under the role only by a merge below it is not merged upwards.
        let is_demanded =
            links.iter().flat_map(|link| &link.roles[..link.demanded as usize]).any(|&it| under(it));
        for &(role, qualifier, limit) in limits {
            let certain = match program.is_false_unless_listed(qualifier) {
                true => settled.with(qualifier),
                false => settled.without_complement_of(qualifier),
            };
            let total = certain + growing.without_complement_of(qualifier) + u64::from(has_loop);
            is_exceeded |= total > limit;
            let merges = limit == 1 && qualifier == Concept::TOP && is_demanded && !has_loop && !is_nominal;
            let full = FullRole { role, merges };
            if (total >= limit || is_nominal) && !full_roles.contains(&full) {
                full_roles.push(full);
            }
        }
    }
    (is_exceeded, full_roles)
}

#[cfg(test)]
mod tests {
    use crate::fixture::*;

    #[test]
    fn only_neighbours_that_may_have_the_qualifier_count() {
        let successors = sub(A, and([at_least(2, R, B), at_least(2, R, and([C, D]))]));
        let limited = |class, qualifier| sub(class, and([A, at_most(2, R, qualifier)]));
        let world = World::new([successors, limited(E, B), limited(F, THING)]);
        assert!(world.is_finished(E));
        assert!(!world.is_finished(F));
    }

    #[test]
    fn a_full_node_cannot_take_a_predecessor() {
        let full = sub(B, and([at_least(2, R.inverse(), C), at_most(2, R.inverse(), THING)]));
        let world = World::new([sub(A, some(R, B)), full]);
        assert!(world.is_finished(B));
        assert!(!world.is_finished(A));
    }

    #[test]
    fn edges_count_beside_the_links_of_the_base() {
        let axioms = [sub(A, and([some(R, B), at_most(2, R, THING)])), member(I, A), edge(I, R, J)];
        assert!(World::new(axioms.clone()).has_finished_individuals());
        assert!(!World::new(axioms.into_iter().chain([edge(I, R, K)])).has_finished_individuals());
    }
}
