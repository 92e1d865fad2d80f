//! The rewrite of a clause that is Horn while all names are positive, and which operator a rule belongs to.
//!
//! Neither needs estimates, so that an ontology with such clauses alone is planned without any.

use absorb_absorption::{Clause, FeatureTable, conjuncts};
use absorb_kb::{Concept, Concepts, Shape};
use ordered_float::OrderedFloat;
use smallvec::SmallVec;

use crate::estimates::{Descent, Factor, Fit, Split};
use crate::operators::{Claim, Operator, Operators, Selection};
use crate::weights::Weights;

/// What to do with one clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rewrite {
    pub operator: Operator,
    pub split: Split,
}

/// Every operator, by falling precedence.
const BY_PRECEDENCE: [Operator; Operator::ALL.len()] = {
    let mut sorted = [Operator::General; Operator::ALL.len()];
    let mut next = 0;
    while next < sorted.len() {
        let (operator, mut place) = (Operator::ALL[next], next);
        while place > 0 && sorted[place - 1].specification().precedence < operator.specification().precedence
        {
            sorted[place] = sorted[place - 1];
            place -= 1;
        }
        sorted[place] = operator;
        next += 1;
    }
    sorted
};

/// What the shape of a clause alone says about its rewrites.
#[derive(Clone, Copy)]
pub(crate) struct Shapes<'a> {
    pub concepts: &'a Concepts,
    pub features: &'a FeatureTable,
    pub operators: Operators,
    pub weights: &'a Weights,
}

impl Shapes<'_> {
    /// The rewrite that leaves at most one disjunct with positive names only, if the strategy has it.
    #[inline]
    pub fn natural(&self, clause: &Clause) -> Option<Rewrite> {
        if matches!(self.concepts.shape(clause.sub), Shape::Name) && self.features[clause.sup].unions == 0 {
            let unfold =
                Rewrite { operator: Operator::Unfold, split: Split { taken: 1, ..Split::default() } };
            return self.operators.contains(Operator::Unfold).then_some(unfold);
        }
        self.natural_by_conditions(clause)
    }

    /// The role of a condition that would need a marker.
    fn marked_role(&self, condition: Concept) -> Option<absorb_kb::Role> {
        match self.concepts.shape(condition) {
            Shape::Some(role, filler) if filler != Concept::TOP && self.features[filler].is_exact => {
                Some(role)
            }
            _ => None,
        }
    }

    fn natural_by_conditions(&self, clause: &Clause) -> Option<Rewrite> {
        let conditions = clause.conditions(self.concepts);
        let mut is_taken: SmallVec<[_; 8]> =
            conditions.iter().map(|&it| self.features[it].is_exact).collect();
        match is_taken.iter().filter(|is_taken| !**is_taken).count() {
            0 if conditions.len() > 1 => {
                // A restriction that was written on the right can stay there, and needs no inverse role.
                let on_left = conjuncts(self.concepts, &clause.sub).len();
                let may_stay = |&position: &usize| {
                    let head = !conditions[position];
                    matches!(self.concepts.shape(head), Shape::All(..)) && self.features[head].unions == 0
                };
                if let Some(position) = (on_left..conditions.len()).rfind(may_stay) {
                    is_taken[position] = false;
                }
            }
            kept if kept <= 1 && kept < conditions.len() => {}
            _ => return None,
        }
        let taken: SmallVec<[_; 8]> =
            conditions.iter().zip(&is_taken).filter(|it| *it.1).map(|it| (*it.0, Fit::Exact)).collect();
        // Where a search is known to suffer from markers, they have to compete with choices.
        if self.weights.factor(Factor::Guess) > 0.0 && taken.iter().any(|it| self.marked_role(it.0).is_some())
        {
            return None;
        }
        let split = Split::new(is_taken.iter().map(|is_taken| is_taken.then_some(Fit::Exact)));
        Some(Rewrite { operator: self.operator_for(clause, conditions.len(), &taken)?, split })
    }

    /// Whether the `natural` rewrite sends something down into successors that another Horn rewrite might not.
    #[inline]
    pub fn has_rivals(&self, clause: &Clause, natural: Rewrite, descent: &Descent) -> bool {
        if natural.operator == Operator::Unfold {
            return self.marked_role(!clause.sup).is_some();
        }
        let descends = |(position, &condition): (usize, &Concept)| {
            let is_taken = natural.split.taken & Split::bit(position) != 0;
            self.marked_role(condition).is_some_and(|role| !is_taken || descent.along(role.inverse()) > 0.0)
        };
        let conditions = clause.conditions(self.concepts);
        conditions.iter().enumerate().any(descends)
    }

    /// The operator for the rule on the `taken` ones of `width` conditions, if the strategy has one.
    pub fn operator_for(&self, clause: &Clause, width: usize, taken: &[(Concept, Fit)]) -> Option<Operator> {
        let selection = Selection { concepts: self.concepts, clause, width, taken };
        let claim = |operator: Operator| (operator.specification().claims)(&selection);
        let first = BY_PRECEDENCE.iter().position(|&operator| claim(operator) != Claim::No)?;
        let precedence = BY_PRECEDENCE[first].specification().precedence;
        let peers =
            BY_PRECEDENCE[first..].iter().take_while(|it| it.specification().precedence == precedence);
        let claims = peers.filter(|&&it| self.operators.contains(it)).map(|&it| (it, claim(it)));
        let best = claims
            .filter(|it| it.1 != Claim::No)
            .min_by_key(|&(it, claim)| (OrderedFloat(self.weights.operator(it)), claim));
        best.map(|(operator, _)| operator)
    }
}
