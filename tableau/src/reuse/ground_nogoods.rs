//! Clashes that were learnt about particular individuals and the nodes around them.
//!
//! An entry is a set of literals about [terms](super::terms) that cannot all hold, given the assertions. It may span
//! many nodes, and is looked at only where they are, however common its concepts are elsewhere.

use absorb_kb::{Concept, Counter};
use rustc_hash::FxHashMap;

use super::terms::{Term, Terms};
use crate::graph::{Claim, CompletionGraph, FactId, Life, NodeId, Reason, Truth};
use crate::stop::Applied;

/// A longer entry hardly ever applies again.
const MAX_LITERALS: usize = 100;
/// A clash that takes more steps to restate in literals is not kept.
const MAX_STEPS: usize = 1_000;
const FIRST_CAPACITY: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Literal {
    Has(Term, Concept),
    /// The lower term comes first.
    Same(Term, Term),
}

pub(crate) struct GroundNogoods {
    terms: Terms,
    /// The first two literals of each are watched.
    entries: Vec<Box<[Literal]>>,
    watchers: FxHashMap<Literal, Vec<u32>>,
    /// By concept, whether any entry has ever had it.
    is_mentioned: Vec<bool>,
    capacity: usize,
}

impl GroundNogoods {
    pub fn new() -> Self {
        let (terms, entries, watchers, is_mentioned) = Default::default();
        Self { terms, entries, watchers, is_mentioned, capacity: FIRST_CAPACITY }
    }

