//! Dates, times of day and strings with a language: datatypes beyond the OWL 2 map.

use absorb_kb::syntax::DataRange;
use absorb_kb::syntax::Facet::*;

use crate::{World, both, not};

fn between(world: &mut World, datatype: &str, first: &str, last: &str) -> DataRange {
    world.restricted(datatype, &[(MinInclusive, (first, datatype)), (MaxInclusive, (last, datatype))])
}

#[test]
fn periods_are_counted_with_their_time_zones() {
    let mut world = World::new();
    for (datatype, first, last, size) in [
        ("date", "2020-01-01", "2020-01-01", 1),
        // A period with a zone lies between the two only if it starts over 14 hours from each.
        ("date", "2020-02-28", "2020-02-29", 2),
        ("date", "2020-02-28", "2020-03-01", 3 + (2 * 599 + 1)),
        ("gYear", "1999", "2000", 2),
        ("gYear", "1999", "2001", 3 + 1681),
        ("gYearMonth", "1999-12", "2000-02", 3 + 1681),
        ("gYear", "1999+01:00", "1999Z", 61),
        // The day before starts at the same instant, twelve hours west.
        ("date", "2020-01-02+12:00", "2020-01-02+12:00", 2),
        ("date", "2020-01-02", "2020-01-01", 0),
    ] {
        let range = between(&mut world, datatype, first, last);
        world.assert_size(&range, size);
    }
    assert_eq!(world.solver().warnings(), []);
}

#[test]
fn times_of_day_are_dense_and_end_with_the_day() {
    let mut world = World::new();
    let short = between(&mut world, "time", "09:00:00", "09:00:00.001");
    assert!(world.is_plentiful(&short));
    for (time, size) in [("09:00:00", 1), ("12:00:00Z", 1440), ("00:00:00Z", 841), ("00:00:00+14:00", 1)] {
        let range = between(&mut world, "time", time, time);
        world.assert_size(&range, size);
    }
    let early = world.restricted("time", &[(MaxExclusive, ("00:00:00", "time"))]);
    world.assert_size(&early, 0);
}

#[test]
fn a_bound_admits_later_values_of_its_own_datatype_only() {
    let mut world = World::new();
    let recent = world.restricted("date", &[(MinExclusive, ("2020-01-01", "date"))]);
    let modern = world.restricted("gYear", &[(MinInclusive, ("1900", "integer"))]);
    for (range, literal, size) in [
        (&recent, ("2020-01-02", "date"), 1),
        (&recent, ("2020-01-01", "date"), 0),
        (&recent, ("2020-01-02Z", "date"), 1),
        (&recent, ("2020-01-02+10:00", "date"), 0),
        (&recent, ("2021", "gYear"), 0),
        (&modern, ("1900", "gYear"), 1),
        (&modern, ("-1901", "gYear"), 0),
    ] {
        let value = world.one_of(&[literal]);
        world.assert_size(&both(range, &value), size);
    }
}

#[test]
fn strings_with_a_language_are_the_plain_literals_that_are_no_strings() {
    let mut world = World::new();
    let [tagged, plain, string] = ["langString", "PlainLiteral", "string"].map(|name| world.datatype(name));
    world.assert_size(&both(&tagged, &string), 0);
    world.assert_size(&both(&plain, &both(&not(&tagged), &not(&string))), 0);
    let short = world.restricted("langString", &[(LangRange, ("de", "string")), (MaxLength, ("2", "int"))]);
    let values = ["ja@de-AT", "nein@de", "no@en", "ja@"].map(|text| (text, "PlainLiteral"));
    let values = world.one_of(&values);
    world.assert_size(&both(&short, &values), 1);
}
