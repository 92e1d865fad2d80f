//! Large and wide problems over several properties.

use absorb_datatypes::Bound::{AtLeast, AtMost};
use absorb_kb::DataPropertyId;
use absorb_kb::syntax::Facet::*;

use crate::{P, Q, R, World, not};

#[test]
fn disjoint_properties_share_a_large_range() {
    let mut world = World::new();
    world.data.disjoint_properties.push(vec![P, Q]);
    let range = world.restricted("positiveInteger", &[(MaxInclusive, ("2000000", "int"))]);
    assert!(world.allows(&[(AtLeast(1_000_000), P, &range), (AtLeast(1_000_000), Q, &range)]));
    assert!(!world.allows(&[(AtLeast(1_000_001), P, &range), (AtLeast(1_000_000), Q, &range)]));
}

#[test]
fn many_subproperties_share_one_value() {
    let mut world = World::new();
    let (any, int, string) = (world.datatype("Literal"), world.datatype("int"), world.datatype("string"));
    let subs = (10..50).map(DataPropertyId);
    world.data.sub_properties.extend(subs.clone().map(|sub| (sub, P)).chain([(P, R)]));
    let mut constraints: Vec<_> = subs.map(|sub| (AtLeast(1), sub, &int)).collect();
    constraints.push((AtMost(1), R, &any));
    assert!(world.allows(&constraints));
    constraints.push((AtLeast(1), P, &string));
    assert!(!world.allows(&constraints));
    assert_eq!(world.solver().super_properties(DataPropertyId(10)), [P, R, DataPropertyId(10)]);
}

#[test]
fn many_thresholds_and_told_values_need_few_rows() {
    let mut world = World::new();
    let any = world.datatype("Literal");
    let numbers: Vec<_> = (0..100).map(|number| number.to_string()).collect();
    let above: Vec<_> =
        numbers.iter().map(|n| world.restricted("int", &[(MinExclusive, (n, "int"))])).collect();
    let told: Vec<_> = numbers.iter().map(|n| world.one_of(&[(n, "int")])).collect();
    let mut constraints: Vec<_> = above.iter().chain(&told).map(|range| (AtLeast(1), P, range)).collect();
    constraints.push((AtMost(101), P, &any));
    assert!(world.allows(&constraints));
    constraints.push((AtMost(100), P, &any));
    assert!(!world.allows(&constraints));
}

#[test]
fn many_uninterpreted_values_on_one_individual() {
    let mut world = World::new();
    let (any, duration) = (world.datatype("Literal"), world.datatype("duration"));
    let days: Vec<_> = (1..=28).map(|day| world.one_of(&[(&format!("P{day}D"), "duration")])).collect();
    let other = not(&duration);
    let mut constraints: Vec<_> = days.iter().map(|range| (AtLeast(1), P, range)).collect();
    constraints.extend([(AtMost(0), P, &other), (AtMost(1), P, &any)]);
    assert!(world.allows(&constraints));
    constraints.push((AtMost(0), P, &duration));
    assert!(!world.allows(&constraints));
}
