//! OBO as it is found.

use absorb_owl::WarningKind;

use crate::{lines, read, refusal, warnings};

#[track_caller]
fn axioms(text: &str) -> Vec<String> {
    let loaded = read(text);
    assert_eq!(loaded.warnings, []);
    lines(&loaded.ontology).iter().map(|line| line.replace("http://purl.obolibrary.org/obo/", "")).collect()
}

#[test]
fn obo_qualifiers_change_the_axiom() {
    let says = |clause: &str| {
        let text = format!("idspace: T http://t/\n[Term]\nid: T:A\n{clause}");
        lines(&read(text).ontology).concat().replace("Object", "")
    };
    assert_eq!(says("relationship: T:r T:B {all_only=\"true\"}"), "SubClassOf(<A> AllValuesFrom(<r> <B>))");
    assert_eq!(says("relationship: T:r T:B {minCardinality=2}"), "SubClassOf(<A> MinCardinality(2 <r> <B>))");
    assert_eq!(
        says("relationship: T:r T:B {cardinality=0}"),
        "SubClassOf(<A> AllValuesFrom(<r> ComplementOf(<B>)))"
    );
    assert_eq!(
        says("is_a: T:B {gci_relation=\"T:r\", gci_filler=\"T:C\"}"),
        "SubClassOf(IntersectionOf(<A> SomeValuesFrom(<r> <C>)) <B>)"
    );
    assert_eq!(
        says("[Typedef]\nid: T:r\nholds_over_chain: T:s T:t"),
        "SubPropertyOf(PropertyChain(<s> <t>) <r>)"
    );
    assert_eq!(
        says("relationship: near T:B"),
        "SubClassOf(<A> SomeValuesFrom(<http://purl.obolibrary.org/obo/TEMP#near> <B>))"
    );
}

#[test]
fn stanzas_with_one_identifier_are_merged() {
    let text = "[Term]\nid: X:1\nintersection_of: X:2\n[Term]\nid: X:9\n[Typedef]\nid: r\n\
                [Term]\nintersection_of: r X:3\nid: X:1\nintersection_of: X:2\n[Typedef]\nid: r\nxref: RO:1";
    assert_eq!(
        axioms(text),
        ["EquivalentClasses(<X_1> ObjectIntersectionOf(<X_2> ObjectSomeValuesFrom(<RO_1> <X_3>)))"]
    );
}

#[test]
fn relations_get_the_iris_that_the_owl_api_gives_them() {
    for (id, xrefs, iri) in [
        ("r", "", "TEMP#r"),
        ("r", "xref: A:1\nxref: B:1", "A_1"),
        ("r", "xref: A:1\nxref: RO:2 \"a remark\"\nxref: BFO:3", "RO_2"),
        ("r", "xref: r\nxref_analog: A:1", "A_1"),
        ("R:r", "xref: A:1", "R_r"),
        ("R:r", "xref_unknown: BFO:3", "BFO_3"),
    ] {
        let text = format!("[Typedef]\nid: {id}\n{xrefs}\ninstance_level_is_transitive: True");
        assert_eq!(axioms(&text), [format!("TransitiveObjectProperty(<{iri}>)")]);
    }
}

#[test]
fn a_relation_for_annotation_is_so_under_all_its_names() {
    let text = "[Term]\nid: X:1\nrelationship: RO:7 X:2\nrelationship: see X:2\n\
                [Typedef]\nid: see\nxref: RO:7\nis_metadata: true";
    assert_eq!(axioms(text), [""; 0]);
}

#[test]
fn logic_without_an_axiom_is_reported() {
    for clauses in [
        "[Typedef]\nid: r\nunion_of: s",
        "[Typedef]\nid: r\nis_transitive: yes",
        "[Typedef]\nid: r\nis_irreflexive: true",
        "[Typedef]\nid: r\nrelationship: s t",
        "[Term]\nid: X:1\nis-a: X:2",
        "[Term]\nid: X:1\nIs_a: root",
        "[Term]\nid: X:1\nrelationshop: r other",
        "[Term]\nid: X:1\npart_of: X:2",
        "[Term]\nid: X:1\ninstance_of: X:2",
        "[Term]\nid: X:1\nrelationship: r X:2 {maxCardinalty=1}",
        "[Term]\nid: X:1\nis_a: X:2 {gci_relation=\"r\"}",
        "[Instance]\nid: X:1\nis_a: X:2",
        "format-version: 1.2\nis_a: X:2",
    ] {
        let loaded = read(clauses);
        assert_eq!(warnings(&loaded), [(WarningKind::UnmappedClauses, 1)], "{clauses}");
        assert_eq!(loaded.ontology.axioms, [], "{clauses}");
    }
    assert_eq!(axioms("[Term]\nid: X:1\nreviewer: A. Smith\nhome: http://t/"), [""; 0]);
}

#[test]
fn a_definition_with_a_misspelt_part_defines_nothing() {
    let loaded = read("[Term]\nid: X:1\nintersection_of: X:2\nintersection-of: r X:3");
    assert_eq!(
        (loaded.ontology.axioms.len(), warnings(&loaded)),
        (0, vec![(WarningKind::UnmappedClauses, 2)])
    );
}

#[test]
fn any_tag_may_come_first_but_yaml_is_no_obo() {
    for header in ["property_value: dc:title \"x\" xsd:string", "mine: x", "! note\ndate: 01:01:2020 10:00"] {
        assert_eq!(axioms(&format!("{header}\n\n[Term]\nid: X:1\nis_a: X:2")).len(), 1);
    }
    assert_eq!(axioms("ontology: x\nremark: empty"), [""; 0]);
    for yaml in ["date: 2020\ntitle: x", "ontology: x\nproducts:\n  - x.owl", "id: x"] {
        assert!(refusal(yaml).message.contains("not an ontology"), "{yaml}");
    }
}
