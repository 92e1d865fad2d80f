//! One traversal of the names and literals in an axiom.

use super::{Axiom, ClassExpr, DataRange, Entity};
use crate::{ClassId, DataPropertyId, DatatypeId, IndividualId, LiteralId, ObjectPropertyId, Role};

/// A leaf of an axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A name.
    Entity(Entity),
    /// A literal.
    Literal(LiteralId),
}

impl Axiom {
    /// Replaces the id of every leaf by the one that `new_id` gives, from left to right.
    pub fn renumber(&mut self, new_id: &mut dyn FnMut(Symbol) -> u32) {
        self.walk(new_id);
    }

    /// The names in this axiom, from left to right and with repeats.
    pub fn entities(&self) -> Vec<Entity> {
        let mut entities = Vec::new();
        self.clone().walk(&mut |symbol| {
            if let Symbol::Entity(entity) = symbol {
                entities.push(entity);
            }
            0
        });
        entities
    }
}

trait Walk {
    fn walk(&mut self, new_id: &mut dyn FnMut(Symbol) -> u32);
}

macro_rules! walk_entities {
    ($($id:ident $kind:ident)*) => {$(
        impl Walk for $id {
            fn walk(&mut self, new_id: &mut dyn FnMut(Symbol) -> u32) {
                self.0 = new_id(Symbol::Entity(Entity::$kind(*self)));
            }
        }
    )*};
}

walk_entities! {
    ClassId Class
    ObjectPropertyId ObjectProperty
    DataPropertyId DataProperty
    IndividualId Individual
    DatatypeId Datatype
}

/// Walks the fields of each variant in turn.
macro_rules! walk_variants {
    ($type:ident: $($($variant:ident)|+ => $fields:tt,)*) => {
        impl Walk for $type {
            fn walk(&mut self, new_id: &mut dyn FnMut(Symbol) -> u32) {
                match self {
                    $($(Self::$variant $fields)|+ => walk_variants!(new_id $fields),)*
                }
            }
        }
    };
    ($new_id:ident ($($field:ident),*)) => {{ $($field.walk($new_id);)* }};
}

impl Walk for LiteralId {
    fn walk(&mut self, new_id: &mut dyn FnMut(Symbol) -> u32) {
        self.0 = new_id(Symbol::Literal(*self));
    }
}

impl Walk for Role {
    fn walk(&mut self, new_id: &mut dyn FnMut(Symbol) -> u32) {
        let mut property = self.property();
        property.walk(new_id);
        *self = if self.is_inverse() { property.role().inverse() } else { property.role() };
    }
}

/// A cardinality.
impl Walk for u32 {
    fn walk(&mut self, _: &mut dyn FnMut(Symbol) -> u32) {}
}

impl Walk for (super::Facet, LiteralId) {
    fn walk(&mut self, new_id: &mut dyn FnMut(Symbol) -> u32) {
        self.1.walk(new_id);
    }
}

impl<T: Walk> Walk for [T] {
    fn walk(&mut self, new_id: &mut dyn FnMut(Symbol) -> u32) {
        self.iter_mut().for_each(|item| item.walk(new_id));
    }
}

walk_variants! { DataRange:
    Datatype => (datatype),
    IntersectionOf | UnionOf => (members),
    ComplementOf => (inner),
    OneOf => (literals),
    Restriction => (datatype, facets),
}

walk_variants! { ClassExpr:
    Class => (class),
    IntersectionOf | UnionOf => (members),
    ComplementOf => (inner),
    OneOf => (individuals),
    SomeValuesFrom | AllValuesFrom => (role, filler),
    HasValue => (role, individual),
    HasSelf => (role),
    MinCardinality | MaxCardinality | ExactCardinality => (count, role, filler),
    DataSomeValuesFrom | DataAllValuesFrom => (property, range),
    DataHasValue => (property, literal),
    DataMinCardinality | DataMaxCardinality | DataExactCardinality => (count, property, range),
}

walk_variants! { Axiom:
    SubClassOf => (sub, sup),
    EquivalentClasses | DisjointClasses => (members),
    DisjointUnion => (class, members),
    SubObjectPropertyOf | InverseObjectProperties => (first, second),
    SubPropertyChainOf => (roles, sup),
    EquivalentObjectProperties | DisjointObjectProperties => (roles),
    ObjectPropertyDomain | ObjectPropertyRange => (role, class),
    FunctionalObjectProperty | InverseFunctionalObjectProperty | ReflexiveObjectProperty
        | IrreflexiveObjectProperty | SymmetricObjectProperty | AsymmetricObjectProperty
        | TransitiveObjectProperty => (role),
    SubDataPropertyOf => (sub, sup),
    EquivalentDataProperties | DisjointDataProperties => (properties),
    DataPropertyDomain => (property, class),
    DataPropertyRange => (property, range),
    FunctionalDataProperty => (property),
    DatatypeDefinition => (datatype, range),
    HasKey => (class, roles, properties),
    SameIndividual | DifferentIndividuals => (individuals),
    ClassAssertion => (class, individual),
    ObjectPropertyAssertion | NegativeObjectPropertyAssertion => (role, from, to),
    DataPropertyAssertion | NegativeDataPropertyAssertion => (property, individual, literal),
}
