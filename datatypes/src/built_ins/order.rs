//! Comparing values as XPath does: numbers of all types with each other, and times on one line.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::{dates, numbers};
use crate::map::{MAX_OFFSET_MINUTES, Space, Value};

enum Order {
    Known(Ordering),
    /// It depends on a time zone, or on the length of a month.
    Open,
    /// The values are of different kinds, or of one without an order.
    Missing,
}

/// The order of two points in seconds, each with or without a time zone.
fn on_time_line(first: (&BigRational, bool), second: (&BigRational, bool)) -> Order {
    let doubt = BigRational::from_integer(BigInt::from(MAX_OFFSET_MINUTES) * 60);
    match first.1 == second.1 || (first.0 - second.0).abs() > doubt {
        true => Order::Known(first.0.cmp(second.0)),
        false => Order::Open,
    }
}

fn compare(first: &Value, second: &Value) -> Order {
    match (first, second) {
        (Value::Instant(one, zone), Value::Instant(other, other_zone))
        | (Value::Time(one, zone), Value::Time(other, other_zone)) => {
            on_time_line((one, zone.is_some()), (other, other_zone.is_some()))
        }
        (
            &Value::Discrete(Space::Calendar(one), ordinal),
            &Value::Discrete(Space::Calendar(other), other_ordinal),
        ) if one.period == other.period => {
            let seconds = |minutes: i64| BigRational::from_integer(BigInt::from(minutes) * 60);
            let starts = [one.start(ordinal), other.start(other_ordinal)].map(seconds);
            on_time_line((&starts[0], one.is_zoned), (&starts[1], other.is_zoned))
        }
        (Value::Discrete(Space::Boolean, one), Value::Discrete(Space::Boolean, other)) => {
            Order::Known(one.cmp(other))
        }
        (Value::Word(space, one, language), Value::Word(other_space, other, other_language))
            if (space, language) == (other_space, other_language) =>
        {
            Order::Known(one.cmp(other))
        }
        _ => match dates::duration(first).zip(dates::duration(second)) {
            Some((one, other)) => one.partial_cmp(&other).map_or(Order::Open, Order::Known),
            None => numbers::compare(first, second).map_or(Order::Missing, Order::Known),
        },
    }
}

pub fn is_one_of(first: &Value, second: &Value, wanted: &[Ordering]) -> Option<bool> {
    match compare(first, second) {
        Order::Known(ordering) => Some(wanted.contains(&ordering)),
        Order::Open => None,
        Order::Missing => Some(false),
    }
}

pub fn are_equal(first: &Value, second: &Value) -> Option<bool> {
    match first {
        Value::Xml(_) => Some(first == second),
        _ => is_one_of(first, second, &[Ordering::Equal]),
    }
}
