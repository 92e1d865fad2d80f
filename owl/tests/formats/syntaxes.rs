//! Each syntax, written as people write it, gives the same ontology.

use absorb_kb::syntax::Axiom;
use absorb_owl::Format;

use crate::{content, functional, lines, read, refusal, sample, turtle, written};

#[test]
fn functional_syntax_gives_axioms_entities_and_labels() {
    let ontology = read(sample("zoo.ofn")).ontology;
    let vocabulary = &ontology.vocabulary;
    assert_eq!(ontology.iri.as_deref(), Some("http://example.org/zoo"));
    assert_eq!(ontology.axioms.len(), 47);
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
        assert_eq!((loaded.ontology.rules().count(), loaded.warnings.len()), (1, 0), "{name}");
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
fn named_graphs_are_merged() {
    let quad = |class, graph| {
        format!(
            "<http://t/A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <http://t/{class}> {graph} .\n"
        )
    };
    for text in [
        turtle(":g { :A rdfs:subClassOf :B } GRAPH _:h { :A rdfs:subClassOf :C . }"),
        format!("{{ {} }} <urn:g> {{ {} }}", quad("B", ""), quad("C", "")),
        format!("GRAPH <urn:g> {{ {}{} }}", quad("B", ""), quad("C", "")),
        quad("B", "<urn:g>") + &quad("C", ""),
        quad("B", "") + "# comment\n" + &quad("C", "_:g") + &quad("B", "<urn:g>"),
    ] {
        assert_eq!(lines(&read(&text).ontology), ["SubClassOf(<A> <B>)", "SubClassOf(<A> <C>)"], "{text}");
    }
    // In Turtle a fourth term is an object that has lost its comma.
    assert_eq!(refusal(turtle(&quad("B", "<http://t/C>"))).line, 2);
}

#[test]
fn deep_json_ld_reads_like_turtle() {
    let depth = 300;
    let restriction = r#"{"owl:onProperty": {"id": "t:r"}, "owl:someValuesFrom": {"owl:unionOf": {"@list": [{"id": "t:B"}, "#;
    let json = format!(
        r#"{{"id": "t:A", "http://www.w3.org/2000/01/rdf-schema#subClassOf": {}{{"id": "_:f"}}{},
            "t:note": {{"id": "_:f", "owl:complementOf": {{"id": "t:C"}}}},
            "@context": {{"t": "http://t/", "id": "@id", "owl": "http://www.w3.org/2002/07/owl#"}}}}"#,
        restriction.repeat(depth / 4),
        "]}}}".repeat(depth / 4)
    );
    let triples = format!(
        ":A rdfs:subClassOf {}[ owl:complementOf :C ]{} .",
        "[ owl:onProperty :r ; owl:someValuesFrom [ owl:unionOf ( :B ".repeat(depth / 4),
        ") ] ]".repeat(depth / 4)
    );
    assert_eq!(lines(&read(json).ontology), lines(&read(turtle(&triples)).ontology));
}

#[test]
fn a_language_may_be_written_as_java_does_or_beside_a_datatype() {
    let owl_xml = "<Ontology><DataPropertyRange><DataProperty IRI=' http://t/d '/><DataOneOf>
        <Literal xml:lang='en_US' datatypeIRI='http://www.w3.org/2001/XMLSchema#string'>a</Literal>
        </DataOneOf></DataPropertyRange></Ontology>";
    for text in [
        functional("DataPropertyRange(:d DataOneOf(\"a\"@en_US))"),
        turtle(":d rdfs:range [ owl:oneOf ( 'a'@en_US ) ] ."),
        owl_xml.to_owned(),
    ] {
        assert!(
            lines(&read(&text).ontology)[0].to_lowercase().ends_with("(<d> dataoneof(\"a\"@en-us))"),
            "{text}"
        );
    }
    let kept = read(turtle(r#":a a :A ; :d """x@en_US " <""", "\"@a_b" . # it's <"#)).ontology;
    assert!(lines(&kept).concat().contains("x@en_US") && lines(&kept).concat().contains("@a_b"));
}

#[test]
fn plain_strings_have_one_spelling() {
    let axioms = r#"DataPropertyRange(:d DataOneOf("a" "a"^^xsd:string "a@"^^rdf:PlainLiteral "a"@en "a@en"^^rdf:PlainLiteral))"#;
    assert_eq!(read(functional(axioms)).ontology.vocabulary.literal_count(), 2);
}

#[test]
fn owl_xml_of_the_drafts_is_read() {
    let ontology = read(
        "<Ontology xmlns='http://www.w3.org/2006/12/owl2-xml#' URI='urn:o'>
        <SubClassOf><OWLClass URI='http://t/A'/><ObjectExistsSelf><ObjectProperty URI='http://t/r'/></ObjectExistsSelf></SubClassOf>
        <EntityAnnotation><Class URI='http://t/A'/>
            <Annotation annotationURI='http://www.w3.org/2000/01/rdf-schema#label'><Constant>a</Constant></Annotation></EntityAnnotation>
        <DataPropertyAssertion><DataProperty URI='http://t/d'/><Individual URI='http://t/a'/>
            <Constant datatypeURI='http://t/T'>1</Constant></DataPropertyAssertion></Ontology>",
    )
    .ontology;
    assert_eq!(
        lines(&ontology),
        ["DataPropertyAssertion(<d> <a> \"1\"^^<T>)", "SubClassOf(<A> ObjectHasSelf(<r>))"]
    );
    assert_eq!(
        (ontology.iri.as_deref(), ontology.vocabulary.label("http://t/A")),
        (Some("urn:o"), Some("a"))
    );
}
