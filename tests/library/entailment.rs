//! Every kind of axiom as a conclusion. Each premise is minimal, so each case tests both answers.

use absorb::ErrorKind;

use crate::{assert_minimal, entails, ontology, reasoner};

/// Each case is a premise with its axioms joined by `;`, and a conclusion.
#[track_caller]
fn assert_all_minimal(cases: &[(&str, &str)]) {
    for (premise, conclusion) in cases {
        assert_minimal(&premise.split_terminator(';').collect::<Vec<_>>(), conclusion);
    }
}

#[test]
fn class_axioms() {
    assert_all_minimal(&[
        ("SubClassOf(:A :B); SubClassOf(:B :C)", "SubClassOf(:A :C)"),
        ("SubClassOf(:A :B)", "SubClassOf(ObjectSomeValuesFrom(:r :A) ObjectSomeValuesFrom(:r :B))"),
        ("SubClassOf(:A :B); SubClassOf(:B :C); SubClassOf(:C :A)", "EquivalentClasses(:C :B :A)"),
        (
            "DisjointClasses(:A :B); DisjointClasses(:B :C); SubClassOf(:C ObjectComplementOf(:A))",
            "DisjointClasses(:A :B :C)",
        ),
        (
            "SubClassOf(:A :U); SubClassOf(:B :U); SubClassOf(:U ObjectUnionOf(:A :B)); DisjointClasses(:A :B)",
            "DisjointUnion(:U :A :B)",
        ),
        ("", "SubClassOf(:New ObjectUnionOf(:New :Other))"),
    ]);
}

#[test]
fn object_property_inclusions() {
    assert_all_minimal(&[
        ("SubObjectPropertyOf(:r :s); SubObjectPropertyOf(:s :t)", "SubObjectPropertyOf(:r :t)"),
        ("SubClassOf(ObjectSomeValuesFrom(:r owl:Thing) owl:Nothing)", "SubObjectPropertyOf(:r :s)"),
        ("", "SubObjectPropertyOf(:r owl:topObjectProperty)"),
        (
            "TransitiveObjectProperty(:t); SubObjectPropertyOf(:r :t); SubObjectPropertyOf(:s :t)",
            "SubObjectPropertyOf(ObjectPropertyChain(:r :s :r) :t)",
        ),
        (
            "InverseObjectProperties(:r :s); InverseObjectProperties(:s :t)",
            "EquivalentObjectProperties(:r :t)",
        ),
        (
            "SubObjectPropertyOf(:r ObjectInverseOf(:s)); SubObjectPropertyOf(:s ObjectInverseOf(:r))",
            "InverseObjectProperties(:r :s)",
        ),
        ("InverseObjectProperties(:r :r)", "SymmetricObjectProperty(:r)"),
        ("InverseObjectProperties(:r :s); TransitiveObjectProperty(:s)", "TransitiveObjectProperty(:r)"),
    ]);
}

#[test]
fn object_property_characteristics() {
    assert_all_minimal(&[
        ("ObjectPropertyRange(:s :A); InverseObjectProperties(:r :s)", "ObjectPropertyDomain(:r :A)"),
        ("ObjectPropertyRange(:s :A); SubObjectPropertyOf(:r :s)", "ObjectPropertyRange(:r :A)"),
        ("ObjectPropertyRange(:r ObjectOneOf(:a))", "FunctionalObjectProperty(:r)"),
        ("ObjectPropertyDomain(:r ObjectOneOf(:a))", "InverseFunctionalObjectProperty(:r)"),
        ("ReflexiveObjectProperty(:r); SubObjectPropertyOf(:r :s)", "ReflexiveObjectProperty(:s)"),
        ("AsymmetricObjectProperty(:r)", "IrreflexiveObjectProperty(:r)"),
        (
            "ObjectPropertyDomain(:r :A); ObjectPropertyRange(:r :B); DisjointClasses(:A :B)",
            "AsymmetricObjectProperty(:r)",
        ),
        (
            "ObjectPropertyRange(:r :A); ObjectPropertyRange(:s :B); DisjointClasses(:A :B)",
            "DisjointObjectProperties(:r :s)",
        ),
    ]);
}

#[test]
fn characteristics_of_composite_properties_are_decided() {
    let transitive = "TransitiveObjectProperty(:r)";
    assert!(entails(
        &[transitive, "ObjectPropertyRange(:r ObjectOneOf(:a))"],
        "FunctionalObjectProperty(:r)"
    ));
    assert!(!entails(&[transitive], "FunctionalObjectProperty(:r)"));
    assert!(!entails(&[transitive], "IrreflexiveObjectProperty(:r)"));
    assert_minimal(
        &[
            transitive,
            "SymmetricObjectProperty(:r)",
            "SubClassOf(owl:Thing ObjectSomeValuesFrom(:r owl:Thing))",
        ],
        "ReflexiveObjectProperty(:r)",
    );
}

