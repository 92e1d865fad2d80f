//! What the writers put out.

use std::path::Path;

use absorb_owl::{Format, write};

use crate::{content, functional, lines, read, sample, written};

#[test]
fn every_construct_survives_each_owl_syntax() {
    let ontology = read(sample("zoo.ofn")).ontology;
    for format in [Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle] {
        let again = read(written(format, &ontology));
        assert_eq!(content(&again.ontology), content(&ontology), "{format:?}");
        assert_eq!(again.warnings, []);
    }
}

#[test]
fn rdf_declares_just_the_entities_that_occur() {
    let ontology = read(functional("FunctionalDataProperty(:d) SubClassOf(:A :B)")).ontology;
    let mut out = Vec::new();
    write(&mut out, Format::Turtle, &ontology, &ontology.axioms[..1]).unwrap();
    let again = read(out).ontology;
    assert_eq!(
        (lines(&again), again.vocabulary.classes.len()),
        (vec!["FunctionalDataProperty(<d>)".to_owned()], 2)
    );
}

const AWKWARD: &str =
    r#"AnnotationAssertion(rdfs:label :A "a \"b\" \\ &") SubClassOf(:A ObjectMinCardinality(1 :r))"#;

#[test]
fn json_is_a_tree_for_each_axiom() {
    let class = r#"{"type": "Class", "iri": "http://t/A", "label": "a \"b\" \\ &"}"#;
    let property = r#"{"type": "ObjectProperty", "iri": "http://t/r"}"#;
    let expected = format!(
        r#"{{"type": "Ontology", "axioms": [
  {{"type": "Declaration", "operands": [{class}]}},
  {{"type": "Declaration", "operands": [{property}]}},
  {{"type": "SubClassOf", "operands": [{class}, {{"type": "ObjectMinCardinality", "cardinality": 1, "operands": [{property}]}}]}}
]}}
"#
    );
    assert_eq!(written(Format::Json, &read(functional(AWKWARD)).ontology), expected);
}

#[test]
fn dot_draws_an_inclusion_as_an_edge() {
    let drawing = written(Format::Dot, &read(functional(AWKWARD)).ontology);
    for line in [
        r#"n0 [label="a \"b\" \\ &amp;", tooltip="http://t/A", shape=box];"#,
        r#"n2 [label="r min 1", shape=plaintext];"#,
        "n0 -> n2;",
    ] {
        assert!(drawing.contains(line), "{line} is not in {drawing}");
    }
}

#[test]
fn xml_refuses_what_it_cannot_hold() {
    let fault = |format, axiom| {
        let ontology = read(functional(axiom)).ontology;
        write(&mut Vec::new(), format, &ontology, &ontology.axioms).unwrap_err().to_string()
    };
    assert!(fault(Format::OwlXml, "DataPropertyAssertion(:d :a \"\u{1}\")").contains("U+0001"));
    assert!(fault(Format::RdfXml, "ObjectPropertyAssertion(:1 :a :b)").contains("<http://t/1>"));
}

#[test]
fn a_failing_sink_fails_the_writing() {
    let ontology = read(sample("zoo.ofn")).ontology;
    assert!(write(&mut [0; 10].as_mut_slice(), Format::Functional, &ontology, &ontology.axioms).is_err());
}

#[test]
fn the_extension_picks_the_format() {
    assert_eq!(Format::from_path(Path::new("a.b/c.TTL")), Some(Format::Turtle));
    assert_eq!(Format::from_path(Path::new("c.txt")), None);
}
