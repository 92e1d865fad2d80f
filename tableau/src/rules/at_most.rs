//! At-most restrictions: deciding the qualifier, bounding the neighbours of a root, and merging.

use absorb_kb::{Counter, Optimisation};
use smallvec::SmallVec;

use crate::graph::{CompletionGraph, FactId, NodeId, Restriction, Truth};
use crate::stop::{Applied, Served};

/// Seats commit the search to equalities early, which costs clashes. So they come only once a restriction has made this
/// many times as many roots as it allows.
const FREE_PROMOTIONS: usize = 8;

/// A neighbour that a restriction counts, with the facts of its edge and its qualifier.
type Counted = (NodeId, [FactId; 2]);

/// What it takes to get on with a restriction.
enum Choice {
    /// These two may be equal.
    Merge(NodeId, NodeId),
    /// This neighbour may have the qualifier.
    Qualify(NodeId),
}

/// `≤n r.C` allows `n` distinct `r`-neighbours with `C`. If it takes a choice to see to that, and
/// `may_choose` is not set, the restriction is left to wait for one.
pub(crate) fn apply(
    graph: &mut CompletionGraph,
    node: NodeId,
    fact: FactId,
    may_choose: bool,
) -> Applied<Served> {
    let restriction = graph.restriction(fact);
    let limit = restriction.count as usize;
    let (counted, undecided) = count_neighbours(graph, node, restriction);
    // A tree node that points at a root would be counted once for each of its copies.
    let is_unbounded = |other: NodeId| {
        graph[node].state.is_root && !graph[other].state.is_root && !graph[other].is_child_of(node)
    };
    let choice = if let Some(&newcomer) = counted.iter().find(|counted| is_unbounded(counted.0)) {
        match bound_by_root(graph, restriction, newcomer, &counted)? {
            Some(holder) => Choice::Merge(holder, newcomer.0),
            None => return Ok(Served::Again),
        }
    } else if counted.len() <= limit {
        let is_tight = counted.len() + undecided.len() > limit;
        match undecided.iter().find(|&&other| is_tight || is_unbounded(other)) {
            Some(&other) => Choice::Qualify(other),
            None => return Ok(Served::Done),
        }
    } else if limit == 1 {
        return merge_all(graph, fact, &counted).map(|()| Served::Again);
    } else {
        pair_to_merge(graph, fact, &counted, limit)?
    };
    match choice {
        _ if !may_choose => {
            graph.await_choice(fact);
            return Ok(Served::Done);
        }
        Choice::Merge(first, second) => graph.choose_merge(first, second)?,
        Choice::Qualify(other) => {
            let qualifier = restriction.filler;
            graph.choose(other, if graph.was_in_model(other, qualifier) { qualifier } else { !qualifier });
        }
    }
    Ok(Served::Again)
}

/// Whether a root other than its parent may count a tree node, which then has to be merged or promoted.
pub(crate) fn awaits_seat(graph: &CompletionGraph, node: NodeId) -> bool {
    graph.program().traits.has_nominals
        && graph[node].edges.iter().any(|edge| {
            let root = edge.target();
            graph[root].state.is_root
                && !graph[node].is_child_of(root)
                && graph.counts_role(root, edge.role.inverse())
        })
}

/// The neighbours that have the qualifier, and those that may have it. Arithmetic counts its own nodes.
fn count_neighbours(
    graph: &CompletionGraph,
    node: NodeId,
    restriction: Restriction,
) -> (SmallVec<[Counted; 4]>, SmallVec<[NodeId; 4]>) {
    let (program, qualifier) = (graph.program(), restriction.filler);
    let (mut counted, mut undecided) = (SmallVec::<[Counted; 4]>::new(), SmallVec::new());
    for edge in graph[node].edges.iter().filter(|edge| program.roles.is_sub_role(edge.role, restriction.role))
    {
        let (id, other) = (edge.target(), &graph[edge.target()]);
        if !other.is_alive() || other.kind.is_some() && other.is_child_of(node) {
            continue;
        }
        match other.label.truth(qualifier) {
            Truth::True(fact) => counted.push((id, [edge.fact, fact])),
            Truth::Open if !program.is_false_unless_listed(qualifier) => undecided.push(id),
            Truth::Open if other.state.is_dormant && graph.was_in_model(id, qualifier) => undecided.push(id),
            _ => {}
        }
    }
    counted.sort_unstable();
    counted.dedup_by_key(|counted| counted.0);
    undecided.sort_unstable();
    undecided.dedup();
    (counted, undecided)
}

