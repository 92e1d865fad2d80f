//! What each concept is good for while all names are positive, computed in one pass over the table.

use absorb_kb::{Concept, Concepts, Shape};

use crate::is_trigger;

/// Facts about one concept. Counts stop at 255.
#[derive(Clone, Copy, Debug)]
pub struct Profile {
    /// As a condition, triggers can stand for it exactly.
    pub is_exact: bool,
    /// As a head, the number of concepts that it adds to labels.
    pub size: u8,
    /// As a head, the number of unions in it.
    pub unions: u8,
    /// Those of its unions that stay a choice after absorption.
    pub choices: u8,
}

impl Profile {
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

/// A [`Profile`] for every concept.
#[derive(Debug, Default)]
pub struct Profiles(Vec<Profile>);

impl Profiles {
    /// Adds the concepts that are new since the last call.
    pub(crate) fn update(&mut self, concepts: &Concepts) {
        self.0.reserve(concepts.index_bound() - self.0.len());
        for index in self.0.len()..concepts.index_bound() {
            self.0.push(self.profile(concepts, Concept(index as u32)));
        }
    }

    fn profile(&self, concepts: &Concepts, concept: Concept) -> Profile {
        let exact = Profile { is_exact: true, ..Profile::ATOM };
        let sum =
            |start: Profile, parts: &[Concept]| parts.iter().fold(start, |sum, &part| sum.plus(self[part]));
        match concepts.shape(concept) {
            Shape::Name => exact,
            Shape::NotName => Profile::ATOM,
            Shape::Top => Profile { size: 0, ..exact },
            Shape::And(parts) => sum(Profile { size: 0, ..exact }, parts),
            Shape::Or(parts) => {
                let is_choice = parts.iter().filter(|&&part| !self[!part].is_exact).count() > 1;
                sum(Profile { unions: 1, choices: is_choice.into(), ..exact }, parts)
            }
            Shape::Some(_, filler) => exact.plus(self[filler]),
            Shape::All(_, filler) | Shape::AtLeast(_, _, filler) => Profile::ATOM.plus(self[filler]),
            _ => Profile { is_exact: is_trigger(concepts, concept), ..Profile::ATOM },
        }
    }
}

impl std::ops::Index<Concept> for Profiles {
    type Output = Profile;

    #[inline]
    fn index(&self, concept: Concept) -> &Profile {
        &self.0[concept.index()]
    }
}
