//! The transitive closure of told inclusions among properties, in near-linear space.
//!
//! Properties are ranked in depth-first post-order, so those below one property form a few intervals of ranks:
//! one, where the hierarchy is a tree.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashSet;

use crate::MultiMap;

/// The first and the last of some consecutive ranks.
type Interval = (u32, u32);

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    /// Equivalent properties share it, and it is the highest of all below them.
    rank: u32,
    lowest_below: u32,
    has_gaps: bool,
}

/// A preorder on roles or on data properties.
#[derive(Clone, Debug)]
pub struct Hierarchy<Id> {
    entries: Vec<Entry>,
    /// By rank, sorted: the ranks at and below it.
    intervals: MultiMap<Interval>,
    parents: MultiMap<Id>,
    children: MultiMap<Id>,
}

impl<Id> Default for Hierarchy<Id> {
    fn default() -> Self {
        let (intervals, parents, children) = Default::default();
        Self { entries: Vec::new(), intervals, parents, children }
    }
}

#[inline]
fn index(id: impl Into<u32>) -> usize {
    id.into() as usize
}

impl<Id: Copy + From<u32> + Into<u32>> Hierarchy<Id> {
    /// Closes the pairs of a subproperty and a superproperty over the ids below `count`.
    pub fn new(count: usize, inclusions: &[(Id, Id)]) -> Self {
        let upward: Vec<_> = inclusions.iter().map(|&(sub, sup)| (sub.into(), sup)).collect();
        let downward: Vec<_> = inclusions.iter().map(|&(sub, sup)| (sup.into(), sub)).collect();
        let children = MultiMap::new(count, &downward);
        let mut entries = vec![Entry::default(); count];
        let (mut intervals, mut starts) = (Vec::<(u32, Interval)>::new(), vec![0]);
        for (rank, members) in (0..).zip(components_in_post_order(count, &children)) {
            members.iter().for_each(|&member| entries[member].rank = rank);
            let lower = members.iter().flat_map(|&member| children.get(member));
            let lower =
                lower.map(|&child| entries[index(child)].rank as usize).filter(|&it| it != rank as usize);
            let inherited = lower.flat_map(|lower| &intervals[starts[lower]..starts[lower + 1]]);
            let below = joined(inherited.map(|entry| entry.1).chain([(rank, rank)]).collect());
            let entry = Entry { rank, lowest_below: below[0].0, has_gaps: below.len() > 1 };
            members.iter().for_each(|&member| entries[member] = entry);
            intervals.extend(below.into_iter().map(|interval| (rank, interval)));
            starts.push(intervals.len());
        }
        let intervals = MultiMap::new(starts.len() - 1, &intervals);
        Self { entries, intervals, parents: MultiMap::new(count, &upward), children }
    }

    /// The number of ids.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Whether `sub` is at or below `sup`.
    #[inline(always)]
    pub fn is_below(&self, sub: Id, sup: Id) -> bool {
        let (rank, sup) = (self.rank(sub), self.entries[index(sup)]);
        (sup.lowest_below..=sup.rank).contains(&rank) && (!sup.has_gaps || self.is_among(rank, sup.rank))
    }

    fn is_among(&self, rank: u32, sup: u32) -> bool {
        let intervals = self.intervals.get(sup as usize);
        intervals[intervals.partition_point(|interval| interval.1 < rank)].0 <= rank
    }

    /// The key by which [`Self::select_below`] needs its items sorted.
    #[inline]
    pub fn rank(&self, id: Id) -> u32 {
        self.entries[index(id)].rank
    }

    /// Those of `ranked`, which is sorted by the rank of `id_of`, that are at or below `sup`.
    pub fn select_below<'a, T>(
        &'a self,
        sup: Id,
        ranked: &'a [T],
        id_of: impl Fn(&T) -> Id + 'a,
    ) -> impl Iterator<Item = &'a T> {
        self.intervals.get(self.rank(sup) as usize).iter().flat_map(move |&(first, last)| {
            let rest = &ranked[ranked.partition_point(|item| self.rank(id_of(item)) < first)..];
            &rest[..rest.partition_point(|item| self.rank(id_of(item)) <= last)]
        })
    }

    /// All that are at or above one of `starts`, sorted.
    pub fn above(&self, starts: impl IntoIterator<Item = Id>) -> Vec<Id> {
        reachable(&self.parents, starts)
    }

    /// All that are at or below one of `starts`, sorted.
    pub fn below(&self, starts: impl IntoIterator<Item = Id>) -> Vec<Id> {
        reachable(&self.children, starts)
    }
}

