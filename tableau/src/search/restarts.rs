//! Restarts, for tests in which individuals tie the choices at different nodes together.
//!
//! Going back keeps the choices at other nodes, so a clash that is learnt across nodes acts only below them. A restart
//! lets it act from the first choice on. It also turns the order of the rules round: successors that are built first may
//! settle a choice, but their own choices can bury the one that is at fault. The intervals grow, so the search ends.

use absorb_kb::{Counter, Optimisation};

use crate::graph::CompletionGraph;

const FIRST_INTERVAL: u64 = 64;

pub(super) struct Restarts {
    /// The clashes since the last start.
    clashes: u64,
    interval: u64,
    /// Whether choices now come before successors, whatever the rules can send upwards.
    pub chooses_first: bool,
}

impl Default for Restarts {
    fn default() -> Self {
        Self { clashes: 0, interval: FIRST_INTERVAL, chooses_first: false }
    }
}

impl Restarts {
    /// Takes back all choices once there have been enough clashes, and more than there are choices to make again.
    pub fn after_clash(&mut self, graph: &mut CompletionGraph) {
        self.clashes += 1;
        if self.clashes >= self.interval.max(graph.levels().len() as u64)
            && graph.base_count() > 0
            && !graph.program().traits.is_top_down
            && graph.uses(Optimisation::Restarts)
        {
            *self = Self {
                clashes: 0,
                interval: self.interval + self.interval / 2,
                chooses_first: !self.chooses_first,
            };
            graph.count(Counter::Restarts, 1);
            graph.backtrack(1);
        }
    }
}
