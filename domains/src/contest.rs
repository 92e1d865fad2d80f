//! Finds the names for which a reading other than positive could pay, and the clauses that this affects.
//!
//! All names start locked to positive. An action that needs a locked reading claims, for that reading, what
//! it would save over the cheapest action that is certain to be allowed. A reading is unlocked once its
//! claims exceed its price, which may make other clauses less certain and raise their claims. At the fixed
//! point, resetting the locked readings of any plan to positive costs nothing, so the search may ignore them.

use absorb_absorption::{Adjacency, Clause};
use absorb_kb::{Control, Interrupt, Shape};
use absorb_planner::Cost;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::actions::{Action, Menu};
use crate::cost::Model;
use crate::readings::{Need, Readings, must_hold};

const NO_MENU: u32 = u32::MAX;

/// The menus of the clauses that may not get their natural action, and the readings left open.
pub(crate) struct Contest<'a> {
    model: &'a Model<'a>,
    clauses: &'a [Clause],
    /// By class.
    pub open: Vec<Readings>,
    /// Positions of clauses, with their menus.
    pub menus: Vec<(u32, Menu)>,
    /// For each clause, its position in `menus`.
    slots: Vec<u32>,
    /// For each class, the clauses that it may trigger or whose definition it may be.
    users: Option<Adjacency>,
}

impl<'a> Contest<'a> {
    /// Starts with all names positive, and menus for the clauses at the positions `unsettled`.
    pub fn new(
        model: &'a Model<'a>,
        clauses: &'a [Clause],
        unsettled: &[u32],
        control: &Control,
    ) -> Result<Self, Interrupt> {
        let open = vec![Readings::POSITIVE; model.concepts.class_count()];
        let slots = vec![NO_MENU; clauses.len()];
        let mut contest = Self { model, clauses, open, menus: Vec::new(), slots, users: None };
        for &clause in unsettled {
            control.check()?;
            contest.slot(clause);
        }
        Ok(contest)
    }

    /// The position in `menus` of a clause, whose menu is drawn up if need be.
    fn slot(&mut self, clause: u32) -> usize {
        if self.slots[clause as usize] == NO_MENU {
            self.slots[clause as usize] = self.menus.len() as u32;
            self.menus.push((clause, self.model.menu(&self.clauses[clause as usize])));
        }
        self.slots[clause as usize] as usize
    }

    fn users(&mut self, class: u32) -> Vec<u32> {
        let mut users =
            self.users.get_or_insert_with(|| index_users(self.model, self.clauses)).of(class).to_vec();
        users.dedup();
        users
    }

    /// Adds `reading` to those open to `class`, and returns the slots of the clauses that this may affect.
    pub fn unlock(&mut self, class: u32, reading: Readings) -> Vec<usize> {
        self.open[class as usize] = self.open[class as usize].or(reading);
        self.users(class).into_iter().map(|clause| self.slot(clause)).collect()
    }

    /// Unlocks every reading that could be part of a cheapest plan.
    pub fn unlock_what_may_pay(&mut self, control: &Control) -> Result<(), Interrupt> {
        let mut accounts = FxHashMap::<(u32, Readings), Account>::default();
        let mut claimed_up_to: Vec<Cost> = Vec::new();
        let mut pending: Vec<usize> = (0..self.menus.len()).collect();
        while let Some(slot) = pending.pop() {
            control.check()?;
            claimed_up_to.resize(self.menus.len(), 0);
            let menu = &self.menus[slot].1;
            let certain =
                menu.iter().find(|action| must_hold(&action.needs, &self.open)).map_or(0, |it| it.cost);
            let earlier = std::mem::replace(&mut claimed_up_to[slot], certain);
            let mut claims = SmallVec::<[(Need, Cost); 8]>::new();
            for action in menu.iter().take_while(|action| action.cost < certain && earlier < certain) {
                let locked =
                    action.needs.iter().filter(|need| !need.readings.meets(self.open[need.name as usize]));
                claims.extend(locked.map(|&need| (need, certain - action.cost.max(earlier))));
            }
            // Only the cheapest action with a need counts.
            claims.sort_by_key(|claim| claim.0);
            claims.dedup_by_key(|claim| claim.0);
            for (Need { name, readings }, claim) in claims {
                let account = accounts.entry((name, readings)).or_insert_with(|| Account {
                    claims: 0,
                    price: self.model.reading_cost(name, readings),
                    includes_losses: false,
                });
                account.claims += claim;
                if account.claims > account.price && !std::mem::replace(&mut account.includes_losses, true) {
                    account.price += self.sure_losses(name, readings);
                }
                if account.claims > account.price {
                    pending.extend(self.unlock(name, readings));
                }
            }
        }
        Ok(())
    }

    /// What the clauses with `class` as their left side lose for certain if it gets `reading`.
    fn sure_losses(&mut self, class: u32, reading: Readings) -> Cost {
        let mut losses = 0;
        for clause in self.users(class) {
            if self.clauses[clause as usize].sub.index() == 2 * class as usize {
                let slot = self.slot(clause);
                let best = |allows: &dyn Fn(&Need) -> bool| {
                    let allowed = |action: &&Action| action.needs.iter().all(allows);
                    self.menus[slot].1.iter().find(allowed).map_or(0, |action| action.cost)
                };
                let with = best(&|need| need.name != class || need.readings.meets(reading));
                let without = best(&|need| need.name == class && need.readings.meets(Readings::POSITIVE));
                losses += with.saturating_sub(without);
            }
        }
        losses
    }
}

struct Account {
    claims: Cost,
    price: Cost,
    includes_losses: bool,
}

fn index_users(model: &Model<'_>, clauses: &[Clause]) -> Adjacency {
    let concepts = model.concepts;
    let mut pairs = Vec::with_capacity(clauses.len());
    for (position, clause) in (0..).zip(clauses) {
        let mut stack = clause.conditions(concepts);
        stack.truncate(if clause.is_opaque { 1 } else { usize::MAX });
        let defined = stack.iter().filter(|&&condition| model.candidates.get(!condition).is_some());
        pairs.extend(defined.map(|condition| (condition.pair_index() as u32, position)));
        while let Some(condition) = stack.pop() {
            match concepts.shape(condition) {
                Shape::Name => pairs.extend(concepts.as_class(condition).map(|class| (class.0, position))),
                Shape::And(parts) | Shape::Or(parts) => stack.extend_from_slice(parts),
                Shape::Some(_, filler) | Shape::AtLeast(_, _, filler) => stack.push(filler),
                _ => {}
            }
        }
    }
    Adjacency::new(concepts.class_count(), &pairs)
}
