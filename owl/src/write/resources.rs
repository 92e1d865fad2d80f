//! The mapping from axioms to RDF, as trees that Turtle and RDF/XML can nest.

use std::fmt;

use absorb_kb::syntax::{Axiom, ClassExpr, DataRange, Entity, Facet, OWL, RDF, RDFS, Vocabulary};
use absorb_kb::{DataPropertyId, DatatypeId, IndividualId, LiteralId, Role};

use super::tree::{kind_name, kind_of};
use crate::entity::Spelling;
use crate::iri::FACETS;
use crate::record::EntityKind;

/// An IRI in two parts, either of which may be empty.
pub(super) type Name<'a> = (&'a str, &'a str);

pub(super) const TYPE: Name<'_> = (RDF, "type");
const NON_NEGATIVE_INTEGER: &str = "http://www.w3.org/2001/XMLSchema#nonNegativeInteger";
const BOOLEAN: &str = "http://www.w3.org/2001/XMLSchema#boolean";

#[derive(Clone)]
pub(super) enum Value<'a> {
    Resource(Resource<'a>),
    Literal(Spelling<'a>),
    Cardinality(u32),
    List(Vec<Value<'a>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Identity<'a> {
    Named(Name<'a>),
    Anonymous(IndividualId),
    /// A blank node that is mentioned again, by an annotation.
    Shared(Label),
    /// A blank node that is mentioned once.
    Blank,
}

/// The name of a blank node that is no individual.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Label(pub u32);

impl fmt::Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "genid{}", self.0)
    }
}

#[derive(Clone)]
pub(super) struct Resource<'a> {
    pub identity: Identity<'a>,
    pub properties: Vec<(Name<'a>, Value<'a>)>,
}

impl<'a> Resource<'a> {
    pub fn named(name: Name<'a>) -> Self {
        Self { identity: Identity::Named(name), properties: Vec::new() }
    }

    pub fn blank() -> Self {
        Self { identity: Identity::Blank, properties: Vec::new() }
    }

    pub fn with(mut self, predicate: Name<'a>, value: impl Into<Value<'a>>) -> Self {
        self.properties.push((predicate, value.into()));
        self
    }

    pub fn owl(self, predicate: &'a str, value: impl Into<Value<'a>>) -> Self {
        self.with((OWL, predicate), value)
    }

    pub fn declared(self, kind: EntityKind) -> Self {
        self.typed(if kind == EntityKind::DataProperty { "DatatypeProperty" } else { kind_name(kind) })
    }

    pub fn typed(self, class: &'a str) -> Self {
        self.with(TYPE, Self::named((if class == "Datatype" { RDFS } else { OWL }, class)))
    }
}

impl<'a> From<Resource<'a>> for Value<'a> {
    fn from(resource: Resource<'a>) -> Self {
        Self::Resource(resource)
    }
}

