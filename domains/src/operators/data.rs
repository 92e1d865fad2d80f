//! Data absorption: `B ⊓ ∃d.R ⊑ C` is a rule, for a range or a single value `R`.
//!
//! The engines look the values of a node up among the ranges of a property, so that a definition by a range
//! is no longer tested against every other.

use absorb_kb::{DataRangeId, Shape};

use super::specification::Specification;

pub(super) const OPERATOR: Specification = Specification {
    name: "data",
    description: "Trigger on having a value in a data range.",
    brings: |repertoire| repertoire.data_ranges = true,
    claims: |rule| {
        rule.any(|shape| matches!(shape, Shape::DataAtLeast(1, _, range) if range != DataRangeId::LITERAL))
            .into()
    },
    precedence: 70,
    ..Specification::PLAIN
};
