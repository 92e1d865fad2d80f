//! The datatype map: values, their lexical forms, and the elementary tests on them.

mod atom;
mod builtin;
mod calendar;
pub mod lexical;
mod pattern;
mod pattern_syntax;
mod value;
mod xml;

pub use atom::Atom;
pub use builtin::Builtin;
pub use calendar::{Calendar, Period};
pub use pattern::Pattern;
pub use value::{Density, MAX_OFFSET_MINUTES, Position, SECONDS_PER_DAY, Space, Value, XML_CHARACTERS};
