//! The review of a paused run: correct the costs, plan again, and try the new plan if it promises enough.

use std::sync::Arc;

use absorb_domains::{Measurement, PlanSettings, Weights};
use absorb_kb::{Counter, Interrupt, Statistics, Watch};

use super::attempt::{Attempt, Proposed, Source};
use super::history::{Trial, TrialEnd};
use super::portfolio::Portfolio;
use crate::engines::Run;

/// A run is past its forecast, and another plan is better, only by at least this factor. Less is within the
/// error of the estimates.
const MARGIN: f64 = 2.0;
/// The first trial may take this part of the steps spent so far, the second half that part, the third a third.
/// Reviews come at doubling counts, so a plan that needs more gets it later, and the failures add little.
const TRIAL_SHARE: u64 = 4;
/// A run without a pace to go by is expected to take so many times what it has taken.
const UNKNOWN_LENGTH: u64 = 4;

/// What a reasoner is asked.
pub(super) type Question<T> = Arc<dyn Fn(&Run<'_>) -> Result<T, Interrupt> + Send + Sync>;

/// Why a review ends the paused run.
pub(super) enum Handover<T> {
    /// A trial has the answer, or has found a bug.
    Answer(Result<T, Interrupt>),
    /// The question is to be asked again, under the plan that is now current.
    AskAgain,
}

/// The reviews of one run.
pub(super) struct Reviewer<T> {
    pub portfolio: Arc<Portfolio>,
    pub question: Question<T>,
    /// The position of the plan of the run.
    pub paused: usize,
    /// The weights, with all corrections so far.
    pub weights: Weights,
    /// The fewest steps that a trial gets.
    pub least_trial: u64,
    /// The plans that were tried and dropped, with the steps that they had.
    pub failures: Vec<(usize, u64)>,
}

impl<T> Reviewer<T> {
    /// Reviews the run under `watch`. With `None` it is to go on.
    pub fn review(&mut self, watch: &Watch) -> Option<Handover<T>> {
        match self.try_another_plan(watch) {
            Err(bug @ Interrupt::Bug(_)) => Some(Handover::Answer(Err(bug))),
            // A limit that only the other plan reaches does no harm, and the run will notice any other by itself.
            result => result.ok().flatten(),
        }
    }

    fn try_another_plan(&mut self, watch: &Watch) -> Result<Option<Handover<T>>, Interrupt> {
        let portfolio = Arc::clone(&self.portfolio);
        let Ok(_turn) = portfolio.reviewing.try_lock() else { return Ok(None) };
        let (Some(source), control) = (&portfolio.source, portfolio.control.silent()) else {
            return Ok(None);
        };
        let (paused, steps) = (
            portfolio.attempt(self.paused),
            (watch.spent() / (TRIAL_SHARE * (1 + self.failures.len() as u64))).max(self.least_trial),
        );
        if watch.remaining().is_some_and(|remaining| remaining <= steps) {
            return Ok(None);
        }
        let Some(corrected_cost) = self.correct(source, &paused, watch)? else { return Ok(None) };
        let proposed = source
            .plan(PlanSettings { weights: self.weights.clone(), ..paused.settings.clone() }, &control)?;
        if proposed.plan.cost * MARGIN > corrected_cost
            || proposed.plan.decides_like(paused.plan(source, &control)?)
        {
            return Ok(None);
        }
        let tried = self.adopt(source, proposed)?;
        if self.failures.iter().any(|&(plan, had)| plan == tried && steps < 2 * had) {
            return Ok(None);
        }
        let (attempt, trial) = (portfolio.attempt(tried), Arc::new(Watch::new(0, steps, |_| None)));
        let result = (self.question)(&portfolio.run(&attempt, control.watched(&trial)));
        attempt.book(&trial);
        let left = watch.remaining().unwrap_or(watch.spent());
        let (end, handover) = match result {
            Ok(_) | Err(Interrupt::Bug(_)) => (TrialEnd::Answered, Some(Handover::Answer(result))),
            Err(Interrupt::OutOfSteps)
                if trial.remaining().is_some_and(|it| it as f64 * MARGIN < left as f64) =>
            {
                (TrialEnd::TookOver, Some(Handover::AskAgain))
            }
            Err(_) => (TrialEnd::Dropped, None),
        };
        let mut counts = Statistics::default();
        counts.add(Counter::PlanTrials, 1);
        counts.add(Counter::PlanChanges, usize::from(handover.is_some()));
        control.record(&mut counts);
        let mut plans = portfolio.plans();
        plans.trials.push(Trial {
            paused: self.paused,
            after_steps: watch.spent(),
            corrected_cost,
            tried,
            steps: trial.spent(),
            end,
        });
        if handover.is_some() {
            plans.current = tried;
        } else {
            drop(plans);
            self.failures.push((tried, steps));
            self.correct(source, &attempt, &trial)?;
        }
        Ok(handover)
    }

    /// If the run under `watch` is far past its forecast, corrects the weights and gives its plan's cost under them.
    fn correct(
        &mut self,
        source: &Source,
        attempt: &Attempt,
        watch: &Watch,
    ) -> Result<Option<f64>, Interrupt> {
        let plan = attempt.plan(source, &self.portfolio.control.silent())?;
        let projected = watch
            .remaining()
            .map_or(UNKNOWN_LENGTH * watch.spent(), |left| left.saturating_add(watch.spent()))
            as f64;
        if projected < MARGIN * plan.cost {
            return Ok(None);
        }
        let ledger = &watch.ledger();
        let (weights, blame) = (&attempt.settings.weights, &attempt.blame(plan, ledger));
        Ok(Some(Measurement { plan, weights, ledger, blame, projected }.correct(&mut self.weights)))
    }

    /// The position of the attempt for `proposed`. One that was tried before keeps what its engines have built.
    fn adopt(&self, source: &Source, proposed: Proposed) -> Result<usize, Interrupt> {
        let (attempts, control) = (self.portfolio.plans().attempts.clone(), self.portfolio.control.silent());
        for (position, attempt) in attempts.iter().enumerate() {
            if attempt.plan(source, &control)?.decides_like(&proposed.plan) {
                return Ok(position);
            }
        }
        let attempt = Arc::new(source.compile(proposed, &control)?);
        let mut plans = self.portfolio.plans();
        plans.attempts.push(attempt);
        Ok(plans.attempts.len() - 1)
    }
}
