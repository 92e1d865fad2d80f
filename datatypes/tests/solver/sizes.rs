//! How many values the ranges hold.

use absorb_kb::syntax::Facet::*;

use crate::{World, both, not};

#[test]
fn datatypes_nest() {
    let chains: [&[&str]; 4] = [
        &["byte", "short", "int", "long", "integer", "decimal", "rational", "real", "Literal"],
        &["unsignedByte", "unsignedShort", "unsignedInt", "unsignedLong", "nonNegativeInteger"],
        &["language", "NCName", "Name", "NMTOKEN", "token", "normalizedString", "string", "PlainLiteral"],
        &["dateTimeStamp", "dateTime"],
    ];
    let mut world = World::new();
    for pair in chains.iter().flat_map(|chain| chain.windows(2)) {
        let (smaller, larger) = (world.datatype(pair[0]), world.datatype(pair[1]));
        world.assert_size(&both(&smaller, &not(&larger)), 0);
        let difference = both(&larger, &not(&smaller));
        assert!(world.allows(&[(crate::Bound::AtLeast(60_000), crate::P, &difference)]), "{pair:?}");
    }
}

#[test]
fn value_spaces_are_disjoint() {
    let names = [
        "real",
        "float",
        "double",
        "boolean",
        "PlainLiteral",
        "anyURI",
        "hexBinary",
        "base64Binary",
        "dateTime",
        "XMLLiteral",
    ];
    let mut world = World::new();
    let ranges = names.map(|name| world.datatype(name));
    for (index, first) in ranges.iter().enumerate() {
        ranges[..index].iter().for_each(|second| world.assert_size(&both(first, second), 0));
    }
}

#[test]
fn numbers() {
    let mut world = World::new();
    let between = [(MinExclusive, ("-1/2", "rational")), (MaxInclusive, ("999999.5", "decimal"))];
    let (integers, decimals) = (world.restricted("integer", &between), world.restricted("decimal", &between));
    world.assert_size(&integers, 1_000_000);
    assert!(world.is_plentiful(&decimals));
    let some = world.one_of(&[("7", "byte"), ("07.0", "decimal"), ("8", "int"), ("0.5", "decimal")]);
    world.assert_size(&both(&integers, &not(&some)), 999_998);
    let third = [(MinInclusive, ("1/3", "rational")), (MaxInclusive, ("2/6", "rational"))];
    for (name, size) in [("real", 1), ("decimal", 0)] {
        let range = world.restricted(name, &third);
        world.assert_size(&range, size);
    }
}

#[test]
fn floating_point() {
    let mut world = World::new();
    for (low, high, size) in [
        ((MinInclusive, "0"), (MaxInclusive, "-0"), 2),
        ((MinExclusive, "-0"), (MaxInclusive, "1.4e-45"), 1),
        ((MinInclusive, "-1.4e-45"), (MaxExclusive, "0"), 1),
        ((MinInclusive, "1"), (MaxExclusive, "2"), 1 << 23),
        ((MinInclusive, "NaN"), (MaxInclusive, "NaN"), 0),
        ((MinExclusive, "3.4028235e38"), (MinInclusive, "-INF"), 1),
    ] {
        let range = world.restricted("float", &[(low.0, (low.1, "float")), (high.0, (high.1, "float"))]);
        world.assert_size(&range, size);
    }
    let (doubles, ordered) =
        (world.datatype("double"), world.restricted("double", &[(MaxInclusive, ("INF", "double"))]));
    world.assert_size(&both(&doubles, &not(&ordered)), 1);
    let zeros =
        world.restricted("double", &[(MinInclusive, ("0", "integer")), (MaxInclusive, ("0", "integer"))]);
    world.assert_size(&zeros, 2);
    assert!(world.solver().warnings().is_empty());
}

#[test]
fn times() {
    let mut world = World::new();
    let at = |time| [(MinInclusive, (time, "dateTime")), (MaxInclusive, (time, "dateTime"))];
    for (time, size) in [("2020-02-29T12:00:00Z", 1681), ("2020-02-29T12:00:00", 1)] {
        let range = world.restricted("dateTime", &at(time));
        world.assert_size(&range, size);
    }
    let later = world.restricted("dateTime", &[(MinInclusive, ("2020-01-01T00:00:00Z", "dateTime"))]);
    for (local, size) in [("2020-01-01T14:00:00", 0), ("2020-01-01T14:00:00.001", 1)] {
        let value = world.one_of(&[(local, "dateTime")]);
        world.assert_size(&both(&later, &value), size);
    }
}

#[test]
fn patterns() {
    let mut world = World::new();
    for (pattern, size) in [
        ("[0-9]{3}-[A-C]", 3_000),
        ("a?|b|ab?", 4),
        ("[a-z-[aeiou]]", 21),
        ("[a-z-[b-y-[c]]]", 3),
        (r"^[+-]\.$", 2),
        (r"[-a\-]", 2),
        (".", 1_112_031),
        (r"\s", 4),
        (r"[^\S ]", 3),
        (r"\p{IsBasicLatin}", 99),
        (r"[\p{Lu}-[^a-zA-Z]]", 26),
        ("é|😀", 2),
        ("", 1),
    ] {
        let range = world.restricted("string", &[(Pattern, (pattern, "string"))]);
        world.assert_size(&range, size);
    }
    assert!(world.solver().warnings().is_empty());
}

#[test]
fn lengths() {
    let mut world = World::new();
    let most = |length| (MaxLength, (length, "integer"));
    let pattern = |text| (Pattern, (text, "string"));
    for (name, facets, size) in [
        ("hexBinary", vec![most("2")], 65_793),
        ("anyURI", vec![(Length, ("0", "int"))], 1),
        ("string", vec![pattern("a*b*"), most("3")], 10),
        ("string", vec![pattern("(ab)*"), (MinLength, ("3", "int")), most("2000000001")], 999_999_999),
        ("string", vec![pattern("(aa)*"), pattern("(aaa)*"), most("17")], 3),
        ("string", vec![pattern("a{2,5}"), (MinLength, ("4", "int"))], 2),
        ("token", vec![pattern("[a ]*"), most("3")], 5),
    ] {
        let range = world.restricted(name, &facets);
        world.assert_size(&range, size);
    }
}

#[test]
fn languages() {
    let mut world = World::new();
    let [any, english, british] =
        ["*", "EN", "en-GB"].map(|range| world.restricted("PlainLiteral", &[(LangRange, (range, "string"))]));
    world.assert_size(&both(&british, &not(&english)), 0);
    assert!(world.is_plentiful(&both(&english, &not(&british))));
    assert!(world.is_plentiful(&both(&any, &not(&english))));
    let words = world.one_of(&["a@en-gb", "a@en-GB", "a@eng", "a@"].map(|word| (word, "PlainLiteral")));
    world.assert_size(&both(&words, &english), 1);
    world.assert_size(&both(&words, &any), 2);
}

#[test]
fn definitions() {
    let mut world = World::new();
    // Each datatype uses the one before twice, so as a tree the last would be huge.
    let mut range = world.datatype("boolean");
    for level in 0..80 {
        let (defined, body) =
            (world.datatype_id(&format!("urn:x#d{level}")), world.data.intern(both(&range, &range)));
        world.data.definitions.insert(0, (defined, body));
        range = crate::DataRange::Datatype(defined);
    }
    world.assert_size(&range, 2);
    assert!(world.solver().warnings().is_empty());
}
