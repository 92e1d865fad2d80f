//! From inclusions and equivalences to clauses.

use absorb_kb::{Concept, Concepts, KnowledgeBase, Options, Shape};

use crate::clause::{Clause, Conditions};
use crate::features::FeatureTable;
use crate::repertoire::Repertoire;
use crate::synonyms::{self, Renaming};

/// Splitting a left side copies the right side, which would be quadratic if both had more operands than this.
const MAX_COPIED_OPERANDS: usize = 32;

/// The input of the planner.
#[derive(Debug, Default)]
pub struct Terminology {
    /// The clauses. With `synonyms` they say what the knowledge base's inclusions and equivalences say.
    pub clauses: Vec<Clause>,
    /// Pairs of a class that no clause mentions and the equivalent class that stands for it.
    pub synonyms: Vec<(Concept, Concept)>,
    /// The features of every concept in the clauses.
    pub features: FeatureTable,
    /// The told equivalences between a class and a concept.
    pub(crate) definitions: Vec<(Concept, Concept)>,
}

impl Terminology {
    /// Replaces synonyms and cuts the axioms of `kb` into clauses.
    pub fn new(kb: &mut KnowledgeBase, options: Options, repertoire: Repertoire) -> Self {
        let synonyms = synonyms::find(kb, options);
        let concepts = &mut kb.concepts;
        let renaming = Renaming::new(concepts, &synonyms);
        let clauses = Vec::with_capacity(kb.inclusions.len() + 2 * kb.equivalences.len());
        let mut this =
            Self { clauses, synonyms, features: FeatureTable::new(repertoire), definitions: Vec::new() };
        this.features.update(concepts);
        for axiom in &kb.inclusions {
            let (sub, sup, origin) = (renaming.of(axiom.sub), renaming.of(axiom.sup), axiom.origin);
            this.add(concepts, Clause { sub, sup, origin, from_equivalence: false });
        }
        for axiom in &kb.equivalences {
            let (left, right, origin) = (renaming.of(axiom.left), renaming.of(axiom.right), axiom.origin);
            for (sub, sup) in [(left, right), (right, left)] {
                this.add(concepts, Clause { sub, sup, origin, from_equivalence: true });
            }
            if concepts.as_class(left).is_some() && left != right && right != Concept::BOTTOM {
                this.definitions.push((left, right));
            }
        }
        this
    }

    /// `C ⊔ D ⊑ E` becomes `C ⊑ E` and `D ⊑ E`.
    #[inline]
    fn add(&mut self, concepts: &mut Concepts, clause: Clause) {
        let is_wide = |side| matches!(concepts.shape(side), Shape::And(parts) | Shape::Or(parts) if parts.len() > MAX_COPIED_OPERANDS);
        let stays_whole = || {
            clause.sub == clause.sup
                || is_wide(clause.sub) && is_wide(clause.sup) && self.features[clause.sub].is_exact
        };
        match concepts.shape(clause.sub) {
            Shape::Or(cases) if !stays_whole() => {
                for sub in Conditions::from_slice(cases) {
                    self.add_case(concepts, Clause { sub, ..clause });
                }
            }
            _ => self.add_case(concepts, clause),
        }
    }

    /// `C ⊑ D ⊓ E` becomes `C ⊑ D` and `C ⊑ E`, where a conjunct may have triggers of its own to offer.
    #[inline]
    fn add_case(&mut self, concepts: &mut Concepts, clause: Clause) {
        let Clause { sub, sup, .. } = clause;
        if sub == sup || sub == Concept::BOTTOM || sup == Concept::TOP {
            return;
        }
        match concepts.shape(sup) {
            Shape::And(parts) if self.features[sup].unions > 0 || sub == Concept::TOP => {
                let stands_alone =
                    |part: &Concept| sub == Concept::TOP || matches!(concepts.shape(*part), Shape::Or(_));
                let (mut heads, rest): (Conditions, Conditions) =
                    parts.iter().copied().partition(stands_alone);
                if !rest.is_empty() {
                    heads.push(concepts.and(rest));
                    self.features.update(concepts);
                }
                self.clauses.extend(heads.into_iter().map(|sup| Clause { sup, ..clause }));
            }
            _ => self.clauses.push(clause),
        }
    }
}
