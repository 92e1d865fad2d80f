//! Syntactic locality (Cuenca Grau, Horrocks, Kazakov and Sattler, 2008).
//!
//! An axiom is local for a signature if it holds however the signature is interpreted, once every other
//! class and property is made empty (⊥-locality) or full (⊤-locality).

use absorb_kb::syntax::{Atom, Axiom, ClassExpr, Entity};
use absorb_kb::{DataPropertyId, Role};
use rustc_hash::FxHashSet;

/// What is known of the extension of a class or property.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Extent {
    Empty,
    Unknown,
    Full,
}

use Extent::{Empty, Full, Unknown};

impl std::ops::Not for Extent {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Empty => Full,
            Unknown => Unknown,
            Full => Empty,
        }
    }
}

/// A signature, and the extent of every name outside it.
pub(super) struct Locality {
    pub signature: FxHashSet<Entity>,
    pub outside: Extent,
}

impl Locality {
    pub fn is_local(&self, axiom: &Axiom) -> bool {
        let class = |class: &ClassExpr| self.class(class);
        let role = |role: &Role| self.role(*role);
        let data = |property: &DataPropertyId| self.data(*property);
        match axiom {
            Axiom::SubClassOf(sub, sup) => included(class(sub), class(sup)),
            Axiom::EquivalentClasses(members) => equal(members.iter().map(class)),
            Axiom::DisjointClasses(members) => disjoint(members.iter().map(class)),
            Axiom::DisjointUnion(whole, parts) => {
                equal([self.name(Entity::Class(*whole), whole.0), self.union(parts)])
                    && disjoint(parts.iter().map(class))
            }
            Axiom::SubObjectPropertyOf(sub, sup) => included(role(sub), role(sup)),
            Axiom::SubPropertyChainOf(chain, sup) => {
                included(chain.iter().map(role).min().unwrap_or(Unknown), role(sup))
            }
            Axiom::EquivalentObjectProperties(members) => equal(members.iter().map(role)),
            Axiom::DisjointObjectProperties(members) => disjoint(members.iter().map(role)),
            Axiom::InverseObjectProperties(first, second) => equal([role(first), role(second)]),
            Axiom::ObjectPropertyDomain(property, end) | Axiom::ObjectPropertyRange(property, end) => {
                included(role(property), class(end))
            }
            Axiom::FunctionalObjectProperty(property)
            | Axiom::InverseFunctionalObjectProperty(property)
            | Axiom::IrreflexiveObjectProperty(property)
            | Axiom::AsymmetricObjectProperty(property)
            | Axiom::NegativeObjectPropertyAssertion(property, ..) => role(property) == Empty,
            Axiom::ReflexiveObjectProperty(property) | Axiom::ObjectPropertyAssertion(property, ..) => {
                role(property) == Full
            }
            Axiom::SymmetricObjectProperty(property) | Axiom::TransitiveObjectProperty(property) => {
                role(property) != Unknown
            }
            Axiom::SubDataPropertyOf(sub, sup) => included(data(sub), data(sup)),
            Axiom::EquivalentDataProperties(members) => equal(members.iter().map(data)),
            Axiom::DisjointDataProperties(members) => disjoint(members.iter().map(data)),
            Axiom::DataPropertyDomain(property, domain) => included(data(property), class(domain)),
            Axiom::DataPropertyRange(property, _)
            | Axiom::FunctionalDataProperty(property)
            | Axiom::NegativeDataPropertyAssertion(property, ..) => data(property) == Empty,
            Axiom::HasKey(keyed, roles, properties) => {
                let parts = roles.iter().map(role).chain(properties.iter().map(data));
                parts.chain([class(keyed)]).any(|part| part == Empty)
            }
            Axiom::ClassAssertion(asserted, _) => class(asserted) == Full,
            Axiom::DataPropertyAssertion(..)
            | Axiom::DatatypeDefinition(..)
            | Axiom::SameIndividual(_)
            | Axiom::DifferentIndividuals(_) => false,
            Axiom::Rule(rule) => {
                let extent = |atoms: &[Atom]| atoms.iter().map(|atom| self.atom(atom)).min();
                included(extent(&rule.body).unwrap_or(Full), extent(&rule.head).unwrap_or(Empty))
            }
        }
    }

