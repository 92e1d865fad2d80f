//! Intervals, the search for words and the index of ranges, against counting.

use absorb_datatypes::Bound::{AtLeast, AtMost};
use absorb_datatypes::{Constraint, RangeIndex, Solver};
use absorb_kb::syntax::{DataRange, Facet};
use absorb_kb::{DataRangeId, Optimisation, Options};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::{P, Q, R, World, both, not};

const BOUNDS: &[Facet] =
    &[Facet::MinInclusive, Facet::MinExclusive, Facet::MaxInclusive, Facet::MaxExclusive];
const LENGTHS: &[Facet] = &[Facet::MinLength, Facet::MaxLength, Facet::Length];
const PATTERNS: &[&str] = &[".*a.*", ".*b.*", ".*ab.*", "a*", "a|b", "[ab]{2}", "b?"];

/// Datatypes that share values, the datatype of their literals, and some literals close to each other.
const KINDS: &[(&[&str], &str, &[&str])] = &[
    (&["integer", "decimal", "real", "byte"], "decimal", &["0", "1", "1.5", "2", "127"]),
    (&["double"], "double", &["-0", "0", "4.9E-324", "INF", "NaN"]),
    (
        &["dateTime", "dateTimeStamp"],
        "dateTime",
        &["2020-01-01T12:00:00Z", "2020-01-01T13:00:00+01:00", "2020-01-01T12:00:00", "2020-01-02T02:00:00"],
    ),
    (&["date"], "date", &["2020-01-01", "2020-01-02", "2020-01-01Z", "2020-01-03"]),
    (&["time"], "time", &["00:00:00", "00:00:00+14:00", "12:00:00Z", "13:00:00+01:00"]),
    (&["string", "PlainLiteral"], "string", &["", "a", "b", "ab"]),
];

/// A range of one kind; the numbers choose among its datatypes, facets and literals.
#[derive(Clone, Debug)]
enum Range {
    All,
    Restricted(usize, Vec<(usize, usize)>),
    Listed(Vec<usize>),
    Not(Box<Range>),
    And(Box<Range>, Box<Range>),
    Or(Box<Range>, Box<Range>),
}

impl Range {
    fn written(&self, world: &mut World, kind: usize) -> DataRange {
        fn pick<T: Copy>(items: &[T], number: usize) -> T {
            items[number % items.len()]
        }
        let (datatypes, datatype, literals) = KINDS[kind];
        let facet = |&(facet, value): &(usize, usize)| match datatype {
            "string" if facet % 4 == 0 => {
                (pick(LENGTHS, facet / 4), (pick(&["0", "1", "2"], value), "integer"))
            }
            "string" => (Facet::Pattern, (pick(PATTERNS, value), datatype)),
            _ => (pick(BOUNDS, facet), (pick(literals, value), datatype)),
        };
        match self {
            Self::All => world.datatype("Literal"),
            Self::Restricted(base, facets) => {
                world.restricted(pick(datatypes, *base), &facets.iter().map(facet).collect::<Vec<_>>())
            }
            Self::Listed(members) => {
                world.one_of(&members.iter().map(|&it| (pick(literals, it), datatype)).collect::<Vec<_>>())
            }
            Self::Not(inner) => not(&inner.written(world, kind)),
            Self::And(a, b) => both(&a.written(world, kind), &b.written(world, kind)),
            Self::Or(a, b) => DataRange::UnionOf([a.written(world, kind), b.written(world, kind)].into()),
        }
    }

    fn interned(&self, world: &mut World, kind: usize) -> DataRangeId {
        let range = self.written(world, kind);
        world.data.intern(range)
    }
}

fn range() -> impl Strategy<Value = Range> {
    let number = || 0..420usize;
    let leaf = prop_oneof![
        1 => Just(Range::All),
        6 => (number(), vec((number(), number()), 0..3)).prop_map(|(base, facets)| Range::Restricted(base, facets)),
        2 => vec(number(), 1..3).prop_map(Range::Listed),
    ];
    leaf.prop_recursive(2, 4, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|range| Range::Not(range.into())),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Range::And(a.into(), b.into())),
            (inner.clone(), inner).prop_map(|(a, b)| Range::Or(a.into(), b.into())),
        ]
    })
}

/// Strings have the most to go wrong.
fn kind() -> impl Strategy<Value = usize> {
    prop_oneof![2 => 0..KINDS.len(), 1 => Just(KINDS.len() - 1)]
}

fn counting(world: &World) -> Solver {
    world.solver().with_options(Options::default().without(Optimisation::ValueSearch))
}

