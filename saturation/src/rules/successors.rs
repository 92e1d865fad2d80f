//! The rules that give a draft its successors.

use absorb_kb::{Concept, Role};
use absorb_program::Op;
use smallvec::SmallVec;

use super::offers::{pass, rivals_across};
use crate::graph::{CountedLink, PlainLink, Roles, normalise_core};
use crate::round::{Arrival, Core, Demand, DraftId, LoadedLabel, Offerer, Round, Target, gather};

/// Brings the links of the loaded draft up to date with its universals and at-most restrictions.
pub(crate) fn relink(round: &mut Round, label: &LoadedLabel) {
    let (program, id) = (round.program, label.draft());
    let mut outdated = std::mem::take(&mut round[id].outdated);
    let new_steps = &round[id].layer.downward[round[id].linked_downward..];
    if !new_steps.is_empty() {
        let is_stale = |demand: &Demand| {
            !program.is_countable(demand.role)
                && program.fillers_across(new_steps, demand.role).next().is_some()
        };
        outdated.extend(round.demands(Target::Draft(id)).filter(is_stale).map(|demand| demand.restriction));
        round[id].linked_downward = round[id].layer.downward.len();
    }
    outdated.sort_unstable();
    outdated.dedup();
    for demand in outdated.into_iter().filter_map(|restriction| Demand::of(program, restriction)) {
        link_plain(round, label, demand);
    }
    if std::mem::take(&mut round[id].counted_links_are_stale) {
        link_counted(round, label);
    }
}

/// Successors: `∃r.C` and `∀r.D1, …, ∀r.Dn` link to the node of `{C, D1, …, Dn}`.
pub(super) fn link_plain(round: &mut Round, label: &LoadedLabel, demand: Demand) {
    let (id, restriction) = (label.draft(), demand.restriction);
    let place = round[id].plain_links.binary_search_by_key(&restriction, |link| link.restriction);
    let earlier = place.ok().map(|place| round[id].plain_links[place].target);
    let (target, is_exact) = successor(round, label, restriction, &[demand.role], &[demand.filler], earlier);
    if earlier != Some(target) || round.is_clashed(target) {
        connect(round, label, &[demand.role], target);
    }
    let link = PlainLink { restriction, target, is_exact };
    match place {
        Ok(place) => round[id].plain_links[place] = link,
        Err(place) => round[id].plain_links.insert(place, link),
    }
}

/// Merging successors: `≤1 s`, `∃r1.C1` and `∃r2.C2` with `r1, r2 ⊑ s` share one link.
fn link_counted(round: &mut Round, label: &LoadedLabel) {
    let (program, id) = (round.program, label.draft());
    let under = |role: Role, sup: Role| program.roles.is_sub_role(role, sup);
    let demands: SmallVec<[_; 16]> =
        gather(round.demands(Target::Draft(id)).filter(|it| program.is_countable(it.role)));
    let functional = round.functional_roles(Target::Draft(id));
    let mut links = Vec::<CountedLink<Target>>::new();
    let mut is_linked = SmallVec::<[_; 16]>::from_elem(false, demands.len());
    for (first, &Demand { restriction, count, role, filler }) in demands.iter().enumerate() {
        if is_linked[first] {
            continue;
        }
        let (mut roles, mut fillers) = (Roles::from_slice(&[role]), Core::from_slice(&[filler]));
        let mut members = SmallVec::<[usize; 4]>::from_slice(&[first]);
        let (mut settled, mut demanded) = (0, None);
        let (target, is_exact) = loop {
            while let Some(&merged) = roles.get(settled) {
                settled += 1;
                for &sup in functional.iter().filter(|&&sup| count == 1 && under(merged, sup)) {
                    for (other, demand) in demands.iter().enumerate() {
                        if demand.count == 1 && under(demand.role, sup) && !members.contains(&other) {
                            members.push(other);
                            is_linked[other] = true;
                            links.retain(|link| link.restriction != demand.restriction);
                            fillers.push(demand.filler);
                            roles.extend((!roles.contains(&demand.role)).then_some(demand.role));
                        }
                    }
                }
            }
            demanded.get_or_insert(roles.len() as u32);
            let (target, is_exact) = successor(round, label, restriction, &roles, &fillers, None);
            merge_into_predecessor(round, label, target, &mut roles);
            if settled == roles.len() {
                break (target, is_exact);
            }
        };
        let (is_shared, demanded) = (members.len() > 1, demanded.unwrap_or_default());
        links.push(CountedLink { restriction, is_shared, roles, demanded, count, target, is_exact });
    }
    let mut earlier = round[id].counted_links.take().unwrap_or_default();
    earlier.sort_unstable_by_key(|link| link.restriction);
    for link in &links {
        let place = earlier.binary_search_by_key(&link.restriction, |link| link.restriction);
        if !place.is_ok_and(|place| earlier[place] == *link) || round.is_clashed(link.target) {
            connect(round, label, &link.roles, link.target);
        }
    }
    round[id].counted_links = Some(links);
}

