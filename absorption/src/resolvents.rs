//! What a name needs to trigger both ways.
//!
//! `A ⊓ S ⊑ C` and `¬A ⊓ T ⊑ D` miss the nodes that have neither `A` nor `¬A` in their label. Their
//! resolvent `S ⊓ T ⊑ C ⊔ D` makes sure that one of the two can be given to such a node afterwards.

use absorb_kb::{Concept, Concepts, Reading};

use crate::clause::conjuncts;
use crate::rewriter::{Rewriter, Triggers};

/// Whether the `conditions` plainly exclude each other, so that a clause with them says nothing.
pub fn is_contradictory(concepts: &Concepts, conditions: &[Concept]) -> bool {
    conditions.iter().any(|&it| conjuncts(concepts, &!it).iter().all(|part| conditions.contains(part)))
}

impl Rewriter<'_> {
    pub(crate) fn add_resolvents(&mut self) {
        if self.set.resolved_names.is_empty() {
            return;
        }
        let mut two_way = Vec::new();
        for rule in &self.set.rules {
            let literal = rule.triggers.iter().find(|&&trigger| self.reading(trigger) == Reading::Resolved);
            two_way.extend(literal.map(|&literal| (literal, rule.clone())));
        }
        two_way.sort_by_key(|entry| entry.0);
        for rules in two_way.chunk_by(|a, b| a.0.unsigned() == b.0.unsigned()) {
            for (name, first) in rules.iter().filter(|entry| !entry.0.is_negated()) {
                for (_, second) in rules.iter().filter(|entry| entry.0.is_negated()) {
                    let mut triggers: Triggers =
                        first.triggers.iter().chain(&second.triggers).copied().collect();
                    triggers.retain(|trigger| trigger.unsigned() != *name);
                    triggers.sort_unstable();
                    triggers.dedup();
                    let head = self.concepts.or([first.head, second.head]);
                    if !is_contradictory(
                        self.concepts,
                        &[&triggers, conjuncts(self.concepts, &!head)].concat(),
                    ) {
                        self.add(triggers, head);
                    }
                }
            }
        }
    }
}
