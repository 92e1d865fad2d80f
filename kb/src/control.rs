//! Cancellation, step budgets, progress and counters of one run.

use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::statistics::Statistics;
use crate::watch::Watch;

/// The stack that a thread needs to recurse on the deepest expression that the readers let through.
pub const STACK_BYTES: usize = 64 << 20;

/// Why work stopped without an answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Interrupt {
    /// [`Control::cancel`] was called.
    #[error("cancelled")]
    Cancelled,
    /// A documented limit was reached; the text names it.
    #[error("{0}")]
    Limit(String),
    /// The steps of [`Control::with_budget`] are used up, or a [`Watch`] ended the work.
    #[error("the budget of steps is used up")]
    OutOfSteps,
    /// absorb caught itself in a fault, which the text describes.
    #[error("{0}")]
    Bug(String),
}

/// A stage of the pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Reading documents.
    Reading,
    /// Bringing axioms into normal form.
    Normalising,
    /// Choosing and applying absorptions.
    Planning,
    /// Indexing the rules and building role automata.
    Compiling,
    /// Checking the individuals.
    Consistency,
    /// Deriving what follows without case analysis.
    Saturating,
    /// Testing the classes that the saturation left open.
    Classifying,
    /// Finding the types of individuals.
    Realizing,
    /// Answering questions about axioms, expressions or properties.
    Querying,
    /// Searching for justifications.
    Explaining,
    /// Writing the answer.
    Writing,
}

impl Phase {
    const ALL: [(Self, &str); 11] = [
        (Self::Reading, "reading"),
        (Self::Normalising, "normalising"),
        (Self::Planning, "planning"),
        (Self::Compiling, "compiling"),
        (Self::Consistency, "consistency"),
        (Self::Saturating, "saturating"),
        (Self::Classifying, "classifying"),
        (Self::Realizing, "realizing"),
        (Self::Querying, "querying"),
        (Self::Explaining, "explaining"),
        (Self::Writing, "writing"),
    ];

    /// The name in lower case.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}

/// How far a run has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The current phase.
    pub phase: Phase,
    /// Classes or individuals finished in this phase.
    pub done: usize,
    /// How many there are; 0 where the phase does not count.
    pub total: usize,
}

type PhaseObserver = Box<dyn Fn(Phase) + Send + Sync>;

#[derive(Default)]
struct Shared {
    cancelled: AtomicBool,
    phase: AtomicU8,
    done: AtomicUsize,
    total: AtomicUsize,
    statistics: Mutex<Statistics>,
    observer: Option<PhaseObserver>,
}

/// An allowance of [steps](Statistics::steps), which also draws on the allowances around it.
struct Budget {
    limit: u64,
    spent: AtomicU64,
    outer: Option<Arc<Budget>>,
}

/// A handle on a run. Clones share their state.
#[derive(Clone, Default)]
pub struct Control {
    shared: Arc<Shared>,
    budget: Option<Arc<Budget>>,
    watch: Option<Arc<Watch>>,
    silent: bool,
}

impl std::fmt::Debug for Control {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Control").field(&self.progress()).finish()
    }
}

impl Control {
    /// A handle that calls `observer` whenever a phase starts.
    pub fn observed(observer: impl Fn(Phase) + Send + Sync + 'static) -> Self {
        let shared = Shared { observer: Some(Box::new(observer)), ..Shared::default() };
        Self { shared: Arc::new(shared), ..Self::default() }
    }

    /// A handle for one step of the current phase: it shares cancellation and counters, and reports no
    /// progress of its own.
    #[must_use]
    pub fn silent(&self) -> Self {
        Self { silent: true, ..self.clone() }
    }

    /// A handle that shares all with this one, and whose work stops soon after it has recorded `steps` more
    /// [steps](Statistics::steps). On one thread it stops at the same point in every run.
    #[must_use]
    pub fn with_budget(&self, steps: u64) -> Self {
        let budget = Budget { limit: steps, spent: AtomicU64::new(0), outer: self.budget.clone() };
        Self { budget: Some(Arc::new(budget)), ..self.clone() }
    }

    /// A handle that shares all with this one, and whose work `watch` supervises.
    #[must_use]
    pub fn watched(&self, watch: &Arc<Watch>) -> Self {
        Self { watch: Some(Arc::clone(watch)), ..self.clone() }
    }

    fn budgets(&self) -> impl Iterator<Item = &Budget> {
        std::iter::successors(self.budget.as_deref(), |budget| budget.outer.as_deref())
    }

    /// Makes all work under this handle stop soon.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// Fails once the run is cancelled or a budget is used up. Long loops call this.
    #[inline]
    pub fn check(&self) -> Result<(), Interrupt> {
        if self.shared.cancelled.load(Relaxed) {
            Err(Interrupt::Cancelled)
        } else if self.budgets().any(|budget| budget.spent.load(Relaxed) > budget.limit)
            || self.watch.as_ref().is_some_and(|watch| !watch.permits())
        {
            Err(Interrupt::OutOfSteps)
        } else {
            Ok(())
        }
    }

    /// Starts a phase of `total` steps.
    pub fn enter(&self, phase: Phase, total: usize) {
        if let Some(watch) = &self.watch {
            watch.enter(if matches!(phase, Phase::Classifying | Phase::Realizing) { total } else { 0 });
        }
        if self.silent {
            return;
        }
        self.shared.phase.store(phase as u8, Relaxed);
        self.shared.done.store(0, Relaxed);
        self.shared.total.store(total, Relaxed);
        if let Some(observer) = &self.shared.observer {
            observer(phase);
        }
    }

    /// Counts finished steps of the current phase.
    pub fn advance(&self, steps: usize) {
        if let Some(watch) = &self.watch {
            watch.advance(steps);
        }
        if !self.silent {
            self.shared.done.fetch_add(steps, Relaxed);
        }
    }

    /// The current phase and its steps.
    pub fn progress(&self) -> Progress {
        let phase = Phase::ALL[usize::from(self.shared.phase.load(Relaxed))].0;
        Progress { phase, done: self.shared.done.load(Relaxed), total: self.shared.total.load(Relaxed) }
    }

    /// Moves a worker's counts into the run's totals, and charges them to the budgets.
    pub fn record(&self, counts: &mut Statistics) {
        for budget in self.budgets() {
            budget.spent.fetch_add(counts.steps(), Relaxed);
        }
        self.shared.statistics.lock().unwrap_or_else(PoisonError::into_inner).add_all(counts);
        counts.settle();
        counts.restart(self.watch.as_ref().is_some_and(|watch| watch.record(counts)));
    }

    /// The totals so far.
    pub fn statistics(&self) -> Statistics {
        self.shared.statistics.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Counter;

    #[test]
    fn an_inner_budget_draws_on_the_outer_one_and_leaves_the_run_alone() {
        let spend = |control: &Control, facts| {
            let mut counts = Statistics::default();
            counts.add(Counter::Facts, facts);
            control.record(&mut counts);
            control.check()
        };
        let run = Control::default();
        let outer = run.with_budget(100);
        assert_eq!(spend(&outer.with_budget(50), 60), Err(Interrupt::OutOfSteps));
        assert_eq!(outer.check(), Ok(()));
        assert_eq!(spend(&outer.with_budget(50), 45), Err(Interrupt::OutOfSteps));
        assert_eq!((run.check(), run.statistics().steps()), (Ok(()), 105));
    }
}
