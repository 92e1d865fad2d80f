//! The facts that wait for a rule. Going back to a checkpoint brings back what waited then.

use crate::fact::{FactId, NodeId, mark};

/// A first-in, first-out list of waiting facts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Queue {
    /// At-most restrictions and data, where no choice is needed.
    Check,
    /// Disjunctions, and at-most restrictions that need a choice.
    Choice,
    /// Nodes, by their existence, whose successors may have to change.
    Refresh,
}

impl Queue {
    pub const ALL: [Self; 3] = [Self::Check, Self::Choice, Self::Refresh];

    pub fn mark(self) -> u8 {
        [mark::CHECK, mark::CHOICE, mark::REFRESH][self as usize]
    }
}

/// Work on successors, which goes depth first.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Job {
    /// Find the neighbours for an at-least restriction.
    Generate(FactId),
    /// Everything below this node is done.
    Finish(NodeId),
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Checkpoint {
    heads: [usize; 3],
    lengths: [usize; 3],
    top: Option<usize>,
    job_count: usize,
}

#[derive(Default)]
pub(crate) struct Agenda {
    queues: [Vec<FactId>; 3],
    heads: [usize; 3],
    /// A persistent stack: each job with the one below it.
    jobs: Vec<(Job, Option<usize>)>,
    top: Option<usize>,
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

    pub fn checkpoint(&self) -> Checkpoint {
        let lengths = self.queues.each_ref().map(Vec::len);
        Checkpoint { heads: self.heads, lengths, top: self.top, job_count: self.jobs.len() }
    }

    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        self.queues.iter_mut().zip(checkpoint.lengths).for_each(|(queue, length)| queue.truncate(length));
        self.jobs.truncate(checkpoint.job_count);
        (self.heads, self.top) = (checkpoint.heads, checkpoint.top);
    }
}
