//! At-least restrictions: finding or building the neighbours that they ask for.

use absorb_kb::{Counter, Interrupt, Optimisation, Role};
use absorb_program::Op;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Tableau;
use crate::agenda::{Job, Queue};
use crate::fact::{Claim, FactId, NodeId, Reason, mark};
use crate::node::{Counting, Restriction};
use crate::tableau::Step;

/// The most nodes that are built one by one for a single restriction.
const MAX_SEPARATE_SUCCESSORS: u32 = 10_000;

impl Tableau<'_> {
    /// The at-least or at-most restriction that a fact states.
    pub(crate) fn restriction(&self, fact: FactId) -> Restriction {
        match self.facts[fact.index()].claim {
            Claim::Has(concept) => match self.program.op(concept) {
                Op::AtLeast(count, role, filler) | Op::AtMost(count, role, filler) => {
                    Restriction { count, role, filler, fact }
                }
                _ => unreachable!("only restrictions are scheduled"),
            },
            _ => unreachable!("only concepts are scheduled"),
        }
    }

    /// Schedules the at-least restrictions of a node that are new, or that a new universal applies to.
    pub(crate) fn refresh_successors(&mut self, node: NodeId) -> Step {
        let (old, total) = (self.nodes[node].state, self.nodes[node].at_leasts.len());
        let steps = old.seen_downward as usize..self.nodes[node].downward.len();
        let state = self.state_mut(node);
        (state.seen_downward, state.seen_at_leasts) = (steps.end as u32, total as u32);
        // The jobs are a stack, so the oldest restriction goes on last.
        for position in (0..total).rev() {
            let restriction = self.nodes[node].at_leasts[position];
            let is_stale = position >= old.seen_at_leasts as usize
                || self.nodes[node].downward[steps.clone()]
                    .iter()
                    .any(|step| self.program.crosses(step.0, restriction.role));
            if is_stale && !self.transfer_from_saturation(node, restriction)? {
                self.schedule_generation(restriction.fact);
            }
        }
        Ok(())
    }

    /// Whether an at-most restriction of a node counts `role`.
    pub(crate) fn counts_role(&self, node: NodeId, role: Role) -> bool {
        self.nodes[node].at_mosts.iter().any(|at_most| self.program.roles.is_sub_role(role, at_most.role))
    }

    /// `≥n r.C` asks for `n` distinct `r`-neighbours with `C`.
    pub(crate) fn generate(&mut self, fact: FactId) -> Step {
        let (node, restriction) = (self.node_of(fact), self.restriction(fact));
        if !self.nodes[node].is_active() {
            self.close_job(fact);
            return Ok(());
        }
        let is_counted = self.counts_role(node, restriction.role);
        let witnesses = self.witnesses(node, restriction);
        let is_arithmetic = is_counted && self.nodes[node].state.counting == Counting::Arithmetic;
        let is_met = self.are_enough(node, restriction, &witnesses);
        if is_met && !is_arithmetic {
            self.update_offers(node, restriction, &witnesses);
            self.close_job(fact);
            return Ok(());
        }
        let is_forced = self.is_marked(fact, mark::FORCED);
        if !is_counted && self.find_stand_in(node, restriction)? {
            return Ok(());
        }
        if !is_forced && !is_arithmetic && self.defer_if_blocked(node, fact) {
            self.close_job(fact);
            return Ok(());
        }
        if is_counted && self.count_arithmetically(node, restriction)? {
            return Ok(());
        }
        if is_met {
            self.close_job(fact);
            return Ok(());
        }
        let is_one_enough = !is_counted && witnesses.is_empty() && self.uses(Optimisation::Arithmetic);
        self.build(node, restriction, if is_one_enough { 1 } else { restriction.count }, is_counted)
    }

    /// The neighbours that meet a restriction and are sure to be in the model.
    fn witnesses(&self, node: NodeId, restriction: Restriction) -> SmallVec<[NodeId; 4]> {
        let this = &self.nodes[node];
        let may_look_up = !this.state.is_root && !self.program.traits.is_top_down;
        let mut found = SmallVec::new();
        for edge in
            this.edges.iter().filter(|edge| self.program.roles.is_sub_role(edge.role, restriction.role))
        {
            let (id, other) = (edge.to as NodeId, &self.nodes[edge.to as usize]);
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
    fn are_enough(&self, node: NodeId, restriction: Restriction, witnesses: &[NodeId]) -> bool {
        if restriction.count == 1 {
            return !witnesses.is_empty();
        }
        let can_be_copied = |&child: &NodeId| {
            let mut from_parent = self.nodes[child].edges.iter().filter(|edge| edge.to as NodeId == node);
            self.nodes[child].is_child_of(node)
                && from_parent.all(|edge| !self.counts_role(node, edge.role.inverse()))
        };
        let mut sizes = FxHashMap::<u32, u32>::default();
        let mut groups = witnesses.iter().flat_map(|&witness| &self.nodes[witness].groups);
        self.uses(Optimisation::Arithmetic) && witnesses.iter().any(can_be_copied)
            || groups.any(|group| {
                *sizes.entry(group.0).and_modify(|size| *size += 1).or_insert(1) >= restriction.count
            })
    }

    fn build(&mut self, node: NodeId, restriction: Restriction, count: u32, is_counted: bool) -> Step {
        if count > MAX_SEPARATE_SUCCESSORS {
            return Err(Interrupt::Limit(format!(
                "a cardinality of {count} cannot be decided by arithmetic here, and at most \
                 {MAX_SEPARATE_SUCCESSORS} successors are built one by one"
            ))
            .into());
        }
        self.counts.add(Counter::EarlySuccessors, usize::from(self.agenda.front(Queue::Choice).is_some()));
        let is_own_problem =
            self.program.traits.is_top_down && count == 1 && self.uses(Optimisation::SatisfiabilityCaching);
        if is_own_problem {
            self.open_level(None);
        }
        self.close_job(restriction.fact);
        let (first, reason) = (self.node_count, Reason::one(restriction.fact));
        if is_own_problem {
            self.agenda.push_job(Job::Finish(first));
        }
        for _ in 0..count {
            let child = self.create_node(Some(node), Some(restriction.fact));
            self.push_edge(node, restriction.role, child, reason);
            self.add(child, restriction.filler, reason)?;
        }
        if count > 1 {
            self.add_group(first..self.node_count, reason);
        }
        if !is_counted {
            self.offer(node, restriction, first);
        }
        Ok(())
    }
}
