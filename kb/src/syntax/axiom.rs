//! Axioms and expressions. Variants and their fields follow the OWL 2 functional syntax.

use super::Rule;
use crate::{ClassId, DataPropertyId, DatatypeId, IndividualId, LiteralId, ObjectPropertyId, Role};

/// A name together with its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "named as in the OWL 2 specification")]
pub enum Entity {
    Class(ClassId),
    ObjectProperty(ObjectPropertyId),
    DataProperty(DataPropertyId),
    Individual(IndividualId),
    Datatype(DatatypeId),
}

/// A constraining facet of the OWL 2 datatype map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "named as in the OWL 2 specification")]
pub enum Facet {
    MinInclusive,
    MinExclusive,
    MaxInclusive,
    MaxExclusive,
    Length,
    MinLength,
    MaxLength,
    Pattern,
    LangRange,
    TotalDigits,
    FractionDigits,
}

/// A set of data values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "named as in the OWL 2 specification")]
pub enum DataRange {
    Datatype(DatatypeId),
    IntersectionOf(Box<[DataRange]>),
    UnionOf(Box<[DataRange]>),
    ComplementOf(Box<DataRange>),
    OneOf(Box<[LiteralId]>),
    Restriction(DatatypeId, Box<[(Facet, LiteralId)]>),
}

/// A class expression. An unqualified cardinality has the filler `owl:Thing` or `rdfs:Literal`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "named as in the OWL 2 specification")]
pub enum ClassExpr {
    Class(ClassId),
    IntersectionOf(Box<[ClassExpr]>),
    UnionOf(Box<[ClassExpr]>),
    ComplementOf(Box<ClassExpr>),
    OneOf(Box<[IndividualId]>),
    SomeValuesFrom(Role, Box<ClassExpr>),
    AllValuesFrom(Role, Box<ClassExpr>),
    HasValue(Role, IndividualId),
    HasSelf(Role),
    MinCardinality(u32, Role, Box<ClassExpr>),
    MaxCardinality(u32, Role, Box<ClassExpr>),
    ExactCardinality(u32, Role, Box<ClassExpr>),
    DataSomeValuesFrom(DataPropertyId, Box<DataRange>),
    DataAllValuesFrom(DataPropertyId, Box<DataRange>),
    DataHasValue(DataPropertyId, LiteralId),
    DataMinCardinality(u32, DataPropertyId, Box<DataRange>),
    DataMaxCardinality(u32, DataPropertyId, Box<DataRange>),
    DataExactCardinality(u32, DataPropertyId, Box<DataRange>),
}

impl ClassExpr {
    /// `owl:Thing`.
    pub const THING: Self = Self::Class(ClassId::THING);
    /// `owl:Nothing`.
    pub const NOTHING: Self = Self::Class(ClassId::NOTHING);
}

/// A logical axiom.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "named as in the OWL 2 specification")]
pub enum Axiom {
    SubClassOf(ClassExpr, ClassExpr),
    EquivalentClasses(Box<[ClassExpr]>),
    DisjointClasses(Box<[ClassExpr]>),
    DisjointUnion(ClassId, Box<[ClassExpr]>),
    SubObjectPropertyOf(Role, Role),
    SubPropertyChainOf(Box<[Role]>, Role),
    EquivalentObjectProperties(Box<[Role]>),
    DisjointObjectProperties(Box<[Role]>),
    InverseObjectProperties(Role, Role),
    ObjectPropertyDomain(Role, ClassExpr),
    ObjectPropertyRange(Role, ClassExpr),
    FunctionalObjectProperty(Role),
    InverseFunctionalObjectProperty(Role),
    ReflexiveObjectProperty(Role),
    IrreflexiveObjectProperty(Role),
    SymmetricObjectProperty(Role),
    AsymmetricObjectProperty(Role),
    TransitiveObjectProperty(Role),
    SubDataPropertyOf(DataPropertyId, DataPropertyId),
    EquivalentDataProperties(Box<[DataPropertyId]>),
    DisjointDataProperties(Box<[DataPropertyId]>),
    DataPropertyDomain(DataPropertyId, ClassExpr),
    DataPropertyRange(DataPropertyId, DataRange),
    FunctionalDataProperty(DataPropertyId),
    DatatypeDefinition(DatatypeId, DataRange),
    HasKey(Box<ClassExpr>, Box<[Role]>, Box<[DataPropertyId]>),
    SameIndividual(Box<[IndividualId]>),
    DifferentIndividuals(Box<[IndividualId]>),
    ClassAssertion(ClassExpr, IndividualId),
    ObjectPropertyAssertion(Role, IndividualId, IndividualId),
    NegativeObjectPropertyAssertion(Role, IndividualId, IndividualId),
    DataPropertyAssertion(DataPropertyId, IndividualId, LiteralId),
    NegativeDataPropertyAssertion(DataPropertyId, IndividualId, LiteralId),
    Rule(Box<Rule>),
}
