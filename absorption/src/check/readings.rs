//! The check that a finished graph satisfies every rule.
//!
//! A finished graph says nothing about most names at most nodes, and each name's reading settles it there.
//! A rule holds in that model only if none of its triggers can be true without being in the label.

use absorb_kb::{Concept, Concepts, DataPropertyId, KnowledgeBase, Reading, Rule, RuleSet, Shape};
use petgraph::algo::toposort;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::flaw::Flaw;

/// Checks that every name has one reading, that every trigger agrees with it or has its resolvents, and
/// that no name's extension depends on itself.
pub fn check_readings(kb: &KnowledgeBase, set: &RuleSet) -> Result<(), Flaw> {
    let concepts = &kb.concepts;
    let mut readings = vec![Reading::Positive; concepts.index_bound() / 2];
    let negative = set.negative_names.iter().map(|&name| (name, Reading::Negative));
    let resolved = set.resolved_names.iter().map(|&name| (name, Reading::Resolved));
    let defined = set.definitions.iter().map(|definition| (definition.name, Reading::Defined));
    for (name, reading) in negative.chain(resolved).chain(defined) {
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
        Shape::DataAtLeast(n, property, _) => n == 1 && property != DataPropertyId::TOP,
        _ => false,
    };
    let mut two_way = Vec::new();
    for (position, rule) in set.rules.iter().enumerate() {
        for (earlier, &trigger) in rule.triggers.iter().filter(|&&trigger| !agrees(trigger)).enumerate() {
            if earlier > 0 || readings[trigger.pair_index()] != Reading::Resolved {
                return Err(Flaw::Trigger { rule: position, trigger });
            }
            two_way.push((trigger, rule));
        }
    }
    check_resolvents(concepts, set, &mut two_way)?;
    let candidates = set.definitions.iter().filter_map(|definition| definition.candidate_marker);
    let mut markers = candidates.chain(kb.keys.iter().map(|key| key.marker));
    if let Some(marker) = markers.find(|&marker| concepts.shape(marker) != Shape::Name || !agrees(marker)) {
        return Err(Flaw::Marker(marker));
    }
    let settling =
        two_way.iter().filter(|(trigger, _)| trigger.is_negated()).map(|&(name, rule)| (name, rule.head));
    check_acyclic(concepts, set.definitions.iter().map(|it| (it.name, it.body)).chain(settling).collect())
}

/// For `A ⊓ S ⊑ C` and `¬A ⊓ T ⊑ D`, the rule `S ⊓ T ⊑ C ⊔ D` must be there, unless it is a tautology.
fn check_resolvents(
    concepts: &Concepts,
    set: &RuleSet,
    two_way: &mut [(Concept, &Rule)],
) -> Result<(), Flaw> {
    if two_way.is_empty() {
        return Ok(());
    }
    let disjuncts = |rules: &[&Rule], left_out: Concept| {
        let mut disjuncts = Vec::new();
        for rule in rules {
            disjuncts.extend(rule.triggers.iter().filter(|it| it.unsigned() != left_out).map(|&it| !it));
            match concepts.shape(rule.head) {
                Shape::Bottom => {}
                Shape::Or(parts) => disjuncts.extend(parts),
                _ => disjuncts.push(rule.head),
            }
        }
        disjuncts.sort_unstable();
        disjuncts.dedup();
        disjuncts
    };
    two_way.sort_by_key(|entry| entry.0);
    let is_one_way =
        |rule: &&Rule| rule.triggers.iter().all(|it| two_way.binary_search_by_key(it, |e| e.0).is_err());
    let present: FxHashSet<_> =
        set.rules.iter().filter(is_one_way).map(|rule| disjuncts(&[rule], Concept::TOP)).collect();
    for rules in two_way.chunk_by(|a, b| a.0.unsigned() == b.0.unsigned()) {
        let name = rules[0].0.unsigned();
        let (on_name, on_complement) = rules.split_at(rules.partition_point(|entry| entry.0 == name));
        for ((_, first), (_, second)) in
            on_name.iter().flat_map(|a| on_complement.iter().map(move |b| (a, b)))
        {
            let resolvent = disjuncts(&[first, second], name);
            let is_exhaustive = |&disjunct: &Concept| match concepts.shape(disjunct) {
                Shape::And(parts) => parts.iter().all(|&part| resolvent.contains(&!part)),
                _ => resolvent.contains(&!disjunct),
            };
            if !resolvent.iter().any(is_exhaustive) && !present.contains(&resolvent) {
                return Err(Flaw::Resolvent(name));
            }
        }
    }
    Ok(())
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
