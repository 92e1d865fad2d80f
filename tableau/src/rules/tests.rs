use absorb_kb::syntax::Axiom;

use crate::fixture::*;

#[test]
fn universals_domains_and_units_need_no_choice() {
    let world = World::new([
        member(I, all(R, or([A, B]))),
        edge(I, R, J),
        Axiom::ObjectPropertyRange(R, not(A)),
        sub(and([B, C]), D),
        member(J, C),
    ]);
    assert!(world.parts().has(J.index(), D));
}

#[test]
fn at_most_one_merges_a_whole_star() {
    let world = World::new([
        member(I, at_most(1, R, THING)),
        edge(I, R, J),
        edge(I, R, K),
        edge(I, R, L),
        member(L, A),
    ]);
    let parts = world.parts();
    assert_eq!(parts.live_nodes().len(), 3);
    assert!(parts.has(J.index(), A) && parts.has(K.index(), A));
}

#[test]
fn one_child_stands_for_all_neighbours_of_a_kind() {
    let bounded = |limit| and([at_least(700, R, B), at_least(500, R, C), at_most(limit, R, THING)]);
    let world = World::new([sub(A, bounded(1200)), sub(D, bounded(1199)), sub(and([B, C]), NOTHING)]);
    let mut parts = world.parts();
    let root = parts.root(A);
    assert!(parts.completes());
    let children = parts.live_nodes().into_iter().filter(|&node| parts.graph[node].is_child_of(root));
    assert_eq!(children.map(|child| parts.graph[child].state.copies).sum::<u32>(), 1200);
    parts.graph.backtrack(1);
    parts.root(D);
    assert!(!parts.completes());
}

#[test]
fn a_root_makes_finitely_many_roots_although_merges_keep_making_room() {
    // Whatever has a grandchild is `j`, so merges keep making room among the neighbours of `i`.
    let world = World::new([
        sub(A, and([some(R, one(I)), some(S, A), all(S.inverse(), all(S.inverse(), one(J)))])),
        member(I, at_most(4, R.inverse(), THING)),
        member(K, A),
    ]);
    let mut parts = world.parts();
    assert!(parts.completes());
    assert!(parts.has(J.index(), A));
}

#[test]
fn a_key_needs_a_shared_value_in_every_slot() {
    let world = World::new([
        Axiom::HasKey(A.into(), [R].into(), [P].into()),
        member(I, and([A, value(P, 1), value(P, 2)])),
        member(J, and([A, value(P, 2), B])),
        member(K, and([A, value(P, 3), C])),
        edge(I, R, M),
        edge(J, R, M),
        edge(K, R, M),
    ]);
    let mut parts = world.parts();
    assert!(parts.completes());
    assert!(parts.has(I.index(), B) && !parts.has(I.index(), C));
}

#[test]
fn a_data_clash_names_only_the_restrictions_that_it_needs() {
    let world = World::new([sub(A, and([value(P, 1), value(P, 2), not(value(P, 3))])), functional_data(P)]);
    let mut parts = world.parts();
    parts.root(A);
    assert!(!parts.settles());
    assert_eq!(parts.graph.conflict().len(), 3);
}

#[test]
fn values_that_cannot_avoid_the_data_triggers_decide_one() {
    let triggers = [sub(between(P, 0, 4), not(C)), sub(between(P, 5, 9), not(D))];
    let world =
        World::new(triggers.into_iter().chain([sub(A, and([between(P, 3, 6), C])), sub(B, and([A, D]))]));
    let mut parts = world.parts();
    let node = parts.root(A);
    assert!(parts.completes() && parts.graph[node].label.contains(!name(D)));
    let mut parts = world.parts();
    parts.root(B);
    assert!(!parts.completes());
}

#[test]
fn differences_leave_an_enumeration_its_last_individual_without_a_choice() {
    let different = |all: [_; 2]| Axiom::DifferentIndividuals(all.into());
    let world = World::new([
        member(L, or([one(I), one(J)])),
        member(M, or([one(I), one(J), one(K)])),
        member(K, A),
        different([L, I]),
        different([M, I]),
        different([L, M]),
    ]);
    assert!(world.parts().has(M.index(), A));
}
