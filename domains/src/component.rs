//! Groups of clauses that are linked by contested names. Each is a search problem of its own.

use absorb_absorption::Adjacency;
use absorb_planner::Cost;
use petgraph::unionfind::UnionFind;

use crate::actions::Menu;
use crate::readings::{Need, Needs, Readings, may_hold};

/// An action as the search sees it.
#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub cost: Cost,
    /// Over the component's own numbering of names.
    pub needs: Needs,
    pub is_horn: bool,
}

/// Choose readings so that the cheapest allowed choices of all items cost least in sum.
#[derive(Debug, Default)]
pub(crate) struct Component {
    /// The class behind each name.
    pub classes: Vec<u32>,
    /// The readings open to each name.
    pub open: Vec<Readings>,
    /// One for each clause, and one for the price of each name's reading. Each is sorted by cost.
    pub items: Vec<Vec<Choice>>,
    /// For each name, the items that mention it.
    pub users: Adjacency,
}

impl Component {
    /// The cheapest choice of `item` that `open` allows.
    #[inline]
    pub fn cheapest(&self, item: u32, open: &[Readings]) -> &Choice {
        let mut choices = self.items[item as usize].iter();
        choices.find(|choice| may_hold(&choice.needs, open)).expect("an item has a choice under any readings")
    }

    /// The sum of every item's cheapest choice: a lower bound, and exact once no name is open.
    pub fn cost(&self, open: &[Readings]) -> Cost {
        (0..self.items.len() as u32).map(|item| self.cheapest(item, open).cost).sum()
    }

    /// The part of [`Self::cost`] that depends on `name`, if it had `readings`.
    pub fn cost_around(&self, name: u32, readings: Readings, open: &mut [Readings]) -> Cost {
        let before = std::mem::replace(&mut open[name as usize], readings);
        let cost = self.users.of(name).iter().map(|&item| self.cheapest(item, open).cost).sum();
        open[name as usize] = before;
        cost
    }

    fn index_users(&mut self) {
        let (mut pairs, mut last_user) = (Vec::new(), vec![u32::MAX; self.open.len()]);
        for (item, choices) in (0..).zip(&self.items) {
            for need in choices.iter().flat_map(|choice| &choice.needs) {
                if std::mem::replace(&mut last_user[need.name as usize], item) != item {
                    pairs.push((need.name, item));
                }
            }
        }
        self.users = Adjacency::new(self.open.len(), &pairs);
    }
}

/// The choices of `menu` that `open` allows, down to the first that is certain, with their open needs only.
fn live_choices(menu: &Menu, open: &[Readings]) -> Vec<Choice> {
    let mut choices = Vec::new();
    for action in menu.iter().filter(|action| may_hold(&action.needs, open)) {
        let needs = action.needs.iter().filter(|need| !open[need.name as usize].is_within(need.readings));
        let choice =
            Choice { cost: action.cost, needs: needs.copied().collect(), is_horn: action.disjuncts <= 1 };
        let is_certain = choice.needs.is_empty();
        choices.push(choice);
        if is_certain {
            break;
        }
    }
    choices
}

/// Splits the menus into components. A clause whose cheapest action contests no name is in none.
pub(crate) fn components<'a>(
    menus: impl Iterator<Item = &'a Menu>,
    open: &[Readings],
    reading_cost: impl Fn(u32, Readings) -> Cost,
) -> Vec<Component> {
    let items: Vec<_> =
        menus.map(|menu| live_choices(menu, open)).filter(|choices| choices.len() > 1).collect();
    let mut groups = UnionFind::new(open.len());
    for choices in &items {
        for need in choices.iter().flat_map(|choice| &choice.needs) {
            groups.union(choices[0].needs[0].name, need.name);
        }
    }
    let mut components = Vec::<Component>::new();
    let (mut component_of, mut numbers) = (vec![None; open.len()], vec![None; open.len()]);
    for mut choices in items {
        let position =
            *component_of[groups.find_mut(choices[0].needs[0].name) as usize].get_or_insert_with(|| {
                components.push(Component::default());
                components.len() - 1
            });
        let component = &mut components[position];
        for need in choices.iter_mut().flat_map(|choice| &mut choice.needs) {
            let class = need.name;
            need.name = *numbers[class as usize].get_or_insert_with(|| {
                let name = component.classes.len() as u32;
                let price = |readings| Choice {
                    cost: reading_cost(class, readings),
                    needs: Needs::from_slice(&[Need { name, readings }]),
                    is_horn: readings != Readings::RESOLVED,
                };
                let mut prices: Vec<_> = open[class as usize].each().map(price).collect();
                prices.sort_by_key(|choice| choice.cost);
                component.classes.push(class);
                component.open.push(open[class as usize]);
                component.items.push(prices);
                name
            });
        }
        component.items.push(choices);
    }
    components.iter_mut().for_each(Component::index_users);
    components
}
