//! The rewrite of a clause that is Horn while all names are positive, and the naming of rewrites.
//!
//! No other action is taken to be cheaper than the natural one, so most clauses need no estimates at all.

use absorb_absorption::{Clause, Operator, Operators, Profiles, Rewrite, conjuncts};
use absorb_kb::{Concept, Concepts, Shape};
use smallvec::SmallVec;

use crate::Weights;
use crate::torn::TornNames;
use crate::ways::Fit;

/// What the shape of a clause alone says about its rewrites.
#[derive(Clone, Copy)]
pub(crate) struct Shapes<'a> {
    pub concepts: &'a Concepts,
    pub profiles: &'a Profiles,
    pub torn: &'a TornNames,
    pub operators: Operators,
    pub weights: &'a Weights,
}

impl Shapes<'_> {
    /// The rewrite that leaves at most one disjunct with positive names only, if the strategy has it.
    #[inline]
    pub fn natural(&self, clause: &Clause) -> Option<Rewrite> {
        let is_plain = self.concepts.shape(clause.sub) == Shape::Name
            && (self.profiles[clause.sup].unions == 0 || clause.is_opaque);
        if is_plain {
            let unfold = Rewrite { operator: Operator::Unfold, taken: 1, by_property: 0 };
            return self.operators.contains(Operator::Unfold).then_some(unfold);
        }
        self.natural_by_conditions(clause)
    }

    /// Whether triggers may stand for `condition` while all names are positive.
    pub fn is_exact(&self, condition: Concept) -> bool {
        self.profiles[condition].is_exact && !self.torn.needs_marker(self.concepts, condition)
    }

    fn natural_by_conditions(&self, clause: &Clause) -> Option<Rewrite> {
        let conditions = clause.conditions(self.concepts);
        let mut fits: SmallVec<[_; 8]> =
            conditions.iter().map(|&condition| self.is_exact(condition).then_some(Fit::Exact)).collect();
        match fits.iter().filter(|fit| fit.is_none()).count() {
            0 if conditions.len() > 1 => {
                // A restriction that was written on the right can stay there, and needs no inverse role.
                let on_left = conjuncts(self.concepts, &clause.sub).len();
                let may_stay = |&position: &usize| {
                    let head = !conditions[position];
                    matches!(self.concepts.shape(head), Shape::All(..)) && self.profiles[head].unions == 0
                };
                if let Some(position) = (on_left..conditions.len()).rfind(may_stay) {
                    fits[position] = None;
                }
            }
            kept if kept <= 1 && kept < conditions.len() => {}
            _ => return None,
        }
        self.rewrite(clause, &conditions, &fits)
    }

    /// The rewrite in which the conditions take part as `fits` says, if the strategy has its operator.
    pub fn rewrite(&self, clause: &Clause, conditions: &[Concept], fits: &[Option<Fit>]) -> Option<Rewrite> {
        let mask = |wanted: fn(Fit) -> bool| {
            let positions = fits.iter().enumerate().filter(|(_, fit)| fit.is_some_and(wanted));
            positions.fold(0, |mask, (position, _)| mask | Rewrite::bit(position))
        };
        let taken: SmallVec<[_; 8]> =
            conditions.iter().zip(fits).filter_map(|(&condition, &fit)| Some((condition, fit?))).collect();
        let operator = (self.operators_for(clause, conditions.len(), &taken).into_iter())
            .filter(|&operator| self.operators.contains(operator))
            .min_by(|&a, &b| self.weights.operator(a).total_cmp(&self.weights.operator(b)))?;
        Some(Rewrite { operator, taken: mask(|_| true), by_property: mask(|fit| fit == Fit::Property) })
    }

    /// The operators that can trigger on the `taken` ones of `count` conditions, the better one first.
    fn operators_for(&self, clause: &Clause, count: usize, taken: &[(Concept, Fit)]) -> [Operator; 2] {
        let shape = |concept| self.concepts.shape(concept);
        let any = |test: &dyn Fn(Concept) -> bool| taken.iter().any(|&(condition, _)| test(condition));
        let is_about_property = |&(condition, fit): &(Concept, Fit)| match shape(condition) {
            Shape::Some(_, Concept::TOP) | Shape::HasSelf(_) | Shape::DataAtLeast(..) => true,
            _ => fit == Fit::Property,
        };
        let is_about_individual = |condition| match shape(condition) {
            Shape::Some(_, filler) => matches!(shape(filler), Shape::Nominal(_)),
            Shape::Or(cases) => cases.iter().all(|&case| matches!(shape(case), Shape::Nominal(_))),
            other => matches!(other, Shape::Nominal(_)),
        };
        let needs_inverse =
            |condition| matches!(shape(condition), Shape::Some(_, filler) if filler != Concept::TOP);
        let only = match *taken {
            [] => Operator::General,
            [(condition, fit)] if is_about_property(&taken[0]) => match shape(condition) {
                Shape::Some(role, _) if fit == Fit::Exact && role.is_inverse() => Operator::Range,
                Shape::Some(..) if fit == Fit::Property && count == 1 => Operator::Range,
                _ => Operator::Domain,
            },
            _ if taken.iter().all(is_about_property) => Operator::Domain,
            _ if taken.iter().any(|&(_, fit)| fit != Fit::Exact) => Operator::Partial,
            _ if any(&is_about_individual) => Operator::Nominal,
            [(condition, _)] if needs_inverse(condition) => {
                return [Operator::InverseDirect, Operator::InverseMarker];
            }
            _ if any(&needs_inverse) => Operator::InverseMarker,
            _ if any(&|condition| matches!(shape(condition), Shape::Or(_))) => Operator::FreshName,
            [(literal, _)] if literal.is_negated() => Operator::ConceptNegative,
            [(name, _)] if name == clause.sub => Operator::Unfold,
            [_] => Operator::ConceptPositive,
            [_, _] => return [Operator::Binary, Operator::Conjunctive],
            _ => return [Operator::Conjunctive, Operator::Binary],
        };
        [only; 2]
    }
}
