//! The cells of the ordered spaces: the points at which a bound stands, and the intervals between them.

use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Cutter, PLENTY};
use crate::map::{Atom, Density, MAX_OFFSET_MINUTES, SECONDS_PER_DAY, Space, Value};

impl<'a> Cutter<'a> {
    pub(super) fn cut_discrete(&mut self, space: Space) {
        let mut cuts = vec![*space.ordinals().start(), space.ordinals().end() + 1];
        cuts.extend(self.atoms.iter().filter_map(|atom| match atom {
            Atom::From(own, ordinal) if *own == space => Some(*ordinal),
            _ => None,
        }));
        cuts.sort_unstable();
        for pair in cuts.windows(2) {
            self.add_run(Value::Discrete(space, pair[0]), pair[1].abs_diff(pair[0]));
        }
    }

    /// The points at which a bound on a dense space stands, sorted.
    fn points(&self, space: Space) -> Vec<&'a BigRational> {
        let points = self.atoms.iter().filter_map(|atom| match atom {
            Atom::Above { space: own, point, .. } if *own == space => Some(point),
            _ => None,
        });
        let mut points: Vec<_> = points.collect();
        points.sort_unstable();
        points.dedup();
        points
    }

    /// Times of day have a first value and an end, and an instant is one only in the zones where it falls on
    /// the day.
    pub(super) fn cut_day(&mut self, space: Space) {
        let is_zoned = space == Space::ZonedTime;
        let reach = if is_zoned { i32::from(MAX_OFFSET_MINUTES) } else { 0 };
        let whole = |number: i32| BigRational::from_integer(number.into());
        let (first, end) = (whole(-60 * reach), whole(SECONDS_PER_DAY + 60 * reach));
        let inner = self.points(space).into_iter().filter(|&point| first < *point && *point < end);
        let cuts: Vec<_> = [&first].into_iter().chain(inner).chain([&end]).collect();
        for pair in cuts.windows(2) {
            let minute = (pair[0] / whole(60)).floor().to_i32().expect("the cuts lie within two days");
            let (west, east) = ((-minute).max(-reach), (SECONDS_PER_DAY / 60 - 1 - minute).min(reach));
            let zone = is_zoned.then_some(west as i16);
            self.add_run(Value::Time(pair[0].clone(), zone), (east - west + 1) as u64);
            self.add_run(Value::Time((pair[0] + pair[1]) / whole(2), zone), PLENTY);
        }
    }

    pub(super) fn cut_dense(&mut self, space: Space) {
        let mut previous = None;
        for cut in self.points(space) {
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
