//! Markers: fresh names that are derived wherever a condition holds, and shared by all clauses with that condition.
//!
//! They cross edges because `∃r.C ⊑ D` is the same as `C ⊑ ∀r⁻.D`.

use absorb_kb::{Concept, Shape};

use crate::clause::{Conditions, conjuncts};
use crate::rewriter::{Rewriter, Triggers};

impl Rewriter<'_> {
    /// Adds rules for `condition ⊑ head`, where `condition` is exact, without a marker for it.
    pub fn send_back(&mut self, condition: Concept, head: Concept) {
        match self.concepts.shape(condition) {
            Shape::Some(role, filler) if filler != Concept::TOP => {
                let head = self.concepts.all(role.inverse(), head);
                self.imply(filler, head);
            }
            _ => self.imply(condition, head),
        }
    }

    fn imply(&mut self, condition: Concept, head: Concept) {
        if let Shape::Or(cases) = self.concepts.shape(condition) {
            return Conditions::from_slice(cases).into_iter().for_each(|case| self.imply(case, head));
        }
        let parts = Conditions::from_slice(conjuncts(self.concepts, &condition));
        let triggers = self.triggers(&parts);
        self.add(triggers, head);
    }

    /// The triggers that stand for exact `conditions`, none of them a conjunction.
    pub fn triggers(&mut self, conditions: &[Concept]) -> Triggers {
        let mut triggers = Triggers::new();
        for &condition in conditions {
            triggers.push(match self.concepts.shape(condition) {
                Shape::Some(_, Concept::TOP) => condition,
                Shape::Some(..) | Shape::Or(_) => self.marker(condition),
                _ => condition,
            });
        }
        triggers.sort_unstable();
        triggers.dedup();
        triggers
    }

    /// A fresh name that is derived wherever the exact `condition` holds.
    pub(crate) fn marker(&mut self, condition: Concept) -> Concept {
        self.marker_by(condition, |this, marker| this.send_back(condition, marker))
    }

    /// The marker of `condition`. If it is new, `write` must add rules that derive it wherever `condition` holds.
    pub fn marker_by(&mut self, condition: Concept, write: impl FnOnce(&mut Self, Concept)) -> Concept {
        self.markers.get(condition).unwrap_or_else(|| {
            let marker = self.concepts.fresh_name();
            self.markers.insert(condition, marker);
            self.establish(condition, marker, |this| write(this, marker));
            marker
        })
    }
}