/// `≤1 r.C` makes all `r`-neighbours with `C` equal. They are merged in one pass, unless a merge takes one of
/// the nodes involved out of the graph.
fn merge_all(graph: &mut CompletionGraph, fact: FactId, counted: &[Counted]) -> Applied {
    let (node, (mut kept, mut facts)) = (graph.node_of(fact), counted[0]);
    for &(other, other_facts) in &counted[1..] {
        if !(graph[node].is_alive() && graph[kept].is_alive() && graph[other].is_alive()) {
            break;
        }
        let reason = graph.reason([fact].into_iter().chain(facts).chain(other_facts));
        graph.merge(kept, other, reason)?;
        if !graph[kept].is_alive() {
            (kept, facts) = (other, other_facts);
        }
    }
    Ok(())
}

/// The NN rule: a tree node that a root with `≤n r.C` counts, other than a child, stands for one element, so it
/// becomes a root itself. Merging keeps the number of those within `n`, but may also make room for more without end.
///
/// After a while the restriction therefore has `n` *seats*. A newcomer either equals the holder of a seat, or differs
/// from them all and takes the next. Holders stay distinct, so at most `n` more roots are made. Returns a holder that
/// `newcomer` may equal, if that has to be tried first.
fn bound_by_root(
    graph: &mut CompletionGraph,
    restriction: Restriction,
    newcomer: Counted,
    counted: &[Counted],
) -> Applied<Option<NodeId>> {
    if restriction.count == 1
        && let Some(&root) = counted.iter().find(|other| graph[other.0].state.is_root)
    {
        return merge_all(graph, restriction.fact, &[root, newcomer]).map(|()| None);
    }
    let neighbours = graph[graph.node_of(restriction.fact)].edges.iter().map(|edge| &graph[edge.target()]);
    let promoted = neighbours.filter(|other| other.state.is_root && other.parent.is_some()).count();
    if promoted < FREE_PROMOTIONS * restriction.count as usize {
        graph.promote(newcomer.0);
        return Ok(None);
    }
    let seats = restriction.fact.0;
    let (mut facts, mut holders) = (vec![graph[newcomer.0].existence()], Vec::new());
    for &(other, other_facts) in counted {
        let Some(&(_, seat)) = graph[other].groups.iter().find(|group| group.0 == seats) else { continue };
        match graph.distinctness(other, newcomer.0) {
            Some(difference) => facts.extend(difference),
            None => return Ok(Some(other)),
        }
        holders.push([seat, other_facts[0], other_facts[1]]);
    }
    if holders.len() >= restriction.count as usize {
        let counting = holders.into_iter().flatten().chain(newcomer.1).chain([restriction.fact]);
        return graph.clash(facts.into_iter().chain(counting));
    }
    let reason = graph.reason(facts.into_iter().chain(holders.iter().map(|holder| holder[0])));
    graph.join_group(newcomer.0, seats, reason);
    graph.promote(newcomer.0);
    Ok(None)
}

/// Two counted neighbours that may be equal; fails if more than `limit` are pairwise distinct.
///
/// The pool holds pairwise distinct neighbours. The first that does not fit must equal one of the pool or
/// join it, so no way of merging is tried twice.
fn pair_to_merge(
    graph: &mut CompletionGraph,
    fact: FactId,
    counted: &[Counted],
    limit: usize,
) -> Applied<Choice> {
    let (mut pool, mut pair) = (Vec::<Counted>::new(), None);
    let uses_pool = graph.uses(Optimisation::PoolMerging);
    for &candidate in counted {
        match pool.iter().find(|member| graph.distinctness(member.0, candidate.0).is_none()) {
            Some(member) => pair = pair.or(Some(Choice::Merge(member.0, candidate.0))),
            None => pool.push(candidate),
        }
        if pool.len() > limit || pair.is_some() && !uses_pool {
            break;
        }
    }
    if let Some(pair) = pair.filter(|_| pool.len() <= limit) {
        graph.count(Counter::PoolMerges, usize::from(uses_pool));
        return Ok(pair);
    }
    let members: Vec<_> = pool.iter().map(|member| member.0).collect();
    let differences = graph.pairwise_distinctness(&members).expect("the pool is pairwise distinct");
    graph.clash(pool.iter().flat_map(|member| member.1).chain([fact]).chain(differences))
}
