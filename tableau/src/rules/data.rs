//! Data restrictions, which the datatype solver decides together for each node.

use absorb_datatypes::Constraint;

use crate::graph::{CompletionGraph, NodeId, Truth};
use crate::stop::{Applied, Served};

/// A clash among more restrictions than this is reported whole.
const MAX_MINIMISED: usize = 40;

pub(super) fn constraints(graph: &CompletionGraph, node: NodeId) -> Vec<Constraint> {
    graph[node].data.iter().filter_map(|entry| graph.program().data_constraint(entry.0)).collect()
}

/// Data restrictions that no values meet clash. The clash names as few of them as will do.
pub(crate) fn check(graph: &mut CompletionGraph, node: NodeId) -> Applied {
    let (solver, mut constraints) = (&graph.program().data, constraints(graph, node));
    if constraints.is_empty() {
        return Ok(());
    }
    if solver.is_satisfiable(&constraints)? {
        if !graph.program().data_triggers.is_empty() {
            graph.await_choice(graph[node].existence());
        }
        return Ok(());
    }
    let mut facts: Vec<_> = graph[node].data.iter().map(|entry| entry.1).collect();
    for position in (0..constraints.len()).rev().filter(|_| graph[node].data.len() <= MAX_MINIMISED) {
        let constraint = constraints.remove(position);
        if solver.is_satisfiable(&constraints).unwrap_or(true) {
            constraints.insert(position, constraint);
        } else {
            facts.remove(position);
        }
    }
    graph.clash(facts)
}

/// Values that cannot avoid all the data triggers that a label lacks ask for one of those to be decided.
pub(crate) fn decide_trigger(graph: &mut CompletionGraph, node: NodeId) -> Applied<Served> {
    let (program, label) = (graph.program(), &graph[node].label);
    let is_decided = |trigger| label.truth(trigger) != Truth::Open;
    let undecided = program.data_triggers.undecided(&program.data, &constraints(graph, node), is_decided)?;
    let Some(trigger) = undecided else { return Ok(Served::Done) };
    graph.choose(node, trigger);
    Ok(Served::Again)
}
