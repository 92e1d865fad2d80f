//! Tracing a clash back through the reasons.
//!
//! The newest fact of the clash is replaced by its reasons until one fact alone is left from the newest level.
//! The others refute it, so the search goes back and adds its opposite. If the facts can be traced further
//! to the concepts of one node, those are unsatisfiable anywhere, and go into the cache.

use std::collections::BinaryHeap;

use absorb_kb::{Concept, Counter, Optimisation};

use crate::graph::{Claim, CompletionGraph, FactId, NodeId, Reason};
use crate::reuse::Reuse;
use crate::rules::arithmetic::Kinds;
use crate::stop::Applied;

/// A clash that takes more steps to trace to one node is not cached.
const MAX_BACKTRACING_STEPS: usize = 200;

#[derive(Default)]
pub(super) struct Analysis {
    /// Facts that contradict each other, given those of level 0.
    cut: BinaryHeap<FactId>,
    is_seen: Vec<bool>,
    /// All facts that have been in the cut.
    seen: Vec<FactId>,
    uses_assertions: bool,
}

impl Analysis {
    /// Goes back and revises a choice. Returns `false` if the clash depends on none.
    pub fn resolve(
        &mut self,
        graph: &mut CompletionGraph,
        reuse: &mut Reuse,
        kinds: &mut Kinds,
    ) -> Applied<bool> {
        graph.count(Counter::Clashes, 1);
        let found = if graph.uses(Optimisation::Backjumping) {
            self.trace(graph, reuse)
        } else {
            self.all_choices(graph)
        };
        let Some((culprit, others)) = found else { return Ok(false) };
        let (node, level) = (graph.node_of(culprit), graph.level_of(culprit));
        let claim = match graph.fact(culprit).claim {
            Claim::HasKind(kind) => Claim::HasKind(kinds.refuted_part(graph, kind, culprit, &self.seen)),
            Claim::Has(concept) if graph.levels()[level - 1].is_syntactic => Claim::Tried(concept),
            claim => claim,
        };
        let target = backjump_level(graph, culprit, others.first().copied());
        debug_assert!((1..level).contains(&target) && others.iter().all(|&it| graph.level_of(it) <= target));
        graph.count(Counter::SkippedBranches, graph.levels().len() - target - 1);
        graph.backtrack(target);
        // Any fact of level 0 will do to remember that the assertions were used.
        let assertion = self.uses_assertions.then_some(FactId(0));
        let partner = if let Claim::Same(other) = claim { other as NodeId } else { node };
        let existences = [graph[node].existence(), graph[partner].existence()];
        let reason = graph.reason(others.into_iter().chain(existences).chain(assertion));
        match claim {
            Claim::Has(concept) => {
                graph.count(Counter::SemanticBranches, 1);
                graph.add(node, !concept, reason)?;
            }
            Claim::Tried(concept) => graph.rule_out_disjunct(node, concept, reason),
            Claim::Same(_) => graph.add_group([node, partner], reason),
            Claim::Adopts(restriction) => graph.rule_out_adoption(restriction),
            Claim::HasKind(kind) => graph.rule_out_kind(node, kind, reason),
            Claim::Edge(..) | Claim::Member(_) | Claim::LacksKind(_) => unreachable!("never a culprit"),
        }
        Ok(true)
    }

    /// Without backjumping, every choice is to blame.
    fn all_choices(&mut self, graph: &CompletionGraph) -> Option<(FactId, Vec<FactId>)> {
        self.seen.clear();
        self.seen.extend((0..graph.facts().len() as u32).map(FactId));
        let choices = graph.levels().iter().rev().filter(|level| level.chooser.is_some());
        let mut facts = choices.map(|level| level.first_fact());
        Some((facts.next()?, facts.collect()))
    }

    /// The culprit and the facts that refute it, newest first.
    fn trace(&mut self, graph: &mut CompletionGraph, reuse: &mut Reuse) -> Option<(FactId, Vec<FactId>)> {
        self.seen.drain(..).for_each(|fact| self.is_seen[fact.index()] = false);
        self.is_seen.resize(self.is_seen.len().max(graph.facts().len()), false);
        self.cut.clear();
        self.uses_assertions = false;
        graph.conflict().iter().for_each(|&fact| self.blame(graph, fact));
        loop {
            let newest = self.cut.pop()?;
            let level = graph.level_of(newest);
            if level <= 1 {
                return None;
            }
            let is_alone = self.cut.peek().is_none_or(|&next| graph.level_of(next) < level);
            if is_alone && opposite_from(graph, newest).is_some_and(|from| from < level) {
                let mut others = self.minimised_cut(graph);
                others.insert(0, newest);
                self.learn(graph, reuse, &others);
                return Some((others.remove(0), others));
            }
            debug_assert!(graph.fact(newest).reason != Reason::GIVEN, "a choice always has an opposite");
            graph.causes(newest).iter().for_each(|&cause| self.blame(graph, cause));
            // A level that opened with a new node has been traced back to what its parent forced on it.
            if graph.levels()[level - 1].chooser.is_none()
                && self.cut.peek().is_some_and(|&next| graph.level_of(next) < level)
            {
                let cut = self.minimised_cut(graph);
                self.learn(graph, reuse, &cut);
            }
        }
    }

