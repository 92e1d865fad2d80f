//! At-most restrictions: deciding the qualifier, bounding the neighbours of a root, and merging.

use absorb_kb::{Concept, Counter, Optimisation};
use smallvec::SmallVec;

use crate::Tableau;
use crate::agenda::Queue;
use crate::fact::{FactId, NodeId, Reason};
use crate::label::Truth;
use crate::node::Restriction;
use crate::tableau::{Outcome, Step};

/// A neighbour that a restriction counts, with the facts of its edge and its qualifier.
type Counted = (NodeId, [FactId; 2]);

impl Tableau<'_> {
    /// `≤n r.C` allows `n` distinct `r`-neighbours with `C`. If it takes a choice to see to that, and
    /// `may_choose` is not set, the restriction is queued for one.
    pub(crate) fn apply_at_most(&mut self, node: NodeId, fact: FactId, may_choose: bool) -> Step<Outcome> {
        let restriction = self.restriction(fact);
        let limit = restriction.count as usize;
        let (counted, undecided) = self.count_neighbours(node, restriction);
        // A tree node that points at a root would be counted once for each of its copies.
        let is_unbounded = |other: NodeId| {
            self.nodes[node].state.is_root
                && !self.nodes[other].state.is_root
                && !self.nodes[other].is_child_of(node)
        };
        if let Some(&(other, _)) = counted.iter().find(|counted| is_unbounded(counted.0)) {
            self.promote(other);
            return Ok(Outcome::Again);
        }
        let is_tight = counted.len() + undecided.len() > limit;
        let to_decide = undecided.iter().copied().find(|&other| is_tight || is_unbounded(other));
        if limit == 1 && counted.len() > 1 {
            let reason = self.reasons.store([fact].into_iter().chain(counted[0].1).chain(counted[1].1));
            self.merge(counted[0].0, counted[1].0, reason)?;
            return Ok(Outcome::Again);
        }
        let pair =
            if counted.len() > limit { Some(self.pair_to_merge(fact, &counted, limit)?) } else { None };
        match (pair, to_decide) {
            (None, None) => return Ok(Outcome::Done),
            _ if !may_choose => {
                self.enqueue(Queue::Choice, fact);
                return Ok(Outcome::Done);
            }
            (Some((first, second)), _) => {
                self.open_level(Some(first));
                self.merge(first, second, Reason::GIVEN)?;
            }
            (None, Some(other)) => {
                let qualifier = restriction.filler;
                self.choose(other, if self.was_in_model(other, qualifier) { qualifier } else { !qualifier });
            }
        }
        Ok(Outcome::Again)
    }

    /// The neighbours that have the qualifier, and those that may have it. Arithmetic counts its own nodes.
    fn count_neighbours(
        &self,
        node: NodeId,
        restriction: Restriction,
    ) -> (SmallVec<[Counted; 4]>, SmallVec<[NodeId; 4]>) {
        let qualifier: Concept = restriction.filler;
        let (mut counted, mut undecided) = (SmallVec::<[Counted; 4]>::new(), SmallVec::new());
        for edge in self.nodes[node]
            .edges
            .iter()
            .filter(|edge| self.program.roles.is_sub_role(edge.role, restriction.role))
        {
            let (id, other) = (edge.to as NodeId, &self.nodes[edge.to as usize]);
            if !other.is_alive() || other.kind.is_some() && other.is_child_of(node) {
                continue;
            }
            match other.label.truth(qualifier) {
                Truth::True(fact) => counted.push((id, [edge.fact, fact])),
                Truth::Open if !self.program.is_false_unless_listed(qualifier) => undecided.push(id),
                Truth::Open if other.state.is_dormant && self.was_in_model(id, qualifier) => {
                    undecided.push(id)
                }
                _ => {}
            }
        }
        counted.sort_unstable();
        counted.dedup_by_key(|counted| counted.0);
        undecided.sort_unstable();
        undecided.dedup();
        (counted, undecided)
    }

    /// Two counted neighbours that may be equal; fails if more than `limit` are pairwise distinct.
    ///
    /// The pool holds pairwise distinct neighbours. The first that does not fit must equal one of the pool or
    /// join it, so no way of merging is tried twice.
    fn pair_to_merge(&mut self, fact: FactId, counted: &[Counted], limit: usize) -> Step<(NodeId, NodeId)> {
        let mut pool = Vec::<Counted>::new();
        let mut pair = None;
        for &candidate in counted {
            match pool.iter().find(|member| self.distinctness(member.0, candidate.0).is_none()) {
                Some(member) => pair = pair.or(Some((member.0, candidate.0))),
                None => pool.push(candidate),
            }
            if pool.len() > limit || pair.is_some() && !self.uses(Optimisation::PoolMerging) {
                break;
            }
        }
        if let Some(pair) = pair.filter(|_| pool.len() <= limit) {
            self.counts.add(Counter::PoolMerges, usize::from(self.uses(Optimisation::PoolMerging)));
            return Ok(pair);
        }
        let mut facts: Vec<_> = pool.iter().flat_map(|member| member.1).chain([fact]).collect();
        facts.extend(
            self.pairwise_distinctness(&pool.iter().map(|member| member.0).collect::<Vec<_>>())
                .unwrap_or_default(),
        );
        self.clash(facts)
    }

    /// The facts by which all `nodes` are distinct, if they are.
    pub(crate) fn pairwise_distinctness(&self, nodes: &[NodeId]) -> Option<Vec<FactId>> {
        let mut facts = std::collections::BTreeSet::new();
        for (position, &first) in nodes.iter().enumerate() {
            for &second in &nodes[..position] {
                facts.extend(self.distinctness(first, second)?);
            }
        }
        Some(facts.into_iter().collect())
    }

    /// The NN rule: a root's at-most restriction bounds its neighbours, so each of them stands for one
    /// element, and becomes a root itself. Merging then keeps their number within the bound.
    fn promote(&mut self, node: NodeId) {
        self.state_mut(node).is_root = true;
        self.reconsider_at_leasts(node, |_| true);
        if let Some(parent) = self.nodes[node].parent {
            self.reconsider_at_leasts(parent, |_| true);
            self.recheck_at_mosts(parent);
        }
        self.recheck_at_mosts(node);
    }

    pub(crate) fn recheck_at_mosts(&mut self, node: NodeId) {
        for position in 0..self.nodes[node].at_mosts.len() {
            self.enqueue(Queue::Check, self.nodes[node].at_mosts[position].fact);
        }
    }
}
