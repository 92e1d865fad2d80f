//! Good readings found without search. They bound the search, and stand if its budget runs out.

use std::collections::VecDeque;

use crate::component::{Choice, Component};
use crate::readings::{Readings, may_hold};

/// Sweeps of [`improve`] beyond these gain next to nothing.
const MAX_SWEEPS: usize = 8;
/// How often, on average, failed trials may visit each item. It keeps [`horn_readings`] linear.
const WASTE_PER_ITEM: usize = 32;

/// Changes one reading at a time while that lowers the cost.
pub(crate) fn improve(component: &Component, mut readings: Vec<Readings>) -> Vec<Readings> {
    for _ in 0..MAX_SWEEPS {
        let mut changed = false;
        for (name, open) in (0..).zip(&component.open) {
            let current = readings[name as usize];
            let rank = |&one: &Readings| (component.cost_around(name, one, &mut readings), one != current);
            let best = open.each().min_by_key(rank).unwrap_or(current);
            changed |= best != current;
            readings[name as usize] = best;
        }
        if !changed {
            break;
        }
    }
    readings
}

/// Readings under which every clause is Horn if there are such, and else many are.
///
/// A clause is Horn if at most one of its conditions fails to trigger, so this is a 2-SAT problem. It is
/// solved by trying a reading, propagating, and taking the next on a conflict. Where all conflict, the
/// one that got furthest stands and gives up the clauses in its way.
pub(crate) fn horn_readings(component: &Component) -> Vec<Readings> {
    let mut solver = HornSolver {
        component,
        open: component.open.clone(),
        given_up: vec![false; component.items.len()],
        trail: Vec::new(),
        queue: (0..component.items.len() as u32).collect(),
        visits: 0,
    };
    solver.propagate(true);
    let mut allowance = WASTE_PER_ITEM * component.items.len();
    for name in 0..component.open.len() as u32 {
        let open = solver.open[name as usize];
        let mut furthest = (0, open.each().next().unwrap_or(open));
        for reading in open.each().filter(|_| open.is_open()) {
            if allowance == 0 {
                break;
            }
            solver.trail.clear();
            solver.visits = 0;
            solver.narrow(name, reading);
            if solver.propagate(false) {
                break;
            }
            allowance = allowance.saturating_sub(solver.visits);
            furthest = if solver.visits > furthest.0 { (solver.visits, reading) } else { furthest };
            solver.undo();
        }
        if solver.open[name as usize].is_open() {
            solver.narrow(name, furthest.1);
            solver.propagate(true);
        }
    }
    solver.open
}

struct HornSolver<'a> {
    component: &'a Component,
    open: Vec<Readings>,
    given_up: Vec<bool>,
    trail: Vec<(u32, Readings)>,
    queue: VecDeque<u32>,
    visits: usize,
}

impl HornSolver<'_> {
    fn narrow(&mut self, name: u32, readings: Readings) {
        let open = &mut self.open[name as usize];
        if !open.is_within(readings) {
            self.trail.push((name, *open));
            *open = open.and(readings);
            self.queue.extend(self.component.users.of(name));
        }
    }

    fn undo(&mut self) {
        self.queue.clear();
        while let Some((name, open)) = self.trail.pop() {
            self.open[name as usize] = open;
        }
    }

    /// Imposes what all Horn choices of an item need. An item with none left is a conflict, or is given up.
    fn propagate(&mut self, may_give_up: bool) -> bool {
        let mut live = Vec::<&Choice>::new();
        while let Some(item) = self.queue.pop_front() {
            self.visits += 1;
            let choices = self.component.items[item as usize].iter();
            live.clear();
            live.extend(choices.filter(|choice| choice.is_horn && may_hold(&choice.needs, &self.open)));
            let Some(first) = live.first() else {
                self.given_up[item as usize] |= may_give_up;
                if self.given_up[item as usize] {
                    continue;
                }
                return false;
            };
            for name in first.needs.iter().map(|need| need.name) {
                let accepted = |choice: &&Choice| {
                    choice
                        .needs
                        .iter()
                        .find(|need| need.name == name)
                        .map_or(Readings::ANY, |need| need.readings)
                };
                self.narrow(name, live.iter().map(accepted).fold(Readings::NONE, Readings::or));
            }
        }
        true
    }
}
