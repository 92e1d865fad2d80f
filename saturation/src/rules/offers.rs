//! Deciding whether a node wants the passive concepts that it is offered.
//!
//! Relevance: a node wants a passive concept that would give it anything but passive concepts, complete the
//! triggers of a rule there, or send a successor something which that one wants. What an unwanted concept would
//! send back, the predecessor takes for itself.

use absorb_kb::{Concept, Role};
use absorb_program::{Forall, Op, Program, Watch};
use smallvec::SmallVec;

use crate::graph::Roles;
use crate::round::{Answer, Arrival, LoadedLabel, OfferId, Offerer, PileId, Round, Target};

type Concepts = SmallVec<[Concept; 8]>;

/// The neighbours that every element of the loaded node has.
struct Surroundings {
    target: Target,
    /// The roles and the target of each link; its pile is looked up when it is needed.
    links: Vec<(Roles, Target, Option<PileId>)>,
    loops: Roles,
}

/// Examines offers until none waits. The links whose offers are wanted become outdated.
pub(crate) fn examine_offers(round: &mut Round, label: &mut LoadedLabel) {
    let (program, mut offers) = (round.program, Vec::new());
    while let Some(target) = round.relevance.next_pile(&mut offers) {
        if round.is_clashed(target) {
            continue;
        }
        label.load_target(round, target);
        offers.retain(|(_, arrival)| !label.contains(arrival.concept));
        if offers.is_empty() {
            continue;
        }
        let links = round.links(target).into_iter().map(|(roles, below)| (roles, below, None)).collect();
        let mut around = Surroundings { target, links, loops: round.loops(target).collect() };
        for &(offer, arrival) in &offers {
            // What an individual receives goes to other places than its successors.
            let is_wanted =
                round.is_nominal(target) || acts_here(program, label, &around.loops, arrival.concept);
            match (!is_wanted).then(|| echoes(round, label, &mut around, offer, arrival)).flatten() {
                None => round.answer_offer(offer, Answer::Wanted),
                Some(echoes) if echoes.is_empty() => {}
                Some(echoes) => round.answer_offer(offer, Answer::Ignored(&echoes)),
            }
        }
    }
}

/// What a passive concept would add to the loaded label.
fn additions<'a>(
    program: &'a Program,
    label: &'a LoadedLabel,
    passive: Concept,
) -> impl Iterator<Item = Concept> {
    program.passive.closure(passive).iter().copied().filter(|&member| !label.contains(member))
}

fn acts_here(program: &Program, label: &LoadedLabel, loops: &[Role], passive: Concept) -> bool {
    additions(program, label, passive).any(|member| {
        let may_hold = |other: Concept| label.contains(other) || program.passive.are_kin(member, other);
        let fires = |watch: &Watch| {
            may_hold(watch.partner)
                && !label.contains(watch.head)
                && program.further_triggers(watch).iter().all(|&other| may_hold(other))
        };
        let comes_round = |step: Forall| {
            !label.contains(step.filler) && loops.iter().any(|&role| program.crosses(step, role))
        };
        !program.passive.may_be_left_out(member)
            || program.watches(member).iter().any(fires)
            || matches!(program.op(member), Op::Forall(step) if comes_round(step))
    })
}

/// The universal steps of the loaded label that cross `role` with a rival of `passive`.
///
/// Rivals: two concepts that are left out could fire a rule together further down. So they never cross one link
/// unless one of them is in the core.
pub(super) fn rivals_across(
    program: &Program,
    label: &LoadedLabel,
    passive: Concept,
    role: Role,
) -> impl Iterator<Item = Concept> {
    let present = program.passive.rival_steps(passive).filter(|&step| label.contains(step));
    present.filter_map(move |step| match program.op(step) {
        Op::Forall(step) if program.crosses(step, role) => Some(step.filler),
        _ => None,
    })
}

