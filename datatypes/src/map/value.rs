//! Data values. Two are equal here exactly when OWL 2 calls them identical.

use std::ops::RangeInclusive;

use num_rational::BigRational;
use num_traits::One;

use super::Calendar;

/// The characters that a string may hold.
pub const XML_CHARACTERS: &[RangeInclusive<char>] =
    &[' '..='\u{D7FF}', '\t'..='\n', '\r'..='\r', '\u{E000}'..='\u{FFFD}', '\u{10000}'..=char::MAX];

/// How far a time zone may be from UTC.
pub const MAX_OFFSET_MINUTES: i16 = 14 * 60;

pub const SECONDS_PER_DAY: i32 = 24 * 60 * 60;

/// The disjoint parts of the data domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    /// `owl:real`.
    Number,
    Float,
    Double,
    Boolean,
    /// Times with a time zone.
    Zoned,
    /// Times without one.
    Local,
    /// Days, months or years.
    Calendar(Calendar),
    /// Times of day with a time zone.
    ZonedTime,
    /// Times of day without one.
    LocalTime,
    /// Strings without a language.
    String,
    /// Strings with one.
    Tagged,
    Uri,
    Hex,
    Base64,
    Xml,
    /// The infinitely many values outside the map.
    Other,
}

impl Space {
    /// Whether its values are [`Value::Word`]s.
    pub fn has_words(self) -> bool {
        matches!(self, Self::String | Self::Tagged | Self::Uri | Self::Hex | Self::Base64)
    }

    /// Whether its values have a [`Value::position`].
    pub fn is_ordered(self) -> bool {
        !self.has_words() && !matches!(self, Self::Xml | Self::Other)
    }

    /// The ordinals of a discrete space. For floating point they run from `-INF` through `-0` (-1) and `+0`
    /// (0) to `INF`, and the last is `NaN`.
    pub fn ordinals(self) -> RangeInclusive<i64> {
        let infinity = match self {
            Self::Float => f32::INFINITY.to_bits().into(),
            Self::Double => f64::INFINITY.to_bits() as i64,
            Self::Calendar(calendar) => return calendar.ordinals(),
            _ => return 0..=1,
        };
        !infinity..=infinity + 1
    }
}

/// The nested sets of numbers, smallest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Density {
    Integer,
    Decimal,
    Rational,
    Real,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// A number and the smallest set that holds it. The sample of a region may claim a larger set, and then
    /// stands for the numbers of that kind nearby.
    Number(BigRational, Density),
    /// A float, double, Boolean or period of the calendar, by its ordinal.
    Discrete(Space, i64),
    /// Seconds since 1970, and the time zone in minutes.
    Instant(BigRational, Option<i16>),
    /// Seconds since midnight, and the time zone in minutes. With a zone that is midnight in UTC, so they may
    /// be negative or more than a day.
    Time(BigRational, Option<i16>),
    /// A string, URI or sequence of octets (one character each), and its language in lower case.
    Word(Space, Box<str>, Box<str>),
    /// Canonical XML.
    Xml(Box<str>),
    /// A literal that could not be read: its lexical form and datatype IRI.
    Opaque(Box<str>, Box<str>),
}

/// Where a value lies in the order of its space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Position<'a> {
    Point(&'a BigRational),
    Ordinal(i64),
}

impl Value {
    pub fn position(&self) -> Option<Position<'_>> {
        match self {
            Self::Number(at, _) | Self::Instant(at, _) | Self::Time(at, _) => Some(Position::Point(at)),
            Self::Discrete(_, ordinal) => Some(Position::Ordinal(*ordinal)),
            Self::Word(..) | Self::Xml(_) | Self::Opaque(..) => None,
        }
    }

    pub fn number(number: BigRational) -> Self {
        if number.is_integer() {
            return Self::Number(number, Density::Integer);
        }
        // A denominator made of twos and fives divides a power of ten.
        let denominator = number.denom().magnitude();
        let remainder = num_bigint::BigUint::from(10u8).modpow(&denominator.bits().into(), denominator);
        let density = if remainder < One::one() { Density::Decimal } else { Density::Rational };
        Self::Number(number, density)
    }

    pub fn word(space: Space, text: impl Into<Box<str>>) -> Self {
        Self::Word(space, text.into(), Box::default())
    }

    pub fn space(&self) -> Space {
        match self {
            Self::Number(..) => Space::Number,
            Self::Discrete(space, _) | Self::Word(space, ..) => *space,
            Self::Instant(_, Some(_)) => Space::Zoned,
            Self::Instant(_, None) => Space::Local,
            Self::Time(_, Some(_)) => Space::ZonedTime,
            Self::Time(_, None) => Space::LocalTime,
            Self::Xml(_) => Space::Xml,
            Self::Opaque(..) => Space::Other,
        }
    }

    /// The next member of a finite run of integers, ordinals or time zones.
    pub fn successor(&self) -> Option<Self> {
        match self {
            Self::Number(number, Density::Integer) => Some(Self::number(number + BigRational::one())),
            Self::Discrete(space, ordinal) => Some(Self::Discrete(*space, ordinal + 1)),
            Self::Instant(seconds, Some(offset)) => Some(Self::Instant(seconds.clone(), Some(offset + 1))),
            Self::Time(seconds, Some(offset)) => Some(Self::Time(seconds.clone(), Some(offset + 1))),
            _ => None,
        }
    }
}
