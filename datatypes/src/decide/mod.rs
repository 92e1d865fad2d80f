//! The decision procedure: by the told values, by intervals or by one word where they suffice, and else by
//! counting, group by group.

mod groups;
mod intervals;
mod one_word;
mod options;
mod tally;
mod told;
mod unknowns;

use crate::properties::Properties;
use crate::ranges::Ranges;
use crate::values::ValueId;
use crate::{Bound, Constraint};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub ranges: &'a Ranges,
    pub properties: &'a Properties,
}

impl Constraint {
    /// How many values it asks for.
    pub(crate) fn demand(self) -> u64 {
        if let Bound::AtLeast(count) = self.bound { count.into() } else { 0 }
    }

    /// How many values it allows, if it limits them.
    pub(crate) fn cap(self) -> Option<u64> {
        if let Bound::AtMost(count) = self.bound { Some(count.into()) } else { None }
    }
}

impl Context<'_> {
    /// The value that a constraint asserts.
    pub(crate) fn told_value(self, constraint: Constraint) -> Option<ValueId> {
        self.ranges.single_value(constraint.range).filter(|_| constraint.demand() == 1)
    }

    /// Whether a constraint limits the data domain itself, and not just the values that are asked for.
    fn caps_domain(self, constraint: Constraint) -> bool {
        constraint.cap().is_some() && self.properties.is_universal(constraint.property)
    }
}
