//! The check that a rule set is complete. It shares no code with the rewrites or the planner.
//!
//! A finished graph says nothing about most names at most nodes, and each name's reading settles it there.
//! A rule holds in that model only if none of its triggers can be true without being in the label.

use absorb_kb::{Concept, Concepts, DataPropertyId, DataRangeId, KnowledgeBase, Reading, RuleSet, Shape};
use petgraph::algo::toposort;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

/// Why lazy unfolding of a rule set could miss a consequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// Something other than a name was given a reading, or a name was given two.
    #[error("{0:?} does not have exactly one reading")]
    Ambiguous(Concept),
    /// A trigger can hold at a node without being in its label.
    #[error("the trigger {trigger:?} of rule {rule} disagrees with its reading")]
    Trigger {
        /// The position of the rule.
        rule: usize,
        /// The trigger.
        trigger: Concept,
    },
    /// A definition depends on itself.
    #[error("the definitions are cyclic")]
    Cycle,
    /// A candidate marker or the marker of a key is not a positive name.
    #[error("the marker {0:?} is not a positive name")]
    Marker(Concept),
}

/// Checks that every name has one reading, that every trigger agrees with it, and that definitions are
/// acyclic.
pub fn check(kb: &KnowledgeBase, set: &RuleSet) -> Result<(), Flaw> {
    let concepts = &kb.concepts;
    let mut readings = vec![Reading::Positive; concepts.index_bound() / 2];
    let negative = set.negative_names.iter().map(|&name| (name, Reading::Negative));
    for (name, reading) in negative.chain(set.definitions.iter().map(|it| (it.name, Reading::Defined))) {
        let earlier = std::mem::replace(&mut readings[name.pair_index()], reading);
        if concepts.shape(name) != Shape::Name || earlier != Reading::Positive {
            return Err(Flaw::Ambiguous(name));
        }
    }
    let agrees = |trigger: Concept| match concepts.shape(trigger) {
        Shape::Name => readings[trigger.pair_index()] == Reading::Positive,
        Shape::NotName => readings[trigger.pair_index()] == Reading::Negative,
        Shape::Nominal(_) | Shape::HasSelf(_) => true,
        Shape::Some(_, filler) => filler == Concept::TOP,
        Shape::DataAtLeast(n, property, range) => {
            n == 1 && range == DataRangeId::LITERAL && property != DataPropertyId::TOP
        }
        _ => false,
    };
    for (position, rule) in set.rules.iter().enumerate() {
        if let Some(&trigger) = rule.triggers.iter().find(|&&trigger| !agrees(trigger)) {
            return Err(Flaw::Trigger { rule: position, trigger });
        }
    }
    let candidates = set.definitions.iter().filter_map(|definition| definition.candidate_marker);
    let mut markers = candidates.chain(kb.keys.iter().map(|key| key.marker));
    if let Some(marker) = markers.find(|&marker| concepts.shape(marker) != Shape::Name || !agrees(marker)) {
        return Err(Flaw::Marker(marker));
    }
    check_acyclic(concepts, set.definitions.iter().map(|it| (it.name, it.body)).collect())
}

/// Follows each pair of a name and what it depends on down to the names inside, and looks for a cycle.
fn check_acyclic(concepts: &Concepts, mut edges: Vec<(Concept, Concept)>) -> Result<(), Flaw> {
    let mut graph = DiGraph::<(), ()>::new();
    let mut nodes = FxHashMap::default();
    while let Some((whole, part)) = edges.pop() {
        let [from, to] = [whole, part].map(|concept| {
            *nodes.entry(concept.unsigned()).or_insert_with(|| {
                match concepts.shape(concept.unsigned()) {
                    Shape::And(parts) => edges.extend(parts.iter().map(|&part| (concept, part))),
                    Shape::Some(_, filler) | Shape::AtLeast(_, _, filler) => edges.push((concept, filler)),
                    _ => {}
                }
                graph.add_node(())
            })
        });
        graph.add_edge(from, to, ());
    }
    toposort(&graph, None).map(drop).map_err(|_| Flaw::Cycle)
}
