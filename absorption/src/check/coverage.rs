//! The check that the clauses say all that the axioms say, up to synonyms.

use absorb_kb::{Concept, Concepts, KnowledgeBase, Shape};
use rustc_hash::{FxHashMap, FxHashSet};

use super::flaw::Flaw;
use crate::certificate::Lemma;
use crate::clause::Clause;

/// Walks through the inclusions, then both halves of each equivalence, and finds their clauses in that order.
pub(super) fn check_coverage(
    kb: &mut KnowledgeBase,
    synonyms: &[Lemma],
    mut clauses: &[Clause],
) -> Result<(), Flaw> {
    let concepts = &mut kb.concepts;
    let mut substitution = Substitution(synonyms.iter().map(|it| (it.sub, it.sup)).collect());
    let inclusions = kb.inclusions.iter().map(|it| (it.sub, it.sup, it.origin));
    let halves = kb
        .equivalences
        .iter()
        .flat_map(|it| [(it.left, it.right, it.origin), (it.right, it.left, it.origin)]);
    for (mut sub, mut sup, origin) in inclusions.chain(halves) {
        if !synonyms.is_empty() && clauses.first().is_none_or(|next| (next.sub, next.sup) != (sub, sup)) {
            (sub, sup) = (substitution.apply(concepts, sub), substitution.apply(concepts, sup));
        }
        let is_covered = consume(concepts, &mut clauses, sub, sup)
            || matches!(concepts.shape(sub), Shape::Or(cases)
                if cases.iter().all(|&case| consume(concepts, &mut clauses, case, sup)));
        if !is_covered {
            return Err(Flaw::Dropped(origin));
        }
    }
    Ok(())
}

/// Takes from the front of `clauses` those that give `sub` every conjunct of `sup`, if they are there.
#[inline]
fn consume(concepts: &Concepts, clauses: &mut &[Clause], sub: Concept, sup: Concept) -> bool {
    if sub == sup || sub == Concept::BOTTOM || sup == Concept::TOP {
        return true;
    }
    match (clauses.first(), concepts.shape(sup)) {
        (Some(next), _) if (next.sub, next.sup) == (sub, sup) => {
            *clauses = &clauses[1..];
            true
        }
        (_, Shape::And(parts)) => {
            let mut missing: FxHashSet<_> = parts.iter().collect();
            let last = clauses.iter().take_while(|clause| clause.sub == sub).position(|clause| {
                match concepts.shape(clause.sup) {
                    Shape::And(given) => given.iter().for_each(|part| _ = missing.remove(part)),
                    _ => _ = missing.remove(&clause.sup),
                }
                missing.is_empty()
            });
            last.map(|last| *clauses = &clauses[last + 1..]).is_some()
        }
        _ => false,
    }
}

/// The synonyms with their leaders, and the images of the concepts met so far.
struct Substitution(FxHashMap<Concept, Concept>);

impl Substitution {
    fn apply(&mut self, concepts: &mut Concepts, concept: Concept) -> Concept {
        if concept.is_negated() {
            return !self.apply(concepts, !concept);
        }
        if let Some(&known) = self.0.get(&concept) {
            return known;
        }
        let (count, role, filler) = match concepts.shape(concept) {
            Shape::Some(role, filler) => (1, role, filler),
            Shape::AtLeast(count, role, filler) => (count, role, filler),
            Shape::And(parts) => {
                let mut parts = parts.to_vec();
                parts.iter_mut().for_each(|part| *part = self.apply(concepts, *part));
                return *self.0.entry(concept).or_insert(concepts.and(parts));
            }
            _ => return concept,
        };
        let filler = self.apply(concepts, filler);
        *self.0.entry(concept).or_insert(concepts.at_least(count, role, filler))
    }
}
