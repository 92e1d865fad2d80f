//! A few data values, among them all that the generators write, and the ranges that they are in.

use absorb_kb::LiteralId;
use absorb_kb::syntax::{DataRange, Facet, Vocabulary};

#[derive(Clone, Copy, PartialEq)]
pub enum Datum {
    Number(f64),
    Boolean(bool),
    String(&'static str),
}

pub const SAMPLE: [Datum; 16] = {
    use Datum::*;
    [
        Number(-2.0),
        Number(-1.0),
        Number(-0.5),
        Number(0.0),
        Number(0.5),
        Number(1.0),
        Number(1.5),
        Number(2.0),
        Number(2.5),
        Number(3.0),
        Number(4.0),
        Boolean(false),
        Boolean(true),
        String("a"),
        String("b"),
        String("c"),
    ]
};

fn local_name(iri: &str) -> &str {
    iri.rsplit('#').next().unwrap_or(iri)
}

fn denotation(literal: LiteralId, names: &Vocabulary) -> Datum {
    let literal = names.literal(literal);
    match (local_name(names.datatypes.name(literal.datatype)), literal.lexical) {
        ("boolean", lexical) => Datum::Boolean(lexical == "true"),
        ("string", "a") => Datum::String("a"),
        (_, lexical) => Datum::Number(lexical.parse().expect("a number")),
    }
}

impl Datum {
    pub fn is_in(self, range: &DataRange, names: &Vocabulary) -> bool {
        match range {
            DataRange::IntersectionOf(parts) => parts.iter().all(|part| self.is_in(part, names)),
            DataRange::UnionOf(parts) => parts.iter().any(|part| self.is_in(part, names)),
            DataRange::ComplementOf(part) => !self.is_in(part, names),
            DataRange::OneOf(literals) => literals.iter().any(|&literal| denotation(literal, names) == self),
            DataRange::Datatype(datatype) => match (local_name(names.datatypes.name(*datatype)), self) {
                ("integer", Self::Number(number)) => number.fract() == 0.0,
                ("nonNegativeInteger", Self::Number(number)) => number.fract() == 0.0 && number >= 0.0,
                ("Literal", _) | ("decimal", Self::Number(_)) => true,
                ("boolean", Self::Boolean(_)) | ("string", Self::String(_)) => true,
                _ => false,
            },
            DataRange::Restriction(datatype, facets) => {
                let meets =
                    |&(facet, bound): &(Facet, LiteralId)| match (facet, self, denotation(bound, names)) {
                        (Facet::MaxInclusive, Self::Number(number), Self::Number(bound)) => number <= bound,
                        (Facet::MinExclusive, Self::Number(number), Self::Number(bound)) => number > bound,
                        _ => unreachable!("no generator writes this facet"),
                    };
                self.is_in(&DataRange::Datatype(*datatype), names) && facets.iter().all(meets)
            }
        }
    }
}
