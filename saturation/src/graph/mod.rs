//! The published, immutable nodes.

mod individuals;
mod link;
mod node;
mod status;

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use absorb_kb::{Concept, IndividualId, Optimisation, Role};
use absorb_program::{Forall, Op, Program};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

pub(crate) use individuals::IndividualGraph;
pub use link::Successor;
pub(crate) use link::{CountedLink, Links, PlainLink, Roles};
pub(crate) use node::FullRole;
pub use node::{SaturatedNode, SaturatedNodeId};
pub use status::{NominalMask, Status};

const SHARDS: usize = 16;
const ABSENT: u32 = 0;

/// A guess that has clashed fails all that need it. It may only have been unlucky in its order, so it gets a second try.
const TRIES: u32 = 2;

type Shard<T = SaturatedNodeId> = FxHashMap<Box<[Concept]>, T>;

/// Sorts the concepts of a core and drops repeats and `⊤`, unless nothing else is left.
pub fn normalise_core<const N: usize>(core: &mut SmallVec<[Concept; N]>) {
    core.sort_unstable();
    core.dedup();
    if core.len() > 1 && core[0] == Concept::TOP {
        core.remove(0);
    }
}

/// The nodes saturated so far, shared by all threads.
pub struct Graph {
    nodes: boxcar::Vec<SaturatedNode>,
    /// For a core of one concept, its node's number plus one.
    singles: Vec<AtomicU32>,
    cores: [Mutex<Shard>; SHARDS],
    /// For a core, the last guess that was made for it, and how many there have been.
    guesses: [Mutex<Shard<(SaturatedNodeId, u32)>>; SHARDS],
    guess_count: AtomicUsize,
    /// The guesses of the rounds that found no model.
    wasted_guesses: AtomicUsize,
    /// The node of each individual, and what joins them.
    individuals: OnceLock<(Vec<SaturatedNodeId>, IndividualGraph)>,
}

impl Graph {
    /// An empty graph for `program`.
    pub fn new(program: &Program) -> Self {
        Self {
            nodes: boxcar::Vec::new(),
            singles: (0..program.concepts.index_bound()).map(|_| AtomicU32::new(ABSENT)).collect(),
            cores: Default::default(),
            guesses: Default::default(),
            guess_count: AtomicUsize::new(0),
            wasted_guesses: AtomicUsize::new(0),
            individuals: OnceLock::new(),
        }
    }

    /// The node behind `id`.
    #[inline]
    pub fn node(&self, id: SaturatedNodeId) -> &SaturatedNode {
        &self.nodes[id.0 as usize]
    }

    /// The node of a sorted core, if it is saturated already.
    pub fn find(&self, core: &[Concept]) -> Option<SaturatedNodeId> {
        match core {
            [single] => {
                self.singles[single.index()].load(Ordering::Acquire).checked_sub(1).map(SaturatedNodeId)
            }
            _ => shard(&self.cores, core).get(core).copied(),
        }
    }

    /// Drops from a sorted core what is already known to follow from `filler`, which is part of it. Markers that
    /// run back and forth would otherwise give one successor many cores. Returns what it dropped.
    pub fn reduce_core<const N: usize>(
        &self,
        program: &Program,
        filler: Concept,
        core: &mut SmallVec<[Concept; N]>,
    ) -> SmallVec<[Concept; N]> {
        let mut dropped = SmallVec::new();
        let is_wanted = core.len() > 2 && program.options.uses(Optimisation::CoreReduction);
        let Some(id) = is_wanted.then(|| self.find(&[filler])).flatten() else { return dropped };
        let implied = self.node(id).sendable.get_or_init(|| {
            let mut sendable: Box<[_]> =
                self.label(id).filter(|&concept| program.is_sendable(concept)).collect();
            sendable.sort_unstable();
            sendable
        });
        core.retain(|&mut concept| {
            let is_dropped = concept != filler && implied.binary_search(&concept).is_ok();
            if is_dropped {
                dropped.push(concept);
            }
            !is_dropped
        });
        dropped
    }

    /// The node of an individual, once the individuals are saturated. Equal individuals share one, whose label
    /// has the nominals of them all.
    pub fn individual(&self, individual: IndividualId) -> Option<SaturatedNodeId> {
        self.individuals.get().map(|(nodes, _)| nodes[individual.index()])
    }

