//! Enumerations as finite domains, which differences prune.
//!
//! `{a1} ⊔ … ⊔ {an}` at `x`, and `x ≠ y` where `y` has `{ai}`, give `¬{ai}` at `x`. Unit propagation does the rest.
//! Each group of distinct nodes lists its members with an open enumeration, so groups without any cost nothing.

use absorb_kb::{Concept, Counter, Optimisation};
use absorb_program::Op;

use super::disjunction::is_satisfied;
use crate::graph::{CompletionGraph, FactId, NodeId, Truth};
use crate::stop::Applied;

#[inline]
fn applies(graph: &CompletionGraph, node: NodeId) -> bool {
    !graph[node].groups.is_empty()
        && graph.program().traits.has_nominals
        && graph.uses(Optimisation::FiniteDomains)
}

fn is_open_enumeration(graph: &CompletionGraph, node: NodeId, disjunction: Concept) -> bool {
    let program = graph.program();
    !is_satisfied(graph, node, disjunction)
        && program.disjuncts(disjunction).iter().any(|&it| matches!(program.op(it), Op::Nominal(_)))
}

/// A new disjunction meets the groups of its node.
#[inline]
pub(super) fn meet_disjunction(graph: &mut CompletionGraph, node: NodeId, disjunction: Concept) -> Applied {
    if !applies(graph, node) || !is_open_enumeration(graph, node, disjunction) {
        return Ok(());
    }
    for position in 0..graph[node].groups.len() {
        let (group, membership) = graph[node].groups[position];
        graph.list_domain(group, membership, disjunction);
    }
    prune(graph, node, disjunction)
}

/// A new member of a group meets the enumerations of the others, and they meet its own.
pub(super) fn meet_member(
    graph: &mut CompletionGraph,
    node: NodeId,
    group: u32,
    membership: FactId,
) -> Applied {
    if !applies(graph, node) {
        return Ok(());
    }
    for position in 0..graph.domains(group).len() {
        let (other, disjunction) = graph.domains(group)[position];
        for &disjunct in graph.program().disjuncts(disjunction) {
            exclude(graph, disjunct, membership, other)?;
        }
    }
    for position in 0..graph[node].disjunctions.len() {
        let disjunction = graph[node].disjunctions[position].0;
        if is_open_enumeration(graph, node, disjunction) {
            graph.list_domain(group, membership, disjunction);
            prune(graph, node, disjunction)?;
        }
    }
    Ok(())
}

/// A new nominal meets the enumerations in the groups of its node.
pub(super) fn meet_nominal(graph: &mut CompletionGraph, node: NodeId, nominal: Concept) -> Applied {
    if !applies(graph, node) || graph.program().disjunctions_with(nominal).is_empty() {
        return Ok(());
    }
    for position in 0..graph[node].groups.len() {
        let (group, membership) = graph[node].groups[position];
        for position in 0..graph.domains(group).len() {
            let (other, disjunction) = graph.domains(group)[position];
            if graph.program().disjuncts(disjunction).binary_search(&nominal).is_ok() {
                exclude(graph, nominal, membership, other)?;
            }
        }
    }
    Ok(())
}

/// Refutes at a node each disjunct that is the nominal of a distinct one.
fn prune(graph: &mut CompletionGraph, node: NodeId, disjunction: Concept) -> Applied {
    let program = graph.program();
    for &disjunct in program.disjuncts(disjunction) {
        if let Op::Nominal(individual) = program.op(disjunct)
            && let Some((holder, _)) = graph.representative(individual).filter(|it| it.0 != node)
            && let Some([own, theirs]) = graph.distinctness(node, holder)
        {
            exclude(graph, disjunct, theirs, own)?;
        }
    }
    Ok(())
}

/// Given the facts that two nodes are in one group, keeps `disjunct` from the second if it is a nominal of the first.
fn exclude(graph: &mut CompletionGraph, disjunct: Concept, holder: FactId, other: FactId) -> Applied {
    let (first, second) = (graph.node_of(holder), graph.node_of(other));
    if first != second
        && matches!(graph.program().op(disjunct), Op::Nominal(_))
        && graph[second].is_alive()
        && graph[second].label.truth(disjunct) == Truth::Open
        && let Some(identity) = graph[first].label.get(disjunct)
    {
        graph.count(Counter::PrunedNominals, 1);
        let reason = graph.reason([holder, other, identity]);
        graph.add(second, !disjunct, reason)?;
    }
    Ok(())
}
