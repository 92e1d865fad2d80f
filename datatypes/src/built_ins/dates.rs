//! Dates, times and durations. The datatype map does not know durations, so here they are read from their literals.

use absorb_kb::syntax::XSD;
use num_traits::ToPrimitive;
use oxsdatatypes::{
    Date, DateTime, DayTimeDuration, Decimal, Duration, Time, TimezoneOffset, YearMonthDuration,
};

use super::{Computed, numbers, strings};
use crate::DataValue;
use crate::map::{Density, Space, Value};

/// What can be put together from numbers, and taken apart.
#[derive(Clone, Copy, Debug)]
pub enum Whole {
    Date,
    Time,
    DateTime,
    Months,
    Seconds,
}

enum Moment {
    Date(Date),
    Time(Time),
    DateTime(DateTime),
}

fn value(text: impl ToString, datatype: &str) -> Option<Value> {
    let value = DataValue::read(&text.to_string(), &format!("{XSD}{datatype}")).0;
    (value.space() != Space::Other || duration(&value).is_some()).then_some(value)
}

fn moment(value: &Value) -> Option<Moment> {
    let (text, datatype) = DataValue(value.clone()).spelling().filter(|_| value.space() != Space::Other)?;
    match datatype.strip_prefix(XSD)? {
        "date" => text.parse().ok().map(Moment::Date),
        "time" => text.parse().ok().map(Moment::Time),
        "dateTime" => text.parse().ok().map(Moment::DateTime),
        _ => None,
    }
}

pub fn duration(value: &Value) -> Option<Duration> {
    let Value::Opaque(text, datatype) = value else { return None };
    let is_duration =
        matches!(datatype.strip_prefix(XSD)?, "duration" | "dayTimeDuration" | "yearMonthDuration");
    text.trim_ascii().parse().ok().filter(|_| is_duration)
}

fn duration_value(duration: Duration) -> Option<Value> {
    match (DayTimeDuration::try_from(duration), YearMonthDuration::try_from(duration)) {
        (Ok(seconds), _) => value(seconds, "dayTimeDuration"),
        (_, Ok(months)) => value(months, "yearMonthDuration"),
        _ => value(duration, "duration"),
    }
}

fn shifted(start: &Value, by: Duration) -> Option<Value> {
    match moment(start) {
        Some(Moment::Date(date)) => value(date.checked_add_duration(by)?, "date"),
        Some(Moment::Time(time)) => value(time.checked_add_duration(by)?, "time"),
        Some(Moment::DateTime(time)) => value(time.checked_add_duration(by)?, "dateTime"),
        None => duration_value(duration(start)?.checked_add(by)?),
    }
}

/// A moment or duration plus durations.
pub fn later(operands: &[&Value]) -> Computed {
    Ok(operands[1..].iter().try_fold(operands[0].clone(), |sum, next| shifted(&sum, duration(next)?)))
}

/// A moment or duration less a duration.
pub fn earlier(operands: &[&Value]) -> Computed {
    Ok(duration(operands[1]).and_then(|by| shifted(operands[0], by.checked_neg()?)))
}

/// The time from the second moment to the first.
pub fn difference(operands: &[&Value]) -> Computed {
    let elapsed = match (moment(operands[0]), moment(operands[1])) {
        (Some(Moment::Date(end)), Some(Moment::Date(start))) => end.checked_sub(start),
        (Some(Moment::Time(end)), Some(Moment::Time(start))) => end.checked_sub(start),
        (Some(Moment::DateTime(end)), Some(Moment::DateTime(start))) => end.checked_sub(start),
        _ => None,
    };
    Ok(elapsed.and_then(|elapsed| duration_value(elapsed.into())))
}

impl Whole {
    /// The parts, largest first. A moment ends with its time zone, as a string that may be empty.
    pub fn split(self, whole: &Value) -> Option<Vec<Value>> {
        let zone = |offset: Option<TimezoneOffset>| {
            Some(Value::word(Space::String, offset.map(|offset| offset.to_string()).unwrap_or_default()))
        };
        let (wholes, seconds, zone): (Vec<i64>, Option<Decimal>, _) = match (self, moment(whole)) {
            (Self::Date, Some(Moment::Date(it))) => {
                (vec![it.year(), it.month().into(), it.day().into()], None, zone(it.timezone_offset()))
            }
            (Self::Time, Some(Moment::Time(it))) => {
                (vec![it.hour().into(), it.minute().into()], Some(it.second()), zone(it.timezone_offset()))
            }
            (Self::DateTime, Some(Moment::DateTime(it))) => {
                let rest = [it.month(), it.day(), it.hour(), it.minute()].map(i64::from);
                ([&[it.year()], &rest[..]].concat(), Some(it.second()), zone(it.timezone_offset()))
            }
            (Self::Months, _) => {
                let it = YearMonthDuration::try_from(duration(whole)?).ok()?;
                (vec![it.years(), it.months()], None, None)
            }
            (Self::Seconds, _) => {
                let it = DayTimeDuration::try_from(duration(whole)?).ok()?;
                (vec![it.days(), it.hours(), it.minutes()], Some(it.seconds()), None)
            }
            _ => return None,
        };
        let seconds = seconds.and_then(|seconds| value(seconds, "decimal"));
        Some(wholes.into_iter().map(numbers::integer).chain(seconds).chain(zone).collect())
    }

    /// The inverse of [`Self::split`]. The time zone may be missing.
    pub fn join(self, parts: &[&Value]) -> Option<Value> {
        let whole = |at: usize| match parts[at] {
            Value::Number(number, Density::Integer) => number.to_i32().map(i64::from),
            _ => None,
        };
        let seconds = |at: usize| {
            let is_decimal = matches!(parts[at], Value::Number(_, Density::Integer | Density::Decimal));
            DataValue(parts[at].clone()).spelling().filter(|_| is_decimal)?.0.parse::<Decimal>().ok()
        };
        let zone = |at: usize| parts.get(at).map_or(Some(""), |zone| strings::text(zone));
        let date = || {
            let sign = if whole(0)? < 0 { "-" } else { "" };
            Some(format!("{sign}{:04}-{:02}-{:02}", whole(0)?.abs(), whole(1)?, whole(2)?))
        };
        let time = |at: usize| {
            let padding = if seconds(at + 2)? < Decimal::from(10) { "0" } else { "" };
            Some(format!(
                "{:02}:{:02}:{padding}{}{}",
                whole(at)?,
                whole(at + 1)?,
                seconds(at + 2)?,
                zone(at + 3)?
            ))
        };
        match self {
            Self::Date => value(date()? + zone(3)?, "date"),
            Self::Time => value(time(0)?, "time"),
            Self::DateTime => value(format!("{}T{}", date()?, time(3)?), "dateTime"),
            Self::Months => duration_value(YearMonthDuration::new(12 * whole(0)? + whole(1)?).into()),
            Self::Seconds => {
                let minutes = (whole(0)? * 24 + whole(1)?) * 60 + whole(2)?;
                duration_value(DayTimeDuration::new(seconds(3)?.checked_add(60 * minutes)?).into())
            }
        }
    }
}
