//! Property hierarchies.

use absorb::horned_owl::io::ofn::writer::AsFunctional;
use absorb::horned_owl::model::{Component, HigherKinded};

use crate::reasoner;

/// The inferred axioms with bare local names, sorted, without the inclusions in a top property.
fn hierarchy(axioms: &[&str]) -> Vec<String> {
    let inferred = reasoner(axioms).classify_properties().unwrap().to_horned().unwrap();
    let text = |component: &Component<_>| {
        let text = component.as_functional().to_string();
        text.replace("<urn:t#", "").replace("<http://www.w3.org/2002/07/owl#", "").replace('>', "")
    };
    let components = inferred.iter().map(|annotated| &annotated.component);
    let mut lines: Vec<_> = components.filter(|component| component.is_axiom()).map(text).collect();
    lines.retain(|line| !line.starts_with("Declaration"));
    lines.retain(|line| !(line.starts_with("Sub") && line.contains(" top")));
    lines.sort();
    lines
}

#[test]
fn object_properties_are_ordered_by_more_than_told_inclusions() {
    let found = hierarchy(&[
        "SubObjectPropertyOf(:p :q)",
        "SubObjectPropertyOf(ObjectPropertyChain(:q :loop) :r)",
        "ObjectPropertyRange(:q ObjectHasSelf(:loop))",
        "InverseObjectProperties(:r :back)",
        "InverseObjectProperties(:back :same)",
        "ObjectPropertyDomain(:never owl:Nothing)",
        // Whatever has one has the other, though not to the same individual.
        "ObjectPropertyDomain(:near ObjectSomeValuesFrom(:p owl:Thing))",
    ]);
    let expected = [
        "EquivalentObjectProperties(bottomObjectProperty never)",
        "EquivalentObjectProperties(r same)",
        "SubObjectPropertyOf(p q)",
        "SubObjectPropertyOf(q r)",
    ];
    assert_eq!(found, expected);
}

#[test]
fn a_property_can_be_universal_by_nominals_alone() {
    let found = hierarchy(&[
        "SubClassOf(owl:Thing ObjectOneOf(:only))",
        "ObjectPropertyAssertion(:all :only :only)",
        "Declaration(ObjectProperty(:some))",
    ]);
    assert_eq!(found, ["EquivalentObjectProperties(topObjectProperty all)"]);
    assert_eq!(hierarchy(&["ReflexiveObjectProperty(:r)"]), [""; 0]);
}

#[test]
fn data_properties_are_ordered_by_their_values() {
    let found = hierarchy(&[
        "SubDataPropertyOf(:d :e)",
        "SubDataPropertyOf(:e :f)",
        "SubDataPropertyOf(:g :f)",
        "FunctionalDataProperty(:f)",
        "DataPropertyDomain(:g DataSomeValuesFrom(:d rdfs:Literal))",
        "DataPropertyDomain(:near DataSomeValuesFrom(:d rdfs:Literal))",
        "DataPropertyRange(:never DataIntersectionOf(xsd:string xsd:integer))",
    ]);
    let expected = [
        "EquivalentDataProperties(bottomDataProperty never)",
        "SubDataPropertyOf(d e)",
        "SubDataPropertyOf(e f)",
        "SubDataPropertyOf(g d)",
    ];
    assert_eq!(found, expected);
}
