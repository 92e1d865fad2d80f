//! One traversal of the names and literals in an axiom.

use std::sync::Arc;

use super::{Argument, Atom, Axiom, ClassExpr, DataRange, Entity, Facet, Literal, Rule, Vocabulary};
use crate::{ClassId, DataPropertyId, DatatypeId, IndividualId, LiteralId, ObjectPropertyId, Role};

/// A leaf of an axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A name.
    Entity(Entity),
    /// A literal.
    Literal(LiteralId),
}

impl Vocabulary {
    /// An axiom in the ids of `source`, rewritten in the ids of this vocabulary, which gains what it lacks.
    pub fn import(&mut self, source: &Self, axiom: &Axiom) -> Axiom {
        let mut copy = axiom.clone();
        copy.walk(&mut |symbol| match symbol {
            Symbol::Entity(entity) => self.adopt(source, entity),
            Symbol::Literal(id) => {
                let Literal { lexical, datatype } = source.literal(id);
                let datatype = self.adopt(source, Entity::Datatype(datatype));
                self.intern_literal(lexical, datatype.into()).0
            }
        });
        copy
    }

    /// The id here of an entity of `source`, which is added if it is new.
    pub fn adopt(&mut self, source: &Self, entity: Entity) -> u32 {
        let iri = source.iri(entity);
        match entity {
            Entity::Class(_) => self.classes.intern(iri).0,
            Entity::ObjectProperty(_) => self.object_properties.intern(iri).0,
            Entity::DataProperty(_) => self.data_properties.intern(iri).0,
            Entity::Individual(_) => self.individuals.intern(iri).0,
            Entity::Datatype(_) => self.datatypes.intern(iri).0,
        }
    }
}

impl Axiom {
    /// The leaves of this axiom, from left to right and with repeats.
    pub fn symbols(&self) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        self.clone().walk(&mut |symbol| {
            symbols.push(symbol);
            0
        });
        symbols
    }

    /// The names among [`Self::symbols`].
    pub fn entities(&self) -> Vec<Entity> {
        let entity = |symbol| match symbol {
            Symbol::Entity(entity) => Some(entity),
            Symbol::Literal(_) => None,
        };
        self.symbols().into_iter().filter_map(entity).collect()
    }
}

/// Replaces the id of every leaf by the one that `new_id` gives, from left to right.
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

/// The IRI of a variable or of a built-in.
impl Walk for Arc<str> {
    fn walk(&mut self, _: &mut dyn FnMut(Symbol) -> u32) {}
}

impl Walk for Rule {
    fn walk(&mut self, new_id: &mut dyn FnMut(Symbol) -> u32) {
        self.body.walk(new_id);
        self.head.walk(new_id);
    }
}

impl Walk for (Facet, LiteralId) {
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
    Rule => (rule),
}

walk_variants! { Atom:
    Class => (class, member),
    DataRange => (range, value),
    ObjectProperty => (role, from, to),
    DataProperty => (property, from, to),
    BuiltIn => (iri, arguments),
    SameIndividual | DifferentIndividuals => (one, other),
}

walk_variants! { Argument:
    Variable => (iri),
    Individual => (individual),
    Literal => (literal),
}
