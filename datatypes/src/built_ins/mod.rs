//! The built-ins of SWRL, on single values.

mod dates;
mod numbers;
mod order;
mod strings;

use std::cmp::Ordering::{Equal, Greater, Less};
use std::ops::RangeInclusive;

use absorb_kb::Interrupt;
use rustc_hash::FxHashMap;

use crate::DataValue;
use crate::map::{Pattern, Space, Value};
use numbers::{Operation, Rounding};

const NAMESPACE: &str = "http://www.w3.org/2003/11/swrlb#";
const ANY: usize = usize::MAX;

/// A result; none if the operands are of the wrong kind or there is no such value.
type Computed = Result<Option<Value>, Interrupt>;

/// A predicate of the `swrlb:` namespace.
#[derive(Debug)]
pub struct BuiltIn(&'static str, RangeInclusive<usize>, Kind);

#[derive(Debug)]
enum Kind {
    /// A test of two values, which has no answer if their order is open.
    Test(fn(&Value, &Value) -> Option<bool>),
    /// The first argument is what the others give.
    Function(fn(&[&Value]) -> Computed),
    /// The first argument is made of the others, and either side gives the other.
    Parts(dates::Whole),
    /// A string has a match of a regular expression.
    Matches,
}

use Kind::{Function, Matches, Parts, Test};

/// Each built-in with the number of arguments that it takes.
static ALL: &[BuiltIn] = &[
    BuiltIn("equal", 2..=2, Test(order::are_equal)),
    BuiltIn("notEqual", 2..=2, Test(|a, b| order::are_equal(a, b).map(|are| !are))),
    BuiltIn("lessThan", 2..=2, Test(|a, b| order::is_one_of(a, b, &[Less]))),
    BuiltIn("lessThanOrEqual", 2..=2, Test(|a, b| order::is_one_of(a, b, &[Less, Equal]))),
    BuiltIn("greaterThan", 2..=2, Test(|a, b| order::is_one_of(a, b, &[Greater]))),
    BuiltIn("greaterThanOrEqual", 2..=2, Test(|a, b| order::is_one_of(a, b, &[Greater, Equal]))),
    BuiltIn("add", 2..=ANY, Function(|all| numbers::fold(Operation::Add, all))),
    BuiltIn("subtract", 3..=3, Function(|all| numbers::fold(Operation::Subtract, all))),
    BuiltIn("multiply", 2..=ANY, Function(|all| numbers::fold(Operation::Multiply, all))),
    BuiltIn("divide", 3..=3, Function(|all| numbers::fold(Operation::Divide, all))),
    BuiltIn("integerDivide", 3..=3, Function(|all| numbers::fold(Operation::Quotient, all))),
    BuiltIn("mod", 3..=3, Function(|all| numbers::fold(Operation::Remainder, all))),
    BuiltIn("pow", 3..=3, Function(|all| numbers::power(all[0], all[1]))),
    BuiltIn("unaryPlus", 2..=2, Function(|all| numbers::fold(Operation::Add, all))),
    BuiltIn("unaryMinus", 2..=2, Function(|all| numbers::map(all[0], |it| -it, |it| -it))),
    BuiltIn("abs", 2..=2, Function(|all| numbers::map(all[0], num_traits::abs, f64::abs))),
    BuiltIn("ceiling", 2..=2, Function(|all| numbers::map(all[0], |it| it.ceil(), f64::ceil))),
    BuiltIn("floor", 2..=2, Function(|all| numbers::map(all[0], |it| it.floor(), f64::floor))),
    BuiltIn("round", 2..=2, Function(|all| numbers::round(all[0], Rounding::HalfUp))),
    BuiltIn("roundHalfToEven", 2..=2, Function(|all| numbers::round(all[0], Rounding::HalfToEven))),
    BuiltIn("sin", 2..=2, Function(|all| numbers::approximate(all[0], f64::sin))),
    BuiltIn("cos", 2..=2, Function(|all| numbers::approximate(all[0], f64::cos))),
    BuiltIn("tan", 2..=2, Function(|all| numbers::approximate(all[0], f64::tan))),
    BuiltIn("booleanNot", 2..=2, Function(|all| Ok(negation(all[0])))),
    BuiltIn("stringEqualIgnoreCase", 2..=2, Test(|a, b| strings::test_folded(a, b, |a, b| a == b))),
    BuiltIn("contains", 2..=2, Test(|a, b| strings::test(a, b, |a, b| a.contains(b)))),
    BuiltIn("containsIgnoreCase", 2..=2, Test(|a, b| strings::test_folded(a, b, |a, b| a.contains(b)))),
    BuiltIn("startsWith", 2..=2, Test(|a, b| strings::test(a, b, |a, b| a.starts_with(b)))),
    BuiltIn("endsWith", 2..=2, Test(|a, b| strings::test(a, b, |a, b| a.ends_with(b)))),
    BuiltIn("matches", 2..=2, Matches),
    BuiltIn("stringConcat", 1..=ANY, Function(strings::concatenation)),
    BuiltIn("stringLength", 2..=2, Function(|all| Ok(strings::length(all[0])))),
    BuiltIn("substring", 3..=4, Function(|all| Ok(strings::substring(all)))),
    BuiltIn("substringBefore", 3..=3, Function(|all| strings::map(all, strings::before))),
    BuiltIn("substringAfter", 3..=3, Function(|all| strings::map(all, strings::after))),
    BuiltIn("normalizeSpace", 2..=2, Function(|all| strings::map(all, strings::normalised))),
    BuiltIn("upperCase", 2..=2, Function(|all| strings::map(all, |texts| texts[0].to_uppercase()))),
    BuiltIn("lowerCase", 2..=2, Function(|all| strings::map(all, |texts| texts[0].to_lowercase()))),
    BuiltIn("translate", 4..=4, Function(|all| strings::map(all, strings::translated))),
    BuiltIn("date", 4..=5, Parts(dates::Whole::Date)),
    BuiltIn("time", 4..=5, Parts(dates::Whole::Time)),
    BuiltIn("dateTime", 7..=8, Parts(dates::Whole::DateTime)),
    BuiltIn("yearMonthDuration", 3..=3, Parts(dates::Whole::Months)),
    BuiltIn("dayTimeDuration", 5..=5, Parts(dates::Whole::Seconds)),
    BuiltIn("subtractDates", 3..=3, Function(dates::difference)),
    BuiltIn("subtractTimes", 3..=3, Function(dates::difference)),
    BuiltIn("subtractDateTimesYieldingDayTimeDuration", 3..=3, Function(dates::difference)),
    BuiltIn("addYearMonthDurations", 3..=ANY, Function(dates::later)),
    BuiltIn("addDayTimeDurations", 3..=ANY, Function(dates::later)),
    BuiltIn("addYearMonthDurationToDateTime", 3..=3, Function(dates::later)),
    BuiltIn("addDayTimeDurationToDateTime", 3..=3, Function(dates::later)),
    BuiltIn("addYearMonthDurationToDate", 3..=3, Function(dates::later)),
    BuiltIn("addDayTimeDurationToDate", 3..=3, Function(dates::later)),
    BuiltIn("addDayTimeDurationToTime", 3..=3, Function(dates::later)),
    BuiltIn("subtractYearMonthDurations", 3..=3, Function(dates::earlier)),
    BuiltIn("subtractDayTimeDurations", 3..=3, Function(dates::earlier)),
    BuiltIn("subtractYearMonthDurationFromDateTime", 3..=3, Function(dates::earlier)),
    BuiltIn("subtractDayTimeDurationFromDateTime", 3..=3, Function(dates::earlier)),
    BuiltIn("subtractYearMonthDurationFromDate", 3..=3, Function(dates::earlier)),
    BuiltIn("subtractDayTimeDurationFromDate", 3..=3, Function(dates::earlier)),
    BuiltIn("subtractDayTimeDurationFromTime", 3..=3, Function(dates::earlier)),
];

fn negation(value: &Value) -> Option<Value> {
    match *value {
        Value::Discrete(Space::Boolean, ordinal) => Some(Value::Discrete(Space::Boolean, 1 - ordinal)),
        _ => None,
    }
}

impl BuiltIn {
    /// The built-in with this IRI.
    pub fn from_iri(iri: &str) -> Option<&'static Self> {
        let name = iri.strip_prefix(NAMESPACE)?;
        ALL.iter().find(|built_in| built_in.0 == name)
    }

    /// Whether it takes so many arguments.
    pub fn takes(&self, count: usize) -> bool {
        self.1.contains(&count)
    }

    /// Whether it can be evaluated if just the arguments that are `given` have a value.
    pub fn can_start_from(&self, given: &[bool]) -> bool {
        let has_rest = given[1..].iter().all(|&is_given| is_given);
        match self.2 {
            Test(_) | Matches => given[0] && has_rest,
            Function(_) => has_rest,
            Parts(_) => given[0] || has_rest,
        }
    }

    /// Why it can never be evaluated with `value` as the argument at `position`, if that is so.
    pub fn objection(&self, position: usize, value: &DataValue) -> Option<String> {
        let pattern = strings::text(&value.0).filter(|_| matches!(self.2, Matches) && position == 1)?;
        strings::search_pattern(pattern).err()
    }
}

