//! Keys, applied to a graph that is otherwise finished.

use std::collections::BTreeMap;

use absorb_kb::Concept;
use absorb_program::KeyValue;

use super::data;
use crate::graph::{CompletionGraph, FactId, NodeId, Truth};
use crate::stop::Applied;

/// A named member of a keyed class.
struct Member {
    node: NodeId,
    /// That it is named, and in the class.
    facts: [FactId; 2],
    values: BTreeMap<(usize, KeyValue), FactId>,
}

/// Named members of a class that share a value for each property of its key are equal. Says whether anything
/// changed.
pub(crate) fn apply(graph: &mut CompletionGraph) -> Applied<bool> {
    for (marker, slots) in &graph.program().keys.keys {
        let is_awake_member = |node: NodeId| graph[node].is_active() && graph[node].label.contains(*marker);
        if !(0..graph.base_count()).any(is_awake_member) {
            continue;
        }
        if wake_members(graph, *marker) {
            return Ok(true);
        }
        let members = members(graph, *marker);
        if decide_scarce_values(graph, &members, slots)? || merge_twins(graph, &members, slots)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Wakes the individuals that have `marker`, here or in the model; says whether there were any.
fn wake_members(graph: &mut CompletionGraph, marker: Concept) -> bool {
    let mut found = false;
    for node in 0..graph.base_count() {
        let is_member = graph[node].label.contains(marker) || graph.was_in_model(node, marker);
        if is_member && graph[node].is_alive() && graph[node].state.is_dormant {
            graph.examine(node);
            found = true;
        }
    }
    found
}

fn members(graph: &CompletionGraph, marker: Concept) -> Vec<Member> {
    let (keys, individuals) = (&graph.program().keys, &graph.program().individuals);
    let named = individuals.ids().filter(|&id| individuals.is_named(id));
    let by_node: BTreeMap<_, _> = named.filter_map(|individual| graph.representative(individual)).collect();
    let members = by_node.into_iter().filter_map(|(node, identity)| {
        let label = &graph[node].label;
        let facts = [identity, label.get(marker)?];
        let values = label.entries().iter().flat_map(|&(concept, fact)| {
            keys.values.get(&concept).into_iter().flatten().map(move |&value| (value, fact))
        });
        Some(Member { node, facts, values: values.collect() })
    });
    members.collect()
}

/// Unless a member can do with the scarce values that its label names, each of the others is decided.
fn decide_scarce_values(graph: &mut CompletionGraph, members: &[Member], slots: &[usize]) -> Applied<bool> {
    let program = graph.program();
    let open = &program.keys.open_properties;
    for member in members.iter().filter(|_| open.iter().any(|open| slots.contains(&open.slot))) {
        let mut constraints = data::constraints(graph, member.node);
        let concepts: Vec<_> = graph[member.node].label.entries().iter().map(|entry| entry.0).collect();
        constraints.extend(program.keys.scarce_bounds(&concepts));
        let label = &graph[member.node].label;
        constraints.extend(program.data_triggers.bans(|trigger| label.truth(trigger) != Truth::Open));
        if program.data.is_satisfiable(&constraints)? {
            continue;
        }
        if let Some(&choice) =
            open.iter().flat_map(|open| &open.choices).find(|&&it| label.truth(it) == Truth::Open)
        {
            graph.choose(member.node, !choice);
            return Ok(true);
        }
    }
    Ok(false)
}

/// Splits the members by their values, one slot after another. Those that stay together are equal.
fn merge_twins(graph: &mut CompletionGraph, members: &[Member], slots: &[usize]) -> Applied<bool> {
    let mut merged = false;
    let mut open = vec![(Vec::<(usize, KeyValue)>::new(), members.iter().collect::<Vec<_>>())];
    while let Some((shared, mut holders)) = open.pop() {
        holders.retain(|holder| graph[holder.node].is_alive());
        if holders.len() < 2 {
            continue;
        }
        let Some(&slot) = slots.get(shared.len()) else {
            let facts = |member: &Member| {
                shared.iter().map(|value| member.values[value]).chain(member.facts).collect::<Vec<_>>()
            };
            let mut kept = holders[0];
            for &other in &holders[1..] {
                let reason = graph.reason(facts(kept).into_iter().chain(facts(other)));
                graph.merge(kept.node, other.node, reason)?;
                kept = if graph[kept.node].is_alive() { kept } else { other };
            }
            merged = true;
            continue;
        };
        let mut by_value = BTreeMap::<_, Vec<_>>::new();
        for holder in holders {
            for &value in holder.values.keys().filter(|value| value.0 == slot) {
                by_value.entry(value).or_default().push(holder);
            }
        }
        let twins = by_value.into_iter().filter(|(_, holders)| holders.len() > 1);
        open.extend(twins.map(|(value, holders)| ([&shared[..], &[value]].concat(), holders)));
    }
    Ok(merged)
}
