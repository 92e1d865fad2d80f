//! The datatypes of the OWL 2 datatype map, and the common ones for dates, times of day and languages.

use absorb_kb::syntax::{OWL, RDF, RDFS, XSD};

use super::{Density, Period, Space};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Literal,
    /// `owl:real`, `owl:rational` or `xsd:decimal`.
    Number(Density),
    /// The integers within these inclusive bounds.
    Integer(Option<i128>, Option<i128>),
    /// The strings that match a pattern.
    Token(&'static str),
    PlainLiteral,
    DateTime,
    /// `xsd:date`, `xsd:gYearMonth` or `xsd:gYear`.
    Calendar(Period),
    Time,
    /// All values of one space.
    Whole(Space),
}

impl Builtin {
    pub fn from_iri(iri: &str) -> Option<Self> {
        let signed = |bits: u32| Self::Integer(Some(-1 << (bits - 1)), Some((1 << (bits - 1)) - 1));
        let unsigned = |bits: u32| Self::Integer(Some(0), Some((1 << bits) - 1));
        Some(match iri.split_at(iri.find('#')? + 1) {
            (RDFS, "Literal") => Self::Literal,
            (RDF, "PlainLiteral") => Self::PlainLiteral,
            (RDF, "langString") => Self::Whole(Space::Tagged),
            (RDF, "XMLLiteral") => Self::Whole(Space::Xml),
            (OWL, "real") => Self::Number(Density::Real),
            (OWL, "rational") => Self::Number(Density::Rational),
            (XSD, "decimal") => Self::Number(Density::Decimal),
            (XSD, "integer") => Self::Integer(None, None),
            (XSD, "nonNegativeInteger") => Self::Integer(Some(0), None),
            (XSD, "positiveInteger") => Self::Integer(Some(1), None),
            (XSD, "nonPositiveInteger") => Self::Integer(None, Some(0)),
            (XSD, "negativeInteger") => Self::Integer(None, Some(-1)),
            (XSD, "long") => signed(64),
            (XSD, "int") => signed(32),
            (XSD, "short") => signed(16),
            (XSD, "byte") => signed(8),
            (XSD, "unsignedLong") => unsigned(64),
            (XSD, "unsignedInt") => unsigned(32),
            (XSD, "unsignedShort") => unsigned(16),
            (XSD, "unsignedByte") => unsigned(8),
            (XSD, "float") => Self::Whole(Space::Float),
            (XSD, "double") => Self::Whole(Space::Double),
            (XSD, "boolean") => Self::Whole(Space::Boolean),
            (XSD, "string") => Self::Whole(Space::String),
            (XSD, "normalizedString") => Self::Token(r"[^\t\n\r]*"),
            (XSD, "token") => Self::Token(r"(\S+( \S+)*)?"),
            (XSD, "language") => Self::Token("[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"),
            (XSD, "Name") => Self::Token(r"\i\c*"),
            (XSD, "NCName") => Self::Token(r"[\i-[:]][\c-[:]]*"),
            (XSD, "NMTOKEN") => Self::Token(r"\c+"),
            (XSD, "anyURI") => Self::Whole(Space::Uri),
            (XSD, "hexBinary") => Self::Whole(Space::Hex),
            (XSD, "base64Binary") => Self::Whole(Space::Base64),
            (XSD, "dateTime") => Self::DateTime,
            (XSD, "dateTimeStamp") => Self::Whole(Space::Zoned),
            (XSD, "date") => Self::Calendar(Period::Day),
            (XSD, "gYearMonth") => Self::Calendar(Period::Month),
            (XSD, "gYear") => Self::Calendar(Period::Year),
            (XSD, "time") => Self::Time,
            _ => return None,
        })
    }
}
