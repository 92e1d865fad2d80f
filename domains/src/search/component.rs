//! Groups of clauses that are linked by contested names. Each is a search problem of its own.

use std::ops::Range;

use absorb_kb::MultiMap;
use absorb_planner::Cost;
use petgraph::unionfind::UnionFind;

use crate::actions::Action;
use crate::readings::{Precondition, Preconditions, Readings, may_hold};

/// An action as the search sees it.
#[derive(Clone, Debug)]
pub(super) struct LocalAction {
    pub cost: Cost,
    /// Over the component's own numbering of names.
    pub preconditions: Preconditions,
    pub is_horn: bool,
    /// The goal that it achieves.
    pub goal: u32,
}

/// Choose readings so that the cheapest allowed actions of all goals cost least in sum. There is one goal for
/// each clause, and one for giving each name a reading.
#[derive(Debug, Default)]
pub(super) struct Component {
    /// The class behind each name.
    pub classes: Vec<u32>,
    /// The readings open to each name.
    pub open: Vec<Readings>,
    /// Goal by goal, and for each by rising cost.
    pub actions: Vec<LocalAction>,
    /// For each goal, the positions of its actions.
    pub goals: Vec<Range<usize>>,
    /// For each name, the goals that mention it, in order.
    pub users: MultiMap<u32>,
    /// For each name, the actions that mention it, with the readings that they accept.
    uses: MultiMap<(u32, Readings)>,
}

impl Component {
    /// The work of looking at every action once, in goals. A wide clause counts as several.
    pub fn size(&self) -> usize {
        const PRECONDITIONS_PER_GOAL: usize = 16;
        let preconditions: usize = self.actions.iter().map(|action| action.preconditions.len()).sum();
        self.goals.len().max(preconditions / PRECONDITIONS_PER_GOAL)
    }

    fn add_goal(&mut self, actions: Vec<LocalAction>) {
        let (goal, first) = (self.goals.len() as u32, self.actions.len());
        self.actions.extend(actions.into_iter().map(|action| LocalAction { goal, ..action }));
        self.goals.push(first..self.actions.len());
    }

    /// Adds a name with the goal of reading it, and returns its number.
    fn add_name(&mut self, class: u32, open: Readings, cost: impl Fn(Readings) -> Cost) -> u32 {
        let name = self.classes.len() as u32;
        let action = |readings| LocalAction {
            cost: cost(readings),
            preconditions: Preconditions::from_slice(&[Precondition { name, readings }]),
            is_horn: readings != Readings::RESOLVED,
            goal: 0,
        };
        let mut actions: Vec<_> = open.each().map(action).collect();
        actions.sort_by_key(|action| action.cost);
        self.classes.push(class);
        self.open.push(open);
        self.add_goal(actions);
        name
    }

    fn index(&mut self) {
        let (mut users, mut uses, mut last_user) = (Vec::new(), Vec::new(), vec![u32::MAX; self.open.len()]);
        for (position, action) in (0..).zip(&self.actions) {
            for &Precondition { name, readings } in &action.preconditions {
                uses.push((name, (position, readings)));
                if std::mem::replace(&mut last_user[name as usize], action.goal) != action.goal {
                    users.push((name, action.goal));
                }
            }
        }
        (self.users, self.uses) =
            (MultiMap::new(self.open.len(), &users), MultiMap::new(self.open.len(), &uses));
    }
}

/// Readings, with a count of the preconditions of each action that they rule out. So changing one name costs
/// as much as it has uses, however wide its clauses are.
pub(super) struct Assignment<'a> {
    component: &'a Component,
    pub open: Vec<Readings>,
    unmet: Vec<u32>,
}

impl<'a> Assignment<'a> {
    pub fn new(component: &'a Component, open: Vec<Readings>) -> Self {
        let unmet = |action: &LocalAction| {
            action.preconditions.iter().filter(|it| !open[it.name as usize].meets(it.readings)).count() as u32
        };
        Self { component, unmet: component.actions.iter().map(unmet).collect(), open }
    }

