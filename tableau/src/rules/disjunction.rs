//! Unit propagation. The search decides the disjunctions that this leaves open.

use absorb_kb::{Concept, Counter, Optimisation};

use crate::graph::{CompletionGraph, FactId, NodeId, Truth};
use crate::reuse::Nogoods;
use crate::stop::Applied;

/// Whether a node has one of the disjuncts. The shorter of the two lists is looked up in the other.
#[inline]
pub(crate) fn is_satisfied(graph: &CompletionGraph, node: NodeId, disjunction: Concept) -> bool {
    let (label, disjuncts) = (&graph[node].label, graph.program().disjuncts(disjunction));
    if disjuncts.len() <= 4 * label.entries().len() {
        disjuncts.iter().any(|&disjunct| label.contains(disjunct))
    } else {
        label.entries().iter().any(|entry| disjuncts.binary_search(&entry.0).is_ok())
    }
}

/// `C1 ⊔ … ⊔ Cn` and all but one `¬Ci` give the remaining `Ci`. Says whether the disjunction is settled.
#[inline]
pub(crate) fn propagate_unit(
    graph: &mut CompletionGraph,
    nogoods: &Nogoods,
    node: NodeId,
    disjunction: Concept,
    fact: FactId,
) -> Applied<bool> {
    let (label, disjuncts) = (&graph[node].label, graph.program().disjuncts(disjunction));
    let mut last = Concept::BOTTOM;
    for &disjunct in disjuncts {
        match label.truth(disjunct) {
            Truth::True(_) => return Ok(true),
            Truth::Open if nogoods.refutes(disjunct) => {}
            Truth::Open if last != Concept::BOTTOM => return Ok(false),
            Truth::Open => last = disjunct,
            Truth::False(_) => {}
        }
    }
    let reason = graph.reason_at(node, |node| {
        disjuncts.iter().filter_map(|&disjunct| node.label.get(!disjunct)).chain([fact])
    });
    graph.count(Counter::UnitPropagations, 1);
    graph.add(node, last, reason).map(|()| true)
}

/// Settles a new disjunction, or leaves it to the search.
#[inline]
pub(super) fn meet(
    graph: &mut CompletionGraph,
    nogoods: &Nogoods,
    node: NodeId,
    disjunction: Concept,
    fact: FactId,
) -> Applied {
    if !(graph.uses(Optimisation::UnitPropagation)
        && propagate_unit(graph, nogoods, node, disjunction, fact)?)
    {
        graph.await_choice(fact);
    }
    Ok(())
}

/// Looks at the disjunctions of a node that have just lost `refuted`.
#[inline]
pub(super) fn propagate_refuted(
    graph: &mut CompletionGraph,
    nogoods: &Nogoods,
    node: NodeId,
    refuted: Concept,
) -> Applied {
    let program = graph.program();
    let (anywhere, here) = (program.disjunctions_with(refuted), graph[node].disjunctions.len());
    if anywhere.len() <= 2 * here {
        for &disjunction in anywhere {
            if let Some(fact) = graph[node].label.get(disjunction) {
                propagate_unit(graph, nogoods, node, disjunction, fact)?;
            }
        }
        return Ok(());
    }
    for position in 0..here {
        let (disjunction, fact) = graph[node].disjunctions[position];
        if program.disjuncts(disjunction).binary_search(&refuted).is_ok() {
            propagate_unit(graph, nogoods, node, disjunction, fact)?;
        }
    }
    Ok(())
}
