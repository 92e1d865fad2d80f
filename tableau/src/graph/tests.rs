use super::{Job, Queue, Reason};
use crate::fixture::*;

#[test]
fn backtracking_restores_labels_edges_merges_and_the_agenda() {
    let world = World::new([sub(A, or([B, C]))]);
    let mut parts = world.parts();
    let (first, second) = (parts.root(A), parts.root(D));
    assert!(parts.settles());
    let graph = &mut parts.graph;
    let (facts, waiting) = (graph.facts().len(), graph.front(Queue::Choice).unwrap());
    graph.choose(first, name(B));
    graph.dequeue(Queue::Choice, waiting);
    let child = graph.create_child(second, waiting, None);
    graph.push_edge(second, R, child, Reason::GIVEN);
    graph.merge(first, second, Reason::GIVEN).unwrap();
    assert!(graph[first].label.contains(name(D)) && !graph[child].is_alive());

    graph.backtrack(1);
    assert_eq!((graph.facts().len(), graph.node_count()), (facts, child));
    assert!(graph[second].is_alive() && graph[second].edges.is_empty());
    assert!(!graph[first].label.contains(name(B)) && !graph[first].label.contains(name(D)));
    assert_eq!(graph.front(Queue::Choice), Some(waiting));
}

#[test]
fn a_clash_names_the_reason_and_the_complement() {
    let world = World::new([]);
    let mut parts = world.parts();
    let node = parts.root(A);
    let graph = &mut parts.graph;
    let cause = graph[node].existence();
    assert!(graph.add(node, !name(A), Reason::one(cause)).is_err());
    assert_eq!(graph.conflict(), [cause, graph[node].label.get(name(A)).unwrap()]);
}

#[test]
fn distinct_nodes_do_not_merge_even_through_a_third() {
    let world = World::new([]);
    let mut parts = world.parts();
    let [first, second, third] = [A, B, C].map(|class| parts.root(class));
    parts.graph.add_group([second, third], Reason::GIVEN);
    parts.graph.merge(first, second, Reason::GIVEN).unwrap();
    assert!(parts.graph.merge(first, third, Reason::GIVEN).is_err());
}

#[test]
fn the_larger_individual_survives_a_merge() {
    let world = World::new([member(J, A), member(J, B), edge(J, R, K)]);
    let mut parts = world.parts();
    parts.graph.merge(I.index(), J.index(), Reason::GIVEN).unwrap();
    assert_eq!(parts.graph.representative(I).unwrap().0, J.index());
}

#[test]
fn a_new_edge_makes_the_at_most_restrictions_that_count_it_due() {
    let world = World::new([member(I, at_most(2, R, THING))]);
    for (role, is_due) in [(S, false), (R, true)] {
        let mut graph = world.parts().graph;
        graph.add_edge(J.index(), role.inverse(), I.index(), Reason::GIVEN);
        while graph.next_fact().is_some() {}
        assert_eq!(graph.front(Queue::Check).is_some(), is_due);
    }
}

#[test]
fn a_borrower_is_due_when_its_lender_leaves() {
    let world = World::new([sub(A, some(R, B))]);
    let mut parts = world.parts();
    let (borrower, other) = (parts.root(A), parts.root(C));
    assert!(parts.settles());
    let graph = &mut parts.graph;
    let restriction = graph[borrower].at_leasts[0].fact;
    let lender = graph.create_child(other, restriction, None);
    graph.lend(lender, restriction);
    assert_eq!(graph.top_job(), None);
    graph.prune(lender);
    assert_eq!(graph.top_job(), Some(Job::Generate(restriction)));
}
