//! The elementary tests that datatypes and facets are made of.

use num_rational::BigRational;

use super::{Density, Pattern, Space, Value};

/// A set of values. A range uses any atom only together with [`Atom::In`] for the spaces that it is about.
#[derive(Debug)]
pub enum Atom {
    In(Space),
    /// The numbers in this set.
    Within(Density),
    /// The numbers or times beyond a point.
    Above {
        space: Space,
        point: BigRational,
        inclusive: bool,
    },
    /// The values of a discrete space from this ordinal on.
    From(Space, i64),
    /// The words of at least this length.
    MinLength(u64),
    Matches(Pattern),
    /// The strings whose language is this one or extends it; in lower case.
    Language(Box<str>),
}

impl Atom {
    pub fn is_about_words(&self) -> bool {
        matches!(self, Self::MinLength(_) | Self::Matches(_) | Self::Language(_))
    }

    pub fn contains(&self, value: &Value) -> bool {
        match (self, value) {
            (Self::In(space), _) => value.space() == *space,
            (Self::Within(set), Value::Number(_, density)) => density <= set,
            (
                Self::Above { space, point, inclusive },
                Value::Number(at, _) | Value::Instant(at, _) | Value::Time(at, _),
            ) => value.space() == *space && if *inclusive { at >= point } else { at > point },
            (Self::From(space, first), Value::Discrete(own, ordinal)) => own == space && ordinal >= first,
            (Self::MinLength(length), Value::Word(_, text, _)) => text.chars().count() as u64 >= *length,
            (Self::Matches(pattern), Value::Word(_, text, _)) => pattern.matches(text),
            (Self::Language(range), Value::Word(_, _, language)) => {
                language.strip_prefix(&**range).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
            }
            _ => false,
        }
    }
}
