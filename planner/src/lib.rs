//! A* search with an incumbent and a budget. It knows no logic.
//!
//! The budget counts states, never seconds, so that a search is repeatable. When it runs out, the
//! [`SearchResult`] still says how cheap a plan could be at best.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::hash::Hash;

use priority_queue::PriorityQueue;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// Costs are whole numbers, so that "no plan is cheaper" is an exact statement.
pub type Cost = u64;

/// A graph of states to search.
pub trait Domain {
    /// A partial plan.
    type State;
    /// All of a state that its future depends on.
    type Key: Eq + Hash;

    /// Of two states with one key, only that with the lower bound is searched.
    fn key(&self, state: &Self::State) -> Self::Key;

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
pub struct SearchResult<State> {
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
pub fn search<D: Domain>(domain: &mut D, incumbent: Cost, budget: usize) -> SearchResult<D::State> {
    let mut result = SearchResult { goal: None, cost: incumbent, lower_bound: incumbent, expanded: 0 };
    // The cheapest way known to each key, and where it stands in `reached`.
    let (mut reached, mut positions) =
        (Vec::<Bounded<D::State>>::new(), FxHashMap::<D::Key, usize>::default());
    // Among equal bounds the newest state comes first, which dives towards a goal.
    let mut open = PriorityQueue::with_hasher(FxBuildHasher);
    let mut successors = vec![domain.start()];
    loop {
        for next in successors.drain(..).rev().filter(|next| next.bound < incumbent) {
            let bound = next.bound;
            let position = match positions.entry(domain.key(&next.state)) {
                Entry::Occupied(known) if reached[*known.get()].bound <= bound => continue,
                Entry::Occupied(known) => {
                    reached[*known.get()] = next;
                    *known.get()
                }
                Entry::Vacant(unknown) => {
                    reached.push(next);
                    *unknown.insert(reached.len() - 1)
                }
            };
            // For a state that is still open, this is a decrease-key.
            open.push(position, (Reverse(bound), position));
        }
        let Some((position, (Reverse(bound), _))) = open.pop() else { return result };
        if result.expanded == budget {
            return SearchResult { lower_bound: bound, ..result };
        }
        result.expanded += 1;
        if domain.expand(&reached[position].state, &mut successors) {
            return SearchResult {
                goal: Some(reached.swap_remove(position).state),
                cost: bound,
                lower_bound: bound,
                ..result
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
        type Key = u64;

        fn key(&self, (rest, _): &Self::State) -> u64 {
            *rest
        }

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
        let result = search(&mut Change(6), 3, 100);
        assert_eq!((result.goal, result.cost, result.lower_bound), (Some((0, vec![3, 3])), 2, 2));
    }

    /// From 0 to 3. The direct road to 2 is found first, and the one through 1 is shorter.
    struct Roads;

    impl Domain for Roads {
        type State = (u8, Cost);
        type Key = u8;

        fn key(&self, &(town, _): &Self::State) -> u8 {
            town
        }

        fn start(&mut self) -> Bounded<Self::State> {
            Bounded { state: (0, 0), bound: 0 }
        }

        fn expand(
            &mut self,
            &(town, cost): &Self::State,
            successors: &mut Vec<Bounded<Self::State>>,
        ) -> bool {
            for (_, to, length) in
                [(0, 2, 5), (0, 1, 1), (1, 2, 1), (2, 3, 10)].into_iter().filter(|road| road.0 == town)
            {
                successors.push(Bounded { state: (to, cost + length), bound: cost + length });
            }
            town == 3
        }
    }

    #[test]
    fn a_state_that_is_reached_twice_is_expanded_once_by_the_cheaper_way() {
        let result = search(&mut Roads, Cost::MAX, 100);
        assert_eq!((result.goal, result.expanded), (Some((3, 12)), 4));
    }

    #[test]
    fn proves_an_incumbent_optimal() {
        let result = search(&mut Change(2), 2, 100);
        assert_eq!((result.goal, result.cost, result.lower_bound), (None, 2, 2));
    }

    #[test]
    fn reports_the_gap_when_the_budget_runs_out() {
        let result = search(&mut Change(6), 3, 1);
        assert_eq!((result.goal, result.cost, result.lower_bound, result.expanded), (None, 3, 2, 1));
    }
}
