//! The ways in which one value can relate to the datatypes, facets and literals that are not interpreted.

use super::Context;
use crate::ranges::{Node, NodeId};
use crate::{Constraint, FxIndexSet};

/// With more contested unknowns than this, only some of their combinations are tried.
pub const MAX_CONTESTED: usize = 10;

/// The unknown parts of some constraints. Those that can only do harm are not listed: they hold of no value
/// that is used.
#[derive(Default)]
pub struct Unknowns {
    /// Sets that can only help, and so hold of every value.
    helpful: FxIndexSet<NodeId>,
    /// Sets that may help or harm, and values that may help.
    pub contested: FxIndexSet<NodeId>,
}

impl Context<'_> {
    pub(super) fn unknowns(self, constraints: &[Constraint]) -> Unknowns {
        let open = constraints.iter().filter(|constraint| self.ranges.has_unknown(constraint.range));
        let roots = open.map(|constraint| (self.ranges.root(constraint.range), constraint.cap().is_none()));
        let every_value_is_used = constraints.iter().any(|&constraint| self.caps_domain(constraint));
        let mut unknowns = Unknowns::default();
        for (id, polarity) in self.ranges.below(roots) {
            match self.ranges.node(id) {
                Node::UnknownSet if !polarity.negative => unknowns.helpful.insert(id),
                Node::UnknownSet if polarity.positive => unknowns.contested.insert(id),
                Node::UnknownValue(_) if polarity.positive || every_value_is_used => {
                    unknowns.contested.insert(id)
                }
                _ => false,
            };
        }
        unknowns
    }
}

impl Unknowns {
    /// Whether [`Self::choices`] leaves none out.
    pub fn are_exhausted(&self) -> bool {
        self.contested.len() <= MAX_CONTESTED
    }

    /// Truth values for the contested unknowns: all, or else those with at most one exception.
    pub fn choices(&self) -> Vec<Vec<bool>> {
        let count = self.contested.len();
        if self.are_exhausted() {
            return (0..1 << count)
                .map(|bits| (0..count).map(|bit| bits >> bit & 1 == 1).collect())
                .collect();
        }
        let choice = |usual: bool, exception| (0..count).map(|index| usual != (index == exception)).collect();
        (0..=count).flat_map(|exception| [choice(false, exception), choice(true, exception)]).collect()
    }

    pub fn holds(&self, unknown: NodeId, choice: &[bool]) -> bool {
        self.contested.get_index_of(&unknown).map_or(self.helpful.contains(&unknown), |index| choice[index])
    }
}
