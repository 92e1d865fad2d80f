//! Restarts, for tests in which individuals tie the choices at different nodes together.
//!
//! Going back keeps the choices at other nodes, so a clash that is learnt across nodes acts only below them. A restart
//! lets it act from the first choice on. It also turns the order of the rules round: successors that are built first may
//! settle a choice, but their own choices can bury the one that is at fault. The intervals grow, so the search ends.

use absorb_kb::{Counter, Optimisation};

use crate::graph::CompletionGraph;

const FIRST_INTERVAL: u64 = 64;
/// A run that has learnt nothing is lost whole, so the next gets this many times as long.
const GROWTH_WITHOUT_LEARNING: u64 = 8;

pub(super) struct Restarts {
    /// The clashes since the last start.
    clashes: u64,
    interval: u64,
    /// Whether one of those clashes was learnt.
    has_learnt: bool,
    /// Whether choices now come before successors, whatever the rules can send upwards.
    pub chooses_first: bool,
}

impl Default for Restarts {
    fn default() -> Self {
        Self { clashes: 0, interval: FIRST_INTERVAL, has_learnt: false, chooses_first: false }
    }
}

impl Restarts {
    /// Notes that a batch has got on to another individual. Clashes that are spread over many are no reason to restart.
    pub fn note_progress(&mut self) {
        self.clashes = 0;
    }

    /// Takes back all choices once there have been enough clashes, and more than there are choices to make again.
    pub fn after_clash(&mut self, graph: &mut CompletionGraph, is_learnt: bool) {
        self.clashes += 1;
        self.has_learnt |= is_learnt;
        if self.clashes >= self.interval.max(graph.levels().len() as u64)
            && graph.base_count() > 0
            && !graph.program().traits.is_top_down
            && graph.uses(Optimisation::Restarts)
        {
            let interval = match self.has_learnt {
                true => self.interval + self.interval / 2,
                false => self.interval.saturating_mul(GROWTH_WITHOUT_LEARNING),
            };
            *self = Self { interval, chooses_first: !self.chooses_first, ..Self::default() };
            graph.count(Counter::Restarts, 1);
            graph.backtrack(1);
        }
    }
}
