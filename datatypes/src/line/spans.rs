//! Sets of cells, as sorted intervals.

use std::ops::Range;

use smallvec::SmallVec;

/// Non-empty intervals that neither overlap nor touch, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Spans(SmallVec<[Range<u32>; 2]>);

impl FromIterator<Range<u32>> for Spans {
    /// The union of the intervals.
    fn from_iter<I: IntoIterator<Item = Range<u32>>>(intervals: I) -> Self {
        let mut spans: SmallVec<[_; 2]> = intervals.into_iter().filter(|span| !span.is_empty()).collect();
        spans.sort_unstable_by_key(|span| span.start);
        spans.dedup_by(|next, kept| {
            let touches = next.start <= kept.end;
            if touches {
                kept.end = kept.end.max(next.end);
            }
            touches
        });
        Self(spans)
    }
}

impl From<Range<u32>> for Spans {
    fn from(span: Range<u32>) -> Self {
        std::iter::once(span).collect()
    }
}

impl Spans {
    pub fn union<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        sets.into_iter().flat_map(Self::iter).collect()
    }

    pub fn iter(&self) -> impl Iterator<Item = Range<u32>> + '_ {
        self.0.iter().cloned()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn cell_count(&self) -> u32 {
        self.iter().map(|span| span.end - span.start).sum()
    }

    /// The intervals that share a cell with `span`.
    fn around(&self, span: Range<u32>) -> impl Iterator<Item = &Range<u32>> {
        let rest = &self.0[self.0.partition_point(|own| own.end <= span.start)..];
        rest.iter().take_while(move |own| own.start < span.end)
    }

    pub fn is_within(&self, other: &Self) -> bool {
        let is_covered = |span: Range<u32>| {
            other.around(span.clone()).next().is_some_and(|it| it.start <= span.start && span.end <= it.end)
        };
        self.iter().all(is_covered)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let common = |span: Range<u32>| {
            other.around(span.clone()).map(move |it| it.start.max(span.start)..it.end.min(span.end))
        };
        Self(self.iter().flat_map(common).collect())
    }

    pub fn without(&self, other: &Self) -> Self {
        let mut rest = SmallVec::new();
        for span in self.iter() {
            let mut start = span.start;
            for gap in other.around(span.clone()) {
                rest.extend((start < gap.start).then_some(start..gap.start));
                start = gap.end;
            }
            rest.extend((start < span.end).then_some(start..span.end));
        }
        Self(rest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_operations_agree_with_those_on_bits() {
        let spans =
            |bits: u32| (0..6).filter(|at| bits >> at & 1 == 1).map(|at| at..at + 1).collect::<Spans>();
        for (a, b) in (0..64).flat_map(|a| (0..64).map(move |b| (a, b))) {
            assert_eq!(Spans::union([&spans(a), &spans(b)]), spans(a | b));
            assert_eq!(spans(a).intersection(&spans(b)), spans(a & b));
            assert_eq!(spans(a).without(&spans(b)), spans(a & !b));
            assert_eq!(spans(a).is_within(&spans(b)), a & !b == 0);
        }
    }
}
