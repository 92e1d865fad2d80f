//! What each change to the graph makes due. No other file puts work on the agenda because of a change.
//!
//! A rule that has been applied stays satisfied only while what it read stays as it was:
//!
//! | rule | is due again when |
//! | --- | --- |
//! | `≥n` | a universal crosses its role; an at-most restriction may count it; its stand-in sends more back, is bounded, wakes or leaves; for `n > 1`, a neighbour comes, goes or can no longer be copied |
//! | `≤n` | a neighbour that may have its qualifier is added, or gains it; its node or a neighbour becomes a root |
//! | data | a data restriction is added |
//! | all at an individual | it wakes |

use absorb_kb::{Concept, Counter, Role};
use absorb_program::Op;

use super::CompletionGraph;
use super::agenda::{Job, Queue};
use super::fact::{Claim, Fact, FactId, Mark, NodeId};
use super::label::Truth;
use super::node::{Counting, Restriction};

/// A change that is not a new concept, edge or difference.
pub(super) enum Change {
    /// Two nodes are about to become one.
    Merging { kept: NodeId, gone: NodeId },
    /// A node was merged into another, or pruned.
    Removed(NodeId),
    /// A tree node became a root.
    Promoted(NodeId),
    /// A node changed how it meets its large at-least restrictions.
    Counting(NodeId),
    /// An at-least restriction may no longer wait or borrow.
    Forced(FactId),
    /// A test is about this individual.
    Examined(NodeId),
}

