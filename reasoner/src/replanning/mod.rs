//! Measuring a run, and planning again when it goes far past its forecast.
//!
//! A question starts under the current plan. Each time its steps have doubled, the run is paused for a
//! [review](review), which may try another plan beside it. The classes and individuals that any plan has
//! finished count for all. The paused run loses nothing, and ends only if a trial answers or takes over.

mod attempt;
mod history;
mod portfolio;
mod review;
#[cfg(test)]
mod tests;

use std::sync::{Arc, mpsc};

use absorb_domains::PlanSettings;
use absorb_kb::syntax::Vocabulary;
use absorb_kb::{Control, Interrupt, KnowledgeBase, Phase, STACK_BYTES, Watch};
use attempt::{Attempt, Source};
pub use history::{History, MeasuredPlan, Trial, TrialEnd};
use portfolio::Portfolio;
use review::{Handover, Question, Reviewer};

use crate::engines::{Engines, Run};
use crate::evidence::Audit;

/// A run gets this many steps, some hundredths of a second, before anything is measured or reviewed.
const LEAST_RUN: u64 = 100_000;
/// The first review comes after so many times the work of planning, so that it adds little to the run.
const PLANNINGS_BEFORE_REVIEW: u64 = 2;

/// How to run, under any plan.
pub(crate) struct Setup {
    pub threads: usize,
    pub control: Control,
    pub audit: Option<Audit>,
    /// Whether the cause of every step is noted.
    pub is_profiled: bool,
}

/// Answers questions under the best plan known.
pub(crate) struct Replanner {
    portfolio: Arc<Portfolio>,
    first: Arc<Attempt>,
    /// The steps before the first review of a question, if plans are reviewed.
    first_review: Option<u64>,
    is_profiled: bool,
}

impl Replanner {
    /// Makes and compiles the first plan.
    pub fn new(
        mut kb: KnowledgeBase,
        vocabulary: &Vocabulary,
        settings: &PlanSettings,
        Setup { threads, control, audit, is_profiled }: Setup,
    ) -> Result<Self, Interrupt> {
        control.enter(Phase::Planning, 0);
        let unabsorbed = is_profiled.then(|| kb.clone());
        let (rules, revisable) = absorb_domains::absorb_revisably(&mut kb, settings, &control)?;
        let is_revisable = revisable.is_some();
        let source = revisable.or(unabsorbed).map(|kb| Source {
            kb,
            vocabulary: vocabulary.clone(),
            audit: audit.clone(),
        });
        let by_size = |source: &Source| 2 * LEAST_RUN + PLANNINGS_BEFORE_REVIEW * source.planning_steps();
        let first_review =
            source.as_ref().filter(|_| is_revisable).map(|it| settings.first_review.unwrap_or(by_size(it)));
        control.enter(Phase::Compiling, 0);
        let first_compiled = kb.concepts.index_bound();
        let engines = Engines::new(kb, rules, vocabulary, settings.options, audit.as_ref(), &control)?;
        let first = Arc::new(Attempt::new(engines, settings.clone(), first_compiled));
        let portfolio = Arc::new(Portfolio::new(Arc::clone(&first), source, threads, control));
        Ok(Self { portfolio, first, first_review, is_profiled })
    }

    /// The engines of the first plan.
    pub fn first_engines(&self) -> &Engines {
        &self.first.engines
    }

    /// The record of all plans, if this is profiled or could plan again.
    pub fn history(&self) -> Result<Option<History>, Interrupt> {
        self.portfolio.history()
    }

    /// Does `work` under the current plan, without any review.
    pub fn under_current_plan<T>(&self, work: impl FnOnce(&Run<'_>) -> T) -> T {
        let current = self.portfolio.plans().current;
        work(&self.portfolio.run(&self.portfolio.attempt(current), self.portfolio.control.clone()))
    }

    /// Puts `question` to the engines, and perhaps to those of other plans.
    pub fn answer<T: Send + 'static>(
        &self,
        question: impl Fn(&Run<'_>) -> Result<T, Interrupt> + Send + Sync + 'static,
    ) -> Result<T, Interrupt> {
        let portfolio = &self.portfolio;
        if portfolio.source.is_none() {
            return self.under_current_plan(question);
        }
        let (question, mut patience): (Question<T>, _) =
            (Arc::new(question), self.first_review.unwrap_or(u64::MAX));
        loop {
            let paused = portfolio.plans().current;
            let (attempt, (handing_over, handover)) = (portfolio.attempt(paused), mpsc::channel());
            let mut reviewer = Reviewer {
                portfolio: Arc::clone(portfolio),
                question: Arc::clone(&question),
                paused,
                weights: attempt.settings.weights.clone(),
                failures: Vec::new(),
                least_trial: self.first_review.unwrap_or(0) / 2,
            };
            let measured_from = if self.is_profiled { 0 } else { patience / 2 };
            let watch = Arc::new(Watch::new(measured_from, patience, move |watch| {
                match on_deep_stack(|| reviewer.review(watch)) {
                    Some(Some(reason)) => handing_over.send(reason).ok().and(None),
                    _ => Some(watch.spent().saturating_mul(2)),
                }
            }));
            let result = question(&portfolio.run(&attempt, portfolio.control.watched(&watch)));
            attempt.book(&watch);
            match (result, handover.try_recv()) {
                (_, Ok(Handover::Answer(answer))) => return answer,
                // Each plan that takes over is left alone for longer than the one before, so that one finishes.
                (Err(Interrupt::OutOfSteps), Ok(Handover::AskAgain)) => {
                    patience = watch.spent().saturating_mul(2)
                }
                (result, _) => return result,
            }
        }
    }
}

/// Planning recurses on expressions, and the thread that is paused may have a small stack. Without a thread there is no review.
fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).ok()?;
        Some(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
