//! Tracing a clash back through the reasons.
//!
//! The newest fact of the clash is replaced by its reasons until one fact alone is left from the newest level.
//! The others refute it, so the search goes back and adds its opposite. If the facts can be traced further
//! to the concepts of one node, those are unsatisfiable anywhere, and go into the cache.

use std::collections::BinaryHeap;

use absorb_kb::{Concept, Counter, Optimisation};

use crate::Tableau;
use crate::fact::{Claim, FactId, NodeId, Reason, mark};
use crate::tableau::Step;

/// A clash that takes more steps to trace to one node is not cached.
const MAX_BACKTRACING_STEPS: usize = 200;

#[derive(Default)]
pub(crate) struct Analysis {
    /// Facts that contradict each other, given those of level 0.
    cut: BinaryHeap<FactId>,
    is_seen: Vec<bool>,
    /// All facts that have been in the cut.
    seen: Vec<FactId>,
    uses_assertions: bool,
}

impl Tableau<'_> {
    /// Goes back and revises a choice. Returns `false` if the clash depends on none.
    pub(crate) fn resolve_clash(&mut self) -> Step<bool> {
        self.counts.add(Counter::Clashes, 1);
        self.branching.clashes += 1;
        if self.branching.clashes.is_multiple_of(64) {
            self.context.control.record(&mut self.counts);
        }
        let found = if self.uses(Optimisation::Backjumping) { self.trace() } else { self.all_choices() };
        let Some((culprit, others)) = found else { return Ok(false) };
        let fact = self.facts[culprit.index()];
        let node = fact.node as NodeId;
        let claim = match fact.claim {
            Claim::HasKind(kind) => {
                Claim::HasKind(self.refuted_part(kind, culprit, &self.analysis.seen.clone()))
            }
            Claim::Has(concept) if self.levels[fact.level as usize - 1].is_syntactic => Claim::Tried(concept),
            claim => claim,
        };
        let target = self.backjump_level(culprit, others.first().copied());
        self.counts.add(Counter::SkippedBranches, self.levels.len() - target - 1);
        self.backtrack(target);
        // Any fact of level 0 will do to remember that the assertions were used.
        let assertion = self.analysis.uses_assertions.then_some(FactId(0));
        let partner = if let Claim::Same(other) = claim { other as NodeId } else { node };
        let existences = [self.nodes[node].existence(), self.nodes[partner].existence()];
        let reason = self.reasons.store(others.into_iter().chain(existences).chain(assertion));
        match claim {
            Claim::Has(concept) => {
                self.counts.add(Counter::SemanticBranches, 1);
                self.add(node, !concept, reason)?;
            }
            Claim::Tried(concept) => {
                let fact = self.push_fact(node, claim, reason);
                self.nodes[node].tried.push((concept, fact));
            }
            Claim::Same(_) => self.add_group([node, partner], reason),
            Claim::Adopts(restriction) => self.set_mark(restriction, mark::REFUSED, true),
            Claim::HasKind(kind) => {
                let fact = self.push_fact(node, Claim::LacksKind(kind), reason);
                self.nodes[node].lacked_kinds.push((kind, fact));
            }
            Claim::Edge(..) | Claim::Member(_) | Claim::LacksKind(_) => unreachable!("never a culprit"),
        }
        Ok(true)
    }

    /// The level from which a fact's opposite can be stated; `None` if it has none.
    fn opposite_from(&self, fact: FactId) -> Option<usize> {
        let born = |node: NodeId| self.level_of(self.nodes[node].existence());
        let own = born(self.node_of(fact));
        match self.facts[fact.index()].claim {
            Claim::Has(_)
                if !self.uses(Optimisation::SemanticBranching)
                    && self.facts[fact.index()].reason != Reason::GIVEN =>
            {
                None
            }
            Claim::Has(_) | Claim::HasKind(_) => Some(own),
            Claim::Adopts(restriction) => Some(self.level_of(restriction)),
            // A derived equality would be derived again, so its cause must go.
            Claim::Same(other) if self.facts[fact.index()].reason == Reason::GIVEN => {
                Some(own.max(born(other as NodeId)))
            }
            Claim::Same(_) | Claim::Tried(_) | Claim::Edge(..) | Claim::Member(_) | Claim::LacksKind(_) => {
                None
            }
        }
    }

    /// Jumps over the earlier choices at the culprit's node that played no part. Choices elsewhere stay, since
    /// the work on other nodes is costly to repeat.
    fn backjump_level(&self, culprit: FactId, newest_other: Option<FactId>) -> usize {
        let needed = newest_other
            .map_or(0, |other| self.level_of(other))
            .max(self.opposite_from(culprit).unwrap_or(0));
        let mut target = self.level_of(culprit) - 1;
        while target > needed.max(1) && self.levels[target - 1].chooser == Some(self.node_of(culprit)) {
            target -= 1;
        }
        target
    }

    /// Without backjumping, every choice is to blame.
    fn all_choices(&mut self) -> Option<(FactId, Vec<FactId>)> {
        self.analysis.seen.clear();
        self.analysis.seen.extend((0..self.facts.len() as u32).map(FactId));
        let choices = self.levels.iter().rev().filter(|level| level.chooser.is_some());
        let mut facts = choices.map(|level| FactId(level.facts as u32));
        Some((facts.next()?, facts.collect()))
    }

    /// The culprit and the facts that refute it, newest first.
    fn trace(&mut self) -> Option<(FactId, Vec<FactId>)> {
        let analysis = &mut self.analysis;
        analysis.seen.drain(..).for_each(|fact| analysis.is_seen[fact.index()] = false);
        analysis.is_seen.resize(analysis.is_seen.len().max(self.facts.len()), false);
        analysis.cut.clear();
        analysis.uses_assertions = false;
        (0..self.conflict.len()).for_each(|position| self.blame(self.conflict[position]));
        loop {
            let newest = self.analysis.cut.pop()?;
            let level = self.level_of(newest);
            if level <= 1 {
                return None;
            }
            let is_alone = self.analysis.cut.peek().is_none_or(|&next| self.level_of(next) < level);
            if is_alone && self.opposite_from(newest).is_some_and(|from| from < level) {
                let mut others = self.minimised_cut();
                others.insert(0, newest);
                self.learn(&others);
                return Some((others.remove(0), others));
            }
            let reason = self.facts[newest.index()].reason;
            (0..self.reasons.facts(&reason).len())
                .for_each(|position| self.blame(self.reasons.facts(&reason)[position]));
            // A level that opened with a new node has been traced back to what its parent forced on it.
            if self.levels[level - 1].chooser.is_none()
                && self.analysis.cut.peek().is_some_and(|&next| self.level_of(next) < level)
            {
                let cut = self.minimised_cut();
                self.learn(&cut);
            }
        }
    }

    fn blame(&mut self, fact: FactId) {
        let analysis = &mut self.analysis;
        if self.facts[fact.index()].level == 0 {
            analysis.uses_assertions = true;
        } else if !std::mem::replace(&mut analysis.is_seen[fact.index()], true) {
            analysis.seen.push(fact);
            analysis.cut.push(fact);
        }
    }

    /// The cut, newest first, without the facts that follow directly from others in it.
    fn minimised_cut(&self) -> Vec<FactId> {
        let follows = |fact: &FactId| {
            let reason = &self.facts[fact.index()].reason;
            *reason != Reason::GIVEN
                && self.reasons.facts(reason).iter().all(|cause| self.analysis.is_seen[cause.index()])
        };
        let mut cut: Vec<_> = self.analysis.cut.iter().copied().filter(|fact| !follows(fact)).collect();
        cut.sort_unstable_by(|a, b| b.cmp(a));
        cut
    }

    /// Dependency backtracing: replaces contradictory facts, given newest first, by their reasons until all are
    /// concepts of the oldest node involved. Also says whether that used an assertion.
    fn backtrace(&self, facts: &[FactId]) -> Option<(Vec<FactId>, bool)> {
        let (mut facts, mut uses_assertions) = (facts.to_vec(), self.analysis.uses_assertions);
        let mut node = NodeId::MAX;
        for _ in 0..MAX_BACKTRACING_STEPS {
            node = node.min(facts.iter().map(|&fact| self.node_of(fact)).min()?);
            let is_local = |fact: &FactId| {
                self.node_of(*fact) == node && matches!(self.facts[fact.index()].claim, Claim::Has(_))
            };
            let Some(position) = facts.iter().position(|fact| !is_local(fact)) else {
                return Some((facts, uses_assertions));
            };
            let reason = &self.facts[facts.remove(position).index()].reason;
            if *reason == Reason::GIVEN {
                return None;
            }
            let causes = self.reasons.facts(reason);
            // What the assertions alone have built, such as an individual's successor, belongs to that individual.
            if causes.iter().all(|&cause| self.level_of(cause) == 0) {
                node = causes.iter().map(|&cause| self.node_of(cause)).fold(node, NodeId::min);
            }
            for &cause in causes {
                match facts.binary_search_by(|fact| cause.cmp(fact)) {
                    _ if self.level_of(cause) == 0 => uses_assertions = true,
                    Ok(_) => {}
                    Err(position) => facts.insert(position, cause),
                }
            }
        }
        None
    }

    /// Caches contradictory facts, given newest first, if they can be traced to the concepts of one node.
    fn learn(&mut self, facts: &[FactId]) {
        let traced =
            self.uses(Optimisation::UnsatisfiabilityCaching).then(|| self.backtrace(facts)).flatten();
        let Some((facts, uses_assertions)) = traced else { return };
        let node = self.node_of(facts[0]);
        let entries = self.nodes[node].label.entries();
        let concept_of = |fact: &FactId| match self.facts[fact.index()].claim {
            Claim::Has(concept) => Some(concept),
            _ => None,
        };
        let mut concepts: Vec<_> = match self.uses(Optimisation::PreciseCaching) {
            true => facts.iter().filter_map(concept_of).collect(),
            false => entries.iter().rev().filter(|entry| entry.1 <= facts[0]).map(|entry| entry.0).collect(),
        };
        // What is asserted of an individual holds of no other node; its nominal is its second concept.
        if uses_assertions && node < self.base_count && !concepts.contains(&entries[1].0) {
            concepts.push(entries[1].0);
        }
        concepts.retain(|&concept| concept != Concept::TOP);
        let span = facts.chunk_by(|&a, &b| self.level_of(a) == self.level_of(b)).count();
        self.counts.add(Counter::Nogoods, 1);
        self.nogoods.insert(concepts.into(), span as u32);
    }
}