fn reachable<Id: Copy + Into<u32>>(steps: &MultiMap<Id>, starts: impl IntoIterator<Item = Id>) -> Vec<Id> {
    let mut seen = FxHashSet::default();
    let mut found: Vec<_> = starts.into_iter().filter(|&start| seen.insert(index(start))).collect();
    let mut done = 0;
    while let Some(&next) = found.get(done) {
        found.extend(steps.get(index(next)).iter().filter(|&&step| seen.insert(index(step))));
        done += 1;
    }
    found.sort_unstable_by_key(|&id| index(id));
    found
}

/// The groups of equivalent ids, each after all below it, from a depth-first walk that starts at the tops.
fn components_in_post_order<Id: Copy + Into<u32>>(count: usize, children: &MultiMap<Id>) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::with_capacity(count, 0);
    (0..count).for_each(|_| _ = graph.add_node(()));
    let edges = (0..count).flat_map(|sup| children.get(sup).iter().map(move |&sub| (sup as u32, sub.into())));
    graph.extend_with_edges(edges);
    let bottom_up = kosaraju_scc(&graph);
    let mut component_of = vec![0; count];
    for (component, members) in bottom_up.iter().enumerate() {
        members.iter().for_each(|member| component_of[member.index()] = component);
    }
    let mut stack: Vec<_> = (0..bottom_up.len()).map(|component| (component, false)).collect();
    let (mut is_seen, mut ordered) = (vec![false; bottom_up.len()], Vec::with_capacity(bottom_up.len()));
    while let Some((component, is_done)) = stack.pop() {
        let members = bottom_up[component].iter().map(|member| member.index());
        if is_done {
            ordered.push(members.collect());
        } else if !std::mem::replace(&mut is_seen[component], true) {
            stack.push((component, true));
            let lower = members.flat_map(|member| children.get(member));
            stack.extend(lower.map(|&child| (component_of[index(child)], false)));
        }
    }
    ordered
}

/// Sorted intervals that neither overlap nor touch, with the same members.
fn joined(mut intervals: Vec<Interval>) -> Vec<Interval> {
    intervals.sort_unstable();
    intervals.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1 + 1;
        if touches {
            kept.1 = kept.1.max(next.1);
        }
        touches
    });
    intervals
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_agree_with_a_walk_on_every_graph_of_four_ids() {
        let pairs: Vec<(u32, u32)> = (0..16).map(|it| (it / 4, it % 4)).filter(|it| it.0 != it.1).collect();
        for chosen in 0..1u32 << pairs.len() {
            let told: Vec<_> =
                (0..).zip(&pairs).filter(|it| chosen >> it.0 & 1 == 1).map(|it| *it.1).collect();
            let hierarchy = Hierarchy::new(4, &told);
            let mut ranked = [0, 1, 2, 3];
            ranked.sort_by_key(|&id| hierarchy.rank(id));
            for sup in 0..4 {
                let below: Vec<_> = (0..4).filter(|&sub| hierarchy.is_below(sub, sup)).collect();
                let mut selected: Vec<_> = hierarchy.select_below(sup, &ranked, |&id| id).copied().collect();
                selected.sort_unstable();
                assert_eq!([&below, &selected], [&hierarchy.below([sup]); 2], "{told:?}");
                assert!(below.iter().all(|&sub| hierarchy.above([sub]).contains(&sup)));
            }
        }
    }

    #[test]
    fn a_tree_takes_one_interval_for_each_id() {
        let told: Vec<(u32, u32)> = (1..1000).map(|id| (id, id / 3)).collect();
        assert!(Hierarchy::new(1000, &told).entries.iter().all(|entry| !entry.has_gaps));
    }
}
