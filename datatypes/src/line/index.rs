//! Finding the intervals that overlap a given one.

use std::ops::Range;

/// An interval tree in one array: the middle of each stretch is the root of its two halves.
#[derive(Debug)]
pub struct SpanIndex {
    /// Sorted by start, each with the number of its owner.
    entries: Vec<(Range<u32>, u32)>,
    /// For each root, the highest end in its stretch.
    ends: Vec<u32>,
}

impl SpanIndex {
    pub fn new(mut entries: Vec<(Range<u32>, u32)>) -> Self {
        entries.sort_unstable_by_key(|entry| (entry.0.start, entry.1));
        let mut index = Self { ends: vec![0; entries.len()], entries };
        index.fill_ends(0..index.entries.len());
        index
    }

    fn fill_ends(&mut self, stretch: Range<usize>) -> u32 {
        if stretch.is_empty() {
            return 0;
        }
        let root = stretch.start.midpoint(stretch.end);
        let halves = self.fill_ends(stretch.start..root).max(self.fill_ends(root + 1..stretch.end));
        self.ends[root] = halves.max(self.entries[root].0.end);
        self.ends[root]
    }

    /// Appends the owner of each interval that shares a cell with `span`.
    pub fn overlapping(&self, span: &Range<u32>, owners: &mut Vec<u32>) {
        self.search(0..self.entries.len(), span, owners);
    }

    fn search(&self, stretch: Range<usize>, span: &Range<u32>, owners: &mut Vec<u32>) {
        let root = stretch.start.midpoint(stretch.end);
        if stretch.is_empty() || self.ends[root] <= span.start {
            return;
        }
        self.search(stretch.start..root, span, owners);
        let (own, owner) = &self.entries[root];
        if own.start < span.end {
            owners.extend((span.start < own.end).then_some(*owner));
            self.search(root + 1..stretch.end, span, owners);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tree_finds_what_a_scan_finds() {
        let spans: Vec<_> = (0..40).map(|it| it * 7 % 31..it * 7 % 31 + it % 9 + 1).collect();
        let index = SpanIndex::new(spans.iter().cloned().zip(0..).collect());
        for query in (0..42).map(|start| start..start + start % 3 + 1) {
            let mut found = Vec::new();
            index.overlapping(&query, &mut found);
            found.sort_unstable();
            let scanned = (0..).zip(&spans).filter(|(_, it)| it.start < query.end && query.start < it.end);
            assert_eq!(found, scanned.map(|it| it.0).collect::<Vec<u32>>());
        }
    }
}
