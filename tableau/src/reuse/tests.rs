use absorb_kb::Concept;
use absorb_kb::syntax::Axiom;

use super::blocking::can_replace;
use super::snapshot::Source;
use crate::fixture::*;
use crate::graph::Reason;
use crate::{Subject, Tableau};

#[test]
fn a_learnt_set_refutes_its_last_member_at_any_node() {
    let world = World::new([sub(A, B)]);
    let mut parts = world.parts();
    parts.reuse.nogoods.insert([name(A), name(B), name(C)].into(), 1);
    let root = parts.root(A);
    assert!(parts.settles());
    assert!(parts.graph[root].label.contains(!name(C)));
}

#[test]
fn a_blocker_must_have_the_range_of_the_edge_that_it_is_copied_under() {
    let world = World::new([Axiom::ObjectPropertyRange(S, B), sub(F, and([some(R, A), some(S, A)]))]);
    let mut parts = world.parts();
    let [by_r, by_s] = [R, S].map(|role| {
        let parent = parts.root(C);
        let origin = parts.graph[parent].existence();
        let child = parts.graph.create_child(parent, origin, None);
        parts.graph.push_edge(parent, role, child, Reason::one(origin));
        (child, parent)
    });
    assert!(parts.settles());
    assert!(can_replace(&parts.graph, by_r, by_s));
    assert!(!can_replace(&parts.graph, by_s, by_r));
}

#[test]
fn a_later_test_borrows_the_successor_of_an_earlier_one() {
    let world = World::new([sub(A, some(R, C)), sub(B, some(R, C)), sub(C, all(R.inverse(), D))]);
    let mut tableau = Tableau::new(world.context());
    for class in [A, B] {
        tableau.test(Subject::Element([name(class), Concept::TOP])).unwrap().unwrap();
    }
    let (_, snapshot, position) = tableau.take_models().pop().unwrap();
    let root = &snapshot.nodes[&position];
    assert!(root.neighbours.is_empty() && root.label.contains(&name(D)));
    assert!(matches!(root.borrowed[0].source, Source::Cached(..)));
}

#[test]
fn a_test_wakes_only_the_individuals_that_it_disturbs() {
    let world = World::new([
        member(I, or([A, B])),
        member(J, or([A, B])),
        sub(C, and([some(R, one(I)), some(R, one(J)), some(S, and([one(I), D]))])),
    ]);
    let model = Tableau::find_abox_model(world.context()).unwrap().unwrap();
    let mut tableau = Tableau::with_individuals(world.context(), &model).unwrap();
    tableau.test(Subject::Element([name(C), Concept::TOP])).unwrap().unwrap();
    let (_, snapshot, _) = tableau.take_models().pop().unwrap();
    let awake: Vec<_> = snapshot.nodes.values().flat_map(|node| node.individuals.clone()).collect();
    assert_eq!(awake, [I]);
}

#[test]
fn one_model_settles_the_classes_of_many_individuals() {
    let world =
        World::new([sub(A, or([B, C])), sub(B, D), sub(C, D), member(I, A), member(J, A), member(K, A)]);
    let model = Tableau::find_abox_model(world.context()).unwrap().unwrap();
    let mut tableau = Tableau::with_individuals(world.context(), &model).unwrap();
    assert!(model.memberships(K).unwrap().possible.contains(&name(D)));
    let possible = [name(D)];
    let found =
        tableau.avoid_together(&[I, J, K].map(|individual| (individual, &possible[..]))).unwrap().unwrap();
    assert!(found.iter().all(|memberships| memberships.known == [name(A), name(D)]));
}

#[test]
fn a_clash_that_spans_two_individuals_is_not_met_again() {
    let world = World::new([member(I, or([A, B])), member(J, or([C, D]))]);
    let mut parts = world.parts();
    let facts = [(I, A), (J, C)].map(|(individual, class)| {
        parts.graph.choose(individual.index(), name(class));
        assert!(parts.settles());
        parts.graph.levels().last().unwrap().first_fact()
    });
    parts.reuse.ground_nogoods.learn(&mut parts.graph, &facts);
    parts.graph.backtrack(1);
    let anonymous = parts.root(C);
    assert!(parts.settles());
    parts.graph.choose(I.index(), name(A));
    assert!(parts.settles());
    assert!(parts.has(J.index(), D) && parts.has(anonymous, C));
}
