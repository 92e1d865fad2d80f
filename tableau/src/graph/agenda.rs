//! The facts that wait for a rule. Going back to a checkpoint brings back what waited then.

use absorb_kb::Concept;

use super::fact::{FactId, Mark, NodeId};

/// A first-in, first-out list of waiting facts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Queue {
    /// At-most restrictions and data, where no choice is needed.
    Check,
    /// Disjunctions, and at-most restrictions that need a choice.
    Choice,
    /// Nodes, by their existence, whose successors may have to change.
    Refresh,
    /// In a batch, the individuals that have woken, by their existence, whose own work has not been taken up.
    Resume,
}

impl Queue {
    pub const ALL: [Self; 4] = [Self::Check, Self::Choice, Self::Refresh, Self::Resume];

    pub(super) fn mark(self) -> Mark {
        [Mark::Check, Mark::Choice, Mark::Refresh, Mark::Resume][self as usize]
    }
}

/// Work on successors, which goes depth first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Job {
    /// Find the neighbours for an at-least restriction.
    Generate(FactId),
    /// Everything below this node is done.
    Finish(NodeId),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Checkpoint {
    heads: [usize; 4],
    lengths: [usize; 4],
    top: Option<usize>,
    job_count: usize,
    next_goal: usize,
}

#[derive(Default)]
pub(super) struct Agenda {
    queues: [Vec<FactId>; 4],
    heads: [usize; 4],
    /// A persistent stack: each job with the one below it.
    jobs: Vec<(Job, Option<usize>)>,
    top: Option<usize>,
    /// Concepts to give to nodes before any other choice, where that is possible.
    goals: Vec<(NodeId, Concept)>,
    next_goal: usize,
}

impl Agenda {
    #[inline]
    pub fn push(&mut self, queue: Queue, fact: FactId) {
        self.queues[queue as usize].push(fact);
    }

    #[inline]
    pub fn front(&self, queue: Queue) -> Option<FactId> {
        self.queues[queue as usize].get(self.heads[queue as usize]).copied()
    }

    #[inline]
    pub fn pop(&mut self, queue: Queue) {
        self.heads[queue as usize] += 1;
    }

    pub fn push_job(&mut self, job: Job) {
        self.jobs.push((job, self.top));
        self.top = Some(self.jobs.len() - 1);
    }

    pub fn top_job(&self) -> Option<Job> {
        self.top.map(|top| self.jobs[top].0)
    }

    pub fn pop_job(&mut self) {
        self.top = self.top.and_then(|top| self.jobs[top].1);
    }

    pub fn set_goals(&mut self, goals: impl IntoIterator<Item = (NodeId, Concept)>) {
        self.goals.clear();
        self.goals.extend(goals);
        self.next_goal = 0;
    }

    #[inline]
    pub fn pop_goal(&mut self) {
        self.next_goal += 1;
    }

    #[inline]
    pub fn goal(&self) -> Option<(NodeId, Concept)> {
        self.goals.get(self.next_goal).copied()
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let Self { heads, top, next_goal, .. } = *self;
        let lengths = self.queues.each_ref().map(Vec::len);
        Checkpoint { heads, lengths, top, job_count: self.jobs.len(), next_goal }
    }

    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        self.queues.iter_mut().zip(checkpoint.lengths).for_each(|(queue, length)| queue.truncate(length));
        self.jobs.truncate(checkpoint.job_count);
        (self.heads, self.top, self.next_goal) = (checkpoint.heads, checkpoint.top, checkpoint.next_goal);
    }
}
