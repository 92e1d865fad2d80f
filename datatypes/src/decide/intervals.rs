//! The path for many ranges: find a cell of the line for each demand, without counting.
//!
//! Demands that would exceed a cap together are given one value. If the cap is functionality they have no
//! choice, and a failure is a proof.

use absorb_kb::{DataPropertyId, DataRangeId};
use petgraph::unionfind::UnionFind;

use super::Context;
use crate::line::{Cells, Line, Spans};
use crate::{Constraint, FxIndexMap};

/// The demands on one property.
struct Demands {
    property: DataPropertyId,
    constraints: Vec<Constraint>,
    /// What the caps of zero on it and above it rule out.
    excluded: Cells,
    sharing: Sharing,
}

/// Whether the demands on a property, and on those that share a cap with it, take one value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sharing {
    No,
    Forced,
    Tried,
}

impl Context<'_> {
    /// The answer, if intervals settle it. No demand may be on an empty property.
    pub fn by_intervals(self, line: &Line, constraints: &[Constraint]) -> Option<bool> {
        if constraints.iter().any(|&constraint| self.caps_domain(constraint)) {
            return None;
        }
        let cells = |constraint: &Constraint| line.cells(self.ranges, constraint.range);
        let mut all = self.demands_by_property(line, constraints);
        let sharers = self.share_values(&mut all, constraints);
        let mut is_model = !self.has_disjoint_pair(all.iter().map(|demands| demands.property));
        let mut shared = FxIndexMap::<usize, (Cells, Sharing)>::default();
        for (position, Demands { constraints, excluded, sharing, .. }) in all.iter().enumerate() {
            for demand in constraints {
                let room = cells(demand).inside.without(&excluded.touched);
                if room.is_empty() && cells(demand).touched.is_within(&excluded.inside) {
                    return Some(false);
                }
                is_model &= line.holds_at_least(&room, demand.demand());
                is_model &= *sharing == Sharing::No || demand.demand() == 1;
            }
            if *sharing != Sharing::No {
                let whole = || (Cells { inside: line.whole(), touched: line.whole() }, *sharing);
                let (common, joint) = shared.entry(sharers.find(position)).or_insert_with(whole);
                *joint = (*joint).max(*sharing);
                for Cells { inside, touched } in constraints.iter().map(cells) {
                    common.inside = common.inside.intersection(inside);
                    common.touched = common.touched.intersection(touched);
                }
                common.inside = common.inside.without(&excluded.touched);
                common.touched = common.touched.without(&excluded.inside);
            }
        }
        if shared.values().any(|(common, sharing)| *sharing == Sharing::Forced && common.touched.is_empty()) {
            return Some(false);
        }
        (is_model && shared.values().all(|(common, _)| !common.inside.is_empty())).then_some(true)
    }

    fn demands_by_property(self, line: &Line, constraints: &[Constraint]) -> Vec<Demands> {
        let mut by_property = FxIndexMap::<_, Vec<_>>::default();
        for &demand in constraints.iter().filter(|constraint| constraint.demand() > 0) {
            by_property.entry(demand.property).or_default().push(demand);
        }
        let with_exclusions = |(property, demands)| {
            let bans = (constraints.iter())
                .filter(|it| it.cap() == Some(0) && self.properties.is_below(property, it.property))
                .map(|ban| line.cells(self.ranges, ban.range));
            let inside = Spans::union(bans.clone().map(|cells| &cells.inside));
            let touched = match bans.clone().all(Cells::is_exact) {
                true => inside.clone(),
                false => Spans::union(bans.map(|cells| &cells.touched)),
            };
            Demands {
                property,
                constraints: demands,
                excluded: Cells { inside, touched },
                sharing: Sharing::No,
            }
        };
        by_property.into_iter().map(with_exclusions).collect()
    }

    /// Joins the properties whose demands would exceed a cap together.
    fn share_values(self, all: &mut [Demands], constraints: &[Constraint]) -> UnionFind<usize> {
        let totals: Vec<u64> =
            all.iter().map(|it| it.constraints.iter().map(|it| it.demand()).sum()).collect();
        let mut sharers = UnionFind::new(all.len());
        for cap in constraints.iter().filter(|constraint| constraint.cap() > Some(0)) {
            let is_under = |&position: &usize| self.properties.is_below(all[position].property, cap.property);
            let under: Vec<_> = (0..all.len()).filter(is_under).collect();
            if Some(under.iter().map(|&position| totals[position]).sum()) > cap.cap() {
                let sharing = if cap.is_functionality() { Sharing::Forced } else { Sharing::Tried };
                for &position in &under {
                    sharers.union(under[0], position);
                    all[position].sharing = all[position].sharing.max(sharing);
                }
            }
        }
        sharers
    }

    pub(super) fn has_disjoint_pair(self, properties: impl Iterator<Item = DataPropertyId>) -> bool {
        let suspects: Vec<_> = properties.filter(|&it| self.properties.excludes_any(it)).collect();
        suspects.iter().any(|&a| suspects.iter().any(|&b| self.properties.are_disjoint(a, b)))
    }
}

impl Constraint {
    pub(super) fn is_functionality(self) -> bool {
        self.cap() == Some(1) && self.range == DataRangeId::LITERAL
    }
}