impl Value<'_> {
    /// Has `spell` write the value if it is a literal.
    pub fn spell_literal(&self, spell: impl FnOnce(Spelling<'_>)) {
        match self {
            Self::Literal(spelling) => spell(*spelling),
            Self::Cardinality(number) => spell(Spelling::Typed(&number.to_string(), NON_NEGATIVE_INTEGER)),
            Self::Resource(_) | Self::List(_) => {}
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Mapping<'a>(pub &'a Vocabulary);

impl<'a> Mapping<'a> {
    fn entity(self, entity: Entity) -> Resource<'a> {
        match entity {
            Entity::Individual(id) if self.0.is_anonymous(id) => {
                Resource { identity: Identity::Anonymous(id), properties: Vec::new() }
            }
            _ => Resource::named(("", self.0.iri(entity))),
        }
    }

    pub fn declaration(self, entity: Entity, label: Option<&'a str>) -> Resource<'a> {
        let declared = self.entity(entity).declared(kind_of(entity));
        match label {
            Some(label) => declared.with((RDFS, "label"), Value::Literal(Spelling::Plain(label))),
            None => declared,
        }
    }

    pub fn individual(self, individual: &IndividualId) -> Resource<'a> {
        self.entity(Entity::Individual(*individual))
    }

    pub fn data_property(self, property: &DataPropertyId) -> Resource<'a> {
        self.entity(Entity::DataProperty(*property))
    }

    pub fn role(self, role: &Role) -> Resource<'a> {
        let property = self.entity(Entity::ObjectProperty(role.property()));
        if role.is_inverse() { Resource::blank().owl("inverseOf", property) } else { property }
    }

    pub fn literal(self, literal: &LiteralId) -> Value<'a> {
        Value::Literal(Spelling::of(self.0, *literal))
    }

    fn facet(self, (facet, value): &(Facet, LiteralId)) -> Resource<'a> {
        let (_, namespace, local) = FACETS[*facet as usize];
        Resource::blank().with((namespace, local), self.literal(value))
    }

    fn list<T, Mapped: Into<Value<'a>>>(self, items: &[T], map: fn(Self, &T) -> Mapped) -> Value<'a> {
        let mut members = Vec::with_capacity(items.len());
        for item in items {
            members.push(map(self, item).into());
        }
        Value::List(members)
    }

    pub fn data_range(self, range: &DataRange) -> Resource<'a> {
        let node = || Resource::blank().typed("Datatype");
        let (predicate, value) = match range {
            DataRange::Datatype(datatype) => return self.entity(Entity::Datatype(*datatype)),
            DataRange::IntersectionOf(operands) => ("intersectionOf", self.list(operands, Self::data_range)),
            DataRange::UnionOf(operands) => ("unionOf", self.list(operands, Self::data_range)),
            DataRange::ComplementOf(operand) => ("datatypeComplementOf", self.data_range(operand).into()),
            DataRange::OneOf(values) => ("oneOf", self.list(values, Self::literal)),
            DataRange::Restriction(datatype, facets) => {
                return node()
                    .owl("onDatatype", self.entity(Entity::Datatype(*datatype)))
                    .owl("withRestrictions", self.list(facets, Self::facet));
            }
        };
        node().owl(predicate, value)
    }

    pub fn class_expr(self, class: &ClassExpr) -> Resource<'a> {
        let (predicate, value) = match class {
            ClassExpr::Class(class) => return self.entity(Entity::Class(*class)),
            ClassExpr::IntersectionOf(operands) => ("intersectionOf", self.list(operands, Self::class_expr)),
            ClassExpr::UnionOf(operands) => ("unionOf", self.list(operands, Self::class_expr)),
            ClassExpr::ComplementOf(operand) => ("complementOf", self.class_expr(operand).into()),
            ClassExpr::OneOf(members) => ("oneOf", self.list(members, Self::individual)),
            ClassExpr::SomeValuesFrom(role, filler) => {
                return restriction(self.role(role), "someValuesFrom", self.class_expr(filler));
            }
            ClassExpr::AllValuesFrom(role, filler) => {
                return restriction(self.role(role), "allValuesFrom", self.class_expr(filler));
            }
            ClassExpr::HasValue(role, value) => {
                return restriction(self.role(role), "hasValue", self.individual(value));
            }
            ClassExpr::HasSelf(role) => {
                return restriction(
                    self.role(role),
                    "hasSelf",
                    Value::Literal(Spelling::Typed("true", BOOLEAN)),
                );
            }
            ClassExpr::MinCardinality(number, role, filler) => return self.count(MIN, *number, role, filler),
            ClassExpr::MaxCardinality(number, role, filler) => return self.count(MAX, *number, role, filler),
            ClassExpr::ExactCardinality(number, role, filler) => {
                return self.count(EXACT, *number, role, filler);
            }
            ClassExpr::DataSomeValuesFrom(property, range) => {
                return restriction(self.data_property(property), "someValuesFrom", self.data_range(range));
            }
            ClassExpr::DataAllValuesFrom(property, range) => {
                return restriction(self.data_property(property), "allValuesFrom", self.data_range(range));
            }
            ClassExpr::DataHasValue(property, value) => {
                return restriction(self.data_property(property), "hasValue", self.literal(value));
            }
            ClassExpr::DataMinCardinality(number, property, range) => {
                return self.count_data(MIN, *number, property, range);
            }
            ClassExpr::DataMaxCardinality(number, property, range) => {
                return self.count_data(MAX, *number, property, range);
            }
            ClassExpr::DataExactCardinality(number, property, range) => {
                return self.count_data(EXACT, *number, property, range);
            }
        };
        Resource::blank().typed("Class").owl(predicate, value)
    }

    fn count(self, bound: Bound, number: u32, role: &Role, filler: &ClassExpr) -> Resource<'a> {
        let qualifier = (*filler != ClassExpr::THING).then(|| ("onClass", self.class_expr(filler)));
        cardinality(bound, number, self.role(role), qualifier)
    }

    fn count_data(
        self,
        bound: Bound,
        number: u32,
        property: &DataPropertyId,
        range: &DataRange,
    ) -> Resource<'a> {
        let qualifier = (*range != DataRange::Datatype(DatatypeId::LITERAL))
            .then(|| ("onDataRange", self.data_range(range)));
        cardinality(bound, number, self.data_property(property), qualifier)
    }

    /// Each member linked to the next.
    fn chain<T>(
        self,
        members: &[T],
        predicate: &'a str,
        map: fn(Self, &T) -> Resource<'a>,
    ) -> Vec<Resource<'a>> {
        members.windows(2).map(|pair| map(self, &pair[0]).owl(predicate, map(self, &pair[1]))).collect()
    }

    /// One triple for two members, and a node of `class` for any other number.
    fn apart<T>(
        self,
        members: &[T],
        predicate: &'a str,
        class: &'a str,
        map: fn(Self, &T) -> Resource<'a>,
    ) -> Vec<Resource<'a>> {
        if members.len() == 2 {
            return self.chain(members, predicate, map);
        }
        vec![Resource::blank().typed(class).owl("members", self.list(members, map))]
    }

    fn negative(self, property: Resource<'a>, source: &IndividualId) -> Resource<'a> {
        Resource::blank()
            .typed("NegativePropertyAssertion")
            .owl("sourceIndividual", self.individual(source))
            .owl("assertionProperty", property)
    }

    pub fn axiom(self, axiom: &Axiom) -> Vec<Resource<'a>> {
        let (sub_property, domain, range) = ((RDFS, "subPropertyOf"), (RDFS, "domain"), (RDFS, "range"));
        vec![match axiom {
            Axiom::Rule(_) => unreachable!("a rule is mapped on its own, since it lends its IRIs"),
            Axiom::EquivalentClasses(classes) => {
                return self.chain(classes, "equivalentClass", Self::class_expr);
            }
            Axiom::EquivalentObjectProperties(roles) => {
                return self.chain(roles, "equivalentProperty", Self::role);
            }
            Axiom::EquivalentDataProperties(properties) => {
                return self.chain(properties, "equivalentProperty", Self::data_property);
            }
            Axiom::SameIndividual(individuals) => return self.chain(individuals, "sameAs", Self::individual),
            Axiom::DisjointClasses(classes) => {
                return self.apart(classes, "disjointWith", "AllDisjointClasses", Self::class_expr);
            }
            Axiom::DisjointObjectProperties(roles) => {
                return self.apart(roles, "propertyDisjointWith", "AllDisjointProperties", Self::role);
            }
            Axiom::DisjointDataProperties(properties) => {
                return self.apart(
                    properties,
                    "propertyDisjointWith",
                    "AllDisjointProperties",
                    Self::data_property,
                );
            }
            Axiom::DifferentIndividuals(individuals) => {
                return self.apart(individuals, "differentFrom", "AllDifferent", Self::individual);
            }
            Axiom::SubClassOf(sub, sup) => {
                self.class_expr(sub).with((RDFS, "subClassOf"), self.class_expr(sup))
            }
            Axiom::DisjointUnion(class, parts) => {
                self.entity(Entity::Class(*class)).owl("disjointUnionOf", self.list(parts, Self::class_expr))
            }
            Axiom::SubObjectPropertyOf(sub, sup) => self.role(sub).with(sub_property, self.role(sup)),
            Axiom::SubPropertyChainOf(chain, sup) => {
                self.role(sup).owl("propertyChainAxiom", self.list(chain, Self::role))
            }
            // A blank subject of owl:inverseOf would be read as an expression.
            Axiom::InverseObjectProperties(one, other) if one.is_inverse() => {
                self.role(&one.inverse()).owl("inverseOf", self.role(&other.inverse()))
            }
            Axiom::InverseObjectProperties(one, other) => self.role(one).owl("inverseOf", self.role(other)),
            Axiom::ObjectPropertyDomain(role, class) => self.role(role).with(domain, self.class_expr(class)),
            Axiom::ObjectPropertyRange(role, class) => self.role(role).with(range, self.class_expr(class)),
            Axiom::FunctionalObjectProperty(role) => self.role(role).typed("FunctionalProperty"),
            Axiom::InverseFunctionalObjectProperty(role) => {
                self.role(role).typed("InverseFunctionalProperty")
            }
            Axiom::ReflexiveObjectProperty(role) => self.role(role).typed("ReflexiveProperty"),
            Axiom::IrreflexiveObjectProperty(role) => self.role(role).typed("IrreflexiveProperty"),
            Axiom::SymmetricObjectProperty(role) => self.role(role).typed("SymmetricProperty"),
            Axiom::AsymmetricObjectProperty(role) => self.role(role).typed("AsymmetricProperty"),
            Axiom::TransitiveObjectProperty(role) => self.role(role).typed("TransitiveProperty"),
            Axiom::SubDataPropertyOf(sub, sup) => {
                self.data_property(sub).with(sub_property, self.data_property(sup))
            }
            Axiom::DataPropertyDomain(property, class) => {
                self.data_property(property).with(domain, self.class_expr(class))
            }
            Axiom::DataPropertyRange(property, values) => {
                self.data_property(property).with(range, self.data_range(values))
            }
            Axiom::FunctionalDataProperty(property) => {
                self.data_property(property).typed("FunctionalProperty")
            }
            Axiom::DatatypeDefinition(datatype, values) => {
                self.entity(Entity::Datatype(*datatype)).owl("equivalentClass", self.data_range(values))
            }
            Axiom::HasKey(class, roles, properties) => {
                let members = roles
                    .iter()
                    .map(|role| self.role(role))
                    .chain(properties.iter().map(|id| self.data_property(id)));
                self.class_expr(class).owl("hasKey", Value::List(members.map(Value::from).collect()))
            }
            Axiom::ClassAssertion(class, individual) => {
                self.individual(individual).with(TYPE, self.class_expr(class))
            }
            Axiom::ObjectPropertyAssertion(role, from, to) => {
                let (from, to) = if role.is_inverse() { (to, from) } else { (from, to) };
                self.individual(from)
                    .with(("", self.0.object_properties.name(role.property())), self.individual(to))
            }
            Axiom::DataPropertyAssertion(property, from, to) => {
                self.individual(from).with(("", self.0.data_properties.name(*property)), self.literal(to))
            }
            Axiom::NegativeObjectPropertyAssertion(role, from, to) => {
                self.negative(self.role(role), from).owl("targetIndividual", self.individual(to))
            }
            Axiom::NegativeDataPropertyAssertion(property, from, to) => {
                self.negative(self.data_property(property), from).owl("targetValue", self.literal(to))
            }
        }]
    }
}

/// The predicates of a cardinality without and with a filler.
type Bound = [&'static str; 2];

const MIN: Bound = ["minCardinality", "minQualifiedCardinality"];
const MAX: Bound = ["maxCardinality", "maxQualifiedCardinality"];
const EXACT: Bound = ["cardinality", "qualifiedCardinality"];

fn restriction<'a>(property: Resource<'a>, predicate: &'a str, value: impl Into<Value<'a>>) -> Resource<'a> {
    Resource::blank().typed("Restriction").owl("onProperty", property).owl(predicate, value)
}

fn cardinality<'a>(
    bound: Bound,
    number: u32,
    property: Resource<'a>,
    qualifier: Option<(&'a str, Resource<'a>)>,
) -> Resource<'a> {
    let node = restriction(property, bound[usize::from(qualifier.is_some())], Value::Cardinality(number));
    match qualifier {
        Some((predicate, filler)) => node.owl(predicate, filler),
        None => node,
    }
}