impl CompletionGraph<'_> {
    /// The oldest fact whose consequences have not been drawn. What it makes due is then on the agenda.
    #[inline]
    pub fn next_fact(&mut self) -> Option<(FactId, NodeId, Claim)> {
        loop {
            let &Fact { node, claim, .. } = self.trail.facts.get(self.trail.propagated)?;
            let (fact, node) = (FactId(self.trail.propagated as u32), node as NodeId);
            self.trail.propagated += 1;
            match claim {
                Claim::Same(_) => {}
                _ if !self.nodes[node].is_alive() => continue,
                Claim::Has(concept) => self.after_concept(node, concept, fact),
                Claim::Edge(_, to) if !self.nodes[to as usize].is_alive() => continue,
                Claim::Edge(role, to) => {
                    self.after_edge(node, role, to as NodeId);
                    self.after_edge(to as NodeId, role.inverse(), node);
                }
                Claim::Member(_) if self.is_upset_by_difference(node) => self.wake(node),
                _ => {}
            }
            return Some((fact, node, claim));
        }
    }

    #[inline]
    fn after_concept(&mut self, node: NodeId, concept: Concept, fact: FactId) {
        let program = self.program;
        if self.is_upset_by_concept(node, concept) {
            self.wake(node);
        }
        if program.is_qualifier(concept) {
            for position in 0..self[node].edges.len() {
                let edge = self[node].edges[position];
                self.recount(edge.target(), edge.role.inverse(), |_, qualifier| qualifier == concept);
            }
        }
        match program.op(concept) {
            Op::Forall(forall) => {
                if program.reaches_successors(forall) && !self[node].at_leasts.is_empty() {
                    self.enqueue(Queue::Refresh, self[node].existence());
                }
                if program.reaches_predecessors(forall) {
                    self.regenerate_borrowers(node);
                }
            }
            Op::AtLeast(1, _, filler) if matches!(program.op(filler), Op::Nominal(_)) => {}
            Op::AtLeast(..) => self.enqueue(Queue::Refresh, self[node].existence()),
            Op::AtMost(_, role, _) => {
                self.enqueue(Queue::Check, fact);
                // Only arithmetic asks more of the restrictions than whether a role is counted at all.
                let first = self[node].at_mosts.iter().find(|it| it.role == role).map(|it| it.fact);
                if first == Some(fact) || self[node].state.counting == Counting::Arithmetic {
                    self.regenerate(node, |_, it| it.count > 1 || program.roles.is_sub_role(it.role, role));
                }
                self.regenerate_borrowers(node);
            }
            Op::Data => self.enqueue(Queue::Check, self[node].existence()),
            Op::Inert | Op::Or | Op::Nominal(_) | Op::Loop(_) => {}
        }
    }

    fn after_edge(&mut self, from: NodeId, role: Role, to: NodeId) {
        if self.is_upset_by_edge(from, role) {
            self.wake(from);
        }
        let may_have = |graph: &Self, qualifier| match graph[to].label.truth(qualifier) {
            Truth::Open => !graph.program.is_false_unless_listed(qualifier) || to < graph.base_count,
            truth => matches!(truth, Truth::True(_)),
        };
        let is_counted = self.recount(from, role, may_have);
        // A node that stood for many may no longer be free to be copied.
        if is_counted || self[from].state.counting == Counting::Arithmetic || self[to].state.is_root {
            self.regenerate_around(from, to);
        }
    }

    /// Has the restrictions of `node` that ask for several neighbours met again, if `neighbour` can be among those.
    fn regenerate_around(&mut self, node: NodeId, neighbour: NodeId) {
        let affects_all = self[node].state.counting == Counting::Arithmetic || self[neighbour].state.is_root;
        self.regenerate(node, |graph, it| {
            it.count > 1 && (affects_all || graph[neighbour].label.contains(it.filler))
        });
    }

    pub(super) fn schedule(&mut self, change: Change) {
        match change {
            Change::Merging { kept, gone } => {
                if self[gone].state.is_root {
                    self.wake(gone);
                    self.wake(kept);
                }
                if let Some(parent) = self[gone].parent {
                    self.regenerate_around(parent, gone);
                }
            }
            Change::Removed(node) => self.regenerate_borrowers(node),
            Change::Promoted(node) => {
                for affected in [Some(node), self[node].parent].into_iter().flatten() {
                    self.regenerate(affected, |_, _| true);
                    self.recheck_at_mosts(affected);
                }
            }
            Change::Counting(node) => self.regenerate(node, |_, _| true),
            Change::Forced(restriction) => self.push_generation(restriction),
            Change::Examined(node) => self.wake(node),
        }
    }

    /// Ends the dormancy of an individual, and of those that relied on it.
    ///
    /// A batch wakes most individuals at once. It takes them up one after another, each when all else is done, so
    /// that a clash undoes the work of one and not that of thousands.
    fn wake(&mut self, first: NodeId) {
        for node in self.invalidate(first) {
            self.counts.add(Counter::WokenIndividuals, 1);
            self.state_mut(node).is_dormant = false;
            if self.batch.is_empty() {
                self.resume(node);
            } else {
                self.enqueue(Queue::Resume, self[node].existence());
            }
        }
    }

    /// Takes up all that was set aside at an individual.
    pub fn resume(&mut self, node: NodeId) {
        for position in 0..self[node].disjunctions.len() {
            self.enqueue(Queue::Choice, self[node].disjunctions[position].1);
        }
        self.recheck_at_mosts(node);
        self.regenerate_borrowers(node);
        self.enqueue(Queue::Check, self[node].existence());
        self.enqueue(Queue::Refresh, self[node].existence());
    }

    /// Sets the concepts to give to individuals as they are resumed, and wakes those. An empty list ends a batch.
    pub fn set_batch(&mut self, goals: &[(NodeId, Concept)]) {
        self.batch.clear();
        goals.iter().for_each(|&(node, concept)| self.batch.entry(node).or_default().push(concept));
        goals.iter().for_each(|goal| self.examine(goal.0));
    }

    /// The first concept that the batch wants for an individual, and that is still open there.
    pub fn open_batch_goal(&self, node: NodeId) -> Option<Concept> {
        self.batch.get(&node)?.iter().copied().find(|&goal| self[node].label.truth(goal) == Truth::Open)
    }

    /// Has an individual expanded by this test, even if the test gives it nothing new.
    pub fn examine(&mut self, individual: NodeId) {
        self.schedule(Change::Examined(individual));
    }

    /// The at-least restrictions of a node that are new, or that a new universal applies to, newest first.
    /// The caller meets each at once, or hands it to [`Self::push_generation`].
    pub fn take_stale_restrictions(&mut self, node: NodeId, stale: &mut Vec<Restriction>) {
        let (program, this) = (self.program, &self[node]);
        let (seen, steps) = (this.state.seen_at_leasts, &this.downward[this.state.seen_downward as usize..]);
        for (position, restriction) in this.at_leasts.iter().enumerate().rev() {
            if position >= seen as usize || steps.iter().any(|step| program.crosses(step.0, restriction.role))
            {
                stale.push(*restriction);
            }
        }
        let lengths = (this.downward.len() as u32, this.at_leasts.len() as u32);
        let state = self.state_mut(node);
        (state.seen_downward, state.seen_at_leasts) = lengths;
    }

    /// Queues the at-most restrictions of a node that count `role` and whose qualifier is `affected`. Says whether any
    /// counts the role.
    fn recount(&mut self, node: NodeId, role: Role, affected: impl Fn(&Self, Concept) -> bool) -> bool {
        let mut is_counted = false;
        for position in 0..self[node].at_mosts.len() {
            let at_most = self[node].at_mosts[position];
            if self.program.roles.is_sub_role(role, at_most.role) {
                is_counted = true;
                if affected(self, at_most.filler) {
                    self.enqueue(Queue::Check, at_most.fact);
                }
            }
        }
        is_counted
    }

    fn recheck_at_mosts(&mut self, node: NodeId) {
        for position in 0..self[node].at_mosts.len() {
            self.enqueue(Queue::Check, self[node].at_mosts[position].fact);
        }
    }

    /// Those that the node has not been refreshed for are due anyway.
    fn regenerate(&mut self, node: NodeId, affected: impl Fn(&Self, &Restriction) -> bool) {
        for position in 0..self[node].state.seen_at_leasts as usize {
            let restriction = self[node].at_leasts[position];
            if affected(self, &restriction) {
                self.push_generation(restriction.fact);
            }
        }
    }

    #[inline]
    fn regenerate_borrowers(&mut self, node: NodeId) {
        for position in 0..self[node].borrowers.len() {
            self.push_generation(self[node].borrowers[position]);
        }
    }

    /// Queues a fact unless it waits there already.
    #[inline]
    fn enqueue(&mut self, queue: Queue, fact: FactId) {
        if !self.is_marked(fact, queue.mark()) {
            self.set_mark(fact, queue.mark(), true);
            self.agenda.push(queue, fact);
        }
    }

    /// Leaves a disjunction, an at-most restriction or the data triggers of a node until choices are made.
    #[inline]
    pub fn await_choice(&mut self, fact: FactId) {
        self.enqueue(Queue::Choice, fact);
    }

    #[inline]
    pub fn front(&self, queue: Queue) -> Option<FactId> {
        self.agenda.front(queue)
    }

    #[inline]
    pub fn dequeue(&mut self, queue: Queue, fact: FactId) {
        debug_assert_eq!(self.front(queue), Some(fact));
        self.set_mark(fact, queue.mark(), false);
        self.agenda.pop(queue);
    }

    /// Has the neighbours for an at-least restriction found, or found again.
    pub fn push_generation(&mut self, restriction: FactId) {
        if !self.is_marked(restriction, Mark::Generate) {
            self.set_mark(restriction, Mark::Generate, true);
            self.agenda.push_job(Job::Generate(restriction));
        }
    }

    /// Has the next node that is made finished once all jobs below it are done.
    pub fn push_finish(&mut self) {
        self.agenda.push_job(Job::Finish(self.node_count));
    }

    #[inline]
    pub fn top_job(&self) -> Option<Job> {
        self.agenda.top_job()
    }

    /// Takes a job off the top. A choice made before this brings it back when it is revised.
    pub fn close_job(&mut self, job: Job) {
        debug_assert_eq!(self.top_job(), Some(job));
        if let Job::Generate(restriction) = job {
            self.set_mark(restriction, Mark::Generate, false);
        }
        self.agenda.pop_job();
    }

    /// Sets the concepts to give to nodes before any other choice, where that is possible.
    pub fn set_goals(&mut self, goals: impl IntoIterator<Item = (NodeId, Concept)>) {
        self.agenda.set_goals(goals);
    }

    /// The first goal that is neither reached nor out of reach.
    #[inline]
    pub fn open_goal(&mut self) -> Option<(NodeId, Concept)> {
        loop {
            let (node, concept) = self.agenda.goal()?;
            let node = self.survivor(node);
            if self[node].label.truth(concept) == Truth::Open {
                return Some((node, concept));
            }
            self.agenda.pop_goal();
        }
    }
}