#[test]
fn data_axioms() {
    assert_all_minimal(&[
        ("SubDataPropertyOf(:d :e); SubDataPropertyOf(:e :f)", "SubDataPropertyOf(:d :f)"),
        (
            "DataPropertyRange(:d DataOneOf(\"x\")); DataPropertyDomain(:d DataHasValue(:e \"x\"))",
            "SubDataPropertyOf(:d :e)",
        ),
        ("", "SubDataPropertyOf(:d owl:topDataProperty)"),
        ("SubDataPropertyOf(:d :e); SubDataPropertyOf(:e :d)", "EquivalentDataProperties(:d :e)"),
        (
            "DataPropertyRange(:d xsd:integer); DataPropertyRange(:e xsd:string)",
            "DisjointDataProperties(:d :e)",
        ),
        ("DataPropertyDomain(:e :A); SubDataPropertyOf(:d :e)", "DataPropertyDomain(:d :A)"),
        (
            "DataPropertyRange(:d xsd:short); DataPropertyRange(:d xsd:unsignedInt)",
            "DataPropertyRange(:d xsd:unsignedShort)",
        ),
        (
            "DataPropertyRange(:d DataOneOf(\"1\"^^xsd:int \"1.0\"^^xsd:decimal))",
            "FunctionalDataProperty(:d)",
        ),
        (
            "DatatypeDefinition(:T DataIntersectionOf(xsd:nonNegativeInteger xsd:nonPositiveInteger))",
            "DatatypeDefinition(:T DataOneOf(\"0\"^^xsd:integer))",
        ),
    ]);
    assert!(!entails(&["DatatypeDefinition(:T xsd:int)"], "DatatypeDefinition(:T xsd:long)"));
    assert!(!entails(&["DatatypeDefinition(:T xsd:long)"], "DatatypeDefinition(:T xsd:int)"));
}

#[test]
fn keys() {
    assert_all_minimal(&[
        ("HasKey(:B (:s) ()); SubClassOf(:A :B); SubObjectPropertyOf(:r :s)", "HasKey(:A (:r) ())"),
        ("InverseFunctionalObjectProperty(:r)", "HasKey(:A (:r) (:d))"),
        ("HasKey(:B () (:e)); SubClassOf(:A :B); SubDataPropertyOf(:d :e)", "HasKey(:A (:r) (:d))"),
        ("HasKey(:A () (:d :e)); SubDataPropertyOf(:d :e)", "HasKey(:A () (:d))"),
        ("SubClassOf(:A ObjectOneOf(:a))", "HasKey(:A () (:d))"),
        (
            "SubClassOf(:A ObjectOneOf(:a :b)); FunctionalDataProperty(:d);
             DataPropertyAssertion(:d :a \"x\"); DataPropertyAssertion(:d :b \"y\")",
            "HasKey(:A () (:d))",
        ),
    ]);
    assert!(!entails(&["HasKey(:A () (:d :e))", "DataPropertyRange(:d xsd:byte)"], "HasKey(:A () (:d))"));
}

#[test]
fn a_key_that_cannot_be_decided_is_no_answer() {
    let premise = reasoner(&["DataPropertyRange(:d DatatypeRestriction(xsd:string xsd:pattern \"z{9}y+\"))"]);
    let error = premise.entails(&ontology(&["HasKey(:A () (:d))"])).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn assertions() {
    assert_all_minimal(&[
        ("ClassAssertion(:A :a); SubClassOf(:A :B)", "ClassAssertion(:B :a)"),
        (
            "FunctionalObjectProperty(:r); ObjectPropertyAssertion(:r :a :b); ObjectPropertyAssertion(:r :a :c)",
            "SameIndividual(:b :c)",
        ),
        ("ClassAssertion(:A :a); ClassAssertion(ObjectComplementOf(:A) :b)", "DifferentIndividuals(:a :b)"),
        (
            "ObjectPropertyAssertion(:r :a :b); SymmetricObjectProperty(:r)",
            "ObjectPropertyAssertion(:r :b :a)",
        ),
        (
            "ObjectPropertyAssertion(:r :a :b); AsymmetricObjectProperty(:r)",
            "NegativeObjectPropertyAssertion(:r :b :a)",
        ),
        ("DataPropertyAssertion(:d :a \"01\"^^xsd:int)", "DataPropertyAssertion(:d :a \"1\"^^xsd:integer)"),
        ("DataPropertyRange(:d xsd:integer)", "NegativeDataPropertyAssertion(:d :a \"one\")"),
    ]);
}

#[test]
fn anonymous_individuals_are_existential() {
    assert_all_minimal(&[
        ("ClassAssertion(ObjectSomeValuesFrom(:r :A) :a)", "ClassAssertion(:A _:x)"),
        (
            "ClassAssertion(:A :a); SubClassOf(:A ObjectSomeValuesFrom(:r :B));
             SubClassOf(:B ObjectSomeValuesFrom(:s :C))",
            "ObjectPropertyAssertion(:r :a _:x) ObjectPropertyAssertion(:s _:x _:y) ClassAssertion(:C _:y)",
        ),
        (
            "ObjectPropertyAssertion(:r :a :b); DataPropertyAssertion(:d :b \"v\")",
            "ObjectPropertyAssertion(:r _:x _:y) ObjectPropertyAssertion(:r _:z _:y)
             DataPropertyAssertion(:d _:y \"v\")",
        ),
        (
            "ClassAssertion(ObjectUnionOf(:A ObjectSomeValuesFrom(:r :A)) :a)",
            "ClassAssertion(:A _:different-in-each-model)",
        ),
    ]);
    let together = "ClassAssertion(:A _:x) ClassAssertion(:B _:x)";
    assert!(!entails(&["ClassAssertion(:A _:x)", "ClassAssertion(:B _:y)"], together));
}

#[test]
fn a_conclusion_outside_owl_dl_is_refused() {
    let premise = reasoner(&["TransitiveObjectProperty(:t)"]);
    for conclusion in [
        "ObjectPropertyAssertion(:r _:x _:y) ObjectPropertyAssertion(:s _:y _:x)",
        "SubClassOf(:A ObjectHasValue(:r _:x))",
        "SubClassOf(:A ObjectMaxCardinality(1 :t))",
    ] {
        assert_eq!(premise.entails(&ontology(&[conclusion])).unwrap_err().kind(), ErrorKind::Question);
    }
}

#[test]
fn an_inconsistent_premise_entails_everything() {
    assert_minimal(&["ClassAssertion(:A :a)", "SubClassOf(:A owl:Nothing)"], "SubObjectPropertyOf(:r :s)");
}
