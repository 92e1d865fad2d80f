//! Hierarchies and types as OWL axioms.

use absorb_kb::ClassId;
use absorb_kb::syntax::{Axiom, ClassExpr, Vocabulary};
use absorb_reasoner::{PropertyKind, Realization, Taxonomy};

/// An equivalence for each group, and an inclusion from each group to each of its direct parents.
fn hierarchy(
    taxonomy: &Taxonomy,
    equivalence: impl Fn(&[ClassId]) -> Axiom,
    inclusion: impl Fn(ClassId, ClassId) -> Axiom,
) -> Vec<Axiom> {
    let mut axioms = Vec::new();
    for leader in taxonomy.leaders() {
        if let members @ [_, _, ..] = taxonomy.equivalents(leader) {
            axioms.push(equivalence(members));
        }
        axioms.extend(taxonomy.parents(leader).iter().map(|&parent| inclusion(leader, parent)));
    }
    axioms
}

pub(crate) fn class_hierarchy(taxonomy: &Taxonomy) -> Vec<Axiom> {
    hierarchy(
        taxonomy,
        |members| Axiom::EquivalentClasses(members.iter().copied().map(ClassExpr::Class).collect()),
        |sub, sup| Axiom::SubClassOf(ClassExpr::Class(sub), ClassExpr::Class(sup)),
    )
}

pub(crate) fn property_hierarchy(kind: PropertyKind, taxonomy: &Taxonomy) -> Vec<Axiom> {
    hierarchy(taxonomy, |members| kind.equivalence(members), |sub, sup| kind.inclusion(sub, sup))
}

/// The types of each named individual: the direct ones if there is a `taxonomy`, and else all.
/// `owl:Thing` is stated only for an individual that has no other.
pub(crate) fn types(
    names: &Vocabulary,
    realization: &Realization,
    taxonomy: Option<&Taxonomy>,
) -> Vec<Axiom> {
    let mut axioms = Vec::new();
    for individual in names.individuals.ids().filter(|&individual| !names.is_anonymous(individual)) {
        let direct = taxonomy.map(|taxonomy| realization.direct_types(individual, taxonomy));
        let types = match direct.as_deref().unwrap_or_else(|| realization.types(individual)) {
            [] => &[ClassId::THING],
            types => types,
        };
        axioms.extend(types.iter().map(|&class| Axiom::ClassAssertion(ClassExpr::Class(class), individual)));
    }
    axioms
}
