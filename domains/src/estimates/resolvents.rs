//! The names that may trigger both ways, and the price of their resolvents.
//!
//! Resolvents are new axioms, which would make the problem grow during the search. So they are priced
//! beforehand, as the cost of reading their name as resolved.

use absorb_absorption::{Clause, Conditions, is_contradictory, names_in};
use absorb_kb::Concept;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::cost::Model;
use super::proposal::Proposal;
use super::triggers::{Assumption, Estimate, Fit, Trigger};
use crate::readings::{Precondition, Readings};

/// A name with more clauses on either side has too many resolvents to be worth a look.
const MAX_CLAUSES: usize = 4;
const MAX_CONDITIONS: usize = 8;

/// The classes that have no more resolvents than either side has clauses, with the resolvents' work.
#[derive(Default)]
pub(crate) struct Resolvable(FxHashMap<u32, f32>);

impl Resolvable {
    /// `open` has the positions of the clauses that are not Horn. A resolvent without a trigger is weighted by `general`.
    pub fn new(model: &Model<'_>, clauses: &[Clause], open: &[u32], general: f32) -> Self {
        let mut this = Self::default();
        if open.is_empty() || !model.repertoire.resolution && !model.repertoire.joint_resolution {
            return this;
        }
        let mut is_wanted = vec![false; model.concepts.class_count()];
        let mut uses = Vec::new();
        for clause in open.iter().map(|&position| &clauses[position as usize]) {
            for literal in literals(model, clause).into_iter().filter(|literal| literal.is_negated()) {
                is_wanted[literal.pair_index()] = true;
                uses.push((literal, clause));
            }
        }
        for clause in clauses {
            let names = literals(model, clause)
                .into_iter()
                .filter(|it| !it.is_negated() && is_wanted[it.pair_index()]);
            uses.extend(names.map(|name| (name, clause)));
        }
        uses.sort_by_key(|entry| entry.0);
        // A resolved name is settled by the heads of its negative rules. It may depend only on earlier ones.
        let mut depended_on = FxHashSet::default();
        for group in uses.chunk_by(|a, b| a.0.unsigned() == b.0.unsigned()) {
            let name = group[0].0.unsigned();
            let (positive, negative) = group.split_at(group.partition_point(|entry| entry.0 == name));
            if positive.is_empty()
                || positive.len().max(negative.len()) > MAX_CLAUSES
                || depended_on.contains(&name)
            {
                continue;
            }
            let Some(work) = resolvents_work(model, positive, negative, general) else { continue };
            let heads = negative.iter().flat_map(|&(literal, clause)| remainder(model, clause, literal).1);
            let names: Vec<_> = heads.flat_map(|head| names_in(model.concepts, head)).collect();
            if names.iter().all(|&other| other != name && model.definables.get(other).is_none()) {
                depended_on.extend(names);
                this.0.insert(name.pair_index() as u32, work);
            }
        }
        this
    }

    /// The work of the resolvents of `class`, if it may be resolved.
    pub fn work(&self, class: u32) -> Option<f32> {
        self.0.get(&class).copied()
    }

    /// The conditions of `clause` that may trigger as a resolved name.
    pub fn literals(&self, model: &Model<'_>, clause: &Clause, is_horn: bool) -> Conditions {
        let mut literals = if self.0.is_empty() { Conditions::new() } else { literals(model, clause) };
        // The negative side of a Horn clause was not priced, and has no need to trigger.
        literals.retain(|it| self.0.contains_key(&(it.pair_index() as u32)) && !(it.is_negated() && is_horn));
        literals
    }
}

/// The conditions of `clause` that are classes or their complements.
fn literals(model: &Model<'_>, clause: &Clause) -> Conditions {
    let mut conditions = clause.conditions(model.concepts);
    let is_narrow = conditions.len() <= MAX_CONDITIONS;
    conditions.retain(|it| is_narrow && model.concepts.as_class(it.unsigned()).is_some());
    conditions
}

fn resolvents_work(
    model: &Model<'_>,
    positive: &[(Concept, &Clause)],
    negative: &[(Concept, &Clause)],
    general: f32,
) -> Option<f32> {
    let mut pairs = SmallVec::<[_; MAX_CLAUSES]>::new();
    for &(name, first) in positive {
        for &(_, second) in negative {
            let mut conditions = first.conditions(model.concepts);
            conditions.extend(second.conditions(model.concepts));
            conditions.retain(|condition| condition.unsigned() != name);
            if !is_contradictory(model.concepts, &conditions) {
                pairs.push((name, first, second));
            }
        }
    }
    let work = |&(name, first, second): &(Concept, &Clause, &Clause)| {
        let (first, second) = (remainder(model, first, name), remainder(model, second, !name));
        let (triggers, disjuncts) = ([first.0, second.0].concat(), [first.1, second.1].concat());
        let is_general = triggers.is_empty() && model.is_choice(&disjuncts);
        model.rule_work(&triggers, &disjuncts) * if is_general { general } else { 1.0 }
    };
    (pairs.len() <= positive.len().min(negative.len())).then(|| pairs.iter().map(work).sum())
}

/// Beside a resolved name, a condition triggers if the strategy allows and it needs no marker.
fn further_trigger(model: &Model<'_>, condition: Concept) -> Option<Trigger> {
    let is_usable = model.repertoire.joint_resolution && model.features[condition].is_exact;
    is_usable.then(|| model.trigger(condition, Assumption::Positive))?.filter(|it| it.estimate.markers == 0.0)
}

/// The other triggers and the disjuncts of `clause` as a rule on `literal`.
fn remainder(model: &Model<'_>, clause: &Clause, literal: Concept) -> (SmallVec<[Estimate; 4]>, Conditions) {
    let (mut triggers, mut disjuncts) = (SmallVec::new(), Conditions::new());
    for condition in clause.conditions(model.concepts).into_iter().filter(|&it| it != literal) {
        match further_trigger(model, condition) {
            Some(trigger) => triggers.push(trigger.estimate),
            None => disjuncts.push(!condition),
        }
    }
    (triggers, disjuncts)
}

/// A clause as a rule on the resolved `literal`, and whether that is its only trigger.
pub(crate) fn resolving_rule(
    model: &Model<'_>,
    conditions: &[Concept],
    literal: Concept,
) -> Option<(Proposal, bool)> {
    let own = || Trigger {
        estimate: Estimate::plain(Fit::Exact, model.frequencies.literal(literal)),
        preconditions: smallvec![Precondition {
            name: literal.pair_index() as u32,
            readings: Readings::RESOLVED
        }],
    };
    let triggers: SmallVec<[_; 4]> = conditions
        .iter()
        .map(|&it| if it == literal { Some(own()) } else { further_trigger(model, it) })
        .collect();
    let is_alone = conditions.iter().zip(&triggers).all(|(&it, trigger)| it == literal || trigger.is_none());
    let triggers: SmallVec<[_; 8]> = triggers.iter().map(Option::as_ref).collect();
    Some((Proposal::rule(model, conditions, &triggers)?, is_alone))
}
