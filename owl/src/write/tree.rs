//! Axioms as the trees of the structural specification, for any notation to spell.

use absorb_kb::syntax::{Argument, Atom, Axiom, ClassExpr, DataRange, Entity, Facet, Rule, Vocabulary};
use absorb_kb::{DataPropertyId, DatatypeId, IndividualId, LiteralId, Role};
use rustc_hash::FxHashSet;

use crate::record::EntityKind;
use crate::structural::Keyword;

/// Receives a tree in document order.
pub(crate) trait Notation: Sized {
    /// Starts a constructor. Only cardinality restrictions have a number.
    fn open(&mut self, keyword: Keyword, cardinality: Option<u32>);

    fn close(&mut self, keyword: Keyword);

    fn entity(&mut self, entity: Entity);

    fn literal(&mut self, literal: LiteralId);

    fn facet(&mut self, facet: Facet, value: LiteralId);

    /// Starts the atom of a built-in.
    fn open_built_in(&mut self, iri: &str);

    fn variable(&mut self, iri: &str);
}

pub(crate) trait Tree {
    fn spell(&self, out: &mut impl Notation);
}

#[inline]
fn node(out: &mut impl Notation, keyword: Keyword, operands: impl Tree) {
    out.open(keyword, None);
    operands.spell(out);
    out.close(keyword);
}

/// A constructor inside a list of operands.
struct Nested<Operands>(Keyword, Operands);

impl<Operands: Tree> Tree for Nested<Operands> {
    fn spell(&self, out: &mut impl Notation) {
        node(out, self.0, &self.1);
    }
}

impl<T: Tree + ?Sized> Tree for &T {
    #[inline]
    fn spell(&self, out: &mut impl Notation) {
        (**self).spell(out);
    }
}

impl<T: Tree + ?Sized> Tree for Box<T> {
    fn spell(&self, out: &mut impl Notation) {
        (**self).spell(out);
    }
}

impl<T: Tree> Tree for [T] {
    fn spell(&self, out: &mut impl Notation) {
        for item in self {
            item.spell(out);
        }
    }
}

impl<First: Tree, Second: Tree> Tree for (First, Second) {
    #[inline]
    fn spell(&self, out: &mut impl Notation) {
        self.0.spell(out);
        self.1.spell(out);
    }
}

impl Tree for Entity {
    fn spell(&self, out: &mut impl Notation) {
        out.entity(*self);
    }
}

impl Tree for IndividualId {
    fn spell(&self, out: &mut impl Notation) {
        out.entity(Entity::Individual(*self));
    }
}

impl Tree for DataPropertyId {
    fn spell(&self, out: &mut impl Notation) {
        out.entity(Entity::DataProperty(*self));
    }
}

impl Tree for LiteralId {
    fn spell(&self, out: &mut impl Notation) {
        out.literal(*self);
    }
}

impl Tree for (Facet, LiteralId) {
    fn spell(&self, out: &mut impl Notation) {
        out.facet(self.0, self.1);
    }
}

impl Tree for Role {
    fn spell(&self, out: &mut impl Notation) {
        let property = Entity::ObjectProperty(self.property());
        if self.is_inverse() { node(out, Keyword::ObjectInverseOf, property) } else { out.entity(property) }
    }
}

/// The syntaxes want two operands or more, so fewer are written as what they mean.
fn connective<T: Tree>(out: &mut impl Notation, keyword: Keyword, operands: &[T], neutral: impl Tree) {
    match operands {
        [] => neutral.spell(out),
        [only] => only.spell(out),
        _ => node(out, keyword, operands),
    }
}

fn counted<T: Tree + PartialEq>(
    out: &mut impl Notation,
    keyword: Keyword,
    number: u32,
    property: impl Tree,
    filler: &T,
    any: &T,
) {
    out.open(keyword, Some(number));
    property.spell(out);
    if filler != any {
        filler.spell(out);
    }
    out.close(keyword);
}

const ANY_VALUE: &DataRange = &DataRange::Datatype(DatatypeId::LITERAL);
const NO_VALUE: Nested<&DataRange> = Nested(Keyword::DataComplementOf, ANY_VALUE);

impl Tree for DataRange {
    fn spell(&self, out: &mut impl Notation) {
        match self {
            Self::Datatype(datatype) => out.entity(Entity::Datatype(*datatype)),
            Self::IntersectionOf(operands) => {
                connective(out, Keyword::DataIntersectionOf, operands, ANY_VALUE)
            }
            Self::UnionOf(operands) => connective(out, Keyword::DataUnionOf, operands, NO_VALUE),
            Self::ComplementOf(operand) => node(out, Keyword::DataComplementOf, operand),
            Self::OneOf(values) if values.is_empty() => NO_VALUE.spell(out),
            Self::OneOf(values) => node(out, Keyword::DataOneOf, values),
            Self::Restriction(datatype, facets) if facets.is_empty() => {
                out.entity(Entity::Datatype(*datatype))
            }
            Self::Restriction(datatype, facets) => {
                node(out, Keyword::DatatypeRestriction, (Entity::Datatype(*datatype), facets))
            }
        }
    }
}

