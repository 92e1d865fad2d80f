//! The order of IRIs, operands, axioms and annotations: that of the OWL API, as far as a diff would show.

use std::cmp::Ordering;

use absorb_kb::LiteralId;
use absorb_kb::syntax::{Axiom, ClassExpr, DataRange, Vocabulary};

use super::item::Entry;
use crate::entity::Spelling;
use crate::record::{Annotation, EntityKind, Header, IriId, NonLogical, Record, Value};
use crate::write::rdf::split_for_xml;

/// IRIs are ordered by namespace first.
pub(super) fn iri_key(iri: &str) -> (&str, &str) {
    split_for_xml(iri).unwrap_or((iri, ""))
}

pub(super) fn sorted_imports(header: &Header) -> Vec<&str> {
    let mut imports: Vec<_> = header.imports.iter().map(String::as_str).collect();
    imports.sort_by_key(|iri| iri_key(iri));
    imports.dedup();
    imports
}

/// A copy of `names` whose ids, but for the built-in ones, are in the order of their IRIs and literals. Its first
/// individuals are the `anonymous` ones, in that order.
pub(super) fn sorted_vocabulary(names: &Vocabulary, anonymous: &[&str]) -> Vocabulary {
    fn sorted<'a>(iris: impl Iterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
        let mut keyed: Vec<_> = iris.map(|iri| (iri_key(iri), iri)).collect();
        keyed.sort_unstable();
        keyed.into_iter().map(|(_, iri)| iri)
    }
    let mut copy = Vocabulary::default();
    macro_rules! fill {
        ($($kind:ident)*) => {$(
            sorted(names.$kind.ids().map(|id| names.$kind.name(id))).for_each(|iri| _ = copy.$kind.intern(iri));
        )*};
    }
    anonymous.iter().for_each(|name| _ = copy.individuals.intern(name));
    fill!(classes object_properties data_properties datatypes individuals);
    let literals = (0..names.literal_count() as u32).map(|id| names.literal(LiteralId(id)));
    let mut literals: Vec<_> = literals.map(|it| (names.datatypes.name(it.datatype), it.lexical)).collect();
    literals.sort_unstable();
    for (datatype, lexical) in literals {
        let datatype = copy.datatypes.intern(datatype);
        copy.intern_literal(lexical, datatype);
    }
    copy
}

/// Sorts by id every list of operands that OWL takes as a set, so that equal axioms compare equal.
pub fn sort_operands(axiom: &mut Axiom) {
    use Axiom::*;
    match axiom {
        SubClassOf(sub, sup) => [sub, sup].into_iter().for_each(sort_class),
        EquivalentClasses(classes) | DisjointClasses(classes) | DisjointUnion(_, classes) => {
            sort_classes(classes)
        }
        EquivalentObjectProperties(roles) | DisjointObjectProperties(roles) => roles.sort_unstable(),
        EquivalentDataProperties(members) | DisjointDataProperties(members) => members.sort_unstable(),
        SameIndividual(members) | DifferentIndividuals(members) => members.sort_unstable(),
        ObjectPropertyDomain(_, class)
        | ObjectPropertyRange(_, class)
        | DataPropertyDomain(_, class)
        | ClassAssertion(class, _) => sort_class(class),
        DataPropertyRange(_, range) | DatatypeDefinition(_, range) => sort_range(range),
        HasKey(class, roles, properties) => {
            sort_class(class);
            roles.sort_unstable();
            properties.sort_unstable();
        }
        _ => {}
    }
}

fn sort_classes(classes: &mut [ClassExpr]) {
    classes.iter_mut().for_each(sort_class);
    classes.sort_unstable();
}

fn sort_class(class: &mut ClassExpr) {
    use ClassExpr::*;
    match class {
        IntersectionOf(operands) | UnionOf(operands) => sort_classes(operands),
        OneOf(members) => members.sort_unstable(),
        ComplementOf(filler)
        | SomeValuesFrom(_, filler)
        | AllValuesFrom(_, filler)
        | MinCardinality(_, _, filler)
        | MaxCardinality(_, _, filler)
        | ExactCardinality(_, _, filler) => sort_class(filler),
        DataSomeValuesFrom(_, range)
        | DataAllValuesFrom(_, range)
        | DataMinCardinality(_, _, range)
        | DataMaxCardinality(_, _, range)
        | DataExactCardinality(_, _, range) => sort_range(range),
        Class(_) | HasValue(..) | HasSelf(_) | DataHasValue(..) => {}
    }
}

fn sort_range(range: &mut DataRange) {
    match range {
        DataRange::IntersectionOf(operands) | DataRange::UnionOf(operands) => {
            operands.iter_mut().for_each(sort_range);
            operands.sort_unstable();
        }
        DataRange::ComplementOf(operand) => sort_range(operand),
        DataRange::OneOf(values) => values.sort_unstable(),
        DataRange::Restriction(_, facets) => facets.sort_unstable(),
        DataRange::Datatype(_) => {}
    }
}