/// Merging into the predecessor: an `r`-successor with `≤1 s` and `∃t.D`, where `r⁻, t ⊑ s`, gives `D` at the
/// predecessor and `t⁻` on the link.
fn merge_into_predecessor(round: &mut Round, label: &LoadedLabel, successor: Target, roles: &mut Roles) {
    let program = round.program;
    let mut gained = Core::new();
    for sup in round.functional_roles(successor) {
        if roles.iter().any(|role| program.roles.is_sub_role(role.inverse(), sup)) {
            for Demand { role, filler, .. } in round.demands(successor) {
                if program.roles.is_sub_role(role, sup) {
                    gained.extend([filler, program.domain(role.inverse())]);
                    roles.extend((!roles.contains(&role.inverse())).then_some(role.inverse()));
                }
            }
        }
    }
    round[label.draft()].inbox.extend(gained.into_iter().filter(|&concept| !label.contains(concept)));
}

/// The node for a successor of the loaded draft, and whether its core has all that the successor needs.
///
/// The core starts without its passive concepts, and takes them in as its node turns out to want them. What the
/// others would send back goes to the draft.
fn successor(
    round: &mut Round,
    label: &LoadedLabel,
    restriction: Concept,
    roles: &[Role],
    fillers: &[Concept],
    earlier: Option<Target>,
) -> (Target, bool) {
    let (program, id) = (round.program, label.draft());
    let mut core = SmallVec::<[Concept; 32]>::from_slice(fillers);
    for &role in roles {
        core.push(program.domain(role.inverse()));
        for steps in [label.base_downward(), &round[id].layer.downward] {
            program.fillers_across(steps, role).for_each(|filler| core.push(filler));
        }
    }
    normalise_core(&mut core);
    let implied = round.graph.reduce_core(program, fillers[0], &mut core);
    let mut deferred = SmallVec::<[Concept; 32]>::new();
    if !program.passive.is_empty() {
        core.retain(|&mut concept| {
            let meets_rival =
                |&role: &Role| rivals_across(program, label, concept, role).any(|it| it > concept);
            // The test for rivals sees only what universals send, so a range stays like a filler.
            let is_deferred = program.passive.contains(concept)
                && !fillers.contains(&concept)
                && roles.iter().all(|role| program.domain(role.inverse()) != concept)
                && !roles.iter().any(meets_rival);
            if is_deferred {
                deferred.push(concept);
            }
            !is_deferred
        });
        if core.is_empty() {
            core.push(Concept::TOP);
        }
    }
    // The earlier target has no more than this core implies, unless it had concepts that are deferred now.
    let mut hint =
        earlier.filter(|&it| deferred.is_empty() && !round.is_guess(it)).and_then(Target::published);
    let bans = if round.is_guessing() { bans_across(round, id, roles) } else { Core::new() };
    // The sound nodes know much of what a guess would want, and need not be made.
    let mut asks_sound_nodes = round.is_guessing() && !deferred.is_empty();
    loop {
        let sound = asks_sound_nodes.then(|| round.graph.find(&core)).flatten();
        (asks_sound_nodes, hint) = (sound.is_some(), sound.or(hint));
        let Some(target) = sound.map(Target::Published).or_else(|| round.target(&core, &bans, &mut hint))
        else {
            return (round.fallback(fillers[0]), core[..] == fillers[..1] && deferred.is_empty());
        };
        // A draft on a cycle cannot derive these again if they follow only by way of its successors.
        if let Target::Draft(draft) = target
            && !implied.is_empty()
            && round[draft].base != round.graph.find(&fillers[..1])
        {
            round.send(draft, &implied);
        }
        if deferred.is_empty() && !asks_sound_nodes {
            return (target, true);
        }
        let (size, pile, mut returned) = (core.len(), round.relevance.pile(target), SmallVec::new());
        deferred.retain(|&mut concept| {
            let offerer = Offerer::Link(id, restriction);
            let is_wanted = roles
                .iter()
                .any(|&role| pass(round, pile, Arrival { concept, role }, offerer, &mut returned).is_none());
            if is_wanted {
                core.push(concept);
            }
            !is_wanted
        });
        round[id].inbox.extend(returned.into_iter().filter(|&concept| !label.contains(concept)));
        if core.len() == size && !std::mem::take(&mut asks_sound_nodes) {
            return (target, true);
        }
        normalise_core(&mut core);
    }
}

