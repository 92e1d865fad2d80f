//! Dropping the links whose restrictions another neighbour meets.
//!
//! What such a link sent up stays true. But a model without it has fewer neighbours to count, and does not rely
//! on its target.

use std::cmp::Reverse;

use absorb_kb::Optimisation;
use absorb_program::Op;

use super::{ClosedRound, Individuals};
use crate::graph::CountedLink;
use crate::round::{Demand, DraftId, Round, Target};

pub(super) fn drop_needless_links(round: &mut Round, individuals: Option<Individuals>, id: DraftId) {
    if !round.program.options.uses(Optimisation::SharedWitnesses) {
        return;
    }
    if let Some(mut links) = round[id].counted_links.take() {
        drop_covered_links(round, id, &mut links);
        round[id].counted_links = Some(links);
    }
    if round[id].individual.is_some() {
        drop_links_met_by_edges(round, individuals, id);
    }
}

/// `≥m r.C` needs only `m - n` successors of its own beside `n` other `r`-successors that have `C`.
fn drop_covered_links(round: &Round, id: DraftId, links: &mut Vec<CountedLink<Target>>) {
    let program = round.program;
    let has_limit =
        || round.restrictions(Target::Draft(id)).any(|it| matches!(program.op(it), Op::AtMost(..)));
    if links.len() < 2 || !has_limit() {
        return;
    }
    let single = links.iter().enumerate().filter(|(_, link)| !link.is_shared && link.roles.len() == 1);
    let mut by_filler: Vec<_> = single
        .filter_map(|(place, link)| Some((Demand::of(program, link.restriction)?.filler, place)))
        .collect();
    by_filler.sort_unstable();
    let functional = round.functional_roles(Target::Draft(id));
    let asks_for_one =
        |link: &CountedLink<_>| Demand::of(program, link.restriction).is_some_and(|it| it.count == 1);
    let mut strongest_first: Vec<_> = (0..links.len()).collect();
    strongest_first
        .sort_by_cached_key(|&it| Reverse((round.label(links[it].target).count(), links[it].count)));
    for strong in strongest_first {
        if links[strong].count == 0 {
            continue;
        }
        // An individual or the predecessor may take the place of several links, and makes its own guesses.
        let is_replaceable = round.is_nominal(links[strong].target)
            || (links[strong].roles.iter())
                .any(|&role| functional.iter().any(|&sup| program.roles.is_sub_role(role, sup)));
        if is_replaceable && round.is_guessing() {
            continue;
        }
        for concept in round.label(links[strong].target) {
            let with_filler = by_filler[by_filler.partition_point(|it| it.0 < concept)..].iter();
            for &(_, weak) in with_filler.take_while(|it| it.0 == concept) {
                let is_under = |&role: &_| program.roles.is_sub_role(role, links[weak].roles[0]);
                // A link that stands in for another is shared from then on, so it keeps its own count.
                if weak != strong
                    && !links[weak].is_shared
                    && links[weak].count > 0
                    && (!is_replaceable || asks_for_one(&links[weak]))
                    && links[strong].roles[..links[strong].demanded as usize].iter().any(is_under)
                {
                    links[weak].count = links[weak].count.saturating_sub(links[strong].count);
                    links[strong].is_shared = true;
                }
            }
        }
    }
    links.retain(|link| link.count > 0);
}

/// `∃r.C` at `a` needs no successor beside `r(a, b)` with `C` at `b`.
fn drop_links_met_by_edges(round: &mut Round, individuals: Option<Individuals>, id: DraftId) {
    let (program, closed) = (round.program, ClosedRound { round, individuals });
    let is_met = |demand: &Demand| {
        let mut edges = closed.edges(id, |role| program.roles.is_sub_role(role, demand.role));
        demand.count == 1 && edges.any(|(_, to)| round.has(Target::Draft(to), demand.filler))
    };
    let (met, mut unmet): (Vec<_>, Vec<_>) = round.demands(Target::Draft(id)).partition(is_met);
    if met.is_empty() {
        return;
    }
    unmet.sort_unstable_by_key(|demand| demand.restriction);
    let is_unmet = |restriction| unmet.binary_search_by_key(&restriction, |it| it.restriction).is_ok();
    let (mut plain, mut counted) =
        (round.plain_links(Target::Draft(id)), round.counted_links(Target::Draft(id)));
    plain.retain(|link| is_unmet(link.restriction));
    counted.retain(|link| {
        let may_meet = |it: &Demand| link.roles.iter().any(|&role| program.roles.is_sub_role(role, it.role));
        is_unmet(link.restriction) || link.is_shared && unmet.iter().any(may_meet)
    });
    let draft = &mut round[id];
    (draft.plain_links, draft.counted_links, draft.hides_base_links) = (plain, Some(counted), true);
}

#[cfg(test)]
mod tests {
    use crate::fixture::*;

    #[test]
    fn successors_with_a_subclass_meet_the_restriction_to_its_superclass() {
        let exactly_two = sub(A, and([at_least(2, R, B), at_most(2, R, C), some(R, C)]));
        let world = World::new([exactly_two, sub(B, C), sub(D, and([A, some(R, and([C, E]))]))]);
        assert!(world.is_finished(A));
        assert_eq!(world.graph.successors(&world.program, world.node(A), &[]).len(), 1);
        assert!(!world.is_finished(D));
    }

    #[test]
    fn one_special_successor_is_among_the_two_that_are_asked_for() {
        let world = World::new([sub(A, and([at_least(2, R, C), at_most(2, R, C), some(R, B)])), sub(B, C)]);
        let successors = world.graph.successors(&world.program, world.node(A), &[]);
        assert!(world.is_finished(A));
        assert_eq!(successors.iter().map(|it| it.count).collect::<Vec<_>>(), [1, 1]);
    }

    #[test]
    fn an_individual_does_not_rely_on_a_successor_that_an_edge_stands_in_for() {
        let axioms = [sub(A, some(R, B)), sub(B, or([C, D])), member(I, A), member(J, and([B, C]))];
        assert!(!World::new(axioms.clone()).has_finished_individuals());
        assert!(World::new(axioms.into_iter().chain([edge(I, R, J)])).has_finished_individuals());
    }
}
