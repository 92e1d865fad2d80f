//! At-least restrictions: finding or building the neighbours that they ask for.

use absorb_kb::{Counter, Interrupt, Optimisation};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::arithmetic::Kinds;
use crate::graph::{CompletionGraph, Counting, FactId, Job, Mark, NodeId, Queue, Reason, Restriction};
use crate::reuse::{Blocking, StandIns};
use crate::stop::Applied;

/// The most nodes that are built one by one for a single restriction.
const MAX_SEPARATE_SUCCESSORS: u32 = 10_000;

/// The `≥` rule, with the buffers and tables that it keeps between applications.
#[derive(Default)]
pub(crate) struct Generator {
    pub kinds: Kinds,
    stale: Vec<Restriction>,
}

impl Generator {
    /// Lets the saturation meet the at-least restrictions of a node that are new or changed, and makes a job of
    /// each that it cannot.
    pub fn refresh(
        &mut self,
        graph: &mut CompletionGraph,
        stand_ins: &mut StandIns,
        node: NodeId,
    ) -> Applied {
        self.stale.clear();
        graph.take_stale_restrictions(node, &mut self.stale);
        // The jobs are a stack, so the oldest restriction goes on last.
        for &restriction in &self.stale {
            if !stand_ins.transfer_from_saturation(graph, node, restriction)? {
                graph.push_generation(restriction.fact);
            }
        }
        Ok(())
    }

    /// `≥n r.C` asks for `n` distinct `r`-neighbours with `C`.
    pub fn generate(
        &mut self,
        graph: &mut CompletionGraph,
        stand_ins: &mut StandIns,
        blocking: &mut Blocking,
        fact: FactId,
    ) -> Applied {
        let (node, restriction, job) = (graph.node_of(fact), graph.restriction(fact), Job::Generate(fact));
        if !graph[node].is_active() {
            graph.close_job(job);
            return Ok(());
        }
        graph.note_stand_in(fact, None);
        let is_counted = graph.counts_role(node, restriction.role);
        let witnesses = witnesses(graph, node, restriction);
        let is_arithmetic = is_counted && graph[node].state.counting == Counting::Arithmetic;
        let is_met = are_enough(graph, node, restriction, &witnesses);
        if is_met && !is_arithmetic {
            stand_ins.update_offers(graph, node, restriction, &witnesses);
            graph.close_job(job);
            return Ok(());
        }
        if !is_counted && stand_ins.find(graph, node, restriction)? {
            return Ok(());
        }
        if !graph.is_marked(fact, Mark::Forced) && !is_arithmetic && blocking.seems_blocked(graph, node) {
            graph.defer(fact);
            graph.close_job(job);
            return Ok(());
        }
        if is_counted && self.kinds.count(graph, node, restriction)? {
            return Ok(());
        }
        if is_met {
            graph.close_job(job);
            return Ok(());
        }
        let is_one_enough = !is_counted && witnesses.is_empty() && graph.uses(Optimisation::Arithmetic);
        let first = build(graph, node, restriction, if is_one_enough { 1 } else { restriction.count })?;
        if !is_counted {
            stand_ins.offer(graph, node, restriction, first);
        }
        Ok(())
    }
}

/// The neighbours that meet a restriction and are sure to be in the model.
fn witnesses(graph: &CompletionGraph, node: NodeId, restriction: Restriction) -> SmallVec<[NodeId; 4]> {
    let (program, this) = (graph.program(), &graph[node]);
    let may_look_up = !this.state.is_root && !program.traits.is_top_down;
    let mut found = SmallVec::new();
    for edge in this.edges.iter().filter(|edge| program.roles.is_sub_role(edge.role, restriction.role)) {
        let (id, other) = (edge.target(), &graph[edge.target()]);
        let is_safe = match other.is_child_of(node) {
            true => other.kind.is_none(),
            false => id == node || may_look_up || this.state.is_root && other.state.is_root,
        };
        if is_safe && other.is_alive() && other.label.contains(restriction.filler) {
            found.push(id);
            if restriction.count == 1 {
                break;
            }
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

/// A child that nothing counts can be copied, so it is as good as any number of neighbours.
fn are_enough(graph: &CompletionGraph, node: NodeId, restriction: Restriction, witnesses: &[NodeId]) -> bool {
    if restriction.count == 1 {
        return !witnesses.is_empty();
    }
    let mut sizes = FxHashMap::<u32, u32>::default();
    let mut groups = witnesses.iter().flat_map(|&witness| &graph[witness].groups);
    graph.uses(Optimisation::Arithmetic) && witnesses.iter().any(|&child| graph.can_be_copied(child, node))
        || groups.any(|group| {
            *sizes.entry(group.0).and_modify(|size| *size += 1).or_insert(1) >= restriction.count
        })
}

/// Builds `count` distinct successors, and returns the first.
fn build(graph: &mut CompletionGraph, node: NodeId, restriction: Restriction, count: u32) -> Applied<NodeId> {
    if count > MAX_SEPARATE_SUCCESSORS {
        return Err(Interrupt::Limit(format!(
            "a cardinality of {count} cannot be decided by arithmetic here, and at most \
             {MAX_SEPARATE_SUCCESSORS} successors are built one by one"
        ))
        .into());
    }
    graph.count(Counter::EarlySuccessors, usize::from(graph.front(Queue::Choice).is_some()));
    let is_own_problem =
        graph.program().traits.is_top_down && count == 1 && graph.uses(Optimisation::SatisfiabilityCaching);
    if is_own_problem {
        graph.open_level(None);
    }
    graph.close_job(Job::Generate(restriction.fact));
    if is_own_problem {
        graph.push_finish();
    }
    let (children, reason) =
        (graph.create_successors(node, restriction.fact, count), Reason::one(restriction.fact));
    for child in children.clone() {
        graph.push_edge(node, restriction.role, child, reason);
        graph.add(child, restriction.filler, reason)?;
    }
    if count > 1 {
        graph.add_group(children.clone(), reason);
    }
    Ok(children.start)
}
