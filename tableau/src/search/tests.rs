use absorb_kb::{Counter, Interrupt};

use crate::fixture::*;
use crate::graph::Reason;

#[test]
fn a_refuted_choice_leaves_its_complement_on_the_level_of_its_cause() {
    let world = World::new([sub(A, or([B, C])), sub(B, some(R, D)), sub(D, NOTHING)]);
    let mut parts = world.parts();
    let root = parts.root(A);
    assert!(parts.completes());
    let fact = parts.graph[root].label.get(name(C)).unwrap();
    assert_eq!(parts.graph.level_of(fact), 1);
}

#[test]
fn choices_that_played_no_part_in_a_clash_are_not_tried_again() {
    let idle = [or([B, C]), or([D, E]), or([B, E]), or([C, D])];
    let failing = and([some(R, and([F, all(R, F)])), all(R, some(R, not(F)))]);
    let world = World::new([sub(A, and(idle)), sub(A, failing)]);
    let mut parts = world.parts();
    parts.root(A);
    assert!(!parts.completes());
    parts.graph.report(&world.control);
    assert_eq!(world.control.statistics().get(Counter::Clashes), 1);
}

#[test]
fn goals_come_before_other_choices_and_in_their_order() {
    let world = World::new([sub(A, or([B, C]))]);
    for (avoided, forced) in [(B, C), (C, B)] {
        let mut parts = world.parts();
        let root = parts.root(A);
        parts.graph.set_goals([&avoided, &forced].map(|class| (root, !name(class.clone()))));
        assert!(parts.completes());
        assert!(parts.has(root, forced) && !parts.has(root, avoided));
    }
}

#[test]
fn a_used_up_budget_is_no_answer() {
    let world = World::new([]);
    let control = world.control.with_budget(1);
    let mut parts = world.parts();
    for _ in 0..1000 {
        let root = parts.graph.create_root();
        parts.graph.add(root, name(A), Reason::GIVEN).unwrap();
    }
    let answer = super::Search::new(&control).run(&mut parts.graph, &mut parts.reuse, Ok(()));
    assert_eq!(answer, Err(Interrupt::OutOfSteps));
}
