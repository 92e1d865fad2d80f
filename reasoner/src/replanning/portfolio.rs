//! The plans of one reasoner.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use absorb_kb::{Control, Interrupt};

use super::attempt::{Attempt, Source};
use super::history::{History, MeasuredPlan, Trial};
use crate::engines::{Known, Run};

/// The plans so far, and all that they share.
pub(crate) struct Portfolio {
    /// Absent if there will never be another plan, nor a profile.
    pub(super) source: Option<Source>,
    pub(super) threads: usize,
    pub(super) control: Control,
    /// Held during a review. Two at once could each wait for something that the other's paused run is building.
    pub(super) reviewing: Mutex<()>,
    known: Known,
    plans: Mutex<Plans>,
}

pub(super) struct Plans {
    pub attempts: Vec<Arc<Attempt>>,
    /// The position of the one that questions start under.
    pub current: usize,
    pub trials: Vec<Trial>,
}

impl Portfolio {
    pub(super) fn new(first: Arc<Attempt>, source: Option<Source>, threads: usize, control: Control) -> Self {
        let plans = Mutex::new(Plans { attempts: vec![first], current: 0, trials: Vec::new() });
        Self { source, threads, control, reviewing: Mutex::default(), known: Known::default(), plans }
    }

    pub(super) fn plans(&self) -> MutexGuard<'_, Plans> {
        self.plans.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn attempt(&self, position: usize) -> Arc<Attempt> {
        Arc::clone(&self.plans().attempts[position])
    }

    pub(super) fn run<'a>(&'a self, attempt: &'a Attempt, control: Control) -> Run<'a> {
        Run { engines: &attempt.engines, known: &self.known, threads: self.threads, control }
    }

    /// The record of all plans, if their source was kept.
    pub fn history(&self) -> Result<Option<History>, Interrupt> {
        let Some(source) = &self.source else { return Ok(None) };
        let (plans, uninterrupted) = (self.plans(), Control::default());
        let measured = |attempt: &Arc<Attempt>| {
            let (plan, ledger) = (attempt.plan(source, &uninterrupted)?, attempt.booked());
            let (weights, blame) = (attempt.settings.weights.clone(), attempt.blame(plan, &ledger));
            Ok(MeasuredPlan { plan: plan.clone(), weights, steps: ledger.total(), blame })
        };
        let measured = plans.attempts.iter().map(measured).collect::<Result<_, Interrupt>>()?;
        Ok(Some(History { plans: measured, current: plans.current, trials: plans.trials.clone() }))
    }
}