/// Bans go down: `¬C` in the core of a guess bans `∀r⁻.C` at its `r`-successors.
fn bans_across(round: &Round, id: DraftId, roles: &[Role]) -> Core {
    let program = round.program;
    let senders = round[id].core.iter().flat_map(|&member| program.upward_senders(!member));
    let returns = |sender: &&Concept| match program.op(**sender) {
        Op::Forall(step) => roles.iter().any(|role| program.crosses(step, role.inverse())),
        _ => false,
    };
    senders.filter(returns).map(|&sender| !sender).collect()
}

/// A link to a guess may still move to another, which chooses differently. So it is adopted only when all is quiet.
fn connect(round: &mut Round, label: &LoadedLabel, roles: &[Role], target: Target) {
    if !round.is_guess(target) || round.is_clashed(target) {
        return adopt(round, label, roles, target);
    }
    round[label.draft()].has_unadopted_links = true;
    if let Target::Draft(target) = target {
        round[target].linked_from.push(label.draft());
    }
}

/// Takes what the target of a link already sends up, and asks for the rest.
pub(super) fn adopt(round: &mut Round, label: &LoadedLabel, roles: &[Role], target: Target) {
    let id = label.draft();
    let mut inbox = std::mem::take(&mut round[id].inbox);
    inbox.extend(round.is_clashed(target).then_some(Concept::BOTTOM));
    for &role in roles {
        let sent = round.sent_across(target, role.inverse());
        sent.filter(|&filler| !label.contains(filler)).for_each(|filler| inbox.push(filler));
        if let Target::Draft(target) = target {
            round[target].predecessors.push((id, role));
        }
    }
    round[id].inbox = inbox;
}

#[cfg(test)]
mod tests {
    use crate::fixture::*;

    #[test]
    fn a_universal_that_comes_up_from_one_successor_goes_down_to_another() {
        let back = sub(B, all(R.inverse(), all(S, not(C))));
        let world = World::new([sub(A, and([some(R, B), some(S, C)])), back]);
        assert!(world.is_clashed(A));
    }

    #[test]
    fn successors_under_a_functional_role_are_one() {
        let both = sub(A, and([some(R, B), some(S, C), at_most(1, T, THING)]));
        let world = World::new([both, sub_role(R, T), sub_role(S, T)]);
        let [successor] = &world.graph.successors(&world.program, world.node(A), &[])[..] else { panic!() };
        assert!(world.has(successor.target, B) && world.has(successor.target, C));
        assert_eq!(successor.roles.len(), 2);
    }

    #[test]
    fn the_one_neighbour_of_a_successor_is_its_predecessor() {
        let back = sub(B, and([at_most(1, R.inverse(), THING), some(R.inverse(), C)]));
        let world = World::new([sub(A, some(R, B)), back]);
        assert!(world.derives(A, C) && world.is_finished(A));
    }
}
