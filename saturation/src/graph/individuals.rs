//! The equalities and edges among the individuals.

use std::collections::BTreeMap;

use absorb_kb::{IndividualId, Role};
use absorb_program::Individuals;
use rustc_hash::FxHashMap;

/// An edge as seen from one end. The other end need not be a representative.
pub(crate) type Edge = (Role, IndividualId);

/// The asserted edges and the derived ones, over a union-find of the individuals.
#[derive(Default)]
pub(crate) struct IndividualGraph {
    parents: Vec<IndividualId>,
    /// For a representative, its individuals and their edges. The lighter side of a merge moves, so nothing
    /// moves more than logarithmically often.
    weights: Vec<u32>,
    /// All edges of the representatives whose edges are no longer just the asserted ones.
    changed: FxHashMap<IndividualId, BTreeMap<Role, Vec<Edge>>>,
}

impl IndividualGraph {
    pub fn new(asserted: &Individuals) -> Self {
        Self {
            parents: asserted.ids().collect(),
            weights: asserted.ids().map(|id| 1 + asserted.edges(id).len() as u32).collect(),
            changed: FxHashMap::default(),
        }
    }

    /// The individual that stands for all that are equal to `individual`.
    #[inline]
    pub fn representative(&self, mut individual: IndividualId) -> IndividualId {
        while self.parents[individual.index()] != individual {
            individual = self.parents[individual.index()];
        }
        individual
    }

    /// The edges of a representative, as one non-empty list for each role.
    pub fn edges_by_role<'a>(
        &'a self,
        asserted: &'a Individuals,
        individual: IndividualId,
    ) -> impl Iterator<Item = &'a [Edge]> {
        debug_assert_eq!(self.representative(individual), individual);
        let changed = self.changed.get(&individual);
        let unchanged = if changed.is_some() { &[] } else { asserted.edges(individual) };
        let changed = changed.into_iter().flat_map(BTreeMap::values).map(Vec::as_slice);
        unchanged.chunk_by(|a, b| a.0 == b.0).chain(changed)
    }

    /// The distinct representatives that a representative reaches by a role that `counts`.
    pub fn neighbours(
        &self,
        asserted: &Individuals,
        individual: IndividualId,
        counts: impl Fn(Role) -> bool,
    ) -> Vec<IndividualId> {
        let edges = self.edges_by_role(asserted, individual).filter(|edges| counts(edges[0].0)).flatten();
        let mut neighbours: Vec<_> = edges.map(|edge| self.representative(edge.1)).collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours
    }

    /// Adds an edge at both of its ends, which are representatives.
    pub fn add_edge(&mut self, asserted: &Individuals, from: IndividualId, role: Role, to: IndividualId) {
        for (end, edge) in [(from, (role, to)), (to, (role.inverse(), from))] {
            self.edges_mut(asserted, end).entry(edge.0).or_default().push(edge);
            self.weights[end.index()] += 1;
        }
    }

    /// Two representatives as the one that would move in a merge, and the one that would stay.
    pub fn lighter_first(&self, first: IndividualId, second: IndividualId) -> (IndividualId, IndividualId) {
        let is_lighter = self.weights[first.index()] <= self.weights[second.index()];
        if is_lighter { (first, second) } else { (second, first) }
    }

    /// Makes `survivor` the representative of `merged`, with its edges; returns those.
    pub fn merge(
        &mut self,
        asserted: &Individuals,
        merged: IndividualId,
        survivor: IndividualId,
    ) -> Vec<Edge> {
        debug_assert_ne!(merged, survivor);
        let moved: Vec<_> = self.edges_by_role(asserted, merged).flatten().copied().collect();
        self.changed.remove(&merged);
        self.parents[merged.index()] = survivor;
        self.weights[survivor.index()] += self.weights[merged.index()];
        for &edge in &moved {
            self.edges_mut(asserted, survivor).entry(edge.0).or_default().push(edge);
        }
        moved
    }

    /// Drops the edges of a representative, on roles that `counts`, that merges have made repeats.
    pub fn drop_repeated_edges(
        &mut self,
        asserted: &Individuals,
        individual: IndividualId,
        counts: impl Fn(Role) -> bool,
    ) {
        let mut by_role = std::mem::take(self.edges_mut(asserted, individual));
        for (_, edges) in by_role.iter_mut().filter(|entry| counts(*entry.0)) {
            edges.iter_mut().for_each(|edge| edge.1 = self.representative(edge.1));
            edges.sort_unstable();
            edges.dedup();
        }
        self.changed.insert(individual, by_role);
    }

    fn edges_mut(
        &mut self,
        asserted: &Individuals,
        individual: IndividualId,
    ) -> &mut BTreeMap<Role, Vec<Edge>> {
        self.changed.entry(individual).or_insert_with(|| {
            let by_role = asserted.edges(individual).chunk_by(|a, b| a.0 == b.0);
            by_role.map(|edges| (edges[0].0, edges.to_vec())).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::*;

    #[test]
    fn a_merge_moves_the_edges_and_leaves_each_neighbour_once() {
        let program = compile([edge(I, R, K), edge(J, R, K), edge(J, S, L)]);
        let (asserted, any) = (&program.individuals, |_| true);
        let mut graph = IndividualGraph::new(asserted);
        assert_eq!(graph.lighter_first(J, I), (I, J));
        assert_eq!(graph.merge(asserted, I, J), [(R, K)]);
        assert_eq!(graph.representative(I), J);
        assert_eq!(graph.neighbours(asserted, J, any), [K, L]);
        assert_eq!(graph.neighbours(asserted, K, any), [J]);
        graph.drop_repeated_edges(asserted, J, any);
        assert_eq!(graph.edges_by_role(asserted, J).flatten().count(), 2);
    }
}
