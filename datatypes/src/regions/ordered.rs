//! The cells of the ordered spaces: the points at which a bound stands, and the intervals between them.

use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::PLENTY;
use crate::map::{Atom, Density, MAX_OFFSET_MINUTES, Position, SECONDS_PER_DAY, Space, Value};

/// Cuts an ordered space at the bounds among `atoms` and around `literals`. Gives each run of values that are
/// alike as its first value, or a sample, and its size.
pub fn ordered_runs<'a>(
    space: Space,
    atoms: &[&'a Atom],
    literals: impl Iterator<Item = &'a Value>,
) -> Vec<(Value, u64)> {
    let (mut points, mut ordinals) = (Vec::new(), Vec::new());
    for atom in atoms {
        match atom {
            Atom::Above { space: own, point, .. } if *own == space => points.push(point),
            Atom::From(own, ordinal) if *own == space => ordinals.push(*ordinal),
            _ => {}
        }
    }
    for position in literals.filter_map(Value::position) {
        match position {
            Position::Point(point) => points.push(point),
            Position::Ordinal(ordinal) => ordinals.extend([ordinal, ordinal + 1]),
        }
    }
    points.sort_unstable();
    points.dedup();
    let mut runs = Runs(Vec::new());
    match space {
        Space::Number | Space::Zoned | Space::Local => runs.cut_dense(space, &points),
        Space::ZonedTime | Space::LocalTime => runs.cut_day(space, &points),
        _ => runs.cut_discrete(space, ordinals),
    }
    runs.0
}

struct Runs(Vec<(Value, u64)>);

impl Runs {
    fn add_run(&mut self, first: Value, size: u64) {
        self.0.push((first, size));
    }

    fn cut_discrete(&mut self, space: Space, mut cuts: Vec<i64>) {
        cuts.extend([*space.ordinals().start(), space.ordinals().end() + 1]);
        cuts.sort_unstable();
        for pair in cuts.windows(2) {
            self.add_run(Value::Discrete(space, pair[0]), pair[1].abs_diff(pair[0]));
        }
    }

    /// Times of day have a first value and an end, and an instant is one only in the zones where it falls on
    /// the day.
    fn cut_day(&mut self, space: Space, points: &[&BigRational]) {
        let is_zoned = space == Space::ZonedTime;
        let reach = if is_zoned { i32::from(MAX_OFFSET_MINUTES) } else { 0 };
        let whole = |number: i32| BigRational::from_integer(number.into());
        let (first, end) = (whole(-60 * reach), whole(SECONDS_PER_DAY + 60 * reach));
        let inner = points.iter().copied().filter(|&point| first < *point && *point < end);
        let cuts: Vec<_> = [&first].into_iter().chain(inner).chain([&end]).collect();
        for pair in cuts.windows(2) {
            let minute = (pair[0] / whole(60)).floor().to_i32().expect("the cuts lie within two days");
            let (west, east) = ((-minute).max(-reach), (SECONDS_PER_DAY / 60 - 1 - minute).min(reach));
            let zone = is_zoned.then_some(west as i16);
            self.add_run(Value::Time(pair[0].clone(), zone), (east - west + 1) as u64);
            self.add_run(Value::Time((pair[0] + pair[1]) / whole(2), zone), PLENTY);
        }
    }

    fn cut_dense(&mut self, space: Space, points: &[&BigRational]) {
        let mut previous = None;
        for &cut in points {
            self.add_interval(space, previous, Some(cut));
            let at = cut.clone();
            match space {
                Space::Number => self.add_run(Value::number(at), 1),
                Space::Local => self.add_run(Value::Instant(at, None), 1),
                // One instant is a different value in each time zone.
                _ => self.add_run(
                    Value::Instant(at, Some(-MAX_OFFSET_MINUTES)),
                    2 * MAX_OFFSET_MINUTES as u64 + 1,
                ),
            }
            previous = Some(cut);
        }
        self.add_interval(space, previous, None);
    }

    /// Adds the values strictly between two ends.
    fn add_interval(&mut self, space: Space, low: Option<&BigRational>, high: Option<&BigRational>) {
        let one = BigRational::one();
        let (inside, first_integer, integers) = match (low, high) {
            (Some(low), Some(high)) => {
                let first = low.floor() + &one;
                let count = (high.ceil() - &first).to_integer();
                let count = if count.is_negative() { 0 } else { count.to_u64().unwrap_or(PLENTY) };
                ((low + high) / (&one + &one), first, count)
            }
            (Some(low), None) => (low + &one, low.floor() + &one, PLENTY),
            (None, Some(high)) => (high - &one, high.ceil() - &one, PLENTY),
            (None, None) => (Zero::zero(), Zero::zero(), PLENTY),
        };
        if space != Space::Number {
            return self.add_run(Value::Instant(inside, (space == Space::Zoned).then_some(0)), PLENTY);
        }
        self.add_run(Value::number(first_integer), integers);
        for density in [Density::Decimal, Density::Rational, Density::Real] {
            self.add_run(Value::Number(inside.clone(), density), PLENTY);
        }
    }
}
