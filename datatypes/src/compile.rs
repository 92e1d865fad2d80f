//! From the data ranges as written to [`Ranges`].

use absorb_kb::syntax::{DataRange, Facet, MAX_NESTING, Vocabulary};
use absorb_kb::{DataBox, DataRangeId, DatatypeId, LiteralId};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::map::{
    Atom, Builtin, Calendar, Density, MAX_OFFSET_MINUTES, Pattern, Period, Space, Value, lexical,
};
use crate::ranges::{Node, NodeId, Ranges};
use crate::values::ValueId;
use crate::{FxIndexMap, FxIndexSet, Warning};

#[derive(Clone, Copy)]
enum Definition {
    None,
    Waiting(DataRangeId),
    Open,
    Done(NodeId),
}

struct Compiler<'a> {
    names: &'a Vocabulary,
    data: &'a DataBox,
    ranges: Ranges,
    builtins: Vec<Option<Builtin>>,
    datatypes: Vec<Definition>,
    /// `xsd:date`, while it is not interpreted.
    forgotten: Option<DatatypeId>,
    defined: FxHashSet<DatatypeId>,
    depth: usize,
    patterns: FxHashMap<&'a str, Result<NodeId, String>>,
    facets: FxHashMap<(DatatypeId, Facet, LiteralId), NodeId>,
    unknown_values: FxHashMap<ValueId, NodeId>,
    ill_typed: FxIndexMap<DatatypeId, FxIndexSet<&'a str>>,
    warnings: FxIndexSet<Warning>,
}

pub fn compile(names: &Vocabulary, data: &DataBox) -> (Ranges, Vec<Warning>) {
    let mut compiler = Compiler {
        names,
        data,
        ranges: Ranges::default(),
        builtins: names.datatypes.ids().map(|id| Builtin::from_iri(names.datatypes.name(id))).collect(),
        datatypes: vec![Definition::None; names.datatypes.len()],
        forgotten: None,
        defined: data.definitions.iter().map(|definition| definition.0).collect(),
        depth: 0,
        patterns: FxHashMap::default(),
        facets: FxHashMap::default(),
        unknown_values: FxHashMap::default(),
        ill_typed: FxIndexMap::default(),
        warnings: FxIndexSet::default(),
    };
    compiler.ranges.roots = vec![0; data.range_count()];
    compiler.compile_ranges(true);
    if let [first, ..] = data.mixed_dates[..] {
        let property = names.data_properties.name(first).into();
        compiler.warnings.insert(Warning::MixedDates { property, count: data.mixed_dates.len() });
        compiler.forget_dates();
        compiler.compile_ranges(false);
    }
    let ill_typed = compiler.ill_typed.iter().map(|(&datatype, literals)| Warning::IllTypedLiteral {
        datatype: names.datatypes.name(datatype).into(),
        example: literals[0].into(),
        count: literals.len(),
    });
    (compiler.ranges, compiler.warnings.into_iter().chain(ill_typed).collect())
}

impl<'a> Compiler<'a> {
    /// Compiles the definitions, and the ranges whose dates are interpreted or else the others.
    fn compile_ranges(&mut self, interprets_dates: bool) {
        let data = self.data;
        for &(datatype, range) in &data.definitions {
            self.define(datatype, range);
        }
        for &(datatype, _) in &data.definitions {
            self.datatype(datatype);
        }
        for range in (0..data.range_count() as u32).map(DataRangeId) {
            if data.interprets_dates(range) == interprets_dates {
                self.ranges.roots[range.index()] = self.range(data.range(range));
            }
        }
    }

    /// From now on `xsd:date` is some set of values, also inside definitions.
    fn forget_dates(&mut self) {
        self.facets.clear();
        for &(datatype, _) in &self.data.definitions {
            self.datatypes[datatype.index()] = Definition::None;
        }
        if let Some(date) = self.builtins.iter().position(|&own| own == Some(Builtin::Calendar(Period::Day)))
        {
            self.builtins[date] = None;
            self.datatypes[date] = Definition::Done(self.ranges.add(Node::UnknownSet));
            self.forgotten = Some(DatatypeId(date as u32));
        }
    }

    fn iri(&self, datatype: DatatypeId) -> String {
        self.names.datatypes.name(datatype).into()
    }

    fn define(&mut self, datatype: DatatypeId, range: DataRangeId) {
        match self.datatypes[datatype.index()] {
            _ if self.builtins[datatype.index()].is_some() => {
                self.ignore_definition(datatype, "it is built in")
            }
            Definition::Waiting(earlier) if earlier != range => {
                self.ignore_definition(datatype, "it has another one")
            }
            _ => self.datatypes[datatype.index()] = Definition::Waiting(range),
        }
    }

