//! Hierarchies as OWL axioms.

use absorb_kb::ClassId;
use absorb_kb::syntax::{Axiom, ClassExpr};
use absorb_reasoner::{PropertyKind, Taxonomy};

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
