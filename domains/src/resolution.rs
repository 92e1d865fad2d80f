//! The actions that trigger on a name both ways, and the price of their resolvents.
//!
//! These operators add axioms, which would make the problem grow during the search. So a name's
//! resolvents are priced beforehand, as the cost of reading it as resolved.

use absorb_absorption::{Clause, Conditions, Operator, Rewrite, is_contradictory, names_in};
use absorb_kb::Concept;
use absorb_planner::Cost;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use crate::actions::Action;
use crate::cost::Model;
use crate::readings::{Need, Needs, Readings, merge};
use crate::ways::{Fit, Support, View};

/// A name with more clauses on either side has too many resolvents to be worth a look.
const MAX_CLAUSES: usize = 4;
const MAX_CONDITIONS: usize = 8;

/// A clause as a rule on one literal, without that literal.
struct Remainder {
    rewrite: Rewrite,
    needs: Needs,
    triggers: SmallVec<[Support; 4]>,
    disjuncts: Conditions,
}

impl Model<'_> {
    /// The classes that have no more resolvents than either side has clauses, with the resolvents' cost.
    pub(crate) fn find_resolvable(&self, clauses: &[Clause], unsettled: &[u32]) -> FxHashMap<u32, Cost> {
        let mut resolvable = FxHashMap::default();
        if !self.operators.contains(Operator::Enhanced) && !self.operators.contains(Operator::Extended) {
            return resolvable;
        }
        let mut is_wanted = vec![false; self.concepts.class_count()];
        let mut uses = Vec::new();
        for clause in unsettled.iter().map(|&position| &clauses[position as usize]) {
            for literal in self.literals(clause).into_iter().filter(|literal| literal.is_negated()) {
                is_wanted[literal.pair_index()] = true;
                uses.push((literal, clause));
            }
        }
        for clause in clauses {
            let names =
                self.literals(clause).into_iter().filter(|it| !it.is_negated() && is_wanted[it.pair_index()]);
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
            let Some(cost) = self.resolvents_cost(positive, negative) else { continue };
            let heads = negative.iter().filter_map(|&(literal, clause)| self.remainder(clause, literal));
            let names: Vec<_> = heads
                .flat_map(|rest| rest.disjuncts)
                .flat_map(|head| names_in(self.concepts, head))
                .collect();
            if names.iter().all(|&other| other != name && self.candidates.get(other).is_none()) {
                depended_on.extend(names);
                resolvable.insert(name.pair_index() as u32, cost);
            }
        }
        resolvable
    }

    /// The conditions of `clause` that are classes or their complements.
    fn literals(&self, clause: &Clause) -> Conditions {
        let mut conditions = clause.conditions(self.concepts);
        let usable = if clause.is_opaque { 1 } else { conditions.len() };
        conditions.truncate(if usable > MAX_CONDITIONS { 0 } else { usable });
        conditions.retain(|it| {
            self.concepts.as_class(it.unsigned()).is_some() && !self.torn.is_about(self.concepts, *it)
        });
        conditions
    }

    fn resolvents_cost(
        &self,
        positive: &[(Concept, &Clause)],
        negative: &[(Concept, &Clause)],
    ) -> Option<Cost> {
        let mut pairs = SmallVec::<[_; MAX_CLAUSES]>::new();
        for &(name, first) in positive {
            for &(_, second) in negative {
                let mut conditions = first.conditions(self.concepts);
                conditions.extend(second.conditions(self.concepts));
                conditions.retain(|condition| condition.unsigned() != name);
                if !is_contradictory(self.concepts, &conditions) {
                    pairs.push((name, first, second));
                }
            }
        }
        let cost = |&(name, first, second): &(Concept, &Clause, &Clause)| {
            let (first, second) = (self.remainder(first, name)?, self.remainder(second, !name)?);
            let triggers = [first.triggers, second.triggers].concat();
            let operator = if triggers.is_empty() { Operator::General } else { Operator::Extended };
            Some(self.rule_cost(operator, &triggers, &[first.disjuncts, second.disjuncts].concat()))
        };
        (pairs.len() <= positive.len().min(negative.len())).then(|| pairs.iter().filter_map(cost).sum())
    }

    /// `clause` triggered on `literal` and, if the strategy allows, on its other triggers that need no marker.
    fn remainder(&self, clause: &Clause, literal: Concept) -> Option<Remainder> {
        let may_extend = self.operators.contains(Operator::Extended) && !clause.is_opaque;
        let mut needs: Needs =
            smallvec![Need { name: literal.pair_index() as u32, readings: Readings::RESOLVED }];
        let (mut taken, mut triggers, mut disjuncts) = (0, SmallVec::<[_; 4]>::new(), Conditions::new());
        for (position, condition) in clause.conditions(self.concepts).into_iter().enumerate() {
            if condition != literal {
                let is_exact = may_extend && self.profiles[condition].is_exact;
                let way = is_exact.then(|| self.way(condition, View::Positive)).flatten();
                let Some(way) = way.filter(|way| way.support.markers == 0.0) else {
                    disjuncts.push(!condition);
                    continue;
                };
                needs.extend(way.needs);
                triggers.push(way.support);
            }
            taken |= Rewrite::bit(position);
        }
        let is_alone = triggers.is_empty() && self.operators.contains(Operator::Enhanced);
        let operator = if is_alone { Operator::Enhanced } else { Operator::Extended };
        let rewrite = Rewrite { operator, taken, by_property: 0 };
        merge(&mut needs).then_some(Remainder { rewrite, needs, triggers, disjuncts })
    }

    /// One action for each condition of `clause` whose name may trigger both ways.
    pub(crate) fn resolving_actions(&self, clause: &Clause) -> impl Iterator<Item = Action> {
        // The negative side of a Horn clause was not priced, and has no need to trigger.
        let is_offered = move |literal: &Concept| {
            self.resolvable.contains_key(&(literal.pair_index() as u32))
                && (!literal.is_negated() || self.natural(clause).is_none())
        };
        self.literals(clause).into_iter().filter(is_offered).filter_map(move |literal| {
            let Remainder { rewrite, needs, mut triggers, disjuncts } = self.remainder(clause, literal)?;
            triggers.push(Support { fit: Fit::Exact, rate: self.rates.literal(literal), markers: 0.0 });
            let cost = self.rule_cost(rewrite.operator, &triggers, &disjuncts);
            Some(Action { rewrite, cost, needs, disjuncts: disjuncts.len() as u32 })
        })
    }
}
