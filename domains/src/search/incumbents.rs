//! Good readings found without search. They bound the search, and stand if its budget runs out.

use std::collections::VecDeque;

use super::component::{Assignment, Component, LocalAction};
use crate::readings::Readings;

/// Sweeps of [`improve`] beyond these gain next to nothing.
const MAX_SWEEPS: usize = 8;
/// How often, on average, failed trials may look at each goal. It keeps [`horn_readings`] linear.
const WASTE_PER_GOAL: usize = 64;

/// Changes one reading at a time while that lowers the cost.
pub(super) fn improve(component: &Component, readings: &mut Assignment<'_>) {
    for _ in 0..MAX_SWEEPS {
        let mut changed = false;
        for (name, open) in (0..).zip(&component.open) {
            let current = readings.open[name as usize];
            let best = open
                .each()
                .min_by_key(|&one| (readings.cost_around(name, one), one != current))
                .unwrap_or(current);
            changed |= best != current;
            readings.set(name, best, |_| {});
        }
        if !changed {
            break;
        }
    }
}

/// Readings under which every clause is Horn if there are such, and else many are.
///
/// A clause is Horn if at most one of its conditions fails to trigger, so this is a 2-SAT problem. It is
/// solved by trying a reading, propagating, and taking the next on a conflict. Where all conflict, the
/// one that got furthest stands and gives up the clauses in its way.
pub(super) fn horn_readings(component: &Component) -> Assignment<'_> {
    let mut solver = HornSolver {
        readings: Assignment::new(component, component.open.clone()),
        given_up: vec![false; component.goals.len()],
        trail: Vec::new(),
        queue: (0..component.goals.len() as u32).collect(),
        work: 0,
    };
    solver.propagate(true);
    let mut allowance = WASTE_PER_GOAL * component.size();
    for name in 0..component.open.len() as u32 {
        let open = solver.readings.open[name as usize];
        let mut furthest = (0, open.each().next().unwrap_or(open));
        for reading in open.each().filter(|_| open.is_open()) {
            if allowance == 0 {
                break;
            }
            solver.trail.clear();
            solver.work = 0;
            solver.narrow(name, reading);
            if solver.propagate(false) {
                break;
            }
            allowance = allowance.saturating_sub(solver.work);
            furthest = if solver.work > furthest.0 { (solver.work, reading) } else { furthest };
            solver.undo();
        }
        if solver.readings.open[name as usize].is_open() {
            solver.narrow(name, furthest.1);
            solver.propagate(true);
        }
    }
    solver.readings
}

struct HornSolver<'a> {
    readings: Assignment<'a>,
    given_up: Vec<bool>,
    trail: Vec<(u32, Readings)>,
    /// The goals that have lost a Horn action.
    queue: VecDeque<u32>,
    work: usize,
}

impl HornSolver<'_> {
    fn narrow(&mut self, name: u32, readings: Readings) {
        let open = self.readings.open[name as usize];
        if !open.is_within(readings) {
            self.trail.push((name, open));
            self.readings.set(name, open.and(readings), |action| {
                self.queue.extend(action.is_horn.then_some(action.goal))
            });
        }
    }

    fn undo(&mut self) {
        self.queue.clear();
        while let Some((name, open)) = self.trail.pop() {
            self.readings.set(name, open, |_| {});
        }
    }

    /// Imposes what all Horn actions of a goal need. A goal with none left is a conflict, or is given up.
    fn propagate(&mut self, may_give_up: bool) -> bool {
        let mut live = Vec::<&LocalAction>::new();
        while let Some(goal) = self.queue.pop_front() {
            live.clear();
            live.extend(self.readings.allowed(goal).filter(|action| action.is_horn));
            self.work += live.first().map_or(1, |first| first.preconditions.len().max(1));
            let Some(first) = live.first() else {
                self.given_up[goal as usize] |= may_give_up;
                if self.given_up[goal as usize] {
                    continue;
                }
                return false;
            };
            for name in first.preconditions.iter().map(|it| it.name) {
                let accepted = |all: Readings, action: &&LocalAction| {
                    let position = action.preconditions.binary_search_by_key(&name, |it| it.name).ok()?;
                    Some(all.or(action.preconditions[position].readings))
                };
                self.narrow(name, live.iter().try_fold(Readings::NONE, accepted).unwrap_or(Readings::ANY));
            }
        }
        true
    }
}