    fn ignore_definition(&mut self, datatype: DatatypeId, reason: &'static str) {
        self.warnings.insert(Warning::IgnoredDefinition { datatype: self.iri(datatype), reason });
    }

    fn atom(&mut self, atom: Atom) -> NodeId {
        self.ranges.add(Node::Atom(Box::new(atom)))
    }

    fn and(&mut self, parts: impl Into<Box<[NodeId]>>) -> NodeId {
        self.ranges.add(Node::And(parts.into()))
    }

    fn or(&mut self, parts: impl Into<Box<[NodeId]>>) -> NodeId {
        self.ranges.add(Node::Or(parts.into()))
    }

    fn signed(&mut self, atom: Atom, positive: bool) -> NodeId {
        let atom = self.atom(atom);
        if positive { atom } else { self.ranges.add(Node::Not(atom)) }
    }

    fn range(&mut self, range: &DataRange) -> NodeId {
        self.depth += 1;
        let id = match range {
            DataRange::Datatype(datatype) => self.datatype(*datatype),
            DataRange::IntersectionOf(parts) | DataRange::UnionOf(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.range(part)).collect();
                if matches!(range, DataRange::UnionOf(_)) { self.or(parts) } else { self.and(parts) }
            }
            DataRange::ComplementOf(part) => {
                let part = self.range(part);
                self.ranges.add(Node::Not(part))
            }
            DataRange::OneOf(literals) => self.enumeration(literals),
            DataRange::Restriction(datatype, facets) => {
                let mut parts = vec![self.datatype(*datatype)];
                parts.extend(facets.iter().map(|&(facet, literal)| self.facet(*datatype, facet, literal)));
                self.and(parts)
            }
        };
        self.depth -= 1;
        id
    }

    fn enumeration(&mut self, literals: &[LiteralId]) -> NodeId {
        if let [only] = *literals {
            let value = self.value(only);
            return self.singleton(value);
        }
        let mut values: Vec<_> = literals.iter().map(|&literal| self.value(literal)).collect();
        values.sort_unstable();
        values.dedup();
        let opaque: Vec<_> = values.extract_if(.., |value| self.ranges.values.is_opaque(*value)).collect();
        let mut parts: Vec<_> = opaque.into_iter().map(|value| self.singleton(value)).collect();
        parts.push(self.ranges.add(Node::Values(values.into())));
        self.or(parts)
    }

    fn singleton(&mut self, value: ValueId) -> NodeId {
        if !self.ranges.values.is_opaque(value) {
            return self.ranges.add(Node::Value(value));
        }
        *self.unknown_values.entry(value).or_insert_with(|| self.ranges.add(Node::UnknownValue(value)))
    }

    fn value(&mut self, id: LiteralId) -> ValueId {
        let literal = self.names.literal(id);
        if literal.datatype == DatatypeId::STRING && lexical::is_string(literal.lexical) {
            return self.ranges.values.intern_string(literal.lexical);
        }
        let value = self.read(id).unwrap_or_else(|| {
            if self.builtins[literal.datatype.index()].is_some() || self.is_defined(literal.datatype) {
                self.ill_typed.entry(literal.datatype).or_default().insert(literal.lexical);
            } else {
                // Warns, once.
                self.datatype(literal.datatype);
            }
            Value::Opaque(literal.lexical.into(), self.iri(literal.datatype).into())
        });
        self.ranges.values.intern(value)
    }

    fn is_defined(&self, datatype: DatatypeId) -> bool {
        self.defined.contains(&datatype)
    }

    fn read(&mut self, id: LiteralId) -> Option<Value> {
        let literal = self.names.literal(id);
        let builtin = self.builtins[literal.datatype.index()]?;
        let value = lexical::parse(literal.lexical, builtin)?;
        let Builtin::Token(pattern) = builtin else { return Some(value) };
        let pattern = self.pattern(pattern).ok()?;
        matches!(self.ranges.node(pattern), Node::Atom(atom) if atom.contains(&value)).then_some(value)
    }

    fn datatype(&mut self, datatype: DatatypeId) -> NodeId {
        let id = match (self.datatypes[datatype.index()], self.builtins[datatype.index()]) {
            (Definition::Done(id), _) => return id,
            (_, Some(builtin)) => self.builtin(builtin),
            (Definition::None, _) => {
                self.warnings.insert(Warning::UnknownDatatype { datatype: self.iri(datatype) });
                self.ranges.add(Node::UnknownSet)
            }
            (Definition::Waiting(range), _) if self.depth < MAX_NESTING => {
                self.datatypes[datatype.index()] = Definition::Open;
                let body = self.range(self.data.range(range));
                // If the body met the datatype again, that has settled it.
                if let Definition::Done(unknown) = self.datatypes[datatype.index()] { unknown } else { body }
            }
            _ => {
                self.ignore_definition(datatype, "it is cyclic or nested too deeply");
                self.ranges.add(Node::UnknownSet)
            }
        };
        self.datatypes[datatype.index()] = Definition::Done(id);
        id
    }

    fn builtin(&mut self, builtin: Builtin) -> NodeId {
        match builtin {
            Builtin::Literal => self.and([]),
            Builtin::Whole(space) => self.atom(Atom::In(space)),
            Builtin::Number(density) => {
                let parts = [self.atom(Atom::In(Space::Number)), self.atom(Atom::Within(density))];
                self.and(parts)
            }
            Builtin::Integer(min, max) => {
                let mut parts = vec![self.builtin(Builtin::Number(Density::Integer))];
                for (bound, is_min) in [(min, true), (max, false)] {
                    let point = bound.map(|bound| BigRational::from_integer(bound.into()));
                    parts.extend(point.map(|point| self.bound(Space::Number, point, is_min, true)));
                }
                self.and(parts)
            }
            Builtin::Token(pattern) => {
                let pattern = self.pattern(pattern).expect("the built-in patterns are valid");
                let string = self.atom(Atom::In(Space::String));
                self.and([string, pattern])
            }
            Builtin::PlainLiteral => self.either(Space::String, Space::Tagged),
            Builtin::DateTime => self.either(Space::Zoned, Space::Local),
            Builtin::Calendar(period) => {
                let [zoned, local] =
                    [true, false].map(|is_zoned| Space::Calendar(Calendar { period, is_zoned }));
                self.either(zoned, local)
            }
            Builtin::Time => self.either(Space::ZonedTime, Space::LocalTime),
        }
    }

    fn either(&mut self, first: Space, second: Space) -> NodeId {
        let parts = [first, second].map(|space| self.atom(Atom::In(space)));
        self.or(parts)
    }

    fn pattern(&mut self, text: &'a str) -> Result<NodeId, String> {
        if !self.patterns.contains_key(text) {
            let node = Pattern::new(text).map(|pattern| self.atom(Atom::Matches(pattern)));
            self.patterns.insert(text, node);
        }
        self.patterns[text].clone()
    }

    fn facet(&mut self, datatype: DatatypeId, facet: Facet, literal: LiteralId) -> NodeId {
        if let Some(&id) = self.facets.get(&(datatype, facet, literal)) {
            return id;
        }
        let id = self.known_facet(datatype, facet, literal).unwrap_or_else(|reason| {
            if self.forgotten == Some(datatype) {
                return self.ranges.add(Node::UnknownSet);
            }
            let name = format!("{facet:?}");
            let facet = format!(
                "{}{} {:?}",
                name[..1].to_lowercase(),
                &name[1..],
                self.names.literal(literal).lexical
            );
            self.warnings.insert(Warning::UnsupportedFacet { datatype: self.iri(datatype), facet, reason });
            self.ranges.add(Node::UnknownSet)
        });
        self.facets.insert((datatype, facet, literal), id);
        id
    }

    fn known_facet(
        &mut self,
        datatype: DatatypeId,
        facet: Facet,
        literal: LiteralId,
    ) -> Result<NodeId, String> {
        use Builtin::{Calendar, DateTime, Integer, Number, PlainLiteral, Time, Token, Whole};
        use Facet::*;
        let base = self.builtins[datatype.index()].ok_or("only built-in datatypes have facets")?;
        let has_language = matches!(base, PlainLiteral | Whole(Space::Tagged));
        let is_text = has_language || matches!(base, Token(_) | Whole(Space::String | Space::Uri));
        let has_length = is_text || matches!(base, Whole(Space::Hex | Space::Base64));
        let is_ordered = matches!(
            base,
            Number(_)
                | Integer(..)
                | DateTime
                | Calendar(_)
                | Time
                | Whole(Space::Float | Space::Double | Space::Zoned)
        );
        let (value, written) = (self.read(literal), self.names.literal(literal).lexical);
        let node = match (facet, value) {
            (MinInclusive | MinExclusive | MaxInclusive | MaxExclusive, value) if is_ordered => {
                let is_min = matches!(facet, MinInclusive | MinExclusive);
                let inclusive = matches!(facet, MinInclusive | MaxInclusive);
                (value.and_then(|value| comparable(value, written, base)))
                    .and_then(|value| self.ordered_facet(value, is_min, inclusive))
            }
            (Length | MinLength | MaxLength, value) if has_length => {
                value.and_then(|value| self.length_facet(facet, &value))
            }
            (Pattern, Some(Value::Word(Space::String, text, _))) if is_text => {
                Some(self.pattern(&written[..text.len()])?)
            }
            (LangRange, Some(Value::Word(Space::String, range, _))) if has_language => {
                let atom = match &*range {
                    "*" => Atom::In(Space::Tagged),
                    _ => Atom::Language(range.to_ascii_lowercase().into()),
                };
                (!range.is_empty()).then(|| self.atom(atom))
            }
            (Pattern, _) if is_text => None,
            (LangRange, _) if has_language => None,
            _ => return Err("OWL 2 does not give the datatype this facet".into()),
        };
        node.ok_or_else(|| "the value does not fit the facet".into())
    }

    fn length_facet(&mut self, facet: Facet, value: &Value) -> Option<NodeId> {
        let Value::Number(length, Density::Integer) = value else { return None };
        let length = length.to_integer().to_i64().filter(|length| !length.is_negative())? as u64;
        let sides = [(Facet::MaxLength, length, true), (Facet::MinLength, length + 1, false)];
        let sides = sides.into_iter().filter(|&(other, ..)| facet != other);
        let parts: Vec<_> =
            sides.map(|(_, length, is_min)| self.signed(Atom::MinLength(length), is_min)).collect();
        Some(self.and(parts))
    }

    fn bound(&mut self, space: Space, point: BigRational, is_min: bool, inclusive: bool) -> NodeId {
        self.signed(Atom::Above { space, point, inclusive: inclusive == is_min }, is_min)
    }

    fn ordered_facet(&mut self, value: Value, is_min: bool, inclusive: bool) -> Option<NodeId> {
        let space = value.space();
        Some(match value {
            Value::Number(point, _) => self.bound(space, point, is_min, inclusive),
            Value::Discrete(Space::Calendar(own), ordinal) => {
                // As for times, below.
                let other = Calendar { is_zoned: !own.is_zoned, ..own };
                let margin = i64::from(MAX_OFFSET_MINUTES) * if is_min { 1 } else { -1 };
                let cases =
                    [(own, 0, inclusive), (other, margin, false)].map(|(calendar, margin, inclusive)| {
                        let cut =
                            calendar.first_from(own.start(ordinal) + margin + i64::from(inclusive != is_min));
                        let space = Space::Calendar(calendar);
                        let parts = [self.atom(Atom::In(space)), self.signed(Atom::From(space, cut), is_min)];
                        self.and(parts)
                    });
                self.or(cases)
            }
            Value::Discrete(_, ordinal) if ordinal == *space.ordinals().end() => self.or([]),
            Value::Discrete(_, ordinal) => {
                // The two zeros are equal in the order, and NaN is outside it.
                let (first, last) = if matches!(ordinal, -1 | 0) { (-1, 0) } else { (ordinal, ordinal) };
                let cut = if inclusive == is_min { first } else { last + 1 };
                let is_ordered = self.signed(Atom::From(space, *space.ordinals().end()), false);
                let side = self.signed(Atom::From(space, cut), is_min);
                self.and([is_ordered, side])
            }
            Value::Instant(point, _) | Value::Time(point, _) => {
                // A time with a zone and one without are ordered only if they are so in every zone.
                let other = match space {
                    Space::Zoned => Space::Local,
                    Space::Local => Space::Zoned,
                    Space::ZonedTime => Space::LocalTime,
                    _ => Space::ZonedTime,
                };
                let margin = i32::from(MAX_OFFSET_MINUTES) * if is_min { 60 } else { -60 };
                let beyond = &point + BigRational::from_integer(margin.into());
                let cases =
                    [(space, point, inclusive), (other, beyond, false)].map(|(space, point, inclusive)| {
                        let parts = [self.atom(Atom::In(space)), self.bound(space, point, is_min, inclusive)];
                        self.and(parts)
                    });
                self.or(cases)
            }
            _ => return None,
        })
    }
}

/// A bound in the value space of `base`. A number of another type is read again in that space, as XML Schema
/// reads every bound; `xsd:double[>= 0]` is common.
fn comparable(value: Value, written: &str, base: Builtin) -> Option<Value> {
    match (base, value.space()) {
        (Builtin::Number(_) | Builtin::Integer(..), Space::Number)
        | (Builtin::DateTime | Builtin::Whole(Space::Zoned), Space::Zoned | Space::Local)
        | (Builtin::Time, Space::ZonedTime | Space::LocalTime) => Some(value),
        (Builtin::Calendar(period), Space::Calendar(calendar)) if calendar.period == period => Some(value),
        // `xsd:gYear[>= 1900]`, and bounds that are written as strings.
        (Builtin::Calendar(_) | Builtin::Time, Space::Number | Space::String) => {
            lexical::parse(written, base)
        }
        (Builtin::Number(_) | Builtin::Integer(..), Space::Float | Space::Double) => {
            lexical::parse(written, Builtin::Number(Density::Decimal))
        }
        (Builtin::Whole(Space::Float | Space::Double), Space::Number | Space::Float | Space::Double) => {
            lexical::parse(written, base)
        }
        _ => None,
    }
}