fn meet(solver: &Solver, inside: &[DataRangeId], outside: &[DataRangeId]) -> bool {
    let demands = inside.iter().map(|&range| (AtLeast(1), range));
    let caps = outside.iter().map(|&range| (AtMost(0), range)).chain([(AtMost(1), DataRangeId::LITERAL)]);
    let constraints = demands.chain(caps).map(|(bound, range)| Constraint { bound, property: P, range });
    solver.is_satisfiable(&constraints.collect::<Vec<_>>()).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn searching_agrees_with_counting(
        kind in kind(),
        rows in vec((select(&[AtLeast(1), AtLeast(1), AtLeast(3), AtMost(0), AtMost(0), AtMost(2)][..]), select(&[P, Q, R][..]), range()), 2..7),
        functional in proptest::option::of(select(&[P, R][..])),
        are_disjoint in proptest::bool::weighted(0.2),
    ) {
        let mut world = World::new();
        world.data.sub_properties = vec![(P, R), (Q, R)];
        world.data.disjoint_properties.extend(are_disjoint.then(|| vec![P, Q]));
        // A ban on nothing changes no answer, but makes every group large enough to be searched.
        let nothing = not(&DataRange::IntersectionOf(vec![world.datatype("Literal"); 30].into()));
        let mut constraints = vec![Constraint { bound: AtMost(0), property: R, range: world.data.intern(nothing) }];
        for (bound, property, range) in rows {
            constraints.push(Constraint { bound, property, range: range.interned(&mut world, kind) });
        }
        constraints.extend(functional.map(|property| Constraint { bound: AtMost(1), property, range: DataRangeId::LITERAL }));
        prop_assert_eq!(world.solver().is_satisfiable(&constraints), counting(&world).is_satisfiable(&constraints));
    }

    #[test]
    fn the_index_misses_no_overlap_and_no_range_of_a_literal(kind in kind(), indexed in vec(range(), 1..6), literal in 0..20usize) {
        let mut world = World::new();
        let literal = Range::Listed(vec![literal]).interned(&mut world, kind);
        let ranges: Vec<_> = indexed.iter().map(|range| range.interned(&mut world, kind)).collect();
        let (solver, exact) = (world.solver(), counting(&world));
        prop_assume!(ranges.iter().all(|&range| solver.is_interpreted(range)));
        let index = RangeIndex::new(&solver, ranges.clone());
        for &range in &ranges {
            let overlapping = index.overlapping(&solver, [range].into_iter());
            prop_assert!((0..).zip(&ranges).all(|(at, &other)| overlapping.contains(&at) || !meet(&exact, &[range, other], &[])));
            prop_assert!(index.nearest_containers(&solver, range).iter().all(|&at| !meet(&exact, &[range], &[ranges[at as usize]])));
        }
        let mut found = index.nearest_containers(&solver, literal);
        for _ in &ranges {
            found.extend(found.clone().iter().flat_map(|&at| index.nearest_containers(&solver, ranges[at as usize])));
            found.sort_unstable();
            found.dedup();
        }
        let having = (0..).zip(&ranges).filter(|&(_, &range)| meet(&exact, &[literal, range], &[]));
        prop_assert_eq!(found, having.map(|it| it.0).collect::<Vec<u32>>());
    }
}

#[test]
fn thirty_words_in_one_string_reach_no_limit() {
    let mut world = World::new();
    let mut containing =
        |word: &str| world.restricted("string", &[(Facet::Pattern, (&format!(".*{word}.*"), "string"))]);
    let words: Vec<_> =
        (b'a'..b'a' + 15).flat_map(|it| ["ox", "ium"].map(|end| format!("{}{end}", it as char))).collect();
    let ranges: Vec<_> = words.iter().map(|word| containing(word)).collect();
    let [ending, any] =
        [containing("ium"), DataRange::UnionOf(ranges.clone().into())].map(|it| world.data.intern(it));
    let ranges: Vec<_> = ranges.into_iter().map(|range| world.data.intern(range)).collect();
    let solver = world.solver();
    assert!(meet(&solver, &ranges, &[]));
    assert!(meet(&solver, &ranges[..15], &ranges[15..]));
    assert!(meet(&solver, &[ending], &ranges));
    assert!(!meet(&solver, &ranges, &[ending]));
    assert!(!meet(&solver, &[any], &ranges));
}

#[test]
fn each_of_many_thresholds_has_one_nearest_container() {
    let mut world = World::new();
    let mut from =
        |bound: u32| world.restricted("decimal", &[(Facet::MinInclusive, (&bound.to_string(), "integer"))]);
    let ranges: Vec<_> = (0..200).map(&mut from).collect();
    let ranges: Vec<_> = ranges.into_iter().map(|range| world.data.intern(range)).collect();
    let solver = world.solver();
    let index = RangeIndex::new(&solver, ranges.clone());
    assert_eq!(index.nearest_containers(&solver, ranges[150]), [150, 149]);
    assert!(meet(&solver, &ranges[..150], &ranges[150..]));
    assert!(!meet(&solver, &ranges[1..], &ranges[..1]));
}
