//! Single data values, and whether they are in a range. Nothing here counts or searches.

use std::fmt;

use absorb_kb::syntax::{Literal, RDF, Vocabulary, XSD};
use absorb_kb::{DataBox, DataRangeId, LiteralId};
use rustc_hash::FxHashMap;

use crate::compile;
use crate::map::{Builtin, Density, Space, Value, lexical};
use crate::ranges::{Node, NodeId, Ranges};

/// A data value. Two are equal exactly when OWL 2 calls them identical.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DataValue(pub(crate) Value);

impl DataValue {
    /// The value of a literal. One that cannot be read stands for itself.
    pub fn of(names: &Vocabulary, literal: LiteralId) -> Self {
        let Literal { lexical: text, datatype } = names.literal(literal);
        Self::read(text, names.datatypes.name(datatype))
    }

    /// The value of a lexical form in the datatype with this IRI.
    pub fn read(text: &str, datatype: &str) -> Self {
        let value = Builtin::from_iri(datatype).and_then(|builtin| lexical::parse(text, builtin));
        Self(value.unwrap_or_else(|| Value::Opaque(text.into(), datatype.into())))
    }

    /// A literal for this value, which is added to `names`; none if it has no literal.
    pub fn intern(&self, names: &mut Vocabulary) -> Option<LiteralId> {
        let (text, datatype) = self.spelling()?;
        let datatype = names.datatypes.intern(&datatype);
        Some(names.intern_literal(&text, datatype))
    }

    /// Whether it is `true` or `false`.
    pub fn is_boolean(&self) -> bool {
        self.0.space() == Space::Boolean
    }

    /// A lexical form and the IRI of a datatype, if it has any.
    pub(crate) fn spelling(&self) -> Option<(String, String)> {
        match self.0 {
            Value::Number(_, Density::Decimal) => Some((self.to_string(), format!("{XSD}decimal"))),
            _ => lexical::render(&self.0).filter(|(_, datatype)| !datatype.is_empty()),
        }
    }
}

/// As a literal, where there is one.
impl fmt::Display for DataValue {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Value::Number(number, Density::Real) => write!(out, "an irrational number near {number}"),
            Value::Number(number, Density::Decimal) => {
                let digits =
                    (1..).find(|&digits| (number * num_bigint::BigInt::from(10).pow(digits)).is_integer());
                let digits = digits.expect("a decimal has finitely many digits");
                let scaled = (number * num_bigint::BigInt::from(10).pow(digits)).to_integer();
                let text = format!("{:0>1$}", scaled.magnitude(), digits as usize + 1);
                let (whole, fraction) = text.split_at(text.len() - digits as usize);
                write!(
                    out,
                    "{}{whole}.{fraction}",
                    if scaled.sign() == num_bigint::Sign::Minus { "-" } else { "" }
                )
            }
            Value::Number(number, _) => write!(out, "{number}"),
            Value::Discrete(Space::Boolean, ordinal) => write!(out, "{}", *ordinal == 1),
            Value::Word(Space::String, text, _) => write!(out, "{text:?}"),
            Value::Word(Space::Tagged, text, language) => write!(out, "{text:?}@{language}"),
            Value::Opaque(number, datatype) if datatype.is_empty() => {
                write!(out, "value {number} of no known datatype")
            }
            other => match lexical::render(other) {
                Some((text, datatype)) => match (datatype.strip_prefix(XSD), datatype.strip_prefix(RDF)) {
                    (Some(local), _) => write!(out, "{text:?}^^xsd:{local}"),
                    (_, Some(local)) => write!(out, "{text:?}^^rdf:{local}"),
                    _ => write!(out, "{text:?}^^<{datatype}>"),
                },
                None => out.write_str("a time beyond the calendar"),
            },
        }
    }
}

/// What the ranges of a [`DataBox`] mean.
pub struct DatatypeMap(Ranges);

impl DatatypeMap {
    /// The map for the ranges that `data` holds now.
    pub fn new(vocabulary: &Vocabulary, data: &DataBox) -> Self {
        Self(compile::compile(vocabulary, data).0)
    }

    /// Whether `value` is in `range`; `None` if that depends on something that is not interpreted.
    pub fn contains(&self, range: DataRangeId, value: &DataValue) -> Option<bool> {
        membership(&self.0, range, &value.0)
    }
}

pub(crate) fn membership(ranges: &Ranges, range: DataRangeId, value: &Value) -> Option<bool> {
    Test { ranges, value, known: FxHashMap::default() }.holds(ranges.root(range))
}

struct Test<'a> {
    ranges: &'a Ranges,
    value: &'a Value,
    /// Definitions can share parts exponentially often.
    known: FxHashMap<NodeId, Option<bool>>,
}

impl Test<'_> {
    /// Kleene's three-valued logic.
    fn holds(&mut self, id: NodeId) -> Option<bool> {
        let (ranges, value) = (self.ranges, self.value);
        // A literal that could not be read may denote any value.
        let is_read = !matches!(value, Value::Opaque(_, datatype) if !datatype.is_empty());
        let (parts, decisive) = match ranges.node(id) {
            Node::UnknownSet => return None,
            Node::UnknownValue(only) => return (*ranges.values.get(*only) == *value).then_some(true),
            Node::Atom(atom) => return is_read.then(|| atom.contains(value)),
            listing @ (Node::Value(_) | Node::Values(_)) => {
                let id = ranges.values.find(value);
                return is_read.then(|| id.is_some_and(|id| listing.listed().binary_search(&id).is_ok()));
            }
            Node::Not(part) => return self.holds(*part).map(|holds| !holds),
            Node::And(parts) => (parts, false),
            Node::Or(parts) => (parts, true),
        };
        if let Some(&known) = self.known.get(&id) {
            return known;
        }
        let mut answer = Some(!decisive);
        for &part in parts {
            match self.holds(part) {
                Some(holds) if holds == decisive => {
                    answer = Some(decisive);
                    break;
                }
                holds => answer = answer.and(holds),
            }
        }
        self.known.insert(id, answer);
        answer
    }
}