impl Tree for ClassExpr {
    fn spell(&self, out: &mut impl Notation) {
        use Keyword as K;
        let (thing, nothing) = (&Self::THING, &Self::NOTHING);
        match self {
            Self::Class(class) => out.entity(Entity::Class(*class)),
            Self::IntersectionOf(operands) => connective(out, K::ObjectIntersectionOf, operands, thing),
            Self::UnionOf(operands) => connective(out, K::ObjectUnionOf, operands, nothing),
            Self::ComplementOf(operand) => node(out, K::ObjectComplementOf, operand),
            Self::OneOf(members) if members.is_empty() => nothing.spell(out),
            Self::OneOf(members) => node(out, K::ObjectOneOf, members),
            Self::SomeValuesFrom(role, filler) => node(out, K::ObjectSomeValuesFrom, (role, filler)),
            Self::AllValuesFrom(role, filler) => node(out, K::ObjectAllValuesFrom, (role, filler)),
            Self::HasValue(role, value) => node(out, K::ObjectHasValue, (role, value)),
            Self::HasSelf(role) => node(out, K::ObjectHasSelf, role),
            Self::MinCardinality(n, role, filler) => {
                counted(out, K::ObjectMinCardinality, *n, role, &**filler, thing)
            }
            Self::MaxCardinality(n, role, filler) => {
                counted(out, K::ObjectMaxCardinality, *n, role, &**filler, thing)
            }
            Self::ExactCardinality(n, role, filler) => {
                counted(out, K::ObjectExactCardinality, *n, role, &**filler, thing)
            }
            Self::DataSomeValuesFrom(property, range) => node(out, K::DataSomeValuesFrom, (property, range)),
            Self::DataAllValuesFrom(property, range) => node(out, K::DataAllValuesFrom, (property, range)),
            Self::DataHasValue(property, value) => node(out, K::DataHasValue, (property, value)),
            Self::DataMinCardinality(n, property, range) => {
                counted(out, K::DataMinCardinality, *n, property, &**range, ANY_VALUE)
            }
            Self::DataMaxCardinality(n, property, range) => {
                counted(out, K::DataMaxCardinality, *n, property, &**range, ANY_VALUE)
            }
            Self::DataExactCardinality(n, property, range) => {
                counted(out, K::DataExactCardinality, *n, property, &**range, ANY_VALUE)
            }
        }
    }
}

impl Tree for Axiom {
    fn spell(&self, out: &mut impl Notation) {
        use Keyword as K;
        match self {
            Self::SubClassOf(sub, sup) => node(out, K::SubClassOf, (sub, sup)),
            Self::EquivalentClasses(classes) => node(out, K::EquivalentClasses, classes),
            Self::DisjointClasses(classes) => node(out, K::DisjointClasses, classes),
            Self::DisjointUnion(class, parts) => node(out, K::DisjointUnion, (Entity::Class(*class), parts)),
            Self::SubObjectPropertyOf(sub, sup) => node(out, K::SubObjectPropertyOf, (sub, sup)),
            Self::SubPropertyChainOf(chain, sup) => {
                node(out, K::SubObjectPropertyOf, (Nested(K::ObjectPropertyChain, chain), sup))
            }
            Self::EquivalentObjectProperties(roles) => node(out, K::EquivalentObjectProperties, roles),
            Self::DisjointObjectProperties(roles) => node(out, K::DisjointObjectProperties, roles),
            Self::InverseObjectProperties(role, inverse) => {
                node(out, K::InverseObjectProperties, (role, inverse))
            }
            Self::ObjectPropertyDomain(role, class) => node(out, K::ObjectPropertyDomain, (role, class)),
            Self::ObjectPropertyRange(role, class) => node(out, K::ObjectPropertyRange, (role, class)),
            Self::FunctionalObjectProperty(role) => node(out, K::FunctionalObjectProperty, role),
            Self::InverseFunctionalObjectProperty(role) => {
                node(out, K::InverseFunctionalObjectProperty, role)
            }
            Self::ReflexiveObjectProperty(role) => node(out, K::ReflexiveObjectProperty, role),
            Self::IrreflexiveObjectProperty(role) => node(out, K::IrreflexiveObjectProperty, role),
            Self::SymmetricObjectProperty(role) => node(out, K::SymmetricObjectProperty, role),
            Self::AsymmetricObjectProperty(role) => node(out, K::AsymmetricObjectProperty, role),
            Self::TransitiveObjectProperty(role) => node(out, K::TransitiveObjectProperty, role),
            Self::SubDataPropertyOf(sub, sup) => node(out, K::SubDataPropertyOf, (sub, sup)),
            Self::EquivalentDataProperties(properties) => node(out, K::EquivalentDataProperties, properties),
            Self::DisjointDataProperties(properties) => node(out, K::DisjointDataProperties, properties),
            Self::DataPropertyDomain(property, class) => node(out, K::DataPropertyDomain, (property, class)),
            Self::DataPropertyRange(property, range) => node(out, K::DataPropertyRange, (property, range)),
            Self::FunctionalDataProperty(property) => node(out, K::FunctionalDataProperty, property),
            Self::DatatypeDefinition(datatype, range) => {
                node(out, K::DatatypeDefinition, (Entity::Datatype(*datatype), range))
            }
            Self::HasKey(class, roles, properties) => {
                node(out, K::HasKey, (class, (Nested(K::Group, roles), Nested(K::Group, properties))));
            }
            Self::SameIndividual(individuals) => node(out, K::SameIndividual, individuals),
            Self::DifferentIndividuals(individuals) => node(out, K::DifferentIndividuals, individuals),
            Self::ClassAssertion(class, individual) => node(out, K::ClassAssertion, (class, individual)),
            Self::ObjectPropertyAssertion(role, from, to) => {
                node(out, K::ObjectPropertyAssertion, (role, (from, to)))
            }
            Self::NegativeObjectPropertyAssertion(role, from, to) => {
                node(out, K::NegativeObjectPropertyAssertion, (role, (from, to)))
            }
            Self::DataPropertyAssertion(property, from, to) => {
                node(out, K::DataPropertyAssertion, (property, (from, to)))
            }
            Self::NegativeDataPropertyAssertion(property, from, to) => {
                node(out, K::NegativeDataPropertyAssertion, (property, (from, to)))
            }
            Self::Rule(rule) => rule.spell(out),
        }
    }
}