/// The place of the kind of `entry` among all kinds of axiom.
pub(super) fn rank_of_kind(entry: &Entry<'_>) -> u8 {
    use Axiom::*;
    let axiom = match entry {
        Entry::Declaration(kind, _) => {
            use EntityKind::*;
            let order = [Class, ObjectProperty, DataProperty, NamedIndividual, AnnotationProperty, Datatype];
            return order.iter().take_while(|&other| other != kind).count() as u8;
        }
        Entry::Other(NonLogical::AnnotationAssertion { .. }) => return 40,
        Entry::Other(NonLogical::SubAnnotationPropertyOf(..)) => return 41,
        Entry::Other(NonLogical::AnnotationPropertyRange(..)) => return 42,
        Entry::Other(NonLogical::AnnotationPropertyDomain(..)) => return 43,
        Entry::Other(_) => return 45,
        Entry::Logical(axiom) => &**axiom,
    };
    match axiom {
        EquivalentClasses(_) => 6,
        SubClassOf(..) => 7,
        DisjointClasses(_) => 8,
        DisjointUnion(..) => 9,
        ClassAssertion(..) => 10,
        SameIndividual(_) => 11,
        DifferentIndividuals(_) => 12,
        ObjectPropertyAssertion(..) => 13,
        NegativeObjectPropertyAssertion(..) => 14,
        DataPropertyAssertion(..) => 15,
        NegativeDataPropertyAssertion(..) => 16,
        EquivalentObjectProperties(_) => 17,
        SubObjectPropertyOf(..) => 18,
        InverseObjectProperties(..) => 19,
        FunctionalObjectProperty(_) => 20,
        InverseFunctionalObjectProperty(_) => 21,
        SymmetricObjectProperty(_) => 22,
        AsymmetricObjectProperty(_) => 23,
        TransitiveObjectProperty(_) => 24,
        ReflexiveObjectProperty(_) => 25,
        IrreflexiveObjectProperty(_) => 26,
        ObjectPropertyDomain(..) => 27,
        ObjectPropertyRange(..) => 28,
        DisjointObjectProperties(_) => 29,
        SubPropertyChainOf(..) => 30,
        EquivalentDataProperties(_) => 31,
        SubDataPropertyOf(..) => 32,
        FunctionalDataProperty(_) => 33,
        DataPropertyDomain(..) => 34,
        DataPropertyRange(..) => 35,
        DisjointDataProperties(_) => 36,
        HasKey(..) => 37,
        Rule(_) => 38,
        DatatypeDefinition(..) => 44,
    }
}

/// Compares the IRIs and literals of a record.
pub(super) struct RecordOrder<'a> {
    record: &'a Record,
    /// By id.
    ranks: Vec<u32>,
}

impl<'a> RecordOrder<'a> {
    pub fn new(record: &'a Record, rank: impl Fn(&str) -> u32) -> Self {
        Self { record, ranks: record.iris.ids().map(|id| rank(record.iris.name(id))).collect() }
    }

    pub fn rank(&self, iri: IriId) -> u32 {
        self.ranks[iri.0 as usize]
    }

    /// IRIs come first, then strings, then other literals by datatype.
    fn values(&self, first: Value, second: Value) -> Ordering {
        let key = |value| match value {
            Value::Iri(iri) | Value::Anonymous(iri) => (self.rank(iri), "", "", ""),
            Value::Literal(id) => match Spelling::of(&self.record.literals, id) {
                Spelling::Plain(text) => (u32::MAX, "", text, ""),
                Spelling::Tagged(text, language) => (u32::MAX, "", text, language),
                Spelling::Typed(text, datatype) => (u32::MAX, datatype, text, ""),
            },
        };
        if first == second { Ordering::Equal } else { key(first).cmp(&key(second)) }
    }

    /// Compares two annotation axioms of one kind.
    pub fn statements(&self, first: &NonLogical, second: &NonLogical) -> Ordering {
        use NonLogical::*;
        let parts = |statement: &NonLogical| match *statement {
            AnnotationAssertion { property, subject, value } => Some([subject, Value::Iri(property), value]),
            SubAnnotationPropertyOf(property, iri)
            | AnnotationPropertyDomain(property, iri)
            | AnnotationPropertyRange(property, iri) => Some([property, iri, iri].map(Value::Iri)),
            Declaration(..) | Rule(_) => None,
        };
        let pairs = parts(first).into_iter().flatten().zip(parts(second).into_iter().flatten());
        first_difference(pairs.map(|(first, second)| self.values(first, second)))
    }

    fn annotation(&self, first: &Annotation, second: &Annotation) -> Ordering {
        (self.rank(first.property).cmp(&self.rank(second.property)))
            .then_with(|| self.values(first.value, second.value))
            .then_with(|| self.annotations(&first.annotations, &second.annotations))
    }

    /// Compares two sets of annotations.
    pub fn annotations(&self, first: &[Annotation], second: &[Annotation]) -> Ordering {
        let (first, second) = (self.sorted(first), self.sorted(second));
        first_difference(first.iter().zip(&second).map(|(first, second)| self.annotation(first, second)))
            .then(first.len().cmp(&second.len()))
    }

    /// `annotations` in order, without repeats.
    pub fn sorted<'b>(&self, annotations: &'b [Annotation]) -> Vec<&'b Annotation> {
        let mut sorted: Vec<_> = annotations.iter().collect();
        sorted.sort_by(|first, second| self.annotation(first, second));
        sorted.dedup_by(|first, second| self.annotation(first, second).is_eq());
        sorted
    }
}

fn first_difference(mut orders: impl Iterator<Item = Ordering>) -> Ordering {
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}
