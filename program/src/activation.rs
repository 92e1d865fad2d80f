//! Which concepts can be asked for in a label.

use absorb_kb::{Concept, Concepts, IndividualId, Shape};

/// The concepts that are reachable from those given to [`Self::activate`].
#[derive(Default)]
pub(crate) struct Activation {
    seen: Vec<bool>,
    /// The active concepts other than names, in the order found.
    pub complex: Vec<Concept>,
    /// Each `a` with an active `{a}`.
    pub nominals: Vec<IndividualId>,
    /// Each `a` with an active `¬{a}`.
    pub excluded_nominals: Vec<IndividualId>,
}

impl Activation {
    pub fn is_active(&self, concept: Concept) -> bool {
        self.seen.get(concept.index()) == Some(&true)
    }

    pub fn activate(&mut self, concepts: &Concepts, roots: impl IntoIterator<Item = Concept>) {
        self.seen.resize(concepts.index_bound(), false);
        let mut open = Vec::new();
        for root in roots {
            open.push(root);
            while let Some(concept) = open.pop() {
                if std::mem::replace(&mut self.seen[concept.index()], true) {
                    continue;
                }
                match concepts.shape(concept) {
                    Shape::Top | Shape::Bottom | Shape::Name | Shape::NotName => continue,
                    Shape::And(operands) | Shape::Or(operands) => open.extend_from_slice(operands),
                    Shape::Some(_, filler) | Shape::All(_, filler) | Shape::AtLeast(_, _, filler) => {
                        open.push(filler);
                    }
                    Shape::AtMost(_, _, filler) => open.extend([filler, !filler]),
                    Shape::Nominal(individual) => self.nominals.push(individual),
                    Shape::NotNominal(individual) => self.excluded_nominals.push(individual),
                    _ => {}
                }
                self.complex.push(concept);
            }
        }
    }
}
