//! The end of a round: deciding which drafts are models, and publishing them.
//!
//! `witnesses` drops the links that a model does not need, `assess` finds what is wrong with each draft by
//! itself, and `spread` passes that to all that rely on it.

mod assess;
mod counting;
mod invariants;
mod spread;
mod witnesses;

use absorb_kb::{Concept, Counter, IndividualId, Interrupt, Role, Statistics};
use smallvec::SmallVec;

use crate::graph::{IndividualGraph, Links, SaturatedNode, SaturatedNodeId};
use crate::round::{DraftId, LoadedLabel, Round, Target};

/// What the round of the individuals has found out about them.
#[derive(Clone, Copy)]
pub(crate) struct Individuals<'a> {
    pub graph: &'a IndividualGraph,
    /// Whether the keys hold among the labels as they are.
    pub has_settled_keys: bool,
}

/// A round in which no rule applies any more.
#[derive(Clone, Copy)]
struct ClosedRound<'a> {
    round: &'a Round<'a>,
    individuals: Option<Individuals<'a>>,
}

impl ClosedRound<'_> {
    fn individual(&self, individual: IndividualId) -> Target {
        match self.individuals {
            Some(individuals) => Target::Draft(DraftId::of(individuals.graph.representative(individual))),
            None => Target::Published(self.round.graph.individual(individual).expect("they come first")),
        }
    }

    /// The edges from a draft to the individuals, on the roles that `counts`; there may be repeats.
    fn edges(&self, id: DraftId, counts: impl Fn(Role) -> bool) -> impl Iterator<Item = (Role, DraftId)> {
        let (asserted, this) =
            (&self.round.program.individuals, self.individuals.zip(self.round[id].individual));
        let by_role = this.into_iter().flat_map(|(all, this)| {
            all.graph.edges_by_role(asserted, this).map(move |edges| (all.graph, edges))
        });
        by_role.filter(move |(_, edges)| counts(edges[0].0)).flat_map(|(graph, edges)| {
            edges.iter().map(|&(role, to)| (role, DraftId::of(graph.representative(to))))
        })
    }

    /// The distinct ends of [`Self::edges`].
    fn neighbours(&self, id: DraftId, counts: impl Fn(Role) -> bool) -> Vec<DraftId> {
        let mut neighbours: Vec<_> = self.edges(id, counts).map(|edge| edge.1).collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours
    }

    /// The node of a target, where `nodes` are those of the drafts.
    fn node<'n>(&'n self, target: Target, nodes: &'n [SaturatedNode]) -> &'n SaturatedNode {
        match target {
            Target::Draft(id) => &nodes[id.index()],
            Target::Published(id) => self.round.graph.node(id),
        }
    }
}

/// Turns the drafts into nodes, and returns them in order.
pub(crate) fn publish(
    round: &mut Round,
    label: &mut LoadedLabel,
    individuals: Option<Individuals>,
    counts: &mut Statistics,
) -> Result<Vec<SaturatedNodeId>, Interrupt> {
    debug_assert!(round.is_idle());
    for id in round.ids() {
        if round[id].is_live() {
            if cfg!(debug_assertions) {
                invariants::assert_closed(ClosedRound { round, individuals }, label, id);
            }
            witnesses::drop_needless_links(round, individuals, id);
        }
    }
    let closed = ClosedRound { round, individuals };
    let mut nodes: Vec<_> = round.ids().map(|id| unassessed_node(round, id)).collect();
    let mut relies_on_links = SmallVec::<[bool; 16]>::from_elem(false, nodes.len());
    for id in round.ids().filter(|&id| round[id].is_live()) {
        relies_on_links[id.index()] = assess::assess(closed, label, id, &mut nodes)?;
    }
    spread::spread(closed, &mut nodes, &relies_on_links);
    counts
        .add(Counter::CriticalNodes, nodes.iter().filter(|it| it.status.is_critical && !it.is_guess).count());
    let ids = push_nodes(closed, nodes);
    round.relevance.remember(&ids);
    Ok(ids)
}

/// The node of a draft, with the status of its base's successors and no other.
fn unassessed_node(round: &Round, id: DraftId) -> SaturatedNode {
    let (program, draft) = (round.program, &round[id]);
    if !draft.is_live() {
        return SaturatedNode {
            is_clashed: draft.is_clashed,
            is_guess: round.is_guessing(),
            ..SaturatedNode::default()
        };
    }
    let (base, layer) = (draft.base.map(|base| round.graph.node(base)), &draft.layer);
    let is_class = |concept: &Concept| program.concepts.as_class(*concept).is_some();
    let mut concepts = Vec::with_capacity(layer.concepts.len());
    concepts.extend(layer.concepts.iter().copied().filter(is_class));
    let class_count = concepts.len() as u32;
    concepts.extend(layer.concepts.iter().copied().filter(|concept| !is_class(concept)));
    let mut foralls = Vec::with_capacity(layer.foralls.len());
    foralls.extend_from_slice(&layer.downward);
    foralls.extend(layer.foralls.iter().filter(|&&step| !program.reaches_successors(step)));
    let substance = layer.concepts.iter().filter(|&&concept| !program.is_glue(concept)).count();
    SaturatedNode {
        base: draft.base,
        depth: base.map_or(0, |base| base.depth + 1),
        name: draft.core.first().copied().filter(|name| draft.core.len() == 1 && is_class(name)),
        class_total: base.map_or(0, |base| base.class_total) + class_count,
        concepts: concepts.into(),
        class_count,
        foralls: foralls.into(),
        downward_count: layer.downward.len() as u32,
        restrictions: layer.restrictions[..].into(),
        open: draft.open[..].into(),
        size: base.map_or(0, |base| base.size) + substance as u32,
        inherited: base.filter(|_| !draft.hides_base_links).map(|base| base.inherited).unwrap_or_default(),
        is_guess: round.is_guessing(),
        is_nominal: !layer.nominals.is_empty(),
        ..SaturatedNode::default()
    }
}

/// No other thread finds a node before all nodes of the round have their links.
fn push_nodes(closed: ClosedRound, nodes: Vec<SaturatedNode>) -> Vec<SaturatedNodeId> {
    let (round, graph) = (closed.round, closed.round.graph);
    let pushed: SmallVec<[_; 16]> =
        round.ids().zip(nodes).map(|(id, node)| (!round[id].is_merged).then(|| graph.push(node))).collect();
    let published = |target| match target {
        Target::Draft(id) => pushed[id.index()].expect("only individuals are merged"),
        Target::Published(id) => id,
    };
    let ids: Vec<_> = (round.ids())
        .map(|id| published(round[id].individual.map_or(Target::Draft(id), |it| closed.individual(it))))
        .collect();
    for (draft, &id) in round.ids().map(|id| &round[id]).zip(&ids).filter(|(draft, _)| draft.is_live()) {
        if !draft.plain_links.is_empty() || draft.counted_links.is_some() {
            let plain =
                draft.plain_links.iter().map(|link| link.with_target(published(link.target))).collect();
            let counted = (draft.counted_links.as_ref())
                .map(|links| links.iter().map(|link| link.with_target(published(link.target))).collect());
            let links = Links { plain, counted, hides_base: draft.hides_base_links };
            graph.node(id).links.get_or_init(|| Box::new(links));
        }
    }
    for id in round.ids().filter(|&id| round[id].individual.is_none()) {
        match round.is_guessing() {
            true => graph.register_guess(&round[id].core, published(round.replaced(Target::Draft(id)))),
            false => graph.register(&round[id].core, ids[id.index()]),
        }
    }
    ids
}
