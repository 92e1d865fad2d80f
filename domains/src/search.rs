//! The two planning domains over a component.
//!
//! Both estimate the rest of a plan by the sum of each open item's cheapest allowed choice. That is
//! admissible: further steps only take choices away.

use absorb_planner::{Bounded, Cost, Domain, Outcome, search};

use crate::component::{Choice, Component};
use crate::incumbents::{horn_readings, improve};
use crate::readings::{Need, Readings, may_hold};
use crate::{PlanSettings, SearchMode};

/// A state of a component with more items than this counts as several against the budget.
const ITEMS_PER_STATE: usize = 32;

/// The best readings found for a component.
pub(crate) struct Solved {
    pub readings: Vec<Readings>,
    /// How much cheaper the cheapest readings could be.
    pub gap: Cost,
    pub expanded: usize,
}

/// Searches for readings that beat both `greedy` and the Horn readings.
pub(crate) fn solve(component: &Component, greedy: Vec<Readings>, settings: &PlanSettings) -> Solved {
    let horn = horn_readings(component);
    let incumbent =
        improve(component, if component.cost(&horn) < component.cost(&greedy) { horn } else { greedy });
    let cost = component.cost(&incumbent);
    let budget = settings.budget.div_ceil(component.items.len().div_ceil(ITEMS_PER_STATE));
    let Outcome { goal, cost, lower_bound, expanded } = match settings.search {
        SearchMode::Scalable => search(&mut Scalable(component), cost, budget),
        SearchMode::Ordinary => search(&mut Ordinary(component), cost, budget),
    };
    let readings = goal.map_or(incumbent, |goal| match settings.search {
        SearchMode::Scalable => wishes(&cheapest_choices(component, &goal.open), &goal.open),
        SearchMode::Ordinary => goal.open,
    });
    Solved { readings, gap: cost - lower_bound, expanded }
}

/// A partial plan.
struct State {
    /// The readings that its steps have left open.
    open: Vec<Readings>,
    /// In ordinary planning, the number of items decided.
    decided: u32,
    /// In ordinary planning, their cost. In scalable planning, the bound of the state.
    cost: Cost,
}

fn start(component: &Component) -> Bounded<State> {
    let state = State { open: component.open.clone(), decided: 0, cost: 0 };
    Bounded { bound: component.cost(&state.open), state }
}

fn narrow(open: &mut [Readings], needs: &[Need]) {
    needs.iter().for_each(|need| open[need.name as usize] = open[need.name as usize].and(need.readings));
}

fn cheapest_choices<'a>(component: &'a Component, open: &[Readings]) -> Vec<&'a Choice> {
    (0..component.items.len() as u32).map(|item| component.cheapest(item, open)).collect()
}

/// For each name, the open readings that suit all `choices`; none if they clash.
fn wishes(choices: &[&Choice], open: &[Readings]) -> Vec<Readings> {
    let mut wished = open.to_vec();
    choices.iter().for_each(|choice| narrow(&mut wished, &choice.needs));
    wished
}

/// A step takes the next item and picks one of its choices.
struct Ordinary<'a>(&'a Component);

impl Domain for Ordinary<'_> {
    type State = State;

    fn start(&mut self) -> Bounded<State> {
        start(self.0)
    }

    fn expand(&mut self, state: &State, successors: &mut Vec<Bounded<State>>) -> bool {
        let Some(choices) = self.0.items.get(state.decided as usize) else { return true };
        for choice in choices.iter().filter(|choice| may_hold(&choice.needs, &state.open)) {
            let mut next = State {
                open: state.open.clone(),
                decided: state.decided + 1,
                cost: state.cost + choice.cost,
            };
            narrow(&mut next.open, &choice.needs);
            let rest =
                (next.decided..self.0.items.len() as u32).map(|item| self.0.cheapest(item, &next.open).cost);
            let commits_nothing = next.open == state.open;
            successors.push(Bounded { bound: next.cost + rest.sum::<Cost>(), state: next });
            // Dearer choices cannot do better than one that leaves everything open.
            if commits_nothing {
                break;
            }
        }
        false
    }
}

/// A step takes a name on which the cheapest choices clash and fixes its reading, for all its items at once.
///
/// Each clash raises the cost by at least its cheapest way out. The estimate adds this up over clashes
/// that share no item, and so stays admissible.
struct Scalable<'a>(&'a Component);

impl Domain for Scalable<'_> {
    type State = State;

    fn start(&mut self) -> Bounded<State> {
        start(self.0)
    }

    fn expand(&mut self, state: &State, successors: &mut Vec<Bounded<State>>) -> bool {
        let (component, mut open) = (self.0, state.open.clone());
        let best = cheapest_choices(component, &open);
        let wished = wishes(&best, &open);
        let mut rise = |name: u32, reading: Readings| {
            open[name as usize] = reading;
            let items = component.users.of(name).iter().map(|&item| (item, best[item as usize]));
            let displaced = items.filter(|(_, choice)| !may_hold(&choice.needs, &open));
            let rise: Cost =
                displaced.map(|(item, choice)| component.cheapest(item, &open).cost - choice.cost).sum();
            open[name as usize] = state.open[name as usize];
            rise
        };
        let mut clashes = Vec::new();
        for (name, _) in (0..).zip(wished).filter(|&(_, wished)| wished == Readings::NONE) {
            let rises = state.open[name as usize].each().map(|reading| rise(name, reading));
            let (least, most) =
                rises.fold((Cost::MAX, 0), |(least, most), rise| (rise.min(least), rise.max(most)));
            clashes.push((least, most, name));
        }
        clashes.sort_unstable_by(|a, b| b.cmp(a));
        // The name with the dearest wrong reading leaves the fewest successors worth a look.
        let Some(&(_, _, name)) = clashes.iter().max_by_key(|clash| clash.1) else { return true };
        let mut counted = vec![false; component.items.len()];
        let mut certain: Cost = best.iter().map(|choice| choice.cost).sum();
        for (least, _, other) in std::iter::once((0, 0, name)).chain(clashes) {
            let items = component.users.of(other);
            if items.iter().all(|&item| !counted[item as usize]) {
                items.iter().for_each(|&item| counted[item as usize] = true);
                certain += least;
            }
        }
        for reading in state.open[name as usize].each() {
            let bound = state.cost.max(certain + rise(name, reading));
            let mut next = State { open: state.open.clone(), decided: 0, cost: bound };
            next.open[name as usize] = reading;
            successors.push(Bounded { state: next, bound });
        }
        false
    }
}
