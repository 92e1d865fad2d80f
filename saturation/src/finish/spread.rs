//! Passing the statuses up the links, and both ways along the edges among the individuals.

use absorb_kb::{MultiMap, Role};
use absorb_program::Program;

use super::ClosedRound;
use crate::graph::{FullRole, SaturatedNode, Status};
use crate::round::{Demand, DraftId, Target};

/// A draft that takes on the status of another.
#[derive(Clone, Copy)]
struct Dependent {
    id: DraftId,
    is_counted: bool,
}

impl Dependent {
    /// Says whether the status changed.
    fn inherit(self, nodes: &mut [SaturatedNode], status: Status) -> bool {
        let node = &mut nodes[self.id.index()];
        let inherited = if self.is_counted { &mut node.inherited.counted } else { &mut node.inherited.plain };
        *inherited = inherited.join(status);
        let joined = node.status.join(status);
        std::mem::replace(&mut node.status, joined) != joined
    }
}

/// Gives each node the statuses of all that it relies on.
pub(super) fn spread(closed: ClosedRound, nodes: &mut [SaturatedNode], relies_on_links: &[bool]) {
    let (round, program) = (closed.round, closed.round.program);
    let mut dependents = Vec::new();
    for id in round.ids().filter(|id| relies_on_links[id.index()]) {
        let node = &mut nodes[id.index()];
        node.status = node.status.join(node.inherited.plain).join(node.inherited.counted);
        let mut follow = |roles: &[Role], count, target, is_exact: bool, is_counted| {
            let (node, dependent) = (closed.node(target, nodes), Dependent { id, is_counted });
            let is_critical = !is_exact || is_critical_link(program, roles, count, node);
            let status = node.status.join(Status::critical_if(is_critical));
            dependent.inherit(nodes, status);
            if let Target::Draft(target) = target {
                dependents.push((target.0, dependent));
            }
        };
        for link in &round[id].plain_links {
            let demand =
                Demand::of(program, link.restriction).expect("links are made for at-least restrictions");
            follow(&[demand.role], demand.count, link.target, link.is_exact, false);
        }
        for link in round[id].counted_links.iter().flatten() {
            follow(&link.roles, link.count, link.target, link.is_exact, true);
        }
    }
    let changed: Vec<_> = round.ids().filter(|id| nodes[id.index()].status != Status::default()).collect();
    if closed.individuals.is_none() && (changed.is_empty() || dependents.is_empty()) {
        return;
    }
    let dependents = MultiMap::new(nodes.len(), &dependents);
    propagate(closed, &dependents, nodes, changed);
    let members = unsettled_key_members(closed, nodes);
    members.iter().for_each(|member| nodes[member.index()].status.is_critical = true);
    propagate(closed, &dependents, nodes, members);
}

fn propagate(
    closed: ClosedRound,
    dependents: &MultiMap<Dependent>,
    nodes: &mut [SaturatedNode],
    mut changed: Vec<DraftId>,
) {
    while let Some(id) = changed.pop() {
        let status = nodes[id.index()].status;
        let neighbours = closed.edges(id, |_| true).map(|(_, id)| Dependent { id, is_counted: false });
        for dependent in dependents.get(id.index()).iter().copied().chain(neighbours) {
            if dependent.inherit(nodes, status) {
                changed.push(dependent.id);
            }
        }
    }
}

/// The members of keyed classes, unless no model can make two of them agree. A choice at one critical
/// individual can give it the values of any member.
fn unsettled_key_members(closed: ClosedRound, nodes: &[SaturatedNode]) -> Vec<DraftId> {
    let (round, keys) = (closed.round, &closed.round.program.keys.keys);
    let Some(individuals) = closed.individuals.filter(|_| !keys.is_empty()) else { return Vec::new() };
    let live = || round.program.individuals.ids().map(DraftId::of).filter(|&id| round[id].is_live());
    if individuals.has_settled_keys && live().all(|id| !nodes[id.index()].status.is_critical) {
        return Vec::new();
    }
    live().filter(|&id| keys.iter().any(|key| round.has(Target::Draft(id), key.0))).collect()
}

/// Whether a link is a problem in itself, whatever the status of its target.
fn is_critical_link(program: &Program, roles: &[Role], count: u32, target: &SaturatedNode) -> bool {
    let overfills = |full: &FullRole| {
        !full.merges && roles.iter().any(|role| program.roles.is_sub_role(role.inverse(), full.role))
    };
    target.full_roles.iter().any(overfills)
        || roles.iter().any(|&a| roles.iter().any(|&b| program.are_disjoint(a, b)))
        || target.is_nominal && (count > 1 || roles.iter().any(|&role| program.is_shape_sensitive(role)))
}

#[cfg(test)]
mod tests {
    use absorb_kb::syntax::Axiom;

    use crate::fixture::*;

    #[test]
    fn a_choice_below_a_cycle_leaves_all_of_it_critical() {
        let world =
            World::new([sub(A, some(R, B)), sub(B, and([some(R, A), some(S, C)])), sub(C, or([D, E]))]);
        assert_eq!([A, B, D].map(|class| world.is_finished(class)), [false, false, true]);
    }

    #[test]
    fn a_choice_at_one_individual_reaches_its_neighbours_and_the_members_of_keys() {
        let key = Axiom::HasKey(Box::new(C), [].into(), [P].into());
        let world = World::new([member(I, or([A, B])), edge(J, R, I), key, member(K, C)]);
        let is_critical = |it| world.graph.node(world.graph.individual(it).unwrap()).status.is_critical;
        assert_eq!([I, J, K, L].map(is_critical), [true, true, true, false]);
    }
}
