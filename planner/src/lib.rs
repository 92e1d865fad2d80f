//! A* search with an incumbent and a budget. It knows no logic.
//!
//! The budget counts states, never seconds, so that a search is repeatable. When it runs out, the
//! [`Outcome`] still says how cheap a plan could be at best.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Costs are whole numbers, so that "no plan is cheaper" is an exact statement.
pub type Cost = u64;

/// A tree of states to search.
pub trait Domain {
    /// A partial plan.
    type State;

    /// The empty plan.
    fn start(&mut self) -> Bounded<Self::State>;

    /// Says whether `state` is a goal whose cost is its bound. If not, appends its successors.
    fn expand(&mut self, state: &Self::State, successors: &mut Vec<Bounded<Self::State>>) -> bool;
}

/// A state with the cost of its steps so far plus an estimate of the rest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounded<State> {
    /// The state.
    pub state: State,
    /// Must be admissible: no goal below the state costs less.
    pub bound: Cost,
}

/// What a search found and what it proved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome<State> {
    /// A cheapest goal, if one was found that beats the incumbent.
    pub goal: Option<State>,
    /// The cost of `goal`, or else of the incumbent.
    pub cost: Cost,
    /// No plan costs less. It equals `cost` unless the budget ran out.
    pub lower_bound: Cost,
    /// The number of states expanded.
    pub expanded: usize,
}

/// Looks for a goal that costs less than `incumbent`, expanding at most `budget` states.
pub fn search<D: Domain>(domain: &mut D, incumbent: Cost, budget: usize) -> Outcome<D::State> {
    let mut outcome = Outcome { goal: None, cost: incumbent, lower_bound: incumbent, expanded: 0 };
    let mut states = Vec::new();
    // Among equal bounds the newest state comes first, which dives towards a goal.
    let mut open = BinaryHeap::new();
    let mut successors = vec![domain.start()];
    loop {
        for Bounded { state, bound } in successors.drain(..).rev().filter(|next| next.bound < incumbent) {
            open.push((Reverse(bound), states.len()));
            states.push(state);
        }
        let Some((Reverse(bound), index)) = open.pop() else { return outcome };
        if outcome.expanded == budget {
            return Outcome { lower_bound: bound, ..outcome };
        }
        outcome.expanded += 1;
        if domain.expand(&states[index], &mut successors) {
            return Outcome {
                goal: Some(states.swap_remove(index)),
                cost: bound,
                lower_bound: bound,
                ..outcome
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Pay an amount with the fewest coins of 1, 3 and 4. A state is the rest and the coins so far.
    struct Change(u64);

    fn bounded(rest: u64, coins: Vec<u64>) -> Bounded<(u64, Vec<u64>)> {
        Bounded { bound: coins.len() as u64 + rest.div_ceil(4), state: (rest, coins) }
    }

    impl Domain for Change {
        type State = (u64, Vec<u64>);

        fn start(&mut self) -> Bounded<Self::State> {
            bounded(self.0, Vec::new())
        }

        fn expand(
            &mut self,
            (rest, coins): &Self::State,
            successors: &mut Vec<Bounded<Self::State>>,
        ) -> bool {
            for coin in [4, 3, 1].into_iter().filter(|coin| coin <= rest) {
                successors.push(bounded(rest - coin, [coins, &[coin][..]].concat()));
            }
            *rest == 0
        }
    }

    #[test]
    fn beats_a_greedy_incumbent() {
        let outcome = search(&mut Change(6), 3, 100);
        assert_eq!((outcome.goal, outcome.cost, outcome.lower_bound), (Some((0, vec![3, 3])), 2, 2));
    }

    #[test]
    fn proves_an_incumbent_optimal() {
        let outcome = search(&mut Change(2), 2, 100);
        assert_eq!((outcome.goal, outcome.cost, outcome.lower_bound), (None, 2, 2));
    }

    #[test]
    fn reports_the_gap_when_the_budget_runs_out() {
        let outcome = search(&mut Change(6), 3, 1);
        assert_eq!((outcome.goal, outcome.cost, outcome.lower_bound, outcome.expanded), (None, 3, 2, 1));
    }
}