    /// How many are kept.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    fn literal(&mut self, graph: &CompletionGraph, fact: FactId) -> Option<Literal> {
        let claim = graph.fact(fact).claim;
        let mut term = |node| self.terms.of(graph, node);
        match claim {
            Claim::Has(concept) if concept != Concept::TOP => {
                Some(Literal::Has(term(graph.node_of(fact))?, concept))
            }
            Claim::Same(other) => {
                let (first, second) = (term(graph.node_of(fact))?, term(other as NodeId)?);
                Some(Literal::Same(first.min(second), first.max(second)))
            }
            _ => None,
        }
    }

    /// Keeps `facts`, which contradict each other given level 0, if they can be restated in literals.
    pub fn learn(&mut self, graph: &mut CompletionGraph, facts: &[FactId]) {
        let (mut open, mut literals) =
            (std::collections::BTreeSet::from_iter(facts.iter().copied()), Vec::new());
        for _ in 0..MAX_STEPS {
            let Some(fact) = open.pop_last().filter(|&fact| graph.level_of(fact) > 0) else {
                return self.insert(graph, literals);
            };
            let is_chosen = graph.fact(fact).reason == Reason::GIVEN;
            // An equality that was derived is better ruled out by its causes.
            match self.literal(graph, fact).filter(|it| is_chosen || matches!(it, Literal::Has(..))) {
                Some(literal) => literals.push(literal),
                None if is_chosen => break,
                None => open.extend(graph.causes(fact)),
            }
        }
    }

    fn insert(&mut self, graph: &mut CompletionGraph, literals: Vec<Literal>) {
        if !(1..=MAX_LITERALS).contains(&literals.len()) {
            return;
        }
        if self.entries.len() >= self.capacity {
            self.forget_half();
        }
        self.is_mentioned.resize(graph.program().concepts.index_bound(), false);
        for literal in &literals {
            if let Literal::Has(_, concept) = literal {
                self.is_mentioned[concept.index()] = true;
            }
        }
        graph.count(Counter::GroundNogoods, 1);
        self.entries.push(literals.into());
        self.watch_entry(self.entries.len() - 1);
    }

    fn watch_entry(&mut self, entry: usize) {
        for &literal in self.entries[entry].iter().take(2) {
            self.watchers.entry(literal).or_default().push(entry as u32);
        }
    }

    fn forget_half(&mut self) {
        self.entries.reverse();
        self.entries.sort_by_key(|entry| entry.len());
        self.entries.truncate(self.entries.len() / 2);
        self.watchers.clear();
        (0..self.entries.len()).for_each(|entry| self.watch_entry(entry));
        self.capacity += self.capacity / 8;
    }

    fn truth(&self, graph: &CompletionGraph, literal: Literal) -> Truth {
        let node = |term| self.terms.node(graph, term);
        match literal {
            Literal::Has(term, concept) => {
                node(term).map_or(Truth::Open, |node| graph[node].label.truth(concept))
            }
            Literal::Same(first, second) => {
                let Some((first, second)) = node(first).zip(node(second)) else { return Truth::Open };
                let merged = |gone: NodeId, kept: NodeId| match graph[gone].state.life {
                    Life::MergedInto(into, same) if into as NodeId == kept => Some(Truth::True(same)),
                    _ => None,
                };
                let differs = || graph.distinctness(first, second).map(|facts| Truth::False(facts[0]));
                merged(first, second)
                    .or_else(|| merged(second, first))
                    .or_else(differs)
                    .unwrap_or(Truth::Open)
            }
        }
    }

    /// All but one literal of an entry give the opposite of the last.
    #[inline]
    pub fn propagate(&mut self, graph: &mut CompletionGraph, fact: FactId, claim: Claim) -> Applied {
        match claim {
            _ if self.entries.is_empty() => Ok(()),
            Claim::Has(concept) if !self.is_mentioned[concept.index()] => Ok(()),
            _ => self.visit_watchers(graph, fact),
        }
    }

    fn visit_watchers(&mut self, graph: &mut CompletionGraph, fact: FactId) -> Applied {
        let Some((literal, mut watchers)) =
            self.literal(graph, fact).and_then(|it| self.watchers.remove_entry(&it))
        else {
            return Ok(());
        };
        let mut result = Ok(());
        watchers.retain(|&number| {
            if result.is_err() {
                return true;
            }
            let entry = &mut self.entries[number as usize];
            if entry[0] == literal && entry.len() > 1 {
                entry.swap(0, 1);
            }
            let entry = &self.entries[number as usize];
            if matches!(self.truth(graph, entry[0]), Truth::False(_)) {
                return true;
            }
            let is_missing =
                |position: &usize| !matches!(self.truth(graph, entry[*position]), Truth::True(_));
            if let Some(missing) = (2..entry.len()).find(is_missing) {
                self.watchers.entry(entry[missing]).or_default().push(number);
                self.entries[number as usize].swap(1, missing);
                return false;
            }
            result = self.refute_first(graph, number as usize);
            true
        });
        self.watchers.insert(literal, watchers);
        result
    }

    fn refute_first(&self, graph: &mut CompletionGraph, entry: usize) -> Applied {
        let (last, others) = self.entries[entry].split_first().expect("no entry is empty");
        let holding = others.iter().map(|&literal| match self.truth(graph, literal) {
            Truth::True(fact) => Some(fact),
            _ => None,
        });
        let Some(mut facts) = holding.collect::<Option<Vec<_>>>() else { return Ok(()) };
        // The entry holds of these very nodes, so the edges that lead down to them are causes too. Any fact of level 0
        // will do to remember that the assertions were used.
        let terms = self.entries[entry].iter().flat_map(|literal| match *literal {
            Literal::Has(term, _) => [term; 2],
            Literal::Same(first, second) => [first, second],
        });
        for node in terms.filter_map(|term| self.terms.node(graph, term)) {
            let path = std::iter::successors(Some(node), |&node| graph[node].parent);
            facts.extend(
                path.filter(|&node| node >= graph.base_count()).map(|node| graph[node].edges[0].fact),
            );
        }
        facts.push(FactId(0));
        facts.sort_unstable();
        facts.dedup();
        graph.count(Counter::NogoodHits, 1);
        // A dormant individual is not woken for this: the model that it stays in has no such clash.
        let node = |term| self.terms.node(graph, term).filter(|&node| graph[node].is_active());
        match (self.truth(graph, *last), *last) {
            (Truth::True(fact), _) => graph.clash(facts.into_iter().chain([fact])),
            (_, Literal::Has(term, concept)) => {
                let Some(node) = node(term) else { return Ok(()) };
                let reason = graph.reason(facts);
                graph.add(node, !concept, reason)
            }
            (_, Literal::Same(first, second)) => {
                let Some(pair) = node(first).zip(node(second)).map(<[_; 2]>::from) else { return Ok(()) };
                let reason = graph.reason(facts);
                graph.add_group(pair, reason);
                Ok(())
            }
        }
    }
}
