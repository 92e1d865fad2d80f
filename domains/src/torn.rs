//! Names that no readings can serve.
//!
//! A rule fires forwards only, while a disjunction propagates in every direction. Turning `… ⊔ ∀r.A` into a
//! marker on `¬A` stops `A` from being derived at the successors. That is a gain if the clauses become Horn.
//! If they stay choices, their other disjuncts wait for that very `A`, and the tableau has to guess it.
//!
//! So a name is *torn* if both it and its complement are conditions behind roles, and counting proves that
//! the clauses with such conditions are far from Horn under any readings. A torn name sends no marker,
//! and is read as negative only for a clause that has no other trigger.

use absorb_absorption::{Clause, Terminology};
use absorb_kb::{Concept, Concepts, Shape};

/// Clauses are far from Horn if a trigger is missing for one in this many.
const CLAUSES_PER_MISSING_TRIGGER: usize = 8;

/// By class; empty if no name is torn.
#[derive(Default)]
pub(crate) struct TornNames(Vec<bool>);

/// The literal of a condition `L`, `∃r.L`, `∃r.∃s.L` and so on.
fn literal(concepts: &Concepts, mut condition: Concept) -> Option<Concept> {
    while let Shape::Some(_, filler) = concepts.shape(condition) {
        condition = filler;
    }
    concepts.as_class(condition.unsigned()).map(|_| condition)
}

fn behind_roles(concepts: &Concepts, clause: &Clause) -> impl Iterator<Item = Concept> {
    let conditions = clause.conditions(concepts).into_iter();
    conditions.filter_map(|condition| literal(concepts, condition).filter(|&literal| literal != condition))
}

impl TornNames {
    /// `unsettled` has the positions of the clauses that are not Horn with positive names.
    pub fn new(concepts: &Concepts, terminology: &Terminology, unsettled: &[u32]) -> Self {
        let clauses = &terminology.clauses;
        if !unsettled
            .iter()
            .flat_map(|&at| behind_roles(concepts, &clauses[at as usize]))
            .any(Concept::is_negated)
        {
            return Self::default();
        }
        let mut occurs = vec![false; 2 * concepts.class_count()];
        clauses
            .iter()
            .flat_map(|clause| behind_roles(concepts, clause))
            .for_each(|it| occurs[it.index()] = true);
        let two_way: Vec<_> = occurs.chunks(2).map(|signs| signs[0] && signs[1]).collect();
        let (mut involved, mut required, mut uses) = (0, 0, vec![0usize; occurs.len()]);
        for clause in
            clauses.iter().filter(|clause| behind_roles(concepts, clause).any(|it| two_way[it.pair_index()]))
        {
            let conditions = clause.conditions(concepts);
            let literals: Vec<_> =
                conditions.iter().filter_map(|&condition| literal(concepts, condition)).collect();
            let stays =
                |&&it: &&Concept| literal(concepts, it).is_none() && !terminology.profiles[it].is_exact;
            // A Horn rule triggers on all conditions but one. With two that must stay, it is a choice anyway.
            if let Some(spare) = 1usize.checked_sub(conditions.iter().filter(stays).count()) {
                involved += 1;
                required += literals.len() - spare;
                literals.iter().for_each(|literal| uses[literal.index()] += 1);
            }
        }
        let available: usize = uses.chunks(2).map(|signs| signs[0].max(signs[1])).sum();
        let is_far = required.saturating_sub(available) * CLAUSES_PER_MISSING_TRIGGER > involved;
        Self(if is_far { two_way } else { Vec::new() })
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether `condition` is a literal of a torn name, here or behind roles.
    #[inline]
    pub fn is_about(&self, concepts: &Concepts, condition: Concept) -> bool {
        !self.is_empty() && literal(concepts, condition).is_some_and(|literal| self.0[literal.pair_index()])
    }

    /// Whether `condition` would need a marker for a torn name.
    #[inline]
    pub fn needs_marker(&self, concepts: &Concepts, condition: Concept) -> bool {
        self.is_about(concepts, condition) && matches!(concepts.shape(condition), Shape::Some(..))
    }
}
