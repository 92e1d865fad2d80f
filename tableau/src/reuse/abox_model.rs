//! One model of the assertions, which all later tests start from.

use std::sync::{Arc, Mutex, PoisonError};

use absorb_kb::{Concept, IndividualId, MultiMap, Optimisation};
use absorb_program::Op;
use absorb_saturation::{Graph, NominalMask};

use super::blocking::Blocking;
use super::reliance::dependents;
use super::snapshot::Snapshot;
use crate::Memberships;
use crate::graph::{Base, Baseline, CompletionGraph, Life};
use crate::memberships::Certainty;

/// A model of the assertions, as far as tests need it.
pub struct AboxModel {
    pub(crate) baseline: Baseline,
    /// By individual, a position in `memberships`; individuals that are certain to be equal share one.
    elements: Vec<Option<u32>>,
    memberships: Vec<Memberships>,
    changed: NominalMask,
    snapshot: Option<Arc<Snapshot>>,
    /// Level 0 of tableaux that are no longer in use, so that the next need not load it.
    spare_bases: Mutex<Vec<Base>>,
}

impl AboxModel {
    /// Records a finished graph.
    pub(crate) fn new(
        graph: &CompletionGraph,
        blocking: &Blocking,
        saturation: Option<&Graph>,
        snapshot: Option<Arc<Snapshot>>,
    ) -> Self {
        let (certainty, count) = (Certainty::new(graph), graph.base_count());
        let last_equal = |node| certainty.equals(node).last().unwrap_or(node) as u32;
        let by_element: Vec<_> = (0..count).map(|node| (last_equal(node), node)).collect();
        let equals = MultiMap::new(count, &by_element);
        let memberships = |node| match equals.get(node) {
            [] => Memberships::default(),
            nodes => certainty.memberships(nodes.iter().copied()),
        };
        let individuals = graph.program().individuals.ids();
        Self {
            baseline: baseline(graph, blocking),
            elements: individuals
                .map(|it| graph.individual_node(it).map(|node| by_element[node].0))
                .collect(),
            memberships: (0..count).map(memberships).collect(),
            changed: changed_nominals(graph, saturation),
            snapshot,
            spare_bases: Mutex::default(),
        }
    }

    /// The classes of an individual in this model; `None` if the saturation has finished it.
    pub fn memberships(&self, individual: IndividualId) -> Option<&Memberships> {
        self.elements[individual.index()].map(|element| &self.memberships[element as usize])
    }

    /// About how many tests take as long as loading the individuals into another tableau.
    pub fn load_cost(&self) -> usize {
        self.memberships.len() / 8
    }

    /// The nominals that ask more of their neighbours here than in the saturation.
    pub fn changed_nominals(&self) -> NominalMask {
        self.changed
    }

    /// The graph of the model, if evidence was kept.
    pub fn snapshot(&self) -> Option<&Arc<Snapshot>> {
        self.snapshot.as_ref()
    }

    pub(crate) fn take_base(&self) -> Option<Base> {
        self.spare_bases.lock().unwrap_or_else(PoisonError::into_inner).pop()
    }

    /// Takes level 0 from a graph that is done with it.
    pub(crate) fn keep_base(&self, graph: &mut CompletionGraph) {
        let mut base = Base::default();
        graph.swap_base(&mut base);
        self.spare_bases.lock().unwrap_or_else(PoisonError::into_inner).push(base);
    }
}

fn baseline(graph: &CompletionGraph, blocking: &Blocking) -> Baseline {
    let (program, count) = (graph.program(), graph.base_count());
    let (mut chosen, mut demanding, mut pairs) = (Vec::new(), Vec::new(), Vec::new());
    let mut is_merged = vec![false; count];
    let is_gone = |node: usize| matches!(graph[node].state.life, Life::MergedInto(_, same) if graph.level_of(same) == 0);
    for node in (0..count).filter(|&node| !is_gone(node)) {
        let survivor = graph.survivor(node);
        for &(concept, _) in graph[survivor].label.entries() {
            let is_chosen = graph[node].label.get(concept).is_none_or(|fact| graph.level_of(fact) > 0);
            chosen.extend(is_chosen.then_some((node as u32, concept)));
            match program.op(concept) {
                Op::Forall(_) if is_chosen => demanding.push((node as u32, concept)),
                Op::AtMost(..) => demanding.push((node as u32, concept)),
                _ => {}
            }
        }
        if survivor != node {
            (is_merged[node], is_merged[survivor]) = (true, true);
            pairs.extend([(node as u32, survivor as u32), (survivor as u32, node as u32)]);
        }
    }
    pairs.extend(dependents(graph, blocking, 0, |node| is_merged.get(node) == Some(&true)));
    let mut chosen = MultiMap::new(count, &chosen);
    chosen.sort_lists_by_key(|&concept| concept);
    Baseline {
        chosen,
        demanding: MultiMap::new(count, &demanding),
        is_merged,
        dependents: MultiMap::new(graph.node_count(), &pairs),
        node_count: graph.node_count(),
    }
}

/// A saturation node can reach any individual whose nominal is active, also through one that only an
/// assertion mentions.
fn changed_nominals(graph: &CompletionGraph, saturation: Option<&Graph>) -> NominalMask {
    let (program, Some(saturation), true) = (graph.program(), saturation, graph.uses(Optimisation::Patching))
    else {
        return NominalMask::ALL;
    };
    let matters = |concept: &Concept| match program.op(*concept) {
        Op::Forall(forall) => program.reaches_predecessors(forall),
        op => matches!(op, Op::AtMost(..) | Op::Nominal(_)),
    };
    let mut changed = NominalMask::default();
    // Equal individuals share a node, which is compared once.
    let mut compared = rustc_hash::FxHashMap::default();
    for &individual in &program.nominals {
        let (Some((node, _)), Some(saturated)) =
            (graph.representative(individual), saturation.individual(individual))
        else {
            continue;
        };
        let in_model = *compared.entry(node).or_insert_with(|| {
            graph[node].label.entries().iter().map(|entry| entry.0).filter(matters).count()
        });
        if saturation.label(saturated).filter(matters).count() != in_model {
            changed.insert(individual);
        }
    }
    changed
}
