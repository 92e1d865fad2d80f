//! What one value can do: for which sets of properties it can be a value, as the rows that it then fills.

use absorb_kb::{DataPropertyId, Interrupt};

use super::Context;
use crate::{Constraint, FxIndexSet};

const MAX_OPTIONS: usize = 4_096;

/// Which rows are demands and which are caps; bit `i` stands for row `i`.
#[derive(Clone, Copy)]
pub struct Sides {
    pub demands: u64,
    pub caps: u64,
}

impl Sides {
    /// Drops each option that fills no more demands and no fewer caps than another.
    pub fn keep_best(self, options: &mut Vec<u64>) {
        options.sort_unstable();
        options.dedup();
        let all = options.clone();
        let beats = |a: u64, b: u64| a != b && b & !a & self.demands == 0 && a & !b & self.caps == 0;
        options.retain(|&option| !all.iter().any(|&other| beats(other, option)));
    }
}

impl Context<'_> {
    /// The options of a value that lies in the ranges of `matching` (each with its row, if it has one), and
    /// is a value of the `told` properties.
    pub(super) fn options(
        self,
        matching: &[(Constraint, u64)],
        told: &[DataPropertyId],
        sides: Sides,
    ) -> Result<Vec<u64>, Interrupt> {
        let properties = self.properties;
        let above =
            |property| matching.iter().filter(move |(c, _)| properties.is_below(property, c.property));
        let rows = |property| above(property).fold(0, |rows, (_, row)| rows | row);
        let is_allowed = |property| {
            above(property).all(|(constraint, _)| constraint.cap() != Some(0))
                && told.iter().all(|&other| !properties.are_disjoint(property, other))
        };
        let given = || told.iter().copied().chain([DataPropertyId::TOP]);
        if !given().all(is_allowed) {
            return Ok(Vec::new());
        }
        let wanted =
            matching.iter().filter(|(_, row)| row & sides.demands != 0).map(|(demand, _)| demand.property);
        let candidates: FxIndexSet<_> = wanted.filter(|&property| is_allowed(property)).collect();
        // The rows filled so far, and the candidates that disjointness has ruled out.
        let mut options = FxIndexSet::from_iter([(given().map(rows).fold(0, |all, rows| all | rows), 0u64)]);
        for (index, &property) in candidates.iter().enumerate() {
            let later = candidates.iter().enumerate().skip(index + 1);
            let rivals = later.filter(|&(_, &other)| properties.are_disjoint(property, other));
            let (filled, excluded) = (rows(property), rivals.fold(0, |all, (rival, _)| all | 1 << rival));
            for (before, ruled_out) in std::mem::take(&mut options) {
                let is_possible = ruled_out >> index & 1 == 0;
                let costs_nothing = filled & !before & sides.caps == 0 && excluded & !ruled_out == 0;
                if is_possible {
                    options.insert((before | filled, ruled_out | excluded));
                }
                if !(is_possible && costs_nothing) {
                    options.insert((before, ruled_out & !(1 << index)));
                }
            }
            if options.len() > MAX_OPTIONS {
                let text = "one data value can belong to more than 4,096 combinations of counted properties";
                return Err(Interrupt::Limit(text.into()));
            }
        }
        Ok(options.into_iter().map(|(filled, _)| filled).collect())
    }
}