    fn blame(&mut self, graph: &CompletionGraph, fact: FactId) {
        if graph.level_of(fact) == 0 {
            self.uses_assertions = true;
        } else if !std::mem::replace(&mut self.is_seen[fact.index()], true) {
            self.seen.push(fact);
            self.cut.push(fact);
        }
    }

    /// The cut, newest first, without the facts that follow directly from others in it.
    fn minimised_cut(&self, graph: &CompletionGraph) -> Vec<FactId> {
        let follows = |&fact: &FactId| {
            graph.fact(fact).reason != Reason::GIVEN
                && graph.causes(fact).iter().all(|it| self.is_seen[it.index()])
        };
        let mut cut: Vec<_> = self.cut.iter().copied().filter(|fact| !follows(fact)).collect();
        cut.sort_unstable_by(|a, b| b.cmp(a));
        cut
    }

    /// Dependency backtracing: replaces contradictory facts, given newest first, by their reasons until all are
    /// concepts of the oldest node involved. Also says whether that used an assertion.
    fn backtrace(&self, graph: &CompletionGraph, facts: &[FactId]) -> Option<(Vec<FactId>, bool)> {
        let (mut facts, mut uses_assertions) = (facts.to_vec(), self.uses_assertions);
        let mut node = NodeId::MAX;
        for _ in 0..MAX_BACKTRACING_STEPS {
            node = node.min(facts.iter().map(|&fact| graph.node_of(fact)).min()?);
            let is_local = |&fact: &FactId| graph.node_of(fact) == node && graph.concept_of(fact).is_some();
            let Some(position) = facts.iter().position(|fact| !is_local(fact)) else {
                return Some((facts, uses_assertions));
            };
            let replaced = facts.remove(position);
            if graph.fact(replaced).reason == Reason::GIVEN {
                return None;
            }
            let causes = graph.causes(replaced);
            // What the assertions alone have built, such as an individual's successor, belongs to that individual.
            if causes.iter().all(|&cause| graph.level_of(cause) == 0) {
                node = causes.iter().map(|&cause| graph.node_of(cause)).fold(node, NodeId::min);
            }
            for &cause in causes {
                match facts.binary_search_by(|fact| cause.cmp(fact)) {
                    _ if graph.level_of(cause) == 0 => uses_assertions = true,
                    Ok(_) => {}
                    Err(position) => facts.insert(position, cause),
                }
            }
        }
        None
    }

    /// Caches contradictory facts, given newest first: for any node if they can be traced to the concepts of one and need
    /// no assertion, and else for the individuals that they are about.
    fn learn(&self, graph: &mut CompletionGraph, reuse: &mut Reuse, facts: &[FactId]) {
        if !graph.uses(Optimisation::UnsatisfiabilityCaching) {
            return;
        }
        let Some((local, uses_assertions)) = self.backtrace(graph, facts) else {
            if graph.base_count() > 0 && graph.uses(Optimisation::GroundNogoods) {
                reuse.ground_nogoods.learn(graph, facts);
            }
            return;
        };
        let node = graph.node_of(local[0]);
        // What is asserted of an individual holds of no other node.
        if uses_assertions && node < graph.base_count() {
            reuse.ground_nogoods.learn(graph, &local);
            return;
        }
        let mut concepts: Vec<_> = if graph.uses(Optimisation::PreciseCaching) {
            local.iter().filter_map(|&fact| graph.concept_of(fact)).collect()
        } else {
            let entries = graph[node].label.entries().iter().rev();
            entries.filter(|entry| entry.1 <= local[0]).map(|entry| entry.0).collect()
        };
        concepts.retain(|&concept| concept != Concept::TOP);
        let span = local.chunk_by(|&a, &b| graph.level_of(a) == graph.level_of(b)).count();
        graph.count(Counter::Nogoods, 1);
        reuse.nogoods.insert(concepts.into(), span as u32);
    }
}

/// The level from which a fact's opposite can be stated; `None` if it has none.
fn opposite_from(graph: &CompletionGraph, fact: FactId) -> Option<usize> {
    let born = |node: NodeId| graph.level_of(graph[node].existence());
    let (own, is_chosen) = (born(graph.node_of(fact)), graph.fact(fact).reason == Reason::GIVEN);
    match graph.fact(fact).claim {
        Claim::Has(_) if !graph.uses(Optimisation::SemanticBranching) && !is_chosen => None,
        Claim::Has(_) | Claim::HasKind(_) => Some(own),
        Claim::Adopts(restriction) => Some(graph.level_of(restriction)),
        // A derived equality would be derived again, so its cause must go.
        Claim::Same(other) if is_chosen => Some(own.max(born(other as NodeId))),
        Claim::Same(_) | Claim::Tried(_) | Claim::Edge(..) | Claim::Member(_) | Claim::LacksKind(_) => None,
    }
}

/// Jumps over the earlier choices at the culprit's node that played no part. Choices elsewhere stay, since
/// the work on other nodes is costly to repeat.
fn backjump_level(graph: &CompletionGraph, culprit: FactId, newest_other: Option<FactId>) -> usize {
    let needed =
        newest_other.map_or(0, |other| graph.level_of(other)).max(opposite_from(graph, culprit).unwrap_or(0));
    let mut target = graph.level_of(culprit) - 1;
    while target > needed.max(1) && graph.levels()[target - 1].chooser == Some(graph.node_of(culprit)) {
        target -= 1;
    }
    target
}