impl Tree for Rule {
    fn spell(&self, out: &mut impl Notation) {
        let parts = (Nested(Keyword::Body, &self.body[..]), Nested(Keyword::Head, &self.head[..]));
        node(out, Keyword::DLSafeRule, parts);
    }
}

impl Tree for Atom {
    fn spell(&self, out: &mut impl Notation) {
        use Keyword as K;
        match self {
            Self::Class(class, member) => node(out, K::ClassAtom, (class, member)),
            Self::DataRange(range, value) => node(out, K::DataRangeAtom, (range, value)),
            Self::ObjectProperty(role, from, to) => node(out, K::ObjectPropertyAtom, (role, (from, to))),
            Self::DataProperty(property, from, to) => node(out, K::DataPropertyAtom, (property, (from, to))),
            Self::SameIndividual(one, other) => node(out, K::SameIndividualAtom, (one, other)),
            Self::DifferentIndividuals(one, other) => node(out, K::DifferentIndividualsAtom, (one, other)),
            Self::BuiltIn(iri, arguments) => {
                out.open_built_in(iri);
                arguments.spell(out);
                out.close(K::BuiltInAtom);
            }
        }
    }
}

impl Tree for Argument {
    fn spell(&self, out: &mut impl Notation) {
        match self {
            Self::Variable(iri) => out.variable(iri),
            Self::Individual(individual) => individual.spell(out),
            Self::Literal(literal) => literal.spell(out),
        }
    }
}

/// The entities that occur in `axioms`, sorted. Those of literals count too.
pub(super) fn signature(axioms: &[Axiom], vocabulary: &Vocabulary) -> Vec<Entity> {
    struct Signature<'a>(&'a Vocabulary, FxHashSet<Entity>);

    impl Notation for Signature<'_> {
        fn open(&mut self, _: Keyword, _: Option<u32>) {}

        fn close(&mut self, _: Keyword) {}

        fn entity(&mut self, entity: Entity) {
            self.1.insert(entity);
        }

        fn literal(&mut self, literal: LiteralId) {
            self.entity(Entity::Datatype(self.0.literal(literal).datatype));
        }

        fn facet(&mut self, _: Facet, value: LiteralId) {
            self.literal(value);
        }

        fn open_built_in(&mut self, _: &str) {}

        fn variable(&mut self, _: &str) {}
    }

    let mut signature = Signature(vocabulary, FxHashSet::default());
    axioms.spell(&mut signature);
    let mut entities: Vec<Entity> = signature.1.into_iter().collect();
    entities.sort_unstable();
    entities
}

pub(super) fn kind_of(entity: Entity) -> EntityKind {
    match entity {
        Entity::Class(_) => EntityKind::Class,
        Entity::ObjectProperty(_) => EntityKind::ObjectProperty,
        Entity::DataProperty(_) => EntityKind::DataProperty,
        Entity::Individual(_) => EntityKind::NamedIndividual,
        Entity::Datatype(_) => EntityKind::Datatype,
    }
}

pub(super) fn kind_name(kind: EntityKind) -> &'static str {
    match kind {
        EntityKind::Class => "Class",
        EntityKind::ObjectProperty => "ObjectProperty",
        EntityKind::DataProperty => "DataProperty",
        EntityKind::AnnotationProperty => "AnnotationProperty",
        EntityKind::NamedIndividual => "NamedIndividual",
        EntityKind::Datatype => "Datatype",
    }
}
