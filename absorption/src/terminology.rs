//! From inclusions and equivalences to clauses.

use absorb_kb::{Concept, Concepts, KnowledgeBase, Options, Shape};

use crate::synonyms::{self, Renaming};
use crate::{Clause, Conditions, Profiles};

/// A right side with this many unions, and a real choice among them, is left to the tableau whole.
const OPAQUE_UNIONS: u8 = 12;

/// The input of the planner.
#[derive(Debug, Default)]
pub struct Terminology {
    /// The clauses. With `synonyms` they say what the knowledge base's inclusions and equivalences say.
    pub clauses: Vec<Clause>,
    /// Pairs of a class that no clause mentions and the equivalent class that stands for it.
    pub synonyms: Vec<(Concept, Concept)>,
    /// The profile of every concept in the clauses.
    pub profiles: Profiles,
    /// The told equivalences between a class and a concept.
    pub(crate) definitions: Vec<(Concept, Concept)>,
}

impl Terminology {
    /// Replaces synonyms and cuts the axioms of `kb` into clauses.
    pub fn new(kb: &mut KnowledgeBase, options: Options) -> Self {
        let synonyms = synonyms::find(kb, options);
        let concepts = &mut kb.concepts;
        let renaming = Renaming::new(concepts, &synonyms);
        let clauses = Vec::with_capacity(kb.inclusions.len() + 2 * kb.equivalences.len());
        let mut this = Self { clauses, synonyms, ..Self::default() };
        this.profiles.update(concepts);
        for axiom in &kb.inclusions {
            let (sub, sup, origin) = (renaming.of(axiom.sub), renaming.of(axiom.sup), axiom.origin);
            this.add(concepts, Clause { sub, sup, origin, from_equivalence: false, is_opaque: false });
        }
        for axiom in &kb.equivalences {
            let (left, right, origin) = (renaming.of(axiom.left), renaming.of(axiom.right), axiom.origin);
            for (sub, sup) in [(left, right), (right, left)] {
                this.add(concepts, Clause { sub, sup, origin, from_equivalence: true, is_opaque: false });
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
        match concepts.shape(clause.sub) {
            Shape::Or(cases) if clause.sub != clause.sup => {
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
        let profile = self.profiles[sup];
        if profile.unions >= OPAQUE_UNIONS && profile.choices > 0 && concepts.shape(sub) == Shape::Name {
            return self.clauses.push(Clause { is_opaque: true, ..clause });
        }
        match concepts.shape(sup) {
            Shape::And(parts) if profile.unions > 0 || sub == Concept::TOP => {
                let stands_alone =
                    |part: &Concept| sub == Concept::TOP || matches!(concepts.shape(*part), Shape::Or(_));
                let (mut heads, rest): (Conditions, Conditions) =
                    parts.iter().copied().partition(stands_alone);
                if !rest.is_empty() {
                    heads.push(concepts.and(rest));
                    self.profiles.update(concepts);
                }
                self.clauses.extend(heads.into_iter().map(|sup| Clause { sup, ..clause }));
            }
            _ => self.clauses.push(clause),
        }
    }
}
