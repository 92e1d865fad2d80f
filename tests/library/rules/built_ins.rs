//! Each built-in, in a rule.

use absorb::Value;

use super::rule;
use crate::reasoner;

/// The values of `?v` for which `body` holds, as `text^^datatype`.
fn results(body: &str) -> String {
    let values = reasoner(&[rule(&format!("{body} -> n(a, ?v)"))]).values("urn:t#a").unwrap();
    let shown = values.into_iter().map(|(_, value)| match value {
        Value::Literal { lexical, datatype } => {
            format!("{lexical}^^{}", datatype.rsplit('#').next().unwrap())
        }
        other => panic!("{other:?}"),
    });
    shown.collect()
}

#[track_caller]
fn assert_results(cases: &[(&str, &str)]) {
    cases.iter().for_each(|&(body, expected)| assert_eq!(results(body), expected, "{body}"));
}

#[test]
fn tests_hold_or_fail() {
    let holds = |test: &str| !results(&format!("{test}, add(?v, 1)")).is_empty();
    let noon = |zone| format!("\"2020-05-01T12:00:00{zone}\"^^xsd:dateTime");
    for (test, expected) in [
        ("equal(2, \"2\"^^xsd:float)", true),
        ("equal(0.1, \"0.1\"^^xsd:float)", true),
        ("equal(2, \"2\")", false),
        ("notEqual(\"NaN\"^^xsd:double, \"NaN\"^^xsd:double)", true),
        ("notEqual(\"x\"^^:unknown, \"y\"^^:unknown)", false),
        ("lessThan(\"-1\"^^xsd:double, -0.5)", true),
        ("lessThanOrEqual(\"b\", \"a\")", false),
        ("greaterThan(\"2020-03-01\"^^xsd:date, \"2020-02-29\"^^xsd:date)", true),
        ("greaterThanOrEqual(\"P1D\"^^xsd:duration, \"PT24H\"^^xsd:dayTimeDuration)", true),
        (&format!("lessThan({}, {})", noon("+01:00"), noon("Z")), true),
        (&format!("notEqual({}, {})", noon(""), noon("+01:00")), false),
        ("multiply(\"6\"^^xsd:double, 2, 3)", true),
        ("add(6, 2, 3)", false),
        ("dayTimeDuration(\"P1D\"^^xsd:duration, 0, 24, 0, 0)", true),
        ("stringEqualIgnoreCase(\"Äb\", \"äB\")", true),
        ("contains(\"tandem\"@en, \"and\")", true),
        ("containsIgnoreCase(\"tandem\", \"AND\")", true),
        ("startsWith(\"tandem\", \"dem\")", false),
        ("endsWith(\"tandem\", \"dem\")", true),
        ("matches(\"tandem\", \"n[a-d]\")", true),
        ("matches(\"tandem\", \"^and|de$\")", false),
        ("matches(\"tandem\", \"^(x|t)[^$]+m$\")", true),
    ] {
        assert_eq!(holds(test), expected, "{test}");
    }
}

#[test]
fn arithmetic_is_exact_until_an_operand_is_not() {
    assert_results(&[
        ("add(?v, 1, 2, 0.25)", "3.25^^decimal"),
        ("subtract(?v, 1, \"3.5\"^^xsd:float)", "-2.5e0^^float"),
        ("multiply(?v, \"2\"^^xsd:float, \"4\"^^xsd:double)", "8e0^^double"),
        ("divide(?v, 2, 3)", "0.666666666666666667^^decimal"),
        ("divide(?v, 1, 0)", ""),
        ("divide(?v, -1, \"0\"^^xsd:double)", "-INF^^double"),
        ("integerDivide(?v, -7, 2)", "-3^^integer"),
        ("mod(?v, -7, 2)", "-1^^integer"),
        ("pow(?v, 2, -2)", "0.25^^decimal"),
        ("pow(?v, 9, 0.5)", "3e0^^double"),
        ("unaryMinus(?u, 4), abs(?w, ?u), unaryPlus(?v, ?w)", "4^^integer"),
        ("ceiling(?v, -1.5)", "-1^^integer"),
        ("floor(?v, -1.5)", "-2^^integer"),
        ("round(?v, -2.5)", "-2^^integer"),
        ("roundHalfToEven(?v, 2.5)", "2^^integer"),
        ("roundHalfToEven(?v, 3.5)", "4^^integer"),
        ("cos(?v, ?u), sin(?u, ?w), tan(?w, 0)", "1e0^^double"),
        ("booleanNot(?v, \"true\"^^xsd:boolean)", "false^^boolean"),
        ("add(?v, \"1\", 1)", ""),
    ]);
}

#[test]
fn strings_are_counted_in_characters() {
    assert_results(&[
        ("stringConcat(?v, \"no\", 1.5)", "no1.5^^string"),
        ("stringConcat(?v, \"no\", \"1.5\"^^xsd:double)", "no1.5^^string"),
        ("stringLength(?v, \"größe\")", "5^^integer"),
        ("substring(?v, \"größe\", 3, 2)", "öß^^string"),
        ("substring(?v, \"größe\", 4)", "ße^^string"),
        ("substringBefore(?v, \"a-b-c\", \"-\")", "a^^string"),
        ("substringAfter(?v, \"a-b-c\", \"-\")", "b-c^^string"),
        ("normalizeSpace(?u, \" a  b \"), upperCase(?v, ?u)", "A B^^string"),
        ("lowerCase(?u, \"ABC\"), translate(?v, ?u, \"ab\", \"x\")", "xc^^string"),
    ]);
}

#[test]
fn dates_are_made_taken_apart_and_moved() {
    assert_results(&[
        ("date(?v, 2024, 2, 29)", "2024-02-29^^date"),
        ("date(?v, 2023, 2, 29)", ""),
        ("date(\"2024-02-29Z\"^^xsd:date, ?y, ?v, 29, \"Z\")", "2^^integer"),
        ("date(\"2024-02-03\"^^xsd:date, ?y, ?v, ?v)", ""),
        ("time(?v, 7, 5, 1.5, \"+01:00\")", "07:05:01.5+01:00^^time"),
        ("dateTime(?u, 2024, 1, 2, 3, 4, 5), dateTime(?u, ?a, ?b, ?c, ?d, ?e, ?v)", "5^^integer"),
        (
            "subtractDates(?u, \"2024-03-01\"^^xsd:date, \"2024-02-01\"^^xsd:date), dayTimeDuration(?u, ?v, ?h, ?m, ?s)",
            "29^^integer",
        ),
        (
            "yearMonthDuration(?u, 1, 1), addYearMonthDurationToDate(?v, \"2023-01-31\"^^xsd:date, ?u)",
            "2024-02-29^^date",
        ),
        (
            "dayTimeDuration(?u, 0, 1, 0, 0), subtractDayTimeDurationFromDateTime(?v, \"2024-01-01T00:30:00Z\"^^xsd:dateTime, ?u)",
            "2023-12-31T23:30:00Z^^dateTime",
        ),
        ("subtractTimes(?v, \"10:00:00\"^^xsd:time, \"08:30:00\"^^xsd:time)", "PT1H30M^^dayTimeDuration"),
    ]);
}
