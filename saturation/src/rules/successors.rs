//! The rules that give a draft its successors.

use absorb_kb::{Concept, Role};
use absorb_program::Op;

use crate::graph::{CountedLink, PlainLink, Roles, SaturatedNodeId, normalise_core};
use crate::round::{Core, Demand, LoadedLabel, Round, Target};

/// Brings the links of the loaded draft up to date with its universals and at-most restrictions.
pub(crate) fn relink(round: &mut Round, label: &LoadedLabel) {
    let (program, id) = (round.program, label.draft());
    let new_steps = &round[id].layer.downward[round[id].linked_downward..];
    if !new_steps.is_empty() {
        let is_stale = |demand: &Demand| {
            !program.is_countable(demand.role)
                && program.fillers_across(new_steps, demand.role).next().is_some()
        };
        let stale: Vec<_> = round.demands(Target::Draft(id)).filter(is_stale).collect();
        round[id].linked_downward = round[id].layer.downward.len();
        stale.into_iter().for_each(|demand| link_plain(round, label, demand));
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
    let hint = if let Some(Target::Published(node)) = earlier { Some(node) } else { None };
    let (target, is_exact) = successor(round, label, &[demand.role], &[demand.filler], hint);
    if earlier != Some(target) {
        connect(round, label, &[demand.role], target);
    }
    let link = PlainLink { restriction, target, is_exact };
    match place {
        Ok(place) => round[id].plain_links[place] = link,
        Err(place) => round[id].plain_links.insert(place, link),
    }
}

/// The roles `s` with `≤1 s.⊤` in a label.
fn functional_roles(round: &Round, target: Target) -> Roles {
    let functional = |concept| match round.program.op(concept) {
        Op::AtMost(1, role, Concept::TOP) => Some(role),
        _ => None,
    };
    round.restrictions(target).filter_map(functional).collect()
}

/// Merging successors: `≤1 s`, `∃r1.C1` and `∃r2.C2` with `r1, r2 ⊑ s` share one link.
fn link_counted(round: &mut Round, label: &LoadedLabel) {
    let (program, id) = (round.program, label.draft());
    let under = |role: Role, sup: Role| program.roles.is_sub_role(role, sup);
    let demands: Vec<_> =
        round.demands(Target::Draft(id)).filter(|it| program.is_countable(it.role)).collect();
    let functional = functional_roles(round, Target::Draft(id));
    let mut links = Vec::<CountedLink<Target>>::new();
    let mut is_linked = vec![false; demands.len()];
    for (first, &Demand { restriction, count, role, filler }) in demands.iter().enumerate() {
        if is_linked[first] {
            continue;
        }
        let (mut roles, mut fillers) = (Roles::from_slice(&[role]), Core::from_slice(&[filler]));
        let mut members = smallvec::SmallVec::<[usize; 4]>::from_slice(&[first]);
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
            let (target, is_exact) = successor(round, label, &roles, &fillers, None);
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
        if !place.is_ok_and(|place| earlier[place] == *link) {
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
    for sup in functional_roles(round, successor) {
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

/// The node for a successor of the loaded draft, and whether its core is exact.
fn successor(
    round: &mut Round,
    label: &LoadedLabel,
    roles: &[Role],
    fillers: &[Concept],
    hint: Option<SaturatedNodeId>,
) -> (Target, bool) {
    let program = round.program;
    let mut core = smallvec::SmallVec::<[Concept; 32]>::from_slice(fillers);
    for &role in roles {
        core.push(program.domain(role.inverse()));
        core.extend(program.fillers_across(label.base_downward(), role));
        core.extend(program.fillers_across(&round[label.draft()].layer.downward, role));
    }
    normalise_core(&mut core);
    round.graph.reduce_core(program, fillers[0], &mut core);
    if !round.is_over_budget() || core[..] == fillers[..1] {
        return (round.target(&core, hint), true);
    }
    match round.graph.find(&core) {
        Some(node) => (Target::Published(node), true),
        None => (round.target(&fillers[..1], None), false),
    }
}

/// Takes what the target of a new link already sends up, and asks for the rest.
fn connect(round: &mut Round, label: &LoadedLabel, roles: &[Role], target: Target) {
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