    /// Gives `name` the `readings`, and tells `ruled_out` of each action that was allowed until now.
    pub fn set(&mut self, name: u32, readings: Readings, mut ruled_out: impl FnMut(&LocalAction)) {
        let before = std::mem::replace(&mut self.open[name as usize], readings);
        for &(action, accepted) in self.component.uses.get(name as usize) {
            let unmet = &mut self.unmet[action as usize];
            let was_allowed = *unmet == 0;
            *unmet = *unmet + u32::from(before.meets(accepted)) - u32::from(readings.meets(accepted));
            if was_allowed && *unmet > 0 {
                ruled_out(&self.component.actions[action as usize]);
            }
        }
    }

    /// The allowed actions of `goal`, cheapest first.
    pub fn allowed(&self, goal: u32) -> impl Iterator<Item = &'a LocalAction> {
        let (component, positions) = (self.component, self.component.goals[goal as usize].clone());
        positions
            .filter(|&position| self.unmet[position] == 0)
            .map(move |position| &component.actions[position])
    }

    #[inline]
    pub fn cheapest(&self, goal: u32) -> &'a LocalAction {
        self.allowed(goal).next().expect("a goal has an action under any readings")
    }

    /// The sum of the cheapest actions of the goals from `first` on: a lower bound, and exact once no name is open.
    pub fn cost_from(&self, first: u32) -> Cost {
        (first..self.component.goals.len() as u32).map(|goal| self.cheapest(goal).cost).sum()
    }

    /// The part of the cost that depends on `name`, if it had `readings`.
    pub fn cost_around(&mut self, name: u32, readings: Readings) -> Cost {
        let before = self.open[name as usize];
        self.set(name, readings, |_| {});
        let cost = self.component.users.get(name as usize).iter().map(|&goal| self.cheapest(goal).cost).sum();
        self.set(name, before, |_| {});
        cost
    }
}

/// The `actions` that `open` allows, down to the first that is certain, with their open preconditions only.
fn live_actions(actions: &[Action], open: &[Readings]) -> Vec<LocalAction> {
    let mut live = Vec::<LocalAction>::new();
    for action in actions.iter().filter(|action| may_hold(&action.preconditions, open)) {
        if live.last().is_some_and(|last| last.preconditions.is_empty()) {
            break;
        }
        let uncertain =
            action.preconditions.iter().filter(|it| !open[it.name as usize].is_within(it.readings));
        let (cost, is_horn) = (action.cost, action.disjuncts <= 1);
        live.push(LocalAction { cost, preconditions: uncertain.copied().collect(), is_horn, goal: 0 });
    }
    live
}

/// Splits the clauses into components. A clause whose cheapest action contests no name is in none.
pub(super) fn components<'a>(
    clauses: impl Iterator<Item = &'a [Action]>,
    open: &[Readings],
    reading_cost: impl Fn(u32, Readings) -> Cost,
) -> Vec<Component> {
    let goals: Vec<_> =
        clauses.map(|actions| live_actions(actions, open)).filter(|live| live.len() > 1).collect();
    let mut groups = UnionFind::new(open.len());
    for actions in &goals {
        for precondition in actions.iter().flat_map(|action| &action.preconditions) {
            groups.union(actions[0].preconditions[0].name, precondition.name);
        }
    }
    let mut components = Vec::<Component>::new();
    let (mut component_of, mut numbers) = (vec![None; open.len()], vec![None; open.len()]);
    for mut actions in goals {
        let group = groups.find_mut(actions[0].preconditions[0].name);
        let position = *component_of[group as usize].get_or_insert_with(|| {
            components.push(Component::default());
            components.len() - 1
        });
        let component = &mut components[position];
        for action in &mut actions {
            for precondition in &mut action.preconditions {
                let class = precondition.name;
                let add = || {
                    component.add_name(class, open[class as usize], |reading| reading_cost(class, reading))
                };
                precondition.name = *numbers[class as usize].get_or_insert_with(add);
            }
            action.preconditions.sort_unstable();
        }
        component.add_goal(actions);
    }
    components.iter_mut().for_each(Component::index);
    components
}
