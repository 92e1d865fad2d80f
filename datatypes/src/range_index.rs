//! Some ranges, indexed by where they lie, so that a value or another range finds those that concern it.

use absorb_kb::DataRangeId;

use crate::Solver;
use crate::line::{SpanIndex, Spans};
use crate::regions::Partition;

/// A list of ranges without unknown parts. Its answers are positions in that list, and its methods take the
/// solver that it was made with.
#[derive(Debug)]
pub struct RangeIndex {
    ranges: Vec<DataRangeId>,
    spans: SpanIndex,
}

impl RangeIndex {
    /// Indexes `ranges`.
    pub fn new(solver: &Solver, ranges: Vec<DataRangeId>) -> Self {
        debug_assert!(ranges.iter().all(|&range| solver.is_interpreted(range)));
        let entries = (0..).zip(&ranges).flat_map(|(position, &range)| {
            solver.cells(range).touched.iter().map(move |span| (span, position))
        });
        Self { spans: SpanIndex::new(entries.collect()), ranges }
    }

    /// The ranges that may share a value with one of `others`, in order.
    pub fn overlapping(&self, solver: &Solver, others: impl Iterator<Item = DataRangeId>) -> Vec<u32> {
        let mut found = Vec::new();
        for span in Spans::union(others.map(|range| &solver.cells(range).touched)).iter() {
            self.spans.overlapping(&span, &mut found);
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// Ranges that contain `range`. For one literal of the map, every range that has it is found, or is found in
    /// turn for a range that is.
    pub fn nearest_containers(&self, solver: &Solver, range: DataRangeId) -> Vec<u32> {
        let (own, mut candidates) = (solver.cells(range), Vec::new());
        if let Some(span) = own.touched.iter().next() {
            self.spans.overlapping(&(span.start..span.start + 1), &mut candidates);
        }
        let (mut nearest, mut larger) = (Vec::new(), Vec::new());
        for position in candidates {
            let cells = solver.cells(self.ranges[position as usize]);
            let is_within = own.touched.is_within(&cells.inside);
            if is_within && cells.is_exact() && cells.inside != own.touched {
                larger.push((cells.inside.cell_count(), position, &cells.inside));
            } else if is_within || is_within_words(solver, range, self.ranges[position as usize]) {
                nearest.push(position);
            }
        }
        // A container of a strictly smaller container is found from there.
        while let Some((size, position, cells)) = larger.iter().min_by_key(|it| (it.0, it.1)).copied() {
            nearest.push(position);
            larger.retain(|other| other.1 != position && !(other.0 > size && cells.is_within(other.2)));
        }
        nearest
    }
}

/// Whether `sub` is known to lie within `sup`, where patterns or lengths make the intervals too coarse to say.
fn is_within_words(solver: &Solver, sub: DataRangeId, sup: DataRangeId) -> bool {
    let ranges = solver.ranges();
    if !solver.is_interpreted(sub) || solver.cells(sub).is_exact() && solver.cells(sup).is_exact() {
        return false;
    }
    if let Some(value) = ranges.single_value(sub) {
        let by_parts = || Partition::new(ranges, vec![ranges.root(sup)]).signature_of(value)[0];
        return ranges.contains(sup, value).unwrap_or_else(by_parts);
    }
    solver.is_sub_range(sub, sup)
}
