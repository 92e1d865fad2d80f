//! The two state spaces over a component: the thesis's ordinary and scalable planning domains.
//!
//! Both estimate the rest of a plan by the sum of each open goal's cheapest allowed action. That is
//! admissible: further decisions only take actions away.

use absorb_planner::{Bounded, Cost, Domain, SearchResult, search};

use super::component::{Assignment, Component};
use super::incumbents::{horn_readings, improve};
use crate::readings::{Precondition, Readings};
use crate::settings::{PlanSettings, SearchMode};

/// A state of a component with more goals than this counts as several against the budget.
const GOALS_PER_STATE: usize = 32;

/// The best readings found for a component.
pub(super) struct Solved {
    pub readings: Vec<Readings>,
    /// How much cheaper the cheapest readings could be.
    pub gap: Cost,
    /// How much cheaper they are than the greedy readings, thanks to the incumbents and thanks to A*.
    pub savings: [Cost; 2],
    pub expanded: usize,
}

/// Searches for readings that beat both `greedy` and the Horn readings.
pub(super) fn solve(component: &Component, greedy: Vec<Readings>, settings: &PlanSettings) -> Solved {
    let (greedy, horn) = (Assignment::new(component, greedy), horn_readings(component));
    let greedy_cost = greedy.cost_from(0);
    let mut incumbent = if horn.cost_from(0) < greedy_cost { horn } else { greedy };
    improve(component, &mut incumbent);
    let bound = incumbent.cost_from(0);
    let budget = settings.budget.div_ceil(component.size().div_ceil(GOALS_PER_STATE));
    let SearchResult { goal, cost, lower_bound, expanded } = match settings.search {
        SearchMode::Scalable => search(&mut Scalable(component), bound, budget),
        SearchMode::Ordinary => search(&mut Ordinary(component), bound, budget),
    };
    let readings = goal.map_or(incumbent.open, |goal| match settings.search {
        SearchMode::Scalable => suiting_all_cheapest(component, &Assignment::new(component, goal.open)),
        SearchMode::Ordinary => goal.open,
    });
    Solved { readings, gap: cost - lower_bound, savings: [greedy_cost - bound, bound - cost], expanded }
}

/// A partial plan.
struct State {
    /// The readings that its decisions have left open.
    open: Vec<Readings>,
    /// In ordinary planning, the number of goals decided.
    decided: u32,
    /// In ordinary planning, their cost. In scalable planning, the bound of the state.
    cost: Cost,
}

fn start(component: &Component) -> Bounded<State> {
    let bound = Assignment::new(component, component.open.clone()).cost_from(0);
    Bounded { bound, state: State { open: component.open.clone(), decided: 0, cost: 0 } }
}

fn narrow(open: &mut [Readings], preconditions: &[Precondition]) {
    preconditions.iter().for_each(|it| open[it.name as usize] = open[it.name as usize].and(it.readings));
}

/// For each name, the open readings that suit the cheapest action of every goal; none if those clash.
fn suiting_all_cheapest(component: &Component, assignment: &Assignment<'_>) -> Vec<Readings> {
    let mut suiting = assignment.open.clone();
    (0..component.goals.len() as u32)
        .for_each(|goal| narrow(&mut suiting, &assignment.cheapest(goal).preconditions));
    suiting
}

/// A move takes the next goal and picks one of its actions.
struct Ordinary<'a>(&'a Component);

impl Domain for Ordinary<'_> {
    type State = State;
    type Key = (u32, Vec<Readings>);

    /// A name that no open goal mentions no longer matters, so that many paths meet again.
    fn key(&self, state: &State) -> Self::Key {
        let matters = |name: usize| self.0.users.get(name).last().is_some_and(|&goal| goal >= state.decided);
        let readings = state.open.iter().enumerate().filter(|&(name, _)| matters(name));
        (state.decided, readings.map(|(_, &open)| open).collect())
    }

    fn start(&mut self) -> Bounded<State> {
        start(self.0)
    }

    fn expand(&mut self, state: &State, successors: &mut Vec<Bounded<State>>) -> bool {
        if state.decided as usize == self.0.goals.len() {
            return true;
        }
        for action in Assignment::new(self.0, state.open.clone()).allowed(state.decided) {
            let mut open = state.open.clone();
            narrow(&mut open, &action.preconditions);
            let (next, decided, cost) =
                (Assignment::new(self.0, open), state.decided + 1, state.cost + action.cost);
            let commits_nothing = next.open == state.open;
            successors.push(Bounded {
                bound: cost + next.cost_from(decided),
                state: State { open: next.open, decided, cost },
            });
            // Dearer actions cannot do better than one that leaves everything open.
            if commits_nothing {
                break;
            }
        }
        false
    }
}

/// A move takes a name on which the cheapest actions clash and fixes its reading, for all its goals at once.
///
/// Each clash raises the cost by at least its cheapest way out. The estimate adds this up over clashes
/// that share no goal, and so stays admissible.
struct Scalable<'a>(&'a Component);

impl Domain for Scalable<'_> {
    type State = State;
    type Key = Vec<Readings>;

    fn key(&self, state: &State) -> Self::Key {
        state.open.clone()
    }

    fn start(&mut self) -> Bounded<State> {
        start(self.0)
    }

    fn expand(&mut self, state: &State, successors: &mut Vec<Bounded<State>>) -> bool {
        let component = self.0;
        let mut assignment = Assignment::new(component, state.open.clone());
        let (suiting, mut certain) = (suiting_all_cheapest(component, &assignment), assignment.cost_from(0));
        let mut rises = |name: u32| {
            let open = state.open[name as usize];
            let now = assignment.cost_around(name, open);
            open.each()
                .map(|reading| (reading, assignment.cost_around(name, reading) - now))
                .collect::<smallvec::SmallVec<[_; 4]>>()
        };
        let mut clashes = Vec::new();
        for (name, _) in (0..).zip(suiting).filter(|&(_, suiting)| suiting == Readings::NONE) {
            let (least, most) = rises(name)
                .iter()
                .fold((Cost::MAX, 0), |(least, most), it| (it.1.min(least), it.1.max(most)));
            clashes.push((least, most, name));
        }
        clashes.sort_unstable_by(|a, b| b.cmp(a));
        // The name with the dearest wrong reading leaves the fewest successors worth a look.
        let Some(&(_, _, name)) = clashes.iter().max_by_key(|clash| clash.1) else { return true };
        let mut counted = vec![false; component.goals.len()];
        for (least, _, other) in std::iter::once((0, 0, name)).chain(clashes) {
            let goals = component.users.get(other as usize);
            if goals.iter().all(|&goal| !counted[goal as usize]) {
                goals.iter().for_each(|&goal| counted[goal as usize] = true);
                certain += least;
            }
        }
        for (reading, rise) in rises(name) {
            let bound = state.cost.max(certain + rise);
            let mut next = State { open: state.open.clone(), decided: 0, cost: bound };
            next.open[name as usize] = reading;
            successors.push(Bounded { state: next, bound });
        }
        false
    }
}
