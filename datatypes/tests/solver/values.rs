//! Literals: which are identical, which are not interpreted, and which are scarce.

use absorb_datatypes::Bound::{AtLeast, AtMost};
use absorb_datatypes::ValueId;
use absorb_kb::syntax::Facet::*;

use crate::{P, Q, World, Written, both, not};

fn ids(world: &mut World, literals: &[Written<'_>]) -> Vec<ValueId> {
    let ranges: Vec<_> = literals.iter().map(|&literal| world.one_of(&[literal])).collect();
    let ranges: Vec<_> = ranges.into_iter().map(|range| world.data.intern(range)).collect();
    let solver = world.solver();
    ranges.into_iter().map(|range| solver.single_value(range).unwrap()).collect()
}

const IDENTICAL: &[&[Written<'_>]] = &[
    &[("1", "int"), ("+01", "integer"), ("1.0", "decimal"), ("2/2", "rational"), (" 1\n", "byte")],
    &[("-.5", "decimal"), ("-1/2", "rational")],
    &[("1e-07", "decimal"), ("0.0000001", "decimal"), (".01E-5", "decimal")],
    &[("2020-01-02", "date"), (" 2020-01-02 ", "date")],
    &[("2020-01-02Z", "date"), ("2020-01-02-00:00", "date")],
    &[("2020-01-02+12:00", "date")],
    &[("2020-01-01-12:00", "date")],
    &[("2020-01", "gYearMonth")],
    &[("2020", "gYear")],
    &[("-0044+01:00", "gYear")],
    &[("00:00:00", "time"), ("24:00:00", "time"), ("00:00:00.0", "time")],
    &[("00:30:00.5+01:00", "time")],
    &[("23:30:00.5Z", "time")],
    &[("1", "float"), ("1.00000001", "float"), ("10E-1", "float")],
    &[("1", "double")],
    &[("0", "double")],
    &[("-0", "double"), ("-1e-999", "double")],
    &[("INF", "float"), ("1e99", "float")],
    &[("NaN", "float")],
    &[("1", "boolean"), ("true", "boolean")],
    &[("1", "string"), ("1@", "PlainLiteral"), ("1", "token")],
    &[("1@en", "PlainLiteral"), ("1@EN", "PlainLiteral")],
    &[("1", "anyURI")],
    &[("ff", "hexBinary"), ("FF", "hexBinary")],
    &[("/w==", "base64Binary"), ("/w = =", "base64Binary")],
    &[("2020-01-01T00:00:00Z", "dateTime"), ("2019-12-31T24:00:00+00:00", "dateTimeStamp")],
    &[("2020-01-01T01:00:00+01:00", "dateTime")],
    &[("1920-01-01T00:00:00.25", "dateTime"), ("1920-01-01T00:00:00.250", "dateTime")],
    &[
        ("<a y='1' x=\"&#65;\"/>&lt;", "XMLLiteral"),
        ("<a xmlns:u='u:' x='A' y='1'></a><![CDATA[<]]>", "XMLLiteral"),
    ],
    &[("<a xmlns='u:' y='1' x='A'/>&lt;", "XMLLiteral")],
];

#[test]
fn ids_are_equal_exactly_for_identical_values() {
    let mut world = World::new();
    let groups: Vec<_> =
        (0..).zip(IDENTICAL).flat_map(|(group, members)| vec![group; members.len()]).collect();
    let literals = IDENTICAL.concat();
    let ids = ids(&mut world, &literals);
    for (a, b) in (0..ids.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        assert_eq!(ids[a] == ids[b], groups[a] == groups[b], "{:?} {:?}", literals[a], literals[b]);
    }
    assert_eq!(world.solver().warnings(), []);
}

fn scarce(world: &mut World, ranges: &[crate::DataRange], enough: u64) -> Vec<(String, String)> {
    let ranges: Vec<_> = ranges.iter().map(|range| world.data.intern(range.clone())).collect();
    world.solver().scarce_values(&ranges, enough).unwrap()
}

#[test]
fn scarce_values_read_back_as_themselves() {
    let mut world = World::new();
    for &literal in IDENTICAL.iter().copied().flatten().chain(&[("P1D", "duration")]) {
        let range = world.one_of(&[literal]);
        let [(lexical, datatype)] = &scarce(&mut world, &[range], 2)[..] else { panic!("{literal:?}") };
        let ids = ids(&mut world, &[literal, (lexical, datatype)]);
        assert_eq!(ids[0], ids[1], "{literal:?} became {lexical}");
    }
}

#[test]
fn only_small_regions_are_scarce() {
    let mut world = World::new();
    let ranges = [
        world.datatype("boolean"),
        world.datatype("byte"),
        world.restricted("integer", &[(MinExclusive, ("124", "int"))]),
        world.restricted("string", &[(Pattern, ("(ab)*c?", "string")), (MaxLength, ("2", "int"))]),
        world.one_of(&[("126", "int")]),
    ];
    let mut listed = |enough| {
        let mut forms: Vec<_> =
            scarce(&mut world, &ranges, enough).into_iter().map(|(form, _)| form).collect();
        forms.sort();
        forms
    };
    assert_eq!(listed(4), ["", "125", "126", "127", "ab", "c", "false", "true"]);
    assert_eq!(listed(3), ["125", "126", "127", "false", "true"]);
    assert_eq!(listed(254).len(), 256 + 5);
}

#[test]
fn an_unreadable_literal_may_be_any_one_value() {
    let bad = [
        ("x", "integer"),
        ("300", "byte"),
        ("1/0", "rational"),
        (".", "decimal"),
        ("1_0", "int"),
        ("nan", "float"),
        (" a", "token"),
        ("2021-02-29T00:00:00", "dateTime"),
        ("<a>", "XMLLiteral"),
        ("F", "hexBinary"),
        ("1", "date"),
        ("2021-02-29", "date"),
        ("2021-13", "gYearMonth"),
        ("2021+15:00", "gYear"),
        ("25:00:00", "time"),
        ("1e9999", "decimal"),
    ];
    for literal in bad {
        let mut world = World::new();
        let (value, one, two) =
            (world.one_of(&[literal]), world.one_of(&[("1", "int")]), world.one_of(&[("2", "int")]));
        let is_one = [(AtLeast(1), P, &value), (AtMost(0), P, &not(&one))];
        assert!(world.allows(&is_one));
        assert!(!world.allows(&[is_one[0], is_one[1], (AtLeast(1), Q, &both(&value, &two))]));
        world.assert_size(&value, 1);
        assert_eq!(world.solver().warnings().len(), 1, "{literal:?}");
    }
}

#[test]
fn unknown_facets_and_bad_definitions_are_reported() {
    let mut world = World::new();
    let integers = world.datatype("integer");
    let digits = world.restricted("integer", &[(TotalDigits, ("1", "int"))]);
    assert!(world.is_plentiful(&digits) && world.is_plentiful(&both(&integers, &not(&digits))));
    world.assert_size(&both(&digits, &not(&integers)), 0);
    for pattern in ["(a", "(a|b)*a(a|b){18}"] {
        let range = world.restricted("string", &[(Pattern, (pattern, "string"))]);
        world.data.intern(range);
    }
    let looped = world.datatype_id("urn:x#loop");
    let body = world.data.intern(not(&crate::DataRange::Datatype(looped)));
    world.data.definitions.push((looped, body));
    let texts: Vec<_> = world.solver().warnings().iter().map(ToString::to_string).collect();
    let expected = ["cyclic", "totalDigits \"1\"", "not a regular expression", "8 MB"];
    assert!(
        texts.len() == 4 && texts.iter().zip(expected).all(|(text, part)| text.contains(part)),
        "{texts:?}"
    );
}
