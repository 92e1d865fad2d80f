//! What an axiom is about.

use absorb_kb::Role;
use absorb_kb::syntax::{Axiom, ClassExpr, Entity};

/// An equivalent axiom with the two members that the syntaxes want. Only a list in RDF can keep one member apart.
///
/// A member that is repeated would be kept apart from itself, so such an axiom becomes one of equivalence.
pub(super) fn without_lone_member(axiom: Axiom, is_rdf: bool) -> Axiom {
    use Axiom::*;
    fn twice<T: Clone>(members: &[T]) -> Box<[T]> {
        [members[0].clone(), members[0].clone()].into()
    }
    match axiom {
        EquivalentClasses(it) if it.len() == 1 => EquivalentClasses(twice(&it)),
        EquivalentObjectProperties(it) if it.len() == 1 => EquivalentObjectProperties(twice(&it)),
        EquivalentDataProperties(it) if it.len() == 1 => EquivalentDataProperties(twice(&it)),
        SameIndividual(it) if it.len() == 1 => SameIndividual(twice(&it)),
        // The OWL API would take the class for empty.
        DisjointClasses(it) if it.len() == 1 => EquivalentClasses(twice(&it)),
        axiom if is_rdf => axiom,
        DisjointObjectProperties(it) if it.len() == 1 => EquivalentObjectProperties(twice(&it)),
        DisjointDataProperties(it) if it.len() == 1 => EquivalentDataProperties(twice(&it)),
        DifferentIndividuals(it) if it.len() == 1 => SameIndividual(twice(&it)),
        DisjointUnion(whole, it) if it.len() == 1 => {
            EquivalentClasses([ClassExpr::Class(whole), it[0].clone()].into())
        }
        axiom => axiom,
    }
}

/// The axioms that a reader will see in the triples of `axiom`.
pub(super) fn as_triples(axiom: Axiom) -> Vec<Axiom> {
    fn pairs<T: Clone>(members: &[T], axiom: fn(Box<[T]>) -> Axiom) -> Vec<Axiom> {
        members.windows(2).map(|pair| axiom(pair.into())).collect()
    }
    match axiom {
        Axiom::EquivalentClasses(members) => pairs(&members, Axiom::EquivalentClasses),
        Axiom::EquivalentObjectProperties(members) => pairs(&members, Axiom::EquivalentObjectProperties),
        Axiom::EquivalentDataProperties(members) => pairs(&members, Axiom::EquivalentDataProperties),
        Axiom::SameIndividual(members) => pairs(&members, Axiom::SameIndividual),
        Axiom::ObjectPropertyAssertion(role, from, to) if role.is_inverse() => {
            vec![Axiom::ObjectPropertyAssertion(role.inverse(), to, from)]
        }
        Axiom::InverseObjectProperties(one, other) if one.is_inverse() => {
            vec![Axiom::InverseObjectProperties(one.inverse(), other.inverse())]
        }
        axiom => vec![axiom],
    }
}

/// The entity that `axiom` is about. In RDF it is the subject of the main triple, if there is one.
pub(super) fn subject_of(axiom: &Axiom) -> Option<Entity> {
    use Axiom::*;
    let class = |class: &ClassExpr| match *class {
        ClassExpr::Class(class) => Some(Entity::Class(class)),
        _ => None,
    };
    let property = |role: &Role| (!role.is_inverse()).then(|| Entity::ObjectProperty(role.property()));
    match axiom {
        DisjointClasses(members) if members.len() != 2 => None,
        DisjointObjectProperties(members) if members.len() != 2 => None,
        DisjointDataProperties(members) if members.len() != 2 => None,
        DifferentIndividuals(members) if members.len() != 2 => None,
        Rule(_) => None,
        SubClassOf(sub, _) => class(sub),
        HasKey(keyed, ..) => class(keyed),
        EquivalentClasses(members) | DisjointClasses(members) => class(members.first()?),
        DisjointUnion(whole, _) => Some(Entity::Class(*whole)),
        EquivalentObjectProperties(members) | DisjointObjectProperties(members) => property(members.first()?),
        SubObjectPropertyOf(role, _)
        | SubPropertyChainOf(_, role)
        | InverseObjectProperties(role, _)
        | ObjectPropertyDomain(role, _)
        | ObjectPropertyRange(role, _)
        | FunctionalObjectProperty(role)
        | InverseFunctionalObjectProperty(role)
        | ReflexiveObjectProperty(role)
        | IrreflexiveObjectProperty(role)
        | SymmetricObjectProperty(role)
        | AsymmetricObjectProperty(role)
        | TransitiveObjectProperty(role) => property(role),
        EquivalentDataProperties(members) | DisjointDataProperties(members) => {
            members.first().copied().map(Entity::DataProperty)
        }
        SubDataPropertyOf(data, _)
        | DataPropertyDomain(data, _)
        | DataPropertyRange(data, _)
        | FunctionalDataProperty(data) => Some(Entity::DataProperty(*data)),
        DatatypeDefinition(datatype, _) => Some(Entity::Datatype(*datatype)),
        SameIndividual(members) | DifferentIndividuals(members) => {
            members.first().copied().map(Entity::Individual)
        }
        ClassAssertion(_, individual)
        | ObjectPropertyAssertion(_, individual, _)
        | NegativeObjectPropertyAssertion(_, individual, _)
        | DataPropertyAssertion(_, individual, _)
        | NegativeDataPropertyAssertion(_, individual, _) => Some(Entity::Individual(*individual)),
    }
}
