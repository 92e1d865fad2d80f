//! The quick path: take the asserted values and no others, and see whether that is a model.

use absorb_kb::{DataPropertyId, DataRangeId};
use smallvec::SmallVec;

use super::Context;
use crate::Constraint;
use crate::values::ValueId;

type Told = (ValueId, DataPropertyId);

impl Context<'_> {
    /// The answer, if the asserted values settle it.
    pub fn by_told_values(self, constraints: &[Constraint]) -> Option<bool> {
        let properties = self.properties;
        let is_impossible =
            |constraint: &Constraint| constraint.demand() > 0 && properties.is_empty(constraint.property);
        if properties.is_empty(DataPropertyId::TOP) || constraints.iter().any(is_impossible) {
            return Some(false);
        }
        let mut told: SmallVec<[Told; 16]> =
            constraints.iter().filter_map(|&c| Some((self.told_value(c)?, c.property))).collect();
        told.sort_unstable();
        for same_value in told.chunk_by(|a, b| a.0 == b.0).filter(|same_value| same_value.len() > 1) {
            let clashes =
                |first: &Told| same_value.iter().any(|second| properties.are_disjoint(first.1, second.1));
            if same_value.iter().any(clashes) {
                return Some(false);
            }
        }
        let mut is_model = true;
        for &constraint in constraints.iter().filter(|&&constraint| self.told_value(constraint).is_none()) {
            let (known, opaque) = self.count_told(&told, constraint)?;
            match constraint.cap() {
                Some(cap) if known > cap && !self.ranges.has_unknown(constraint.range) => return Some(false),
                Some(cap) => is_model &= known + opaque <= cap && !self.caps_domain(constraint),
                None => {
                    is_model &= known + opaque >= constraint.demand() || self.is_free(constraint, constraints)
                }
            }
        }
        is_model.then_some(true)
    }

    /// The demands that the asserted values of the map do not meet.
    pub fn open_demands(self, constraints: &[Constraint]) -> Vec<Constraint> {
        let known =
            |it: Constraint| self.told_value(it).filter(|&value| !self.ranges.values.is_opaque(value));
        let mut told: SmallVec<[Told; 16]> =
            constraints.iter().filter_map(|&it| Some((known(it)?, it.property))).collect();
        told.sort_unstable();
        let is_met = |demand: Constraint| {
            !self.ranges.has_unknown(demand.range)
                && self.count_told(&told, demand).is_some_and(|(count, _)| count >= demand.demand())
        };
        constraints
            .iter()
            .copied()
            .filter(|&it| it.demand() > 0 && known(it).is_none() && !is_met(it))
            .collect()
    }

    /// How many distinct told values a constraint counts: those that are interpreted, and the others.
    fn count_told(self, told: &[Told], constraint: Constraint) -> Option<(u64, u64)> {
        let (mut known, mut opaque, mut previous) = (0, 0, None);
        for &(value, property) in told {
            if previous != Some(value) && self.properties.is_below(property, constraint.property) {
                previous = Some(value);
                let count = if self.ranges.values.is_opaque(value) { &mut opaque } else { &mut known };
                *count += u64::from(self.ranges.contains(constraint.range, value)?);
            }
        }
        Some((known, opaque))
    }

    /// Whether a demand is for any values at all, under no cap; fresh values meet it.
    fn is_free(self, demand: Constraint, constraints: &[Constraint]) -> bool {
        let caps = |other: &Constraint| {
            other.cap().is_some() && self.properties.is_below(demand.property, other.property)
        };
        demand.range == DataRangeId::LITERAL && !constraints.iter().any(caps)
    }
}