/// Offers what an arrival would send to the successors, and to this node what they would send back. Gives what
/// that would send to the predecessor in turn, or `None` if any of it is wanted.
fn echoes(
    round: &mut Round,
    label: &LoadedLabel,
    around: &mut Surroundings,
    offer: OfferId,
    arrival: Arrival,
) -> Option<Concepts> {
    let (program, mut returned) = (round.program, Concepts::new());
    for member in additions(program, label, arrival.concept) {
        let Op::Forall(step) = program.op(member) else { continue };
        for (roles, below, pile) in &mut around.links {
            if !roles.iter().any(|&role| program.crosses(step, role)) {
                continue;
            }
            if !program.passive.contains(step.filler) {
                round.has(*below, step.filler).then_some(())?;
                continue;
            }
            if program.passive.has_rivals(step.filler)
                && roles.iter().any(|&role| rivals_across(program, label, step.filler, role).next().is_some())
            {
                return None;
            }
            let pile = *pile.get_or_insert_with(|| round.relevance.pile(*below));
            // What crosses one role of a link can come back across any.
            for &role in roles.iter() {
                pass(
                    round,
                    pile,
                    Arrival { concept: step.filler, role },
                    Offerer::Offer(offer),
                    &mut returned,
                )?;
            }
        }
    }
    returned.sort_unstable();
    returned.dedup();
    let mut echoes = Concepts::new();
    for concept in returned.into_iter().filter(|&it| it != arrival.concept && !label.contains(it)) {
        program.passive.contains(concept).then_some(())?;
        let pile = round.relevance.pile(around.target);
        pass(round, pile, Arrival { concept, ..arrival }, Offerer::Offer(offer), &mut echoes)?;
    }
    // What the arrival itself sends back is known to every offerer.
    echoes.retain(|&mut echo| {
        program.passive_fillers_across(arrival.concept, arrival.role.inverse()).all(|it| it != echo)
    });
    Some(echoes)
}

/// Makes an offer, and adds all that it would send back to `returned`. Gives `None` if it is wanted.
pub(crate) fn pass(
    round: &mut Round,
    pile: PileId,
    arrival: Arrival,
    offerer: Offerer,
    returned: &mut Concepts,
) -> Option<()> {
    let Answer::Ignored(echoes) = round.relevance.offer(pile, arrival, offerer) else { return None };
    echoes.iter().for_each(|&echo| returned.push(echo));
    round
        .program
        .passive_fillers_across(arrival.concept, arrival.role.inverse())
        .for_each(|it| returned.push(it));
    Some(())
}

#[cfg(test)]
mod tests {
    use absorb_kb::syntax::{Axiom, ClassExpr};
    use absorb_kb::{Concept, Rule};

    use crate::fixture::*;

    fn rule<const N: usize>(triggers: [Concept; N], head: Concept) -> Rule {
        Rule { triggers: triggers[..].into(), head }
    }

    /// Adds what absorption makes of `∃r⁻.A ⊓ B ⊑ E`, for a transitive `r`.
    fn marked<const N: usize>(axioms: [Axiom; N]) -> World {
        World::of(compile_with(axioms.into_iter().chain([Axiom::TransitiveObjectProperty(R)]), |concepts| {
            let marker = concepts.fresh_name();
            vec![rule([name(A)], concepts.all(R, marker)), rule([marker, name(B)], name(E))]
        }))
    }

    fn successor_of(world: &World, class: ClassExpr) -> crate::SaturatedNodeId {
        world.graph.successors(&world.program, world.node(class), &[])[0].target
    }

    #[test]
    fn a_marker_that_meets_no_partner_stays_out_of_the_core() {
        let world = marked([sub(A, some(R, C)), sub(C, some(R, D))]);
        assert_eq!(successor_of(&world, A), world.node(C));
    }

    #[test]
    fn a_marker_enters_every_core_on_the_way_to_its_partner() {
        let cycle = sub(D, and([some(R, B), some(R, C)]));
        let world = marked([sub(A, some(R, C)), sub(C, some(R, D)), cycle, sub(E, all(R.inverse(), F))]);
        assert!(world.derives(A, F) && !world.derives(C, F));
    }

    #[test]
    fn what_an_unwanted_marker_sends_back_from_two_levels_down_arrives() {
        let there_and_back = all(R, all(S, all(S.inverse(), all(R.inverse(), F))));
        let world = World::new([sub(A, and([some(R, B), there_and_back])), sub(B, some(S, C))]);
        assert!(world.derives(A, F));
        assert_eq!(successor_of(&world, A), world.node(B));
    }

    #[test]
    fn two_markers_from_different_levels_meet_further_down() {
        let chain = [sub(A, some(R, B)), sub(B, some(R, C)), sub(C, some(R, D))];
        let world = World::of(compile_with(chain, |concepts| {
            let markers = [(); 2].map(|()| concepts.fresh_name());
            let mut send = |marker, levels| (0..levels).fold(marker, |filler, _| concepts.all(R, filler));
            let sent = [rule([name(A)], send(markers[0], 3)), rule([name(B)], send(markers[1], 2))];
            sent.into_iter().chain([rule(markers, Concept::BOTTOM)]).collect()
        }));
        assert!(world.is_clashed(A) && world.is_finished(B));
    }
}