    /// The individual that stands for all that the saturation found to be equal to `individual`.
    pub fn representative(&self, individual: IndividualId) -> IndividualId {
        self.individuals.get().map_or(individual, |(_, graph)| graph.representative(individual))
    }

    /// The asserted and derived edges of a saturated individual and its equals, in both directions, sorted. They
    /// end at representatives, which may be the individual's own.
    pub fn edges(&self, program: &Program, individual: IndividualId) -> Vec<(Role, IndividualId)> {
        let Some((_, graph)) = self.individuals.get() else { return Vec::new() };
        let edges = graph.edges_by_role(&program.individuals, graph.representative(individual)).flatten();
        let mut edges: Vec<_> = edges.map(|&(role, to)| (role, graph.representative(to))).collect();
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    /// The successors that an element of a finished node has in the model, beside the [edges](Self::edges) of
    /// an individual, if its predecessor reaches it by the roles `incoming`. A restriction that the predecessor
    /// meets has none. A target with a nominal in its label is that individual.
    pub fn successors(&self, program: &Program, id: SaturatedNodeId, incoming: &[Role]) -> Vec<Successor> {
        let under = |role: Role, full: &FullRole| program.roles.is_sub_role(role, full.role);
        let is_predecessor = |link: &CountedLink<_>| {
            self.node(id).full_roles.iter().any(|full| {
                full.merges
                    && incoming.iter().any(|role| under(role.inverse(), full))
                    && link.roles.iter().any(|&role| under(role, full))
            })
        };
        let plain = self.plain_links(Some(id)).into_iter().filter_map(|link| {
            let Op::AtLeast(count, role, _) = program.op(link.restriction) else { return None };
            Some(Successor { roles: smallvec::smallvec![role], count, target: link.target })
        });
        let counted = (self.counted_links(Some(id)).iter().filter(|link| !is_predecessor(link)))
            .map(|link| Successor { roles: link.roles.clone(), count: link.count, target: link.target });
        plain.chain(counted).collect()
    }

    /// The label of a node.
    pub fn label(&self, id: SaturatedNodeId) -> impl Iterator<Item = Concept> + '_ {
        self.layers(Some(id)).flat_map(|layer| &layer.concepts).copied()
    }

