//! Random constraints against a search that gives every value every set of properties.

use std::collections::BTreeSet;

use absorb_datatypes::Bound::{self, AtLeast, AtMost};
use absorb_kb::DataPropertyId;
use absorb_kb::syntax::{DataRange, Facet};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{World, both, not};

/// The top and bottom properties and three others.
const PROPERTIES: u32 = 5;

#[derive(Clone, Debug)]
enum Range {
    All,
    Boolean,
    AtMost(i32),
    Between(i32, i32),
    Integers(Vec<i32>),
    UnknownSet,
    UnknownValue,
    Not(Box<Range>),
    And(Box<Range>, Box<Range>),
}

#[derive(Clone, Copy)]
enum Value {
    Integer(i32),
    Boolean,
    Other,
}

impl Range {
    fn written(&self, world: &mut World) -> DataRange {
        let bounded = |world: &mut World, facet, n: &i32| {
            world.restricted("integer", &[(facet, (&n.to_string(), "int"))])
        };
        match self {
            Self::All => world.datatype("Literal"),
            Self::Boolean => world.datatype("boolean"),
            Self::AtMost(high) => bounded(world, Facet::MaxInclusive, high),
            Self::Between(low, high) => {
                both(&bounded(world, Facet::MinInclusive, low), &bounded(world, Facet::MaxExclusive, high))
            }
            Self::Integers(members) => {
                DataRange::OneOf(members.iter().map(|n| world.literal((&n.to_string(), "byte"))).collect())
            }
            Self::UnknownSet => world.datatype("duration"),
            Self::UnknownValue => world.one_of(&[("?", "duration")]),
            Self::Not(inner) => not(&inner.written(world)),
            Self::And(first, second) => both(&first.written(world), &second.written(world)),
        }
    }

    fn holds(&self, value: Value, in_set: bool, is_literal: bool) -> bool {
        let inner = |range: &Self| range.holds(value, in_set, is_literal);
        match (self, value) {
            (Self::All, _) | (Self::Boolean, Value::Boolean) => true,
            (Self::AtMost(high), Value::Integer(n)) => n <= *high,
            (Self::Between(low, high), Value::Integer(n)) => (*low..*high).contains(&n),
            (Self::Integers(members), Value::Integer(n)) => members.contains(&n),
            (Self::UnknownSet, _) => in_set,
            (Self::UnknownValue, _) => is_literal,
            (Self::Not(range), _) => !inner(range),
            (Self::And(first, second), _) => inner(first) && inner(second),
            _ => false,
        }
    }
}

type Pairs = [(u32, u32)];

fn search(constraints: &[(Bound, u32, Range)], subs: &Pairs, disjoint: &Pairs) -> bool {
    let has = |set: u32, property: u32| set >> property & 1 == 1;
    let sets: Vec<u32> = (0..1 << PROPERTIES)
        .filter(|&set| has(set, 0) && !has(set, 1))
        .filter(|&set| subs.iter().all(|&(sub, sup)| !has(set, sub) || has(set, sup)))
        .filter(|&set| disjoint.iter().all(|&(a, b)| !has(set, a) || !has(set, b)))
        .collect();
    // Twelve copies stand for infinitely many: more than all bounds together.
    let values = (0..4)
        .map(Value::Integer)
        .chain([Value::Boolean; 2])
        .chain([Value::Integer(-1), Value::Other].repeat(12));
    // The count of each constraint so far, and whether a value was taken for the unknown literal.
    let mut states = BTreeSet::from([(vec![0; constraints.len()], false)]);
    for value in values {
        let mut steps = BTreeSet::new();
        for (set, unknown) in sets.iter().flat_map(|&set| (0..4).map(move |unknown| (set, unknown))) {
            let counts = |(_, p, range): &(_, u32, Range)| {
                has(set, *p) && range.holds(value, has(unknown, 0), has(unknown, 1))
            };
            steps.insert((constraints.iter().map(counts).collect::<Vec<_>>(), has(unknown, 1)));
        }
        let pairs = states.iter().flat_map(|state| steps.iter().map(move |step| (state, step)));
        let advanced = pairs.filter(|(state, step)| !(state.1 && step.1)).filter_map(|(state, step)| {
            let counts = constraints.iter().zip(&state.0).zip(&step.0).map(|((constraint, count), &more)| {
                let count = count + u32::from(more);
                match constraint.0 {
                    AtLeast(n) => Some(count.min(n)),
                    AtMost(n) => (count <= n).then_some(count),
                }
            });
            Some((counts.collect::<Option<Vec<_>>>()?, state.1 || step.1))
        });
        states = advanced.collect();
    }
    let is_met =
        |(constraint, &count): (&(Bound, _, _), &u32)| !matches!(constraint.0, AtLeast(n) if count < n);
    states.iter().any(|(counts, taken)| *taken && constraints.iter().zip(counts).all(is_met))
}

fn range() -> impl Strategy<Value = Range> {
    let leaf = prop_oneof![
        3 => Just(Range::All),
        1 => Just(Range::Boolean),
        1 => (0..4).prop_map(Range::AtMost),
        3 => (0..2, 2..5).prop_map(|(low, high)| Range::Between(low, high)),
        4 => vec(0..4, 1..3).prop_map(Range::Integers),
        1 => Just(Range::UnknownSet),
        1 => Just(Range::UnknownValue),
    ];
    leaf.prop_recursive(2, 3, 2, |inner| {
        prop_oneof![
            2 => inner.clone().prop_map(|range| Range::Not(range.into())),
            1 => (inner.clone(), inner).prop_map(|(a, b)| Range::And(a.into(), b.into())),
        ]
    })
}

fn property() -> impl Strategy<Value = u32> {
    prop_oneof![1 => 0..2u32, 20 => 2..PROPERTIES]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn agrees_with_exhaustive_search(
        constraints in vec((prop_oneof![(1..3u32).prop_map(AtLeast), (0..3u32).prop_map(AtMost)], property(), range()), 1..7),
        subs in vec((property(), property()), 0..4),
        disjoint in vec((property(), property()).prop_filter("rarely useful", |(a, b)| a != b), 0..2),
    ) {
        let mut world = World::new();
        world.data.sub_properties = subs.iter().map(|&(a, b)| (DataPropertyId(a), DataPropertyId(b))).collect();
        world.data.disjoint_properties = disjoint.iter().map(|&(a, b)| vec![DataPropertyId(a), DataPropertyId(b)]).collect();
        let ranges: Vec<_> = constraints.iter().map(|(.., range)| range.written(&mut world)).collect();
        let written: Vec<_> = constraints.iter().zip(&ranges).map(|(c, range)| (c.0, DataPropertyId(c.1), range)).collect();
        prop_assert_eq!(world.allows(&written), search(&constraints, &subs, &disjoint));
    }
}
