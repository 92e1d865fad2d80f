//! Supervision of the work on one question.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::ledger::Ledger;
use crate::statistics::{Counter, Statistics};

/// Is shown the work when a review is due. Gives the step count of the next review, or `None` to end the work.
type Supervisor = Box<dyn FnMut(&Watch) -> Option<u64> + Send>;

/// Counts the steps of some work, and pauses all its threads for a review now and then. A pause loses nothing.
pub struct Watch {
    spent: AtomicU64,
    next_review: AtomicU64,
    is_ended: AtomicBool,
    /// Causes are noted from this step on, so that short work pays nothing for them.
    measured_from: u64,
    ledger: Mutex<Ledger>,
    pace: Mutex<Pace>,
    supervisor: Mutex<Supervisor>,
}

/// How far the last phase of a question has come.
#[derive(Default)]
struct Pace {
    started_at: u64,
    done: usize,
    total: usize,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Watch {
    /// A watch that notes causes from the step `measured_from`, and first calls `supervisor` after `first_review`.
    pub fn new(
        measured_from: u64,
        first_review: u64,
        supervisor: impl FnMut(&Self) -> Option<u64> + Send + 'static,
    ) -> Self {
        Self {
            spent: AtomicU64::new(0),
            next_review: AtomicU64::new(first_review),
            is_ended: AtomicBool::new(false),
            measured_from,
            ledger: Mutex::default(),
            pace: Mutex::default(),
            supervisor: Mutex::new(Box::new(supervisor)),
        }
    }

    /// The steps so far.
    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    /// The steps by cause so far.
    pub fn ledger(&self) -> Ledger {
        lock(&self.ledger).clone()
    }

    /// The steps that the tests still to be made would take at the pace of those made, if any were.
    pub fn remaining(&self) -> Option<u64> {
        let pace = lock(&self.pace);
        let each = self.spent().saturating_sub(pace.started_at).checked_div(pace.done as u64)?;
        (pace.total > 0).then(|| each.saturating_mul(pace.total.saturating_sub(pace.done) as u64))
    }

    /// Starts a phase with `tests` classes or individuals to test; 0 for any other phase.
    pub(crate) fn enter(&self, tests: usize) {
        *lock(&self.pace) = Pace { started_at: self.spent(), done: 0, total: tests };
    }

    pub(crate) fn advance(&self, tests: usize) {
        lock(&self.pace).done += tests;
    }

    /// Takes note of `counts`, and says whether causes are wanted from now on.
    pub(crate) fn record(&self, counts: &Statistics) -> bool {
        if !counts.charges().is_empty() {
            let mut ledger = lock(&self.ledger);
            counts.charges().iter().for_each(|&(cause, steps)| ledger.charge(cause, steps));
            ledger.branches += counts.get(Counter::Branches);
            ledger.clashes += counts.get(Counter::Clashes);
        }
        self.spent.fetch_add(counts.steps(), Relaxed) + counts.steps() >= self.measured_from
    }

    /// Whether the work may go on, after a review if one is due.
    #[inline]
    pub(crate) fn permits(&self) -> bool {
        self.spent() <= self.next_review.load(Relaxed) || self.review()
    }

    #[cold]
    fn review(&self) -> bool {
        let mut supervisor = lock(&self.supervisor);
        // Another thread may have held the review while this one waited.
        if !self.is_ended.load(Relaxed) && self.spent() > self.next_review.load(Relaxed) {
            match supervisor(self) {
                Some(next) => self.next_review.store(next, Relaxed),
                None => self.is_ended.store(true, Relaxed),
            }
        }
        !self.is_ended.load(Relaxed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::concept::Concept;
    use crate::ledger::Cause;

    #[test]
    fn reviews_come_when_asked_for_until_one_ends_the_work() {
        let watch = Watch::new(0, 10, |watch| (watch.spent() < 25).then_some(2 * watch.spent()));
        let spend = |facts| {
            let mut counts = Statistics::default();
            counts.add(Counter::Facts, facts);
            watch.record(&counts);
            (watch.permits(), watch.next_review.load(Relaxed))
        };
        assert_eq!(
            [10, 4, 14, 1, 0].map(spend),
            [(true, 10), (true, 28), (true, 28), (false, 28), (false, 28)]
        );
    }

    #[test]
    fn causes_are_noted_only_once_the_work_is_long() {
        let (watch, mut counts) = (Watch::new(5, u64::MAX, |_| None), Statistics::default());
        let [early, late] = [Cause::Test(Concept(4)), Cause::Choice(Concept(6))];
        for (cause, facts) in [(early, 7), (late, 3)] {
            counts.attribute(cause);
            counts.add(Counter::Facts, facts);
            counts.settle();
            counts.restart(watch.record(&counts));
        }
        assert_eq!((watch.spent(), watch.ledger().steps.into_iter().collect()), (10, vec![(late, 3)]));
    }
}
