//! The immediate consequences of each new fact.

use absorb_kb::{Concept, Optimisation, Role};
use absorb_program::{Forall, Op, Program, Watch};

use super::{disjunction, enumeration};
use crate::graph::{Claim, CompletionGraph, FactId, NodeId, Reason};
use crate::reuse::{Nogoods, Reuse};
use crate::stop::Applied;

/// Draws the consequences of all new facts.
pub(crate) fn propagate(graph: &mut CompletionGraph, reuse: &mut Reuse) -> Applied {
    while let Some((fact, node, claim)) = graph.next_fact() {
        reuse.ground_nogoods.propagate(graph, fact, claim)?;
        match claim {
            Claim::Has(concept) => propagate_concept(graph, &mut reuse.nogoods, node, concept, fact)?,
            Claim::Edge(role, to) => {
                propagate_edge_end(graph, node, role, to as NodeId, fact)?;
                propagate_edge_end(graph, to as NodeId, role.inverse(), node, fact)?;
            }
            Claim::Member(group) => enumeration::meet_member(graph, node, group, fact)?,
            _ => {}
        }
    }
    Ok(())
}

/// Unfolding: `C` and `C ⊑ D` give `D`. `{a}` merges the node with `a`, `∃r.{a}` gives an `r`-edge to `a`,
/// and `∃r.Self` gives an `r`-loop.
#[inline]
fn propagate_concept(
    graph: &mut CompletionGraph,
    nogoods: &mut Nogoods,
    node: NodeId,
    concept: Concept,
    fact: FactId,
) -> Applied {
    let program = graph.program();
    for &implied in program.implied(concept) {
        graph.add(node, implied, Reason::one(fact))?;
    }
    fire_conjunctive_rules(graph, node, program.watches(concept), fact)?;
    if graph.uses(Optimisation::UnitPropagation) {
        disjunction::propagate_refuted(graph, nogoods, node, !concept)?;
    }
    nogoods.propagate(graph, node, concept)?;
    match program.op(concept) {
        Op::Or => {
            disjunction::meet(graph, nogoods, node, concept, fact)?;
            enumeration::meet_disjunction(graph, node, concept)?;
        }
        Op::Forall(forall) => propagate_forall(graph, node, forall, fact)?,
        Op::AtLeast(1, role, filler) => {
            if let Op::Nominal(individual) = program.op(filler) {
                let (target, identity) = graph
                    .representative(individual)
                    .expect("where a nominal can be asked for, all are loaded");
                graph.add_edge(node, role, target, Reason::two(fact, identity));
            }
        }
        // A nominal that nothing here asks for was learnt, and serves only to refute its complement.
        Op::Nominal(individual) if program.traits.has_nominals => {
            enumeration::meet_nominal(graph, node, concept)?;
            if let Some((target, identity)) = graph.representative(individual).filter(|it| it.0 != node) {
                graph.merge(node, target, Reason::two(fact, identity))?;
            }
        }
        Op::Loop(role) => graph.add_edge(node, role, node, Reason::one(fact)),
        _ => {}
    }
    Ok(())
}

/// `T1, …, Tn` and the rule `T1 ⊓ … ⊓ Tn ⊑ D` give `D`.
#[inline]
fn fire_conjunctive_rules(
    graph: &mut CompletionGraph,
    node: NodeId,
    watches: &[Watch],
    fact: FactId,
) -> Applied {
    let size = graph[node].label.entries().len();
    if Program::is_popular(watches, size / 2) {
        for position in 0..size {
            let (partner, partner_fact) = graph[node].label.entries()[position];
            for watch in Program::watches_with(watches, partner) {
                fire(graph, node, watch, Reason::two(fact, partner_fact))?;
            }
        }
        return Ok(());
    }
    for watch in watches {
        if let Some(partner_fact) = graph[node].label.get(watch.partner) {
            fire(graph, node, watch, Reason::two(fact, partner_fact))?;
        }
    }
    Ok(())
}

fn fire(graph: &mut CompletionGraph, node: NodeId, watch: &Watch, pair: Reason) -> Applied {
    let (label, triggers) = (&graph[node].label, graph.program().further_triggers(watch));
    if triggers.is_empty() {
        return graph.add(node, watch.head, pair);
    }
    if label.contains(watch.head) || !triggers.iter().all(|&trigger| label.contains(trigger)) {
        return Ok(());
    }
    let reason = graph.reason_at(node, |node| triggers.iter().filter_map(|&trigger| node.label.get(trigger)));
    graph.add(node, watch.head, reason)
}

/// `∀r.C` gives `C` at every `r`-neighbour.
fn propagate_forall(graph: &mut CompletionGraph, node: NodeId, forall: Forall, fact: FactId) -> Applied {
    for position in 0..graph[node].edges.len() {
        let edge = graph[node].edges[position];
        if graph.program().crosses(forall, edge.role) && graph[edge.target()].is_alive() {
            graph.add(edge.target(), forall.filler, Reason::two(fact, edge.fact))?;
        }
    }
    Ok(())
}

/// An `r`-edge gives its start the domain of `r`, and its end `C` for each `∀r.C` at its start. A loop gives
/// `∃r.Self`. Two edges between the same nodes clash if their roles are disjoint.
fn propagate_edge_end(
    graph: &mut CompletionGraph,
    from: NodeId,
    role: Role,
    to: NodeId,
    fact: FactId,
) -> Applied {
    let program = graph.program();
    graph.add(from, program.domain(role), Reason::one(fact))?;
    for position in 0..graph[from].foralls.len() {
        let (forall, forall_fact) = graph[from].foralls[position];
        if program.crosses(forall, role) {
            graph.add(to, forall.filler, Reason::two(forall_fact, fact))?;
        }
    }
    if from == to {
        for &has_self in program.loop_concepts(role) {
            graph.add(from, has_self, Reason::one(fact))?;
        }
    }
    if program.has_disjoint(role) {
        let mut parallel = graph[from].edges.iter().filter(|edge| edge.target() == to);
        if let Some(other) = parallel.find(|edge| program.are_disjoint(role, edge.role)).copied() {
            return graph.clash([fact, other.fact]);
        }
    }
    Ok(())
}
