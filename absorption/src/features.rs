//! What each concept is good for while all names are positive, computed in one pass over the table.

use absorb_kb::{Concept, Concepts, Shape};

use crate::repertoire::Repertoire;

/// Facts about one concept. Counts stop at 255.
#[derive(Clone, Copy, Debug)]
pub struct Features {
    /// As a condition, triggers can stand for it exactly.
    pub is_exact: bool,
    /// As a head, the number of concepts that it adds to labels.
    pub size: u8,
    /// As a head, the number of unions in it.
    pub unions: u8,
    /// Those of its unions that stay a choice after absorption.
    pub choices: u8,
}

impl Features {
    const ATOM: Self = Self { is_exact: false, size: 1, unions: 0, choices: 0 };

    fn plus(self, other: Self) -> Self {
        Self {
            is_exact: self.is_exact && other.is_exact,
            size: self.size.saturating_add(other.size),
            unions: self.unions.saturating_add(other.unions),
            choices: self.choices.saturating_add(other.choices),
        }
    }
}

/// The [`Features`] of every concept.
#[derive(Debug, Default)]
pub struct FeatureTable {
    repertoire: Repertoire,
    rows: Vec<Features>,
}

impl FeatureTable {
    pub(crate) fn new(repertoire: Repertoire) -> Self {
        Self { repertoire, rows: Vec::new() }
    }

    /// Adds the concepts that are new since the last call.
    pub(crate) fn update(&mut self, concepts: &Concepts) {
        self.rows.reserve(concepts.index_bound() - self.rows.len());
        for index in self.rows.len()..concepts.index_bound() {
            self.rows.push(self.compute(concepts, Concept(index as u32)));
        }
    }

    fn compute(&self, concepts: &Concepts, concept: Concept) -> Features {
        let exact = Features { is_exact: true, ..Features::ATOM };
        let sum =
            |start: Features, parts: &[Concept]| parts.iter().fold(start, |sum, &part| sum.plus(self[part]));
        match concepts.shape(concept) {
            Shape::Name => exact,
            Shape::NotName => Features::ATOM,
            Shape::Top => Features { size: 0, ..exact },
            Shape::And(parts) => sum(Features { size: 0, ..exact }, parts),
            Shape::Or(parts) => {
                let is_choice = parts.iter().filter(|&&part| !self[!part].is_exact).count() > 1;
                sum(Features { unions: 1, choices: is_choice.into(), ..exact }, parts)
            }
            Shape::Some(_, filler) => exact.plus(self[filler]),
            Shape::All(_, filler) | Shape::AtLeast(_, _, filler) => Features::ATOM.plus(self[filler]),
            _ => Features { is_exact: self.repertoire.is_trigger(concepts, concept), ..Features::ATOM },
        }
    }
}

impl std::ops::Index<Concept> for FeatureTable {
    type Output = Features;

    #[inline]
    fn index(&self, concept: Concept) -> &Features {
        &self.rows[concept.index()]
    }
}
