//! What a strategy may do at any depth of any clause.

use absorb_kb::{Concept, Concepts, DataPropertyId, DataRangeId, Shape};

/// The means that some operator of a strategy brings, and that all its operators may then use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Repertoire {
    /// `¬A` may trigger, if `A` is read as negative.
    pub negative_names: bool,
    /// `A` and `¬A` may both trigger, each by itself.
    pub resolution: bool,
    /// `A` and `¬A` may both trigger, together with other triggers.
    pub joint_resolution: bool,
    /// A union inside a head may get a name.
    pub nested_unions: bool,
    /// `∃d.R` may trigger for any range.
    pub data_ranges: bool,
}

impl Repertoire {
    /// Whether `concept` triggers rules whatever the readings: `{a}`, `∃r.Self`, `∃r.⊤` or `∃d.R`.
    #[inline]
    pub fn is_trigger(self, concepts: &Concepts, concept: Concept) -> bool {
        match concepts.shape(concept) {
            Shape::Nominal(_) | Shape::HasSelf(_) | Shape::Some(_, Concept::TOP) => true,
            Shape::DataAtLeast(1, property, range) => {
                property != DataPropertyId::TOP && (self.data_ranges || range == DataRangeId::LITERAL)
            }
            _ => false,
        }
    }
}
