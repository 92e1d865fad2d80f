//! The record of a reasoner's plans.

use absorb_domains::{Blame, Plan, Weights};

/// A plan that ran, and what was measured under it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MeasuredPlan {
    /// The plan.
    pub plan: Plan,
    /// The weights that it was made with.
    pub weights: Weights,
    /// The steps spent under it.
    pub steps: u64,
    /// Who caused them.
    pub blame: Blame,
}

/// How a trial of another plan ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TrialEnd {
    /// It answered the question.
    Answered,
    /// It went so much faster that it took over.
    TookOver,
    /// It used up its steps, and the paused plan went on.
    Dropped,
}

/// One trial of a plan that was made from corrected costs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// The position of the plan that was paused.
    pub paused: usize,
    /// The steps that it had spent on the question.
    pub after_steps: u64,
    /// What it would cost under the corrected weights.
    pub corrected_cost: f64,
    /// The position of the plan that was tried.
    pub tried: usize,
    /// The steps of the trial.
    pub steps: u64,
    /// How it ended.
    pub end: TrialEnd,
}

/// The plans of a reasoner, in the order in which they were made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct History {
    /// The plans.
    pub plans: Vec<MeasuredPlan>,
    /// The position of the plan in use.
    pub current: usize,
    /// The trials.
    pub trials: Vec<Trial>,
}
