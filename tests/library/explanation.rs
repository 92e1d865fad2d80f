//! Justifications and root causes.

use absorb::Justification;

use crate::{assert_minimal, reasoner, shown};

/// The positions in the ontology of a justification's axioms, in order.
pub fn positions(justification: &Justification) -> Vec<usize> {
    let line = |axiom: &absorb::Statement| axiom.location().unwrap().line().unwrap();
    let mut positions: Vec<_> = justification.axioms().iter().map(|axiom| line(axiom) as usize - 2).collect();
    positions.sort_unstable();
    positions
}

#[track_caller]
pub fn assert_justifies(axioms: &[impl AsRef<str>], justification: &Justification, claim: &str) {
    let chosen: Vec<_> = positions(justification).into_iter().map(|at| axioms[at].as_ref()).collect();
    assert_minimal(&chosen, claim);
}

const THREE_WAYS: [&str; 8] = [
    "SubClassOf(:A :B)",
    "SubClassOf(:B :Z)",
    "SubClassOf(:A ObjectSomeValuesFrom(:r :C))",
    "ObjectPropertyDomain(:r :Z)",
    "SubClassOf(:C :D)",
    "SubClassOf(ObjectSomeValuesFrom(:r :D) :B)",
    "SubClassOf(:Z :Unrelated)",
    "ClassAssertion(:A :a)",
];

#[test]
fn all_justifications_are_found_and_no_more() {
    let found = reasoner(&THREE_WAYS).explain("A", "Z", 10).unwrap();
    let mut sets: Vec<_> = found.iter().map(positions).collect();
    sets.sort();
    assert_eq!(sets, [vec![0, 1], vec![1, 2, 4, 5], vec![2, 3]]);
    assert_eq!(reasoner(&THREE_WAYS).explain("A", "Z", 2).unwrap().len(), 2);
}

#[test]
fn a_non_entailment_has_no_justification_and_a_tautology_an_empty_one() {
    let reasoner = reasoner(&THREE_WAYS);
    assert_eq!(reasoner.explain("Z", "A", 3).unwrap(), []);
    let found = reasoner.explain("A and B", "A", 3).unwrap();
    assert_eq!(found.iter().map(positions).collect::<Vec<_>>(), [[0; 0]]);
}

#[test]
fn a_long_justification_is_found_among_many_axioms() {
    let link =
        |i: usize| [format!("SubClassOf(:C{i} :C{})", i + 1), format!("EquivalentClasses(:C{i} :Alias{i})")];
    let axioms: Vec<_> = (0..40).flat_map(link).collect();
    let found = reasoner(&axioms).explain("C0", "C40", 1).unwrap();
    assert_eq!(positions(&found[0]), (0..40).map(|i| 2 * i).collect::<Vec<_>>());
}

#[test]
fn an_inconsistency_is_explained() {
    let axioms =
        [&THREE_WAYS[..], &["ClassAssertion(ObjectComplementOf(:Unrelated) :b)", "SameIndividual(:a :b)"]];
    let axioms = axioms.concat();
    let found = reasoner(&axioms).explain("owl:Thing", "owl:Nothing", 5).unwrap();
    assert_eq!(found.len(), 3);
    found.iter().for_each(|found| assert_justifies(&axioms, found, "SubClassOf(owl:Thing owl:Nothing)"));
}

#[test]
fn roots_are_told_from_the_classes_that_follow_them() {
    let axioms = [
        "SubClassOf(:Child :Root)",
        "SubClassOf(:Owner ObjectSomeValuesFrom(:r :Child))",
        // Nothing in the shape of these two says that Hidden needs Root.
        "SubClassOf(:Hidden ObjectSomeValuesFrom(:s owl:Thing))",
        "ObjectPropertyRange(:s :Root)",
        "SubClassOf(:Root ObjectIntersectionOf(:X :Y))",
        "DisjointClasses(:X :Y)",
        "SubClassOf(:Second ObjectMinCardinality(2 :f))",
        "FunctionalObjectProperty(:f)",
        "EquivalentClasses(:Twin :Second)",
    ];
    let roots = reasoner(&axioms).root_causes().unwrap();
    let summary: Vec<_> =
        roots.iter().map(|root| format!("{}: {}", root.class(), shown(root.followers()))).collect();
    assert_eq!(summary, ["Root: Child Hidden Owner", "Second: Twin"]);
    assert_eq!(positions(&roots[0].justifications()[0]), [4, 5]);
    assert_eq!(positions(&roots[1].justifications()[0]), [6, 7]);
}
