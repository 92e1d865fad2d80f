//! Days, months and years: `xsd:date`, `xsd:gYearMonth` and `xsd:gYear`.
//!
//! XML Schema orders such periods by the instant at which they start, and tells them apart by their time
//! zone too. Between any two there are finitely many, so each gets an ordinal in that order.

use std::ops::RangeInclusive;

use super::MAX_OFFSET_MINUTES;

const MINUTES_PER_DAY: i64 = 24 * 60;
const MAX_OFFSET: i64 = MAX_OFFSET_MINUTES as i64;
const ZONES: i64 = 2 * MAX_OFFSET + 1;
/// From this minute of a day in UTC on, the next day starts somewhere while this one still starts elsewhere.
const OVERLAP: RangeInclusive<i64> = MINUTES_PER_DAY - MAX_OFFSET..=MAX_OFFSET;

const MAX_YEAR_DIGITS: usize = 11;
/// The ordinals reach so far beyond the years that can be written that no cardinality can tell.
const HORIZON_YEARS: i64 = 1_000_000_000_000;
const DAYS_PER_400_YEARS: i64 = 146_097;

/// A length of time that has a datatype.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Period {
    Day,
    Month,
    Year,
}

/// The periods of one length, either all with a time zone or all without.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Calendar {
    pub period: Period,
    pub is_zoned: bool,
}

/// The days from the start of year 0 to the start of a month, which is counted from then too.
fn first_day(month: i64) -> i64 {
    // With years that start in March, the leap day comes last.
    let (year, month) = ((month - 2).div_euclid(12), (month - 2).rem_euclid(12));
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    365 * year + leap_days + (153 * month + 2) / 5 + 60
}

/// The first number of `range` that passes a test which all later ones pass too.
fn first_where(range: RangeInclusive<i64>, passes: impl Fn(i64) -> bool) -> i64 {
    let (mut low, mut high) = range.into_inner();
    while low < high {
        let middle = low + (high - low) / 2;
        if passes(middle) { high = middle } else { low = middle + 1 }
    }
    low
}

fn two_digits(text: &str) -> Option<i64> {
    (text.len() == 2 && text.bytes().all(|digit| digit.is_ascii_digit())).then(|| text.parse().ok())?
}

/// The text before a time zone, and the zone in minutes.
fn split_zone(text: &str) -> Option<(&str, Option<i64>)> {
    if let Some(rest) = text.strip_suffix('Z') {
        return Some((rest, Some(0)));
    }
    let Some((rest, minutes)) = text.split_once(':') else { return Some((text, None)) };
    let (rest, hours) = rest.split_at(rest.rfind(['+', '-'])?);
    let size = 60 * two_digits(&hours[1..])? + two_digits(minutes).filter(|&minutes| minutes < 60)?;
    (size <= MAX_OFFSET).then_some((rest, Some(if hours.starts_with('-') { -size } else { size })))
}

impl Period {
    pub fn datatype(self) -> &'static str {
        match self {
            Self::Day => "date",
            Self::Month => "gYearMonth",
            Self::Year => "gYear",
        }
    }

    /// The calendar and ordinal that a lexical form denotes.
    pub fn parse(self, text: &str) -> Option<(Calendar, i64)> {
        let (text, offset) = split_zone(text)?;
        let mut fields = text.strip_prefix('-').unwrap_or(text).split('-');
        let digits = fields.next().filter(|year| (4..=MAX_YEAR_DIGITS).contains(&year.len()))?;
        let year: i64 = digits.bytes().all(|digit| digit.is_ascii_digit()).then(|| digits.parse().ok())??;
        let mut number = if text.starts_with('-') { -year } else { year };
        if self != Self::Year {
            number = 12 * number + two_digits(fields.next()?).filter(|month| (1..=12).contains(month))? - 1;
        }
        if self == Self::Day {
            let day = first_day(number) + two_digits(fields.next()?)? - 1;
            number = (first_day(number)..first_day(number + 1)).contains(&day).then_some(day)?;
        }
        let calendar = Calendar { period: self, is_zoned: offset.is_some() };
        fields.next().is_none().then(|| (calendar, calendar.ordinal(number, offset.unwrap_or(0))))
    }
}

impl Calendar {
    pub fn ordinals(self) -> RangeInclusive<i64> {
        let periods = match self.period {
            Period::Day => HORIZON_YEARS / 400 * DAYS_PER_400_YEARS,
            Period::Month => HORIZON_YEARS * 12,
            Period::Year => HORIZON_YEARS,
        };
        let last = if self.is_zoned { periods * ZONES } else { periods };
        -last..=last
    }

