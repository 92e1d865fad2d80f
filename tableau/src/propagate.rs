//! The immediate consequences of each new fact.

use absorb_kb::{Concept, Optimisation, Role};
use absorb_program::{Forall, Op, Program, Watch};

use crate::Tableau;
use crate::agenda::Queue;
use crate::fact::{Claim, Fact, FactId, NodeId, Reason};
use crate::node::{Counting, Restriction};
use crate::tableau::Step;

impl Tableau<'_> {
    pub(crate) fn propagate(&mut self) -> Step {
        while let Some(&Fact { node, claim, .. }) = self.facts.get(self.propagated) {
            let (fact, node) = (FactId(self.propagated as u32), node as NodeId);
            self.propagated += 1;
            if !self.nodes[node].is_alive() {
                continue;
            }
            match claim {
                Claim::Has(concept) => self.propagate_concept(node, concept, fact)?,
                Claim::Edge(role, to) if self.nodes[to as usize].is_alive() => {
                    self.propagate_edge_end(node, role, to as NodeId, fact)?;
                    self.propagate_edge_end(to as NodeId, role.inverse(), node, fact)?;
                }
                Claim::Member(_) => self.wake_if_merged(node),
                _ => {}
            }
        }
        Ok(())
    }

    fn propagate_concept(&mut self, node: NodeId, concept: Concept, fact: FactId) -> Step {
        let program = self.program;
        if self.nodes[node].state.is_dormant {
            self.wake_if_unexpected(node, concept);
        }
        for &implied in program.implied(concept) {
            self.add(node, implied, Reason::one(fact))?;
        }
        self.fire_conjunctive_rules(node, program.watches(concept), fact)?;
        if self.uses(Optimisation::UnitPropagation) {
            self.propagate_refuted_disjunct(node, !concept)?;
        }
        self.propagate_nogoods(node, concept)?;
        if program.is_qualifier(concept) {
            self.recount_around(node, concept);
        }
        match program.op(concept) {
            Op::Inert => {}
            Op::Or => self.meet_disjunction(node, concept, fact)?,
            Op::Forall(forall) => self.propagate_forall(node, forall, fact)?,
            Op::AtLeast(count, role, filler) => match program.op(filler) {
                Op::Nominal(individual) if count == 1 => {
                    let (target, identity) = self.representative(individual);
                    self.add_edge(node, role, target, Reason::two(fact, identity));
                }
                _ => self.enqueue(Queue::Refresh, self.nodes[node].existence()),
            },
            Op::AtMost(_, role, _) => {
                self.enqueue(Queue::Check, fact);
                self.reconsider_at_leasts(node, |restriction| {
                    restriction.count > 1 || program.roles.is_sub_role(restriction.role, role)
                });
                self.reconsider_borrowers(node);
            }
            // No rule asks for this nominal; it was learnt, and serves only to refute its complement.
            Op::Nominal(individual) if !self.is_loaded(individual) => {}
            Op::Nominal(individual) => {
                let (target, identity) = self.representative(individual);
                if target != node {
                    self.merge(node, target, Reason::two(fact, identity))?;
                }
            }
            Op::Loop(role) => self.add_edge(node, role, node, Reason::one(fact)),
            Op::Data => self.enqueue(Queue::Check, self.nodes[node].existence()),
        }
        Ok(())
    }

    /// `T1, …, Tn` and the rule `T1 ⊓ … ⊓ Tn ⊑ D` give `D`.
    #[inline]
    fn fire_conjunctive_rules(&mut self, node: NodeId, watches: &[Watch], fact: FactId) -> Step {
        let size = self.nodes[node].label.entries().len();
        if Program::is_popular(watches, size / 2) {
            for position in 0..size {
                let (partner, partner_fact) = self.nodes[node].label.entries()[position];
                for watch in Program::watches_with(watches, partner) {
                    self.fire(node, watch, Reason::two(fact, partner_fact))?;
                }
            }
            return Ok(());
        }
        for watch in watches {
            if let Some(partner_fact) = self.nodes[node].label.get(watch.partner) {
                self.fire(node, watch, Reason::two(fact, partner_fact))?;
            }
        }
        Ok(())
    }

    fn fire(&mut self, node: NodeId, watch: &Watch, pair: Reason) -> Step {
        let (label, triggers) = (&self.nodes[node].label, self.program.further_triggers(watch));
        if triggers.is_empty() {
            return self.add(node, watch.head, pair);
        }
        if label.contains(watch.head) || !triggers.iter().all(|&trigger| label.contains(trigger)) {
            return Ok(());
        }
        let reason = self.reasons.store(triggers.iter().filter_map(|&trigger| label.get(trigger)));
        self.add(node, watch.head, reason)
    }

    /// `∀r.C` gives `C` at every `r`-neighbour.
    fn propagate_forall(&mut self, node: NodeId, forall: Forall, fact: FactId) -> Step {
        for position in 0..self.nodes[node].edges.len() {
            let edge = self.nodes[node].edges[position];
            if self.program.crosses(forall, edge.role) && self.nodes[edge.to as usize].is_alive() {
                self.add(edge.to as NodeId, forall.filler, Reason::two(fact, edge.fact))?;
            }
        }
        if self.program.reaches_successors(forall) && !self.nodes[node].at_leasts.is_empty() {
            self.enqueue(Queue::Refresh, self.nodes[node].existence());
        }
        if self.program.reaches_predecessors(forall) {
            self.reconsider_borrowers(node);
        }
        Ok(())
    }

    /// A new edge meets the domains, universals, disjoint roles and cardinalities of one of its ends.
    fn propagate_edge_end(&mut self, from: NodeId, role: Role, to: NodeId, fact: FactId) -> Step {
        let program = self.program;
        if self.nodes[from].state.is_dormant {
            self.wake_if_edge_matters(from, role);
        }
        self.add(from, program.domain(role), Reason::one(fact))?;
        for position in 0..self.nodes[from].foralls.len() {
            let (forall, forall_fact) = self.nodes[from].foralls[position];
            if program.crosses(forall, role) {
                self.add(to, forall.filler, Reason::two(forall_fact, fact))?;
            }
        }
        if from == to {
            program
                .loop_concepts(role)
                .iter()
                .try_for_each(|&has_self| self.add(from, has_self, Reason::one(fact)))?;
        }
        if program.has_disjoint(role) {
            let mut parallel = self.nodes[from].edges.iter().filter(|edge| edge.to as NodeId == to);
            if let Some(other) = parallel.find(|edge| program.are_disjoint(role, edge.role)).copied() {
                return self.clash([fact, other.fact]);
            }
        }
        let is_counted = self.recount(from, role, None);
        let is_arithmetic = self.nodes[from].state.counting == Counting::Arithmetic;
        // A node that stood for many may no longer be free to be copied.
        if is_counted || is_arithmetic || self.nodes[to].state.is_root {
            self.reconsider_at_leasts(from, |restriction| restriction.count > 1);
        }
        Ok(())
    }

    /// Queues the at-most restrictions of a node that count `role`, and `qualifier` if one is given.
    fn recount(&mut self, node: NodeId, role: Role, qualifier: Option<Concept>) -> bool {
        let mut found = false;
        for position in 0..self.nodes[node].at_mosts.len() {
            let at_most = self.nodes[node].at_mosts[position];
            if self.program.roles.is_sub_role(role, at_most.role)
                && qualifier.is_none_or(|it| it == at_most.filler)
            {
                self.enqueue(Queue::Check, at_most.fact);
                found = true;
            }
        }
        found
    }

    fn recount_around(&mut self, node: NodeId, qualifier: Concept) {
        for position in 0..self.nodes[node].edges.len() {
            let edge = self.nodes[node].edges[position];
            self.recount(edge.to as NodeId, edge.role.inverse(), Some(qualifier));
        }
    }

    /// Has the chosen at-least restrictions of a node looked at again.
    pub(crate) fn reconsider_at_leasts(&mut self, node: NodeId, affected: impl Fn(&Restriction) -> bool) {
        for position in 0..self.nodes[node].state.seen_at_leasts as usize {
            let restriction = self.nodes[node].at_leasts[position];
            if affected(&restriction) {
                self.schedule_generation(restriction.fact);
            }
        }
    }

    #[inline]
    pub(crate) fn reconsider_borrowers(&mut self, node: NodeId) {
        for position in 0..self.nodes[node].borrowers.len() {
            self.schedule_generation(self.nodes[node].borrowers[position]);
        }
    }
}
