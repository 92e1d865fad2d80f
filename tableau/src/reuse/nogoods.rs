//! The unsatisfiability cache: sets of concepts that no element has together.
//!
//! An entry holds at every node of every test. Two of its concepts are watched, and all nodes share the
//! watches. Switching between nodes can therefore hide an entry for a while, which costs time but no answer.

use absorb_kb::{Concept, Counter};

use crate::graph::{CompletionGraph, NodeId};
use crate::stop::Applied;

const FIRST_CAPACITY: usize = 2_000;
const CAPACITY_STEP: usize = 300;
const NO_LIST: u32 = 0;

struct Nogood {
    /// The first two are watched.
    concepts: Box<[Concept]>,
    /// How many levels of choice it spanned when it was learnt; few is good.
    span: u32,
    was_used: bool,
}

#[derive(Clone, Copy)]
struct Watcher {
    nogood: u32,
    /// Another of the entry's concepts; if that is refuted, the entry need not be read.
    other: Concept,
}

pub(crate) struct Nogoods {
    entries: Vec<Nogood>,
    /// By concept, a position in `lists`.
    list_of: Vec<u32>,
    lists: Vec<Vec<Watcher>>,
    refuted: Vec<bool>,
    capacity: usize,
}

impl Nogoods {
    pub fn new(bound: usize) -> Self {
        let (list_of, refuted) = (vec![NO_LIST; bound], vec![false; bound]);
        Self { entries: Vec::new(), list_of, lists: vec![Vec::new()], refuted, capacity: FIRST_CAPACITY }
    }

    /// Whether `concept` is known to be unsatisfiable.
    #[inline]
    pub fn refutes(&self, concept: Concept) -> bool {
        self.refuted[concept.index()]
    }

    /// Adds an entry; the two concepts that were derived last come first.
    pub fn insert(&mut self, concepts: Box<[Concept]>, span: u32) {
        match concepts[..] {
            [] => {}
            [only] => self.refuted[only.index()] = true,
            _ => {
                if self.entries.len() >= self.capacity {
                    self.forget_half();
                }
                self.entries.push(Nogood { concepts, span, was_used: true });
                self.watch_entry(self.entries.len() - 1);
            }
        }
    }

    fn watch_entry(&mut self, nogood: usize) {
        let (first, second) = (self.entries[nogood].concepts[0], self.entries[nogood].concepts[1]);
        self.watch(first, Watcher { nogood: nogood as u32, other: second });
        self.watch(second, Watcher { nogood: nogood as u32, other: first });
    }

    fn watch(&mut self, concept: Concept, watcher: Watcher) {
        let list = &mut self.list_of[concept.index()];
        if *list == NO_LIST {
            *list = self.lists.len() as u32;
            self.lists.push(Vec::new());
        }
        self.lists[*list as usize].push(watcher);
    }

    fn forget_half(&mut self) {
        self.entries.reverse();
        self.entries.sort_by_key(|entry| (entry.concepts.len() > 3, !entry.was_used, entry.span));
        self.entries.truncate(self.entries.len() / 2);
        self.entries.iter_mut().for_each(|entry| entry.was_used = false);
        self.lists.iter_mut().for_each(Vec::clear);
        (0..self.entries.len()).for_each(|nogood| self.watch_entry(nogood));
        self.capacity += CAPACITY_STEP;
    }

    /// All but one concept of an entry give the complement of the last.
    #[inline]
    pub fn propagate(&mut self, graph: &mut CompletionGraph, node: NodeId, concept: Concept) -> Applied {
        if self.refutes(concept) {
            graph.count(Counter::NogoodHits, 1);
            return graph.clash(graph[node].label.get(concept));
        }
        match self.list_of[concept.index()] {
            NO_LIST => Ok(()),
            list => self.visit_watchers(graph, node, concept, list as usize),
        }
    }

    fn visit_watchers(
        &mut self,
        graph: &mut CompletionGraph,
        node: NodeId,
        concept: Concept,
        list: usize,
    ) -> Applied {
        let mut watchers = std::mem::take(&mut self.lists[list]);
        let mut result = Ok(());
        watchers.retain_mut(|watcher| {
            let label = &graph[node].label;
            if result.is_err() || label.contains(!watcher.other) {
                return true;
            }
            let entry = &mut self.entries[watcher.nogood as usize];
            let concepts = &mut entry.concepts;
            if concepts[0] == concept {
                concepts.swap(0, 1);
            }
            let last = concepts[0];
            if std::mem::replace(&mut watcher.other, last) != last && label.contains(!last) {
                return true;
            }
            if let Some(absent) = (2..concepts.len()).find(|&position| !label.contains(concepts[position])) {
                concepts.swap(1, absent);
                let replacement = concepts[1];
                self.watch(replacement, *watcher);
                return false;
            }
            entry.was_used = true;
            let reason = graph
                .reason_at(node, |node| concepts[1..].iter().filter_map(|&present| node.label.get(present)));
            graph.count(Counter::NogoodHits, 1);
            result = graph.add(node, !last, reason);
            true
        });
        self.lists[list] = watchers;
        result
    }
}
