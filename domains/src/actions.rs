//! The menu of a clause: each way to absorb it, with its cost and the readings that it needs.

use absorb_absorption::{Clause, Conditions, Operator, Rewrite};
use absorb_kb::Concept;
use absorb_planner::Cost;
use smallvec::{SmallVec, smallvec};

use crate::cost::Model;
use crate::readings::{Need, Needs, Readings, implies, may_hold, merge};
use crate::ways::{Fit, View, Way};

/// Up to this many combinations of ways, a clause is offered them all.
const MAX_COMBINATIONS: usize = 81;
/// A wider clause is offered all conditions at once; of its first ones also each alone, and all but each.
const MAX_SINGLED_OUT: usize = 12;

/// One entry of a menu.
#[derive(Clone, Debug)]
pub(crate) struct Action {
    pub rewrite: Rewrite,
    pub cost: Cost,
    pub needs: Needs,
    /// The number of disjuncts in the rule's head.
    pub disjuncts: u32,
}

/// Actions, cheapest first. One of them needs nothing.
pub(crate) type Menu = Vec<Action>;

/// The cheapest action of `menu` that the readings allow.
pub(crate) fn cheapest<'a>(menu: &'a [Action], open: &[Readings]) -> &'a Action {
    menu.iter().find(|action| may_hold(&action.needs, open)).expect("a clause can always stay general")
}

/// For each condition, the way in which it triggers.
type Combination<'a> = SmallVec<[Option<&'a Way>; 8]>;

impl Model<'_> {
    /// The actions of `clause` that are the best under some readings.
    pub(crate) fn menu(&self, clause: &Clause) -> Menu {
        let mut menu = Menu::new();
        for action in self.actions(clause) {
            // A Horn action is kept beside a cheaper choice, for the incumbent that looks for Horn readings.
            let beats = |other: &Action| {
                implies(&action.needs, &other.needs) && (other.disjuncts <= 1 || action.disjuncts > 1)
            };
            if !menu.iter().any(beats) {
                menu.push(action);
            }
        }
        menu
    }

    /// All actions of `clause`, cheapest first.
    pub(crate) fn actions(&self, clause: &Clause) -> Menu {
        let conditions = clause.conditions(self.concepts);
        let natural = self.natural_action(clause);
        let floor = natural.as_ref().map_or(0, |action| action.cost);
        let mut actions = Menu::new();
        for name in self.candidates.covering(self.concepts, clause) {
            let rewrite = Rewrite { operator: Operator::Equivalence, taken: 0, by_property: 0 };
            let needs = smallvec![Need { name: name.pair_index() as u32, readings: Readings::DEFINED }];
            actions.push(Action { rewrite, cost: floor, needs, disjuncts: 1 });
        }
        actions.extend(natural);
        let usable = if clause.is_opaque { 1 } else { conditions.len() };
        let mut ways: SmallVec<[_; 4]> = conditions[..usable]
            .iter()
            .map(|&condition| View::ALL.map(|view| self.way(condition, view)))
            .collect();
        if !self.torn.is_empty() && ways.iter().any(|views| views[View::Positive as usize].is_some()) {
            for (views, _) in
                ways.iter_mut().zip(&conditions).filter(|(_, it)| self.torn.is_about(self.concepts, **it))
            {
                views[View::Free as usize] = views[View::Positive as usize].clone();
            }
        }
        combinations(&ways, |combination| {
            let action = self.action(clause, &conditions, combination);
            actions.extend(action.map(|action| Action { cost: action.cost.max(floor), ..action }));
        });
        let resolving = self.resolving_actions(clause);
        actions.extend(resolving.map(|action| Action { cost: action.cost.max(floor), ..action }));
        actions.sort_by_key(|action| action.cost);
        actions
    }

    /// The natural rewrite of `clause`, with its cost.
    pub(crate) fn natural_action(&self, clause: &Clause) -> Option<Action> {
        let rewrite = self.natural(clause)?;
        let conditions = clause.conditions(self.concepts);
        let is_taken = |position, condition: Concept| {
            rewrite.taken & Rewrite::bit(position) != 0 && self.is_exact(condition)
        };
        let ways: SmallVec<[_; 4]> = (conditions.iter().enumerate())
            .map(|(at, &condition)| is_taken(at, condition).then(|| self.way(condition, View::Positive))?)
            .collect();
        self.action(clause, &conditions, &ways.iter().map(Option::as_ref).collect())
    }

    fn action(
        &self,
        clause: &Clause,
        conditions: &[Concept],
        combination: &Combination<'_>,
    ) -> Option<Action> {
        let ways = || combination.iter().flatten();
        let mut needs: Needs = ways().flat_map(|way| way.needs.iter().copied()).collect();
        if !merge(&mut needs) {
            return None;
        }
        let fits: SmallVec<[_; 8]> = combination.iter().map(|way| way.map(|way| way.support.fit)).collect();
        let rewrite = self.rewrite(clause, conditions, &fits)?;
        let kept = conditions.iter().enumerate().filter(|&(at, _)| fits.get(at) != Some(&Some(Fit::Exact)));
        let disjuncts: Conditions = kept.map(|(_, &condition)| !condition).collect();
        let triggers: SmallVec<[_; 8]> = ways().map(|way| way.support).collect();
        let cost = self.rule_cost(rewrite.operator, &triggers, &disjuncts);
        Some(Action { rewrite, cost, needs, disjuncts: disjuncts.len() as u32 })
    }
}

/// Offers every combination of the ways under the first `view_count` views, unless there are too many.
fn all_combinations<'a>(
    ways: &'a [[Option<Way>; View::ALL.len()]],
    view_count: usize,
    offer: &mut impl FnMut(&Combination<'a>),
) -> bool {
    let distinct = |views: &'a [Option<Way>; View::ALL.len()]| {
        let mut distinct: Combination<'a> = smallvec![None];
        for way in views[..view_count].iter().rev().map(Option::as_ref) {
            if !distinct.contains(&way) {
                distinct.push(way);
            }
        }
        distinct
    };
    let options: SmallVec<[_; 4]> = ways.iter().map(distinct).collect();
    let count = options.iter().fold(1, |count: usize, options| count.saturating_mul(options.len()));
    for mut number in (0..count).take_while(|_| count <= MAX_COMBINATIONS) {
        let digit = |options: &Combination<'a>| {
            let way = options[number % options.len()];
            number /= options.len();
            way
        };
        offer(&options.iter().map(digit).collect());
    }
    count <= MAX_COMBINATIONS
}

/// Offers combinations of the ways that each condition has under each view.
fn combinations<'a>(ways: &'a [[Option<Way>; View::ALL.len()]], mut offer: impl FnMut(&Combination<'a>)) {
    if all_combinations(ways, View::ALL.len(), &mut offer) {
        return;
    }
    // A strategy without negative names has fewer combinations, and must not be offered one that this menu lacks.
    all_combinations(ways, View::Free as usize, &mut offer);
    let nothing: Combination<'a> = smallvec![None; ways.len()];
    offer(&nothing);
    for view in 0..View::ALL.len() {
        let all: Combination<'a> = ways.iter().map(|views| views[view].as_ref()).collect();
        offer(&all);
        offer(&all.iter().map(|way| way.filter(|way| way.support.markers == 0.0)).collect());
        for position in (0..ways.len()).filter(|&position| all[position].is_some()).take(MAX_SINGLED_OUT) {
            for (base, way) in [(&nothing, all[position]), (&all, None)] {
                let mut changed = base.clone();
                changed[position] = way;
                offer(&changed);
            }
        }
    }
}
