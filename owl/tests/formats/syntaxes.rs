//! Each syntax, written as people write it, gives the same ontology.

use absorb_kb::syntax::Axiom;
use absorb_owl::{Format, WarningKind};

use crate::{content, functional, lines, read, sample, written};

#[test]
fn functional_syntax_gives_axioms_entities_and_labels() {
    let ontology = read(sample("zoo.ofn")).ontology;
    let vocabulary = &ontology.vocabulary;
    assert_eq!(ontology.iri.as_deref(), Some("http://example.org/zoo"));
    assert_eq!(ontology.axioms.len(), 46);
    assert_eq!(vocabulary.classes.len(), 2 + 8);
    assert!(vocabulary.classes.get("http://example.org/zoo#Unused").is_some());
    assert_eq!(vocabulary.individuals.len(), 6);
    assert_eq!(vocabulary.label("http://example.org/zoo#Cat"), Some("house cat"));
}

#[test]
fn every_construct_reads_alike_in_turtle_and_manchester_syntax() {
    let expected = content(&read(sample("zoo.ofn")).ontology);
    for name in ["zoo.ofn", "zoo.ttl", "zoo.omn"] {
        let loaded = read(sample(name));
        assert_eq!(content(&loaded.ontology), expected, "{name}");
        let warnings: Vec<_> =
            loaded.warnings.iter().map(|warning| (warning.kind(), warning.count())).collect();
        assert_eq!(warnings, [(WarningKind::Rules, 1)], "{name}");
    }
}

#[test]
fn xml_json_and_obo_read_alike() {
    let expected = content(&read(sample("garden.ofn")).ontology);
    for name in ["garden.owx", "garden.rdf", "garden.obo", "garden.jsonld"] {
        let loaded = read(sample(name));
        assert_eq!(content(&loaded.ontology), expected, "{name}");
        assert_eq!(loaded.warnings, [], "{name}");
    }
}

#[test]
fn axioms_know_their_lines() {
    let cases =
        [("ofn", "ClassAssertion"), ("owx", "<ClassAssertion"), ("rdf", "<G_1"), ("obo", "instance_of")];
    let gardens = cases.map(|(extension, marker)| (format!("garden.{extension}"), marker));
    let zoos = [("zoo.ttl".to_owned(), ":tom a :Cat"), ("zoo.omn".to_owned(), "Types: Cat")];
    for (name, marker) in gardens.into_iter().chain(zoos) {
        let text = sample(&name);
        let ontology = read(&text).ontology;
        let assertion =
            ontology.axioms.iter().position(|axiom| matches!(axiom, Axiom::ClassAssertion(..))).unwrap();
        let line = 1 + text.lines().position(|line| line.contains(marker)).unwrap();
        assert_eq!(ontology.locations[assertion].line as usize, line, "{name}");
    }
}

#[test]
fn tokens_and_lines_survive_the_edges_of_the_window() {
    let axioms: Vec<String> = (0..3000)
        .map(|n| format!("DataPropertyAssertion(:d :é{n} \"{}\\\"<&\")", "ü".repeat(n % 41)))
        .collect();
    let original = read(functional(&axioms.join("\n"))).ontology;
    assert_eq!(original.locations[2999].line, 3002);
    for format in [Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle] {
        let text = written(format, &original);
        let again = read(&text).ontology;
        assert_eq!(lines(&again), lines(&original), "{format:?}");
        let last = text.lines().nth(again.locations[2999].line as usize - 1).unwrap();
        assert!(last.contains("é2999") && last.contains("üü"), "{format:?}: {last}");
    }
}

#[test]
fn a_repeated_operand_is_not_set_apart_from_itself() {
    let ontology = read(functional("DifferentIndividuals(:a :b :a) DisjointClasses(:A :A)")).ontology;
    assert_eq!(lines(&ontology), ["DifferentIndividuals(<a> <b>)", "DisjointClasses(<A> <A>)"]);
}

#[test]
fn n_triples_is_turtle() {
    let loaded = read("<http://t/A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <http://t/\\u00E9> .");
    assert_eq!(lines(&loaded.ontology), ["SubClassOf(<A> <é>)"]);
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
fn obo_logic_without_an_axiom_is_reported() {
    let loaded = read("[Typedef]\nid: r\nunion_of: s\nunion_of: t");
    assert_eq!((loaded.warnings[0].kind(), loaded.warnings[0].count()), (WarningKind::UnmappedClauses, 2));
}

#[test]
fn plain_strings_have_one_spelling() {
    let axioms = r#"DataPropertyRange(:d DataOneOf("a" "a"^^xsd:string "a@"^^rdf:PlainLiteral "a"@en "a@en"^^rdf:PlainLiteral))"#;
    assert_eq!(read(functional(axioms)).ontology.vocabulary.literal_count(), 2);
}
