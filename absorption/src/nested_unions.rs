//! Fresh names for unions inside a head: `A ⊑ ∀r.(¬B ⊔ C)` becomes `A ⊑ ∀r.F` and `F ⊓ B ⊑ C`.
//!
//! A union gets a name only if that leaves no choice. Otherwise the tableau has to decide it anyway.

use absorb_kb::{Concept, Shape};

use crate::clause::Conditions;
use crate::rewriter::Rewriter;

impl Rewriter<'_> {
    /// `head` with names for the unions below its outermost constructor, if the repertoire allows.
    #[inline]
    pub fn name_nested_unions(&mut self, head: Concept) -> Concept {
        if !self.repertoire.nested_unions {
            return head;
        }
        let named = self.name_operands(head);
        self.note(!head, !named);
        named
    }

    fn name_operands(&mut self, head: Concept) -> Concept {
        let shape = self.concepts.shape(head);
        let (count, role, filler) = match shape {
            Shape::And(parts) => {
                let parts = Conditions::from_slice(parts);
                let named: Conditions = parts.iter().map(|&part| self.name_unions(part)).collect();
                return if named == parts { head } else { self.concepts.and(named) };
            }
            Shape::Some(role, filler) => (Some(1), role, filler),
            Shape::AtLeast(count, role, filler) => (Some(count), role, filler),
            Shape::All(role, filler) => (None, role, filler),
            _ => return head,
        };
        match (self.name_unions(filler), count) {
            (named, _) if named == filler => head,
            (named, Some(count)) => self.concepts.at_least(count, role, named),
            (named, None) => self.concepts.all(role, named),
        }
    }

    fn name_unions(&mut self, concept: Concept) -> Concept {
        let Shape::Or(disjuncts) = self.concepts.shape(concept) else {
            return self.name_nested_unions(concept);
        };
        if let Some(&known) = self.named_unions.get(&concept) {
            return known;
        }
        let conditions: Conditions = disjuncts.iter().map(|&disjunct| !disjunct).collect();
        let (mut body, rest): (Conditions, Conditions) =
            conditions.into_iter().partition(|&condition| self.relax(condition) == condition);
        let mut name = concept;
        if rest.len() <= 1 {
            name = self.concepts.fresh_name();
            body.push(name);
            let head = rest.first().map_or(Concept::BOTTOM, |&condition| self.name_nested_unions(!condition));
            let triggers = self.triggers(&body);
            self.establish(!concept, !name, |this| this.add(triggers, head));
        }
        self.named_unions.insert(concept, name);
        name
    }
}