/// Whether a built-in holds.
#[derive(Debug, PartialEq, Eq)]
pub enum Evaluation {
    /// It does, with these values for the arguments that had none, in order.
    Holds(Vec<DataValue>),
    /// It does not.
    Fails,
    /// That depends on a value that is not interpreted, or on a missing time zone.
    Open,
}

/// Evaluates built-ins, and keeps the patterns that it has compiled.
#[derive(Debug, Default)]
pub struct Calculator {
    patterns: FxHashMap<String, Pattern>,
}

impl Calculator {
    /// Evaluates `built_in` on arguments that it [can start from](BuiltIn::can_start_from).
    pub fn evaluate(
        &mut self,
        built_in: &BuiltIn,
        arguments: &[Option<&DataValue>],
    ) -> Result<Evaluation, Interrupt> {
        let given: Vec<_> = arguments.iter().flatten().map(|value| &value.0).collect();
        if given.iter().any(|value| value.space() == Space::Other && dates::duration(value).is_none()) {
            return Ok(Evaluation::Open);
        }
        let operands = &given[usize::from(arguments[0].is_some())..];
        let verdict = |holds| match holds {
            Some(true) => Evaluation::Holds(Vec::new()),
            Some(false) => Evaluation::Fails,
            None => Evaluation::Open,
        };
        let (expected, results) = match &built_in.2 {
            Test(test) => return Ok(verdict(test(given[0], given[1]))),
            Matches => return Ok(verdict(Some(self.matches(given[0], given[1])?))),
            Function(function) => (&arguments[..1], function(operands)?.map(|result| vec![result])),
            // Many lists of parts make the same duration.
            Parts(whole @ (dates::Whole::Months | dates::Whole::Seconds))
                if given.len() == arguments.len() =>
            {
                (&arguments[..1], whole.join(operands).map(|result| vec![result]))
            }
            Parts(whole) if arguments[0].is_some() => (&arguments[1..], whole.split(given[0])),
            Parts(whole) => (&arguments[..1], whole.join(operands).map(|result| vec![result])),
        };
        let Some(results) = results else { return Ok(Evaluation::Fails) };
        let mut found = Vec::new();
        for (expected, result) in expected.iter().zip(results) {
            match expected.filter(|expected| expected.0 != result).map(|it| order::are_equal(&it.0, &result))
            {
                Some(Some(true)) => {}
                Some(other) => return Ok(verdict(other)),
                None => found.extend(expected.is_none().then_some(DataValue(result))),
            }
        }
        Ok(Evaluation::Holds(found))
    }

    fn matches(&mut self, text: &Value, pattern: &Value) -> Result<bool, Interrupt> {
        let Some((text, pattern)) = strings::text(text).zip(strings::text(pattern)) else { return Ok(false) };
        if !self.patterns.contains_key(pattern) {
            let compiled = strings::search_pattern(pattern).map_err(Interrupt::Limit)?;
            self.patterns.insert(pattern.to_owned(), compiled);
        }
        Ok(self.patterns[pattern].matches(text))
    }
}