    fn atom(&self, atom: &Atom) -> Extent {
        match atom {
            Atom::Class(class, _) => self.class(class),
            Atom::ObjectProperty(role, ..) => self.role(*role),
            Atom::DataProperty(property, ..) => self.data(*property).min(Unknown),
            _ => Unknown,
        }
    }

    /// Each kind of name has its top at id 0 and its bottom at id 1.
    fn name(&self, entity: Entity, id: u32) -> Extent {
        match id {
            0 => Full,
            1 => Empty,
            _ if self.signature.contains(&entity) => Unknown,
            _ => self.outside,
        }
    }

    fn role(&self, role: Role) -> Extent {
        self.name(Entity::ObjectProperty(role.property()), role.property().0)
    }

    fn data(&self, property: DataPropertyId) -> Extent {
        self.name(Entity::DataProperty(property), property.0)
    }

    fn union(&self, members: &[ClassExpr]) -> Extent {
        members.iter().map(|member| self.class(member)).max().unwrap_or(Empty)
    }

    fn class(&self, class: &ClassExpr) -> Extent {
        let edges = |role: &Role, filler: &ClassExpr| self.role(*role).min(self.class(filler));
        let values = |property: &DataPropertyId| self.data(*property).min(Unknown);
        match class {
            ClassExpr::Class(class) => self.name(Entity::Class(*class), class.0),
            ClassExpr::IntersectionOf(members) => {
                members.iter().map(|member| self.class(member)).min().unwrap_or(Full)
            }
            ClassExpr::UnionOf(members) => self.union(members),
            ClassExpr::ComplementOf(inner) => !self.class(inner),
            ClassExpr::OneOf(_) => Unknown,
            ClassExpr::SomeValuesFrom(role, filler) => edges(role, filler),
            ClassExpr::AllValuesFrom(role, filler) => !self.role(*role).min(!self.class(filler)),
            ClassExpr::HasValue(role, _) | ClassExpr::HasSelf(role) => self.role(*role),
            ClassExpr::MinCardinality(n, role, filler) => at_least(*n, edges(role, filler)),
            ClassExpr::MaxCardinality(n, role, filler) => !at_least(n + 1, edges(role, filler)),
            ClassExpr::ExactCardinality(n, role, filler) => exactly(*n, edges(role, filler)),
            ClassExpr::DataSomeValuesFrom(property, _) | ClassExpr::DataHasValue(property, _) => {
                values(property)
            }
            ClassExpr::DataAllValuesFrom(property, _) => !values(property),
            ClassExpr::DataMinCardinality(n, property, _) => at_least(*n, values(property)),
            ClassExpr::DataMaxCardinality(n, property, _) => !at_least(n + 1, values(property)),
            ClassExpr::DataExactCardinality(n, property, _) => exactly(*n, values(property)),
        }
    }
}

/// The extent of `≥n`, given that of `≥1`. The domain may have a single element.
fn at_least(n: u32, one: Extent) -> Extent {
    match n {
        0 => Full,
        1 => one,
        _ => one.min(Unknown),
    }
}

fn exactly(n: u32, one: Extent) -> Extent {
    at_least(n, one).min(!at_least(n + 1, one))
}

fn included(sub: Extent, sup: Extent) -> bool {
    sub == Empty || sup == Full
}

fn equal(members: impl IntoIterator<Item = Extent>) -> bool {
    let mut members = members.into_iter();
    members.next().is_none_or(|first| first != Unknown && members.all(|member| member == first))
}

fn disjoint(members: impl Iterator<Item = Extent>) -> bool {
    members.filter(|&member| member != Empty).nth(1).is_none()
}
