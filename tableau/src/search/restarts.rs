//! Restarts.
//!
//! Going back keeps the choices at other nodes, so a clash that is learnt across nodes acts only below them. A restart
//! lets it act from the first choice on. The intervals grow, so the search still ends.

use absorb_kb::{Counter, Optimisation};

use crate::graph::CompletionGraph;

const FIRST_INTERVAL: u64 = 64;

pub(super) struct Restarts {
    /// The number of clashes learnt across nodes at the last start.
    start: u64,
    interval: u64,
}

impl Restarts {
    pub fn new(learnt: u64) -> Self {
        Self { start: learnt, interval: FIRST_INTERVAL }
    }

    /// Takes back all choices, once more clashes have been `learnt` than there are choices to make again.
    pub fn restart_if_due(&mut self, graph: &mut CompletionGraph, learnt: u64) {
        if learnt - self.start >= self.interval.max(graph.levels().len() as u64)
            && graph.uses(Optimisation::Restarts)
        {
            *self = Self { start: learnt, interval: self.interval + self.interval / 2 };
            graph.count(Counter::Restarts, 1);
            graph.backtrack(1);
        }
    }
}
