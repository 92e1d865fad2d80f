//! The unit of absorption.

use absorb_kb::{AxiomId, Concept, Concepts, Shape};
use smallvec::SmallVec;

/// Concepts that cannot all hold at one node.
pub type Conditions = SmallVec<[Concept; 8]>;

/// `sub ⊑ sup`, which is absorbed as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clause {
    /// The left side.
    pub sub: Concept,
    /// The right side.
    pub sup: Concept,
    /// The axiom that this comes from.
    pub origin: AxiomId,
    /// Whether it is one direction of an equivalence.
    pub from_equivalence: bool,
}

impl Clause {
    /// The conjuncts of `sub`, then those of `¬sup`. A rewrite turns some into triggers; the complements
    /// of the others are the disjuncts of the rule's head.
    #[inline]
    pub fn conditions(&self, concepts: &Concepts) -> Conditions {
        let (mut conditions, head) = (Conditions::new(), !self.sup);
        conjuncts(concepts, &self.sub)
            .iter()
            .chain(conjuncts(concepts, &head))
            .for_each(|&it| conditions.push(it));
        conditions
    }
}

/// The conjuncts of `concept`: none for `⊤`, and itself unless it is a conjunction.
#[inline]
pub fn conjuncts<'a>(concepts: &'a Concepts, concept: &'a Concept) -> &'a [Concept] {
    match concepts.shape(*concept) {
        Shape::Top => &[],
        Shape::And(parts) => parts,
        _ => std::slice::from_ref(concept),
    }
}
