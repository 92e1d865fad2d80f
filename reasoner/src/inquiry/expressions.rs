//! Short ways to write the class expressions of a reduction.

use absorb_kb::syntax::{ClassExpr, DataRange};
use absorb_kb::{DataPropertyId, DatatypeId, IndividualId, Role};

pub fn and(members: impl IntoIterator<Item = ClassExpr>) -> ClassExpr {
    ClassExpr::IntersectionOf(members.into_iter().collect())
}

pub fn or(members: impl IntoIterator<Item = ClassExpr>) -> ClassExpr {
    ClassExpr::UnionOf(members.into_iter().collect())
}

pub fn not(class: ClassExpr) -> ClassExpr {
    ClassExpr::ComplementOf(Box::new(class))
}

pub fn some(role: Role, filler: ClassExpr) -> ClassExpr {
    ClassExpr::SomeValuesFrom(role, Box::new(filler))
}

pub fn nominal(individual: IndividualId) -> ClassExpr {
    ClassExpr::OneOf(Box::new([individual]))
}

pub fn some_data(property: DataPropertyId, range: DataRange) -> ClassExpr {
    ClassExpr::DataSomeValuesFrom(property, Box::new(range))
}

pub fn has_data(property: DataPropertyId) -> ClassExpr {
    some_data(property, ANY_VALUE)
}

pub fn other_than(range: DataRange) -> DataRange {
    DataRange::ComplementOf(Box::new(range))
}

pub const ANY_VALUE: DataRange = DataRange::Datatype(DatatypeId::LITERAL);