    /// The class names in the label of a node.
    pub fn classes(&self, id: SaturatedNodeId) -> impl Iterator<Item = Concept> + '_ {
        self.layers(Some(id)).flat_map(SaturatedNode::classes).copied()
    }

    /// Some of the class names in the label of a node, whose own nodes have all the others.
    pub fn nearest_classes(&self, id: SaturatedNodeId, mut found: impl FnMut(Concept)) {
        // The base is a node of the same class if another thread published that just before.
        let own = self.node(id).name;
        for layer in self.layers(Some(id)) {
            match layer.name {
                Some(name) if layer.name != own => return found(name),
                _ => layer.classes().iter().copied().for_each(&mut found),
            }
        }
    }

    /// The universal steps in the label of a node.
    pub fn foralls(&self, id: SaturatedNodeId) -> impl Iterator<Item = Forall> + '_ {
        self.layers(Some(id)).flat_map(|layer| &layer.foralls).copied()
    }

    /// A node and its bases.
    pub(crate) fn layers(
        &self,
        top: Option<SaturatedNodeId>,
    ) -> impl Iterator<Item = &SaturatedNode> + Clone {
        std::iter::successors(top.map(|id| self.node(id)), |layer| layer.base.map(|id| self.node(id)))
    }

    /// The plain links of a whole label, sorted by restriction.
    pub(crate) fn plain_links(&self, top: Option<SaturatedNodeId>) -> Vec<PlainLink<SaturatedNodeId>> {
        let mut all = Vec::new();
        for links in self.layers(top).filter_map(|layer| layer.links.get()) {
            all.extend_from_slice(&links.plain);
            if links.hides_base {
                break;
            }
        }
        all.sort_by_key(|link| link.restriction);
        all.dedup_by_key(|link| link.restriction);
        all
    }

    /// The counted links of a whole label.
    pub(crate) fn counted_links(&self, top: Option<SaturatedNodeId>) -> &[CountedLink<SaturatedNodeId>] {
        self.layers(top).find_map(|layer| layer.links.get()?.counted.as_deref()).unwrap_or_default()
    }

    pub(crate) fn push(&self, node: SaturatedNode) -> SaturatedNodeId {
        debug_assert!(node.base.is_none_or(|base| !self.node(base).is_nominal && !self.node(base).is_guess));
        SaturatedNodeId(self.nodes.push(node) as u32)
    }

    /// Two threads may saturate one core; their labels are equal, so either may win.
    pub(crate) fn register(&self, core: &[Concept], id: SaturatedNodeId) {
        debug_assert!(!core.is_empty() && core.is_sorted());
        match core {
            [single] => self.singles[single.index()].store(id.0 + 1, Ordering::Release),
            _ => drop(shard(&self.cores, core).insert(core.into(), id)),
        }
    }

    pub(crate) fn has_individuals(&self) -> bool {
        self.individuals.get().is_some()
    }

    pub(crate) fn register_individuals(&self, nodes: Vec<SaturatedNodeId>, graph: IndividualGraph) {
        self.individuals.get_or_init(|| (nodes, graph));
    }

    /// The guess for a core, unless it has clashed and deserves another try.
    pub(crate) fn find_guess(&self, core: &[Concept]) -> Option<SaturatedNodeId> {
        let (id, tries) = shard(&self.guesses, core).get(core).copied()?;
        (tries >= TRIES || !self.node(id).is_clashed).then_some(id)
    }

    pub(crate) fn register_guess(&self, core: &[Concept], id: SaturatedNodeId) {
        self.guess_count.fetch_add(1, Ordering::Relaxed);
        let mut guesses = shard(&self.guesses, core);
        let entry = guesses.entry(core.into()).or_insert((id, 0));
        *entry = (id, entry.1 + 1);
    }

    pub(crate) fn note_wasted_guesses(&self, count: usize) {
        self.wasted_guesses.fetch_add(count, Ordering::Relaxed);
    }

    /// The number of sound nodes, and that of wasted guesses.
    pub(crate) fn counts(&self) -> (usize, usize) {
        let guesses = self.guess_count.load(Ordering::Relaxed);
        (self.nodes.count().saturating_sub(guesses), self.wasted_guesses.load(Ordering::Relaxed))
    }
}

fn shard<'a, T>(shards: &'a [Mutex<T>; SHARDS], core: &[Concept]) -> MutexGuard<'a, T> {
    let shard = (FxBuildHasher.hash_one(core) >> 32) as usize % SHARDS;
    shards[shard].lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::*;

    #[test]
    fn nearest_classes_look_past_a_second_node_of_the_same_class() {
        let graph = Graph::new(&compile([]));
        let layer = |base, name, concepts: &[Concept]| {
            graph.push(SaturatedNode {
                base,
                name: Some(name),
                concepts: concepts.into(),
                class_count: concepts.len() as u32,
                ..SaturatedNode::default()
            })
        };
        let (grandparent, parent, class) = (Concept(4), Concept(6), Concept(8));
        let first = layer(Some(layer(None, parent, &[parent, grandparent])), class, &[class]);
        let mut nearest = Vec::new();
        graph.nearest_classes(layer(Some(first), class, &[]), |found| nearest.push(found));
        assert_eq!(nearest, [class, parent]);
    }

    #[test]
    fn a_link_replaces_that_of_the_base_for_its_restriction() {
        let world = World::new([sub(A, some(R, C)), sub(A, some(S, C)), sub(B, A), sub(B, all(R, D))]);
        let successors = world.graph.successors(&world.program, world.node(B), &[]);
        let has_d: Vec<_> = successors.iter().map(|it| (it.roles[0], world.has(it.target, D))).collect();
        assert_eq!(has_d, [(R, true), (S, false)]);
    }

    #[test]
    fn a_restriction_that_the_predecessor_meets_has_no_successor() {
        let world = World::new([sub(B, at_most(1, R.inverse(), THING)), sub(B, some(R.inverse(), C))]);
        let count = |incoming: &[Role]| world.graph.successors(&world.program, world.node(B), incoming).len();
        assert_eq!([count(&[]), count(&[S]), count(&[R])], [1, 1, 0]);
    }
}
