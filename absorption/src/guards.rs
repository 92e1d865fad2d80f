//! Guards: a condition that cannot trigger a rule often implies one that can.
//!
//! If `C ⊑ G` and `G` is exact, then `C ⊑ D` becomes `G ⊑ ¬C ⊔ D`: still a choice, but only where `G` holds.

use absorb_kb::{Concept, Concepts, DataPropertyId, DataRangeId, Reading, Shape};

use crate::clause::Conditions;
use crate::rewriter::Rewriter;

/// `∃r.⊤` for `≥n r.C`, `≥1 d.Literal` for `≥n d.R`, and `⊤` for any other condition.
pub fn property_guard(concepts: &mut Concepts, condition: Concept) -> Concept {
    match concepts.shape(condition) {
        Shape::Some(role, _) | Shape::AtLeast(_, role, _) => concepts.some(role, Concept::TOP),
        Shape::DataAtLeast(_, property, _) if property != DataPropertyId::TOP => {
            concepts.data_at_least(1, property, DataRangeId::LITERAL)
        }
        _ => Concept::TOP,
    }
}

impl Rewriter<'_> {
    /// An exact concept that `condition` implies: one built from triggers by `⊓`, `⊔` and `∃`. It is
    /// `condition` itself if that is exact, and `⊤` if nothing in it can trigger.
    pub fn relax(&mut self, condition: Concept) -> Concept {
        let shape = self.concepts.shape(condition);
        match (shape, self.reading(condition)) {
            (Shape::Name, Reading::Positive) | (Shape::NotName, Reading::Negative) => return condition,
            _ if self.repertoire.is_trigger(self.concepts, condition) => return condition,
            _ => {}
        }
        // A defined name is found here too, with its candidate marker.
        if let Some(known) = self.relaxed.get(condition) {
            return known;
        }
        let relaxed = match shape {
            Shape::And(parts) | Shape::Or(parts) => {
                let (is_union, parts) = (matches!(shape, Shape::Or(_)), Conditions::from_slice(parts));
                let weaker: Conditions = parts.iter().map(|&part| self.relax(part)).collect();
                match (weaker == parts, is_union) {
                    (true, _) => condition,
                    (false, true) => self.concepts.or(weaker),
                    (false, false) => self.concepts.and(weaker),
                }
            }
            Shape::Some(role, filler) | Shape::AtLeast(_, role, filler) => {
                let (is_counted, weaker) = (matches!(shape, Shape::AtLeast(..)), self.relax(filler));
                if weaker == filler && !is_counted { condition } else { self.concepts.some(role, weaker) }
            }
            Shape::DataAtLeast(_, property, range)
                if self.repertoire.data_ranges && property != DataPropertyId::TOP =>
            {
                self.concepts.data_at_least(1, property, range)
            }
            _ => property_guard(self.concepts, condition),
        };
        self.relaxed.insert(condition, relaxed);
        self.note(condition, relaxed);
        relaxed
    }

    /// A positive name that is derived wherever `body` holds. From now on it guards the defined `name`.
    pub(crate) fn candidate_marker(&mut self, name: Concept, body: Concept) -> Option<Concept> {
        let relaxed = self.relax(body);
        let marker = match self.concepts.shape(relaxed) {
            Shape::Top => return None,
            Shape::Name => relaxed,
            _ => self.marker(relaxed),
        };
        self.relaxed.insert(name, marker);
        self.note(name, marker);
        Some(marker)
    }
}