    /// The ordinal of the period with this number since year 0, in the zone with this offset.
    fn ordinal(self, number: i64, offset: i64) -> i64 {
        if !self.is_zoned {
            return number;
        }
        if self.period != Period::Day {
            return number * ZONES + MAX_OFFSET - offset;
        }
        let start = number * MINUTES_PER_DAY - offset;
        let (day, minute) = (start.div_euclid(MINUTES_PER_DAY), start.rem_euclid(MINUTES_PER_DAY));
        let shared_minutes = minute.clamp(*OVERLAP.start(), OVERLAP.end() + 1) - OVERLAP.start();
        day * ZONES + minute + shared_minutes + i64::from(OVERLAP.contains(&minute) && number > day)
    }

    /// The inverse of [`Self::ordinal`].
    fn number_and_offset(self, ordinal: i64) -> (i64, i64) {
        if !self.is_zoned {
            return (ordinal, 0);
        }
        let (number, rank) = (ordinal.div_euclid(ZONES), ordinal.rem_euclid(ZONES));
        if self.period != Period::Day {
            return (number, MAX_OFFSET - rank);
        }
        let shared_minutes = OVERLAP.end() + 1 - OVERLAP.start();
        let (minute, is_next_day) = match rank - OVERLAP.start() {
            ..0 => (rank, false),
            beyond if beyond < 2 * shared_minutes => (OVERLAP.start() + beyond / 2, beyond % 2 == 1),
            _ => (rank - shared_minutes, true),
        };
        if is_next_day { (number + 1, MINUTES_PER_DAY - minute) } else { (number, -minute) }
    }

    /// The minute at which a period starts, counted from year 0 in UTC or else in local time.
    pub fn start(self, ordinal: i64) -> i64 {
        let (number, offset) = self.number_and_offset(ordinal);
        let day = match self.period {
            Period::Day => number,
            Period::Month => first_day(number),
            Period::Year => first_day(12 * number),
        };
        day * MINUTES_PER_DAY - offset
    }

    /// The ordinal of the first period that starts at `minute` or later.
    pub fn first_from(self, minute: i64) -> i64 {
        first_where(self.ordinals(), |ordinal| self.start(ordinal) >= minute)
    }

    /// The canonical lexical form, if the year is short enough to be read again.
    pub fn render(self, ordinal: i64) -> Option<String> {
        let (number, offset) = self.number_and_offset(ordinal);
        let month = match self.period {
            Period::Day => {
                first_where(-12 * HORIZON_YEARS..=12 * HORIZON_YEARS, |month| first_day(month + 1) > number)
            }
            Period::Month => number,
            Period::Year => 12 * number,
        };
        let year = month.div_euclid(12);
        let mut text = format!("{}{:04}", if year < 0 { "-" } else { "" }, year.abs());
        if self.period != Period::Year {
            text += &format!("-{:02}", month.rem_euclid(12) + 1);
        }
        if self.period == Period::Day {
            text += &format!("-{:02}", number - first_day(month) + 1);
        }
        match offset {
            _ if !self.is_zoned => {}
            0 => text.push('Z'),
            _ => {
                let sign = if offset < 0 { '-' } else { '+' };
                text += &format!("{sign}{:02}:{:02}", offset.abs() / 60, offset.abs() % 60);
            }
        }
        (year.abs() < 10_i64.pow(MAX_YEAR_DIGITS as u32)).then_some(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordinals_follow_the_time_line_and_read_back() {
        for period in [Period::Day, Period::Month, Period::Year] {
            for is_zoned in [false, true] {
                let calendar = Calendar { period, is_zoned };
                for ordinal in -4000..4000 {
                    assert!(calendar.start(ordinal) <= calendar.start(ordinal + 1));
                    let text = calendar.render(ordinal).unwrap();
                    assert_eq!(period.parse(&text), Some((calendar, ordinal)), "{text}");
                }
            }
        }
    }

    #[test]
    fn leap_years_are_gregorian() {
        let exists = |year| Period::Day.parse(&format!("{year}-02-29")).is_some();
        assert_eq!(["0000", "1900", "2000", "2023", "2024"].map(exists), [true, false, true, false, true]);
        assert_eq!(Period::Day.parse("1970-01-01").unwrap().1, 719_528);
    }
}
