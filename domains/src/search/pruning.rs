//! Finds the names for which a reading other than positive could pay, and the clauses that this affects.
//!
//! All names start locked to positive. An action that needs a locked reading claims, for that reading, what
//! it would save over the cheapest action that is certain to be allowed. A reading is unlocked once its
//! claims exceed its price, which may make other clauses less certain and raise their claims. At the fixed
//! point, resetting the locked readings of any plan to positive costs nothing, so the search may ignore them.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use absorb_absorption::Clause;
use absorb_kb::{Control, Interrupt, MultiMap, Shape};
use absorb_planner::Cost;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::actions::{Action, Problem};
use crate::readings::{Precondition, Readings, must_hold};

const NO_SLOT: u32 = u32::MAX;

/// The part of a problem that is left to decide: the readings that are open, and the clauses that depend on them.
pub(super) struct Pruned<'a> {
    problem: &'a Problem<'a>,
    clauses: &'a [Clause],
    /// By class.
    pub open: Vec<Readings>,
    /// Positions of clauses, with their useful actions.
    pub actions: Vec<(u32, Vec<Action>)>,
    /// For each clause, its position in `actions`.
    slots: Vec<u32>,
    /// For each class, the clauses that it may trigger or whose definition it may be.
    users: Option<MultiMap<u32>>,
}

impl<'a> Pruned<'a> {
    /// Starts with all names positive, and with the clauses at the positions `open`.
    pub fn new(
        problem: &'a Problem<'a>,
        clauses: &'a [Clause],
        open: &[u32],
        control: &Control,
    ) -> Result<Self, Interrupt> {
        let (readings, slots) =
            (vec![Readings::POSITIVE; problem.model.concepts.class_count()], vec![NO_SLOT; clauses.len()]);
        let mut this = Self { problem, clauses, open: readings, actions: Vec::new(), slots, users: None };
        for &clause in open {
            control.check()?;
            this.slot(clause);
        }
        Ok(this)
    }

    /// Whether the clause at `position` is among [`Self::actions`].
    pub fn has(&self, position: u32) -> bool {
        self.slots[position as usize] != NO_SLOT
    }

    /// The position in `actions` of a clause, which is added if need be.
    fn slot(&mut self, clause: u32) -> usize {
        if !self.has(clause) {
            self.slots[clause as usize] = self.actions.len() as u32;
            self.actions.push((clause, self.problem.useful_actions(&self.clauses[clause as usize])));
        }
        self.slots[clause as usize] as usize
    }

    fn users(&mut self, class: u32) -> Vec<u32> {
        let index = self.users.get_or_insert_with(|| index_users(self.problem, self.clauses));
        let mut users = index.get(class as usize).to_vec();
        users.dedup();
        users
    }

    /// Adds `reading` to those open to `class`, and returns the slots of the clauses that this may affect.
    pub fn unlock(&mut self, class: u32, reading: Readings) -> Vec<usize> {
        self.open[class as usize] = self.open[class as usize].or(reading);
        self.users(class).into_iter().map(|clause| self.slot(clause)).collect()
    }

    /// Narrow clauses come first, so that a wide one is not looked at again for each of its names.
    fn turn(&self, slot: usize) -> (u32, Reverse<usize>) {
        let widest = self.actions[slot].1.iter().map(|action| action.preconditions.len()).max();
        (widest.unwrap_or(0).checked_ilog(16).unwrap_or(0), Reverse(slot))
    }

    /// Unlocks every reading that could be part of a cheapest plan.
    pub fn unlock_what_may_pay(&mut self, control: &Control) -> Result<(), Interrupt> {
        let mut accounts = FxHashMap::<(u32, Readings), Account>::default();
        let mut claimed_up_to: Vec<Cost> = Vec::new();
        let mut pending: BTreeSet<_> = (0..self.actions.len()).map(|slot| self.turn(slot)).collect();
        while let Some((_, Reverse(slot))) = pending.pop_first() {
            control.check()?;
            claimed_up_to.resize(self.actions.len(), 0);
            for (Precondition { name, readings }, claim) in self.new_claims(slot, &mut claimed_up_to[slot]) {
                let account = accounts.entry((name, readings)).or_insert_with(|| Account {
                    claims: 0,
                    price: self.problem.reading_cost(name, readings).expect("an action needs it"),
                    includes_losses: false,
                });
                account.claims += claim;
                if account.claims > account.price && !std::mem::replace(&mut account.includes_losses, true) {
                    account.price += self.sure_losses(name, readings);
                }
                if account.claims > account.price {
                    pending.extend(self.unlock(name, readings).into_iter().map(|slot| self.turn(slot)));
                }
            }
        }
        Ok(())
    }

    /// What a clause claims beyond what it did when its certain action cost `claimed_up_to`.
    fn new_claims(&self, slot: usize, claimed_up_to: &mut Cost) -> SmallVec<[(Precondition, Cost); 8]> {
        let actions = &self.actions[slot].1;
        let certain =
            actions.iter().find(|it| must_hold(&it.preconditions, &self.open)).map_or(0, |it| it.cost);
        let earlier = std::mem::replace(claimed_up_to, certain);
        let mut claims = SmallVec::<[(Precondition, Cost); 8]>::new();
        for action in actions.iter().take_while(|action| action.cost < certain && earlier < certain) {
            let locked =
                action.preconditions.iter().filter(|it| !it.readings.meets(self.open[it.name as usize]));
            claims.extend(locked.map(|&precondition| (precondition, certain - action.cost.max(earlier))));
        }
        // Only the cheapest action with a precondition counts.
        claims.sort_by_key(|claim| claim.0);
        claims.dedup_by_key(|claim| claim.0);
        claims
    }

    /// What the clauses with `class` as their left side lose for certain if it gets `reading`.
    fn sure_losses(&mut self, class: u32, reading: Readings) -> Cost {
        let mut losses = 0;
        for clause in self.users(class) {
            if self.clauses[clause as usize].sub.index() == 2 * class as usize {
                let slot = self.slot(clause);
                let best = |allows: &dyn Fn(&Precondition) -> bool| {
                    let allowed = |action: &&Action| action.preconditions.iter().all(allows);
                    self.actions[slot].1.iter().find(allowed).map_or(0, |action| action.cost)
                };
                let with = best(&|it| it.name != class || it.readings.meets(reading));
                let without = best(&|it| it.name == class && it.readings.meets(Readings::POSITIVE));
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

fn index_users(problem: &Problem<'_>, clauses: &[Clause]) -> MultiMap<u32> {
    let concepts = problem.model.concepts;
    let mut pairs = Vec::with_capacity(clauses.len());
    for (position, clause) in (0..).zip(clauses) {
        let mut stack = clause.conditions(concepts);
        let defined = stack.iter().filter(|&&condition| problem.model.definables.get(!condition).is_some());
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
    MultiMap::new(concepts.class_count(), &pairs)
}
